"""The annealing loop for any route, which costs an exchange by measuring anew the trips that it changes.

Most exchanges are plainly bad. The carts are in a random order, so the first few of them are a fair sample, and an
exchange is given up as soon as that sample speaks clearly against it.
"""

import math
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, grouped, ints, padded, starts_of
from engine.planners.zones.carts import dealt
from engine.planners.zones.construction.placement import allowed
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.meter import TripMeter, meter_for, trip_length
from engine.planners.zones.search.state import (
    Anneal,
    ExchangeAcceptance,
    ZoneConstraints,
    ZoneSearchState,
    constraints_for,
    delta_level_cost,
    delta_moved,
    exchange,
    within_load_cap,
)
from engine.site.forecast import MIN_ORDERS
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform

FIRST_SAMPLE = 24  # carts; the sample doubles from there
DOUBT = 1.0  # standard errors by which a sample must miss the threshold
DEALT_LINES, MAX_DEALS = 1_000_000, 16
TRIES_PER_SWEEP = 10  # for each SKU, on all its carts
HEAT = 0.2  # of the usual temperatures, as it comes after the stand-in; a short history gets them whole
UNKNOWN = -1.0  # in place of a length


class CartTable(NamedTuple):
    """This table holds the weighted carts. It never changes, so all threads share it."""

    carts_of: CSR  # by SKU, and an empty row for NONE
    starts: Ints  # these two by cart; where its stops are
    weight: Floats
    spot_of: Ints  # by location
    zone: Ints  # by spot
    work_per_stop: float


class CartStops(NamedTuple):
    """This is where one thread's carts stop. A spot stands in a row once for each of the cart's SKUs there."""

    stops: CSR  # by cart, rising
    metres: Floats  # by cart, or UNKNOWN until it is needed
    trial: Ints  # a row of stops with one SKU elsewhere


