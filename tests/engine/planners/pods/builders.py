"""Small pod sites from short notation, and slow definitions of their figures to hold the product against."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import strategies as st

from engine import Options, plan_pods
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.search import pair_weights
from engine.planners.pods.search.state import new_search_state
from engine.site.building import site_from_columns
from tests.builders import order_columns

WORKED_ORDERS = ["AB", "AB", "AC", "B", "CD"]


def pod_site(pods, incoming, orders=None, skus=None, slots=None, **sheets):
    """Builds a site in which a letter is a SKU and a dot an empty slot. `skus` and `slots` hold further columns."""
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


def assignment_of(problem, pods):
    numbers = {code: number for number, code in enumerate(problem.site.skus)} | {".": -1}
    return np.array([numbers[sku] for pod in pods for sku in pod], np.int32)


def pods_of(problem, assignment):
    letters = np.append(problem.site.skus, ".")[assignment]
    return ["".join(letters[problem.slots.of_pod(pod)]) for pod in range(problem.slots.pod_count)]


def sorted_pods(problem, assignment):
    return ["".join(sorted(pod)) for pod in pods_of(problem, assignment)]


def correlated_pods(pods, incoming, correlations, **columns):
    """Builds a site whose correlations are given by pair, as in {"AB": 0.5}."""
    ones, others = zip(*correlations, strict=True)
    sheet = {"sku_a": ones, "sku_b": others, "correlation": list(correlations.values())}
    return pod_site(pods, incoming, Correlations=sheet, **columns)


def refilled(site, method, **parameters):
    """Returns every outcome that a method gives over several seeds, with each pod's SKUs in alphabetical order."""
    plans = (plan_pods(site, Options(method=method, seed=seed, holdout=0, parameters=parameters)) for seed in range(12))
    return {" ".join(sorted_pods(plan.problem, plan.assignment)) for plan in plans}


def _pair_weights(problem):
    return pair_weights.strongest_pairs(problem.correlation.rows, problem.incoming, problem.sku_count, lambda: False)


def state_of(pods, correlations, **columns):
    """Returns a problem and a search state of it. In `pods`, a capital is stored stock and a small letter incoming."""
    stored = ["".join("." if sku.islower() else sku for sku in pod) for pod in pods]
    incoming = "".join(filter(str.islower, "".join(pods))).upper()
    problem = pod_problem(correlated_pods(stored, incoming, correlations, **columns))
    assignment = assignment_of(problem, [pod.upper() for pod in pods])
    return problem, new_search_state(problem, _pair_weights(problem), assignment, np.random.default_rng(0))


def random_state(problem, seed, discount=1, hashed=False):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pair_weights, "DENSE_CELLS", 0 if hashed else pair_weights.DENSE_CELLS)
        pairs = _pair_weights(problem)
    assert bool(len(pairs.keys)) == hashed
    return new_search_state(problem, pairs, random_fill(problem, seed), np.random.default_rng(seed), discount)


def visits_by_definition(pods, orders, places=1):
    waiting, station, visits = [set(order) & set("".join(pods)) for order in orders], [], 0
    while True:
        while waiting and len(station) < places:
            station = list(filter(None, [*station, waiting.pop(0)]))
        if not station:
            return visits
        fetched = set(max(pods, key=lambda pod: sum(len(order & set(pod)) for order in station)))
        station, visits = list(filter(None, (order - fetched for order in station))), visits + 1


def gain_by_definition(before, after, orders, by_slots=False):
    def correlation(a, b):
        either = sum(a in order or b in order for order in orders)
        return sum(a in order and b in order for order in orders) / either if either else 0

    def pair_sum(pod):
        pairs = combinations(sorted(set(pod) - {"."}), 2)
        return sum(correlation(a, b) * (min(pod.count(a), pod.count(b)) if by_slots else 1) for a, b in pairs)

    return sum(map(pair_sum, after)) - sum(map(pair_sum, before))


@st.composite
def pod_cases(draw, letters="ABCDEFG", most_pods=5, most_slots=5):
    """Draws (pods, incoming, orders), with repeats within a pod, uneven pods and spare slots."""
    pods = draw(
        st.lists(st.text(letters + "." * len(letters), min_size=1, max_size=most_slots), min_size=1, max_size=most_pods)
    )
    pods.append(".")
    incoming = draw(st.text(letters, min_size=1, max_size="".join(pods).count(".")))
    orders = draw(st.lists(st.text(letters, min_size=1, max_size=6), min_size=1, max_size=25))
    return pods, incoming, orders
