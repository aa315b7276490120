"""The order history as sparse arrays."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from engine.arrays import CSR, Floats, Ints, grouped, ints
from engine.caching import cached_by_first
from engine.site.model import Site, numbers_of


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
        """Returns the orders for a trial plan, and the latest share, which is held out to score it."""
        cut = max(1, math.floor(len(self) * (1 - holdout) + 1e-9))
        return self.between(0, cut), self.between(cut, len(self)) if cut < len(self) else None

    def in_carts(self, size: int) -> CSR:
        """Lists the lines of each cart, which takes the next so many orders. A SKU can stand there several times."""
        return CSR(ints(np.append(self.lines.starts[:-1:size], self.lines.starts[-1])), self.lines.values)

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


@cached_by_first()
def orders_a_week(site: Site) -> float | None:
    """Returns the orders of a week from the settings, else from the history's dates, or None if it has none."""
    if given := site.settings.get("orders_a_week"):
        return float(given)
    orders = site.tables["Orders"]
    if orders["date"].isna().all():
        return None
    dated = orders["date"].notna().to_numpy()
    dates = np.full(len(orders["order"].cat.categories), np.datetime64("NaT"), orders["date"].dtype)
    dates[numbers_of(orders["order"])[dated]] = orders["date"].to_numpy()[dated]
    days = dates[~np.isnat(dates)].astype("datetime64[D]").astype(np.int64)
    # Each weekday has its own mean, as a history from a Monday to a Friday lacks a weekend but no orders.
    turns = np.bincount(np.arange(days.min(), days.max() + 1) % 7, minlength=7)
    means = np.bincount(days % 7, minlength=7)[turns > 0] / turns[turns > 0]
    return float(7 * means.mean() * len(dates) / len(days))