class TripAnnealing:
    """This loop searches the site's own costs, on carts that are dealt when it first runs."""

    min_rounds = 1

    def __init__(self, problem: ZoneProblem, random: np.random.Generator) -> None:
        self._problem, self._constraints, self._random = problem, constraints_for(problem), random
        sizes, short = problem.orders.lines.sizes, len(problem.orders) < MIN_ORDERS
        as_they_are = short or problem.cart_orders == 1
        self._deals = 1 if as_they_are else int(np.clip(DEALT_LINES // sizes.sum(), 1, MAX_DEALS))
        lines, per_stop = self._deals * float(sizes.sum()), problem.route.work_per_stop
        stops = np.average(sizes, weights=sizes) + (problem.cart_orders - 1) * sizes.mean()  # of a line's cart
        self.sweep_work = float(TRIES_PER_SWEEP * lines * (2 + stops * per_stop))
        self.round_work, self.heat = lines * (0.5 + per_stop), 1.0 if short else HEAT

    def begin_run(self, slotting: Ints) -> None:
        _ = self._table

    def begin_round(self, slotting: Ints, work: float) -> None:
        pass

    @cached_property
    def _table(self) -> CartTable:
        problem, layout = self._problem, self._problem.layout
        carts, weight = dealt(problem.orders, problem.cart_orders, self._deals, self._random)
        numbers = self._random.permutation(len(carts))
        carts_of = grouped(carts.lines.values, numbers[carts.lines.row_indices], carts.sku_count + 1)
        starts = starts_of(np.bincount(carts_of.values, minlength=len(carts)))
        weight, per_stop = weight[np.argsort(numbers)], float(problem.route.work_per_stop)
        return CartTable(carts_of, starts, weight, layout.spot_of, layout.spots.zone, per_stop)

    def loop_for(self, state: ZoneSearchState, aisles: Ints, thread: int) -> Anneal:
        problem, table = self._problem, self._table
        stops = CSR(table.starts, np.empty_like(table.carts_of.values))
        _fill_stops(table, state.slotting, ints(np.argsort(table.spot_of)), stops.values, table.starts.copy())
        carts = CartStops(stops, np.full(stops.row_count, UNKNOWN), padded(0, np.int32, int(stops.sizes.max())))
        own = problem.open_locations[np.isin(problem.layout.aisle_of[problem.open_locations], aisles)]
        by_demand = ints(own[np.argsort(-problem.demand[state.slotting[own]], kind="stable")])
        meter = meter_for(problem.route.new_tables())
        return partial(_anneal, self._constraints, meter, table, state, carts, by_demand)


@kernel
def _fill_stops(table: CartTable, slotting: Ints, by_spot: Ints, stops: Ints, filled_to: Ints) -> None:
    """Goes through the locations by rising spot, so that each cart's stops come out sorted."""
    for location in by_spot:
        first, end = _row_of(table.carts_of, slotting[location])
        for at in range(first, end):
            cart = table.carts_of.values[at]
            stops[filled_to[cart]] = table.spot_of[location]
            filled_to[cart] += 1


@kernel
def _anneal(
    constraints: ZoneConstraints,
    meter: TripMeter,
    table: CartTable,
    state: ZoneSearchState,
    carts: CartStops,
    by_demand: Ints,
    acceptance: ExchangeAcceptance,
    until: int,
) -> None:
    """Anneals until the state's work done reaches `until`.

    `by_demand` lists the locations to work on by the demand of their SKUs. Near ones in that list are tried most.
    """
    rules, factor, count = constraints.rules, acceptance.temperature_factor, len(by_demand)
    while state.work_done[0] < until:
        state.work_done[0] += 4
        one = random_below(state.rng, count)
        step = int(count ** uniform(state.rng))
        other = one + step if one + step < count else random_below(state.rng, count)
        source, target = by_demand[one], by_demand[other]
        sku, other_sku = state.slotting[source], state.slotting[target]
        more_moved = delta_moved(rules.home, sku, source, other_sku, target)
        if sku == other_sku or (more_moved > 0 and state.moved[0] + more_moved > acceptance.max_moved):
            continue
        if not (allowed(rules, target, sku) and allowed(rules, source, other_sku)):
            continue
        if not within_load_cap(constraints, state, source, target):
            continue
        temperature = acceptance.temperature * max(factor[sku], factor[other_sku])
        threshold = -temperature * math.log(1 - uniform(state.rng)) - acceptance.move_penalty * more_moved
        delta = delta_level_cost(constraints, sku, source, other_sku, target)
        delta += _delta_metres(meter, table, state, carts, source, target, threshold - delta)
        if delta <= threshold:
            _move_stops(table, state, carts, source, target)
            _move_stops(table, state, carts, target, source)
            exchange(constraints, state, source, target)
            by_demand[one], by_demand[other] = target, source
            state.cost_change[0] += delta


@inline
def _delta_metres(
    meter: TripMeter,
    table: CartTable,
    state: ZoneSearchState,
    carts: CartStops,
    source: int,
    target: int,
    threshold: float,
) -> float:
    """Returns the change in weighted metres if two locations exchange SKUs, or infinity if it is given up.

    The two SKUs' carts are gone through together by rising number. Those that hold both do not change.
    """
    spot, other_spot, carts_of = table.spot_of[source], table.spot_of[target], table.carts_of
    if spot == other_spot:
        return 0.0
    at, end = _row_of(carts_of, state.slotting[source])
    other_at, other_end = _row_of(carts_of, state.slotting[target])
    total, beyond = end - at + other_end - other_at, len(table.weight)
    delta, squares, work, next_look = 0.0, 0.0, 0.0, FIRST_SAMPLE
    while at < end or other_at < other_end:
        cart = carts_of.values[at] if at < end else beyond
        other_cart = carts_of.values[other_at] if other_at < other_end else beyond
        at, other_at = at + (cart <= other_cart), other_at + (other_cart <= cart)
        if cart != other_cart:
            old, new = (spot, other_spot) if cart < other_cart else (other_spot, spot)
            cart = min(cart, other_cart)
            change = table.weight[cart] * _change_in_cart(meter, table.zone, carts, cart, old, new)
            delta, squares = delta + change, squares + change * change
            work += 2 + (carts.stops.starts[cart + 1] - carts.stops.starts[cart]) * table.work_per_stop
        seen = total - (end - at) - (other_end - other_at)
        if next_look <= seen < total:
            next_look, share = 2 * seen, seen / total
            if delta - DOUBT * math.sqrt(squares * (1 - share)) > threshold * share:
                delta = math.inf
                break
    state.work_done[0] += int(work)
    return delta


@inline
def _row_of(carts_of: CSR, sku: int) -> tuple[int, int]:
    row = len(carts_of.starts) - 2 if sku == NONE else sku
    return int(carts_of.starts[row]), int(carts_of.starts[row + 1])


@inline
def _change_in_cart(meter: TripMeter, zone: Ints, carts: CartStops, cart: int, old: int, new: int) -> float:
    """Returns how many more metres a cart takes if one of its SKUs goes from the `old` spot to the `new`."""
    first, end, stops = carts.stops.starts[cart], carts.stops.starts[cart + 1], carts.stops.values
    count, at_old, at_new = end - first, 0, 0
    for at in range(count):
        stop = carts.trial[at] = stops[first + at]
        at_old, at_new = at_old + (stop == old), at_new + (stop == new)
    if at_old > 1 and at_new > 0:
        return 0.0
    if carts.metres[cart] == UNKNOWN:
        carts.metres[cart] = _cart_length(meter, zone, carts.trial, count)
    _replace(carts.trial, 0, count, old, new)
    return float(_cart_length(meter, zone, carts.trial, count) - carts.metres[cart])


@inline
def _cart_length(meter: TripMeter, zone: Ints, stops: Ints, count: int) -> float:
    """Adds up a trip for each zone among the first so many stops."""
    metres, first = 0.0, 0
    while first < count:
        end = count if zone[stops[count - 1]] == zone[stops[first]] else first + 1
        while end < count and zone[stops[end]] == zone[stops[first]]:
            end += 1
        metres, first = metres + trip_length(meter, stops, first, end), end
    return metres


@inline
def _replace(stops: Ints, first: int, end: int, old: int, new: int) -> None:
    """Replaces one `old` spot in a rising row by the `new`, and keeps the row rising."""
    at = first
    for each in range(first, end):
        at += stops[each] < old
    while at + 1 < end and stops[at + 1] < new:
        stops[at] = stops[at + 1]
        at += 1
    while at > first and stops[at - 1] > new:
        stops[at] = stops[at - 1]
        at -= 1
    stops[at] = new


@inline
def _move_stops(table: CartTable, state: ZoneSearchState, carts: CartStops, source: int, target: int) -> None:
    """Has the carts of the SKU at `source` stop at `target` instead."""
    old, new, starts = table.spot_of[source], table.spot_of[target], carts.stops.starts
    first, end = _row_of(table.carts_of, state.slotting[source])
    for at in range(first, end if old != new else first):
        cart = table.carts_of.values[at]
        _replace(carts.stops.values, starts[cart], starts[cart + 1], old, new)
        carts.metres[cart] = UNKNOWN
        state.work_done[0] += 3 + int((starts[cart + 1] - starts[cart]) * table.work_per_stop)
