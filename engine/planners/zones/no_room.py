"""Leaves out the ordered SKUs that a stock or pick list has in no bin, where there is no empty one to give them.

Such a list shows few empty bins or none, and a history has many SKUs that have sold out.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Flags, Ints, ints, starts_of
from engine.planners.zones.layout import Layout
from engine.site.orders import Orders


class NoRoom(NamedTuple):
    """These are the SKUs that are left out, the latest ordered first."""

    skus: Ints
    keeps_order: Flags  # by order of the site's history: it has other SKUs too
    line_share: float  # of all order lines: those that are left out


def with_room(layout: Layout, history: Orders) -> tuple[Orders, NoRoom]:
    """Returns the orders without those SKUs. The empty bins go to the SKUs that were ordered last."""
    lines, latest = history.lines, np.full(history.sku_count, NONE)
    np.maximum.at(latest, lines.values, lines.row_indices)
    new = np.flatnonzero((layout.home == NONE) & (latest != NONE))
    room = int(np.count_nonzero((layout.stored == NONE) & ~layout.pinned))
    skus = ints(new[np.argsort(-latest[new], kind="stable")][room:])
    kept = ~np.isin(lines.values, skus)
    # If the lists share next to no SKU, their codes differ, and no plan should hide that.
    if layout.site.draft.layout.bins.empty or not len(skus) or (layout.home[lines.values] != NONE).mean() < 0.1:
        return history, NoRoom(skus[:0], np.ones(len(history), bool), 0.0)
    sizes = np.bincount(lines.row_indices[kept], minlength=len(history))
    orders = Orders(CSR(starts_of(sizes[sizes > 0]), lines.values[kept]), history.sku_count)
    return orders, NoRoom(skus, sizes > 0, float(1 - kept.mean()))
