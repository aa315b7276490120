"""The annealing loop for a route of the return kind, which works on one pair of aisles at a time.

It draws two aisles and goes through all exchanges between their locations. A constant-time estimate rules out most
of them, and only the rest are costed exactly. The estimates go stale as exchanges are made, so it soon moves on.
"""

import math
from collections.abc import Callable
from functools import partial

from engine.arrays import Floats, Ints, Longs
from engine.planners.zones.construction.placement import allowed
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.search.aisle_pair import (
    AislePair,
    close_pair,
    delta_cost,
    estimated_delta_cost,
    exchange_items,
    open_pair,
    pair_for,
)
from engine.planners.zones.search.return_tables import ReturnCosts, ReturnTables, tables_for, visited_aisles
from engine.planners.zones.search.state import (
    ExchangeAcceptance,
    ZoneConstraints,
    ZoneSearchState,
    constraints_for,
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


class PairAnnealing:
    """This class is all that the annealer knows of what an exchange costs.

    A route whose `search_costs` are of another type needs a counterpart with the same two methods.
    """

    def __init__(
        self, problem: ZoneProblem, costs: ReturnCosts, orders: Orders, weight: Floats, thread_count: int
    ) -> None:
        self._layout, self._constraints = problem.layout, constraints_for(problem)
        self._tables = tables_for(problem.layout, costs, orders, weight)
        self._pairs = [pair_for(self._tables) for _ in range(thread_count)]

    def sweep_work(self, aisle_count: int) -> float:
        """Estimates the work, in order lines read, of going through every exchange once."""
        return aisle_count * len(self._tables.demand.orders_of.values) + len(self._layout) ** 2 / 4

    def loop_for(self, state: ZoneSearchState, thread: int) -> Callable[[Ints, ExchangeAcceptance, int], None]:
        """Returns a function that anneals this state. It takes the last three arguments of `_anneal`."""
        visited = visited_aisles(self._tables, self._layout.aisle_of, state.slotting)
        return partial(_anneal, self._constraints, self._tables, state, visited, self._pairs[thread])


@kernel
def _anneal(
    constraints: ZoneConstraints,
    tables: ReturnTables,
    state: ZoneSearchState,
    visited: Longs,
    pair: AislePair,
    aisles: Ints,
    acceptance: ExchangeAcceptance,
    until: int,
) -> None:
    """Anneals among these `aisles`, listed from the nearest, until the state's work done reaches `until`."""
    count = len(aisles)
    while state.work_done[0] < until:
        first = random_below(state.rng, count)
        step = 1 + random_below(state.rng, count - 1)
        if uniform(state.rng) < NEARBY_SHARE:
            step = 1 + random_below(state.rng, min(count - 1, 4))
        open_pair(tables, constraints.closed, state, visited, pair, aisles[first], aisles[(first + step) % count])
        state.work_done[0] += _try_exchanges(constraints, tables, state, pair, acceptance)
        close_pair(visited, pair)


@inline
def _try_exchanges(
    constraints: ZoneConstraints,
    tables: ReturnTables,
    state: ZoneSearchState,
    pair: AislePair,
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
            temperature = acceptance.temperature * max(factor[sku], factor[other_sku])
            if estimate > CUTOFF * temperature + 2 * acceptance.move_penalty or sku == other_sku:
                continue
            source, target = items.location[one], items.location[other]
            more_moved = delta_moved(rules.home, sku, source, other_sku, target)
            same_spot = items.side[one] == items.side[other] and items.rank[one] == items.rank[other]
            if same_spot and more_moved >= 0 and not rules.limited:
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
            delta = delta_cost(tables, pair, one, other)
            if delta <= threshold:
                exchange_items(pair, one, other)
                exchange(constraints, state, source, target)
                state.cost_change[0] += delta
                work += line_count
            if work > MAX_COSTING_WORK * opening_work:
                return int(opening_work + work)
    return int(opening_work + work)
