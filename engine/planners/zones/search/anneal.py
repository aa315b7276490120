"""Anneals exchanges of two locations' contents, a pair of aisles at a time."""

import math
from typing import NamedTuple

from engine.arrays import Floats, Ints
from engine.planners.zones.arranging import allowed
from engine.planners.zones.search.aisle_pair import (
    ACTIVE,
    LINES,
    AislePair,
    close_pair,
    exchange,
    guess,
    open_pair,
    price,
)
from engine.planners.zones.search.state import Racks, State, away_after, bearable, book
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform

PRICING_SHARE = 2  # of the work of opening a pair may go to pricing; by then its tables are stale
NEARBY_SHARE = 0.5  # of the pairs are about equally far from the depot
HOPELESS = 8  # temperatures


class Terms(NamedTuple):
    temperature: float
    warmth: Floats  # by SKU, and for NONE: an exchange's temperature is times that of its warmer SKU
    move_price: float  # counted for each stored SKU that is away from home
    most_moved: int


@inline
def _visit(racks: Racks, state: State, pair: AislePair, terms: Terms) -> int:
    """Goes through the open pair's exchanges, and returns the work done."""
    active, work = pair.counts[ACTIVE], 0
    opening = pair.counts[LINES] + active * active // 8 + 50
    for one in range(active):
        a = pair.sku[one]
        for other in range(one + 1, active):
            b, change = pair.sku[other], guess(pair, one, other)
            temperature = terms.temperature * max(terms.warmth[a], terms.warmth[b])
            if change > HOPELESS * temperature + 2 * terms.move_price or a == b:
                continue
            here, there = pair.location[one], pair.location[other]
            away = away_after(racks, a, here, b, there)
            alike = pair.side[one] == pair.side[other] and pair.level[one] == pair.level[other]
            if (alike and away >= 0 and not racks.rules.limited) or (
                away > 0 and state.moved[0] + away > terms.most_moved
            ):
                continue
            allowance = -temperature * math.log(1 - uniform(state.rng)) - terms.move_price * away
            if change > allowance or not (allowed(racks.rules, there, a) and allowed(racks.rules, here, b)):
                continue
            source, target = racks.zone[pair.aisles[pair.side[one]]], racks.zone[pair.aisles[pair.side[other]]]
            if not bearable(racks, state, a, source, b, target):
                continue
            lines = (
                pair.line_starts[one + 1]
                - pair.line_starts[one]
                + pair.line_starts[other + 1]
                - pair.line_starts[other]
            )
            work += lines // 2 + 4
            change = price(racks, pair, one, other)
            if change <= allowance:
                exchange(state, pair, one, other)
                state.change[0] += change
                book(racks, state, a, source, b, target, away)
                work += lines
            if work > PRICING_SHARE * opening:
                return int(opening + work)
    return int(opening + work)


@kernel
def anneal(racks: Racks, state: State, pair: AislePair, aisles: Ints, terms: Terms, until: int) -> None:
    """Among these `aisles`, listed from the nearest, until this much work is done in all."""
    count = len(aisles)
    while state.work[0] < until:
        first = random_below(state.rng, count)
        step = 1 + random_below(state.rng, count - 1)
        if uniform(state.rng) < NEARBY_SHARE:
            step = 1 + random_below(state.rng, min(count - 1, 4))
        open_pair(racks, state, pair, aisles[first], aisles[(first + step) % count])
        state.work[0] += _visit(racks, state, pair, terms)
        close_pair(state, pair)
