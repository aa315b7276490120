"""Schedules made without looking at which SKUs a unit needs together."""

import numpy as np
import pandas as pd

from engine.arrays import ints
from engine.planners.sequence.problem import RefillProblem, Schedule, schedule_from_buffers
from engine.solving.search import Search


def first_need(problem: RefillProblem) -> Schedule:
    """Returns the baseline: going down the list of needs, pallets come when first named and leave in that order."""
    order = ints(pd.unique(np.concatenate((np.arange(problem.preloaded), problem.needs.values))))
    return Schedule(order, order.copy())


def random_schedule(problem: RefillProblem, random: np.random.Generator) -> Schedule:
    """Draws a schedule in which the pallets come in a random order, each to a random buffer."""
    later = problem.preloaded + random.permutation(problem.sku_count - problem.preloaded)
    buffers = [int(random.integers(problem.buffers)) for _ in range(problem.steps - 1)]
    return schedule_from_buffers(np.concatenate((np.arange(problem.preloaded), later)), buffers)


def solve_first_need(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    return first_need(problem)


def solve_random(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    return random_schedule(problem, search.random)
