"""Simulated annealing on when each pallet enters and leaves.

The paper's one move lets two SKUs trade their whole stays, so it never changes how long pallets stay. Here two SKUs
may also trade only their entries or only their exits, a swap may take place at another time, and a stay may be cut
out and put in elsewhere. Most moves aim at the stay of a SKU that some unit needs together with the one moved.
"""

from engine.arrays import NONE
from engine.planners.sequence.search.state import SequenceSearchState, accept_or_undo, set_stay
from engine.solving.jit import as_int64, inline, kernel
from engine.solving.rng import random_below, random_choice


@inline
def _random_partner(state: SequenceSearchState, sku: int) -> int:
    """Draws a SKU that shares a unit with this one. It may be the SKU itself."""
    unit = random_choice(state.rng, state.problem.units_of, sku)
    if unit == NONE:
        return sku
    other = random_choice(state.rng, state.problem.needs, unit)
    return other if other != sku else random_choice(state.rng, state.problem.needs, unit)


@inline
def _event_near(state: SequenceSearchState, time: int) -> int:
    """Draws an event within 2, 4, 8 or 16 of this time."""
    reach = 2 << random_below(state.rng, 4)
    return time // 2 + random_below(state.rng, 2 * reach + 1) - reach


@inline
def _event_during(state: SequenceSearchState, sku: int) -> int:
    """Draws an event in the SKU's stay, or just outside it."""
    first = state.stays.start[sku] // 2
    return as_int64(first - 1 + random_below(state.rng, state.stays.end[sku] // 2 - first + 3))


@inline
def _is_swap(state: SequenceSearchState, event: int) -> bool:
    return state.problem.buffers <= event < len(state.stays.start)


@inline
def _trade(state: SequenceSearchState, sku: int, event: int, starts: bool, ends: bool) -> int:
    """Trades the SKU's start, its end or both with those of the SKU that enters or leaves at the event."""
    events, stays = state.events, state.stays
    if not 0 <= event < len(events.enters):
        return 0
    other = events.enters[event] if starts else events.leaves[event]
    if other == NONE or other == sku:
        return 0
    start, end = stays.start[sku if starts else other], stays.end[sku if ends else other]
    changes = set_stay(state, 0, sku, stays.start[other if starts else sku], stays.end[other if ends else sku])
    return set_stay(state, changes, other, start, end)


@inline
def _shift_swap(state: SequenceSearchState, event: int, after: int) -> int:
    """Lets a swap take place just after another event instead."""
    if not (_is_swap(state, event) and state.problem.buffers - 1 <= after < len(state.stays.start)):
        return 0
    old, new = state.events.leaves[event], state.events.enters[event]
    changes = set_stay(state, 0, old, state.stays.start[old], 2 * after + 1)
    return set_stay(state, changes, new, 2 * after + 1, state.stays.end[new])


@inline
def _relocate(state: SequenceSearchState, sku: int, target: int) -> tuple[int, int]:
    """Moves the SKU's whole stay in between the two pallets of another swap. Also returns the event that it frees."""
    events, stays = state.events, state.stays
    entry, exit = stays.start[sku] // 2, stays.end[sku] // 2
    if target in (entry, exit) or not (_is_swap(state, entry) and _is_swap(state, exit) and _is_swap(state, target)):
        return 0, NONE
    before, after = events.leaves[entry], events.enters[exit]
    if random_below(state.rng, 2):
        changes, freed = set_stay(state, 0, before, stays.start[before], 2 * exit), entry
    else:
        changes, freed = set_stay(state, 0, after, 2 * entry, stays.end[after]), exit
    length = 2 * random_below(state.rng, 1 << random_below(state.rng, 4)) + 1
    if random_below(state.rng, 2):
        other, time = events.enters[target], min(2 * target + length, 2 * len(stays.start) - 1)
        changes = set_stay(state, changes, other, time, stays.end[other])
        return set_stay(state, changes, sku, 2 * target, time), freed
    other, time = events.leaves[target], max(2 * target - length, 2 * state.problem.buffers - 1)
    changes = set_stay(state, changes, other, stays.start[other], time)
    return set_stay(state, changes, sku, time, 2 * target), freed


@inline
def _propose(state: SequenceSearchState) -> tuple[int, int]:
    """Makes a random move. Returns how many stays it changed, and the event that it gave an odd time, if any."""
    stays = state.stays
    sku = random_below(state.rng, len(stays.start))
    kind = random_below(state.rng, 16)
    if kind < 5:
        return _relocate(state, sku, _event_during(state, _random_partner(state, sku)))
    if kind < 8:
        event = stays.start[sku] // 2
        return _shift_swap(state, event, _event_near(state, stays.start[sku])), event
    if kind < 14:
        starts = kind < 11
        if random_below(state.rng, 2):
            event = _event_near(state, stays.start[sku] if starts else stays.end[sku])
        else:
            event = _event_during(state, _random_partner(state, sku))
        return _trade(state, sku, event, starts, not starts), NONE
    return _trade(state, sku, _event_during(state, _random_partner(state, sku)), True, True), NONE


@kernel
def anneal(state: SequenceSearchState, moves: int, temperature: float, penalty_weight: float) -> None:
    for _ in range(moves):
        changes, moved_event = _propose(state)
        accept_or_undo(state, changes, moved_event, temperature, penalty_weight)
