"""The annealing loop for costs of the return kind, which works on one pair of lanes at a time.

It draws two lanes and goes through all exchanges between their locations. A constant-time estimate rules out most
of them, and only the rest are costed exactly. The estimates go stale as exchanges are made, so it soon moves on.
"""

import math
from functools import partial

import numpy as np
import pandas as pd

from engine.arrays import Floats, Ints, Longs, ints
from engine.planners.zones.construction.placement import allowed
from engine.planners.zones.construction.stand_in import MIN_CARTS, StandIn
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.search.lane_pair import (
    LanePair,
    close_pair,
    delta_cost,
    estimated_delta_cost,
    exchange_items,
    open_pair,
    pair_for,
)
from engine.planners.zones.search.return_tables import ReturnTables, demand_table, tables_for, visited_lanes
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
from engine.site.orders import Orders
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform

MAX_COSTING_WORK = 2  # times the work of opening the pair; by then its estimates are stale
NEARBY_SHARE = 0.5  # of the pairs are about equally far from the depot
CUTOFF = 8  # temperatures; an exchange that is estimated to cost more is not tried
MEASUREMENTS = 30  # of the stand-in in one run, if there is time
MEASURING_SHARE = 0.1  # of the work


class PairAnnealing:
    """This loop searches the stand-in's costs, and has them measured afresh as the slotting changes."""

    heat, round_work = 1.0, 0.0

    def __init__(self, problem: ZoneProblem, stand_in: StandIn, orders: Orders, weight: Floats) -> None:
        self._layout, self._constraints, self._stand_in = problem.layout, constraints_for(problem), stand_in
        self._demand, self._exact = demand_table(orders, weight), problem.picks_singly_by_return
        self.min_rounds = 1 if self._exact else MEASUREMENTS
        # Below this, more would go into building the tables than into measuring.
        self._least_measuring = MIN_CARTS * stand_in.work_per_cart + len(problem.orders) + 100 * len(self._layout)
        self._measuring_due = 0.0
        self._build_tables()

    def _build_tables(self) -> None:
        costs = self._stand_in.costs
        self._lane_of, self._tables = costs.lane_of, tables_for(costs, self._demand)
        self._pairs: dict[int, LanePair] = {}  # by thread

    @property
    def sweep_work(self) -> float:
        lanes = len(np.unique(self._lane_of[~self._constraints.closed]))
        return lanes * len(self._demand.orders_of.values) + len(self._layout) ** 2 / 4

    def begin_run(self, slotting: Ints) -> None:
        if self._stand_in.follow(slotting):
            self._build_tables()

    def begin_round(self, slotting: Ints, work: float) -> None:
        self._measuring_due += MEASURING_SHARE * work
        if self._measuring_due >= self._least_measuring and not self._exact:
            self._stand_in.measure(slotting, self._measuring_due)
            self._measuring_due = 0
            self._build_tables()

    def loop_for(self, state: ZoneSearchState, aisles: Ints, thread: int) -> Anneal:
        visited, in_aisle = visited_lanes(self._tables, self._lane_of, state.slotting), self._layout.in_aisle
        lanes = ints(pd.unique(self._lane_of[np.concatenate([in_aisle.row(aisle) for aisle in aisles.tolist()])]))
        if thread not in self._pairs:
            self._pairs[thread] = pair_for(self._tables)
        return partial(_anneal, self._constraints, self._tables, state, visited, self._pairs[thread], lanes)


@kernel
def _anneal(
    constraints: ZoneConstraints,
    tables: ReturnTables,
    state: ZoneSearchState,
    visited: Longs,
    pair: LanePair,
    lanes: Ints,
    acceptance: ExchangeAcceptance,
    until: int,
) -> None:
    """Anneals among these `lanes`, listed from the nearest, until the state's work done reaches `until`."""
    count = len(lanes)
    while state.work_done[0] < until:
        first = random_below(state.rng, count)
        step = 1 + random_below(state.rng, count - 1)
        if uniform(state.rng) < NEARBY_SHARE:
            step = 1 + random_below(state.rng, min(count - 1, 4))
        open_pair(tables, constraints.closed, state, visited, pair, lanes[first], lanes[(first + step) % count])
        state.work_done[0] += _try_exchanges(constraints, tables, state, pair, acceptance)
        close_pair(visited, pair)


@inline
def _try_exchanges(
    constraints: ZoneConstraints,
    tables: ReturnTables,
    state: ZoneSearchState,
    pair: LanePair,
    acceptance: ExchangeAcceptance,
) -> int:
    """Goes through the open pair's exchanges, and returns the work done, with that of opening it."""
    items, starts, rules, factor = pair.items, pair.lines.starts, constraints.rules, acceptance.temperature_factor
    active, work = items.active_count[0], 0
    opening_work = pair.lines.size[0] + active * active // 8 + 50
    for one in range(active):
        sku = items.sku[one]
        for other in range(one + 1, active):
            other_sku, estimate = items.sku[other], estimated_delta_cost(items, pair.estimates, one, other)
            source, target = items.location[one], items.location[other]
            at_shelves = delta_level_cost(constraints, sku, source, other_sku, target)
            estimate += at_shelves
            temperature = acceptance.temperature * max(factor[sku], factor[other_sku])
            if estimate > CUTOFF * temperature + 2 * acceptance.move_penalty or sku == other_sku:
                continue
            more_moved = delta_moved(rules.home, sku, source, other_sku, target)
            same_spot = items.side[one] == items.side[other] and items.rank[one] == items.rank[other]
            if same_spot and at_shelves == 0 and more_moved >= 0 and not rules.limited:
                continue
            if more_moved > 0 and state.moved[0] + more_moved > acceptance.max_moved:
                continue
            # This is the Metropolis rule, drawn first so that the estimate and the exact cost meet one threshold.
            threshold = -temperature * math.log(1 - uniform(state.rng)) - acceptance.move_penalty * more_moved
            if estimate > threshold or not (allowed(rules, target, sku) and allowed(rules, source, other_sku)):
                continue
            if not within_load_cap(constraints, state, source, target):
                continue
            line_count = starts[one + 1] - starts[one] + starts[other + 1] - starts[other]
            work += line_count // 2 + 4
            delta = delta_cost(tables, pair, one, other) + at_shelves
            if delta <= threshold:
                exchange_items(pair, one, other)
                exchange(constraints, state, source, target)
                state.cost_change[0] += delta
                work += line_count
            if work > MAX_COSTING_WORK * opening_work:
                return int(opening_work + work)
    return int(opening_work + work)
