"""A small unit's fewest trips by table look-up.

They depend only on which of its pallets meet at the station. With a bit for each pair of its needs, a change
to one pallet's stay flips a few bits, and mostly none.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, Ints, grouped, ints, starts_of
from engine.planners.sequence.problem import RefillProblem
from engine.solving.jit import inline

SMALL = 6  # needs; the table has 2^15 entries
PAIRS = list(combinations(range(SMALL), 2))


class Meetings(NamedTuple):
    """A *membership* is a SKU's in a small unit. Its *links* lead to the unit's other SKUs."""

    units: CSR  # by SKU: its memberships' units
    own_bits: Ints  # by membership: the bits of its links
    links: CSR  # by membership: the other SKUs
    bit: Ints  # by link
    large_units: CSR  # by SKU
    trips: NDArray[np.int8]  # by the bits of the pairs that do not meet
    obstacles: NDArray[np.float32]  # likewise: from 0 to 1, how far the unit is from needing a trip fewer


@cache
def _tables() -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Trips are the most pallets of which no two meet. Each such set is an obstacle to one fewer."""
    apart = np.arange(2 ** len(PAIRS))
    trips, sets = np.ones(len(apart), np.int8), np.ones(len(apart))
    for size in range(2, SMALL + 1):
        masks = [
            sum(1 << PAIRS.index(pair) for pair in combinations(places, 2))
            for places in combinations(range(SMALL), size)
        ]
        found = np.sum([apart & mask == mask for mask in masks], axis=0)
        trips[found > 0], sets[found > 0] = size, found[found > 0]
    return trips, (1 - sets**-0.5).astype(np.float32)


def meetings_of(problem: RefillProblem) -> Meetings:
    needs, columns = problem.needs, []
    for bit, (one, other) in enumerate(PAIRS):
        units = np.flatnonzero((needs.sizes > other) & (needs.sizes <= SMALL))
        a, b, bits = (
            needs.values[needs.starts[units] + one],
            needs.values[needs.starts[units] + other],
            np.full(len(units), 1 << bit),
        )
        columns += [np.stack((a, b, units, bits)), np.stack((b, a, units, bits))]
    links = np.concatenate(columns, axis=1)
    skus, others, units, bits = links[:, np.lexsort((links[2], links[0]))]
    firsts = np.flatnonzero((np.diff(skus, prepend=-1) != 0) | (np.diff(units, prepend=-1) != 0))
    large = needs.sizes[needs.owners] > SMALL
    return Meetings(
        units=CSR(starts_of(np.bincount(skus[firsts], minlength=problem.sku_count)), ints(units[firsts])),
        own_bits=ints(np.add.reduceat(bits, firsts) if len(bits) else []),
        links=CSR(ints([*firsts, len(others)]), ints(others)),
        bit=ints(bits),
        large_units=grouped(needs.values[large], needs.owners[large], problem.sku_count),
        trips=_tables()[0],
        obstacles=_tables()[1],
    )


@inline
def bits_apart(meetings: Meetings, start: Ints, end: Ints, sku: int, membership: int) -> int:
    bits, own_start, own_end = 0, start[sku], end[sku]
    for link in range(meetings.links.starts[membership], meetings.links.starts[membership + 1]):
        other = np.uint32(
            meetings.links.values[np.uint32(link)]
        )  # unsigned, to spare numba's test for negative indices
        bits |= meetings.bit[np.uint32(link)] * ((own_start >= end[other]) | (start[other] >= own_end))
    return bits
