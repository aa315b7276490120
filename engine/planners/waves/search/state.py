"""Each wave's tasks and totes as the search loops keep them, one SKU at a time."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, Floats, Ints, Longs
from engine.planners.waves.problem import Packing, WaveProblem
from engine.solving.jit import inline, kernel

CRANE, SHUTTLE, TOTES = range(3)


class Store(NamedTuple):
    """What never changes."""

    waves: CSR
    cases: Longs
    packing: Packing
    crane_hours: float  # of one task
    shuttle_hours: float
    positions: int
    most_hours: float


def store_for(problem: WaveProblem) -> Store:
    crane, shuttle = problem.equipment.rates
    demand, most_hours = problem.demand, float(problem.most_hours)
    return Store(demand.waves, demand.cases, problem.packing, 1 / crane, 1 / shuttle, problem.positions, most_hours)


def loads_of(store: Store, lots: Longs, waves: int, first: int = 0) -> Longs:
    """Of as many SKUs as there are lots, from `first` on.

    By kind and wave, with a spare wave at the end. TOTES holds the change from the wave before.
    """
    loads = np.zeros((3, waves + 1), np.int64)
    _book_from(store, loads, first, lots)
    return loads


@inline
def up(cases: int, size: int) -> int:
    return (cases + size - 1) // size


@inline
def crane_tasks(cases: int, pallet: int) -> int:
    return cases // pallet + 2 * (cases % pallet > 0)


@inline
def book(store: Store, loads: Longs, sku: int, lot: int, sign: int) -> None:
    """Adds what the SKU causes under this lot, or with a sign of -1 takes it off."""
    tote, stock = store.packing.tote[sku], store.packing.stock[sku]
    idle = up(stock, tote)
    loads[TOTES, 0] += sign * idle
    for entry in range(store.waves.starts[sku], store.waves.starts[sku + 1]):
        wave, busy = store.waves.values[entry], idle
        if stock < store.cases[entry]:
            cases = up(store.cases[entry] - stock, lot) * lot
            stock += cases
            busy = up(stock, tote)
            loads[CRANE, wave] += sign * crane_tasks(cases, store.packing.pallet[sku])
            loads[SHUTTLE, wave] += sign * 2 * up(cases, tote)
            loads[TOTES, wave] += sign * (busy - idle)
        stock -= store.cases[entry]
        idle = up(stock, tote)
        loads[TOTES, wave + 1] += sign * (idle - busy)


@kernel
def _book_from(store: Store, loads: Longs, first: int, lots: Longs) -> None:
    for at in range(len(lots)):
        book(store, loads, first + at, lots[at], 1)


@inline
def totals(store: Store, loads: Longs) -> tuple[float, float, int]:
    """The hours, those of them that are over the limit a wave, and the peak of totes."""
    hours, late, totes, peak = 0.0, 0.0, 0, 0
    for wave in range(loads.shape[1] - 1):
        longest = max(loads[CRANE, wave] * store.crane_hours, loads[SHUTTLE, wave] * store.shuttle_hours)
        hours += longest
        late += max(0.0, longest - store.most_hours - 1e-10)
        totes += loads[TOTES, wave]
        peak = max(peak, totes)
    return hours, late, peak


def totals_of(store: Store, lots: Longs, waves: int) -> tuple[float, float, float]:
    found = np.zeros((1, 3))
    scan_shares(store, loads_of(store, lots, waves), np.zeros(0, np.int32), found)
    return float(found[0, 0]), float(found[0, 1]), float(found[0, 2])


@kernel
def scan_shares(store: Store, loads: Longs, skus: Ints, found: Floats) -> None:
    """From lots of 1, gives the SKUs a pallet in turn. Row n of `found` gets the totals with n of them."""
    for count in range(len(skus) + 1):
        found[count, 0], found[count, 1], found[count, 2] = totals(store, loads)
        if count < len(skus):
            book(store, loads, skus[count], 1, -1)
            book(store, loads, skus[count], store.packing.pallet[skus[count]], 1)
