"""The baseline: a fill that does not look at the orders."""

import numpy as np

from engine.arrays import Ints
from engine.caching import cached_by_first
from engine.planners.pods.construction import feasible_assignment, shuffled
from engine.planners.pods.problem import PodProblem
from engine.solving.search import Search


@cached_by_first()
def random_fill(problem: PodProblem, seed: int) -> Ints:
    """Returns a random feasible assignment, or raises NoFeasiblePlan if the stock cannot fit.

    The planner and its method both ask for it, so it is cached.
    """
    return shuffled(problem, feasible_assignment(problem), np.random.default_rng(seed))


def solve_random(problem: PodProblem, search: Search[Ints]) -> Ints:
    return random_fill(problem, search.options.seed)
