"""The evaluator's loops over orders, compiled but plain. No solver shares code with them."""

import numpy as np

from engine.arrays import CSR, Floats, Ints, Longs
from engine.solving.jit import inline, jit


@jit
def orders_with_both(orders_of: CSR, ones: Ints, others: Ints) -> Floats:
    """Counts the orders that hold both SKUs of each pair, by merging their sorted lists of orders."""
    both = np.zeros(len(ones))
    for pair in range(len(ones)):
        a, a_end = orders_of.starts[ones[pair]], orders_of.starts[ones[pair] + 1]
        b, b_end = orders_of.starts[others[pair]], orders_of.starts[others[pair] + 1]
        shared = 0
        while a < a_end and b < b_end:
            order_a, order_b = orders_of.values[a], orders_of.values[b]
            shared += order_a == order_b
            a += order_a <= order_b
            b += order_b <= order_a
        both[pair] = shared
    return both


@jit
def visits_by_order(orders: CSR, contents: CSR, pods_of: CSR) -> Ints:
    """Counts each order's visits: fetch the pod with most of its missing SKUs, the earlier on a tie, and repeat."""
    visits = np.zeros(len(orders.starts) - 1, np.int32)
    missing = np.zeros(len(pods_of.starts) - 1, np.bool_)
    coverage = np.zeros(len(contents.starts) - 1, np.int32)  # by pod: the missing SKUs that it holds
    useful = np.zeros(len(coverage), np.int32)  # the pods that hold any of the order's SKUs
    multiple = np.zeros(len(coverage), np.int32)  # those that hold two or more
    for order in range(len(visits)):
        useful_count = 0
        for line in range(orders.starts[order], orders.starts[order + 1]):
            sku = orders.values[line]
            for at in range(pods_of.starts[sku], pods_of.starts[sku + 1]):
                pod = pods_of.values[at]
                missing[sku] = True
                if coverage[pod] == 0:
                    useful[useful_count] = pod
                    useful_count += 1
                coverage[pod] += 1
        multiple_count = 0
        for at in range(useful_count):
            if coverage[useful[at]] > 1:
                multiple[multiple_count] = useful[at]
                multiple_count += 1
        candidates, most = np.sort(multiple[:multiple_count]), 0
        for pod in candidates:
            most = max(most, coverage[pod])
        # Coverage only falls, so one pass in the pods' order for each size meets them in the right turn.
        for size in range(most, 1, -1):
            for pod in candidates:
                if coverage[pod] != size:
                    continue
                visits[order] += 1
                for held in range(contents.starts[pod], contents.starts[pod + 1]):
                    sku = contents.values[held]
                    if missing[sku]:
                        missing[sku] = False
                        for at in range(pods_of.starts[sku], pods_of.starts[sku + 1]):
                            coverage[pods_of.values[at]] -= 1
        # No pod holds two of the rest, so each takes a visit.
        for line in range(orders.starts[order], orders.starts[order + 1]):
            visits[order] += missing[orders.values[line]]
            missing[orders.values[line]] = False
        for at in range(useful_count):
            coverage[useful[at]] = 0
    return visits


@jit
def visits_at_station(orders: CSR, contents: CSR, pods_of: CSR, places: int) -> Floats:
    """Counts the visits with so many orders open at once. Each is shared among the orders by the lines that it serves.

    The pod with most of the missing lines comes, the earlier on a tie. Once it has left, the next orders take the
    places of those that are finished.
    """
    shares, pod_count = np.zeros(len(orders.starts) - 1), len(contents.starts) - 1
    is_missing = np.zeros((len(pods_of.starts) - 1, places), np.bool_)  # by SKU and place
    missing = np.zeros(len(is_missing), np.int32)  # by SKU: its missing lines
    order_at, lines_left = np.zeros(places, np.int32), np.zeros(places, np.int32)
    # A tournament among the pods: they are the second half, and each earlier entry is the better of its two children.
    scores = np.zeros(2 * pod_count, np.int64)
    for pod in range(pod_count):
        _add_score(scores, pod, pod_count - 1 - pod)
    next_order = 0
    while True:
        for place in range(places):
            while lines_left[place] == 0 and next_order < len(shares):
                for sku in orders.values[orders.starts[next_order] : orders.starts[next_order + 1]]:
                    if pods_of.starts[sku] < pods_of.starts[sku + 1]:
                        is_missing[sku, place] = True
                        missing[sku] += 1
                        lines_left[place] += 1
                        for at in range(pods_of.starts[sku], pods_of.starts[sku + 1]):
                            _add_score(scores, pods_of.values[at], pod_count)
                order_at[place] = next_order
                next_order += 1
        lines, fetched = scores[1] // pod_count, pod_count - 1 - scores[1] % pod_count
        if lines == 0:
            return shares
        for held in range(contents.starts[fetched], contents.starts[fetched + 1]):
            sku = contents.values[held]
            if missing[sku] == 0:
                continue
            for place in range(places):
                if is_missing[sku, place]:
                    is_missing[sku, place] = False
                    lines_left[place] -= 1
                    shares[order_at[place]] += 1 / lines
            for at in range(pods_of.starts[sku], pods_of.starts[sku + 1]):
                _add_score(scores, pods_of.values[at], -pod_count * missing[sku])
            missing[sku] = 0


@inline
def _add_score(scores: Longs, pod: int, change: int) -> None:
    node = len(scores) // 2 + pod
    scores[node] += change
    while node > 1:
        better, node = max(scores[node], scores[node ^ 1]), node // 2
        if scores[node] == better:
            break
        scores[node] = better
