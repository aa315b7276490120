"""The default method: beam search, then simulated annealing on when each pallet enters and leaves.

A beam of width one gives a first schedule, and a short pilot run shows how fast annealing goes. If the budget holds
many moves for each SKU, annealing from a high temperature beats any beam. If not, narrow beams try several estimates
of the savings to come, and the best estimate guides a beam as wide as time allows. Either way, annealing from a low
temperature gets the rest of the budget.
"""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.evaluate import service_steps
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.search.anneal import anneal
from engine.planners.sequence.search.beam import advance, beam_for, beam_result
from engine.planners.sequence.search.beam_nodes import ExpectedSavings
from engine.planners.sequence.search.state import best_schedule, new_search_state
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

FIRST_ESTIMATE = ExpectedSavings(0.5, 0.35)
ESTIMATES = [ExpectedSavings(later, later * ratio) for later in (0.5, 0.3, 0.7, 0.9) for ratio in (0.7, 0.45, 0.95)]
TRIAL_WIDTH = 30
BEAM_BYTES = 200_000_000  # per thread
MOVES_PER_NODE = 3  # expanding one node takes about as long as this many annealing moves
# Temperatures are in trips, the unit in which every site's cost moves.
HOT, WARM, COLD = 0.35, 0.13, 0.07
PENALTY_WEIGHT = 3  # times the temperature; see `accept_or_undo`
PILOT_SHARE = 0.03  # of the budget
HOT_START_MOVES = 30_000  # per SKU: with fewer, annealing from HOT ends worse than the beam


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    search.keep(first_need(problem))
    if problem.steps <= 1:
        return search.kept.solution
    beam = beam_for(problem, FIRST_ESTIMATE, 1, search.random)
    advance(beam, beam.full_depth, 1)
    _, greedy = beam_result(beam)
    search.keep(greedy)
    if problem.start:
        search.keep(problem.start)

    workers = _run_phase(search, partial(_anneal, problem, search.kept.solution, WARM), share=PILOT_SHARE)
    if workers and workers[0].moves_done / PILOT_SHARE > HOT_START_MOVES * problem.sku_count:
        _run_phase(search, partial(_anneal, problem, search.kept.solution, HOT), share=0.85)
    else:
        trials: dict[ExpectedSavings, int] = {}
        _run_phase(search, partial(_try_estimates, problem, trials, search.options.thread_count), share=0.08)
        estimate = min(ESTIMATES, key=lambda each: trials.get(each, np.inf))
        _run_phase(search, partial(_widest_beam, problem, estimate), share=0.2)
    _run_phase(search, partial(_anneal, problem, search.kept.solution, WARM), share=1)
    return _empties_leave_first(problem, search.kept.solution)


def _run_phase(
    search: Search[Schedule], work: Callable[[Worker[Schedule]], None], share: float
) -> list[Worker[Schedule]]:
    """Runs `work` on every thread, keeps the best schedule, and returns the workers."""
    workers = search.run_workers(work, share)
    if found := best_of(workers):
        search.keep(found.solution)
    return workers


def _try_estimates(
    problem: RefillProblem, trials: dict[ExpectedSavings, int], threads: int, worker: Worker[Schedule]
) -> None:
    """Runs a narrow beam for each of this worker's estimates, and writes its trips into `trials`."""
    for estimate in ESTIMATES[worker.index :: threads]:
        beam = beam_for(problem, estimate, TRIAL_WIDTH, worker.random)
        while beam.depth_left:
            if worker.over:
                return
            advance(beam, 100, TRIAL_WIDTH)
            worker.moves_done += min(100, beam.full_depth) * TRIAL_WIDTH * MOVES_PER_NODE
        trials[estimate], schedule = beam_result(beam)
        worker.offer(trials[estimate], lambda: schedule)  # noqa: B023  (called at once)


def _widest_beam(problem: RefillProblem, estimate: ExpectedSavings, worker: Worker[Schedule]) -> None:
    """Runs one beam as wide as memory and the budget allow. If time runs out, it finishes at width one."""
    depth = 2 * problem.sku_count
    widest = BEAM_BYTES // (8 * depth + (problem.sku_count + len(problem.needs.values)) // 4 + 600)
    widest = max(1, int(min(widest, 20 * depth, worker.moves / MOVES_PER_NODE / depth)))
    beam, width, layers = beam_for(problem, estimate, widest, worker.random), widest if worker.repeatable else 1, 1
    nodes, busy = 0, 1e-6
    while left := beam.depth_left:
        if worker.stopped:
            return
        if worker.interrupted:
            width, layers = 1, 500
        elif not worker.repeatable:  # as wide as the time left allows, at the pace so far
            width = int(min(widest, 2 * width, max(1, nodes / busy * (worker.seconds - worker.elapsed) / left)))
        began = perf_counter()
        advance(beam, layers, width)
        nodes, busy = nodes + layers * width, busy + perf_counter() - began
        layers = max(1, min(2 * layers, 5000 // width))
    trips, schedule = beam_result(beam)
    worker.offer(trips, lambda: schedule)


def _anneal(problem: RefillProblem, start: Schedule, start_temperature: float, worker: Worker[Schedule]) -> None:
    state = new_search_state(problem, start, worker.random)
    for moves, progress in worker.slices():
        temperature = cooling(start_temperature, COLD, progress)
        anneal(state, moves, temperature, PENALTY_WEIGHT * temperature)
        worker.offer(state.best_cost[0], partial(best_schedule, state))


def _empties_leave_first(problem: RefillProblem, schedule: Schedule) -> Schedule:
    """Lets the pallets leave in the order in which they are emptied, as a crew would expect. It costs no trip."""
    for _ in range(3):  # the longer stays let some trips wait, which changes who is empty when
        emptied = np.full(problem.sku_count, -1)
        np.maximum.at(emptied, problem.needs.values, service_steps(problem, schedule))
        order = np.argsort(emptied[schedule.leaving], kind="stable")
        schedule = Schedule(schedule.entering, schedule.leaving[order])
    return schedule
