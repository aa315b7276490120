"""A greedy start for a search under a cap on moves.

It gives each location one cost for every pick, so that an exchange gains the difference in demand times the difference
in that cost. The SKUs with most to gain go first, each to the cheaper location that gains most for each SKU moved.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Floats, Ints, ints
from engine.planners.zones.construction.placement import allowed
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.search.state import (
    ZoneConstraints,
    ZoneSearchState,
    constraints_for,
    delta_moved,
    exchange,
    within_load_cap,
)
from engine.solving.jit import kernel

SKUS_AT_ONCE = 200


class GreedyTables(NamedTuple):
    """The greedy exchanges read these arrays, and keep `places` in step with the slotting."""

    demand: Floats  # by SKU, and 0 for NONE: its weighted picks
    places: Ints  # by SKU
    pick_cost: Floats  # by location
    open_locations: Ints  # from the cheapest


class GreedyStart:
    """A greedy start keeps its slotting between calls, so that it can go on from one cap to a higher one."""

    def __init__(self, problem: ZoneProblem, state: ZoneSearchState, pick_cost: Floats) -> None:
        self._constraints, self._state = constraints_for(problem), state
        places, demand = problem.layout.places(state.slotting), problem.demand
        cheapest = problem.open_locations[np.argsort(pick_cost[problem.open_locations], kind="stable")]
        self._tables = GreedyTables(demand, places, pick_cost, cheapest)
        skus = problem.movable[np.argsort(-demand[problem.movable], kind="stable")]
        potential = demand[skus] * (pick_cost[places[skus]] - pick_cost[cheapest[: len(skus)]])
        self._queue = ints(skus[np.argsort(-potential, kind="stable")])
        self._gains = np.zeros(len(skus))
        self._done = 0

    def step(self, cap: int) -> bool:
        """Makes a few more exchanges, and tells whether there may be others within the cap."""
        batch = slice(self._done, self._done + SKUS_AT_ONCE)
        done = _move_nearer(self._constraints, self._tables, self._state, self._queue[batch], self._gains[batch], cap)
        self._done += done
        return done == SKUS_AT_ONCE

    @property
    def slotting(self) -> Ints:
        return self._state.slotting.copy()

    @property
    def marginal_gain(self) -> float:
        """Gives the median gain a move among the latest fifth of the exchanges."""
        made = self._gains[self._gains > 0]
        return float(np.median(made[-1 - len(made) // 5 :])) if len(made) else 0.0


@kernel
def _move_nearer(
    constraints: ZoneConstraints, tables: GreedyTables, state: ZoneSearchState, skus: Ints, gains: Floats, cap: int
) -> int:
    """Makes each SKU's best exchange and notes its gain a move. Returns how many had their turn before the cap."""
    rules, pick_cost = constraints.rules, tables.pick_cost
    for turn in range(len(skus)):
        sku, chosen = skus[turn], NONE
        source = tables.places[sku]
        if state.moved[0] + 2 > cap:
            return turn
        for target in tables.open_locations:
            if tables.demand[sku] * (pick_cost[source] - pick_cost[target]) <= gains[turn]:
                break  # not even an empty location would gain more from here on
            other = state.slotting[target]
            gain = (tables.demand[sku] - tables.demand[other]) * (pick_cost[source] - pick_cost[target])
            if gain <= gains[turn]:
                continue
            gain /= max(1, delta_moved(rules.home, sku, source, other, target))
            is_allowed = allowed(rules, target, sku) and allowed(rules, source, other)
            if gain > gains[turn] and is_allowed and within_load_cap(constraints, state, source, target):
                gains[turn], chosen = gain, target
        if chosen != NONE:
            other = state.slotting[chosen]
            exchange(constraints, state, source, chosen)
            tables.places[sku] = chosen
            if other != NONE:
                tables.places[other] = source
    return len(skus)
