"""Shortest routing: the picker is led the shortest way past all picks, over any of the cross aisles.

This is the dynamic programme of Ratliff and Rosenthal (1983, Operations Research 31), which Roodbergen and de Koster
(2001, EJOR 133) took to two blocks, and Pansart, Catusse and Cambazard (2018, Computers & Operations Research 100)
to any number.

The shortest way between two stops, or a stop and the depot, needs no aisle but their own. So aisles without picks are
left out. For the same reason, the depot can count as a stop at the front of an aisle that is not there.
"""

from functools import cached_property
from itertools import groupby, pairwise

from engine.arrays import NONE, Floats, Ints
from engine.planners.zones.routing.route import Route, Waypoint
from engine.planners.zones.routing.shortest_length import ShortestTables, new_tables
from engine.planners.zones.routing.shortest_tour import Visit, shortest_tour

WORK_PER_STOP = (0.6, 1.6, 22, 150)  # by the number of blocks
DEPOT = Waypoint(NONE, 0.0)


class ShortestRoute(Route):
    @cached_property
    def crossings(self) -> list[float]:
        """Gives the depths of all cross aisles, with the front one."""
        return [0.0, *self.layout.cross_aisles.tolist()]

    @property
    def lane_ends(self) -> Floats:
        return self.layout.cross_aisles[:-1]

    @property
    def work_per_stop(self) -> float:
        return WORK_PER_STOP[len(self.layout.cross_aisles) - 1]

    def new_tables(self) -> ShortestTables:
        return new_tables(self.layout.spots, self.crossings)

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        """Takes the stops in the shortest tour's order, and goes straight from each to the next."""
        visits = [Visit(self.layout.offset[aisle], aisle, depths.tolist()) for aisle, depths in self.visits(picks)]
        _, *tour = shortest_tour(sorted([*visits, Visit(0.0, DEPOT.aisle, [DEPOT.depth])]), self.crossings, DEPOT)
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
