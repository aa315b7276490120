"""A local search whose exchanges are judged by pod visits themselves.

Pair weights are only a proxy for visits. Here an exchange that looks promising by its pairs is made on trial, and the
orders that hold either of its SKUs are replayed. They are replayed in samples, so that a bad exchange is dropped early.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, Longs, padded
from engine.planners.pods.search.anneal import propose
from engine.planners.pods.search.state import (
    DRY_RUN,
    PodSearchState,
    can_exchange,
    commit_exchange,
    exchange_gain,
    swap_without_scoring,
)
from engine.site.orders import Orders
from engine.solving.jit import as_int64, inline, kernel, lowest_bit
from engine.solving.rng import metropolis_accepts, random_below

SAMPLES = 16  # into which an exchange's orders are split
LINES_PER_PROPOSAL = 4  # what a proposal counts as, so that the work ends even if nothing is replayed


class CoverScratch(NamedTuple):
    """This is the working space in which one order is covered with pods. No pod has coverage between orders."""

    stamp: Longs  # rises with each order replayed, so that `missing` need not be cleared
    missing: Longs  # by SKU: the stamp, if the order still misses it
    coverage: Ints  # by pod: the missing SKUs that it holds
    touched: Ints  # the pods with any coverage
    multiple: Longs  # a bit a pod: its coverage is 2 or more


class TrialScratch(NamedTuple):
    """This is the working space of an exchange on trial."""

    involved: Ints  # by SKU: 1 if it is in one of the two pods
    changed_orders: Ints
    new_visits: Ints  # for each of `changed_orders`


class OrderVisits(NamedTuple):
    """`visits` holds each order's pod visits under the state's assignment, and `total[0]` their weighted sum."""

    orders: CSR
    orders_of: CSR  # by SKU
    weights: Floats
    visits: Ints
    total: Floats
    pods_of: CSR  # by SKU: its distinct pods come first, `pod_counts` of them
    pod_counts: Ints
    lines_replayed: Longs
    cover: CoverScratch
    trial: TrialScratch


def new_order_visits(state: PodSearchState, orders: Orders, weights: Floats) -> OrderVisits:
    pods, skus = len(state.layout.pod_starts) - 1, orders.sku_count
    history = OrderVisits(
        orders=orders.lines,
        orders_of=orders.by_sku,
        weights=weights,
        visits=np.zeros(len(orders), np.int32),
        total=padded(0),
        pods_of=CSR(state.slots_of.starts, np.zeros_like(state.slots_of.values)),
        pod_counts=np.zeros(skus, np.int32),
        lines_replayed=padded(0, np.int64),
        cover=CoverScratch(
            stamp=padded(0, np.int64),
            missing=np.zeros(skus + 1, np.int64),
            coverage=np.zeros(pods, np.int32),
            touched=np.zeros(pods + 1, np.int32),
            multiple=np.zeros(pods // 64 + 1, np.int64),
        ),
        trial=TrialScratch(
            involved=np.zeros(skus + 1, np.int32),
            changed_orders=np.zeros(len(orders), np.int32),
            new_visits=np.zeros(len(orders), np.int32),
        ),
    )
    _replay_all(state, history)
    return history


@inline
def _list_pods(state: PodSearchState, history: OrderVisits, sku: int) -> None:
    """Brings a SKU's row of `pods_of` up to date."""
    if sku == NONE:
        return
    first, count, seen = state.slots_of.starts[sku], 0, history.cover.coverage
    for at in range(first, state.slots_of.starts[sku + 1]):
        pod = state.layout.pod_of[state.slots_of.values[at]]
        history.pods_of.values[first + count] = pod
        count += seen[pod] == 0
        seen[pod] = 1
    for at in range(first, first + count):
        seen[history.pods_of.values[at]] = 0
    history.pod_counts[sku] = count


@inline
def _fetch(state: PodSearchState, history: OrderVisits, pod: int) -> None:
    """Picks the missing SKUs that this pod holds, and takes them off every pod's coverage."""
    cover = history.cover
    for slot in range(state.layout.pod_starts[pod], state.layout.pod_starts[pod + 1]):
        sku = state.assignment[slot]
        if cover.missing[sku] == cover.stamp[0]:
            cover.missing[sku] = 0
            first = history.pods_of.starts[sku]
            for at in range(first, first + history.pod_counts[sku]):
                cover.coverage[history.pods_of.values[at]] -= 1


