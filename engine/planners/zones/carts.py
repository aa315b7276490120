"""Carts that stand for those to come.

Which orders shared a cart in the past is luck that will not come again. So the history is dealt into carts several
times over, each order as often as its weight in the forecast says, and with other partners of about its own age.
"""

from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import CSR, Floats, Ints, ints, starts_of
from engine.site.forecast import MIN_ORDERS, forecast_weights
from engine.site.orders import Orders

FORECAST_LINES, MAX_FORECAST_DEALS = 400_000, 8  # a short history is dealt more often, as its luck weighs more
MIXED_CARTS = 50  # an order finds its partners within about so many carts of its own

_cache: WeakKeyDictionary[Orders, dict[int, tuple[Orders, Floats]]] = WeakKeyDictionary()


def forecast_carts(orders: Orders, size: int) -> tuple[Orders, Floats]:
    """Returns the carts by which plans are compared, each as one order, and their weights. They never change."""
    if size == 1:  # the cache would keep its own key alive
        return orders, forecast_weights(orders)
    known = _cache.setdefault(orders, {})
    if size not in known:
        deals = int(np.clip(FORECAST_LINES // len(orders.lines.values), 1, MAX_FORECAST_DEALS))
        known[size] = dealt(orders, size, deals, np.random.default_rng(0))
    return known[size]


def dealt(orders: Orders, size: int, deals: int, random: np.random.Generator) -> tuple[Orders, Floats]:
    """Deals the orders into carts so many times. A history that is too short to forecast from is taken as it came."""
    if size == 1:
        return orders, forecast_weights(orders)
    if len(orders) < MIN_ORDERS:
        carts = orders.in_carts(size)
        return Orders(carts, orders.sku_count), np.ones(carts.row_count)
    # Rounding the running total, and not each weight, keeps every order within one draw of its due.
    due = np.cumsum(np.tile(forecast_weights(orders)[:, None], deals).ravel())
    draws = np.diff(np.floor(due + random.random()), prepend=0).astype(int).reshape(-1, deals)
    turns = []
    for counts in draws.T:
        drawn = np.repeat(np.arange(len(orders)), counts)
        turns.append(drawn[np.argsort(np.arange(len(drawn)) + random.normal(0, MIXED_CARTS * size, len(drawn)))])
    carts = Orders(rows_of(orders.lines, ints(np.concatenate(turns))), orders.sku_count).in_carts(size)
    return Orders(carts, orders.sku_count), np.full(carts.row_count, 1 / deals)


def rows_of(lines: CSR, rows: Ints) -> CSR:
    """Returns these rows, in this order."""
    sizes = lines.sizes[rows]
    starts = starts_of(sizes)
    return CSR(starts, lines.values[np.repeat(lines.starts[rows] - starts[:-1], sizes) + np.arange(starts[-1])])
