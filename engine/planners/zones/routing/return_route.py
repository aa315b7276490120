"""Return routing: the picker goes into each aisle as far as its deepest pick, and comes back out the same way.

Every stretch is so walked twice: that of the front cross aisle which spans the depot and the visited aisles, and
that of each visited aisle up to its deepest pick.
"""

import numpy as np

from engine.arrays import CSR, Floats, Ints, ints, unsigned
from engine.planners.zones.routing.route import ReturnCosts, Route, Waypoint
from engine.solving.jit import kernel


class ReturnRoute(Route):
    def lengths(self, trips: CSR) -> Floats:
        layout, metres = self.layout, np.empty(trips.row_count)
        trips, deepest = CSR(unsigned(trips.starts), unsigned(trips.values)), np.zeros(len(layout.offset))
        _measure(trips, unsigned(layout.aisle_of), layout.depth, layout.offset, deepest, metres)
        return metres

    def waypoints(self, picks: Ints) -> list[Waypoint]:
        """Visits the aisles on the depot's left from the nearest outwards, and then those on its right."""
        layout, waypoints = self.layout, []
        aisles = np.unique(layout.aisle_of[picks])
        for aisle in aisles[np.lexsort((abs(layout.offset[aisles]), layout.offset[aisles] >= 0))].tolist():
            deepest = layout.depth[picks[layout.aisle_of[picks] == aisle]].max()
            waypoints += [Waypoint(aisle, 0), Waypoint(aisle, deepest), Waypoint(aisle, 0)]
        return waypoints

    def search_costs(self) -> ReturnCosts:
        layout = self.layout
        return ReturnCosts(
            depth_cost=2 * layout.depth,
            aisle_cost=2 * abs(layout.offset),
            zone_side=ints(2 * layout.zone + (layout.offset < 0)),
        )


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
