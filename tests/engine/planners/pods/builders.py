"""Small pod sites from short notation, and slow definitions of their figures to hold the product against."""

from collections import Counter
from itertools import combinations

import numpy as np
from hypothesis import strategies as st

from engine.site.building import site_from_columns
from tests.builders import order_columns

WORKED_ORDERS = ["AB", "AB", "AC", "B", "CD"]


def pod_site(pods, incoming, orders=None, skus=None, slots=None, **sheets):
    """A letter is a SKU, and a dot an empty slot. `skus` maps a column to its values by SKU; `slots` by slot."""
    required = Counter("".join(pods).replace(".", "") + incoming)
    sheets["SKUs"] = {"sku": list(required), "required_slots": list(required.values())}
    sheets["SKUs"] |= {name: [values.get(sku, "") for sku in required] for name, values in (skus or {}).items()}
    sheets["Pods"] = {
        "pod": [f"P{number + 1}" for number, pod in enumerate(pods) for _ in pod],
        "slot": [place + 1 for pod in pods for place in range(len(pod))],
        "sku": [sku.strip(".") for pod in pods for sku in pod],
        **(slots or {}),
    }
    if orders:
        sheets["Orders"] = order_columns(orders)
    return site_from_columns("test", sheets)


def filling_of(problem, pods):
    numbers = {code: number for number, code in enumerate(problem.site.skus)} | {".": -1}
    return np.array([numbers[sku] for pod in pods for sku in pod], np.int32)


def pods_of(problem, filling):
    letters = np.append(problem.site.skus, ".")[filling]
    return ["".join(letters[problem.slots.of_pod(pod)]) for pod in range(problem.slots.pod_count)]


def visits_by_definition(pods, orders):
    visits = 0
    for order in orders:
        missing = set(order) & set("".join(pods))
        while missing:
            missing -= set(max(pods, key=lambda pod: len(missing & set(pod))))
            visits += 1
    return visits


def gain_by_definition(before, after, orders, by_slots=False):
    def correlation(a, b):
        either = sum(a in order or b in order for order in orders)
        return sum(a in order and b in order for order in orders) / either if either else 0

    def worth(pod):
        pairs = combinations(sorted(set(pod) - {"."}), 2)
        return sum(correlation(a, b) * (min(pod.count(a), pod.count(b)) if by_slots else 1) for a, b in pairs)

    return sum(map(worth, after)) - sum(map(worth, before))


@st.composite
def pod_cases(draw, letters="ABCDEFG", most_pods=5, most_slots=5):
    """(pods, incoming, orders), with repeats within a pod, uneven pods and spare slots."""
    pods = draw(
        st.lists(st.text(letters + "." * len(letters), min_size=1, max_size=most_slots), min_size=1, max_size=most_pods)
    )
    pods.append(".")
    incoming = draw(st.text(letters, min_size=1, max_size="".join(pods).count(".")))
    orders = draw(st.lists(st.text(letters, min_size=1, max_size=6), min_size=1, max_size=25))
    return pods, incoming, orders
