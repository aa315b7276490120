"""Costs of the return kind that stand in for any route and any cart, so that one quick loop can search them all.

What an order adds to a cart depends on where the cart goes anyway. So some carts are drawn, and the route is asked
what one more pick would add to each. The means become the costs. They hold for one slotting and those near it, and
are measured again as a search moves on. As means, they owe nothing to the luck of which orders shared a cart.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, grouped, ints
from engine.planners.zones.carts import rows_of
from engine.planners.zones.layout import Spots
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.measuring import across
from engine.planners.zones.routing.meter import TripMeter, meter_for, trip_length
from engine.solving.jit import inline, kernel

PROBES_PER_LANE = 8  # at most; the spots between them are interpolated
MIN_CARTS, MAX_CARTS = 2, 2000  # drawn by a thread at a time
STEADY_CARTS = 300  # with fewer drawn at a time, the earlier ones are remembered for longer
MIN_MEMORY = 0.5  # the weight left to all earlier carts when new ones are drawn

UNLIKE_SHARE = 0.5  # of the picks; with more in other lanes, what was measured no longer holds


class ReturnCosts(NamedTuple):
    """Under these costs, an order pays the sum of two sorts of maxima.

    In each lane that it visits, it pays the largest `depth_cost` of its picks. On each *zone side*, which is
    a zone's lanes on one side of the depot, it pays the largest `lane_cost` of the lanes that it visits.
    """

    lane_of: Ints  # these two by location
    depth_cost: Floats
    lane_cost: Floats  # by lane; never falls within a zone side
    zone_side: Ints  # by lane; never falls

    @property
    def single_pick_cost(self) -> Floats:
        return np.asarray(self.lane_cost[self.lane_of] + self.depth_cost)


class ProbedCarts(NamedTuple):
    """Each of these carts has one order that lacks a line, which the probes put back in many places."""

    stops: CSR  # these two by cart
    own_lanes: CSR  # those that this order visits
    spot: Ints  # the rest by probe; the spots rise
    lane: Ints
    added: Floats  # the metres that it added within the aisles, summed over so many carts
    counted: Floats


class StandIn:
    """A stand-in measures a problem's `ReturnCosts`. For single orders on return routes, they are known and exact."""

    def __init__(self, problem: ZoneProblem, random: np.random.Generator, thread_count: int = 1) -> None:
        self._problem, self._randoms, layout = problem, random.spawn(thread_count), problem.layout
        spots, parts = layout.spots, len(problem.route.lane_ends) + 1
        keys = spots.aisle * parts + np.searchsorted(problem.route.lane_ends, spots.depth)
        lanes, lane_of, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        self._lane_of, aisles = ints(lane_of), lanes // parts  # by spot, and by lane
        self._reach, self._zone_side = abs(layout.offset[aisles]), ints(2 * layout.zone + (layout.offset < 0))[aisles]
        # A lane's spots are numbered in a row, and its first and last are always probed.
        firsts = np.unique(lane_of, return_index=True)[1]
        self._probes = ints(np.unique(np.linspace(firsts, firsts + sizes - 1, PROBES_PER_LANE).round()))
        self._way = np.cumsum(abs(np.diff(spots.depth, prepend=0)) + 1e-9)  # rises as the depth does within a lane
        self._measured_lanes, self._fresh_work = np.full(len(layout.home), NONE, np.int32), 0.0
        self._forget()

    def _forget(self) -> None:
        """Drops what was measured, which leaves the costs of an order that is picked alone on a return route."""
        spots = self._problem.layout.spots
        self._count, self._carts = np.full(len(self._probes), 1e-6), 1e-6
        self._added, self._across = 2 * spots.depth[self._probes] * self._count, 2 * self._reach * self._carts

    @property
    def costs(self) -> ReturnCosts:
        layout = self._problem.layout
        lane_of = self._lane_of[layout.spot_of]
        if self._problem.picks_singly_by_return:
            return ReturnCosts(lane_of, 2 * layout.depth, 2 * self._reach, self._zone_side)
        added = np.interp(self._way, self._way[self._probes], np.maximum(self._added / self._count, 0))
        return ReturnCosts(lane_of, added[layout.spot_of], self._across / self._carts, self._zone_side)

    @property
    def pick_costs(self) -> Floats:
        """Gives what an order of one line adds to its cart at each location, with the time at the shelf."""
        return self.costs.single_pick_cost + self._problem.level_costs

    @property
    def work_per_cart(self) -> float:
        problem = self._problem
        lines = problem.cart_orders * len(problem.orders.lines.values) / len(problem.orders)
        return len(self._probes) * (1 + lines / len(problem.layout.zone_codes) * problem.route.work_per_stop)

    def measure_afresh(self, slotting: Ints, work: float) -> None:
        self._forget()
        self.measure(slotting, work)
        self._fresh_work = work

    def follow(self, slotting: Ints) -> bool:
        """Measures afresh if the slotting is unlike the one measured last, and tells whether it did."""
        problem = self._problem
        if problem.picks_singly_by_return:
            return False
        elsewhere = self._lanes_of_skus(slotting) != self._measured_lanes
        if unlike := bool(np.average(elsewhere, weights=problem.demand[:-1]) > UNLIKE_SHARE):
            self.measure_afresh(slotting, self._fresh_work)
        return unlike

    def _lanes_of_skus(self, slotting: Ints) -> Ints:
        layout = self._problem.layout
        return ints(self._lane_of[layout.spot_of[layout.places(slotting)]])

    def measure(self, slotting: Ints, work: float) -> None:
        """Probes as many carts as each thread can for this work, which is counted in order lines read."""
        if self._problem.picks_singly_by_return:
            return
        count, places = (
            int(np.clip(work / self.work_per_cart, MIN_CARTS, MAX_CARTS)),
            self._problem.layout.places(slotting),
        )
        with ThreadPoolExecutor(len(self._randoms), "probe") as pool:
            found = list(pool.map(lambda random: self._probed(places, count, random), self._randoms))
        self._measured_lanes = self._lanes_of_skus(slotting)
        memory = max(MIN_MEMORY, 1 - count * len(found) / STEADY_CARTS)
        self._added = memory * self._added + sum(carts.added for carts, _ in found)
        self._count = memory * self._count + sum(carts.counted for carts, _ in found) + 1e-9
        self._across = memory * self._across + sum(metres for _, metres in found)
        self._carts = memory * self._carts + count * len(found)

    def _probed(self, places: Ints, count: int, random: np.random.Generator) -> tuple[ProbedCarts, Floats]:
        """Draws carts and probes them. Also returns, by lane, the metres across that their other orders leave to go."""
        problem, layout = self._problem, self._problem.layout
        lines, size, weights = problem.orders.lines, problem.cart_orders, problem.weights
        # A long order has more lines to place, but goes nearly everywhere, so that they matter less.
        own = _drawn(weights * np.sqrt(lines.sizes), (count, 1), random)
        drawn = rows_of(lines, ints(np.hstack((own, _drawn(weights, (count, size - 1), random))).ravel()))
        kept = np.ones(len(drawn.values), bool)
        kept[drawn.starts[:-1:size] + random.integers(drawn.sizes[::size])] = False
        cart, turn = np.divmod(drawn.row_indices[kept], size)
        spots, is_own = layout.spot_of[places[drawn.values[kept]]], turn == 0
        lanes, probes = self._lane_of[spots], self._probes
        stops, own_lanes = grouped(cart, spots, count), grouped(cart[is_own], lanes[is_own], count)
        carts = ProbedCarts(stops, own_lanes, probes, self._lane_of[probes], *np.zeros((2, len(probes))))
        own_in, trial = np.full(len(self._reach), NONE, np.int32), np.empty(stops.sizes.max() + 1, np.int32)
        _probe(meter_for(problem.route.new_tables()), layout.spots, carts, own_in, trial)

        farthest = np.zeros((count, self._zone_side.max() + 1))
        np.maximum.at(farthest, (cart[~is_own], self._zone_side[lanes[~is_own]]), self._reach[lanes[~is_own]])
        return carts, 2 * np.maximum(self._reach - farthest[:, self._zone_side], 0).sum(axis=0)


