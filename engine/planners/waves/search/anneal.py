"""Anneals the lots on the waves searched, one SKU at a time."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Ints, Longs
from engine.planners.waves.search.expected_cost import SPARE_DEVIATIONS, Outlook, lots_of
from engine.planners.waves.search.state import Store, book, loads_of, totals
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, random_below, uniform


class Terms(NamedTuple):
    """A plan costs `trust` times its hours, plus the `bias` of its offers."""

    restart: Store  # its totes must fit too
    trust: float
    bias: Floats
    room: float  # for the standing totes
    price: float  # of one of them, while the search is warm
    late_weight: float = 0.0  # an hour over a wave's limit counts as this many


class State(NamedTuple):
    """`loads` and `sums` follow from the offers chosen, and every move keeps them in step."""

    chosen: Ints
    loads: Longs
    restart_loads: Longs
    sums: Floats
    rng: RngState


BIAS, STANDING, VARIANCE, LATE = range(4)


def state_for(store: Store, outlook: Outlook, terms: Terms, chosen: Ints, waves: int, rng: RngState) -> State:
    sums = np.zeros(16)
    sums[:LATE] = [each[chosen].sum() for each in (terms.bias, outlook.standing, outlook.variance)]
    lots, restart_waves = lots_of(outlook, chosen), int(terms.restart.waves.values.max(initial=0)) + 1
    return State(chosen.copy(), loads_of(store, lots, waves), loads_of(terms.restart, lots, restart_waves), sums, rng)


@inline
def _other_offer(outlook: Outlook, state: State, sku: int) -> int:
    """Mostly a neighbour of the SKU's lot."""
    first, count = outlook.offers.starts[sku], outlook.offers.starts[sku + 1] - outlook.offers.starts[sku]
    step = 1 + random_below(state.rng, count - 1)
    if count > 4 and uniform(state.rng) < 0.7:
        step = (1 + random_below(state.rng, 2)) * (2 * random_below(state.rng, 2) - 1)
    return int(first + (state.chosen[sku] - first + step + count) % count)


@inline
def _change(store: Store, loads: Longs, sku: int, old_lot: int, new_lot: int) -> None:
    book(store, loads, sku, old_lot, -1)
    book(store, loads, sku, new_lot, 1)


@kernel
def anneal(store: Store, outlook: Outlook, terms: Terms, state: State, moves: int, temperature: float) -> float:
    """Returns the cost. The totes never overflow, and the standing ones never grow past their room."""
    sums, lots = state.sums, outlook.offers.values
    hours, late, _ = totals(store, state.loads)
    for _ in range(moves):
        sku = random_below(state.rng, len(state.chosen))
        old, new = state.chosen[sku], _other_offer(outlook, state, sku)
        standing, variance = (
            outlook.standing[new] - outlook.standing[old],
            outlook.variance[new] - outlook.variance[old],
        )
        crowding = sums[STANDING] + standing + SPARE_DEVIATIONS * math.sqrt(max(0.0, sums[VARIANCE] + variance))
        if new == old or (standing > 0 and crowding > terms.room):
            continue
        _change(store, state.loads, sku, lots[old], lots[new])
        tried, tried_late, peak = totals(store, state.loads)
        bias = terms.bias[new] - terms.bias[old]
        worsening = (
            terms.trust * (tried - hours) + terms.late_weight * (tried_late - late) + bias + terms.price * standing
        )
        if peak > store.positions or worsening > -temperature * math.log(1 - uniform(state.rng)):
            _change(store, state.loads, sku, lots[new], lots[old])
            continue
        _change(terms.restart, state.restart_loads, sku, lots[old], lots[new])
        if totals(terms.restart, state.restart_loads)[2] > terms.restart.positions:
            _change(terms.restart, state.restart_loads, sku, lots[new], lots[old])
            _change(store, state.loads, sku, lots[new], lots[old])
            continue
        state.chosen[sku], hours, late = new, tried, tried_late
        sums[BIAS] += bias
        sums[STANDING] += standing
        sums[VARIANCE] += variance
    sums[LATE] = late
    return float(terms.trust * hours + sums[BIAS])
