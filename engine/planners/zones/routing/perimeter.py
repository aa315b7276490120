"""What the routes share that go round the outside: up the first aisle, along the rear, down the last and home.

The aisles between are entered from either end, and each leaves out one *gap*. The routes differ in which that is.
With one aisle to visit, the trip is a return.
"""

from abc import abstractmethod

import numpy as np

from engine.arrays import Floats, Ints
from engine.planners.zones.routing.route import Route, Waypoint, in_and_out


class PerimeterRoute(Route):
    @property
    def lane_ends(self) -> Floats:
        return np.array([self.layout.rear / 2])

    @abstractmethod
    def gap(self, points: Floats) -> int:
        """Returns after which point an aisle is left out. The points are its front, its stops and its rear."""

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        visits, rear = self.visits(picks), self.layout.rear
        (first, _), (last, depths) = visits[0], visits[-1]
        if first == last:
            return in_and_out(last, 0, depths[-1])
        way_out, along_rear, way_home = list[Waypoint](), list[Waypoint](), list[Waypoint]()
        for aisle, depths in visits[1:-1]:
            points = np.concatenate(([0], depths, [rear]))
            if (gap := self.gap(points)) > 0:
                (way_out if self.layout.offset[aisle] < 0 else way_home).extend(in_and_out(aisle, 0, points[gap]))
            if gap < len(depths):
                along_rear += in_and_out(aisle, rear, points[gap + 1])
        up, down = [Waypoint(first, 0), Waypoint(first, rear)], [Waypoint(last, rear), Waypoint(last, 0)]
        return [*way_out[::-1], *up, *along_rear, *down, *way_home[::-1]]
