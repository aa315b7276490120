"""What the routes share in measuring trips."""

import numpy as np

from engine.arrays import CSR, Floats, Ints, Longs
from engine.planners.zones.layout import Spots
from engine.planners.zones.routing.meter import TripMeter, trip_length
from engine.solving.jit import as_int64, inline, kernel, lowest_bit


@inline
def across(spots: Spots, stops: Ints, first: int, end: int) -> float:
    """Returns the metres along the cross aisles from the depot past all the trip's aisles, and back."""
    return float(2 * (max(0.0, spots.offset[stops[end - 1]]) - min(0.0, spots.offset[stops[first]])))


def as_stops(trips: CSR) -> CSR:
    """Returns rows of spots with each row sorted, and without its repeats."""
    stops = CSR(np.empty_like(trips.starts), np.empty_like(trips.values))
    seen = np.zeros(trips.values.max(initial=0) // 64 + 1, np.int64)
    _sort_rows(trips, seen, stops)
    return CSR(stops.starts, stops.values[: stops.starts[-1]])


def lengths_of(meter: TripMeter, trips: CSR) -> Floats:
    """Returns the metres of many trips, each a row of spots in any order."""
    metres = np.empty(trips.row_count)
    _measure_all(meter, as_stops(trips), metres)
    return metres


@kernel
def _sort_rows(trips: CSR, seen: Longs, stops: CSR) -> None:
    """Sorts each row by way of a bit for each spot. `seen` is all 0 between rows."""
    count = stops.starts[0] = 0
    for trip in range(len(trips.starts) - 1):
        lowest, highest = len(seen), 0
        for at in range(trips.starts[trip], trips.starts[trip + 1]):
            word = trips.values[at] >> 6
            seen[word] |= as_int64(1) << (trips.values[at] & 63)
            lowest, highest = min(lowest, word), max(highest, word)
        for word in range(lowest, highest + 1):
            bits, seen[word] = seen[word], 0
            while bits:
                stops.values[count] = 64 * word + lowest_bit(bits)
                count, bits = count + 1, bits & (bits - 1)
        stops.starts[trip + 1] = count


@kernel
def _measure_all(meter: TripMeter, stops: CSR, metres: Floats) -> None:
    for trip in range(len(metres)):
        metres[trip] = trip_length(meter, stops.values, stops.starts[trip], stops.starts[trip + 1])
