"""What each lot of each SKU is likely to cost in waves yet to come.

When a wave arrives, a SKU's stock is taken to lie anywhere within its lot. The expected tasks then depend on the
sizes of its demands but not on their order, so they cannot fit the luck of the history. A lot also costs positions:
its *cycle stock* is the totes that stay in the store between waves.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, Floats, Ints, Longs, ints, starts_of
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.loads import WaveKernelData, ceil_div, crane_tasks
from engine.solving.jit import inline, kernel

EVERY_LOT_UP_TO, LOT_GROWTH = 32, 1.1  # totes; larger candidates grow in steps of this factor
SAFETY_FACTOR = 3  # standard deviations of the cycle stock


class ExpectedCosts(NamedTuple):
    """A *candidate* is one lot of one SKU. A SKU's candidates are a row of `lots`, from a lot of 1 to a pallet."""

    lots: CSR
    crane_hours: Floats  # this and the rest are by candidate
    shuttle_hours: Floats
    cycle_stock: Floats  # in totes
    variance: Floats  # of the cycle stock


class _ExpectedTasks(NamedTuple):
    crane: Floats  # both are by candidate
    shuttle: Floats


def expected_costs(problem: WaveProblem, data: WaveKernelData, oldest_weight: float) -> ExpectedCosts:
    """Estimates every candidate's costs from the waves searched, whose weights rise from `oldest_weight` to 1."""
    demand, (tote, pallet, stock) = problem.demand, problem.packing
    weights = oldest_weight ** np.linspace(1, 0, demand.wave_count)
    weights /= weights.mean()
    candidates = _candidate_lots(problem)
    sku, lots = candidates.row_indices, candidates.values.astype(np.int64)

    # Each SKU is taken to be ordered once more than it was, so that a quiet one is not written off.
    ordered, entries = demand.waves.sizes > 0, np.maximum(demand.waves.sizes, 1)
    usual_totes = np.median((demand.totals / entries / tote)[ordered]) if ordered.any() else 1
    extra_demand = np.ceil(np.where(ordered, demand.totals / entries, usual_totes * tote)).astype(np.int64)
    tasks = _ExpectedTasks(np.zeros(len(lots)), np.zeros(len(lots)))
    _add_waves(data, candidates, weights, extra_demand, tasks)

    # The last lot is on average half unused; that of a slow mover stays nearly whole.
    totes = np.ceil(lots / tote[sku])
    crane = tasks.crane + (1 + (lots < pallet[sku])) * (lots > 1) / 2
    shuttle = tasks.shuttle + totes * (lots > 1)
    turns = np.bincount(demand.waves.row_indices, demand.cases * weights[demand.waves.values], len(tote))[sku] / lots
    cycle_stock = np.minimum(0.5 + lots / tote[sku] * (1 + np.exp(-2 * turns)) / 2, totes)
    # A lot of 1 leaves no stock, but its last tote is part full in the waves that want it.
    cycle_stock[candidates.starts[:-1]] = np.minimum(1, 2 * entries / demand.wave_count)
    unsold = np.ceil(np.maximum(stock - demand.totals, 0) / tote)[sku]
    return ExpectedCosts(
        lots=candidates,
        crane_hours=crane * data.crane_task_hours,
        shuttle_hours=shuttle * data.shuttle_task_hours,
        cycle_stock=np.maximum(cycle_stock, unsold),
        variance=np.maximum(totes**2 - 1, 0) / 12,  # of a uniform draw from 1 to so many totes
    )


def _candidate_lots(problem: WaveProblem) -> CSR:
    """Lists each SKU's lots in rising order: 1, whole totes, and a pallet."""
    tote, pallet, _ = problem.packing
    totes = np.unique(np.append(np.arange(EVERY_LOT_UP_TO), EVERY_LOT_UP_TO * LOT_GROWTH ** np.arange(200)).round())
    totes = totes[totes <= problem.positions]
    starts = starts_of(np.searchsorted(totes, (pallet - 1) // tote, "right") + 1)
    sku = np.repeat(np.arange(len(tote)), np.diff(starts))
    lots = np.maximum(1, np.append(totes, 0)[np.arange(len(sku)) - starts[sku]] * tote[sku])
    lots[starts[1:] - 1] = pallet
    return CSR(starts, ints(lots))


@inline
def _add_wave(
    tasks: _ExpectedTasks, candidate: int, lot: int, cases: int, tote: int, pallet: int, weight: float
) -> None:
    """Adds the tasks of a wave that wants so many cases. It takes a number of lots, or by chance one more."""
    fewer, chance = cases // lot * lot, cases % lot / lot
    tasks.crane[candidate] += weight * chance * crane_tasks(fewer + lot, pallet)
    tasks.shuttle[candidate] += weight * chance * 2 * ceil_div(fewer + lot, tote)
    if fewer:
        tasks.crane[candidate] += weight * (1 - chance) * crane_tasks(fewer, pallet)
        tasks.shuttle[candidate] += weight * (1 - chance) * 2 * ceil_div(fewer, tote)


@kernel
def _add_waves(data: WaveKernelData, lots: CSR, weights: Floats, extra_demand: Longs, tasks: _ExpectedTasks) -> None:
    for sku in range(len(extra_demand)):
        tote, pallet = data.packing.tote[sku], data.packing.pallet[sku]
        for candidate in range(lots.starts[sku], lots.starts[sku + 1]):
            lot = lots.values[candidate]
            _add_wave(tasks, candidate, lot, extra_demand[sku], tote, pallet, 1.0)
            for entry in range(data.waves.starts[sku], data.waves.starts[sku + 1]):
                _add_wave(tasks, candidate, lot, data.cases[entry], tote, pallet, weights[data.waves.values[entry]])


def lots_of(expected: ExpectedCosts, chosen: Ints) -> Longs:
    return expected.lots.values[chosen].astype(np.int64)


def peak_cycle_stock(expected: ExpectedCosts, chosen: Ints) -> float:
    """Estimates the cycle stock of these candidates at a moment when, by chance, many lots are nearly whole."""
    return float(expected.cycle_stock[chosen].sum() + SAFETY_FACTOR * math.sqrt(expected.variance[chosen].sum()))
