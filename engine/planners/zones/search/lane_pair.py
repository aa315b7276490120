"""Two lanes, copied out with just the orders that visit them, so that the cost of an exchange is quick to find.

Under costs of the return kind, all that an order pays in two lanes follows from its deepest pick in each. With
the second deepest at hand as well, taking one SKU out and putting it elsewhere is O(1) for each of its orders.

The two lanes are *side* 0 and 1. An *item* is what a location held when the pair was opened, maybe nothing.
The orders have numbers of their own here, so that their data lies close together.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Flags, Floats, Ints, Longs, padded, unsigned
from engine.planners.zones.search.return_tables import LaneTable, ReturnTables, detour, set_visited
from engine.planners.zones.search.state import ZoneSearchState
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, random_below

MAX_ACTIVE = 400  # items that may move while a pair is open; the estimates grow with their square


class PairItems(NamedTuple):
    """These arrays are by item. Only the first `active_count` items may move."""

    active_count: Longs  # one element
    sku: Ints
    location: Ints
    side: Ints
    rank: Ints


class PairLines(NamedTuple):
    """These are the order lines of the pair's items. They are listed item by item, and linked order by order."""

    size: Longs  # one element: how many there are
    starts: Ints  # by item
    order: Ints  # these three by line
    item: Ints
    previous: Ints  # the same order's line before it, or NONE
    last: Ints  # by order


class PairOrders(NamedTuple):
    """These are the orders that visit the pair. While it is closed, `number` is all NONE."""

    size: Longs  # one element, like the next: how many there are
    latest_stamp: Longs
    number: Ints  # by the history's order: its number here, or NONE
    original: Ints  # the rest by order: its number in the history
    weight: Floats
    stamp: Longs  # equals `latest_stamp` if it holds both SKUs of the exchange that was costed last


class PairTrips(NamedTuple):
    """This is all that the orders' costs in the pair depend on. Every exchange keeps the ranks up to date."""

    deepest: Ints  # these three by order and side: the two deepest ranks picked
    second_deepest: Ints
    detour: Floats  # the cost of reaching that lane, beside the order's lanes outside the pair
    shared_detour: Floats  # by order: the part that its two detours have in common
    depth_cost: Floats  # by side and rank


class PairEstimates(NamedTuple):
    """These tables hold for the pair as it was opened. Exchanges do not update them."""

    deepest_item: Ints  # these two by order and side
    removal_saving: Floats  # what the order would save without that item
    cost_at: Floats  # by active item, side and rank: what the item would add there
    overlap: Floats  # by two active items: the second's removal saving on the orders that hold the first


class LanePair(NamedTuple):
    """This is one thread's working space, which `open_pair` fills for two lanes at a time."""

    lanes: Ints  # by side
    items: PairItems
    lines: PairLines
    orders: PairOrders
    trips: PairTrips
    estimates: PairEstimates


def pair_for(tables: ReturnTables) -> LanePair:
    """Allocates a pair with room for any two lanes."""
    items = int(np.sort(tables.lanes.locations.sizes)[-2:].sum())
    lines = int(np.sort(tables.demand.orders_of.sizes)[::-1][:items].sum())
    all_orders, ranks = len(tables.demand.weight), int(np.diff(tables.depths.starts).max())
    orders, active = min(lines, all_orders), min(items, MAX_ACTIVE)

    def indices(*shape: int) -> Ints:
        return np.zeros(shape, np.int32)

    return LanePair(
        lanes=padded(0, np.int32, size=2),
        items=PairItems(
            active_count=padded(0, np.int64),
            sku=indices(items),
            location=indices(items),
            side=indices(items),
            rank=indices(items),
        ),
        lines=PairLines(
            size=padded(0, np.int64),
            starts=indices(items + 1),
            order=unsigned(indices(lines)),
            item=indices(lines),
            previous=indices(lines),
            last=indices(orders),
        ),
        orders=PairOrders(
            size=padded(0, np.int64),
            latest_stamp=padded(0, np.int64),
            number=np.full(all_orders, NONE, np.int32),
            original=indices(orders),
            weight=np.zeros(orders),
            stamp=np.zeros(orders, np.int64),
        ),
        trips=PairTrips(
            deepest=indices(orders, 2),
            second_deepest=indices(orders, 2),
            detour=np.zeros((orders, 2)),
            shared_detour=np.zeros(orders),
            depth_cost=np.zeros((2, ranks)),
        ),
        estimates=PairEstimates(
            deepest_item=indices(orders, 2),
            removal_saving=np.zeros((orders, 2)),
            cost_at=np.zeros((active, 2, ranks)),
            overlap=np.zeros((active, active + 1)),  # a spare last column takes what concerns the other items
        ),
    )


