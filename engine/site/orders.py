"""The order history as sparse arrays, and weights that favour its recent orders."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from engine.arrays import CSR, Floats, Ints, grouped, ints
from engine.site.model import Site, numbers_of

EPOCHS = 10
HALF_LIVES = (math.inf, 2, 1, 0.5, 0.25, 0.125)  # in lengths of the history
SAMPLED_SKUS, PARTNERS = 100, 16
DRIFT_DEVIATIONS = 6


@dataclass(frozen=True, eq=False)
class Orders:
    """Orders are held as `lines`, which has a row of distinct SKUs for each order, the oldest first."""

    lines: CSR
    sku_count: int

    def __len__(self) -> int:
        return self.lines.row_count

    @cached_property
    def by_sku(self) -> CSR:
        """Lists, for each SKU, the orders that hold it."""
        return self.lines.transposed(self.sku_count)

    @cached_property
    def frequency(self) -> Ints:
        """Counts, for each SKU, the orders that hold it."""
        return ints(np.bincount(self.lines.values, minlength=self.sku_count))

    def between(self, first: int, end: int) -> "Orders":
        starts = self.lines.starts[first : end + 1]
        return Orders(CSR(ints(starts - starts[0]), self.lines.values[starts[0] : starts[-1]]), self.sku_count)

    def split(self, holdout: float) -> tuple["Orders", "Orders | None"]:
        """Returns the orders to search on, and the latest share, which is held out to score the plan."""
        cut = max(1, math.floor(len(self) * (1 - holdout) + 1e-9))
        return self.between(0, cut), self.between(cut, len(self)) if cut < len(self) else None

    def matrix(self, weights: Floats | None = None) -> sparse.csr_array:
        """Returns a matrix of orders by SKUs, with the order's weight (or 1) where it holds the SKU."""
        data = np.ones(len(self.lines.values)) if weights is None else np.repeat(weights, self.lines.sizes)
        return sparse.csr_array((data, self.lines.values, self.lines.starts), shape=(len(self), self.sku_count))


def order_history(site: Site) -> Orders | None:
    if (table := site.tables.get("Orders")) is None:
        return None
    ranks = order_ranks(table)
    return Orders(grouped(ranks[numbers_of(table["order"])], numbers_of(table["sku"]), len(ranks)), len(site.skus))


def order_ranks(table: pd.DataFrame) -> Ints:
    """Returns each order's rank in the history: by date or, without dates, as the orders first appear."""
    placed = np.full(len(table["order"].cat.categories), np.iinfo(np.int64).max)
    if table["date"].notna().any():
        np.minimum.at(placed, numbers_of(table["order"]), table["date"].ffill().bfill().to_numpy().view(np.int64))
    return ints(np.argsort(np.argsort(placed, kind="stable")))


def recency_weights(orders: Orders, random: np.random.Generator) -> Floats:
    """Returns a weight for each order that halves with age, as fast as the history itself suggests.

    The history is cut into epochs. Under each half-life, the earlier ones pick the closest partners of a sample
    of SKUs, and the last two show how often those were really ordered with them. A shorter half-life also
    leaves less to learn from, so the longest one that gets most of the possible gain is taken.
    """
    if len(orders) < 20 * EPOCHS:
        return np.ones(len(orders))
    sample = np.unique(random.choice(orders.lines.values, SAMPLED_SKUS))
    counts = []
    for epoch in _epochs(orders):
        weighted = epoch.matrix(1 / np.sqrt(epoch.lines.sizes.astype(float)))
        together = (weighted[:, sample].T @ epoch.matrix()).astype(np.float32).toarray()
        together[np.arange(len(sample)), sample] = 0
        counts.append(together)
    latest, partners = counts[-1] + counts[-2], min(PARTNERS, max(1, orders.sku_count // 8))

    def forecast_score(half_life: float) -> float:
        guess = _decayed_sum(counts[:-2], half_life)
        return float(np.take_along_axis(latest, np.argpartition(-guess, partners - 1)[:, :partners], axis=1).sum())

    return _decay_weights(forecast_score, len(orders))


def demand_weights(orders: Orders) -> Floats:
    """Weights orders like `recency_weights`, but judges a half-life by how well it ranks the SKUs by later picks.

    All weights are 1 unless demand drifts.
    """
    if len(orders) < 20 * EPOCHS or not demand_drifts(orders):
        return np.ones(len(orders))
    counts = [epoch.frequency for epoch in _epochs(orders)]

    def forecast_score(half_life: float) -> float:
        ranking = np.argsort(_decayed_sum(counts[:-2], half_life), kind="stable")
        return float((counts[-1] + counts[-2])[ranking] @ np.arange(orders.sku_count, dtype=float))

    return _decay_weights(forecast_score, len(orders))


def _epochs(orders: Orders) -> list[Orders]:
    return [orders.between(*span) for span in pairwise(np.linspace(0, len(orders), EPOCHS + 1).astype(int))]


def _decayed_sum(counts: Sequence[NDArray[Any]], half_life: float) -> Floats:
    """Adds up the epochs' counts, the older ones decayed by this half-life."""
    return np.asarray(sum(count * 2 ** (epoch / EPOCHS / half_life) for epoch, count in enumerate(counts)))


def _decay_weights(forecast_score: Callable[[float], float], count: int) -> Floats:
    """Returns `count` weights under the longest half-life that gets two thirds of the best gain in the score."""
    scores = [forecast_score(half_life) for half_life in HALF_LIVES]
    enough = scores[0] + (max(scores) - scores[0]) * 2 / 3
    half_life = next(each for each, score in zip(HALF_LIVES, scores, strict=True) if score >= enough)
    return np.asarray(0.5 ** (np.linspace(1, 0, count) / half_life))


def demand_drifts(orders: Orders) -> bool:
    """Tells whether the SKUs' shares differ between the two halves of the history by far more than chance."""
    early = orders.between(0, len(orders) // 2).frequency
    total, share = orders.frequency, early.sum() / orders.frequency.sum()
    testable = total * min(share, 1 - share) >= 5  # the least for a chi-squared test
    if not testable.any():
        return False
    squares = (early[testable] - share * total[testable]) ** 2 / (total[testable] * share * (1 - share))
    return bool(squares.sum() > len(squares) + DRIFT_DEVIATIONS * math.sqrt(2 * len(squares)))
