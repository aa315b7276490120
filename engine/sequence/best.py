"""The default method: build a schedule by beam search, then anneal when each pallet enters and leaves."""

from functools import partial

import numpy as np

from engine.arrays import ints
from engine.search import Search, Stint, cooling
from engine.sequence.anneal import anneal, station_for
from engine.sequence.baselines import first_need
from engine.sequence.beam import Outlook, advance, beam_for, schedule_of
from engine.sequence.evaluate import service_steps
from engine.sequence.problem import RefillProblem, Schedule

HOT, COLD = 0.3, 0.08  # in trips


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    schedule = first_need(problem)
    search.keep(schedule)
    if problem.steps <= 1:
        return schedule
    beam = beam_for(problem, Outlook(0.5, 0.35), 1, search.random)
    advance(beam, len(beam.trail), 1)
    _, schedule = schedule_of(beam)
    search.keep(schedule)
    for share in (0.05, 1):
        if found := search.phase(partial(_anneal, problem, schedule, search.bound or 0), share):
            schedule = found.solution
            search.keep(schedule)
    return _empties_leave_first(problem, schedule)


def _empties_leave_first(problem: RefillProblem, schedule: Schedule) -> Schedule:
    """Pallets leave in the order in which they are emptied, as a crew would expect. It costs no trip."""
    for _ in range(3):  # the longer stays let some trips wait, which changes who is empty when
        emptied = np.full(problem.sku_count, -1)
        np.maximum.at(emptied, problem.needs.values, service_steps(problem, schedule))
        order = np.argsort(emptied[schedule.leaving], kind="stable")
        schedule = Schedule(schedule.entering, schedule.leaving[order])
    return schedule


def _anneal(problem: RefillProblem, start: Schedule, bound: float, stint: Stint[Schedule]) -> None:
    station = station_for(problem, start, stint.random)
    for moves, progress in stint.slices():
        anneal(station, moves, cooling(HOT, COLD, progress))
        if station.totals[1] <= bound:
            stint.finish()
        stint.offer(station.totals[1], lambda: Schedule(*map(ints, station.best)))
