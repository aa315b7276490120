"""A schedule as the annealing loops hold it, and the cost of changing a few pallets' stays.

A move calls `set_stay` for each pallet that it changes, and then `accept_or_undo`. Only the units that need those
pallets are counted again.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, NONE, Ints, Longs, ints, padded
from engine.planners.sequence.problem import RefillArrays, RefillProblem, Schedule
from engine.planners.sequence.search.trip_table import TripTable, disjoint_bits, trip_table_for
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, metropolis_accepts, new_rng_state

NEVER = 2**30
MAX_CHANGED = 5  # SKUs that one move touches

Records = NDArray[np.void]
OLD_STAY = np.dtype((np.record, [("sku", np.int32), ("start", np.int32), ("end", np.int32)]), align=True)
OLD_UNIT = np.dtype((np.record, [("unit", np.int32), ("trips", np.int32), ("disjoint", np.int32)]), align=True)


class PalletEvents(NamedTuple):
    """At event e, the pallet `leaves[e]` goes and the pallet `enters[e]` comes.

    The first `buffers` events only bring a pallet and the last only remove one; those between are swaps.
    """

    enters: Ints
    leaves: Ints


class Stays(NamedTuple):
    """Each SKU's pallet is at the station from the time `start` up to, but not including, the time `end`."""

    start: Ints
    end: Ints


class UnitCosts(NamedTuple):
    trips: Ints  # by unit
    disjoint: Ints  # by small unit: a bit for each two of its pallets whose stays do not overlap


class MoveUndoLog(NamedTuple):
    """The log holds what the move under way has overwritten, in the order of writing."""

    stays: Records  # of OLD_STAY
    units: Records  # of OLD_UNIT


class SequenceSearchState(NamedTuple):
    """The state holds one thread's current schedule and its best.

    Event e is at time 2e, so a move can try an event at an odd time before any others are shifted for it.
    Between moves, `events` and `stays` give the same schedule, `units` holds each unit's fewest trips in it, and
    `cost` is their sum.
    """

    problem: RefillArrays
    trip_table: TripTable
    events: PalletEvents
    stays: Stays
    units: UnitCosts
    cost: Longs
    best_cost: Longs
    best: Schedule
    undo: MoveUndoLog
    rng: RngState


def new_search_state(problem: RefillProblem, schedule: Schedule, random: np.random.Generator) -> SequenceSearchState:
    buffers, units = problem.buffers, problem.needs.row_count
    nothing = np.full(buffers, NONE)
    state = SequenceSearchState(
        problem=problem.arrays,
        trip_table=trip_table_for(problem),
        events=PalletEvents(
            enters=ints(np.concatenate((schedule.entering, nothing))),
            leaves=ints(np.concatenate((nothing, schedule.leaving))),
        ),
        stays=Stays(
            start=ints(2 * np.argsort(schedule.entering)), end=ints(2 * (np.argsort(schedule.leaving) + buffers))
        ),
        units=UnitCosts(trips=np.zeros(units, np.int32), disjoint=np.zeros(units, np.int32)),
        cost=padded(0, np.int64),
        best_cost=padded(0, np.int64),
        best=Schedule(ints(schedule.entering), ints(schedule.leaving)),
        undo=MoveUndoLog(
            stays=np.zeros(MAX_CHANGED + 8, OLD_STAY),
            units=np.zeros(MAX_CHANGED * int(problem.units_of.sizes.max(initial=0)) + 1, OLD_UNIT),
        ),
        rng=new_rng_state(random),
    )
    _count_all(state)
    return state


def best_schedule(state: SequenceSearchState) -> Schedule:
    return Schedule(ints(state.best.entering), ints(state.best.leaving))


@inline
def fewest_trips(needs: CSR, stays: Stays, unit: int) -> int:
    """Counts a unit's trips if it comes each time that the first pallet it still needs is about to leave."""
    trips, served_before = 0, -1
    while True:
        departure = NEVER
        for need in range(needs.starts[unit], needs.starts[unit + 1]):
            sku = needs.values[need]
            departure = min(departure, stays.end[sku] if stays.start[sku] >= served_before else NEVER)
        if departure == NEVER:
            return trips
        trips, served_before = trips + 1, departure


@kernel
def _count_all(state: SequenceSearchState) -> None:
    table, stays, units = state.trip_table, state.stays, state.units
    for unit in range(len(units.trips)):
        units.trips[unit] = fewest_trips(state.problem.needs, stays, unit)
        state.cost[0] += units.trips[unit]
    state.best_cost[0] = state.cost[0]
    for sku in range(len(stays.start)):
        for need in range(table.small_units.starts[sku], table.small_units.starts[sku + 1]):
            units.disjoint[table.small_units.values[need]] |= disjoint_bits(table, stays.start, stays.end, sku, need)


