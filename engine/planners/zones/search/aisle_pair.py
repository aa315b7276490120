"""Two aisles, copied out with just the orders that enter them, so that exchanges between them are cheap to price."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Floats, Ints, Longs
from engine.planners.zones.search.state import Racks, State, detour, mark
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below

MOST_ACTIVE = 400  # items that may move in one visit to a pair; the tables grow with their square


class AislePair(NamedTuple):
    """Its two aisles are *side* 0 and 1. An *item* is what a location held when the pair was opened, maybe nothing.

    Items 0 to `counts[ACTIVE]` may move. Orders have numbers of their own here.
    """

    aisles: Ints
    counts: Longs
    depths: Floats  # by side and level
    location: Ints  # these five by item
    sku: Ints
    side: Ints
    level: Ints
    line_starts: Ints
    line_order: Ints  # these three by line
    line_item: Ints
    line_before: Ints  # the same order's previous line, or NONE
    number: Ints  # by the history's order: its number here, or NONE
    original: Ints  # the rest by order
    last_line: Ints
    stamp: Longs
    weight: Floats
    deepest: Ints  # and by side: the two deepest levels picked
    second: Ints
    entry: Floats  # and by side: the cost of entering. At [2]: what entering both saves.
    leader: Ints  # and by side: the deepest item, and what the order would save without it
    lead: Floats
    cost_at: Floats  # by item, side and level: what it would add there, all else as when the pair was opened
    overlap: Floats  # by two items: what the second's leaving seems to save on orders that hold the first


ACTIVE, ORDERS, LINES, STAMP = range(4)


def pair_for(racks: Racks) -> AislePair:
    """Room for any two aisles."""
    items = int(np.sort(racks.in_aisle.sizes)[-2:].sum())
    lines = int(np.sort(racks.orders_of.sizes)[::-1][:items].sum())
    orders, active = min(lines, len(racks.weight)), min(items, MOST_ACTIVE)
    levels = int(np.diff(racks.level_starts).max())

    def indices(*shape: int) -> Ints:
        return np.zeros(shape, np.int32)

    return AislePair(
        aisles=indices(32)[16:18],
        counts=np.zeros(16, np.int64),
        depths=np.zeros((2, levels)),
        location=indices(items),
        sku=indices(items),
        side=indices(items),
        level=indices(items),
        line_starts=indices(items + 1),
        line_order=indices(lines),
        line_item=indices(lines),
        line_before=indices(lines),
        number=np.full(len(racks.weight), NONE, np.int32),
        original=indices(orders),
        last_line=indices(orders),
        stamp=np.zeros(orders, np.int64),
        weight=np.zeros(orders),
        deepest=indices(orders, 2),
        second=indices(orders, 2),
        entry=np.zeros((orders, 3)),
        leader=indices(orders, 2),
        lead=np.zeros((orders, 2)),
        cost_at=np.zeros((active, 2, levels)),
        overlap=np.zeros((active, active + 1)),  # the last column takes what concerns the items that stay
    )


@inline
def _cost(pair: AislePair, order: int, level_0: int, level_1: int) -> float:
    """Of an order that goes this deep into either side."""
    entry = pair.entry[order, 0] * (level_0 > 0) + pair.entry[order, 1] * (level_1 > 0)
    entry -= pair.entry[order, 2] * ((level_0 > 0) & (level_1 > 0))
    return float(entry + pair.depths[0, level_0] + pair.depths[1, level_1])


@inline
def _without(pair: AislePair, order: int, side: int, item_side: int, item_level: int) -> int:
    """How deep the order goes into this side, but for one of its items."""
    leads = (side == item_side) & (pair.deepest[order, side] == item_level)
    return int(pair.second[order, side] if leads else pair.deepest[order, side])


@inline
def _count_in(pair: AislePair, order: int, side: int, level: int) -> None:
    deepest = pair.deepest[order, side]
    pair.second[order, side] = max(pair.second[order, side], min(level, deepest))
    pair.deepest[order, side] = max(level, deepest)


@inline
def _list_items(racks: Racks, state: State, pair: AislePair) -> int:
    """The open locations come first, in a random order."""
    opened, items = 0, 0
    for closed in range(2):
        opened = items
        for side in range(1 + (pair.aisles[0] != pair.aisles[1])):
            aisle = pair.aisles[side]
            for at in range(racks.in_aisle.starts[aisle], racks.in_aisle.starts[aisle + 1]):
                if racks.closed[racks.in_aisle.values[at]] == closed:
                    item = items if closed else random_below(state.rng, items + 1)
                    pair.location[items], pair.side[items] = pair.location[item], pair.side[item]
                    pair.location[item], pair.side[item] = racks.in_aisle.values[at], side
                    items += 1
    pair.counts[ACTIVE] = min(opened, MOST_ACTIVE)
    return items


@inline
def _gather_orders(racks: Racks, state: State, pair: AislePair, items: int) -> None:
    orders, lines = 0, 0
    for item in range(items):
        sku, side, level = state.slotting[pair.location[item]], pair.side[item], racks.level[pair.location[item]]
        pair.sku[item], pair.level[item], pair.line_starts[item] = sku, level, lines
        if sku == NONE:
            continue
        for at in range(racks.orders_of.starts[sku], racks.orders_of.starts[sku + 1]):
            original = racks.orders_of.values[at]
            order = pair.number[original]
            if order == NONE:
                order = orders
                orders += 1
                pair.number[original], pair.original[order], pair.last_line[order] = order, original, NONE
                pair.deepest[order, 0] = pair.deepest[order, 1] = pair.second[order, 0] = pair.second[order, 1] = 0
                pair.leader[order, 0] = pair.leader[order, 1] = 0
            pair.line_order[lines], pair.line_item[lines], pair.line_before[lines] = order, item, pair.last_line[order]
            pair.last_line[order] = lines
            lines += 1
            pair.leader[order, side] = item if level > pair.deepest[order, side] else pair.leader[order, side]
            _count_in(pair, order, side, level)
    pair.line_starts[items], pair.counts[ORDERS], pair.counts[LINES] = lines, orders, lines


@inline
def _price_orders(racks: Racks, state: State, pair: AislePair) -> None:
    one, other = pair.aisles[0], pair.aisles[1]
    for order in range(pair.counts[ORDERS]):
        original = pair.original[order]
        if state.entered.shape[1]:
            mark(state.entered, original, one, False)
            mark(state.entered, original, other, False)
        entry_0, entry_1 = detour(racks, state.entered, original, one), detour(racks, state.entered, original, other)
        pair.entry[order, 0], pair.entry[order, 1] = entry_0, entry_1
        pair.entry[order, 2] = min(entry_0, entry_1) if racks.wing_start[one] == racks.wing_start[other] else 0.0
        weight = pair.weight[order] = racks.weight[original]
        level_0, level_1 = pair.deepest[order, 0], pair.deepest[order, 1]
        cost = _cost(pair, order, level_0, level_1)
        pair.lead[order, 0] = weight * (cost - _cost(pair, order, pair.second[order, 0], level_1))
        pair.lead[order, 1] = weight * (cost - _cost(pair, order, level_0, pair.second[order, 1]))


@inline
def _tabulate(racks: Racks, pair: AislePair, item: int) -> None:
    """Weighs the item's orders by how deep they go without it. Running sums then give its cost at every level."""
    active, own_side, own_level = pair.counts[ACTIVE], pair.side[item], pair.level[item]
    for other in range(active + 1):
        pair.overlap[item, other] = 0
    for level in range(pair.depths.shape[1]):
        pair.cost_at[item, 0, level] = pair.cost_at[item, 1, level] = 0
    entry_0, entry_1 = 0.0, 0.0
    for line in range(pair.line_starts[item], pair.line_starts[item + 1]):
        order = pair.line_order[line]
        weight = pair.weight[order]
        level_0, level_1 = _without(pair, order, 0, own_side, own_level), _without(pair, order, 1, own_side, own_level)
        pair.cost_at[item, 0, level_0] += weight
        pair.cost_at[item, 1, level_1] += weight
        entry_0 += weight * (level_0 == 0) * (pair.entry[order, 0] - pair.entry[order, 2] * (level_1 > 0))
        entry_1 += weight * (level_1 == 0) * (pair.entry[order, 1] - pair.entry[order, 2] * (level_0 > 0))
        pair.overlap[item, min(pair.leader[order, 0], active)] += pair.lead[order, 0]
        pair.overlap[item, min(pair.leader[order, 1], active)] += pair.lead[order, 1]
    for side in range(2):
        aisle, alone = pair.aisles[side], racks.alone[pair.sku[item]]
        cost = (entry_1 if side else entry_0) + alone * racks.reach[aisle]
        shallower = alone + pair.cost_at[item, side, 0]
        for level in range(1, racks.level_starts[aisle + 1] - racks.level_starts[aisle]):
            cost += shallower * (pair.depths[side, level] - pair.depths[side, level - 1])
            shallower += pair.cost_at[item, side, level]
            pair.cost_at[item, side, level] = cost


