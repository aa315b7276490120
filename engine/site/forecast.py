"""Weights that make the order history stand for the orders to come.

Two kinds of drift are met in turn. Where the whole assortment shifts, an order's weight halves with its age. Where
single SKUs rise or fall, as on a launch, the weights are *raked*: scaled until each such SKU has its present share of
the lines. That keeps the old orders for what they still tell about the other SKUs. A steady history has weights of 1.
"""

import math
from itertools import pairwise

import numpy as np
from scipy.special import xlogy

from engine.arrays import CSR, Flags, Floats, starts_of
from engine.caching import cached_by_first
from engine.site.orders import Orders

MIN_ORDERS = 200  # a shorter history is taken as it is
EPOCHS, CHECKED_EPOCHS = 10, 3
HALF_LIVES = (1, 0.5, 0.25, 0.125)  # in lengths of the history
SAMPLED_SKUS, PARTNERS, MAX_CANDIDATES = 100, 16, 4000  # partners are sought among the most ordered SKUs
GAIN_DEVIATIONS = 3
ENOUGH_GAIN = 0.9  # of the most that any half-life gains
WINDOW_SHARES = 2.0 ** np.arange(-6, 0.1, 0.5)  # of the history, counted from its end
MIN_WINDOW = 30  # orders
SHORT_SPANS = 32
CHANGE_DEVIANCE = 4**2  # by chance, a SKU's picks are seldom this many standard deviations out, squared
MIN_CHANGE = 2  # times; following smaller changes costs more in uneven weights than it gains
RAKING_ROUNDS = 20
MAX_RAKING = 30  # no weight grows by more than this factor, or a few orders would decide the plan


@cached_by_first()
def forecast_weights(orders: Orders) -> Floats:
    """Returns a weight for each order, with a mean of 1."""
    if len(orders) < MIN_ORDERS:
        return np.ones(len(orders))
    weights = _raked(orders, 0.5 ** (np.linspace(1, 0, len(orders)) / _half_life(orders)))
    return np.asarray(weights / weights.mean())


def thinned(orders: Orders, weights: Floats, random: np.random.Generator) -> tuple[Orders, Floats]:
    """Draws a sample that is quicker to search on, and weights it so that it stands for all the orders.

    It leaves out mostly orders that count little or are long. Such an order goes nearly everywhere under any plan.
    """
    sizes = orders.lines.sizes
    chance = np.minimum(1, weights * np.sqrt(sizes.mean() / sizes)) if len(orders) >= MIN_ORDERS else weights
    kept = random.random(len(orders)) < chance
    lines = CSR(starts_of(sizes[kept]), orders.lines.values[np.repeat(kept, sizes)])
    return Orders(lines, orders.sku_count), weights[kept] / chance[kept]


