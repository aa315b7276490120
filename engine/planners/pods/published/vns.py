"""Variable neighbourhood search in the three forms that Li, Deng and Ma (2024, V-B) compare with.

Each iteration shakes the assignment by a random move from one of four neighbourhoods. VNS takes them in turn, goes
back to the first after a gain, and accepts nothing worse. VNS-SA accepts as simulated annealing does. AVNS draws the
neighbourhood from a roulette wheel. The paper names only the neighbourhoods: one or many items exchanged, between two
pods or among several. Here each shake is followed by a local search, as is usual for VNS.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs, padded
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.adaptive import (
    REJECTED,
    TOLERANCE,
    AdaptiveRun,
    RouletteWheel,
    accept_or_reject,
    cool,
    new_wheel,
    select_operator,
    solve_adaptively,
)
from engine.planners.pods.search.state import (
    DRY_RUN,
    PodSearchState,
    can_exchange,
    commit_exchange,
    exchange_gain,
    random_open_slot,
    swap_without_scoring,
)
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_choice
from engine.solving.search import Search

NEIGHBOURHOODS = 4
ONE_SWAP, TWO_SWAPS, THREE_PODS, FOUR_PODS = range(NEIGHBOURHOODS)
MAX_EXCHANGES = 9  # in an iteration: 3 to shake, and one more for each of their 6 slots


class VnsState(NamedTuple):
    """The i-th exchange of the current iteration was of slots `ones[i]` and `others[i]`, so that it can be undone."""

    adaptive: bool  # whether the wheel chooses the neighbourhood
    scan: int  # the exchanges that the local search tries for each shaken slot
    wheel: RouletteWheel
    next_neighbourhood: Longs  # in the fixed order
    ones: Ints
    others: Ints


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    """Runs the form that the method's parameters imply: VNS-SA has temperatures, and AVNS has scores."""
    adaptive = "reaction" in search.parameters

    def start_run(state: PodSearchState, run: AdaptiveRun) -> tuple[list[RouletteWheel], Callable[[int], int]]:
        vns = new_vns_state(adaptive, search.parameters["scan"])
        return [vns.wheel] if adaptive else [], partial(iterate, state, run, vns)

    return solve_adaptively(problem, search, start_run)


def new_vns_state(adaptive: bool, scan: int) -> VnsState:
    ones, others = np.zeros((2, MAX_EXCHANGES), np.int32)
    return VnsState(adaptive, scan, new_wheel(NEIGHBOURHOODS), padded(ONE_SWAP, np.int64), ones, others)


@kernel
def iterate(state: PodSearchState, run: AdaptiveRun, vns: VnsState, iterations: int) -> int:
    """Shakes, searches locally and accepts or undoes the result, so many times. Returns the work done in moves."""
    moves = 0
    for _ in range(iterations):
        current = state.objective[0]
        neighbourhood = select_operator(vns.wheel, state.rng) if vns.adaptive else vns.next_neighbourhood[0]
        made = shaken = shake(state, vns, neighbourhood)
        for at in range(shaken):
            for slot in (vns.ones[at], vns.others[at]):
                made = local_search(state, vns, made, slot)
        gain = state.objective[0] - current
        score = accept_or_reject(state, run, gain)
        if score == REJECTED:
            state.objective[0] = current
            for at in range(made - 1, -1, -1):
                swap_without_scoring(state, vns.ones[at], vns.others[at])
        else:
            vns.wheel.scores[neighbourhood] += score
        cool(run.annealing)
        vns.next_neighbourhood[0] = ONE_SWAP if gain > TOLERANCE else (neighbourhood + 1) % NEIGHBOURHOODS
        moves += 1 + 2 * shaken * vns.scan
    return moves


@inline
def shake(state: PodSearchState, vns: VnsState, neighbourhood: int) -> int:
    """Makes a random move from a neighbourhood, and returns the number of exchanges that it took."""
    one, other = random_open_slot(state), random_open_slot(state)
    made = _try_exchange(state, vns, 0, one, other)
    if neighbourhood == TWO_SWAPS:  # between the same two pods
        open_slots, pod_of = state.layout.open_slots, state.layout.pod_of
        second_one = random_choice(state.rng, open_slots, pod_of[one])
        second_other = random_choice(state.rng, open_slots, pod_of[other])
        return _try_exchange(state, vns, made, second_one, second_other)
    for _ in range(neighbourhood - TWO_SWAPS):  # items pass round a ring of pods
        made = _try_exchange(state, vns, made, one, random_open_slot(state))
    return made


@inline
def local_search(state: PodSearchState, vns: VnsState, made: int, slot: int) -> int:
    """Makes the best of `scan` random exchanges of this slot, if it gains. Returns the exchanges made by then."""
    best, highest = slot, TOLERANCE
    for _ in range(vns.scan):
        other = random_open_slot(state)
        if can_exchange(state, slot, other):
            gain = exchange_gain(state, slot, other, DRY_RUN)
            if gain > highest:
                best, highest = other, gain
    return _try_exchange(state, vns, made, slot, best)


@inline
def _try_exchange(state: PodSearchState, vns: VnsState, made: int, one: int, other: int) -> int:
    """Makes and records an exchange, if it is possible. Returns the exchanges made by then."""
    if not can_exchange(state, one, other):
        return made
    commit_exchange(state, one, other, exchange_gain(state, one, other, DRY_RUN))
    vns.ones[made], vns.others[made] = one, other
    return made + 1