@inline
def set_stay(state: SequenceSearchState, changes: int, sku: int, start: int, end: int) -> int:
    """Changes one more stay after the move's `changes` so far, and returns their new number."""
    stays, old = state.stays, state.undo.stays[changes]
    old.sku, old.start, old.end = sku, stays.start[sku], stays.end[sku]
    stays.start[sku], stays.end[sku] = start, end
    return changes + 1


@inline
def _is_feasible(state: SequenceSearchState, changes: int) -> bool:
    """Tells whether there are changes, after which each pallet comes before it goes, and a preloaded one in step 0."""
    for change in range(changes):
        sku = state.undo.stays[change].sku
        latest_start = 2 * state.problem.buffers - 2 if sku < state.problem.preloaded else state.stays.end[sku] - 1
        if state.stays.start[sku] > latest_start:
            return False
    return changes > 0


@inline
def _set_unit(state: SequenceSearchState, logged: int, unit: int, trips: int, disjoint: int) -> int:
    """Changes a unit's cost, logs the old one at place `logged`, and returns the rise in trips."""
    units, old, before = state.units, state.undo.units[logged], state.units.trips[unit]
    old.unit, old.trips, old.disjoint = unit, before, units.disjoint[unit]
    units.trips[unit], units.disjoint[unit] = trips, disjoint
    return int(trips - before)


@inline
def _recount(state: SequenceSearchState, changes: int) -> tuple[int, int, float]:
    """Updates the units of the changed SKUs. Returns how many it logged, and the rise in trips and in penalty."""
    table, stays, disjoint = state.trip_table, state.stays, state.units.disjoint
    logged, delta_cost, delta_penalty = 0, 0, 0.0
    for change in range(changes):
        sku = state.undo.stays[change].sku
        for need in range(table.small_units.starts[sku], table.small_units.starts[sku + 1]):
            unit = table.small_units.values[need]
            bits = disjoint[unit] & ~table.own_bits[need] | disjoint_bits(table, stays.start, stays.end, sku, need)
            delta_penalty += table.penalty[bits] - table.penalty[disjoint[unit]]
            changed = bits != disjoint[unit]
            delta_cost += _set_unit(state, logged, unit, table.trips[bits], bits)
            logged += changed  # counted and not branched on, as no processor could foresee it
        for need in range(table.large_units.starts[sku], table.large_units.starts[sku + 1]):
            unit = table.large_units.values[need]
            delta_cost += _set_unit(state, logged, unit, fewest_trips(state.problem.needs, stays, unit), 0)
            logged += 1
    return logged, delta_cost, delta_penalty


@inline
def _set_event(state: SequenceSearchState, event: int, leaves: int, enters: int) -> None:
    state.events.leaves[event], state.events.enters[event] = leaves, enters
    state.stays.end[leaves] = state.stays.start[enters] = 2 * event


@inline
def _commit(state: SequenceSearchState, changes: int, moved_event: int) -> None:
    """Brings the events into line with the changed stays, and shifts them to make room for the one at an odd time."""
    events, stays = state.events, state.stays
    for change in range(changes):
        sku = state.undo.stays[change].sku
        events.enters[moved_event if stays.start[sku] % 2 else stays.start[sku] // 2] = sku
        events.leaves[moved_event if stays.end[sku] % 2 else stays.end[sku] // 2] = sku
    if moved_event != NONE:
        leaves, enters = events.leaves[moved_event], events.enters[moved_event]
        after = stays.start[enters] // 2
        target, direction = (after, 1) if after >= moved_event else (after + 1, -1)
        for event in range(moved_event, target, direction):
            _set_event(state, event, events.leaves[event + direction], events.enters[event + direction])
        _set_event(state, target, leaves, enters)


@inline
def accept_or_undo(
    state: SequenceSearchState, changes: int, moved_event: int, temperature: float, penalty_weight: float
) -> None:
    """Keeps the changed stays if they are feasible and pass the Metropolis test, or else undoes them.

    `moved_event` is the event that the move has given an odd time, or NONE. Trips alone make wide plateaus, so the
    test also counts `penalty_weight` times the rise in the trip table's penalty.
    """
    logged = 0
    if _is_feasible(state, changes):
        logged, delta_cost, delta_penalty = _recount(state, changes)
        if metropolis_accepts(state.rng, delta_cost + penalty_weight * delta_penalty, temperature):
            _commit(state, changes, moved_event)
            state.cost[0] += delta_cost
            if state.cost[0] < state.best_cost[0]:
                state.best_cost[0] = state.cost[0]
                for rank in range(len(state.best.entering)):
                    state.best.entering[rank] = state.events.enters[rank]
                    state.best.leaving[rank] = state.events.leaves[rank + state.problem.buffers]
            return
    for place in range(logged - 1, -1, -1):
        old_unit = state.undo.units[place]
        state.units.trips[old_unit.unit], state.units.disjoint[old_unit.unit] = old_unit.trips, old_unit.disjoint
    for change in range(changes - 1, -1, -1):
        old_stay = state.undo.stays[change]
        state.stays.start[old_stay.sku], state.stays.end[old_stay.sku] = old_stay.start, old_stay.end
