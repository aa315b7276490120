"""Fillings made without looking at what is ordered together."""

import numpy as np

from engine.arrays import Ints
from engine.pods.fitting import fitting_fill, shuffled
from engine.pods.problem import PodProblem
from engine.search import Search


def random_fill(problem: PodProblem, seed: int) -> Ints:
    """The baseline. Raises NoFeasiblePlan if the stock cannot fit."""
    return shuffled(problem, fitting_fill(problem), np.random.default_rng(seed))


def solve_random(problem: PodProblem, search: Search[Ints]) -> Ints:
    return random_fill(problem, search.options.seed)
