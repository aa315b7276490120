"""The default method: build a schedule by beam search, then anneal when each pallet enters and leaves."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.evaluate import service_steps
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.search.anneal import anneal
from engine.planners.sequence.search.beam import Outlook, advance, beam_for, schedule_of
from engine.planners.sequence.search.state import best_schedule, station_for
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

FIRST_OUTLOOK = Outlook(0.5, 0.35)
OUTLOOKS = [Outlook(later, later * ratio) for later in (0.5, 0.3, 0.7, 0.9) for ratio in (0.7, 0.45, 0.95)]
TRIAL_WIDTH = 30
BEAM_BYTES = 200_000_000  # a thread
MOVES_A_STATE = 3  # extending one beginning by one turn takes about as long as this many annealing moves
# Temperatures are in trips, the unit in which every site's cost moves.
MELTING, POLISHING, COLD = 0.35, 0.13, 0.07
GUIDANCE = 3  # times the temperature; see `station.settle`
PILOT = 0.03  # of the budget
MELTING_MOVES = 30_000  # a SKU: with fewer, a melted schedule does not set as well as the beam's


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    search.keep(first_need(problem))
    if problem.steps <= 1:
        return search.kept[1]
    beam = beam_for(problem, FIRST_OUTLOOK, 1, search.random)
    advance(beam, len(beam.trail), 1)
    search.keep(schedule_of(beam)[1])
    if problem.start:
        search.keep(problem.start)

    # A short polish shows the pace. With moves to spare, melting the schedule beats any beam.
    workers = _keep_best(search, partial(_anneal, problem, search.kept[1], POLISHING), share=PILOT)
    if workers and workers[0].moves_done / PILOT > MELTING_MOVES * problem.sku_count:
        _keep_best(search, partial(_anneal, problem, search.kept[1], MELTING), share=0.85)
    else:
        trials: dict[Outlook, int] = {}
        _keep_best(search, partial(_try_outlooks, problem, trials, search.options.thread_count), share=0.08)
        outlook = min(OUTLOOKS, key=lambda each: trials.get(each, np.inf))
        _keep_best(search, partial(_widest_beam, problem, outlook), share=0.2)
    _keep_best(search, partial(_anneal, problem, search.kept[1], POLISHING), share=1)
    return _empties_leave_first(problem, search.kept[1])


def _keep_best(
    search: Search[Schedule], work: Callable[[Worker[Schedule]], None], share: float
) -> list[Worker[Schedule]]:
    workers = search.run_workers(work, share)
    if found := best_of(workers):
        search.keep(found.solution)
    return workers


def _try_outlooks(problem: RefillProblem, trials: dict[Outlook, int], threads: int, worker: Worker[Schedule]) -> None:
    """Narrow beams show which outlook suits this site."""
    for outlook in OUTLOOKS[worker.index :: threads]:
        beam = beam_for(problem, outlook, TRIAL_WIDTH, worker.random)
        while beam.counters[0] < len(beam.trail):
            if worker.over:
                return
            advance(beam, 100, TRIAL_WIDTH)
            worker.moves_done += min(100, len(beam.trail)) * TRIAL_WIDTH * MOVES_A_STATE
        trials[outlook], schedule = schedule_of(beam)
        worker.offer(trials[outlook], lambda: schedule)  # noqa: B023  (called at once)


def _widest_beam(problem: RefillProblem, outlook: Outlook, worker: Worker[Schedule]) -> None:
    turns = 2 * problem.sku_count
    widest = BEAM_BYTES // (8 * turns + (problem.sku_count + len(problem.needs.values)) // 4 + 600)
    widest = max(1, int(min(widest, 20 * turns, worker.moves / MOVES_A_STATE / turns)))
    beam, width, batch = beam_for(problem, outlook, widest, worker.random), widest if worker.repeatable else 1, 1
    states, busy = 0, 1e-6
    while (left := len(beam.trail) - beam.counters[0]) > 0:
        if worker.interrupted:
            width, batch = 1, left
        elif not worker.repeatable:  # as wide as the time left allows, at the pace so far
            width = int(min(widest, 2 * width, max(1, states / busy * (worker.seconds - worker.elapsed) / left)))
        began = perf_counter()
        advance(beam, batch, width)
        states, busy = states + batch * width, busy + perf_counter() - began
        batch = max(1, min(2 * batch, 5000 // width))
    trips, schedule = schedule_of(beam)
    worker.offer(trips, lambda: schedule)


def _anneal(problem: RefillProblem, start: Schedule, hot: float, worker: Worker[Schedule]) -> None:
    station = station_for(problem, start, worker.random)
    for moves, progress in worker.slices():
        temperature = cooling(hot, COLD, progress)
        anneal(station, moves, temperature, GUIDANCE * temperature)
        worker.offer(station.totals[1], partial(best_schedule, station))


def _empties_leave_first(problem: RefillProblem, schedule: Schedule) -> Schedule:
    """Pallets leave in the order in which they are emptied, as a crew would expect. It costs no trip."""
    for _ in range(3):  # the longer stays let some trips wait, which changes who is empty when
        emptied = np.full(problem.sku_count, -1)
        np.maximum.at(emptied, problem.needs.values, service_steps(problem, schedule))
        order = np.argsort(emptied[schedule.leaving], kind="stable")
        schedule = Schedule(schedule.entering, schedule.leaving[order])
    return schedule
