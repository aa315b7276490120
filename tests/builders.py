"""Small sites from short notation, and slow definitions of the figures to hold the product against."""

from collections import Counter
from itertools import combinations

import numpy as np
from hypothesis import strategies as st

from engine.arrays import grouped
from engine.planners.sequence.problem import RefillProblem
from engine.site.building import site_from_columns

WORKED_ORDERS = ["AB", "AB", "AC", "B", "CD"]
WORKED_NEEDS = ["AB", "BC", "AC", "CD"]


def order_columns(orders):
    lines = [(f"O{number}", sku) for number, order in enumerate(orders) for sku in order]
    return {"order": [order for order, _ in lines], "sku": [sku for _, sku in lines]}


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


def refill_site(needs, buffers):
    pairs = [(f"U{number + 1}", sku) for number, unit in enumerate(needs) for sku in unit]
    refill = {"unit": [unit for unit, _ in pairs], "sku": [sku for _, sku in pairs]}
    return site_from_columns("test", {"Refill": refill, "Settings": {"setting": ["buffers"], "value": [buffers]}})


def refill_problem(needs, buffers, opening=0):
    """SKUs are numbered in alphabetical order."""
    numbers = {sku: number for number, sku in enumerate(sorted({sku for unit in needs for sku in unit}))}
    units = [number for number, unit in enumerate(needs) for _ in unit]
    by_unit = grouped(units, [numbers[sku] for unit in needs for sku in unit], len(needs))
    return RefillProblem(by_unit, len(numbers), buffers, opening)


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


def groups_of(problem, schedule):
    """The SKUs on the buffers at each step."""
    groups = [set(schedule.entering[: problem.buffers].tolist())]
    for old, new in zip(schedule.leaving.tolist(), schedule.entering[problem.buffers :].tolist(), strict=False):
        groups.append(groups[-1] - {old} | {new})
    return groups


def trips_by_definition(problem, groups):
    """Tries every set of steps for each unit."""

    def fewest(skus):
        sizes = range(len(skus) + 1)
        return next(n for n in sizes if any(skus <= set().union(*chosen) for chosen in combinations(groups, n)))

    return sum(fewest(set(problem.needs.row(unit).tolist())) for unit in range(problem.needs.row_count))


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


@st.composite
def refill_problems(draw, letters="ABCDEFGHI", most_units=9):
    needs = draw(st.lists(st.sets(st.sampled_from(letters), min_size=1, max_size=8), min_size=1, max_size=most_units))
    buffers = draw(st.integers(1, 4))
    frozen = draw(st.booleans()) and len(set().union(*needs)) >= buffers
    return refill_problem(needs, buffers, opening=draw(st.integers(1, buffers)) if frozen else 0)


seeds = st.integers(0, 1000)
