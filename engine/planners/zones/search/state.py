"""A slotting as the search loop holds it."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Flags, Floats, Ints, Longs, grouped, ints, starts_of
from engine.planners.zones.problem import Rules, ZoneProblem
from engine.solving.jit import as_int64, highest_bit, inline, kernel
from engine.solving.rng import RngState


class Racks(NamedTuple):
    """What never changes. Lengths are there and back.

    A *level* is one of an aisle's distinct depths, from 1; level 0 stands for an aisle that is not entered.
    A *wing* is a zone's aisles on one side of the depot: a trip pays for the farthest that it enters.
    """

    rules: Rules
    closed: Flags  # by location
    level: Ints
    trip: Floats  # by location: for an order of one line
    in_aisle: CSR
    level_starts: Ints  # by aisle, into `depths`
    depths: Floats
    reach: Floats  # by aisle: along the cross aisle
    zone: Ints
    wing_start: Ints  # by aisle: the first of its wing, and one past the last
    wing_end: Ints
    orders_of: CSR  # by SKU: its orders of several lines
    weight: Floats  # by order
    alone: Floats  # by SKU, and 0 for NONE: the weight of its orders of one line
    picks: Floats
    most_picks: float


class State(NamedTuple):
    """One thread's slotting. Every exchange keeps the rest in step with it."""

    slotting: Ints
    entered: Longs  # by order: a bit for each aisle. Empty if no wing has two aisles.
    loads: Floats  # by zone
    change: Floats  # [0]: in the weighted distance, since the state was made
    moved: Longs  # [0]: the stored SKUs that are away from home
    work: Longs  # [0]: done so far, in order lines read
    rng: RngState


def racks_for(problem: ZoneProblem, weight: Floats) -> Racks:
    layout, lines, skus = problem.layout, problem.orders.lines, len(problem.wanted)
    pairs, level = np.unique(np.column_stack((layout.aisle_of, layout.depth)), axis=0, return_inverse=True)
    first_pair = starts_of(np.bincount(pairs[:, 0].astype(int)))
    wing = 2 * layout.zone + (layout.offset < 0)
    owners, single = lines.owners, lines.sizes[lines.owners] == 1
    return Racks(
        rules=problem.rules,
        closed=problem.closed.copy(),
        level=ints(level - first_pair[layout.aisle_of] + 1),
        trip=2 * layout.distance,
        in_aisle=layout.in_aisle,
        level_starts=ints(first_pair + np.arange(len(first_pair))),
        depths=np.insert(2 * pairs[:, 1], first_pair[:-1], 0),
        reach=2 * abs(layout.offset),
        zone=layout.zone,
        wing_start=ints(np.searchsorted(wing, wing)),
        wing_end=ints(np.searchsorted(wing, wing, "right")),
        orders_of=grouped(lines.values[~single], owners[~single], skus),
        weight=weight,
        alone=np.bincount(lines.values[single], weight[owners[single]], skus + 1).astype(float),
        picks=problem.picks,
        most_picks=float(problem.most_picks),
    )


def state_for(problem: ZoneProblem, racks: Racks, slotting: Ints, rng: RngState) -> State:
    words = -(-len(racks.reach) // 64) if (racks.wing_end - racks.wing_start).max() > 1 else 0
    counters = np.zeros(16), np.full(16, problem.layout.moved(slotting), np.int64), np.zeros(16, np.int64)
    entered = np.zeros((len(racks.weight), words), np.int64)
    if words:
        _mark_entered(racks.orders_of, slotting, problem.layout.aisle_of, entered)
    return State(slotting.copy(), entered, problem.loads(slotting), *counters, rng)


@inline
def mark(entered: Longs, order: int, aisle: int, is_entered: bool) -> None:
    bit = as_int64(1) << (aisle & 63)
    entered[order, aisle >> 6] = entered[order, aisle >> 6] & ~bit | (bit if is_entered else 0)


@kernel
def _mark_entered(orders_of: CSR, slotting: Ints, aisle_of: Ints, entered: Longs) -> None:
    for location in range(len(slotting)):
        sku = slotting[location]
        if sku != NONE:
            for order in orders_of.values[orders_of.starts[sku] : orders_of.starts[sku + 1]]:
                mark(entered, order, aisle_of[location], True)


@inline
def detour(racks: Racks, entered: Longs, order: int, aisle: int) -> float:
    """What the cross aisle adds if the order enters this aisle, beside those that are marked."""
    start, last = racks.wing_start[aisle], racks.wing_end[aisle] - 1
    if start < last:
        for word in range(last >> 6, (start >> 6) - 1, -1):
            bits = entered[order, word]
            if word == last >> 6:
                bits &= ~(as_int64(-2) << (last & 63))
            if bits:
                farthest = 64 * word + highest_bit(bits)
                if farthest >= start:
                    return max(0.0, float(racks.reach[aisle] - racks.reach[farthest]))
                break
    return float(racks.reach[aisle])


@inline
def away_after(racks: Racks, one: int, source: int, other: int, target: int) -> int:
    """How many more SKUs are away from home, if `one` at `source` and `other` at `target` change places."""
    home = racks.rules.home
    away = 0 if one == NONE else int(home[one] == source) - int(home[one] == target)
    return away + (0 if other == NONE else int(home[other] == target) - int(home[other] == source))


@inline
def bearable(racks: Racks, state: State, one: int, zone: int, other: int, other_zone: int) -> bool:
    """Whether both zones stay within the cap on picks, if these SKUs of theirs change places."""
    shift = (racks.picks[one] - racks.picks[other]) * (zone != other_zone)
    return bool(max(state.loads[zone] - shift, state.loads[other_zone] + shift) <= racks.most_picks)


@inline
def book(racks: Racks, state: State, one: int, zone: int, other: int, other_zone: int, away: int) -> None:
    state.loads[zone] -= racks.picks[one] - racks.picks[other]
    state.loads[other_zone] += racks.picks[one] - racks.picks[other]
    state.moved[0] += away
