"""Carts that stand for those to come.

Which orders shared a cart in the past is luck that will not come again. So the history is dealt into carts several
times over, each order as often as its weight in the forecast says, and with other partners of about its own age.
"""

import numpy as np

from engine.arrays import CSR, Floats, Ints, ints, starts_of
from engine.caching import cached_by_first
from engine.site.forecast import MIN_ORDERS, forecast_weights
from engine.site.orders import Orders

# Plans are compared on about so many lines, or fewer on a slow route. That is several deals of a short history, whose
# luck weighs more, and a part of a long one.
FORECAST_LINES, MIN_FORECAST_LINES, MAX_FORECAST_DEALS = 400_000, 40_000, 8
MIXED_CARTS = 50  # an order finds its partners within about so many carts of its own


def forecast_carts(orders: Orders, size: int, work_per_stop: float) -> tuple[Orders, Floats]:
    """Returns the carts by which plans are compared, each as one order, and their weights. They never change."""
    if size == 1:  # the cache would keep its own key alive
        return orders, forecast_weights(orders)
    lines = max(MIN_FORECAST_LINES, FORECAST_LINES / max(1, work_per_stop))
    return _dealt_once(orders, size, min(MAX_FORECAST_DEALS, lines / len(orders.lines.values)))


@cached_by_first()
def _dealt_once(orders: Orders, size: int, deals: float) -> tuple[Orders, Floats]:
    return dealt(orders, size, deals, np.random.default_rng(0))


def dealt(orders: Orders, size: int, deals: float, random: np.random.Generator) -> tuple[Orders, Floats]:
    """Deals the orders into carts about so many times, or only a share of them if that is below 1.

    A history that is too short to forecast from is taken as it came.
    """
    weights = forecast_weights(orders)
    if size == 1 or len(orders) < MIN_ORDERS:
        return Orders(orders.in_carts(size), orders.sku_count), weights[::size]
    passes, share = max(1, int(deals)), min(1, deals)
    # Rounding the running total, and not each weight, keeps every order within one draw of its due.
    due = np.cumsum(np.repeat(weights * share, passes))
    draws = np.diff(np.floor(due + random.random()), prepend=0).astype(int).reshape(-1, passes)
    turns = []
    for counts in draws.T:
        drawn = np.repeat(np.arange(len(orders)), counts)
        turns.append(drawn[np.argsort(np.arange(len(drawn)) + random.normal(0, MIXED_CARTS * size, len(drawn)))])
    carts = Orders(rows_of(orders.lines, ints(np.concatenate(turns))), orders.sku_count).in_carts(size)
    return Orders(carts, orders.sku_count), np.full(carts.row_count, 1 / passes / share)


def rows_of(lines: CSR, rows: Ints) -> CSR:
    """Returns these rows, in this order."""
    sizes = lines.sizes[rows]
    starts = starts_of(sizes)
    return CSR(starts, lines.values[np.repeat(lines.starts[rows] - starts[:-1], sizes) + np.arange(starts[-1])])
