"""The nodes of the beam search: partial schedules, and what one more pallet's entry or exit gains.

A unit is *open* while a pallet that it needs is at the station and has not served it yet. A pallet that
enters saves a trip for each open unit that needs it. A pallet that leaves closes the units that wait on it.
A node's score is the trips that it has saved, plus the change in the `ExpectedSavings` of all units.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, NONE, Floats, Ints, Longs, grouped
from engine.planners.sequence.problem import RefillArrays, RefillProblem
from engine.solving.jit import as_int64, inline

CLOSED, OPEN = 0, 1
Bitset = NDArray[np.uint64]


class ExpectedSavings(NamedTuple):
    """A unit is expected to save these trips with its needs whose pallets have not come yet."""

    later: float  # for each such need but the first
    open: float  # for the first, if the unit is open

    def table(self, most_needs: int) -> Floats:
        """Tabulates a unit's expected savings by its needs to come, and by CLOSED or OPEN."""
        to_come = np.arange(most_needs + 1)
        closed = self.later * np.maximum(to_come - 1, 0)
        return np.column_stack((closed, closed + self.open * (to_come > 0)))


class NodeScoring(NamedTuple):
    """These are the fixed tables from which nodes are scored."""

    problem: RefillArrays
    sku_count: int
    needs_of: CSR  # by SKU: its places in `problem.needs.values`
    unit_of: Ints  # by need
    expected: Floats  # from `ExpectedSavings.table`


class BeamNodes(NamedTuple):
    """The arrays hold the current layer of nodes and the next, and are indexed by layer and then by node."""

    bits: Bitset  # read with `has_entered` and `is_waiting`
    present: Ints  # by buffer: its SKU, or NONE
    score: Floats
    key: Longs  # a hash of what has entered and what is present
    cursor: Ints  # all SKUs before this place in the beam's `rarest_first` have entered


def node_scoring_for(problem: RefillProblem, expected: ExpectedSavings) -> NodeScoring:
    needs = problem.needs
    return NodeScoring(
        problem=problem.arrays,
        sku_count=problem.sku_count,
        needs_of=grouped(needs.values, np.arange(len(needs.values)), problem.sku_count),
        unit_of=needs.row_indices,
        expected=expected.table(int(needs.sizes.max(initial=1))),
    )


def empty_nodes(problem: RefillProblem, width: int) -> BeamNodes:
    words = (problem.sku_count + len(problem.needs.values)) // 64 + 1  # a bit a SKU, then a bit a need
    return BeamNodes(
        bits=np.zeros((2, width, words), np.uint64),
        present=np.full((2, width, problem.buffers), NONE, np.int32),
        score=np.zeros((2, width)),
        key=np.zeros((2, width), np.int64),
        cursor=np.zeros((2, width), np.int32),
    )


@inline
def has_entered(bits: Bitset, sku: int) -> int:
    """Returns 1 if the SKU's pallet has come, whether or not it has left again, or else 0."""
    return as_int64((bits[sku >> 6] >> np.uint64(sku & 63)) & np.uint64(1))


@inline
def is_waiting(scoring: NodeScoring, bits: Bitset, need: int) -> int:
    """Returns 1 if the need's pallet is at the station and has not served it yet, or else 0."""
    index = scoring.sku_count + need
    return as_int64((bits[index >> 6] >> np.uint64(index & 63)) & np.uint64(1))


@inline
def _set_bit(bits: Bitset, index: int) -> None:
    bits[index >> 6] |= np.uint64(1) << np.uint64(index & 63)


@inline
def _clear_bit(bits: Bitset, index: int) -> None:
    bits[index >> 6] &= ~(np.uint64(1) << np.uint64(index & 63))


@inline
def _unit_status(scoring: NodeScoring, bits: Bitset, unit: int) -> tuple[int, int]:
    """Returns the number of the unit's needs to come, and CLOSED or OPEN."""
    needs, to_come, is_open = scoring.problem.needs, 0, CLOSED
    for need in range(needs.starts[unit], needs.starts[unit + 1]):
        to_come += 1 - has_entered(bits, needs.values[need])
        is_open |= is_waiting(scoring, bits, need)
    return to_come, is_open


@inline
def gain_of_entering(scoring: NodeScoring, bits: Bitset, sku: int) -> float:
    gain = 0.0
    for at in range(scoring.needs_of.starts[sku], scoring.needs_of.starts[sku + 1]):
        to_come, is_open = _unit_status(scoring, bits, scoring.unit_of[scoring.needs_of.values[at]])
        gain += is_open + scoring.expected[to_come - 1, OPEN] - scoring.expected[to_come, is_open]
    return gain


@inline
def gain_of_leaving(scoring: NodeScoring, bits: Bitset, sku: int) -> float:
    gain = 0.0
    for at in range(scoring.needs_of.starts[sku], scoring.needs_of.starts[sku + 1]):
        need = scoring.needs_of.values[at]
        if is_waiting(scoring, bits, need):
            to_come, _ = _unit_status(scoring, bits, scoring.unit_of[need])
            gain += scoring.expected[to_come, CLOSED] - scoring.expected[to_come, OPEN]
    return gain


@inline
def make_child(
    scoring: NodeScoring, nodes: BeamNodes, layer: int, parent: int, child: int, sku: int, leaves: bool
) -> None:
    """Copies a parent in this layer to a child in the other, and lets the SKU enter or leave there."""
    bits, inherited = nodes.bits[1 - layer, child], nodes.bits[layer, parent]
    for word in range(len(bits)):
        bits[word] = inherited[word]
    nodes.cursor[1 - layer, child] = nodes.cursor[layer, parent]
    present, changed = nodes.present[1 - layer, child], NONE
    for buffer in range(scoring.problem.buffers):
        present[buffer] = nodes.present[layer, parent, buffer]
        if present[buffer] == (sku if leaves else NONE):
            changed = buffer
    present[changed] = NONE if leaves else sku
    _set_bit(bits, sku)
    for at in range(scoring.needs_of.starts[sku], scoring.needs_of.starts[sku + 1]):
        need = scoring.needs_of.values[at]
        if not leaves:
            _set_bit(bits, scoring.sku_count + need)
        elif is_waiting(scoring, bits, need):
            unit = scoring.unit_of[need]
            for served in range(scoring.problem.needs.starts[unit], scoring.problem.needs.starts[unit + 1]):
                _clear_bit(bits, scoring.sku_count + served)
