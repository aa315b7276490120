"""Schedules made without looking at which SKUs a unit needs together."""

import numpy as np
import pandas as pd

from engine.arrays import ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.solving.search import Search


def first_need(problem: RefillProblem) -> Schedule:
    """The baseline: going down the list of needs, pallets come when first named and leave in that order."""
    order = ints(pd.unique(np.concatenate((np.arange(problem.opening), problem.needs.values))))
    return Schedule(order, order.copy())


def random_schedule(problem: RefillProblem, random: np.random.Generator) -> Schedule:
    """Pallets come in a random order, each to a random buffer."""
    later = problem.opening + random.permutation(problem.sku_count - problem.opening)
    entering = ints(np.concatenate((np.arange(problem.opening), later)))
    present, leaving = entering[: problem.buffers].tolist(), []
    for sku in entering[problem.buffers :].tolist():
        buffer = random.integers(problem.buffers)
        leaving.append(present[buffer])
        present[buffer] = sku
    return Schedule(entering, ints(leaving + present))


def solve_first_need(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    return first_need(problem)


def solve_random(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    return random_schedule(problem, search.random)
