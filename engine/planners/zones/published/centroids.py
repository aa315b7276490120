"""The objective of Al Nashmi (2024, Eq. 4) for one block, and its annealing.

A zone's *score* is the number of co-orders among its SKUs. Each zone has a target share of all scores and of all
picks, its two *centroids*. The objective is the sum of the scores, less a penalty for each deviation from a centroid.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints
from engine.planners.zones.construction.placement import allowed
from engine.planners.zones.problem import Rules
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, metropolis_accepts, random_below


class Deviation(NamedTuple):
    """A deviation says how a total above or below its centroid counts: 1 is penalised, 0 ignored, -1 rewarded."""

    above: float
    below: float


class CentroidTargets(NamedTuple):
    """These are the terms in which the models differ."""

    score_shares: Floats  # these two by zone: the weighting coefficients e and h
    picking_shares: Floats
    score_deviation: Deviation
    picking_deviation: Deviation
    t: float  # the parameter `penalty`


class BlockState(NamedTuple):
    """This is one thread's slotting of a block. Every exchange keeps `affinity`, `scores` and `picks` in step.

    It is flat on purpose: `anneal` is often much slower with `partners`, `counts` and `frequency` nested.
    """

    rules: Rules
    targets: CentroidTargets
    open_locations: Ints
    zone_of: Ints  # by location, counted within the block
    partners: CSR  # by SKU: the block's other SKUs that it is ordered with, rising
    counts: Ints  # the orders of each such pair, T in Eq. 8
    frequency: Floats  # by SKU, and 0 for NONE
    slotting: Ints
    affinity: Floats  # by SKU and zone: its co-orders with the SKUs there; 0 for NONE
    scores: Floats  # these two by zone: C and P
    picks: Floats
    rng: RngState


def coefficients(ratio: list[float], slots: Floats) -> Floats:
    """Returns each zone's weighting coefficient: the mean of its shares of the ratio and of the slots (Table 1)."""
    spread = np.interp(np.linspace(0, 1, len(slots)), np.linspace(0, 1, len(ratio)), ratio) + 1e-12
    return np.asarray((spread / spread.sum() + slots / slots.sum()) / 2)


@inline
def _penalty(surplus: float, deviation: Deviation, t: float) -> float:
    """Returns the term of Eq. 3, which is negative, for a total that lies `surplus` above its centroid."""
    size = abs(surplus)
    return (deviation.above if surplus > 0 else deviation.below) * size * (size / (t * size + 1) - 1)


@kernel
def objective(targets: CentroidTargets, scores: Floats, picks: Floats) -> float:
    """Returns the objective of Eq. 4, with the penalties of Eq. 10 and 11, from each zone's score and picks."""
    all_scores, all_picks = 0.0, 0.0
    for zone in range(len(scores)):
        all_scores += scores[zone]
        all_picks += picks[zone]
    total, scale = all_scores, all_scores / max(all_picks, 1.0)
    for zone in range(len(scores)):
        score_surplus = scores[zone] - all_scores * targets.score_shares[zone]
        picking_surplus = picks[zone] - all_picks * targets.picking_shares[zone]
        total += _penalty(score_surplus, targets.score_deviation, targets.t)
        total += scale * _penalty(picking_surplus, targets.picking_deviation, targets.t)
    return total


@inline
def _co_orders(block: BlockState, one: int, other: int) -> float:
    """Looks up, by bisection, how many orders hold both SKUs."""
    if one == NONE or other == NONE:
        return 0.0
    low, high = block.partners.starts[one], block.partners.starts[one + 1]
    while low < high:
        middle = (low + high) >> 1
        if block.partners.values[middle] == other:
            return float(block.counts[middle])
        if block.partners.values[middle] < other:
            low = middle + 1
        else:
            high = middle
    return 0.0


@inline
def _move_affinity(block: BlockState, sku: int, source: int, target: int) -> None:
    """Updates the affinities of a SKU's partners as it goes from one zone to another."""
    if sku != NONE:
        for at in range(block.partners.starts[sku], block.partners.starts[sku + 1]):
            block.affinity[block.partners.values[at], source] -= block.counts[at]
            block.affinity[block.partners.values[at], target] += block.counts[at]


@inline
def _shift_totals(
    block: BlockState, here: int, there: int, change_here: float, change_there: float, picks: float
) -> None:
    """Changes two zones' scores, and moves so many picks from the first to the second."""
    block.scores[here] += change_here
    block.scores[there] += change_there
    block.picks[here] -= picks
    block.picks[there] += picks


@kernel
def anneal(block: BlockState, moves: int, temperature: float) -> float:
    """Tries exchanges of two locations' contents, and returns the objective."""
    current, locations = objective(block.targets, block.scores, block.picks), block.open_locations
    for _ in range(moves):
        source = locations[random_below(block.rng, len(locations))]
        target = locations[random_below(block.rng, len(locations))]
        a, b = block.slotting[source], block.slotting[target]
        here, there = block.zone_of[source], block.zone_of[target]
        if not (allowed(block.rules, source, b) and allowed(block.rules, target, a)):
            continue
        if here != there:
            both, picks = _co_orders(block, a, b), block.frequency[a] - block.frequency[b]
            change_here = block.affinity[b, here] - block.affinity[a, here] - both
            change_there = block.affinity[a, there] - block.affinity[b, there] - both
            _shift_totals(block, here, there, change_here, change_there, picks)
            tried = objective(block.targets, block.scores, block.picks)
            if not metropolis_accepts(block.rng, current - tried, temperature):
                _shift_totals(block, here, there, -change_here, -change_there, -picks)
                continue
            current = tried
            _move_affinity(block, a, here, there)
            _move_affinity(block, b, there, here)
        block.slotting[source], block.slotting[target] = b, a
    return current
