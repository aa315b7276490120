"""The default method, `best`.

It starts from the lots with the lowest expected cost that leave headroom, and spends a part of the budget on a lower
bound. Then each thread anneals the lots on a blend of that expected cost and the hours of the waves as they came.
The paper's best share is returned instead if it is quicker and leaves the same headroom.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Longs
from engine.planners.waves import evaluate
from engine.planners.waves.exact.bound import raise_bound
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.published.best_share import best_count
from engine.planners.waves.published.policies import pallets_for_top
from engine.planners.waves.search.anneal import anneal
from engine.planners.waves.search.construction import LotSelection, initial_selection
from engine.planners.waves.search.expected_cost import ExpectedCosts, expected_costs, lots_of, peak_cycle_stock
from engine.planners.waves.search.headroom import cycle_stock_limit, peak_limit, restart_data
from engine.planners.waves.search.loads import WaveKernelData, kernel_data, totes_fit
from engine.planners.waves.search.state import HeadroomLimits, LotObjective, WaveSearchState, new_search_state
from engine.progress import Monitor
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

BOUND_SHARE = 0.4  # of the budget
HISTORY_WEIGHT = 0.3  # of the waves as they came; the rest goes to the expected cost
FEW_WAVES = 12  # a history this short is no sample to forecast from, and is planned as it is
HOT, COLD = 1.0, 0.003  # in crane tasks
ITERATIONS_PER_MOVE = 10  # so that an iteration takes about as long as in the other planners
LATE_WEIGHTS = 0.3, 1000  # the penalty per hour over a wave's limit, at the start and the end of the search
LATE_COST = 1e9  # the penalty for a result that breaks a limit
QUICK_MOVES = 60  # per SKU
QUICK_WORK = 40_000_000  # the most moves times waves
QUICK_STAGES = 20


def solve(problem: WaveProblem, search: Search[Longs]) -> Longs:
    """Returns the best lots found, or raises NoFeasiblePlan if they are not within the limits."""
    lots = search_lots(problem, search, search.parameters["headroom"])
    return evaluate.require_feasible(problem, lots, "No lots were found within the limits. The nearest plan")


class _LotAnnealer(NamedTuple):
    """The annealer holds what all threads share. Each thread has a state of its own."""

    data: WaveKernelData
    expected: ExpectedCosts
    objective: LotObjective
    limits: HeadroomLimits
    start: LotSelection

    def initial_state(self, random: np.random.Generator) -> WaveSearchState:
        rng = new_rng_state(random)
        return new_search_state(self.data, self.expected, self.objective, self.limits, self.start.chosen, rng)

    def run(self, state: WaveSearchState, moves: int, progress: float) -> float:
        """Makes so many moves at this point of the schedule, and returns the cost of the lots."""
        tote_price = self.objective.tote_price * min(1, max(0, 9 - 10 * progress))  # fades out from 80% to 90%
        objective = self.objective._replace(tote_price=tote_price, late_weight=cooling(*LATE_WEIGHTS, progress))
        temperature = objective.history_weight * self.data.crane_task_hours * cooling(HOT, COLD, progress)
        cost, late_hours = anneal(self.data, self.expected, objective, self.limits, state, moves, temperature)
        return cost + LATE_COST * late_hours

    def leaves_headroom(self, policy: Longs) -> bool:
        """Tells whether lots that are each 1 or a pallet keep to the same limits as the annealing."""
        starts = self.expected.lots.starts
        chosen = np.where(policy > 1, starts[1:] - 1, starts[:-1])
        return (
            peak_cycle_stock(self.expected, chosen) <= self.limits.cycle_stock
            and totes_fit(self.data, policy)
            and totes_fit(self.limits.restart, policy)
        )


def _annealer_for(problem: WaveProblem, oldest_weight: float, headroom: float) -> _LotAnnealer:
    data = kernel_data(problem)
    expected = expected_costs(problem, data, oldest_weight)
    data = data._replace(positions=peak_limit(problem, data, expected, headroom))
    limits = HeadroomLimits(restart_data(problem, data, headroom), cycle_stock_limit(problem, headroom))
    start = initial_selection(data, limits.restart, expected, min(limits.cycle_stock, problem.positions))
    history_weight = HISTORY_WEIGHT if headroom and data.wave_count > FEW_WAVES else 1.0
    expected_hours = start.crane_weight * expected.crane_hours + (1 - start.crane_weight) * expected.shuttle_hours
    tote_price = start.tote_price if headroom and start.tote_price < 1 else 0.0
    objective = LotObjective(history_weight, (1 - history_weight) * expected_hours, tote_price)
    return _LotAnnealer(data, expected, objective, limits, start)


def quick_lots(problem: WaveProblem, oldest_weight: float, headroom: float, monitor: Monitor) -> Longs:
    """Returns the lots of a short search of a fixed length. They may be over the limits."""
    annealer = _annealer_for(problem, oldest_weight, headroom)
    state = annealer.initial_state(np.random.default_rng(0))
    moves = min(QUICK_MOVES * len(state.chosen), QUICK_WORK // (problem.demand.wave_count + 100))
    for progress in np.linspace(0.4, 1, QUICK_STAGES).tolist():
        annealer.run(state, 0 if monitor.stopped else -(-moves // QUICK_STAGES), progress)
    return lots_of(annealer.expected, state.chosen)


def search_lots(problem: WaveProblem, search: Search[Longs], headroom: float) -> Longs:
    """Returns the best lots found within the search's budget. They may be over the limit on a wave's hours."""
    annealer = _annealer_for(problem, problem.oldest_weight, headroom)
    lots = lots_of(annealer.expected, annealer.start.chosen)
    with search.budget_share(BOUND_SHARE, math.inf):
        raise_bound(problem, annealer.start, evaluate.hours(problem, lots), search)
    work, may_be_late = partial(_anneal_on_worker, annealer), problem.hours_limit < math.inf
    if annealed := best_of(search.run_workers(work, 1, show_progress=not may_be_late)):
        lots = annealed.solution
    best_share = pallets_for_top(problem, best_count(problem))
    if annealer.leaves_headroom(best_share):
        return min(lots, best_share, key=partial(_penalised_hours, problem))
    return lots


def _penalised_hours(problem: WaveProblem, lots: Longs) -> float:
    evaluation = evaluate.evaluation_of(problem, lots)
    return (not evaluate.fits(problem, evaluation)) * LATE_COST + float(evaluation.hours.sum())


def _anneal_on_worker(annealer: _LotAnnealer, worker: Worker[Longs]) -> None:
    state = annealer.initial_state(worker.random)
    current_lots = partial(lots_of, annealer.expected, state.chosen)
    worker.offer(annealer.run(state, 0, 1), current_lots)
    for iterations, progress in worker.slices():
        moves = worker.moves_done // ITERATIONS_PER_MOVE - (worker.moves_done - iterations) // ITERATIONS_PER_MOVE
        worker.offer(annealer.run(state, moves, progress), current_lots)
