"""The policies of Zhang et al.: a pallet for the share ρ of the SKUs with the most demand, and 1 for the rest."""

import numpy as np

from engine.arrays import Longs
from engine.planners.waves.evaluate import required_to_fit
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.state import loads_of, scan_shares, store_for
from engine.solving.search import Search


def best_count(problem: WaveProblem) -> int:
    """Of SKUs that get a pallet. Every count is tried (Eq. 35 to 38)."""
    store, found = store_for(problem), np.zeros((len(problem.packed) + 1, 3))
    scan_shares(store, loads_of(store, problem.by_share(0), problem.demand.wave_count), problem.packed, found)
    hours, late, peak = found.T
    return int(np.lexsort((hours.round(9), late, peak > problem.positions))[0])


def solve_share(problem: WaveProblem, search: Search[Longs]) -> Longs:
    count = best_count(problem)
    search.details["share"] = count / len(problem.packed)
    search.notes.append(f"The best share is {search.details['share']:.1%} of the SKUs.")
    return required_to_fit(problem, problem.by_share(count), "No share is within the limits. The nearest")


def solve_demand(problem: WaveProblem, search: Search[Longs]) -> Longs:
    return required_to_fit(problem, problem.by_share(0), "Refilling on demand")


def solve_pallet(problem: WaveProblem, search: Search[Longs]) -> Longs:
    return required_to_fit(problem, problem.by_share(len(problem.packed)), "Sending whole pallets")
