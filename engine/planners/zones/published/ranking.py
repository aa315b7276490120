"""Ranking methods A to C of Al Nashmi (2024), which order the SKUs within each zone.

Each method gives a SKU a rank from its picks and from the lines that are picked with it in its zone. The highest
rank gets the location nearest the depot.
"""

import numpy as np

from engine.arrays import Floats, Ints
from engine.planners.zones.construction.placement import placed_in_order
from engine.planners.zones.problem import Rules, ZoneProblem
from engine.site.orders import Orders


def ranks(orders: Orders, zone_of_sku: Ints, ranking: str) -> Floats:
    """Returns each SKU's rank by Eq. 19, 20 or 21. A *suborder* is an order's lines in one zone."""
    skus, picks = orders.lines.values, orders.frequency
    suborders = orders.lines.row_indices.astype(np.int64) << 32 | zone_of_sku[skus]
    _, which, sizes = np.unique(suborders, return_inverse=True, return_counts=True)
    if ranking == "c":
        return np.bincount(skus, 1 / sizes[which], orders.sku_count).astype(float)
    score_and_picks = np.bincount(skus, sizes[which], orders.sku_count).astype(float)  # C + P
    return score_and_picks if ranking == "a" else picks.astype(float) ** 2 / np.maximum(score_and_picks, 1)


def ranked(problem: ZoneProblem, rules: Rules, slotting: Ints, ranking: str) -> Ints:
    """Reorders the SKUs within each zone and block, so that the highest rank comes nearest the depot."""
    layout, places = problem.layout, problem.layout.places(slotting)
    rank = ranks(problem.orders, layout.zone_of[places], ranking)
    skus = problem.movable[np.argsort(-rank[problem.movable], kind="stable")]
    group_of = layout.block_of * len(layout.zone_codes) + layout.zone_of
    for group in np.unique(group_of).tolist():
        locations = problem.open_locations[group_of[problem.open_locations] == group]
        slotting = placed_in_order(layout, rules, slotting, skus[group_of[places[skus]] == group], locations)
    return slotting
