"""Adaptive large neighbourhood search (Li, Deng and Ma, 2024, Algorithms 1 and 3 to 7)."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, Longs, ints
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.adaptive import REJECTED, Course, Wheel, judge, new_wheel, solve_adaptively, spin
from engine.planners.pods.search.state import Shelves, fits, joining_gain
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform
from engine.solving.search import Search

DESTROYERS, REPAIRERS = ("random", "pod", "worst"), ("max correlation", "regret")
RANDOM, POD, WORST = range(3)
REGRET = 1


class Ruin(NamedTuple):
    """The working space of an iteration. The first `removed` of `slots` were emptied; any others were spare."""

    most: int  # L max
    shuffled: Ints  # the open slots, dealt from the front without repeats
    pods: Ints  # those with open slots, likewise
    slots: Ints
    items: Ints  # what each of `slots` held
    placed: Flags  # by item
    gains: Floats  # by item and slot: Δ
    destroy: Wheel
    repair: Wheel
    uses: Longs  # by destroy and repair method


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    uses: list[Longs] = []

    def setup(shelves: Shelves, course: Course) -> tuple[list[Wheel], Callable[[int], int]]:
        ruin = ruin_for(shelves, search.parameters["most_removed"])
        uses.append(ruin.uses)
        return [ruin.destroy, ruin.repair], partial(iterate, shelves, course, ruin)

    filling = solve_adaptively(problem, search, setup)
    if (total := np.sum(uses, axis=0)).any():
        shares = total / total.sum()
        for kind, names, axis in (("Destroy", DESTROYERS, 1), ("Repair", REPAIRERS, 0)):
            parts = (f"{name} {share:.0%}" for name, share in zip(names, shares.sum(axis), strict=True))
            search.notes.append(f"{kind} operators used: {', '.join(parts)}.")
        search.details["operator_use"] = {
            destroyer: dict(zip(REPAIRERS, row, strict=True))
            for destroyer, row in zip(DESTROYERS, total.tolist(), strict=True)
        }
    return filling


def ruin_for(shelves: Shelves, most_removed: int) -> Ruin:
    pods = ints(np.flatnonzero(shelves.open_slots.sizes))
    most = max(2, most_removed) if most_removed else max(math.ceil(math.sqrt(len(pods))), 10)
    return Ruin(
        most=most,
        shuffled=ints(shelves.open_slots.values),
        pods=pods,
        slots=np.zeros(2 * most, np.int32),
        items=np.zeros(2 * most, np.int32),
        placed=np.zeros(most, bool),
        gains=np.zeros((most, 2 * most)),
        destroy=new_wheel(len(DESTROYERS)),
        repair=new_wheel(len(REPAIRERS)),
        uses=np.zeros((len(DESTROYERS), len(REPAIRERS)), np.int64),
    )


@inline
def _deal(shelves: Shelves, deck: Ints, dealt: int) -> int:
    at = dealt + random_below(shelves.rng, len(deck) - dealt)
    deck[dealt], deck[at] = deck[at], deck[dealt]
    return int(deck[dealt])


@inline
def _deal_items(shelves: Shelves, ruin: Ruin, dealt: int, chosen: int, wanted: int) -> tuple[int, int]:
    """Adds random filled slots until there are `wanted`. Returns how far the deck and the list have got."""
    while chosen < wanted and dealt < len(ruin.shuffled):
        ruin.slots[chosen] = _deal(shelves, ruin.shuffled, dealt)
        chosen += shelves.filling[ruin.slots[chosen]] != NONE
        dealt += 1
    return dealt, chosen


@inline
def _pod_destroy(shelves: Shelves, ruin: Ruin, wanted: int) -> int:
    """Algorithm 4: one item from each of some pods."""
    chosen = 0
    for dealt in range(len(ruin.pods)):
        pod, seen = _deal(shelves, ruin.pods, dealt), 0
        for slot in shelves.open_slots.values[shelves.open_slots.starts[pod] : shelves.open_slots.starts[pod + 1]]:
            if shelves.filling[slot] != NONE:
                seen += 1
                if random_below(shelves.rng, seen) == 0:
                    ruin.slots[chosen] = slot
        chosen += seen > 0
        if chosen == wanted:
            break
    return chosen


@inline
def _worst_destroy(shelves: Shelves, ruin: Ruin, wanted: int) -> int:
    """Algorithm 5: the worse half of some items, and as many again from the others."""
    dealt, chosen = _deal_items(shelves, ruin, 0, 0, wanted)
    worth, slots, half = ruin.gains[0], ruin.slots, (chosen + 1) // 2
    for at in range(chosen):
        worth[at] = joining_gain(shelves, slots[at], shelves.filling[slots[at]], False, True)
    for at in range(half):
        for later in range(at + 1, chosen):
            if worth[later] < worth[at]:
                worth[at], worth[later], slots[at], slots[later] = worth[later], worth[at], slots[later], slots[at]
    return _deal_items(shelves, ruin, dealt, half, wanted)[1]


@inline
def _destroy(shelves: Shelves, ruin: Ruin, method: int) -> tuple[int, int]:
    """Empties some slots. Returns their number, and that with the spare slots which repair may use too."""
    wanted = 2 + math.ceil((ruin.most - 2) * uniform(shelves.rng))
    if method == RANDOM:  # Algorithm 3
        removed = _deal_items(shelves, ruin, 0, 0, wanted)[1]
    else:
        removed = _pod_destroy(shelves, ruin, wanted) if method == POD else _worst_destroy(shelves, ruin, wanted)
    spaces = removed
    for dealt in range(min(wanted, len(ruin.shuffled))):
        ruin.slots[spaces] = _deal(shelves, ruin.shuffled, dealt)
        spaces += shelves.filling[ruin.slots[spaces]] == NONE
    for at in range(spaces):
        slot = ruin.slots[at]
        ruin.items[at] = shelves.filling[slot]
        if at < removed:
            shelves.worth[0] -= joining_gain(shelves, slot, shelves.filling[slot], False, True)
            shelves.filling[slot], ruin.placed[at] = NONE, False
    return removed, spaces


@inline
def _price_slot(shelves: Shelves, ruin: Ruin, removed: int, space: int) -> None:
    slot = ruin.slots[space]
    for item in range(removed):
        usable = not ruin.placed[item] and shelves.filling[slot] == NONE and fits(shelves, slot, ruin.items[item])
        ruin.gains[item, space] = joining_gain(shelves, slot, ruin.items[item], False, False) if usable else -math.inf


@inline
def _best_space(shelves: Shelves, ruin: Ruin, item: int, spaces: int) -> tuple[int, float]:
    """The item's best slot, and its regret (Eq. 18) against the best in another pod."""
    gains, best, second = ruin.gains[item], 0, -math.inf
    for space in range(1, spaces):
        if gains[space] > gains[best]:
            best = space
    for space in range(spaces):
        if gains[space] > second and shelves.pod_of[ruin.slots[space]] != shelves.pod_of[ruin.slots[best]]:
            second = gains[space]
    return best, gains[best] - second


