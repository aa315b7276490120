"""The best share ρ of high-turnover SKUs (Zhang et al., Eq. 35 to 38).

Every share is tried. Starting from refilling on demand, the SKUs change to whole pallets one at a time, the most
demanded first, so that each share costs only one SKU's update. The quickest share within the limits wins.
"""

import numpy as np

from engine.arrays import Floats, Ints, Longs
from engine.planners.waves.baselines import on_demand
from engine.planners.waves.evaluate import require_feasible
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.published.policies import pallets_for_top
from engine.planners.waves.search.loads import WaveKernelData, WaveLoads, change_lot, kernel_data, loads_of, totals
from engine.solving.jit import kernel
from engine.solving.search import Search


@kernel
def _scan_shares(
    data: WaveKernelData, loads: WaveLoads, skus: Ints, hours: Floats, late_hours: Floats, peak_totes: Floats
) -> None:
    """Writes at index n the totals with pallets for the first n of `skus`. `loads` must be those of lots of 1."""
    for count in range(len(skus) + 1):
        hours[count], late_hours[count], peak_totes[count] = totals(data, loads)
        if count < len(skus):
            change_lot(data, loads, skus[count], 1, data.packing.pallet[skus[count]])


def best_count(problem: WaveProblem) -> int:
    """Returns how many SKUs get pallets under the best share. Of equally good shares, the smallest wins.

    If no share is within the limits, it prefers one whose totes fit, and then the fewest hours over the limit.
    """
    data, skus = kernel_data(problem), problem.ranked_skus
    hours, late_hours, peak_totes = np.zeros((3, len(skus) + 1))
    _scan_shares(data, loads_of(data, on_demand(problem)), skus, hours, late_hours, peak_totes)
    return int(np.lexsort((hours.round(9), late_hours, peak_totes > problem.positions))[0])


def solve_share(problem: WaveProblem, search: Search[Longs]) -> Longs:
    count = best_count(problem)
    search.details["share"] = count / len(problem.ranked_skus)
    search.notes.append(f"The best share is {search.details['share']:.1%} of the SKUs.")
    return require_feasible(problem, pallets_for_top(problem, count), "No share is within the limits. The nearest")
