"""Return routing: the picker goes into each aisle as far as its deepest pick, and comes back out the same way."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, Floats, Ints, unsigned
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.measuring import across
from engine.planners.zones.routing.meter import measures
from engine.planners.zones.routing.route import Route, Waypoint, in_and_out
from engine.solving.jit import inline, kernel


class ReturnRouteTables(NamedTuple):
    spots: Spots


class ReturnRoute(Route):
    def new_tables(self) -> ReturnRouteTables:
        return ReturnRouteTables(self.layout.spots)

    def lengths(self, trips: CSR) -> Floats:
        """Does without sorting the stops, which would take most of the time."""
        layout, metres = self.layout, np.empty(trips.row_count)
        trips, deepest = CSR(unsigned(trips.starts), unsigned(trips.values)), np.zeros(len(layout.offset))
        _measure(trips, unsigned(layout.aisle_of), layout.depth, layout.offset, deepest, metres)
        return metres

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        """Visits the aisles on the depot's left from the nearest outwards, and then those on its right."""
        offset = self.layout.offset
        visits = sorted(self.visits(picks), key=lambda visit: (offset[visit[0]] >= 0, abs(offset[visit[0]])))
        return [waypoint for aisle, depths in visits for waypoint in in_and_out(aisle, 0, depths[-1])]


@measures(ReturnRouteTables)
@inline
def _length(tables: ReturnRouteTables, stops: Ints, first: int, end: int) -> float:
    spots = tables.spots
    deepest = spots.depth[stops[end - 1]]  # summed over the aisles
    for at in range(first, end - 1):
        deepest += spots.depth[stops[at]] * (spots.aisle[stops[at]] != spots.aisle[stops[at + 1]])
    return float(across(spots, stops, first, end) + 2 * deepest)


@kernel
def _measure(trips: CSR, aisle_of: Ints, depth: Floats, offset: Floats, deepest: Floats, metres: Floats) -> None:
    """Fills in each trip's `metres`. `deepest` has an element for each aisle, and is all 0 between trips."""
    for trip in range(len(metres)):
        first, end = trips.starts[trip], trips.starts[trip + 1]
        for pick in range(first, end):
            location = trips.values[pick]
            deepest[aisle_of[location]] = max(deepest[aisle_of[location]], depth[location])
        left, right, within_aisles = 0.0, 0.0, 0.0
        for pick in range(first, end):
            aisle = aisle_of[trips.values[pick]]
            left, right = min(left, offset[aisle]), max(right, offset[aisle])
            within_aisles += deepest[aisle]
            deepest[aisle] = 0  # so that the aisle counts once
        metres[trip] = 2 * (right - left + within_aisles)
