"""Simulated annealing on when each pallet enters and leaves."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Ints, Longs, Ragged, ints
from engine.compiled import Dice, accepts, below, inline, kernel, new_dice, pick, wide
from engine.sequence.problem import RefillProblem, Schedule

NEVER = 2**30
MOST_CHANGED = 5  # SKUs that one move touches


class Station(NamedTuple):
    """A schedule as a row of events. At event e, `leaves[e]` goes and `enters[e]` comes.

    The first `buffers` events only bring and the last only remove; those between are swaps. Event e is at
    time 2e, so a move can be priced with an event at an odd time, before any others are shifted for it.
    A SKU is present from `start` up to `end`, and `trips` always holds each unit's fewest for those.
    """

    needs: Ragged
    units_of: Ragged
    buffers: int
    opening: int
    enters: Ints
    leaves: Ints
    start: Ints
    end: Ints
    trips: Ints
    totals: Longs  # trips now, and of the best schedule
    best: Schedule
    undo: Ints  # a row a change: SKU, start, end
    priced: Ints  # a row a unit that the move touches: unit, trips before
    seen: Longs  # by unit: the last move that priced it
    dice: Dice


def station_for(problem: RefillProblem, schedule: Schedule, random: np.random.Generator) -> Station:
    buffers, units = problem.buffers, problem.needs.row_count
    nothing = np.full(buffers, NONE)
    station = Station(
        needs=problem.needs,
        units_of=problem.units_of,
        buffers=buffers,
        opening=problem.opening,
        enters=ints(np.concatenate((schedule.entering, nothing))),
        leaves=ints(np.concatenate((nothing, schedule.leaving))),
        start=ints(2 * np.argsort(schedule.entering)),
        end=ints(2 * (np.argsort(schedule.leaving) + buffers)),
        trips=np.zeros(units, np.int32),
        totals=np.zeros(16, np.int64),
        best=Schedule(ints(schedule.entering), ints(schedule.leaving)),
        undo=np.zeros((MOST_CHANGED + 8, 3), np.int32),
        priced=np.zeros((units, 2), np.int32),
        seen=np.zeros(units + 1, np.int64),
        dice=new_dice(random),
    )
    _count_all(station)
    return station


@inline
def _fewest_trips(station: Station, unit: int) -> int:
    trips, served_before = 0, -1
    while True:
        departure = NEVER
        for need in range(station.needs.starts[unit], station.needs.starts[unit + 1]):
            sku = station.needs.values[need]
            departure = min(departure, station.end[sku] if station.start[sku] >= served_before else NEVER)
        if departure == NEVER:
            return trips
        trips, served_before = trips + 1, departure


@kernel
def _count_all(station: Station) -> None:
    for unit in range(len(station.trips)):
        station.trips[unit] = _fewest_trips(station, unit)
        station.totals[0] += station.trips[unit]
    station.totals[1] = station.totals[0]


@inline
def _set_stay(station: Station, changes: int, sku: int, start: int, end: int) -> int:
    station.undo[changes, 0] = sku
    station.undo[changes, 1] = station.start[sku]
    station.undo[changes, 2] = station.end[sku]
    station.start[sku], station.end[sku] = start, end
    return changes + 1


@inline
def _companion(station: Station, sku: int) -> int:
    """A SKU that shares a unit with this one, or itself."""
    unit = pick(station.dice, station.units_of, sku)
    if unit == NONE:
        return sku
    other = pick(station.dice, station.needs, unit)
    return other if other != sku else pick(station.dice, station.needs, unit)


@inline
def _near(station: Station, time: int) -> int:
    """An event within a few of this time, and now and then far off."""
    reach = 2 << below(station.dice, 4)
    return time // 2 + below(station.dice, 2 * reach + 1) - reach


@inline
def _during(station: Station, sku: int) -> int:
    """An event in the SKU's stay, or just outside it."""
    first = station.start[sku] // 2
    return wide(first - 1 + below(station.dice, station.end[sku] // 2 - first + 3))


@inline
def _is_swap(station: Station, event: int) -> bool:
    return station.buffers <= event < len(station.start)


@inline
def _trade(station: Station, sku: int, event: int, starts: bool, ends: bool) -> int:
    """The SKU trades its start, its end or both with the SKU that enters or leaves at the event."""
    if not 0 <= event < len(station.enters):
        return 0
    other = station.enters[event] if starts else station.leaves[event]
    if other == NONE or other == sku:
        return 0
    changes = _set_stay(station, 0, sku, station.start[other if starts else sku], station.end[other if ends else sku])
    start = station.undo[0, 1] if starts else station.start[other]
    return _set_stay(station, changes, other, start, station.undo[0, 2] if ends else station.end[other])


@inline
def _retime(station: Station, event: int, after: int) -> int:
    """A swap takes place just after another event instead."""
    if not (_is_swap(station, event) and station.buffers - 1 <= after < len(station.start)):
        return 0
    old, new = station.leaves[event], station.enters[event]
    changes = _set_stay(station, 0, old, station.start[old], 2 * after + 1)
    return _set_stay(station, changes, new, 2 * after + 1, station.end[new])


@inline
def _relocate(station: Station, sku: int, target: int) -> tuple[int, int]:
    """The SKU's whole stay moves in between the two pallets of another swap. Also returns the event freed."""
    entry, exit = station.start[sku] // 2, station.end[sku] // 2
    if target in (entry, exit) or not (
        _is_swap(station, entry) and _is_swap(station, exit) and _is_swap(station, target)
    ):
        return 0, NONE
    before, after = station.leaves[entry], station.enters[exit]
    if below(station.dice, 2):
        changes, freed = _set_stay(station, 0, before, station.start[before], 2 * exit), entry
    else:
        changes, freed = _set_stay(station, 0, after, 2 * entry, station.end[after]), exit
    length = 2 * below(station.dice, 1 << below(station.dice, 4)) + 1
    if below(station.dice, 2):
        other, time = station.enters[target], min(2 * target + length, 2 * len(station.start) - 1)
        changes = _set_stay(station, changes, other, time, station.end[other])
        return _set_stay(station, changes, sku, 2 * target, time), freed
    other, time = station.leaves[target], max(2 * target - length, 2 * station.buffers - 1)
    changes = _set_stay(station, changes, other, station.start[other], time)
    return _set_stay(station, changes, sku, time, 2 * target), freed


@inline
def _propose(station: Station) -> tuple[int, int]:
    """Changes a few stays. Returns how many, and the event that now has an odd time, if any."""
    sku = below(station.dice, len(station.start))
    kind = below(station.dice, 16)
    if kind < 5:
        return _relocate(station, sku, _during(station, _companion(station, sku)))
    if kind < 8:
        event = station.start[sku] // 2
        return _retime(station, event, _near(station, station.start[sku])), event
    if kind < 14:
        starts = kind < 11
        own = station.start[sku] if starts else station.end[sku]
        event = _near(station, own) if below(station.dice, 2) else _during(station, _companion(station, sku))
        return _trade(station, sku, event, starts, not starts), NONE
    return _trade(station, sku, _during(station, _companion(station, sku)), True, True), NONE


@inline
def _is_allowed(station: Station, changes: int) -> bool:
    for change in range(changes):
        sku = station.undo[change, 0]
        latest_start = 2 * station.buffers - 2 if sku < station.opening else station.end[sku] - 1
        if station.start[sku] > latest_start:
            return False
    return changes > 0


@inline
def _reprice(station: Station, changes: int) -> tuple[int, int]:
    """Updates the trips of the units touched. Returns their number and the rise in trips."""
    station.seen[-1] += 1
    move, touched, rise = station.seen[-1], 0, 0
    for change in range(changes):
        sku = station.undo[change, 0]
        for at in range(station.units_of.starts[sku], station.units_of.starts[sku + 1]):
            unit = station.units_of.values[at]
            if station.seen[unit] != move:
                station.seen[unit] = move
                trips = _fewest_trips(station, unit)
                if trips != station.trips[unit]:
                    station.priced[touched, 0], station.priced[touched, 1] = unit, station.trips[unit]
                    rise += trips - station.trips[unit]
                    station.trips[unit] = trips
                    touched += 1
    return touched, rise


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


@kernel
def anneal(station: Station, moves: int, temperature: float) -> None:
    for _ in range(moves):
        changes, floating = _propose(station)
        touched = 0
        if _is_allowed(station, changes):
            touched, rise = _reprice(station, changes)
            if accepts(station.dice, rise, temperature):
                _commit(station, changes, floating)
                station.totals[0] += rise
                if station.totals[0] < station.totals[1]:
                    station.totals[1] = station.totals[0]
                    for rank in range(len(station.start)):
                        station.best.entering[rank] = station.enters[rank]
                        station.best.leaving[rank] = station.leaves[rank + station.buffers]
                continue
        for at in range(touched):
            station.trips[station.priced[at, 0]] = station.priced[at, 1]
        for change in range(changes - 1, -1, -1):
            sku = station.undo[change, 0]
            station.start[sku], station.end[sku] = station.undo[change, 1], station.undo[change, 2]
