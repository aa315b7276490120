"""S-shape routing: the picker walks each visited aisle through. Of an odd number, the last is a return."""

from typing import NamedTuple

from engine.arrays import Ints
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.measuring import across
from engine.planners.zones.routing.meter import measures
from engine.planners.zones.routing.route import Route, Waypoint, in_and_out
from engine.solving.jit import inline


class SShapeTables(NamedTuple):
    spots: Spots
    rear: float


class SShapeRoute(Route):
    def new_tables(self) -> SShapeTables:
        return SShapeTables(self.layout.spots, self.layout.rear)

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        visits, rear, waypoints = self.visits(picks), self.layout.rear, []
        for (up, _), (down, _) in zip(visits[::2], visits[1::2], strict=False):
            waypoints += [Waypoint(up, 0), Waypoint(up, rear), Waypoint(down, rear), Waypoint(down, 0)]
        last, depths = visits[-1]
        return waypoints + in_and_out(last, 0, depths[-1]) * (len(visits) % 2)


@measures(SShapeTables)
@inline
def _length(tables: SShapeTables, stops: Ints, first: int, end: int) -> float:
    spots, aisles = tables.spots, 1
    for at in range(first, end - 1):
        aisles += spots.aisle[stops[at]] != spots.aisle[stops[at + 1]]
    odd = aisles % 2
    return float(
        across(spots, stops, first, end) + tables.rear * (aisles - odd) + 2 * spots.depth[stops[end - 1]] * odd
    )