def _drawn(weights: Floats, shape: tuple[int, int], random: np.random.Generator) -> Ints:
    return ints(random.choice(len(weights), shape, p=weights / weights.sum()))


@kernel
def _probe(meter: TripMeter, spots: Spots, carts: ProbedCarts, own_in: Ints, trial: Ints) -> None:
    """Adds up what each probe adds to each cart whose own order is not in the probe's lane already.

    `trial` holds the cart's stops in the probe's zone, and the probe, which moves up through them as it rises.
    """
    stops = carts.stops.values
    for cart in range(len(carts.stops.starts) - 1):
        for at in range(carts.own_lanes.starts[cart], carts.own_lanes.starts[cart + 1]):
            own_in[carts.own_lanes.values[at]] = cart
        first = end = carts.stops.starts[cart]
        zone, before, place = NONE, 0.0, 0
        for probe in range(len(carts.spot)):
            spot = carts.spot[probe]
            if spots.zone[spot] != zone:
                zone, first, place = spots.zone[spot], end, 0
                while end < carts.stops.starts[cart + 1] and spots.zone[stops[end]] == zone:
                    trial[end - first + 1] = stops[end]
                    end += 1
                before = _within_aisles(meter, spots, stops, first, end) if first < end else 0.0
            while first + place < end and stops[first + place] < spot:
                trial[place] = stops[first + place]
                place += 1
            trial[place] = spot
            if own_in[carts.lane[probe]] != cart:
                carts.counted[probe] += 1
                if first + place == end or stops[first + place] != spot:
                    carts.added[probe] += _within_aisles(meter, spots, trial, 0, end - first + 1) - before


@inline
def _within_aisles(meter: TripMeter, spots: Spots, stops: Ints, first: int, end: int) -> float:
    return trip_length(meter, stops, first, end) - across(spots, stops, first, end)