@kernel
def open_pair(racks: Racks, state: State, pair: AislePair, one: int, other: int) -> None:
    """The two may be the same aisle."""
    pair.aisles[0], pair.aisles[1] = one, other
    for side in range(2):
        first = racks.level_starts[pair.aisles[side]]
        for level in range(racks.level_starts[pair.aisles[side] + 1] - first):
            pair.depths[side, level] = racks.depths[first + level]
    _gather_orders(racks, state, pair, _list_items(racks, state, pair))
    _price_orders(racks, state, pair)
    for item in range(pair.counts[ACTIVE]):
        _tabulate(racks, pair, item)


@inline
def close_pair(state: State, pair: AislePair) -> None:
    for order in range(pair.counts[ORDERS]):
        pair.number[pair.original[order]] = NONE
        for side in range(2 if state.entered.shape[1] else 0):
            if pair.deepest[order, side]:
                mark(state.entered, pair.original[order], pair.aisles[side], True)


@inline
def guess(pair: AislePair, one: int, other: int) -> float:
    """An exchange's change in distance, from the tables. It is exact until the first exchange is made."""
    side_a, level_a, side_b, level_b = pair.side[one], pair.level[one], pair.side[other], pair.level[other]
    change = pair.cost_at[one, side_b, level_b] - pair.cost_at[one, side_a, level_a]
    change += pair.cost_at[other, side_a, level_a] - pair.cost_at[other, side_b, level_b]
    return float(change + pair.overlap[one, other] + pair.overlap[other, one])


