"""The limits on totes that keep positions free for waves yet to come.

Lots that just fit the waves searched overflow on the next busy one. So the search keeps to three tighter limits: on
the cycle stock, on the peak of the waves searched, and on the peak after a restart. `headroom` is how many times the
busiest wave so far should still fit. With a headroom of 0, only the store's own size counts.
"""

import math

import numpy as np

from engine.planners.waves.baselines import on_demand
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.construction import select_lots
from engine.planners.waves.search.expected_cost import SAFETY_FACTOR, ExpectedCosts
from engine.planners.waves.search.loads import WaveKernelData, totals_of

RESTART_SHARE = 0.2  # of the waves
RESTART_RESERVE = 0.5  # the share of a rise in demand that shows in the totes of a restart


def cycle_stock_limit(problem: WaveProblem, headroom: float) -> float:
    """Returns the positions that are left beside a wave `headroom` times the busiest so far."""
    if not headroom:
        return math.inf
    demand = problem.demand
    totes = demand.cases / problem.packing.tote[demand.waves.row_indices]
    return float(problem.positions - headroom * np.bincount(demand.waves.values, totes, 1).max())


def peak_limit(problem: WaveProblem, data: WaveKernelData, expected: ExpectedCosts, headroom: float) -> int:
    """Returns the positions that the waves searched may fill, so that others like them, or busier, still fit."""
    if not headroom:
        return problem.positions
    limit = cycle_stock_limit(problem, headroom)
    deviation = math.sqrt(expected.variance[select_lots(expected, 0.5, limit).chosen].sum())
    reserve = max(0, cycle_stock_limit(problem, 1) - limit) + (SAFETY_FACTOR - 1) * deviation
    least = totals_of(data, on_demand(problem)).peak_totes
    return int(min(problem.positions, max(least, problem.positions - reserve)))


def restart_data(problem: WaveProblem, data: WaveKernelData, headroom: float) -> WaveKernelData:
    """Returns the latest waves, begun from today's stock. All lots then come in at once, which is when totes peak."""
    waves = problem.demand.wave_count
    latest = problem.demand.between(waves - int(waves * RESTART_SHARE) if headroom else waves, waves)
    restart = data._replace(waves=latest.waves, cases=latest.cases, wave_count=max(1, latest.wave_count))
    least = totals_of(restart, on_demand(problem)).peak_totes
    reserve = problem.positions * (max(headroom, 1) - 1) * RESTART_RESERVE
    return restart._replace(positions=int(max(least, min(data.positions, problem.positions - reserve))))
