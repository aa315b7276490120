"""VNS, VNS-SA and AVNS, which Li, Deng and Ma (2024, V-B) compare with.

The paper names only the neighbourhoods: one or many items exchanged, between two pods or among several.
Here each shake is followed by a local search, as is usual for VNS.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.adaptive import REJECTED, Course, Wheel, judge, new_wheel, solve_adaptively, spin
from engine.planners.pods.search.state import (
    Shelves,
    any_open_slot,
    can_exchange,
    exchange,
    exchange_gain,
    swap_contents,
)
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_choice
from engine.solving.search import Search

ONE_SWAP, TWO_SWAPS, THREE_PODS, FOUR_PODS = range(4)


class Walk(NamedTuple):
    adaptive: bool
    scan: int
    wheel: Wheel
    exchanges: Ints  # of this iteration, a row each
    neighbourhood: Longs  # the next one, in the fixed order


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    """A method's parameters say which it is: VNS-SA has temperatures, and AVNS scores."""
    adaptive = "reaction" in search.parameters

    def setup(shelves: Shelves, course: Course) -> tuple[list[Wheel], Callable[[int], int]]:
        walk = walk_for(adaptive, search.parameters["scan"])
        return [walk.wheel] * adaptive, partial(iterate, shelves, course, walk)

    return solve_adaptively(problem, search, setup)


def walk_for(adaptive: bool, scan: int) -> Walk:
    return Walk(adaptive, scan, new_wheel(FOUR_PODS + 1), np.zeros((9, 2), np.int32), np.zeros(1, np.int64))


@inline
def _exchange(shelves: Shelves, walk: Walk, made: int, one: int, other: int) -> int:
    if not can_exchange(shelves, one, other):
        return made
    exchange(shelves, one, other, exchange_gain(shelves, one, other, False))
    walk.exchanges[made, 0], walk.exchanges[made, 1] = one, other
    return made + 1


@inline
def _shake(shelves: Shelves, walk: Walk, neighbourhood: int) -> int:
    one, other = any_open_slot(shelves), any_open_slot(shelves)
    made = _exchange(shelves, walk, 0, one, other)
    if neighbourhood == TWO_SWAPS:
        second = random_choice(shelves.rng, shelves.open_slots, shelves.pod_of[one])
        return _exchange(
            shelves, walk, made, second, random_choice(shelves.rng, shelves.open_slots, shelves.pod_of[other])
        )
    for _ in range(neighbourhood - TWO_SWAPS):  # items pass round a ring of pods
        made = _exchange(shelves, walk, made, one, any_open_slot(shelves))
    return made


@inline
def _improve(shelves: Shelves, walk: Walk, made: int, slot: int) -> int:
    """The best of `scan` exchanges of this slot, if it gains."""
    best, most = slot, 1e-9
    for _ in range(walk.scan):
        other = any_open_slot(shelves)
        if can_exchange(shelves, slot, other):
            gain = exchange_gain(shelves, slot, other, False)
            if gain > most:
                best, most = other, gain
    return _exchange(shelves, walk, made, slot, best)


@kernel
def iterate(shelves: Shelves, course: Course, walk: Walk, iterations: int) -> int:
    moves = 0
    for _ in range(iterations):
        before = shelves.worth[0]
        neighbourhood = spin(walk.wheel, shelves.rng) if walk.adaptive else walk.neighbourhood[0]
        made = shaken = _shake(shelves, walk, neighbourhood)
        for at in range(2 * shaken):
            made = _improve(shelves, walk, made, walk.exchanges[at // 2, at % 2])
        gain = shelves.worth[0] - before
        score = judge(shelves, course, gain)
        if score == REJECTED:
            shelves.worth[0] = before
            for at in range(made - 1, -1, -1):
                swap_contents(shelves, walk.exchanges[at, 0], walk.exchanges[at, 1])
        else:
            walk.wheel.scores[neighbourhood] += score
        walk.neighbourhood[0] = ONE_SWAP if gain > 1e-9 else (neighbourhood + 1) % len(walk.wheel.weights)
        moves += 1 + 2 * shaken * walk.scan
    return moves
