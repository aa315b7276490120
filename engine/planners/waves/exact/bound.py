"""A lower bound on the hours, by Lagrangian relaxation.

A wave takes at least any weighted mean of its two stores' hours, and overflow can be priced instead of forbidden.
Each SKU then has a cheapest lot of its own. The weights and prices are improved by subgradient steps.
"""

import numpy as np

from engine.arrays import Floats, Longs
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.expected_cost import Choice
from engine.planners.waves.search.state import CRANE, SHUTTLE, TOTES, Store, crane_tasks, loads_of, up
from engine.solving.jit import inline, kernel
from engine.solving.search import Search

MOST_STEPS, PATIENCE = 400, 8
WORK_AT_ONCE = 2_000_000  # entries times lots
WORK_AN_ITERATION = 20


@inline
def _cost(store: Store, prices: Floats, sku: int, lot: int) -> float:
    """`prices` has those of each wave's tasks, and for TOTES the sum of those of this wave and all later ones."""
    tote, stock = store.packing.tote[sku], store.packing.stock[sku]
    idle = up(stock, tote)
    cost = idle * prices[TOTES, 0]
    for entry in range(store.waves.starts[sku], store.waves.starts[sku + 1]):
        wave, busy = store.waves.values[entry], idle
        if stock < store.cases[entry]:
            cases = up(store.cases[entry] - stock, lot) * lot
            stock += cases
            busy = up(stock, tote)
            cost += crane_tasks(cases, store.packing.pallet[sku]) * prices[CRANE, wave]
            cost += 2 * up(cases, tote) * prices[SHUTTLE, wave] + (busy - idle) * prices[TOTES, wave]
        stock -= store.cases[entry]
        idle = up(stock, tote)
        cost += (idle - busy) * prices[TOTES, wave + 1]
    return float(cost)


@kernel
def _cheapest(store: Store, prices: Floats, most_totes: Longs, first: int, end: int, lots: Longs) -> None:
    for sku in range(first, end):
        lots[sku] = store.packing.pallet[sku]
        least = _cost(store, prices, sku, lots[sku])
        for totes in range(most_totes[sku] + 1):
            lot = max(1, totes * store.packing.tote[sku])
            cost = _cost(store, prices, sku, lot)
            if cost <= least:
                least, lots[sku] = cost, lot


def raise_bound(problem: WaveProblem, store: Store, guide: Choice, ceiling: float, search: Search[Longs]) -> None:
    """`ceiling` is the hours of some plan."""
    waves, work = problem.demand.wave_count, np.cumsum((problem.most_totes + 2) * problem.demand.waves.sizes)
    ends = np.unique([*np.searchsorted(work, np.arange(0, work[-1], WORK_AT_ONCE))[1:], len(work)]).tolist()
    weights, tote_prices = np.full(waves, guide.crane_weight), np.full(waves, min(guide.price, 1) / waves / 2)
    lots, pace, idle, best, heading = np.ones(len(work), np.int64), 1.0, 0, -np.inf, np.zeros((2, waves))
    for _ in range(MOST_STEPS):
        prices = np.zeros((3, waves + 1))
        prices[:, :waves] = (
            weights * store.crane_hours,
            (1 - weights) * store.shuttle_hours,
            tote_prices[::-1].cumsum()[::-1],
        )
        for first, end in zip([0, *ends], ends, strict=False):
            if search.over:
                return
            _cheapest(store, prices, problem.most_totes, first, end, lots)
            search.report()
        search.spend(work[-1] / WORK_AN_ITERATION)
        loads = loads_of(store, lots, waves)
        bound = float((prices * loads).sum() - tote_prices.sum() * problem.positions)
        search.bound = max(search.bound or 0, bound)
        best, idle = max(best, bound), 0 if bound > best else idle + 1
        pace /= 2 if idle and idle % PATIENCE == 0 else 1
        # A tote's price is scaled to hours by that of a shuttle task, spread over the waves.
        scale = store.shuttle_hours * 10 / waves
        lead = loads[CRANE, :-1] * store.crane_hours - loads[SHUTTLE, :-1] * store.shuttle_hours
        excess = (loads[TOTES, :-1].cumsum() - problem.positions) * scale
        blocked = np.array([np.where(lead > 0, weights >= 1, weights <= 0), (excess < 0) & (tote_prices <= 0)])
        heading = 0.6 * heading + 0.4 * np.where(blocked, 0, [lead, excess])
        if not (norm := (heading**2).sum()):
            return
        step = pace * max(ceiling - bound, 1e-9) / norm * heading / 4
        weights, tote_prices = np.clip(weights + step[0], 0, 1), np.maximum(tote_prices + step[1] * scale, 0)
