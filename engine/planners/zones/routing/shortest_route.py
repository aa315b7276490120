"""Shortest routing: the picker is led the shortest way past all picks, over any of the cross aisles.

This is the dynamic programme of Ratliff and Rosenthal (1983, Operations Research 31), which Roodbergen and de Koster
(2001, EJOR 133) took to two blocks, and Pansart, Catusse and Cambazard (2018, Computers & Operations Research 100)
to any number.

The shortest way between two stops, or a stop and the depot, needs no aisle but their own. So aisles without picks are
left out. For the same reason, the depot can count as a stop at the front of an aisle that is not there.
"""

from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Floats, Ints, ints, starts_of, unsigned
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.measuring import measures
from engine.planners.zones.routing.route import Route, Waypoint
from engine.planners.zones.routing.shortest_states import (
    FROM_BOTH,
    FROM_FRONT,
    FROM_REAR,
    ONCE,
    SKIP,
    TWICE,
    WAYS,
    steps_for,
    whole_tours,
)
from engine.planners.zones.routing.shortest_tour import shortest_tour
from engine.solving.jit import inline

DEPOT = Waypoint(NONE, 0.0)
SOURCE, TARGET, WAY = range(3)  # the columns of `transitions`
DEEPEST, FROM_END, GAP = range(3)  # the columns of `reach`


class ShortestTables(NamedTuple):
    spots: Spots
    block: Ints  # by spot
    crossings: Floats  # the depths of all cross aisles, with the front one
    starts: Ints  # by step: its first transition
    transitions: Ints
    whole_tours: Ints
    offsets: Floats  # from here on, working space; by visited aisle
    reach: Floats  # by visited aisle and block; all 0 between trips
    costs: Floats  # by way
    metres: Floats  # by state, before and after a step


class ShortestRoute(Route):
    @cached_property
    def crossings(self) -> list[float]:
        """Gives the depths of all cross aisles, with the front one."""
        return [0.0, *self.layout.cross_aisles.tolist()]

    def new_tables(self) -> ShortestTables:
        layout, blocks = self.layout, len(self.crossings) - 1
        steps, visits = steps_for(blocks), len(layout.offset) + 1
        rows = [np.column_stack(step[:3])[np.argsort(step.way, kind="stable")] for step in steps]
        return ShortestTables(
            layout.spots,
            ints(np.searchsorted(self.crossings[1:-1], layout.spots.depth)),
            np.array(self.crossings),
            starts_of([len(each) for each in rows]),
            unsigned(np.concatenate(rows)),
            whole_tours(blocks),
            np.zeros(visits),
            np.zeros((visits, blocks, 3)),
            np.zeros(len(WAYS)),
            np.zeros((2, max(len(step.states) for step in steps))),
        )

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        visits = [(self.layout.offset[aisle], aisle, depths.tolist()) for aisle, depths in self.visits(picks)]
        visits = sorted([*visits, (0.0, DEPOT.aisle, [DEPOT.depth])])
        offsets, stops = np.array([offset for offset, *_ in visits]), {aisle: depths for _, aisle, depths in visits}
        _, *tour = shortest_tour(stops, offsets, self.crossings, DEPOT)
        waypoints = [Waypoint(tour[0].aisle, 0.0)]
        for here, there in pairwise(tour):
            waypoints.append(here)
            if here.aisle != there.aisle:
                depth = self._crossing_between(here.depth, there.depth)
                waypoints += [Waypoint(here.aisle, depth), Waypoint(there.aisle, depth)]
        return _corners([*waypoints, tour[-1], Waypoint(tour[-1].aisle, 0.0)])

    def _crossing_between(self, one: float, other: float) -> float:
        """Returns the cross aisle for the shortest way between these depths of two aisles."""
        near, far = sorted((one, other))
        return min(self.crossings, key=lambda depth: (max(near - depth, depth - far, 0), abs(depth - one)))