def _half_life(orders: Orders) -> float:
    """Finds how fast the history ages.

    It is cut into epochs. Under each half-life, the earlier ones pick the closest partners of a sample of SKUs, and
    the next shows how often those were really ordered with them. A shorter half-life also leaves less to learn from,
    so the longest one that gets most of the possible gain is taken, and none unless it gains more than by chance.
    """
    sample = np.unique(np.random.default_rng(0).choice(orders.lines.values, SAMPLED_SKUS))
    candidates, counts = np.argsort(-orders.frequency, kind="stable")[:MAX_CANDIDATES], []
    for epoch in _spans(orders, EPOCHS):
        weighted = epoch.matrix(1 / np.sqrt(epoch.lines.sizes.astype(float)))
        together = (weighted[:, sample].T @ epoch.matrix())[:, candidates].astype(np.float32).toarray()
        together[sample[:, None] == candidates] = 0
        counts.append(together)
    partners, checked = min(PARTNERS, max(1, orders.sku_count // 8)), range(EPOCHS - CHECKED_EPOCHS, EPOCHS)
    by_epoch = np.array(counts)
    actual, ages = by_epoch[-CHECKED_EPOCHS:], np.array(checked)[:, None] - np.arange(EPOCHS)

    def guessed(half_life: float) -> Flags:
        decay = np.where(ages > 0, 0.5 ** (ages / EPOCHS / half_life), 0).astype(np.float32)
        guesses, chosen = np.einsum("ce,esp->csp", decay, by_epoch), np.zeros(actual.shape, bool)
        np.put_along_axis(chosen, np.argpartition(-guesses, partners - 1)[..., :partners], True, axis=-1)
        return chosen

    plain, gains = guessed(math.inf), {math.inf: 0.0}
    for half_life in HALF_LIVES:
        aged = guessed(half_life)
        won, lost = float(actual[aged & ~plain].sum()), float(actual[plain & ~aged].sum())
        if won - lost > GAIN_DEVIATIONS * math.sqrt(won + lost):
            gains[half_life] = won - lost
    return max(half_life for half_life, gain in gains.items() if gain >= ENOUGH_GAIN * max(gains.values()))


def _raked(orders: Orders, weights: Floats) -> Floats:
    """Scales the weights, by iterative proportional fitting, towards the present shares of the SKUs that changed."""
    lines, raked = orders.matrix(), weights
    present, changed = _present_shares(orders)

    def shortfall(weights: Floats) -> Floats:
        picks = lines.T @ weights
        return np.asarray(np.log(present * picks.sum() / np.maximum(picks, 1e-9)))

    changed &= abs(shortfall(weights)) > math.log(MIN_CHANGE)
    for _ in range(RAKING_ROUNDS * changed.any()):
        raked = raked * np.exp(lines @ (shortfall(raked) * changed) / orders.lines.sizes)
        raked = np.minimum(raked, MAX_RAKING * weights * raked.sum() / weights.sum())
    return raked


def _present_shares(orders: Orders) -> tuple[Floats, Flags]:
    """Returns each SKU's share of the lines since its demand last changed, and whether it has changed at all.

    A window grows back from the latest order, until what it would take in next differs by far more than it
    does by chance and by the SKU's usual swings.
    """
    sizes = np.unique(np.clip(np.rint(WINDOW_SHARES * len(orders)), MIN_WINDOW, len(orders))).astype(int)
    picks = np.array([orders.between(len(orders) - size, len(orders)).frequency for size in sizes], float)
    lines, whole = picks.sum(axis=1), len(sizes) - 1
    window, limit = np.full(orders.sku_count, whole), CHANGE_DEVIANCE * _burstiness(orders)
    for inner in reversed(range(whole)):
        for outer in range(inner + 1, min(inner + 2, whole) + 1):
            window[_deviance(picks[inner], picks[outer], lines[inner] / lines[outer]) > limit] = inner
    # Half a pick is added, as a SKU that was not seen for a while may still sell now and then.
    return (picks[window, np.arange(orders.sku_count)] + 0.5) / lines[window], window < whole


def _burstiness(orders: Orders) -> Floats:
    """Finds how many times more than by chance each SKU's picks swing from one short span to the next; at least once.

    Its two largest swings are left out, as they may be the start and the end of a real change.
    """
    picks = np.array([span.frequency for span in _spans(orders, SHORT_SPANS)], float)
    lines, both = picks.sum(axis=1, keepdims=True), picks[:-1] + picks[1:]
    swings = np.sort(_deviance(picks[:-1], both, lines[:-1] / (lines[:-1] + lines[1:])), axis=0)[:-2]
    return np.asarray(np.maximum(1, swings.sum(axis=0) / np.maximum(np.count_nonzero(both, axis=0) - 2, 1)))


def _spans(orders: Orders, count: int) -> list[Orders]:
    return [orders.between(*span) for span in pairwise(np.linspace(0, len(orders), count + 1).astype(int))]


def _deviance(part: Floats, total: Floats, share: float | Floats) -> Floats:
    """Measures how far a part of each total is from this share of it. By chance alone, it is about 1 (a G-test)."""
    rest, total = total - part, np.maximum(total, 1)
    return np.asarray(2 * (xlogy(part, part / (total * share)) + xlogy(rest, rest / (total * (1 - share)))))
