"""The plain evaluator behind every figure of a zone plan: it splits the carts into trips, which the route measures.

A *cost* is pick time as the metres that could be walked in it. Without shelf levels, it is the distance itself.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints
from engine.caching import cached_by_first
from engine.planners.trial import Trial
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.route import Route
from engine.site.orders import Orders

LINES_AT_ONCE = 30_000  # so that a long history's trips are never all in memory
CACHED_WALKS = 16  # a whole saving curve, and the slottings that a search starts from


class ZoneEvaluation(NamedTuple):
    """An evaluation tells what the pickers do to pick some orders from one slotting."""

    metres: Floats  # these three by zone
    trips: Floats
    lines: Floats
    slowest: float  # the metres of each cart's longest trip, summed: all zones wait for that one
    cart_metres: Floats  # these two by cart
    cart_seconds: Floats  # at the shelves

    def figures(self, walking_speed: float) -> dict[str, float]:
        trips, metres = int(self.trips.sum()), float(self.metres.sum())
        return {
            "distance": round(metres, 6),
            "pick_hours": round((metres / walking_speed + float(self.cart_seconds.sum())) / 3600, 9),
            "zone_trips": trips,
            "lines_per_trip": float(self.lines.sum()) / trips,
        }

    def cart_costs(self, walking_speed: float) -> Floats:
        return self.cart_metres + walking_speed * self.cart_seconds

    @property
    def utilisation(self) -> Floats:
        return self.metres / (self.slowest or 1)


def check_placed(problem: ZoneProblem, slotting: Ints) -> None:
    """Raises AssertionError for a slotting that cannot be walked, on which a kernel would leave its arrays."""
    if len(slotting) != len(problem.layout.codes):
        raise AssertionError("the slotting is of other locations")
    locations_held = np.bincount(slotting[slotting != NONE], minlength=len(problem.needs_location))
    if not np.array_equal(locations_held, problem.needs_location):
        raise AssertionError("a SKU has no location, or two")


def check(problem: ZoneProblem, slotting: Ints) -> None:
    """Raises AssertionError for a slotting that breaks a rule, which is a solver's fault."""
    check_placed(problem, slotting)
    if not problem.keeps_pins(slotting):
        raise AssertionError("a pinned location has changed")
    if not problem.fits(slotting):
        raise AssertionError("a SKU does not fit its location or its block")
    if not problem.within_caps(slotting):
        raise AssertionError("too many SKUs move, or a zone has too many picks")


def figures_of(problem: ZoneProblem, slotting: Ints) -> dict[str, float]:
    """Returns the figures for all the problem's orders."""
    return evaluation_of(problem, slotting).figures(problem.walking_speed)


def forecast_cost(problem: ZoneProblem, slotting: Ints) -> float:
    """Returns the cost to expect for as many orders to come."""
    carts, weights = problem.forecast_carts
    costs = _walk(carts, 1, problem.route, slotting, problem.thread_count).cart_costs(problem.walking_speed)
    return round(float(np.sum(costs * weights)), 6)


def trial_of(problem: ZoneProblem, today: Ints, slotting: Ints) -> Trial | None:
    """Scores a trial plan and today's slotting on the held-out orders, if there are any."""
    if not (orders := problem.held_out):
        return None
    speed, cart_of = problem.walking_speed, np.arange(len(orders)) // problem.cart_orders
    old, new = (evaluation_of(problem, each, orders) for each in (today, slotting))
    # A cart's orders share its cost evenly.
    shares = (each.cart_costs(speed) / np.bincount(cart_of) / problem.cost_of_goal_unit for each in (old, new))
    before, after = (share[cart_of] for share in shares)
    return Trial(new.figures(speed), old.figures(speed), problem.goal, before, after)


def evaluation_of(problem: ZoneProblem, slotting: Ints, orders: Orders | None = None) -> ZoneEvaluation:
    """Walks these orders, by default all the problem's, in carts as they come."""
    return _walk(orders or problem.orders, problem.cart_orders, problem.route, slotting, problem.thread_count)


@cached_by_first(CACHED_WALKS)
def _walk(orders: Orders, cart_orders: int, route: Route, slotting: Ints, threads: int) -> ZoneEvaluation:
    """Walks the orders. The search, the saving curve and the plan all ask for the same walks."""
    count, places = -(-len(orders) // cart_orders), route.layout.places(slotting)
    batch_starts = range(0, count, max(1, LINES_AT_ONCE * count // len(orders.lines.values)))

    def walk(batch: tuple[int, int]) -> ZoneEvaluation:
        first, end = batch
        carts = orders.between(first * cart_orders, end * cart_orders).in_carts(cart_orders)
        return _walk_carts(route, places, carts)

    batches = list(pairwise([*batch_starts, count]))
    if len(batches) == 1:
        return walk(batches[0])
    with ThreadPoolExecutor(threads, "evaluate") as pool:
        metres, trips, lines, slowest, *by_cart = zip(*pool.map(walk, batches), strict=True)
    metres, trips, lines = np.sum((metres, trips, lines), axis=1)
    return ZoneEvaluation(metres, trips, lines, sum(slowest), *map(np.concatenate, by_cart))


def _walk_carts(route: Route, places: Ints, carts: CSR) -> ZoneEvaluation:
    from engine.planners.zones.evaluate_kernels import add_by_cart, add_by_zone, split_into_trips

    layout, trips = route.layout, split_into_trips(route.layout, places, carts)
    lengths = route.lengths(trips.picks)
    metres, trip_counts, line_counts = np.zeros((3, len(layout.zone_codes)))
    cart_metres, cart_seconds, longest_trip = np.zeros((3, carts.row_count))
    add_by_zone(trips, lengths, metres, trip_counts, line_counts)
    add_by_cart(trips, lengths, cart_metres, longest_trip)
    if layout.seconds.any():
        cart_seconds = np.add.reduceat(layout.seconds[places[carts.values]], carts.starts[:-1])
    return ZoneEvaluation(metres, trip_counts, line_counts, float(longest_trip.sum()), cart_metres, cart_seconds)
