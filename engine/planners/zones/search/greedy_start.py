"""A start for a search with few moves: the exchanges that gain most if every pick were a trip of its own."""

import numpy as np

from engine.arrays import NONE, Floats, Ints, ints
from engine.planners.zones.arranging import allowed
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.search.state import Racks, State, away_after, bearable, book
from engine.solving.jit import kernel

SKUS_AT_ONCE = 200


class QuickWins:
    """Goes on from one cap to the next. `last_gain` is what the latest moves gained, each."""

    def __init__(self, problem: ZoneProblem, racks: Racks, state: State, demand: Floats) -> None:
        self._problem, self._racks, self._state, self._demand = problem, racks, state, demand
        skus = problem.movable[np.argsort(-demand[problem.movable], kind="stable")]
        self._places = problem.layout.places(state.slotting)
        gains = demand[skus] * (racks.trip[self._places[skus]] - racks.trip[problem.open_locations[: len(skus)]])
        self._waiting = ints(skus[np.argsort(-gains, kind="stable")])
        self._gains = np.zeros(len(skus))
        self._done = 0

    def step(self, cap: int) -> bool:
        """A few more exchanges; False once the cap is reached or nothing is left."""
        part, problem = slice(self._done, self._done + SKUS_AT_ONCE), self._problem
        where = problem.open_locations, problem.layout.zone_of, self._places
        done = _exchange(self._racks, self._state, self._demand, *where, self._waiting[part], self._gains[part], cap)
        self._done += done
        return done == SKUS_AT_ONCE

    @property
    def slotting(self) -> Ints:
        return self._state.slotting.copy()

    @property
    def last_gain(self) -> float:
        made = self._gains[self._gains > 0]
        return float(np.median(made[-1 - len(made) // 5 :])) if len(made) else 0.0


@kernel
def _exchange(
    racks: Racks,
    state: State,
    demand: Floats,
    locations: Ints,
    zone_of: Ints,
    places: Ints,
    skus: Ints,
    gains: Floats,
    cap: int,
) -> int:
    """Each SKU takes the nearer location that gains most for each move. Returns how many had their turn."""
    for turn in range(len(skus)):
        sku, chosen = skus[turn], NONE
        source = places[sku]
        if state.moved[0] + 2 > cap:
            return turn
        for target in locations:
            if racks.trip[target] >= racks.trip[source]:
                break
            other = state.slotting[target]
            gain = (demand[sku] - demand[other]) * (racks.trip[source] - racks.trip[target])
            if gain <= gains[turn]:
                continue
            gain /= max(1, away_after(racks, sku, source, other, target))
            fits = allowed(racks.rules, target, sku) and allowed(racks.rules, source, other)
            if gain > gains[turn] and fits and bearable(racks, state, sku, zone_of[source], other, zone_of[target]):
                gains[turn], chosen = gain, target
        if chosen != NONE:
            other = state.slotting[chosen]
            book(
                racks,
                state,
                sku,
                zone_of[source],
                other,
                zone_of[chosen],
                away_after(racks, sku, source, other, chosen),
            )
            state.slotting[source], state.slotting[chosen], places[sku] = other, sku, chosen
            if other != NONE:
                places[other] = source
    return len(skus)
