"""The default method, `best`.

It takes the cheapest lots that any rule gives within the limits, and spends a part of the budget on a lower bound.
Where the waves to come are known, each thread then anneals the lots. Where they are a sample, annealing would only fit
its luck, and is left out unless a wave takes longer than it may.
"""

import math
from functools import partial

import numpy as np

from engine.arrays import Ints, Longs
from engine.planners.waves import evaluate
from engine.planners.waves.exact.bound import first_multipliers, raise_bound
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.published.best_share import best_count
from engine.planners.waves.published.policies import pallets_for_top
from engine.planners.waves.search.anneal import Steering, anneal
from engine.planners.waves.search.construction import best_of_rule, priced_rule, rules_for
from engine.planners.waves.search.expected_cost import lots_of, nearest_candidates
from engine.planners.waves.search.objective import BREACH_COST, LotObjective, objective_for
from engine.planners.waves.search.state import WaveSearchState, new_search_state
from engine.progress import Monitor
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

BOUND_SHARE = 0.4  # of the budget
HOT, COLD = 1.0, 0.003  # in crane tasks
ITERATIONS_PER_MOVE = 10  # so that an iteration takes about as long as in the other planners
LATE_WEIGHTS = 0.3, 1000  # the penalty per hour over a wave's limit, at the start and the end of the search
QUICK_MOVES = 20  # per SKU
QUICK_WORK = 40_000_000  # the most moves times waves
QUICK_STAGES = 20


def solve(problem: WaveProblem, search: Search[Longs]) -> Longs:
    """Returns the best lots found, or raises NoFeasiblePlan if they are not within the limits."""
    objective = objective_for(problem, search.parameters["headroom"])
    search.judge_by(objective.rank)
    # A limit on a wave's hours may be within reach only of lots that fill the store, which need a budget too.
    with search.budget_share(0.6 if objective.headroom and problem.hours_limit < math.inf else 1, math.inf):
        lots = search_lots(problem, search, objective)
    if objective.headroom and not evaluate.fits(problem, evaluate.evaluation_of(problem, lots)):
        objective = objective_for(problem, 0)
        search.judge_by(objective.rank)
        lots = search_lots(problem, search, objective)
        search.notes.append("No lots that leave headroom keep to wave_hours, so these leave none.")
    if objective.headroom:
        busiest = problem.demand.loads(problem.packing.tote).max()
        search.details["headroom_totes"] = kept = math.ceil(objective.headroom.busiest)
        search.notes.append(
            f"The lots are sized beside a wave that wants {kept:,} totes. The busiest so far wanted {busiest:,.0f}."
        )
    return evaluate.require_feasible(problem, lots, "No lots were found within the limits. The nearest plan")


def search_lots(problem: WaveProblem, search: Search[Longs], objective: LotObjective) -> Longs:
    """Returns the best lots found within the search's budget. They may be over the limit on a wave's hours."""
    start = _best_start(problem, search, objective)
    lots = lots_of(objective.expected, start)
    if not (problem.is_trial or search.over):
        with search.budget_share(BOUND_SHARE, math.inf):
            evaluation = evaluate.evaluation_of(problem, lots)
            raise_bound(problem, first_multipliers(problem, evaluation), float(evaluation.hours.sum()), search)
    if search.stopped or (objective.sampled and not objective.breach(start).hours):
        return lots
    annealed = best_of(search.run_workers(partial(_anneal_on_worker, objective, start), 1, _all_feasible(problem)))
    return annealed.solution if annealed else lots


def _all_feasible(problem: WaveProblem) -> bool:
    """Tells whether any lots met on the way could be delivered. No move breaks a limit on totes, but it may be late."""
    return problem.hours_limit == math.inf


def _best_start(problem: WaveProblem, search: Search[Longs], objective: LotObjective) -> Ints:
    """Returns the best of the rules' lots and the paper's, or of those that there was time for."""
    starts = []
    for rule in rules_for(problem, objective):
        search.leave_if_stopped()
        starts.append(lots_of(objective.expected, best_of_rule(objective, rule)))
        search.leave_if_stopped()
        if search.over:
            break
        search.report()
    else:
        starts.append(pallets_for_top(problem, best_count(problem)))
        if problem.given_lots.any():
            starts.append(np.where(problem.given_lots > 0, problem.given_lots, starts[0]))
    chosen = [nearest_candidates(objective.expected, lots) for lots in starts]
    if len(chosen) == 1:
        return chosen[0]
    # Late hours can be annealed away, but no move mends totes that break a limit.
    ranks = [(objective.breach(each), objective.cost(each)) for each in chosen if not search.stopped]
    search.leave_if_stopped()
    return chosen[ranks.index(min(ranks)) if ranks else 0]


def quick_lots(problem: WaveProblem, headroom: float, monitor: Monitor) -> Longs:
    """Returns the lots of one rule, annealed for a moment if a wave is late. They may be over the limits."""
    objective = objective_for(problem, headroom)
    chosen = best_of_rule(objective, priced_rule(objective))
    if not _all_feasible(problem) and objective.breach(chosen).hours:
        state = new_search_state(objective, chosen, new_rng_state(np.random.default_rng(0)))
        moves = min(QUICK_MOVES * len(chosen), QUICK_WORK // (objective.limits.history.wave_count + 100))
        for progress in np.linspace(0.4, 1, QUICK_STAGES).tolist():
            _anneal(objective, state, 0 if monitor.stopped else -(-moves // QUICK_STAGES), progress)
        chosen = state.chosen
    return lots_of(objective.expected, chosen)


def _anneal(objective: LotObjective, state: WaveSearchState, moves: int, progress: float) -> float:
    """Makes so many moves at this point of the schedule, and returns the cost of the lots."""
    temperature = objective.coming.crane_task_hours * cooling(HOT, COLD, progress)
    steering = Steering(temperature, objective.position_price, cooling(*LATE_WEIGHTS, progress))
    hours, late_hours = anneal(objective.coming, objective.expected, objective.limits, state, moves, steering)
    return float(hours + objective.position_price * state.cycle_stock[0] + BREACH_COST * late_hours)


def _anneal_on_worker(objective: LotObjective, start: Ints, worker: Worker[Longs]) -> None:
    state = new_search_state(objective, start, new_rng_state(worker.random))
    current_lots = partial(lots_of, objective.expected, state.chosen)
    worker.offer(_anneal(objective, state, 0, 1), current_lots)
    for iterations, progress in worker.slices():
        moves = worker.moves_done // ITERATIONS_PER_MOVE - (worker.moves_done - iterations) // ITERATIONS_PER_MOVE
        worker.offer(_anneal(objective, state, moves, progress), current_lots)
