"""The evaluator's two loops over orders, compiled but plain. No solver shares code with them."""

import numpy as np

from engine.arrays import CSR, Floats, Ints
from engine.solving.jit import jit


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
