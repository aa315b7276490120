"""What the annealing minimises, and the state that it keeps on each thread.

The objective mixes the hours on the waves searched with those expected of the waves to come. The state holds each
wave's loads and a few running sums, so that a change to one SKU's lot is costed from that SKU's waves alone.
"""

from typing import NamedTuple

from engine.arrays import Floats, Ints, padded
from engine.planners.waves.search.expected_cost import ExpectedCosts, lots_of
from engine.planners.waves.search.loads import WaveKernelData, WaveLoads, loads_of
from engine.solving.rng import RngState


class LotObjective(NamedTuple):
    """Lots cost `history_weight` times their hours on the waves searched, plus their `expected_cost`."""

    history_weight: float
    expected_cost: Floats  # by candidate, and weighted already
    tote_price: float  # of a tote of cycle stock; it steers the moves, and is no part of the cost
    late_weight: float = 0.0  # the penalty per hour over a wave's limit; it too only steers the moves


class HeadroomLimits(NamedTuple):
    """The lots keep to these limits, as well as to the positions of the waves searched."""

    restart: WaveKernelData  # its totes must fit too
    cycle_stock: float


class WaveSearchState(NamedTuple):
    """All else follows from the candidates `chosen`, and every move keeps it in step."""

    chosen: Ints  # by SKU
    loads: WaveLoads
    restart_loads: WaveLoads
    expected_cost: Floats  # these three have one element: the sum over the candidates chosen
    cycle_stock: Floats
    variance: Floats
    rng: RngState


def new_search_state(
    data: WaveKernelData,
    expected: ExpectedCosts,
    objective: LotObjective,
    limits: HeadroomLimits,
    chosen: Ints,
    rng: RngState,
) -> WaveSearchState:
    def running_sum(by_candidate: Floats) -> Floats:
        return padded(by_candidate[chosen].sum())

    lots = lots_of(expected, chosen)
    return WaveSearchState(
        chosen=chosen.copy(),
        loads=loads_of(data, lots),
        restart_loads=loads_of(limits.restart, lots),
        expected_cost=running_sum(objective.expected_cost),
        cycle_stock=running_sum(expected.cycle_stock),
        variance=running_sum(expected.variance),
        rng=rng,
    )
