"""Splits the way from today's slotting to a plan into short chains of moves, after each of which a crew can stop.

A *path* starts at an empty location, and each move fills the location that the last one left. It can be cut anywhere.
A *ring* has no empty location, so one SKU waits at the staging place. A long ring is done in parts: its waiting SKU
goes into the location last left, and is fetched again for the next part.
"""

import heapq

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.zones.problem import ZoneProblem

MAX_STEPS = 20  # of a chain, so that a crew can finish it within a shift
MEASURING_WORK = 4e6  # in order lines read, for the costs by which chains are ordered
STAGED = -2  # in place of a location

Move = tuple[int, int, int]  # the SKU, from, to
Chain = list[Move]


def chains_to(problem: ZoneProblem, slotting: Ints) -> list[Chain]:
    """Lists the chains, the most rewarding first as far as their order is free."""
    from engine.planners.zones.construction.stand_in import StandIn  # here, as it loads numba

    stand_in = StandIn(problem, np.random.default_rng(0))
    stand_in.measure(slotting, MEASURING_WORK)
    layout, pick_cost = problem.layout, stand_in.pick_costs
    cost_today = np.where(layout.home == NONE, pick_cost.max(), pick_cost[layout.home])
    gains = (problem.demand[:-1] * (cost_today - pick_cost[layout.places(slotting)])).tolist()
    planned = slotting.tolist()

    def loss_per_step(chain: Chain) -> float:
        return -float(
            sum(gains[sku] for sku, _, target in chain if target >= 0 and planned[target] == sku) / len(chain)
        )

    return list(heapq.merge(*_series(problem, slotting), key=loss_per_step))


def step_count(problem: ZoneProblem, slotting: Ints) -> int:
    return sum(len(chain) for series in _series(problem, slotting) for chain in series)


def _series(problem: ZoneProblem, slotting: Ints) -> list[list[Chain]]:
    """Returns, for each path and ring, its chains in the order in which they must be done."""
    stored, changed = problem.layout.stored, np.flatnonzero((slotting != NONE) & (slotting != problem.layout.stored))
    skus, targets = slotting[changed], changed.tolist()
    waiting = dict(
        zip(targets, zip(skus.tolist(), problem.layout.home[skus].tolist(), targets, strict=True), strict=True)
    )

    def follow(location: int) -> Chain:
        moves = []
        while move := waiting.pop(location, None):
            moves.append(move)
            location = move[1]
        return moves

    paths = [follow(location) for location in changed[stored[changed] == NONE].tolist()]
    rings = [follow(location) for location in targets if location in waiting]
    cut = [[path[at : at + MAX_STEPS] for at in range(0, len(path), MAX_STEPS)] for path in paths]
    return cut + [_ring_chains(problem, ring) for ring in rings]


def _ring_chains(problem: ZoneProblem, ring: Chain) -> list[Chain]:
    """Does a ring in parts. Each stages the least picked SKU that fits where that part leaves room for it."""
    chains = []
    while ring:
        last, count = _next_part(problem, ring)
        *others, (sku, source, _) = ring[last + 1 :] + ring[: last + 1]
        parked = others[count - 1][1]
        chains.append([(sku, source, STAGED), *others[:count], (sku, STAGED, parked)])
        ring = [*others[count:], (sku, parked, ring[last][2])] if count < len(others) else []
    return chains


def _next_part(problem: ZoneProblem, ring: Chain) -> tuple[int, int]:
    """Returns which move of the ring is of the SKU to stage, and how many others are made while it waits."""
    if len(ring) < MAX_STEPS:
        return min(range(len(ring)), key=lambda at: problem.demand[ring[at][0]]), len(ring) - 1
    # The SKU staged last comes last in the ring, so looking at its end is enough unless SKUs are barred.
    first = 0 if problem.rules.limited else max(0, len(ring) - 5 * MAX_STEPS)
    skus = ints(ring[first:])[:, 0]
    least_picked = np.argsort(problem.demand[skus], kind="stable")
    candidates, skus = first + least_picked, skus[least_picked]
    for count in range(MAX_STEPS - 2, 0, -1):
        room = ints([ring[(at + count) % len(ring)][1] for at in candidates.tolist()])
        if (fits := problem.rules.allow(room, skus)).any():
            return int(candidates[fits.argmax()]), count
    return int(candidates[0]), len(ring) - 1  # no SKU fits any location on the way
