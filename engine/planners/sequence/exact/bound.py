"""A lower bound on unit trips."""

import numpy as np

from engine.arrays import pairs_within
from engine.planners.sequence.problem import RefillProblem

MOST_PAIRS = 5_000_000


def lower_bound(problem: RefillProblem) -> int:
    """The stronger of two arguments."""
    by_buffers = int((-(-problem.needs.sizes // problem.station_buffers)).sum())  # a trip serves a need a buffer
    if np.square(problem.needs.sizes, dtype=np.int64).sum() > 2 * MOST_PAIRS:
        return by_buffers
    return max(by_buffers, len(problem.needs.values) - _most_saved(problem))


def _most_saved(problem: RefillProblem) -> int:
    """A need saves a trip only if its pallet finds another of its unit's there on entering.

    It finds one for each other buffer, and saves at most the units that it shares with each.
    """
    ones, others = (problem.needs.values[places].astype(np.int64) for places in pairs_within(problem.needs))
    _, shared = np.unique(np.minimum(ones, others) << 32 | np.maximum(ones, others), return_counts=True)
    company = problem.buffers - 1
    meetings = company * problem.sku_count - company * (company + 1) // 2
    return int(np.sort(shared)[::-1][: max(0, meetings)].sum())
