"""Exchanges judged by the pod visits of the orders that they touch."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, Longs
from engine.planners.pods.search.anneal import propose
from engine.planners.pods.search.state import Shelves, can_exchange, exchange, exchange_gain, swap_contents
from engine.site.orders import Orders
from engine.solving.jit import as_int64, inline, kernel, lowest_bit
from engine.solving.rng import metropolis_accepts, random_below

ROUNDS = 16  # an exchange's orders are replayed in this many samples, so that a bad one is dropped early


class Replay(NamedTuple):
    """`visits` holds each order's pod visits under the shelves' filling, and `total[0]` their weighted sum."""

    orders: CSR
    orders_of: CSR
    weights: Floats
    visits: Ints
    total: Floats
    pods_of: CSR  # by SKU: its distinct pods come first, `pod_counts` of them
    pod_counts: Ints
    changes: Ints  # scratch: a row an order whose visits change, with the new number
    involved: Ints  # scratch, by SKU: 1 if it is in one of the two pods
    missing: Longs  # scratch, by SKU: the last replay in which it was missing
    offer: Ints  # scratch, by pod: the missing SKUs that it holds
    touched: Ints  # scratch: the pods with an offer
    rich: Longs  # scratch, a bit a pod: its offer is 2 or more
    clock: Longs  # replays so far, and order lines replayed


def replay_for(shelves: Shelves, orders: Orders, weights: Floats) -> Replay:
    pods, skus = len(shelves.pod_starts) - 1, orders.sku_count
    replay = Replay(
        orders=orders.lines,
        orders_of=orders.by_sku,
        weights=weights,
        visits=np.zeros(len(orders), np.int32),
        total=np.zeros(16),
        pods_of=CSR(shelves.slots_of.starts, np.zeros_like(shelves.slots_of.values)),
        pod_counts=np.zeros(skus, np.int32),
        changes=np.zeros((len(orders), 2), np.int32),
        involved=np.zeros(skus + 1, np.int32),
        missing=np.zeros(skus + 1, np.int64),
        offer=np.zeros(pods, np.int32),
        touched=np.zeros(pods + 1, np.int32),
        rich=np.zeros(pods // 64 + 1, np.int64),
        clock=np.zeros(16, np.int64),
    )
    _replay_all(shelves, replay)
    return replay


@inline
def _list_pods(shelves: Shelves, replay: Replay, sku: int) -> None:
    if sku == NONE:
        return
    first, count = shelves.slots_of.starts[sku], 0
    for at in range(first, shelves.slots_of.starts[sku + 1]):
        pod = shelves.pod_of[shelves.slots_of.values[at]]
        replay.pods_of.values[first + count] = pod
        count += replay.offer[pod] == 0
        replay.offer[pod] = 1
    for at in range(first, first + count):
        replay.offer[replay.pods_of.values[at]] = 0
    replay.pod_counts[sku] = count


@inline
def _fetch(shelves: Shelves, replay: Replay, pod: int) -> None:
    for slot in range(shelves.pod_starts[pod], shelves.pod_starts[pod + 1]):
        sku = shelves.filling[slot]
        if replay.missing[sku] == replay.clock[0]:
            replay.missing[sku] = 0
            first = replay.pods_of.starts[sku]
            for at in range(first, first + replay.pod_counts[sku]):
                replay.offer[replay.pods_of.values[at]] -= 1


@inline
def _visits(shelves: Shelves, replay: Replay, order: int) -> int:
    """A visit a line, less what the pods with two or more of the missing SKUs save."""
    replay.clock[0] += 1
    offer, touched, rich = replay.offer, replay.touched, replay.rich
    visits, pods, most = 0, 0, 0
    for line in range(replay.orders.starts[order], replay.orders.starts[order + 1]):
        sku = replay.orders.values[line]
        replay.missing[sku] = replay.clock[0]
        first, count = replay.pods_of.starts[sku], replay.pod_counts[sku]
        visits += count > 0
        for at in range(first, first + count):
            pod = replay.pods_of.values[at]
            offer[pod] += 1
            touched[pods] = pod
            pods += offer[pod] == 1
            rich[pod >> 6] |= as_int64(offer[pod] > 1) << (pod & 63)
            most = max(most, offer[pod])
    for size in range(most, 1, -1):
        for word in range(len(rich)):
            bits = rich[word]
            while bits:
                pod = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if offer[pod] == size:
                    visits -= size - 1
                    _fetch(shelves, replay, pod)
    for at in range(pods):
        offer[touched[at]] = rich[touched[at] >> 6] = 0
    return visits


@kernel
def _replay_all(shelves: Shelves, replay: Replay) -> None:
    for sku in range(len(replay.pod_counts)):
        _list_pods(shelves, replay, sku)
    for order in range(len(replay.visits)):
        replay.visits[order] = _visits(shelves, replay, order)
        replay.total[0] += replay.weights[order] * replay.visits[order]


@inline
def _mark(shelves: Shelves, replay: Replay, slot: int, mark: int) -> None:
    pod = shelves.pod_of[slot]
    for neighbour in range(shelves.pod_starts[pod], shelves.pod_starts[pod + 1]):
        replay.involved[shelves.filling[neighbour]] = mark


@inline
def _may_change(replay: Replay, order: int, counted_elsewhere: int) -> bool:
    """An order with just one SKU from the two pods takes as many visits wherever that SKU is."""
    involved = 0
    for line in range(replay.orders.starts[order], replay.orders.starts[order + 1]):
        sku = replay.orders.values[line]
        if sku == counted_elsewhere:
            return False
        involved += replay.involved[sku]
    return involved > 1


@inline
def _rise(shelves: Shelves, replay: Replay, a: int, b: int, allowed: float) -> tuple[float, int]:
    """The weighted rise in visits now that `a` and `b` have moved, and the number of orders that change.

    The rise is infinite as soon as the sample so far shows that it will pass `allowed`.
    """
    rise, squares, changed = 0.0, 0.0, 0
    offset = random_below(shelves.rng, ROUNDS)
    for sample in range(ROUNDS):
        for sku in (a, b):
            if sku == NONE:
                continue
            first = replay.orders_of.starts[sku] + (offset + sample) % ROUNDS
            for at in range(first, replay.orders_of.starts[sku + 1], ROUNDS):
                order = as_int64(replay.orders_of.values[at])
                replay.clock[1] += replay.orders.starts[order + 1] - replay.orders.starts[order]
                if not _may_change(replay, order, a if sku == b else NONE):
                    continue
                visits = _visits(shelves, replay, order)
                if visits != replay.visits[order]:
                    replay.changes[changed, 0], replay.changes[changed, 1] = order, visits
                    changed += 1
                    change = replay.weights[order] * (visits - replay.visits[order])
                    rise, squares = rise + change, squares + change * change
        seen = (sample + 1) / ROUNDS
        if rise - allowed * seen > 1.2 * math.sqrt(squares * (1 - seen)) + 1e-12:
            return math.inf, 0
    return rise, changed


@inline
def _swap(shelves: Shelves, replay: Replay, one: int, other: int) -> None:
    swap_contents(shelves, one, other)
    _list_pods(shelves, replay, as_int64(shelves.filling[one]))
    _list_pods(shelves, replay, as_int64(shelves.filling[other]))


@kernel
def polish(shelves: Shelves, replay: Replay, lines: int, sieve: float, trust: float) -> None:
    """Works until the clock shows that `lines` order lines have been replayed in all.

    Only an exchange whose pair worth passes an annealing test at the temperature `sieve` is replayed. It
    is made if it lowers the weighted visits less `trust` times the pair worth.
    """
    while replay.clock[1] < lines:
        replay.clock[1] += 4
        one, other = propose(shelves)
        if shelves.pod_of[one] == shelves.pod_of[other] or not can_exchange(shelves, one, other):
            continue
        gain = exchange_gain(shelves, one, other, False)
        if not metropolis_accepts(shelves.rng, -gain, sieve):
            continue
        a, b = as_int64(shelves.filling[one]), as_int64(shelves.filling[other])
        _swap(shelves, replay, one, other)
        _mark(shelves, replay, one, 1)
        _mark(shelves, replay, other, 1)
        rise, changed = _rise(shelves, replay, a, b, trust * gain)
        _mark(shelves, replay, one, 0)
        _mark(shelves, replay, other, 0)
        if rise == math.inf:
            _swap(shelves, replay, one, other)
            continue
        swap_contents(shelves, one, other)  # pairs are counted from the filling as it was
        exchange(shelves, one, other, gain)
        replay.total[0] += rise
        for change in range(changed):
            replay.visits[replay.changes[change, 0]] = replay.changes[change, 1]
