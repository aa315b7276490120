"""Annealing many times faster, where a table of every incoming SKU's gain in every pod fits in memory.

The table gives each exchange a quick estimate that is never too low for weights of 0 or more. Nearly all
exchanges fail on that; the few that pass are evaluated in full.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Ints, Longs, ints, padded
from engine.planners.pods.search.pair_weights import PairWeights, Weights
from engine.planners.pods.search.state import (
    DRY_RUN,
    PodSearchState,
    can_exchange,
    commit_exchange,
    exchange_gain,
    removal_loss,
)
from engine.solving.jit import inline, kernel
from engine.solving.rng import random_below, uniform

MAX_CELLS = 16_000_000
HOPELESS = 10  # temperatures: a loss this large is accepted once in 20,000 times
ESTIMATES_PER_MOVE = 16  # take about as long as one exchange evaluated in full
MOVES_PER_UPDATE = 8  # and updating the table after an exchange takes about as long as this many


class PodGainTable(NamedTuple):
    """The table matches the state's assignment after every exchange.

    Its columns are the incoming SKUs by rank, and a last one for an empty slot.
    """

    incoming_weights: Weights  # by column and column
    insertion_gains: Weights  # by pod and column: the SKU's summed weight with the pod's other distinct SKUs
    pod: Ints  # by open slot, as are the next three
    column: Ints
    removal_losses: Weights
    only_copy: Weights  # 1 if no other slot of the pod holds that SKU
    moves_done: Longs  # the work so far, in exchanges evaluated in full


def incoming_weights_of(pairs: PairWeights, pod_count: int) -> Weights | None:
    """Returns the weights among the incoming SKUs, which all threads share, or None if a table would be too large."""
    incoming = len(pairs.weights) // len(pairs.rank)
    if len(pairs.keys) or incoming * pod_count > MAX_CELLS:
        return None
    upper = np.zeros((incoming + 1, incoming + 1), np.float32)
    upper[:-1, :-1] = pairs.weights.reshape(incoming, -1)[:, :incoming]
    return upper + upper.T


def new_gain_table(state: PodSearchState, incoming_weights: Weights) -> PodGainTable:
    slots, pods = state.layout.open_slots.values, len(state.layout.pod_starts) - 1
    table = PodGainTable(
        incoming_weights=incoming_weights,
        insertion_gains=np.zeros((pods, len(incoming_weights)), np.float32),
        pod=ints(state.layout.pod_of[slots]),
        column=np.zeros(len(slots), np.int32),
        removal_losses=np.zeros(len(slots), np.float32),
        only_copy=np.zeros(len(slots), np.float32),
        moves_done=padded(0, np.int64),
    )
    _fill_table(state, table)
    return table


@inline
def _copies(state: PodSearchState, sku: int, first: int, end: int) -> int:
    """Counts the slots from `first` up to `end` that hold this SKU."""
    copies = 0
    for slot in range(first, end):
        copies += state.assignment[slot] == sku
    return copies


@inline
def _update_slot(state: PodSearchState, table: PodGainTable, index: int) -> None:
    """Brings the entries of one open slot, given by its index among them, up to date."""
    slot, pod, pod_starts = state.layout.open_slots.values[index], table.pod[index], state.layout.pod_starts
    sku = state.assignment[slot]
    table.column[index] = len(table.incoming_weights) - 1 if sku == NONE else state.pairs.rank[sku]
    table.removal_losses[index] = 0.0 if sku == NONE else removal_loss(state, slot)
    table.only_copy[index] = _copies(state, sku, pod_starts[pod], pod_starts[pod + 1]) == 1


@kernel
def _fill_table(state: PodSearchState, table: PodGainTable) -> None:
    incoming, rank, layout = len(table.incoming_weights) - 1, state.pairs.rank, state.layout
    for pod in range(len(table.insertion_gains)):
        if layout.open_slots.starts[pod] == layout.open_slots.starts[pod + 1]:
            continue
        for slot in range(layout.pod_starts[pod], layout.pod_starts[pod + 1]):
            sku = state.assignment[slot]
            if sku == NONE or _copies(state, sku, layout.pod_starts[pod], slot):
                continue
            for column in range(incoming):
                if rank[sku] < incoming:
                    table.insertion_gains[pod, column] += table.incoming_weights[rank[sku], column]
                else:
                    table.insertion_gains[pod, column] += state.pairs.weights[column * len(rank) + rank[sku]]
    for index in range(len(table.pod)):
        _update_slot(state, table, index)


@inline
def _update_pod(state: PodSearchState, table: PodGainTable, index: int) -> None:
    """Brings a pod up to date whose open slot has got another SKU, while the table still has the old one."""
    pod, empty, open_starts = table.pod[index], len(table.incoming_weights) - 1, state.layout.open_slots.starts
    removed = table.incoming_weights[table.column[index] if table.only_copy[index] else empty]
    for other in range(open_starts[pod], open_starts[pod + 1]):
        _update_slot(state, table, other)
    added = table.incoming_weights[table.column[index] if table.only_copy[index] else empty]
    gains = table.insertion_gains[pod]
    for column in range(empty):
        gains[column] += added[column] - removed[column]


@kernel
def anneal_with_table(state: PodSearchState, table: PodGainTable, until_moves: int, temperature: float) -> None:
    """Takes a slot and tries the others in turn until one exchange is made, and repeats that up to `until_moves`."""
    count, slots, rng = len(table.pod), state.layout.open_slots.values, state.rng
    while table.moves_done[0] < until_moves:
        here, there = random_below(rng, count), random_below(rng, count)
        _update_slot(state, table, here)  # with discounts, other pods change what a SKU gains here
        pod, column, only_copy = table.pod[here], table.column[here], table.only_copy[here]
        gains, weights, loss = table.insertion_gains[pod], table.incoming_weights[column], table.removal_losses[here]
        hopeless, estimates, moves = np.float32(-HOPELESS * temperature), 0, 1
        for _ in range(count):
            there = there + 1 if there + 1 < count else 0
            estimates += 1
            other = table.column[there]
            estimate = table.insertion_gains[table.pod[there], column] + gains[other]
            estimate = estimate - table.removal_losses[there] - loss
            estimate -= weights[other] * (only_copy + table.only_copy[there])  # the two SKUs pass without meeting
            if estimate <= hopeless or table.pod[there] == pod or other == column:
                continue
            threshold = temperature * math.log(1 - uniform(rng))  # the Metropolis rule, drawn before the gain is known
            if estimate <= threshold or not can_exchange(state, slots[here], slots[there]):
                continue
            moves += 1
            gain = exchange_gain(state, slots[here], slots[there], DRY_RUN)
            if gain > threshold:
                commit_exchange(state, slots[here], slots[there], gain)
                _update_pod(state, table, here)
                _update_pod(state, table, there)
                moves += MOVES_PER_UPDATE
                break
        table.moves_done[0] += moves + estimates // ESTIMATES_PER_MOVE