def _corners(waypoints: list[Waypoint]) -> list[Waypoint]:
    """Leaves out the waypoints that the picker passes on a straight way along an aisle."""
    points = [point for point, _ in groupby(waypoints)]
    turns = (
        here
        for before, here, after in zip(points, points[1:], points[2:], strict=False)
        if not before.aisle == here.aisle == after.aisle or (before.depth < here.depth) != (here.depth < after.depth)
    )
    return [points[0], *turns, *points[1:][-1:]]


@inline
def _survey(tables: ShortestTables, stops: Ints, first: int, end: int) -> tuple[int, float]:
    """Fills in `offsets` and `reach`. Returns the number of aisles, and the metres behind the last cross aisle."""
    spots, crossings, reach = tables.spots, tables.crossings, tables.reach
    rear = crossings[len(crossings) - 1]
    visit, depot, last_aisle, last_behind, behind = -1, 0, NONE, 0.0, 0.0
    for at in range(first, end):
        spot = stops[at]
        is_new, on_right = spots.aisle[spot] != last_aisle, spots.offset[spot] >= 0
        visit += is_new
        depot += is_new & (not on_right)
        row, block, depth = visit + on_right, tables.block[spot], min(spots.depth[spot], rear)
        tables.offsets[row] = spots.offset[spot]
        inside = depth - crossings[block]
        reach[row, block, GAP] = max(reach[row, block, GAP], inside - reach[row, block, DEEPEST])
        reach[row, block, FROM_END] = max(reach[row, block, FROM_END], crossings[block + 1] - depth)
        reach[row, block, DEEPEST] = inside
        behind += spots.depth[spot] - depth - last_behind * (not is_new)
        last_aisle, last_behind = spots.aisle[spot], spots.depth[spot] - depth
    tables.offsets[depot], reach[depot, 0, FROM_END] = 0.0, crossings[1]
    return visit + 2, 2 * behind


@inline
def _take_step(tables: ShortestTables, step: int, side: int) -> None:
    metres, transitions = tables.metres, tables.transitions
    for state in range(metres.shape[1]):
        metres[1 - side, state] = np.inf
    for at in range(tables.starts[step], tables.starts[step + 1]):
        total = metres[side, transitions[at, SOURCE]] + tables.costs[transitions[at, WAY]]
        metres[1 - side, transitions[at, TARGET]] = min(metres[1 - side, transitions[at, TARGET]], total)


@measures(ShortestTables)
def _length(tables: ShortestTables, stops: Ints, first: int, end: int) -> float:
    visits, behind = _survey(tables, stops, first, end)
    metres, costs, reach, blocks, side = tables.metres, tables.costs, tables.reach, len(tables.crossings) - 1, 0
    for state in range(metres.shape[1]):
        metres[side, state] = np.inf if state else 0.0
    for visit in range(visits):
        if visit:
            for way in range(len(costs)):
                costs[way] = 2 * way * (tables.offsets[visit] - tables.offsets[visit - 1])
            _take_step(tables, blocks, side)
            side = 1 - side
        for block in range(blocks):
            length = tables.crossings[block + 1] - tables.crossings[block]
            deepest, from_end = reach[visit, block, DEEPEST], reach[visit, block, FROM_END]
            costs[SKIP] = np.inf if deepest + from_end else 0.0
            costs[FROM_FRONT], costs[FROM_REAR] = 2 * deepest, 2 * from_end
            costs[FROM_BOTH] = 2 * min(deepest, length - reach[visit, block, GAP])
            costs[ONCE], costs[TWICE] = length, 2 * length
            reach[visit, block, DEEPEST] = reach[visit, block, FROM_END] = reach[visit, block, GAP] = 0.0
            _take_step(tables, block, side)
            side = 1 - side
    shortest = np.inf
    for state in tables.whole_tours:
        shortest = min(shortest, metres[side, state])
    return float(shortest + behind)
