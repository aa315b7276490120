"""What GASCC starts from: each SKU's centrality, and the itemsets round a seed (Wang and Wu, 3.1 and 3.2).

The most central SKU is the seed. Its itemsets, the sets of SKUs that units need together with it, are the candidates
for the first group at the station.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse

from engine.arrays import Floats
from engine.planners.sequence.problem import RefillProblem

MAX_ITEMSETS = 2000  # of one size, by support; a unit of n SKUs alone would give 2^n


def centrality(problem: RefillProblem) -> Floats:
    """Returns each SKU's closeness centrality by Eq. 21, summing only the SKU's own distances.

    Two SKUs that N units need together are 1/N apart.
    """
    needs, skus = problem.needs, problem.sku_count
    holds = sparse.csr_array((np.ones(len(needs.values)), needs.values, needs.starts), shape=(needs.row_count, skus))
    together = (holds.T @ holds).tocoo()
    sku, units = together.row[together.row != together.col], together.data[together.row != together.col]
    related, distance = np.bincount(sku, minlength=skus), np.bincount(sku, 1 / units, skus)
    return np.asarray((related / max(skus - 1, 1)) ** 2 / np.where(related, distance, 1))


def itemsets_with(problem: RefillProblem, seed: int, min_support: int) -> list[tuple[int, ...]]:
    """Runs Apriori on the units that need the seed, and returns the itemsets by falling support, then falling size.

    The seed is left out of each, and with it none is larger than a group.
    """
    units_with: dict[tuple[int, ...], set[int]] = defaultdict(set)
    for unit in problem.units_of.row(seed).tolist():
        for sku in problem.needs.row(unit).tolist():
            if sku != seed:
                units_with[(sku,)].add(unit)
    support: dict[tuple[int, ...], int] = {}
    for _ in range(1, problem.buffers):
        frequent = sorted(units_with, key=lambda items: (-len(units_with[items]), items))[:MAX_ITEMSETS]
        level = {items: units_with[items] for items in sorted(frequent) if len(units_with[items]) >= min_support}
        support |= {items: len(units) for items, units in level.items()}
        by_prefix = defaultdict(list)
        for items in level:
            by_prefix[items[:-1]].append(items)
        units_with = {
            (*one, other[-1]): shared
            for siblings in by_prefix.values()
            for place, one in enumerate(siblings)
            for other in siblings[place + 1 : place + 50]
            if (shared := level[one] & level[other])
        }
    return sorted(support, key=lambda items: (-support[items], -len(items), items))
