"""What ALNS and the VNS family share: the outer loop, the roulette wheel and the acceptance rule.

A run starts from the greedy assignment. Each iteration makes a candidate, which is accepted if it is better and
sometimes if it is worse, less often as the temperature falls. The operator that made it earns a score. After each
interval of iterations, the operators' weights move towards their mean scores (Li, Deng and Ma, 2024, IV-E and F).
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Floats, Ints, ints, padded
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.greedy import correlation_pairs, greedy_assignment
from engine.planners.pods.search.state import PodSearchState, new_search_state
from engine.solving.jit import inline
from engine.solving.multistart import Checkpoint, multistart
from engine.solving.rng import RngState, metropolis_accepts, uniform
from engine.solving.search import Search

ITERATIONS_PER_CALL = 10
TOLERANCE = 1e-9  # a smaller gain is rounding
REJECTED = -1  # in place of a score


class RouletteWheel(NamedTuple):
    """A roulette wheel draws operators in proportion to their weights."""

    weights: Floats
    scores: Floats  # in this scoring interval, as are the uses
    uses: Floats


class AnnealingState(NamedTuple):
    """Each iteration multiplies `temperature[0]` by `cooling`, down to `end_temperature`."""

    temperature: Floats
    cooling: float
    end_temperature: float


class OperatorScores(NamedTuple):
    """An operator earns one of these scores for an accepted candidate: sigma 1 to 3 in the paper's Table 2."""

    best: float
    better: float
    accepted: float


class AdaptiveRun(NamedTuple):
    """`best_assignment` is the best that a run has met, and `best_objective[0]` is its objective."""

    best_assignment: Ints
    best_objective: Floats
    annealing: AnnealingState
    scores: OperatorScores


# Starts a method's run. It returns the wheels, and a function that makes so many iterations and returns their moves.
StartRun = Callable[[PodSearchState, AdaptiveRun], tuple[list[RouletteWheel], Callable[[int], int]]]


def solve_adaptively(problem: PodProblem, search: Search[Ints], start_run: StartRun) -> Ints:
    """Repeats runs of Algorithm 1, whose lines 7 to 20 are the method's own, and returns the best assignment."""
    start, pairs = random_fill(problem, search.options.seed), correlation_pairs(problem, search)
    if pairs is None:
        return start
    start, parameters = greedy_assignment(problem, pairs, start), search.parameters

    def one_run(random: np.random.Generator) -> Iterator[Checkpoint[Ints]]:
        state = new_search_state(problem, pairs, start, random)
        run = new_run(state, parameters)
        wheels, iterate = start_run(state, run)
        for _ in range(parameters["intervals"]):
            for done in range(0, parameters["interval_length"], ITERATIONS_PER_CALL):
                moves = iterate(min(ITERATIONS_PER_CALL, parameters["interval_length"] - done))
                yield Checkpoint(moves, -run.best_objective[0], run.best_assignment.copy)
            for wheel in wheels:
                update_weights(wheel, parameters["reaction"])

    return multistart(search, one_run, start)


def new_run(state: PodSearchState, parameters: Mapping[str, Any]) -> AdaptiveRun:
    """Starts a run at the state's assignment. A method without annealing or without scores gets zeros for them."""

    def given(name: str) -> float:
        return float(parameters.get(name, 0))

    return AdaptiveRun(
        ints(state.assignment),
        padded(state.objective[0]),
        AnnealingState(padded(given("start_temperature")), given("cooling"), given("end_temperature")),
        OperatorScores(given("score_best"), given("score_better"), given("score_accepted")),
    )


def new_wheel(size: int) -> RouletteWheel:
    return RouletteWheel(np.ones(size), np.zeros(size), np.zeros(size))


def update_weights(wheel: RouletteWheel, reaction: float) -> None:
    """Moves each weight towards its operator's mean score (Eq. 19), and starts a new scoring interval."""
    wheel.weights[:] = np.maximum(
        (1 - reaction) * wheel.weights + reaction * wheel.scores / np.maximum(wheel.uses, 1), 1e-12
    )
    wheel.scores[:] = wheel.uses[:] = 0


@inline
def select_operator(wheel: RouletteWheel, rng: RngState) -> int:
    """Draws an operator in proportion to its weight, and counts the use."""
    total = 0.0
    for weight in wheel.weights:
        total += weight
    point, choice = uniform(rng) * total, 0
    while choice + 1 < len(wheel.weights) and point >= wheel.weights[choice]:
        point -= wheel.weights[choice]
        choice += 1
    wheel.uses[choice] += 1
    return choice


@inline
def cool(annealing: AnnealingState) -> None:
    annealing.temperature[0] = max(annealing.temperature[0] * annealing.cooling, annealing.end_temperature)


@inline
def accept_or_reject(state: PodSearchState, run: AdaptiveRun, gain: float) -> float:
    """Returns the score of the candidate in the state, or REJECTED (Algorithm 1, lines 11 to 19).

    `gain` is its objective less the current assignment's. A new best is recorded in the run.
    """
    if state.objective[0] > run.best_objective[0] + TOLERANCE:
        run.best_objective[0] = state.objective[0]
        for slot in state.layout.open_slots.values:
            run.best_assignment[slot] = state.assignment[slot]
        return run.scores.best
    if abs(gain) <= TOLERANCE:  # mostly the same assignment again, which earns nothing
        return 0.0
    if gain > 0:
        return run.scores.better
    if gain > -math.inf and metropolis_accepts(state.rng, -gain, run.annealing.temperature[0]):
        return run.scores.accepted
    return REJECTED
