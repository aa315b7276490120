"""SASCC and plain SA: annealing that lets two SKUs trade places (Wang and Wu, 2026, section 4)."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from engine.arrays import NONE
from engine.planners.sequence.baselines import random_schedule
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.search.state import Station, best_schedule, set_stay, settle, station_for
from engine.solving.jit import kernel
from engine.solving.multistart import Checkpoint, multistart
from engine.solving.rng import random_below
from engine.solving.search import Search

MOVES_A_CALL = 20_000


def solve_sascc(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    start = gascc(problem, search.parameters, search.random)
    search.keep(start)
    return multistart(search, partial(_run, problem, search.parameters, start), start)


def solve_sa(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    start = random_schedule(problem, search.random)
    search.keep(start)
    return multistart(search, partial(_run, problem, search.parameters, None), start)


def _run(
    problem: RefillProblem, parameters: Mapping[str, Any], start: Schedule | None, random: np.random.Generator
) -> Iterator[Checkpoint[Schedule]]:
    """Section 4.3."""
    station = station_for(problem, start or random_schedule(problem, random), random)
    temperature, length, done = parameters["start_temperature"], parameters["moves_a_temperature"], 0
    while True:
        moves, temperature = relabel(
            station, done, length, temperature, parameters["cooling"], parameters["end_temperature"]
        )
        done += moves
        yield Checkpoint(moves, station.totals[1], partial(best_schedule, station))
        if moves < MOVES_A_CALL:
            return


@kernel
def relabel(
    station: Station, done: int, length: int, temperature: float, cooling: float, end: float
) -> tuple[int, float]:
    """Goes on from move `done`, cooling after every `length`. Returns the moves made and the temperature."""
    for move in range(MOVES_A_CALL):
        if temperature < end:
            return move, temperature
        one, other = random_below(station.rng, len(station.start)), random_below(station.rng, len(station.start))
        start, stop = station.start[one], station.end[one]
        changes = set_stay(station, 0, one, station.start[other], station.end[other])
        settle(station, set_stay(station, changes, other, start, stop), NONE, temperature, 0.0)
        if (done + move + 1) % length == 0:
            temperature *= cooling
    return MOVES_A_CALL, temperature
