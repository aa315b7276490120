"""Midpoint routing: round the outside, with each half of an aisle served from its own end. The middle is in front."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Ints
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.measuring import across
from engine.planners.zones.routing.meter import measures
from engine.planners.zones.routing.perimeter import PerimeterRoute
from engine.solving.jit import inline


class MidpointTables(NamedTuple):
    spots: Spots
    rear: float


class MidpointRoute(PerimeterRoute):
    def new_tables(self) -> MidpointTables:
        return MidpointTables(self.layout.spots, self.layout.rear)

    def gap(self, points: Floats) -> int:
        return int(np.count_nonzero(points[1:-1] <= self.layout.rear / 2))


@measures(MidpointTables)
@inline
def _length(tables: MidpointTables, stops: Ints, first: int, end: int) -> float:
    spots, rear = tables.spots, tables.rear
    first_aisle, last_aisle = spots.aisle[stops[first]], spots.aisle[stops[end - 1]]
    if first_aisle == last_aisle:
        return float(across(spots, stops, first, end) + 2 * spots.depth[stops[end - 1]])
    one_way = rear
    for at in range(first + 1, end - 1):
        aisle, depth = spots.aisle[stops[at]], spots.depth[stops[at]]
        # A stop adds the stretch to its neighbour on the side from which it is served.
        before = spots.depth[stops[at - 1]] if spots.aisle[stops[at - 1]] == aisle else 0.0
        after = spots.depth[stops[at + 1]] if spots.aisle[stops[at + 1]] == aisle else rear
        stretch = depth - before if depth <= rear / 2 else after - depth
        one_way += stretch * ((aisle != first_aisle) & (aisle != last_aisle))
    return float(across(spots, stops, first, end) + 2 * one_way)
