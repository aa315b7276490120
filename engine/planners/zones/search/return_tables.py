"""The tables that the search builds from a route's `ReturnCosts` and the orders, and the aisles that each order visits.

Within an aisle, the search compares *ranks* instead of depths. They number the aisle's distinct depths from 1,
and rank 0 stands for an aisle that is not entered.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, Longs, grouped, ints, starts_of
from engine.planners.zones.layout import Layout
from engine.site.orders import Orders
from engine.solving.jit import as_int64, highest_bit, inline, kernel


class ReturnCosts(NamedTuple):
    depth_cost: Floats  # by location
    aisle_cost: Floats  # by aisle; never falls within a zone side
    zone_side: Ints  # by aisle; never falls


def return_costs(layout: Layout) -> ReturnCosts:
    return ReturnCosts(2 * layout.depth, 2 * abs(layout.offset), ints(2 * layout.zone + (layout.offset < 0)))


class DepthTable(NamedTuple):
    """This table tells what it costs to go into an aisle as far as each of its ranks."""

    rank: Ints  # by location
    starts: Ints  # by aisle: where its rank 0 is in `cost`
    cost: Floats


class AisleTable(NamedTuple):
    """This table tells what it costs to reach each aisle. A trip pays for the farthest on each zone side."""

    locations: CSR
    cost: Floats
    zone_side_start: Ints  # the first aisle of the aisle's zone side, and one past the last
    zone_side_end: Ints


class DemandTable(NamedTuple):
    """This table holds the weighted orders. Those of one line are only summed, as no other SKU affects their cost."""

    orders_of: CSR  # by SKU: its orders of several lines
    weight: Floats  # by order
    single_line_weight: Floats  # by SKU, and 0 for NONE


class ReturnTables(NamedTuple):
    """These tables never change, so all threads share them."""

    depths: DepthTable
    aisles: AisleTable
    demand: DemandTable
    single_pick_cost: Floats  # by location


def tables_for(layout: Layout, costs: ReturnCosts, orders: Orders, weight: Floats) -> ReturnTables:
    aisles = AisleTable(
        locations=layout.in_aisle,
        cost=costs.aisle_cost,
        zone_side_start=ints(np.searchsorted(costs.zone_side, costs.zone_side)),
        zone_side_end=ints(np.searchsorted(costs.zone_side, costs.zone_side, "right")),
    )
    single_pick_cost = costs.aisle_cost[layout.aisle_of] + costs.depth_cost
    return ReturnTables(
        _depth_table(layout.aisle_of, costs.depth_cost), aisles, _demand_table(orders, weight), single_pick_cost
    )


def _depth_table(aisle_of: Ints, depth_cost: Floats) -> DepthTable:
    distinct, index = np.unique(np.column_stack((aisle_of, depth_cost)), axis=0, return_inverse=True)
    aisles, costs = distinct.T
    first = starts_of(np.bincount(aisles.astype(int)))
    return DepthTable(
        rank=ints(index - first[aisle_of] + 1),
        starts=ints(first + np.arange(len(first))),
        cost=np.insert(costs, first[:-1], 0),
    )


def _demand_table(orders: Orders, weight: Floats) -> DemandTable:
    skus, row_indices = orders.lines.values, orders.lines.row_indices
    single = orders.lines.sizes[row_indices] == 1
    return DemandTable(
        orders_of=grouped(skus[~single], row_indices[~single], orders.sku_count),
        weight=weight,
        single_line_weight=np.bincount(skus[single], weight[row_indices[single]], orders.sku_count + 1).astype(float),
    )


def visited_aisles(tables: ReturnTables, aisle_of: Ints, slotting: Ints) -> Longs:
    """Returns a row for each order, with a bit set for each aisle that it visits.

    If no zone side has two aisles, then no aisle lies on the way to another, and the rows are empty.
    """
    aisles = tables.aisles
    words = -(-len(aisles.cost) // 64) if (aisles.zone_side_end - aisles.zone_side_start).max() > 1 else 0
    visited = np.zeros((len(tables.demand.weight), words), np.int64)
    if words:
        _mark_all_visited(tables.demand.orders_of, slotting, aisle_of, visited)
    return visited


@inline
def set_visited(visited: Longs, order: int, aisle: int, is_visited: bool) -> None:
    bit = as_int64(1) << (aisle & 63)
    visited[order, aisle >> 6] = visited[order, aisle >> 6] & ~bit | (bit if is_visited else 0)


@kernel
def _mark_all_visited(orders_of: CSR, slotting: Ints, aisle_of: Ints, visited: Longs) -> None:
    for location in range(len(slotting)):
        sku = slotting[location]
        if sku != NONE:
            for order in orders_of.values[orders_of.starts[sku] : orders_of.starts[sku + 1]]:
                set_visited(visited, order, aisle_of[location], True)


@inline
def detour(aisles: AisleTable, visited: Longs, order: int, aisle: int) -> float:
    """Returns what it adds to the order's cost to reach this aisle as well as those that are marked as visited."""
    start, last = aisles.zone_side_start[aisle], aisles.zone_side_end[aisle] - 1
    if start < last:
        for word in range(last >> 6, (start >> 6) - 1, -1):
            bits = visited[order, word]
            if word == last >> 6:
                bits &= ~(as_int64(-2) << (last & 63))
            if bits:
                farthest = 64 * word + highest_bit(bits)
                if farthest >= start:
                    return max(0.0, float(aisles.cost[aisle] - aisles.cost[farthest]))
                break
    return float(aisles.cost[aisle])
