"""The objective of Al Nashmi (2024, Eq. 4) for one block, and its annealing."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints
from engine.planners.zones.arranging import allowed
from engine.planners.zones.problem import Rules
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, metropolis_accepts, random_below


class Sides(NamedTuple):
    """How a deviation from a centroid counts: 1 is penalised, 0 ignored, -1 rewarded."""

    above: float
    below: float


class Targets(NamedTuple):
    score_shares: Floats  # by zone: the weighting coefficients e and h
    picking_shares: Floats
    score_sides: Sides
    picking_sides: Sides
    t: float


class Block(NamedTuple):
    """`scores`, `picks` and `links` follow from the slotting, and every exchange keeps them in step."""

    rules: Rules
    targets: Targets
    open_locations: Ints
    zone_of: Ints  # by location, counted within the block
    together: CSR  # by SKU: the block's other SKUs that it is ordered with, rising
    counts: Ints  # the orders of each such pair, T in Eq. 8
    frequency: Floats  # by SKU, and 0 for NONE
    slotting: Ints
    links: Floats  # by SKU and zone: its summed counts with the SKUs there; 0 for NONE
    scores: Floats  # by zone: C and P
    picks: Floats
    rng: RngState


def coefficients(ratio: list[float], slots: Floats) -> Floats:
    """The mean of each zone's share of the ratio and of the slots, as Table 1 implies."""
    spread = np.interp(np.linspace(0, 1, len(slots)), np.linspace(0, 1, len(ratio)), ratio) + 1e-12
    return np.asarray((spread / spread.sum() + slots / slots.sum()) / 2)


@inline
def _term(miss: float, sides: Sides, t: float) -> float:
    """Eq. 3."""
    return (sides.above if miss > 0 else sides.below) * abs(miss) * (abs(miss) / (t * abs(miss) + 1) - 1)


@kernel
def objective(targets: Targets, scores: Floats, picks: Floats) -> float:
    """Eq. 4, 10 and 11."""
    all_scores, all_picks = 0.0, 0.0
    for zone in range(len(scores)):
        all_scores += scores[zone]
        all_picks += picks[zone]
    total, scale = all_scores, all_scores / max(all_picks, 1.0)
    for zone in range(len(scores)):
        total += _term(scores[zone] - all_scores * targets.score_shares[zone], targets.score_sides, targets.t)
        total += scale * _term(picks[zone] - all_picks * targets.picking_shares[zone], targets.picking_sides, targets.t)
    return total


@inline
def _count(block: Block, one: int, other: int) -> float:
    if one == NONE or other == NONE:
        return 0.0
    low, high = block.together.starts[one], block.together.starts[one + 1]
    while low < high:
        middle = (low + high) >> 1
        if block.together.values[middle] == other:
            return float(block.counts[middle])
        if block.together.values[middle] < other:
            low = middle + 1
        else:
            high = middle
    return 0.0


@inline
def _relink(block: Block, sku: int, source: int, target: int) -> None:
    if sku != NONE:
        for at in range(block.together.starts[sku], block.together.starts[sku + 1]):
            block.links[block.together.values[at], source] -= block.counts[at]
            block.links[block.together.values[at], target] += block.counts[at]


@inline
def _shift(block: Block, here: int, there: int, change_here: float, change_there: float, picks: float) -> None:
    block.scores[here] += change_here
    block.scores[there] += change_there
    block.picks[here] -= picks
    block.picks[there] += picks


@kernel
def anneal(block: Block, moves: int, temperature: float) -> float:
    """Tries exchanges of two locations' contents, and returns the objective."""
    worth, locations = objective(block.targets, block.scores, block.picks), block.open_locations
    for _ in range(moves):
        one, other = (
            locations[random_below(block.rng, len(locations))],
            locations[random_below(block.rng, len(locations))],
        )
        a, b, here, there = block.slotting[one], block.slotting[other], block.zone_of[one], block.zone_of[other]
        if not (allowed(block.rules, one, b) and allowed(block.rules, other, a)):
            continue
        if here != there:
            both, picks = _count(block, a, b), block.frequency[a] - block.frequency[b]
            change_here = block.links[b, here] - block.links[a, here] - both
            change_there = block.links[a, there] - block.links[b, there] - both
            _shift(block, here, there, change_here, change_there, picks)
            tried = objective(block.targets, block.scores, block.picks)
            if not metropolis_accepts(block.rng, worth - tried, temperature):
                _shift(block, here, there, -change_here, -change_there, -picks)
                continue
            worth = tried
            _relink(block, a, here, there)
            _relink(block, b, there, here)
        block.slotting[one], block.slotting[other] = b, a
    return worth
