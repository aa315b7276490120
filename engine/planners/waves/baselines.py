"""The baseline: refilling on demand, which sends each wave just the cases that the totes lack."""

import numpy as np

from engine.arrays import Longs
from engine.planners.waves.evaluate import require_feasible
from engine.planners.waves.problem import WaveProblem
from engine.solving.search import Search


def on_demand(problem: WaveProblem) -> Longs:
    """Returns a lot of 1 for every SKU. No other lots take fewer totes."""
    return np.ones_like(problem.packing.pallet)


def solve_demand(problem: WaveProblem, search: Search[Longs]) -> Longs:
    return require_feasible(problem, on_demand(problem), "Refilling on demand")
