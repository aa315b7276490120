"""The evaluator's compiled loops, which split carts into trips and add up their lengths. They know no route."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, unsigned
from engine.planners.zones.layout import Layout
from engine.solving.jit import kernel


class ZoneTrips(NamedTuple):
    """Each zone that a cart touches makes one trip. Trips are listed cart by cart."""

    picks: CSR  # by trip: its locations
    zone: Ints
    cart: Ints


def split_into_trips(layout: Layout, places: Ints, lines: CSR) -> ZoneTrips:
    """Groups each cart's lines by zone, given each SKU's location in `places`."""
    skus, latest_trip = unsigned(lines.values), np.full(len(layout.zone_codes), NONE, np.int32)
    cart_from, starts = np.zeros((2, len(skus) + 1), np.int32)
    cart_from[lines.starts[:-1]] = np.arange(lines.row_count)
    trip_of, picks, zone, cart = np.empty((4, len(skus)), np.int32)
    trips = ZoneTrips(CSR(unsigned(starts), picks), zone, cart)
    count = _number_trips(skus, cart_from, unsigned(places), unsigned(layout.zone_of), latest_trip, trip_of, trips)
    _fill_picks(skus, places, unsigned(trip_of), CSR(unsigned(starts[: count + 1]), picks))
    return ZoneTrips(CSR(starts[: count + 1], picks), zone[:count], cart[:count])


@kernel
def _number_trips(
    skus: Ints, cart_from: Ints, places: Ints, zone_of: Ints, latest_trip: Ints, trip_of: Ints, trips: ZoneTrips
) -> int:
    """Finds each line's trip, and each trip's zone, cart and size (in `starts`). Returns the number of trips.

    `cart_from` has a cart's number at its first line and 0 elsewhere, as one flat loop is much faster than a
    short one for each cart. `latest_trip` is by zone.
    """
    count, cart, first_trip_of_cart = 0, 0, 0
    for line in range(len(skus)):
        cart, zone = max(cart, cart_from[line]), zone_of[places[skus[line]]]
        first_trip_of_cart = count if cart_from[line] else first_trip_of_cart
        is_new = latest_trip[zone] < first_trip_of_cart
        trip = np.uint32(count if is_new else latest_trip[zone])
        count += is_new
        trip_of[line] = latest_trip[zone] = trip
        trips.zone[trip], trips.cart[trip] = zone, cart
        trips.picks.starts[trip] += 1
    return count


@kernel
def _fill_picks(skus: Ints, places: Ints, trip_of: Ints, picks: CSR) -> None:
    """Completes a counting sort of the lines by trip, given the size of each trip in `picks.starts`."""
    end = 0
    for trip in range(len(picks.starts)):
        end += picks.starts[trip]
        picks.starts[trip] = end
    # Each row is filled from its end, which leaves `starts` at its start.
    for line in range(len(skus) - 1, -1, -1):
        trip = trip_of[line]
        picks.starts[trip] -= 1
        picks.values[picks.starts[trip]] = places[skus[line]]


@kernel
def add_by_zone(trips: ZoneTrips, lengths: Floats, metres: Floats, trip_counts: Floats, line_counts: Floats) -> None:
    """Adds the trips to each zone's totals."""
    for trip in range(len(lengths)):
        zone = trips.zone[trip]
        metres[zone] += lengths[trip]
        trip_counts[zone] += 1
        line_counts[zone] += trips.picks.starts[trip + 1] - trips.picks.starts[trip]


@kernel
def add_by_cart(trips: ZoneTrips, lengths: Floats, metres: Floats, longest: Floats) -> None:
    """Adds the trips to each cart's metres, and notes its longest trip."""
    for trip in range(len(lengths)):
        cart = trips.cart[trip]
        metres[cart] += lengths[trip]
        longest[cart] = max(longest[cart], lengths[trip])