@inline
def _order_cost(trips: PairTrips, order: int, rank_0: int, rank_1: int) -> float:
    """Returns what the order pays in the pair if it goes this deep into each side."""
    detours = trips.detour[order, 0] * (rank_0 > 0) + trips.detour[order, 1] * (rank_1 > 0)
    detours -= trips.shared_detour[order] * ((rank_0 > 0) & (rank_1 > 0))
    return float(detours + trips.depth_cost[0, rank_0] + trips.depth_cost[1, rank_1])


@inline
def _deepest_without(trips: PairTrips, order: int, side: int, item_side: int, item_rank: int) -> int:
    """Returns how deep the order would go into this side without one of its items."""
    is_deepest = (side == item_side) & (trips.deepest[order, side] == item_rank)
    return int(trips.second_deepest[order, side] if is_deepest else trips.deepest[order, side])


@inline
def _clear_picks(trips: PairTrips, order: int) -> None:
    trips.deepest[order, 0] = trips.deepest[order, 1] = 0
    trips.second_deepest[order, 0] = trips.second_deepest[order, 1] = 0


@inline
def _add_pick(trips: PairTrips, order: int, side: int, rank: int) -> None:
    deepest = trips.deepest[order, side]
    trips.second_deepest[order, side] = max(trips.second_deepest[order, side], min(rank, deepest))
    trips.deepest[order, side] = max(rank, deepest)


@inline
def _list_items(in_lane: CSR, closed: Flags, lanes: Ints, items: PairItems, rng: RngState) -> int:
    """Lists the open locations in a random order and then the closed ones, and returns how many there are in all."""
    open_count, count = 0, 0
    for is_closed in range(2):
        open_count = count
        for side in range(1 + (lanes[0] != lanes[1])):
            for at in range(in_lane.starts[lanes[side]], in_lane.starts[lanes[side] + 1]):
                if closed[in_lane.values[at]] == is_closed:
                    item = count if is_closed else random_below(rng, count + 1)
                    items.location[count], items.side[count] = items.location[item], items.side[item]
                    items.location[item], items.side[item] = in_lane.values[at], side
                    count += 1
    items.active_count[0] = min(open_count, MAX_ACTIVE)
    return count


@inline
def _gather_orders(orders_of: CSR, rank_of: Ints, slotting: Ints, pair: LanePair, item_count: int) -> None:
    """Copies the items' order lines into the pair, and finds each order's deepest picks."""
    items, lines, orders, deepest_item = pair.items, pair.lines, pair.orders, pair.estimates.deepest_item
    order_count, line = 0, 0
    for item in range(item_count):
        sku, side, rank = slotting[items.location[item]], items.side[item], rank_of[items.location[item]]
        items.sku[item], items.rank[item], lines.starts[item] = sku, rank, line
        if sku == NONE:
            continue
        for at in range(orders_of.starts[sku], orders_of.starts[sku + 1]):
            original = orders_of.values[at]
            order = orders.number[original]
            if order == NONE:
                order = order_count
                order_count += 1
                orders.number[original], orders.original[order], lines.last[order] = order, original, NONE
                _clear_picks(pair.trips, order)
                deepest_item[order, 0] = deepest_item[order, 1] = 0
            lines.order[line], lines.item[line], lines.previous[line] = order, item, lines.last[order]
            lines.last[order] = line
            line += 1
            deepest_item[order, side] = item if rank > pair.trips.deepest[order, side] else deepest_item[order, side]
            _add_pick(pair.trips, order, side, rank)
    lines.starts[item_count], lines.size[0], orders.size[0] = line, line, order_count


