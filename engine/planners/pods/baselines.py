"""The baseline: a fill that does not look at the orders."""

from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import Ints
from engine.planners.pods.construction import feasible_assignment, shuffled
from engine.planners.pods.problem import PodProblem
from engine.solving.search import Search

_cache: WeakKeyDictionary[PodProblem, dict[int, Ints]] = WeakKeyDictionary()


def random_fill(problem: PodProblem, seed: int) -> Ints:
    """Returns a random feasible assignment, or raises NoFeasiblePlan if the stock cannot fit.

    The planner and its method both ask for it, so it is cached.
    """
    by_seed = _cache.setdefault(problem, {})
    if seed not in by_seed:
        by_seed[seed] = shuffled(problem, feasible_assignment(problem), np.random.default_rng(seed))
    return by_seed[seed]


def solve_random(problem: PodProblem, search: Search[Ints]) -> Ints:
    return random_fill(problem, search.options.seed)
