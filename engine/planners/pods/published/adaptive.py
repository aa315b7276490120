"""What ALNS and the VNS family share: the loop, the roulette wheel and the cooling (Li, Deng and Ma, IV-E and F)."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Floats, Ints, ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.policies import correlation_pairs, greedy
from engine.planners.pods.search.state import Shelves, shelves_for
from engine.solving.jit import inline
from engine.solving.multistart import Checkpoint, multistart
from engine.solving.rng import RngState, metropolis_accepts, uniform
from engine.solving.search import Search

ITERATIONS_A_CALL = 10
REJECTED = -1


class Wheel(NamedTuple):
    weights: Floats
    scores: Floats  # in this scoring interval
    uses: Floats


class Course(NamedTuple):
    """A run's best filling and its temperature."""

    best: Ints
    state: Floats  # the best worth, the temperature
    cooling: float
    end_temperature: float
    rewards: Floats  # sigma 1 to 3


def new_wheel(size: int) -> Wheel:
    return Wheel(np.ones(size), np.zeros(size), np.zeros(size))


def adapt(wheel: Wheel, reaction: float) -> None:
    """Eq. 19."""
    wheel.weights[:] = np.maximum(
        (1 - reaction) * wheel.weights + reaction * wheel.scores / np.maximum(wheel.uses, 1), 1e-12
    )
    wheel.scores[:] = wheel.uses[:] = 0


@inline
def spin(wheel: Wheel, rng: RngState) -> int:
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
def judge(shelves: Shelves, course: Course, gain: float) -> float:
    """Lines 11 to 20 of Algorithm 1, for a filling whose gain is in the shelves' worth: its score, or REJECTED."""
    temperature = course.state[1]
    course.state[1] = max(temperature * course.cooling, course.end_temperature)
    if shelves.worth[0] > course.state[0] + 1e-9:
        course.state[0] = shelves.worth[0]
        for slot in shelves.open_slots.values:
            course.best[slot] = shelves.filling[slot]
        return float(course.rewards[0])
    if abs(gain) <= 1e-9:  # mostly the same filling again, which earns nothing
        return 0.0
    if gain > 0:
        return float(course.rewards[1])
    return (
        float(course.rewards[2])
        if gain > -math.inf and metropolis_accepts(shelves.rng, -gain, temperature)
        else REJECTED
    )


# Given a run's shelves and course: its wheels, and a function that makes so many iterations and returns their moves.
Setup = Callable[[Shelves, Course], tuple[list[Wheel], Callable[[int], int]]]


def solve_adaptively(problem: PodProblem, search: Search[Ints], setup: Setup) -> Ints:
    start, pairs = random_fill(problem, search.options.seed), correlation_pairs(problem, search)
    if pairs is None:
        return start
    start, parameters = greedy(problem, pairs, start), search.parameters

    def run(random: np.random.Generator) -> Iterator[Checkpoint[Ints]]:
        shelves = shelves_for(problem, pairs, start, random)
        course = new_course(shelves, parameters)
        wheels, iterate = setup(shelves, course)
        for _ in range(parameters["intervals"]):
            for done in range(0, parameters["interval_length"], ITERATIONS_A_CALL):
                moves = iterate(min(ITERATIONS_A_CALL, parameters["interval_length"] - done))
                yield Checkpoint(moves, -course.state[0], course.best.copy)
            for wheel in wheels:
                adapt(wheel, parameters["reaction"])

    return multistart(search, run, start)


def new_course(shelves: Shelves, parameters: Mapping[str, Any]) -> Course:
    """A method without annealing or without scores gets zeros for them."""
    hot, cooling, cold = (
        float(parameters.get(name, 0)) for name in ("start_temperature", "cooling", "end_temperature")
    )
    rewards = np.array([float(parameters.get(name, 0)) for name in ("score_best", "score_better", "score_accepted")])
    return Course(ints(shelves.filling), np.array([shelves.worth[0], hot]), cooling, cold, rewards)
