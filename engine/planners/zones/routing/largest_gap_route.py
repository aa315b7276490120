"""Largest-gap routing: round the outside, leaving out the longest stretch between an aisle's picks and its ends."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Ints
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.measuring import across
from engine.planners.zones.routing.meter import measures
from engine.planners.zones.routing.perimeter import PerimeterRoute
from engine.solving.jit import inline


class LargestGapTables(NamedTuple):
    spots: Spots
    rear: float


class LargestGapRoute(PerimeterRoute):
    def new_tables(self) -> LargestGapTables:
        return LargestGapTables(self.layout.spots, self.layout.rear)

    def gap(self, points: Floats) -> int:
        return int(np.diff(points).argmax())


@measures(LargestGapTables)
@inline
def _length(tables: LargestGapTables, stops: Ints, first: int, end: int) -> float:
    spots, rear = tables.spots, tables.rear
    first_aisle, last_aisle = spots.aisle[stops[first]], spots.aisle[stops[end - 1]]
    if first_aisle == last_aisle:
        return float(across(spots, stops, first, end) + 2 * spots.depth[stops[end - 1]])
    one_way, gap, before = rear, 0.0, 0.0  # the last two are of the aisle in hand
    for at in range(first, end - 1):
        aisle, depth = spots.aisle[stops[at]], spots.depth[stops[at]]
        gap, goes_on = max(gap, depth - before), spots.aisle[stops[at + 1]] == aisle
        one_way += (rear - max(gap, rear - depth)) * ((not goes_on) & (aisle != first_aisle))
        gap, before = gap * goes_on, depth * goes_on
    return float(across(spots, stops, first, end) + 2 * one_way)
