"""A schedule as the search loops hold it, with the price of changing a few pallets' stays."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Ints, Longs, ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.search.trip_table import Meetings, bits_apart, meetings_of
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, metropolis_accepts, new_rng_state

NEVER = 2**30
MOST_CHANGED = 5  # SKUs that one move touches


class Station(NamedTuple):
    """A schedule as a row of events. At event e, `leaves[e]` goes and `enters[e]` comes.

    The first `buffers` events only bring and the last only remove; those between are swaps. Event e is at
    time 2e, so a move can be priced with an event at an odd time, before any others are shifted for it.
    A SKU is present from `start` up to `end`, and `trips` always holds each unit's fewest for those.
    """

    needs: CSR
    units_of: CSR
    meetings: Meetings
    buffers: int
    opening: int
    enters: Ints
    leaves: Ints
    start: Ints
    end: Ints
    trips: Ints
    apart: Ints  # by small unit: the bits of its pairs that do not meet
    totals: Longs  # trips now, and of the best schedule
    best: Schedule
    undo: Ints  # a row a change: SKU, start, end
    priced: Ints  # a row a change to a unit: the unit, and its trips and bits before
    rng: RngState


def station_for(problem: RefillProblem, schedule: Schedule, random: np.random.Generator) -> Station:
    buffers, units = problem.buffers, problem.needs.row_count
    nothing = np.full(buffers, NONE)
    station = Station(
        needs=problem.needs,
        units_of=problem.units_of,
        meetings=meetings_of(problem),
        buffers=buffers,
        opening=problem.opening,
        enters=ints(np.concatenate((schedule.entering, nothing))),
        leaves=ints(np.concatenate((nothing, schedule.leaving))),
        start=ints(2 * np.argsort(schedule.entering)),
        end=ints(2 * (np.argsort(schedule.leaving) + buffers)),
        trips=np.zeros(units, np.int32),
        apart=np.zeros(units, np.int32),
        totals=np.zeros(16, np.int64),
        best=Schedule(ints(schedule.entering), ints(schedule.leaving)),
        undo=np.zeros((MOST_CHANGED + 8, 3), np.int32),
        priced=np.zeros((MOST_CHANGED * int(problem.units_of.sizes.max(initial=0)) + 1, 3), np.int32),
        rng=new_rng_state(random),
    )
    _count_all(station)
    return station


@inline
def fewest_trips(needs: CSR, start: Ints, end: Ints, unit: int) -> int:
    trips, served_before = 0, -1
    while True:
        departure = NEVER
        for need in range(needs.starts[unit], needs.starts[unit + 1]):
            sku = needs.values[need]
            departure = min(departure, end[sku] if start[sku] >= served_before else NEVER)
        if departure == NEVER:
            return trips
        trips, served_before = trips + 1, departure


@kernel
def _count_all(station: Station) -> None:
    for unit in range(len(station.trips)):
        station.trips[unit] = fewest_trips(station.needs, station.start, station.end, unit)
        station.totals[0] += station.trips[unit]
    station.totals[1] = station.totals[0]
    meetings, start, end = station.meetings, station.start, station.end
    for sku in range(len(start)):
        for at in range(meetings.units.starts[sku], meetings.units.starts[sku + 1]):
            station.apart[meetings.units.values[at]] |= bits_apart(meetings, start, end, sku, at)


@inline
def set_stay(station: Station, changes: int, sku: int, start: int, end: int) -> int:
    station.undo[changes, 0] = sku
    station.undo[changes, 1] = station.start[sku]
    station.undo[changes, 2] = station.end[sku]
    station.start[sku], station.end[sku] = start, end
    return changes + 1


@inline
def _is_allowed(station: Station, changes: int) -> bool:
    for change in range(changes):
        sku = station.undo[change, 0]
        latest_start = 2 * station.buffers - 2 if sku < station.opening else station.end[sku] - 1
        if station.start[sku] > latest_start:
            return False
    return changes > 0


@inline
def _update(station: Station, touched: int, unit: int, trips: int, apart: int) -> int:
    """Returns the rise in trips."""
    before = station.trips[unit]
    station.priced[touched, 0], station.priced[touched, 1], station.priced[touched, 2] = (
        unit,
        before,
        station.apart[unit],
    )
    station.trips[unit], station.apart[unit] = trips, apart
    return int(trips - before)


@inline
def _reprice(station: Station, changes: int) -> tuple[int, int, float]:
    """Updates the units of the changed SKUs. Returns the number of updates, and the rise in trips and in obstacles."""
    obstacles = 0.0
    meetings, start, end, touched, rise = station.meetings, station.start, station.end, 0, 0
    for change in range(changes):
        sku = station.undo[change, 0]
        for at in range(meetings.units.starts[sku], meetings.units.starts[sku + 1]):
            unit = meetings.units.values[at]
            bits = station.apart[unit] & ~meetings.own_bits[at] | bits_apart(meetings, start, end, sku, at)
            obstacles += meetings.obstacles[bits] - meetings.obstacles[station.apart[unit]]
            changed = bits != station.apart[unit]
            rise += _update(station, touched, unit, meetings.trips[bits], bits)
            touched += changed  # counted and not branched on, as no processor could foresee it
        for at in range(meetings.large_units.starts[sku], meetings.large_units.starts[sku + 1]):
            unit = meetings.large_units.values[at]
            rise += _update(station, touched, unit, fewest_trips(station.needs, start, end, unit), 0)
            touched += 1
    return touched, rise, obstacles


@inline
def _place(station: Station, event: int, leaves: int, enters: int) -> None:
    station.leaves[event], station.enters[event] = leaves, enters
    station.end[leaves] = station.start[enters] = 2 * event


@inline
def _commit(station: Station, changes: int, floating: int) -> None:
    for change in range(changes):
        sku = station.undo[change, 0]
        station.enters[floating if station.start[sku] % 2 else station.start[sku] // 2] = sku
        station.leaves[floating if station.end[sku] % 2 else station.end[sku] // 2] = sku
    if floating != NONE:
        leaves, enters = station.leaves[floating], station.enters[floating]
        after = station.start[enters] // 2
        goal, way = (after, 1) if after >= floating else (after + 1, -1)
        for event in range(floating, goal, way):
            _place(station, event, station.leaves[event + way], station.enters[event + way])
        _place(station, goal, leaves, enters)


@inline
def settle(station: Station, changes: int, floating: int, temperature: float, guidance: float) -> None:
    """Keeps the changed stays if they are allowed and pass the annealing test, else undoes them.

    Trips alone make wide plateaus. With `guidance`, the test also counts that much of the obstacles.
    """
    touched = 0
    if _is_allowed(station, changes):
        touched, rise, obstacles = _reprice(station, changes)
        if metropolis_accepts(station.rng, rise + guidance * obstacles, temperature):
            _commit(station, changes, floating)
            station.totals[0] += rise
            if station.totals[0] < station.totals[1]:
                station.totals[1] = station.totals[0]
                for rank in range(len(station.start)):
                    station.best.entering[rank] = station.enters[rank]
                    station.best.leaving[rank] = station.leaves[rank + station.buffers]
            return
    for at in range(touched - 1, -1, -1):
        unit = station.priced[at, 0]
        station.trips[unit], station.apart[unit] = station.priced[at, 1], station.priced[at, 2]
    for change in range(changes - 1, -1, -1):
        sku = station.undo[change, 0]
        station.start[sku], station.end[sku] = station.undo[change, 1], station.undo[change, 2]


def best_schedule(station: Station) -> Schedule:
    return Schedule(ints(station.best.entering), ints(station.best.leaving))
