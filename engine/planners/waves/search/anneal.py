"""Simulated annealing of the lots.

A move gives one SKU another lot, mostly a neighbour of its own. Only that SKU's share of the loads is counted again.
The move is undone if the totes overflow, on the waves searched or after a restart, or if the Metropolis rule
rejects it.
"""

import math

from engine.planners.waves.search.expected_cost import SAFETY_FACTOR, ExpectedCosts
from engine.planners.waves.search.loads import WaveKernelData, change_lot, totals
from engine.planners.waves.search.state import HeadroomLimits, LotObjective, WaveSearchState
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform

NEIGHBOUR_CHANCE = 0.7


@inline
def _draw_candidate(expected: ExpectedCosts, state: WaveSearchState, sku: int) -> int:
    """Draws another of the SKU's candidates, mostly within two places of the one chosen."""
    first, count = expected.lots.starts[sku], expected.lots.starts[sku + 1] - expected.lots.starts[sku]
    step = 1 + random_below(state.rng, count - 1)
    if count > 4 and uniform(state.rng) < NEIGHBOUR_CHANCE:
        step = (1 + random_below(state.rng, 2)) * (2 * random_below(state.rng, 2) - 1)
    return int(first + (state.chosen[sku] - first + step + count) % count)


@kernel
def anneal(
    data: WaveKernelData,
    expected: ExpectedCosts,
    objective: LotObjective,
    limits: HeadroomLimits,
    state: WaveSearchState,
    moves: int,
    temperature: float,
) -> tuple[float, float]:
    """Makes so many moves, and returns the cost of the lots and their hours over the limit on a wave.

    No move lets the totes overflow, or the cycle stock grow past its limit.
    """
    lots, restart, current = expected.lots.values, limits.restart, totals(data, state.loads)
    for _ in range(moves):
        sku = random_below(state.rng, len(state.chosen))
        old, new = state.chosen[sku], _draw_candidate(expected, state, sku)
        delta_stock = expected.cycle_stock[new] - expected.cycle_stock[old]
        delta_variance = expected.variance[new] - expected.variance[old]
        safety_stock = SAFETY_FACTOR * math.sqrt(max(0.0, state.variance[0] + delta_variance))
        if new == old or (delta_stock > 0 and state.cycle_stock[0] + delta_stock + safety_stock > limits.cycle_stock):
            continue

        change_lot(data, state.loads, sku, lots[old], lots[new])
        tried = totals(data, state.loads)
        delta_expected = objective.expected_cost[new] - objective.expected_cost[old]
        delta_cost = (
            objective.history_weight * (tried.hours - current.hours)
            + objective.late_weight * (tried.late_hours - current.late_hours)
            + delta_expected
            + objective.tote_price * delta_stock
        )
        if tried.peak_totes > data.positions or delta_cost > -temperature * math.log(1 - uniform(state.rng)):
            change_lot(data, state.loads, sku, lots[new], lots[old])
            continue

        change_lot(restart, state.restart_loads, sku, lots[old], lots[new])
        if totals(restart, state.restart_loads).peak_totes > restart.positions:
            change_lot(restart, state.restart_loads, sku, lots[new], lots[old])
            change_lot(data, state.loads, sku, lots[new], lots[old])
            continue

        state.chosen[sku], current = new, tried
        state.expected_cost[0] += delta_expected
        state.cycle_stock[0] += delta_stock
        state.variance[0] += delta_variance
    return float(objective.history_weight * current.hours + state.expected_cost[0]), current.late_hours
