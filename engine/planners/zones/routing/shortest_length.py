"""The length of the shortest tour in compiled code. A *visit* is an aisle with stops, or the depot.

One pass sums up the stops of each visit and block. A second takes the steps of the dynamic programme, and keeps the
fewest metres that lead to each state. For one or two blocks, the steps are unrolled, which is several times as fast.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from engine.arrays import NONE, Floats, Ints, ints, starts_of, unsigned
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.meter import measures
from engine.planners.zones.routing.shortest_states import WAYS, programme_for
from engine.solving.jit import inline, intrinsic, unpack_tuple

Costs = tuple[float, float, float, float, float, float]  # the metres of a step, by way

# The columns of `reach`: the metres to a block's farthest stop from each end, and the longest gap before a stop.
FRONT, REAR, GAP = range(3)
WAY_COUNT = len(WAYS)
ONE_BLOCK_START, TWO_BLOCKS_START = ((0.0, *[np.inf] * (len(programme_for(n).states) - 1)) for n in (1, 2))

_index = cast(Callable[[Any], int], np.uint32)  # spares compiled code the test for a negative one


class ShortestTables(NamedTuple):
    spots: Spots
    block: Ints  # by spot
    crossings: Floats  # the depths of all cross aisles, with the front one
    starts: Ints  # by step and way: the first transition
    source: Ints  # these two by transition
    target: Ints
    closed: Ints
    offsets: Floats  # by visit; this and the rest are working space
    reach: Floats  # by visit and block; all 0 between trips
    metres: Floats  # by state, before and after a step


def new_tables(spots: Spots, crossings: list[float]) -> ShortestTables:
    """Returns the tables for one thread. A spot on a cross aisle belongs to the block before it, if there is one."""
    blocks, visits = len(crossings) - 1, spots.aisle.max(initial=0) + 2
    states, steps, closed = programme_for(blocks)
    return ShortestTables(
        spots,
        unsigned(ints(np.searchsorted(crossings[1:-1], spots.depth))),
        np.array(crossings),
        unsigned(starts_of(np.concatenate([np.bincount(step.way, minlength=WAY_COUNT) for step in steps]))),
        unsigned(np.concatenate([step.source for step in steps])),
        unsigned(np.concatenate([step.target for step in steps])),
        closed,
        np.zeros(visits),
        np.zeros((visits, blocks, 3)),
        np.zeros((2, len(states))),
    )


@measures(ShortestTables)
@inline
def _length(tables: ShortestTables, stops: Ints, first: int, end: int) -> float:
    visits, behind = _survey(tables, stops, first, end)
    blocks = len(tables.crossings) - 1
    if blocks == 1:
        return behind + _sweep_one_block(tables, visits)
    if blocks == 2:
        return behind + _sweep_two_blocks(tables, visits)
    return behind + _sweep(tables, visits, blocks)


@inline
def _survey(tables: ShortestTables, stops: Ints, first: int, end: int) -> tuple[int, float]:
    """Fills in `offsets` and `reach`. Returns the number of visits, and the metres behind the last cross aisle."""
    spots, crossings, reach = tables.spots, tables.crossings, tables.reach
    rear = crossings[len(crossings) - 1]
    aisles, depot, last_aisle, last_behind, behind = 0, 0, NONE, 0.0, 0.0
    for at in range(first, end):
        spot = _index(stops[_index(at)])
        is_new, on_left = spots.aisle[spot] != last_aisle, spots.offset[spot] < 0
        aisles += is_new
        depot += is_new & on_left
        visit, block, depth = _index(aisles - on_left), tables.block[spot], _lesser(spots.depth[spot], rear)
        tables.offsets[visit] = spots.offset[spot]
        inside = depth - crossings[block]
        reach[visit, block, GAP] = _greater(reach[visit, block, GAP], inside - reach[visit, block, FRONT])
        reach[visit, block, REAR] = _greater(reach[visit, block, REAR], crossings[block + 1] - depth)
        reach[visit, block, FRONT] = inside
        behind += spots.depth[spot] - depth - last_behind * (not is_new)
        last_aisle, last_behind = spots.aisle[spot], spots.depth[spot] - depth
    tables.offsets[depot], reach[depot, 0, REAR] = 0.0, crossings[1]
    return aisles + 1, 2 * behind


@inline
def _across(tables: ShortestTables, visit: int) -> Costs:
    """Returns the costs of the step across to a visit."""
    both_ways = 2 * (tables.offsets[visit] - tables.offsets[max(visit - 1, 0)])
    return 0.0, both_ways, 2 * both_ways, 3 * both_ways, 4 * both_ways, 5 * both_ways


@inline
def _along(tables: ShortestTables, visit: int, block: int) -> Costs:
    """Returns the costs of serving a block, in the order of `WAYS`, and clears its `reach`."""
    reach, length = tables.reach, tables.crossings[block + 1] - tables.crossings[block]
    front, rear, gap = reach[visit, block, FRONT], reach[visit, block, REAR], reach[visit, block, GAP]
    reach[visit, block, FRONT] = reach[visit, block, REAR] = reach[visit, block, GAP] = 0.0
    skip = np.inf if front + rear > 0 else 0.0
    return skip, 2 * front, 2 * rear, 2 * _lesser(front, length - gap), length, 2 * length


@inline
def _sweep(tables: ShortestTables, visits: int, blocks: int) -> float:
    """Returns the metres of the shortest tour through the surveyed visits."""
    source, target, before, after = tables.source, tables.target, tables.metres[0], tables.metres[1]
    before[:], before[0] = np.inf, 0.0
    for visit in range(visits):
        for step in range(blocks + 1):
            costs = _along(tables, visit, step - 1) if step else _across(tables, visit)
            after[:] = np.inf
            for way in range(WAY_COUNT):
                cost, row = costs[way], step * WAY_COUNT + way
                for at in range(tables.starts[row], tables.starts[row + 1]):
                    after[target[at]] = _lesser(after[target[at]], before[source[at]] + cost)
            before, after = after, before
    return _shortest_closed(tables, before)


@inline
def _sweep_one_block(tables: ShortestTables, visits: int) -> float:
    metres = ONE_BLOCK_START
    for visit in range(visits):
        metres = _unrolled(metres, (_across(tables, visit), _along(tables, visit, 0)))
    return _shortest_closed(tables, metres)


@inline
def _sweep_two_blocks(tables: ShortestTables, visits: int) -> float:
    metres = TWO_BLOCKS_START
    for visit in range(visits):
        metres = _unrolled(metres, (_across(tables, visit), _along(tables, visit, 0), _along(tables, visit, 1)))
    return _shortest_closed(tables, metres)


@inline
def _shortest_closed(tables: ShortestTables, metres: Any) -> float:
    shortest = np.inf
    for state in tables.closed:
        shortest = _lesser(shortest, metres[state])
    return shortest


@intrinsic  # type: ignore[untyped-decorator]
def _unrolled(_: Any, metres: Any, costs: Any) -> Any:
    """Takes the steps of one visit, given the costs of each, with an instruction or two for each transition."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        before, by_step = (unpack_tuple(builder, each) for each in arguments)
        for step, step_costs in zip(programme_for(len(by_step) - 1).steps, by_step, strict=True):
            cost, after = unpack_tuple(builder, step_costs), dict[int, Any]()
            for way, source, target in zip(*step, strict=True):
                total = builder.fadd(before[source], cost[way])
                if target in after:
                    total = builder.select(builder.fcmp_ordered("<", total, after[target]), total, after[target])
                after[target] = total
            before = [after[state] for state in range(len(before))]
        return context.make_tuple(builder, signature.return_type, before)

    return metres(metres, costs), emit


@inline
def _lesser(one: float, other: float) -> float:
    """Takes one instruction, where `min` also looks out for NaN."""
    return one if one < other else other


@inline
def _greater(one: float, other: float) -> float:
    return one if one > other else other
