"""The tables that the search builds from `ReturnCosts` and the orders, and the lanes that each order visits.

Within a lane, the search compares *ranks* instead of costs. They number the lane's distinct depth costs from 1,
and rank 0 stands for a lane that is not entered.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, Longs, grouped, ints, starts_of
from engine.planners.zones.construction.stand_in import ReturnCosts
from engine.site.orders import Orders
from engine.solving.jit import as_int64, highest_bit, inline, kernel


class DepthTable(NamedTuple):
    """This table tells what it costs to go into a lane as far as each of its ranks."""

    rank: Ints  # by location
    starts: Ints  # by lane: where its rank 0 is in `cost`
    cost: Floats


class LaneTable(NamedTuple):
    """This table tells what it costs to reach each lane. A trip pays for the farthest on each zone side."""

    locations: CSR
    cost: Floats
    zone_side_start: Ints  # the first lane of the lane's zone side, and one past the last
    zone_side_end: Ints


class DemandTable(NamedTuple):
    """This table holds the weighted orders. Those of one line are only summed, as no other SKU affects their cost."""

    orders_of: CSR  # by SKU: its orders of several lines
    weight: Floats  # by order
    single_line_weight: Floats  # by SKU, and 0 for NONE


class ReturnTables(NamedTuple):
    """These tables never change, so all threads share them."""

    depths: DepthTable
    lanes: LaneTable
    demand: DemandTable
    single_pick_cost: Floats  # by location


def tables_for(costs: ReturnCosts, demand: DemandTable) -> ReturnTables:
    lanes = LaneTable(
        locations=grouped(costs.lane_of, np.arange(len(costs.lane_of)), len(costs.lane_cost)),
        cost=costs.lane_cost,
        zone_side_start=ints(np.searchsorted(costs.zone_side, costs.zone_side)),
        zone_side_end=ints(np.searchsorted(costs.zone_side, costs.zone_side, "right")),
    )
    return ReturnTables(_depth_table(costs.lane_of, costs.depth_cost), lanes, demand, costs.single_pick_cost)


def _depth_table(lane_of: Ints, depth_cost: Floats) -> DepthTable:
    distinct, index = np.unique(np.column_stack((lane_of, depth_cost)), axis=0, return_inverse=True)
    lanes, costs = distinct.T
    first = starts_of(np.bincount(lanes.astype(int)))
    return DepthTable(
        rank=ints(index - first[lane_of] + 1),
        starts=ints(first + np.arange(len(first))),
        cost=np.insert(costs, first[:-1], 0),
    )


def demand_table(orders: Orders, weight: Floats) -> DemandTable:
    skus, row_indices = orders.lines.values, orders.lines.row_indices
    single = orders.lines.sizes[row_indices] == 1
    return DemandTable(
        orders_of=grouped(skus[~single], row_indices[~single], orders.sku_count),
        weight=weight,
        single_line_weight=np.bincount(skus[single], weight[row_indices[single]], orders.sku_count + 1).astype(float),
    )


def visited_lanes(tables: ReturnTables, lane_of: Ints, slotting: Ints) -> Longs:
    """Returns a row for each order, with a bit set for each lane that it visits.

    If no zone side has two lanes, then no lane lies on the way to another, and the rows are empty.
    """
    lanes = tables.lanes
    words = -(-len(lanes.cost) // 64) if (lanes.zone_side_end - lanes.zone_side_start).max() > 1 else 0
    visited = np.zeros((len(tables.demand.weight), words), np.int64)
    if words:
        _mark_all_visited(tables.demand.orders_of, slotting, lane_of, visited)
    return visited


@inline
def set_visited(visited: Longs, order: int, lane: int, is_visited: bool) -> None:
    bit = as_int64(1) << (lane & 63)
    visited[order, lane >> 6] = visited[order, lane >> 6] & ~bit | (bit if is_visited else 0)


@kernel
def _mark_all_visited(orders_of: CSR, slotting: Ints, lane_of: Ints, visited: Longs) -> None:
    for location in range(len(slotting)):
        sku = slotting[location]
        if sku != NONE:
            for order in orders_of.values[orders_of.starts[sku] : orders_of.starts[sku + 1]]:
                set_visited(visited, order, lane_of[location], True)


@inline
def detour(lanes: LaneTable, visited: Longs, order: int, lane: int) -> float:
    """Returns what it adds to the order's cost to reach this lane as well as those that are marked as visited."""
    start, last = lanes.zone_side_start[lane], lanes.zone_side_end[lane] - 1
    if start < last:
        for word in range(last >> 6, (start >> 6) - 1, -1):
            bits = visited[order, word]
            if word == last >> 6:
                bits &= ~(as_int64(-2) << (last & 63))
            if bits:
                farthest = 64 * word + highest_bit(bits)
                if farthest >= start:
                    return max(0.0, float(lanes.cost[lane] - lanes.cost[farthest]))
                break
    return float(lanes.cost[lane])