@inline
def _repair(shelves: Shelves, ruin: Ruin, method: int, removed: int, spaces: int) -> bool:
    """Algorithms 6 and 7. False if the slots' limits leave an item without a place."""
    for space in range(spaces):
        _price_slot(shelves, ruin, removed, space)
    for _ in range(removed):
        chosen, into, highest = NONE, NONE, -math.inf
        for item in range(removed):
            if not ruin.placed[item]:
                space, regret = _best_space(shelves, ruin, item, spaces)
                if ruin.gains[item, space] == -math.inf:
                    return False
                urgency = regret if method == REGRET else ruin.gains[item, space]
                if urgency > highest:
                    chosen, into, highest = item, space, urgency
        shelves.worth[0] += ruin.gains[chosen, into]
        shelves.filling[ruin.slots[into]], ruin.placed[chosen] = ruin.items[chosen], True
        for space in range(spaces):
            if shelves.pod_of[ruin.slots[space]] == shelves.pod_of[ruin.slots[into]]:
                _price_slot(shelves, ruin, removed, space)
    return True


@kernel
def iterate(shelves: Shelves, course: Course, ruin: Ruin, iterations: int) -> int:
    """Lines 7 to 20 of Algorithm 1. Of the shelves, only the filling and the worth are kept in step."""
    moves = 0
    for _ in range(iterations):
        before, destroyer, repairer = (
            shelves.worth[0],
            spin(ruin.destroy, shelves.rng),
            spin(ruin.repair, shelves.rng),
        )
        ruin.uses[destroyer, repairer] += 1
        removed, spaces = _destroy(shelves, ruin, destroyer)
        if not _repair(shelves, ruin, repairer, removed, spaces):
            shelves.worth[0] = -math.inf
        score = judge(shelves, course, shelves.worth[0] - before)
        if score == REJECTED:
            shelves.worth[0] = before
            for at in range(spaces):
                shelves.filling[ruin.slots[at]] = ruin.items[at]
        else:
            ruin.destroy.scores[destroyer] += score
            ruin.repair.scores[repairer] += score
        moves += removed * spaces
    return moves
