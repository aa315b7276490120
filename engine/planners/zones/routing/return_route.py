"""Return routing: the picker goes into each aisle as far as its deepest pick, and comes back out the same way."""

from typing import NamedTuple

from engine.arrays import Ints
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.measuring import across, measures
from engine.planners.zones.routing.route import Route, Waypoint, in_and_out


class ReturnRouteTables(NamedTuple):
    spots: Spots


class ReturnRoute(Route):
    def new_tables(self) -> ReturnRouteTables:
        return ReturnRouteTables(self.layout.spots)

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        """Visits the aisles on the depot's left from the nearest outwards, and then those on its right."""
        offset = self.layout.offset
        visits = sorted(self.visits(picks), key=lambda visit: (offset[visit[0]] >= 0, abs(offset[visit[0]])))
        return [waypoint for aisle, depths in visits for waypoint in in_and_out(aisle, 0, depths[-1])]


@measures(ReturnRouteTables)
def _length(tables: ReturnRouteTables, stops: Ints, first: int, end: int) -> float:
    spots = tables.spots
    deepest = spots.depth[stops[end - 1]]  # summed over the aisles
    for at in range(first, end - 1):
        deepest += spots.depth[stops[at]] * (spots.aisle[stops[at]] != spots.aisle[stops[at + 1]])
    return float(across(spots, stops, first, end) + 2 * deepest)
