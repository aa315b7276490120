"""SASCC and plain SA (Wang and Wu, 2026, section 4).

Both are simulated annealing with one move: two SKUs swap places, so that each pallet gets the other's stay. The
temperature falls by a constant factor after a fixed number of moves, and a run ends when it is below the last.
SASCC starts every run from GASCC's schedule, and SA from a new random one.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from engine.arrays import NONE
from engine.planners.sequence.baselines import random_schedule
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.search.state import (
    SequenceSearchState,
    accept_or_undo,
    best_schedule,
    new_search_state,
    set_stay,
)
from engine.solving.jit import kernel
from engine.solving.multistart import Checkpoint, multistart
from engine.solving.rng import random_below
from engine.solving.search import Search

MOVES_PER_CALL = 20_000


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
    """Makes one run of section 4.3, from `start` or else from a random schedule."""
    state = new_search_state(problem, start or random_schedule(problem, random), random)
    temperature, chain_length, done = parameters["start_temperature"], parameters["moves_a_temperature"], 0
    while True:
        moves, temperature = anneal_swaps(
            state, done, chain_length, temperature, parameters["cooling"], parameters["end_temperature"]
        )
        done += moves
        yield Checkpoint(moves, state.best_cost[0], partial(best_schedule, state))
        if moves < MOVES_PER_CALL:
            return


@kernel
def anneal_swaps(
    state: SequenceSearchState, done: int, chain_length: int, temperature: float, cooling: float, end_temperature: float
) -> tuple[int, float]:
    """Goes on from move `done`, cooling after every `chain_length`. Returns the moves made and the temperature."""
    stays, skus = state.stays, len(state.stays.start)
    for move in range(MOVES_PER_CALL):
        if temperature < end_temperature:
            return move, temperature
        one, other = random_below(state.rng, skus), random_below(state.rng, skus)
        start, end = stays.start[one], stays.end[one]
        changes = set_stay(state, 0, one, stays.start[other], stays.end[other])
        accept_or_undo(state, set_stay(state, changes, other, start, end), NONE, temperature, 0.0)
        if (done + move + 1) % chain_length == 0:
            temperature *= cooling
    return MOVES_PER_CALL, temperature