@inline
def _cost_orders(lanes: LaneTable, weights: Floats, visited: Longs, pair: LanePair) -> None:
    """Finds each order's detours and removal savings. Until the pair is closed, `visited` leaves out its lanes."""
    one, other, trips, saving = pair.lanes[0], pair.lanes[1], pair.trips, pair.estimates.removal_saving
    same_zone_side = lanes.zone_side_start[one] == lanes.zone_side_start[other]
    for order in range(pair.orders.size[0]):
        original = pair.orders.original[order]
        if visited.shape[1]:
            set_visited(visited, original, one, False)
            set_visited(visited, original, other, False)
        detour_0, detour_1 = detour(lanes, visited, original, one), detour(lanes, visited, original, other)
        trips.detour[order, 0], trips.detour[order, 1] = detour_0, detour_1
        trips.shared_detour[order] = min(detour_0, detour_1) if same_zone_side else 0.0
        weight = pair.orders.weight[order] = weights[original]
        rank_0, rank_1 = trips.deepest[order, 0], trips.deepest[order, 1]
        cost = _order_cost(trips, order, rank_0, rank_1)
        saving[order, 0] = weight * (cost - _order_cost(trips, order, trips.second_deepest[order, 0], rank_1))
        saving[order, 1] = weight * (cost - _order_cost(trips, order, rank_0, trips.second_deepest[order, 1]))


@inline
def _tabulate(tables: ReturnTables, pair: LanePair, item: int) -> None:
    """Fills in an item's estimates.

    `cost_at` first collects the weight of the item's orders by how deep they go without it. Running sums then turn
    that into the item's cost at every rank.
    """
    trips, estimates, cost_at = pair.trips, pair.estimates, pair.estimates.cost_at
    active, own_side, own_rank = pair.items.active_count[0], pair.items.side[item], pair.items.rank[item]
    for other in range(active + 1):
        estimates.overlap[item, other] = 0
    for rank in range(cost_at.shape[2]):
        cost_at[item, 0, rank] = cost_at[item, 1, rank] = 0
    detours_0, detours_1 = 0.0, 0.0
    for line in range(pair.lines.starts[item], pair.lines.starts[item + 1]):
        order = pair.lines.order[line]
        weight = pair.orders.weight[order]
        rank_0 = _deepest_without(trips, order, 0, own_side, own_rank)
        rank_1 = _deepest_without(trips, order, 1, own_side, own_rank)
        cost_at[item, 0, rank_0] += weight
        cost_at[item, 1, rank_1] += weight
        detours_0 += weight * (rank_0 == 0) * (trips.detour[order, 0] - trips.shared_detour[order] * (rank_1 > 0))
        detours_1 += weight * (rank_1 == 0) * (trips.detour[order, 1] - trips.shared_detour[order] * (rank_0 > 0))
        estimates.overlap[item, min(estimates.deepest_item[order, 0], active)] += estimates.removal_saving[order, 0]
        estimates.overlap[item, min(estimates.deepest_item[order, 1], active)] += estimates.removal_saving[order, 1]
    for side in range(2):
        lane, single_line_weight = pair.lanes[side], tables.demand.single_line_weight[pair.items.sku[item]]
        cost = (detours_1 if side else detours_0) + single_line_weight * tables.lanes.cost[lane]
        shallower_weight = single_line_weight + cost_at[item, side, 0]
        for rank in range(1, tables.depths.starts[lane + 1] - tables.depths.starts[lane]):
            cost += shallower_weight * (trips.depth_cost[side, rank] - trips.depth_cost[side, rank - 1])
            shallower_weight += cost_at[item, side, rank]
            cost_at[item, side, rank] = cost


@kernel
def open_pair(
    tables: ReturnTables, closed: Flags, state: ZoneSearchState, visited: Longs, pair: LanePair, one: int, other: int
) -> None:
    """Fills the pair for two lanes, which may be the same one."""
    pair.lanes[0], pair.lanes[1] = one, other
    for side in range(2):
        first = tables.depths.starts[pair.lanes[side]]
        for rank in range(tables.depths.starts[pair.lanes[side] + 1] - first):
            pair.trips.depth_cost[side, rank] = tables.depths.cost[first + rank]
    item_count = _list_items(tables.lanes.locations, closed, pair.lanes, pair.items, state.rng)
    _gather_orders(tables.demand.orders_of, tables.depths.rank, state.slotting, pair, item_count)
    _cost_orders(tables.lanes, tables.demand.weight, visited, pair)
    for item in range(pair.items.active_count[0]):
        _tabulate(tables, pair, item)


