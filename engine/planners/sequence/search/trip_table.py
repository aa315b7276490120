"""A small unit's fewest trips by table look-up.

They depend only on which of its pallets' stays overlap. With a bit for each pair of its needs, set if the two stays
are disjoint, a change to one pallet's stay flips a few bits, and mostly none.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, Ints, grouped, ints, starts_of
from engine.planners.sequence.problem import RefillProblem
from engine.solving.jit import inline

SMALL = 6  # the most needs of a small unit; the table has 2^15 entries
PAIRS = list(combinations(range(SMALL), 2))


class TripTable(NamedTuple):
    """The table gives a small unit's trips by its bits, and says which of those bits each SKU decides.

    A need is numbered here by its place in `small_units.values`, and a pair by its place in `partners.values`.
    """

    small_units: CSR  # by SKU: the small units that need it and something else
    own_bits: Ints  # by need: the bits of all its pairs
    partners: CSR  # by need: the unit's other SKUs
    pair_bit: Ints  # by pair
    large_units: CSR  # by SKU
    trips: NDArray[np.int8]  # by a unit's bits
    penalty: NDArray[np.float32]  # likewise: from 0 to 1, how far the unit is from needing a trip fewer


@cache
def _trips_and_penalties() -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Tabulates the trips and the penalty for every value of a unit's bits.

    The trips are the size of the largest set of pallets with disjoint stays. Each set of that size has to be broken
    up to save a trip, so the penalty grows with their number.
    """
    disjoint = np.arange(2 ** len(PAIRS))
    trips, sets = np.ones(len(disjoint), np.int8), np.ones(len(disjoint))
    for size in range(2, SMALL + 1):
        masks = [
            sum(1 << PAIRS.index(pair) for pair in combinations(places, 2))
            for places in combinations(range(SMALL), size)
        ]
        found = np.sum([disjoint & mask == mask for mask in masks], axis=0)
        trips[found > 0], sets[found > 0] = size, found[found > 0]
    return trips, (1 - sets**-0.5).astype(np.float32)


def trip_table_for(problem: RefillProblem) -> TripTable:
    needs, columns = problem.needs, []
    for bit, (one, other) in enumerate(PAIRS):
        units = np.flatnonzero((needs.sizes > other) & (needs.sizes <= SMALL))
        ones, others = needs.values[needs.starts[units] + one], needs.values[needs.starts[units] + other]
        bits = np.full(len(units), 1 << bit)
        columns += [np.stack((ones, others, units, bits)), np.stack((others, ones, units, bits))]
    pairs = np.concatenate(columns, axis=1)
    skus, _, units, _ = pairs
    skus, partners, units, bits = pairs[:, np.lexsort((units, skus))]
    firsts = np.flatnonzero((np.diff(skus, prepend=-1) != 0) | (np.diff(units, prepend=-1) != 0))
    large = needs.sizes[needs.row_indices] > SMALL
    trips, penalty = _trips_and_penalties()
    return TripTable(
        small_units=CSR(starts_of(np.bincount(skus[firsts], minlength=problem.sku_count)), ints(units[firsts])),
        own_bits=ints(np.add.reduceat(bits, firsts) if len(bits) else []),
        partners=CSR(ints([*firsts, len(partners)]), ints(partners)),
        pair_bit=ints(bits),
        large_units=grouped(needs.values[large], needs.row_indices[large], problem.sku_count),
        trips=trips,
        penalty=penalty,
    )


@inline
def disjoint_bits(table: TripTable, start: Ints, end: Ints, sku: int, need: int) -> int:
    """Returns the bits of those pairs of this need in which the partner's stay does not overlap the SKU's."""
    bits, own_start, own_end = 0, start[sku], end[sku]
    for pair in range(table.partners.starts[need], table.partners.starts[need + 1]):
        # Unsigned indices spare numba's test for negative ones.
        other = np.uint32(table.partners.values[np.uint32(pair)])
        bits |= table.pair_bit[np.uint32(pair)] * ((own_start >= end[other]) | (start[other] >= own_end))
    return bits