@inline
def _replay(state: PodSearchState, history: OrderVisits, order: int) -> int:
    """Counts an order's visits: one a line, less what the pods with two or more of the missing SKUs save."""
    cover = history.cover
    cover.stamp[0] += 1
    coverage, touched, multiple = cover.coverage, cover.touched, cover.multiple
    visits, pods, most = 0, 0, 0
    for line in range(history.orders.starts[order], history.orders.starts[order + 1]):
        sku = history.orders.values[line]
        cover.missing[sku] = cover.stamp[0]
        first, count = history.pods_of.starts[sku], history.pod_counts[sku]
        visits += count > 0
        for at in range(first, first + count):
            pod = history.pods_of.values[at]
            coverage[pod] += 1
            touched[pods] = pod
            pods += coverage[pod] == 1
            multiple[pod >> 6] |= as_int64(coverage[pod] > 1) << (pod & 63)
            most = max(most, coverage[pod])
    for size in range(most, 1, -1):
        for word in range(len(multiple)):
            bits = multiple[word]
            while bits:
                pod = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if coverage[pod] == size:
                    visits -= size - 1
                    _fetch(state, history, pod)
    for at in range(pods):
        coverage[touched[at]] = multiple[touched[at] >> 6] = 0
    return visits


@kernel
def _replay_all(state: PodSearchState, history: OrderVisits) -> None:
    for sku in range(len(history.pod_counts)):
        _list_pods(state, history, sku)
    for order in range(len(history.visits)):
        history.visits[order] = _replay(state, history, order)
        history.total[0] += history.weights[order] * history.visits[order]


@inline
def _mark_involved(state: PodSearchState, history: OrderVisits, slot: int, mark: int) -> None:
    pod = state.layout.pod_of[slot]
    for neighbour in range(state.layout.pod_starts[pod], state.layout.pod_starts[pod + 1]):
        history.trial.involved[state.assignment[neighbour]] = mark


@inline
def _may_change(history: OrderVisits, order: int, counted_elsewhere: int) -> bool:
    """Tells whether an order needs replaying. With just one SKU from the two pods, its visits stay as they are."""
    involved = 0
    for line in range(history.orders.starts[order], history.orders.starts[order + 1]):
        sku = history.orders.values[line]
        if sku == counted_elsewhere:
            return False
        involved += history.trial.involved[sku]
    return involved > 1


@inline
def _delta_visits(state: PodSearchState, history: OrderVisits, a: int, b: int, allowed: float) -> tuple[float, int]:
    """Returns the weighted rise in visits once SKUs `a` and `b` have moved, and the number of orders that change.

    The rise is infinite as soon as the samples so far show that it will pass `allowed`.
    """
    rise, squares, changed = 0.0, 0.0, 0
    offset = random_below(state.rng, SAMPLES)
    for sample in range(SAMPLES):
        for sku in (a, b):
            if sku == NONE:
                continue
            first = history.orders_of.starts[sku] + (offset + sample) % SAMPLES
            for at in range(first, history.orders_of.starts[sku + 1], SAMPLES):
                order = as_int64(history.orders_of.values[at])
                history.lines_replayed[0] += history.orders.starts[order + 1] - history.orders.starts[order]
                if not _may_change(history, order, a if sku == b else NONE):
                    continue
                visits = _replay(state, history, order)
                if visits != history.visits[order]:
                    history.trial.changed_orders[changed], history.trial.new_visits[changed] = order, visits
                    changed += 1
                    change = history.weights[order] * (visits - history.visits[order])
                    rise, squares = rise + change, squares + change * change
        seen = (sample + 1) / SAMPLES
        if rise - allowed * seen > 1.2 * math.sqrt(squares * (1 - seen)) + 1e-12:
            return math.inf, 0
    return rise, changed


@inline
def _swap_on_trial(state: PodSearchState, history: OrderVisits, one: int, other: int) -> None:
    swap_without_scoring(state, one, other)
    _list_pods(state, history, as_int64(state.assignment[one]))
    _list_pods(state, history, as_int64(state.assignment[other]))


@kernel
def polish(
    state: PodSearchState, history: OrderVisits, until_lines: int, filter_temperature: float, proxy_weight: float
) -> None:
    """Tries exchanges until `until_lines` order lines have been replayed in all.

    Only an exchange whose gain in pair weight passes the Metropolis rule at `filter_temperature` is replayed. It is
    made if it lowers the weighted visits less `proxy_weight` times the state's objective.
    """
    while history.lines_replayed[0] < until_lines:
        history.lines_replayed[0] += LINES_PER_PROPOSAL
        one, other = propose(state)
        if state.layout.pod_of[one] == state.layout.pod_of[other] or not can_exchange(state, one, other):
            continue
        gain = exchange_gain(state, one, other, DRY_RUN)
        if not metropolis_accepts(state.rng, -gain, filter_temperature):
            continue
        a, b = as_int64(state.assignment[one]), as_int64(state.assignment[other])
        _swap_on_trial(state, history, one, other)
        _mark_involved(state, history, one, 1)
        _mark_involved(state, history, other, 1)
        rise, changed = _delta_visits(state, history, a, b, proxy_weight * gain)
        _mark_involved(state, history, one, 0)
        _mark_involved(state, history, other, 0)
        if rise == math.inf:
            _swap_on_trial(state, history, one, other)
            continue
        swap_without_scoring(state, one, other)  # pairs are counted from the assignment as it was
        commit_exchange(state, one, other, gain)
        history.total[0] += rise
        for change in range(changed):
            history.visits[history.trial.changed_orders[change]] = history.trial.new_visits[change]
