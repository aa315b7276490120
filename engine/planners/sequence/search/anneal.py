"""Simulated annealing on when each pallet enters and leaves."""

from engine.arrays import NONE
from engine.planners.sequence.search.state import Station, set_stay, settle
from engine.solving.jit import as_int64, inline, kernel
from engine.solving.rng import random_below, random_choice


@inline
def _companion(station: Station, sku: int) -> int:
    """A SKU that shares a unit with this one, or itself."""
    unit = random_choice(station.rng, station.units_of, sku)
    if unit == NONE:
        return sku
    other = random_choice(station.rng, station.needs, unit)
    return other if other != sku else random_choice(station.rng, station.needs, unit)


@inline
def _near(station: Station, time: int) -> int:
    """An event within a few of this time, and now and then far off."""
    reach = 2 << random_below(station.rng, 4)
    return time // 2 + random_below(station.rng, 2 * reach + 1) - reach


@inline
def _during(station: Station, sku: int) -> int:
    """An event in the SKU's stay, or just outside it."""
    first = station.start[sku] // 2
    return as_int64(first - 1 + random_below(station.rng, station.end[sku] // 2 - first + 3))


@inline
def _is_swap(station: Station, event: int) -> bool:
    return station.buffers <= event < len(station.start)


@inline
def trade(station: Station, sku: int, event: int, starts: bool, ends: bool) -> int:
    """The SKU trades its start, its end or both with the SKU that enters or leaves at the event."""
    if not 0 <= event < len(station.enters):
        return 0
    other = station.enters[event] if starts else station.leaves[event]
    if other == NONE or other == sku:
        return 0
    changes = set_stay(station, 0, sku, station.start[other if starts else sku], station.end[other if ends else sku])
    start = station.undo[0, 1] if starts else station.start[other]
    return set_stay(station, changes, other, start, station.undo[0, 2] if ends else station.end[other])


@inline
def _retime(station: Station, event: int, after: int) -> int:
    """A swap takes place just after another event instead."""
    if not (_is_swap(station, event) and station.buffers - 1 <= after < len(station.start)):
        return 0
    old, new = station.leaves[event], station.enters[event]
    changes = set_stay(station, 0, old, station.start[old], 2 * after + 1)
    return set_stay(station, changes, new, 2 * after + 1, station.end[new])


@inline
def _relocate(station: Station, sku: int, target: int) -> tuple[int, int]:
    """The SKU's whole stay moves in between the two pallets of another swap. Also returns the event freed."""
    entry, exit = station.start[sku] // 2, station.end[sku] // 2
    if target in (entry, exit) or not (
        _is_swap(station, entry) and _is_swap(station, exit) and _is_swap(station, target)
    ):
        return 0, NONE
    before, after = station.leaves[entry], station.enters[exit]
    if random_below(station.rng, 2):
        changes, freed = set_stay(station, 0, before, station.start[before], 2 * exit), entry
    else:
        changes, freed = set_stay(station, 0, after, 2 * entry, station.end[after]), exit
    length = 2 * random_below(station.rng, 1 << random_below(station.rng, 4)) + 1
    if random_below(station.rng, 2):
        other, time = station.enters[target], min(2 * target + length, 2 * len(station.start) - 1)
        changes = set_stay(station, changes, other, time, station.end[other])
        return set_stay(station, changes, sku, 2 * target, time), freed
    other, time = station.leaves[target], max(2 * target - length, 2 * station.buffers - 1)
    changes = set_stay(station, changes, other, station.start[other], time)
    return set_stay(station, changes, sku, time, 2 * target), freed


@inline
def _propose(station: Station) -> tuple[int, int]:
    """Changes a few stays. Returns how many, and the event that now has an odd time, if any."""
    sku = random_below(station.rng, len(station.start))
    kind = random_below(station.rng, 16)
    if kind < 5:
        return _relocate(station, sku, _during(station, _companion(station, sku)))
    if kind < 8:
        event = station.start[sku] // 2
        return _retime(station, event, _near(station, station.start[sku])), event
    if kind < 14:
        starts = kind < 11
        own = station.start[sku] if starts else station.end[sku]
        event = _near(station, own) if random_below(station.rng, 2) else _during(station, _companion(station, sku))
        return trade(station, sku, event, starts, not starts), NONE
    return trade(station, sku, _during(station, _companion(station, sku)), True, True), NONE


@kernel
def anneal(station: Station, moves: int, temperature: float, guidance: float) -> None:
    for _ in range(moves):
        changes, floating = _propose(station)
        settle(station, changes, floating, temperature, guidance)