@inline
def price(racks: Racks, pair: AislePair, one: int, other: int) -> float:
    """An exchange's change in distance. Stamps the orders that hold both items, which it leaves as they are."""
    pair.counts[STAMP] += 2
    both = pair.counts[STAMP]
    for line in range(pair.line_starts[other], pair.line_starts[other + 1]):
        pair.stamp[pair.line_order[line]] = both - 1
    change = 0.0
    for turn in range(2):
        item, partner = (other, one) if turn else (one, other)
        side, level, new_side, new_level = pair.side[item], pair.level[item], pair.side[partner], pair.level[partner]
        change += racks.alone[pair.sku[item]] * (racks.trip[pair.location[partner]] - racks.trip[pair.location[item]])
        for line in range(pair.line_starts[item], pair.line_starts[item + 1]):
            order = pair.line_order[line]
            if pair.stamp[order] == both - 1 + turn:
                pair.stamp[order] = both
                continue
            level_0 = max(_without(pair, order, 0, side, level), new_level * (new_side == 0))
            level_1 = max(_without(pair, order, 1, side, level), new_level * (new_side == 1))
            before = _cost(pair, order, pair.deepest[order, 0], pair.deepest[order, 1])
            change += pair.weight[order] * (_cost(pair, order, level_0, level_1) - before)
    return change


@inline
def exchange(state: State, pair: AislePair, one: int, other: int) -> None:
    """Makes the exchange that was priced last."""
    pair.location[one], pair.location[other] = pair.location[other], pair.location[one]
    pair.side[one], pair.side[other] = pair.side[other], pair.side[one]
    pair.level[one], pair.level[other] = pair.level[other], pair.level[one]
    for turn in range(2):
        item, partner = (other, one) if turn else (one, other)
        state.slotting[pair.location[item]] = pair.sku[item]
        for line in range(pair.line_starts[item], pair.line_starts[item + 1]):
            order = pair.line_order[line]
            if pair.stamp[order] == pair.counts[STAMP]:
                continue
            if pair.level[partner] < pair.second[order, pair.side[partner]]:
                _count_in(pair, order, pair.side[item], pair.level[item])
                continue
            pair.deepest[order, 0] = pair.deepest[order, 1] = pair.second[order, 0] = pair.second[order, 1] = 0
            each = pair.last_line[order]
            while each != NONE:
                _count_in(pair, order, pair.side[pair.line_item[each]], pair.level[pair.line_item[each]])
                each = pair.line_before[each]
