"""What the evaluator, the playback and the search ask of a routing policy.

A *trip* is one picker's walk from the depot past some locations, its *picks*, and back. The evaluator decides which
picks share a trip. A route decides which way the trip goes, and so how long it is.
"""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import CSR, Flags, Floats, Ints, ints
from engine.planners.zones.layout import Layout


class Waypoint(NamedTuple):
    """A waypoint lies `depth` metres into an aisle. At depth 0 it is on the front cross aisle."""

    aisle: int
    depth: float


def in_and_out(aisle: int, end: float, depth: float) -> list[Waypoint]:
    """Lists the waypoints of a walk from the cross aisle at one `end` of an aisle to this depth, and back."""
    return [Waypoint(aisle, end), Waypoint(aisle, depth), Waypoint(aisle, end)]


class TripPath(NamedTuple):
    """A path is a trip as straight legs between corners, of which the first and the last are the depot."""

    aisle: Ints  # these four by corner; the depot counts to the aisle that comes after or before it
    offset: Floats
    depth: Floats
    metres: Floats  # walked on reaching the corner
    picks: Ints  # locations
    picked_at: Floats  # by pick: the metres walked on first reaching it

    @property
    def length(self) -> float:
        return float(self.metres[-1])

    @property
    def on_cross_aisle(self) -> Flags:
        """Tells for each corner whether it lies on a cross aisle, at the front or farther back."""
        crossing = np.diff(self.offset) != 0
        return np.asarray((self.depth == 0) | np.append(crossing, False) | np.append(False, crossing))


class Route(ABC):
    """A route is a routing policy in one layout. A trip's picks lie in one zone, come in any order and may repeat."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    @abstractmethod
    def new_tables(self) -> Any:
        """Returns what the route's compiled length function takes first; see `meter.measures`.

        Each thread asks for its own, so the tables may have working space.
        """

    @abstractmethod
    def waypoints(self, picks: Ints) -> list[Waypoint]:
        """Lists where one trip turns, in walking order and without the depot.

        From one waypoint to the next, the picker walks along an aisle or, at one depth, along a cross aisle.
        The first and the last are on the front cross aisle.
        """

    @property
    def lane_ends(self) -> Floats:
        """Gives the depths that part an aisle into *lanes*: stretches in which one pick lies on the way to another."""
        return np.zeros(0)

    @property
    def work_per_stop(self) -> float:
        """Gives about how many order lines the search could read while a stop is measured. It shapes the schedule."""
        return 0.2

    def lengths(self, trips: CSR) -> Floats:
        """Returns the metres of many trips, each a row of picks."""
        from engine.planners.zones.routing.measuring import lengths_of  # here, as these load numba
        from engine.planners.zones.routing.meter import meter_for

        return lengths_of(meter_for(self.new_tables()), CSR(trips.starts, self.layout.spot_of[trips.values]))

    def visits(self, picks: Ints) -> list[tuple[int, Floats]]:
        """Lists the aisles of these picks by rising offset, each with the rising depths at which to stop there."""
        spots = np.unique(self.layout.spot_of[picks])
        aisles, depths = self.layout.spots.aisle[spots], self.layout.spots.depth[spots]
        return [(aisle, depths[aisles == aisle]) for aisle in dict.fromkeys(aisles.tolist())]

    @cached_property
    def single_pick_lengths(self) -> Floats:
        """Gives the metres of a trip to each location alone."""
        count = len(self.layout)
        return self.lengths(CSR(ints(np.arange(count + 1)), ints(np.arange(count))))

    def path(self, picks: Ints) -> TripPath:
        """Traces one trip from the depot through its waypoints and back."""
        layout, waypoints = self.layout, self.waypoints(picks)
        aisles = ints([waypoint.aisle for waypoint in waypoints])
        depths = np.array([waypoint.depth for waypoint in waypoints], float)
        offset, depth = np.pad(layout.offset[aisles], 1), np.pad(depths, 1)
        metres = np.cumsum(abs(np.diff(offset, prepend=0)) + abs(np.diff(depth, prepend=0)))
        passed = _first_legs_past(aisles, depths, layout.aisle_of[picks], layout.depth[picks])
        picked_at = metres[1:][passed] + abs(layout.depth[picks] - depths[passed])
        return TripPath(np.pad(aisles, 1, "edge"), offset, depth, metres, picks, picked_at)


def _first_legs_past(aisles: Ints, depths: Floats, pick_aisles: Ints, pick_depths: Floats) -> Ints:
    """Finds, for each pick, the waypoint from which the picker first walks past it."""
    ends = np.append(depths[1:], depths[-1])
    passes = (
        (aisles == pick_aisles[:, None])
        & (np.minimum(depths, ends) <= pick_depths[:, None])
        & (pick_depths[:, None] <= np.maximum(depths, ends))
    )
    assert passes.any(axis=1).all(), "the route misses a pick"
    return ints(passes.argmax(axis=1))
