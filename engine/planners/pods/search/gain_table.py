"""Annealing many times faster, where a table of every incoming SKU's worth in every pod fits in memory.

The table gives each exchange a quick estimate that is never too low for weights of 0 or more. Nearly all
exchanges fail on that; the few that pass are priced in full.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Ints, Longs, ints
from engine.planners.pods.search.pair_weights import Pairs, Weights
from engine.planners.pods.search.state import Shelves, can_exchange, exchange, exchange_gain, joining_gain
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform

MOST_CELLS = 16_000_000
HOPELESS = 10  # temperatures: a loss this large is accepted once in 20,000 times
ESTIMATES_A_MOVE = 16  # take about as long as one exchange priced in full


class Screen(NamedTuple):
    """Columns are the incoming SKUs by rank, and a last one for an empty slot. The other arrays are by open slot."""

    among: Weights  # the pair weights of the incoming SKUs
    joining: Weights  # by pod: the summed weight with its other distinct SKUs
    pod: Ints
    column: Ints
    staying: Weights  # the worth of its SKU where it is
    single: Weights  # 1 if no other slot of the pod holds that SKU


def weights_among(pairs: Pairs, pod_count: int) -> Weights | None:
    """`Screen.among`, which all threads share; None if the tables would be too large."""
    incoming = len(pairs.weights) // len(pairs.rank)
    if len(pairs.keys) or incoming * pod_count > MOST_CELLS:
        return None
    among = np.zeros((incoming + 1, incoming + 1), np.float32)
    among[:-1, :-1] = pairs.weights.reshape(incoming, -1)[:, :incoming]
    return among + among.T


def screen_for(shelves: Shelves, among: Weights) -> Screen:
    slots, pods = shelves.open_slots.values, len(shelves.pod_starts) - 1
    screen = Screen(
        among=among,
        joining=np.zeros((pods, len(among)), np.float32),
        pod=ints(shelves.pod_of[slots]),
        column=np.zeros(len(slots), np.int32),
        staying=np.zeros(len(slots), np.float32),
        single=np.zeros(len(slots), np.float32),
    )
    _fill(shelves, screen)
    return screen


@inline
def _copies(shelves: Shelves, sku: int, first: int, end: int) -> int:
    copies = 0
    for slot in range(first, end):
        copies += shelves.filling[slot] == sku
    return copies


@inline
def _note_slot(shelves: Shelves, screen: Screen, place: int) -> None:
    slot, pod = shelves.open_slots.values[place], screen.pod[place]
    sku = shelves.filling[slot]
    screen.column[place] = len(screen.among) - 1 if sku == NONE else shelves.pairs.rank[sku]
    screen.staying[place] = 0.0 if sku == NONE else joining_gain(shelves, slot, sku, False, True)
    screen.single[place] = _copies(shelves, sku, shelves.pod_starts[pod], shelves.pod_starts[pod + 1]) == 1


@kernel
def _fill(shelves: Shelves, screen: Screen) -> None:
    incoming, rank = len(screen.among) - 1, shelves.pairs.rank
    for pod in range(len(screen.joining)):
        if shelves.open_slots.starts[pod] == shelves.open_slots.starts[pod + 1]:
            continue
        for slot in range(shelves.pod_starts[pod], shelves.pod_starts[pod + 1]):
            sku = shelves.filling[slot]
            if sku == NONE or _copies(shelves, sku, shelves.pod_starts[pod], slot):
                continue
            for column in range(incoming):
                stored = rank[sku] >= incoming
                weight = (
                    shelves.pairs.weights[column * len(rank) + rank[sku]] if stored else screen.among[rank[sku], column]
                )
                screen.joining[pod, column] += weight
    for place in range(len(screen.pod)):
        _note_slot(shelves, screen, place)


@inline
def _note_exchange(shelves: Shelves, screen: Screen, place: int) -> None:
    """The slot has got another SKU; `screen` still has the old one."""
    pod, nothing = screen.pod[place], len(screen.among) - 1
    gone = screen.among[screen.column[place] if screen.single[place] else nothing]
    for other in range(shelves.open_slots.starts[pod], shelves.open_slots.starts[pod + 1]):
        _note_slot(shelves, screen, other)
    come, joining = screen.among[screen.column[place] if screen.single[place] else nothing], screen.joining[pod]
    for column in range(nothing):
        joining[column] += come[column] - gone[column]


@kernel
def screened_anneal(shelves: Shelves, screen: Screen, clock: Longs, moves: int, temperature: float) -> None:
    """Takes a slot and tries the others in turn, until one exchange is made. Works until `clock[0]` is at `moves`."""
    count, slots, rng = len(screen.pod), shelves.open_slots.values, shelves.rng
    while clock[0] < moves:
        here, there = random_below(rng, count), random_below(rng, count)
        _note_slot(shelves, screen, here)  # with fading, other pods change what a SKU is worth here
        pod, column, single = screen.pod[here], screen.column[here], screen.single[here]
        joining, among, staying = screen.joining[pod], screen.among[column], screen.staying[here]
        hopeless, tried, priced = np.float32(-HOPELESS * temperature), 0, 1
        for _ in range(count):
            there = there + 1 if there + 1 < count else 0
            tried += 1
            other = screen.column[there]
            estimate = screen.joining[screen.pod[there], column] + joining[other] - screen.staying[there] - staying
            estimate -= among[other] * (single + screen.single[there])
            if estimate <= hopeless or screen.pod[there] == pod or other == column:
                continue
            least = temperature * math.log(1 - uniform(rng))
            if estimate <= least or not can_exchange(shelves, slots[here], slots[there]):
                continue
            priced += 1
            gain = exchange_gain(shelves, slots[here], slots[there], False)
            if gain > least:
                exchange(shelves, slots[here], slots[there], gain)
                _note_exchange(shelves, screen, here)
                _note_exchange(shelves, screen, there)
                priced += 8
                break
        clock[0] += priced + tried // ESTIMATES_A_MOVE
