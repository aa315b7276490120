"""The baseline: a fill that does not look at the orders."""

from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import Ints
from engine.planners.pods.construction import fitting_fill, shuffled
from engine.planners.pods.problem import PodProblem
from engine.solving.search import Search

_made: WeakKeyDictionary[PodProblem, dict[int, Ints]] = WeakKeyDictionary()


def random_fill(problem: PodProblem, seed: int) -> Ints:
    """Raises NoFeasiblePlan if the stock cannot fit. The planner and its method both ask, so it is made once."""
    by_seed = _made.setdefault(problem, {})
    if seed not in by_seed:
        by_seed[seed] = shuffled(problem, fitting_fill(problem), np.random.default_rng(seed))
    return by_seed[seed]


def solve_random(problem: PodProblem, search: Search[Ints]) -> Ints:
    return random_fill(problem, search.options.seed)