@inline
def close_pair(visited: Longs, pair: LanePair) -> None:
    """Writes back which of the two lanes each order visits, and readies the pair for the next two."""
    orders = pair.orders
    for order in range(orders.size[0]):
        orders.number[orders.original[order]] = NONE
        for side in range(2 if visited.shape[1] else 0):
            if pair.trips.deepest[order, side]:
                set_visited(visited, orders.original[order], pair.lanes[side], True)


@inline
def estimated_delta_cost(items: PairItems, estimates: PairEstimates, one: int, other: int) -> float:
    """Estimates `delta_cost` in constant time. The estimate is exact until the pair's first exchange is made."""
    side, rank, other_side, other_rank = items.side[one], items.rank[one], items.side[other], items.rank[other]
    delta = estimates.cost_at[one, other_side, other_rank] - estimates.cost_at[one, side, rank]
    delta += estimates.cost_at[other, side, rank] - estimates.cost_at[other, other_side, other_rank]
    return float(delta + estimates.overlap[one, other] + estimates.overlap[other, one])


@inline
def delta_cost(tables: ReturnTables, pair: LanePair, one: int, other: int) -> float:
    """Returns the change in weighted distance if two items change places.

    The orders that hold both do not change. They are stamped, so that `exchange_items` can skip them too.
    """
    items, lines, orders, trips = pair.items, pair.lines, pair.orders, pair.trips
    orders.latest_stamp[0] += 2
    holds_other, holds_both = orders.latest_stamp[0] - 1, orders.latest_stamp[0]
    for line in range(lines.starts[other], lines.starts[other + 1]):
        orders.stamp[lines.order[line]] = holds_other
    delta = 0.0
    for turn in range(2):
        item, partner, shared_stamp = (other, one, holds_both) if turn else (one, other, holds_other)
        side, rank, new_side, new_rank = items.side[item], items.rank[item], items.side[partner], items.rank[partner]
        farther = tables.single_pick_cost[items.location[partner]] - tables.single_pick_cost[items.location[item]]
        delta += tables.demand.single_line_weight[items.sku[item]] * farther
        for line in range(lines.starts[item], lines.starts[item + 1]):
            order = lines.order[line]
            if orders.stamp[order] == shared_stamp:
                orders.stamp[order] = holds_both
                continue
            rank_0 = max(_deepest_without(trips, order, 0, side, rank), new_rank * (new_side == 0))
            rank_1 = max(_deepest_without(trips, order, 1, side, rank), new_rank * (new_side == 1))
            before = _order_cost(trips, order, trips.deepest[order, 0], trips.deepest[order, 1])
            delta += orders.weight[order] * (_order_cost(trips, order, rank_0, rank_1) - before)
    return delta


@inline
def exchange_items(pair: LanePair, one: int, other: int) -> None:
    """Lets two items change places within the pair. They must be those of the latest call of `delta_cost`."""
    items, lines, orders, trips = pair.items, pair.lines, pair.orders, pair.trips
    items.location[one], items.location[other] = items.location[other], items.location[one]
    items.side[one], items.side[other] = items.side[other], items.side[one]
    items.rank[one], items.rank[other] = items.rank[other], items.rank[one]
    for turn in range(2):
        item, partner = (other, one) if turn else (one, other)
        for line in range(lines.starts[item], lines.starts[item + 1]):
            order = lines.order[line]
            if orders.stamp[order] == orders.latest_stamp[0]:
                continue
            # If the item was not among the order's two deepest, nothing need be taken out.
            if items.rank[partner] < trips.second_deepest[order, items.side[partner]]:
                _add_pick(trips, order, items.side[item], items.rank[item])
                continue
            _clear_picks(trips, order)
            each = lines.last[order]
            while each != NONE:
                _add_pick(trips, order, items.side[lines.item[each]], items.rank[lines.item[each]])
                each = lines.previous[each]
