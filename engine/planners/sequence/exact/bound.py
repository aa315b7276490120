"""A lower bound on unit trips.

It is the stronger of two bounds. By the first, a trip serves at most as many needs as there are buffers. By the
overlap bound, each need takes a trip of its own unless two pallets' stays overlap, which only a few pairs can.
"""

import numpy as np

from engine.arrays import pairs_within
from engine.planners.sequence.problem import RefillProblem

MAX_PAIRS = 5_000_000  # of needs within units; with more, the overlap bound takes too long


def lower_bound(problem: RefillProblem) -> int:
    by_buffers = int((-(-problem.needs.sizes // problem.station_buffers)).sum())
    if np.square(problem.needs.sizes, dtype=np.int64).sum() > 2 * MAX_PAIRS:
        return by_buffers
    return max(by_buffers, len(problem.needs.values) - _most_saved(problem))


def _most_saved(problem: RefillProblem) -> int:
    """Returns the most trips that any schedule can save against one trip for each need.

    A need saves a trip only if its pallet finds another of its unit's there on entering. It finds one for each other
    buffer, and saves at most the units that it shares with each.
    """
    ones, others = (problem.needs.values[places].astype(np.int64) for places in pairs_within(problem.needs))
    _, shared = np.unique(np.minimum(ones, others) << 32 | np.maximum(ones, others), return_counts=True)
    other_buffers = problem.buffers - 1
    overlaps = other_buffers * problem.sku_count - other_buffers * (other_buffers + 1) // 2
    return int(np.sort(shared)[::-1][: max(0, overlaps)].sum())
