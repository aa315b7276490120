import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Options, plan_pods
from engine.planners.pods.planner import METHODS
from engine.planners.pods.problem import OBJECTIVES
from engine.site.layouts.generated import correlated_site
from tests.engine.planners.pods.builders import pod_cases, pod_site, pods_of

SEARCHES = ["alns", "vns", "vns-sa", "avns"]


@pytest.mark.parametrize("method", METHODS.by_name)
@settings(max_examples=15)
@given(pod_cases("ABCDEF", 4, 4), st.sampled_from(OBJECTIVES), st.randoms(use_true_random=True))
def test_every_method_obeys_the_rules(method, case, objective, random):
    pods, incoming, orders = case
    heavy = random.choice(incoming)
    empty = [slot for slot, sku in enumerate("".join(pods)) if sku == "."]
    strong = random.sample(empty, max(incoming.count(heavy), len(empty) // 2))
    limits = {"max_weight": [9 if slot in strong else 1 for slot in range(len("".join(pods)))]}
    site = pod_site(pods, incoming, orders, {"weight": {heavy: 5}}, limits)
    plan = plan_pods(site, Options(method=method, objective=objective, iterations=3000, threads=1))
    before, after = "".join(pods), "".join(pods_of(plan.problem, plan.assignment))
    assert all(old in (".", new) for old, new in zip(before, after, strict=True))
    assert sorted(after[slot] for slot in empty if after[slot] != ".") == sorted(incoming)
    assert all(slot in strong for slot in empty if after[slot] == heavy)


@pytest.mark.parametrize("empty", [75, 300])
def test_best_beats_the_searches_which_beat_greedy_which_beats_chance(empty):
    site = correlated_site(120, 60, 5, 0, empty)
    gain = {
        method: plan_pods(site, Options(method=method, iterations=1_000_000, threads=1)).figures["correlation_gain"]
        for method in METHODS.by_name.keys() - {"exact"}
    }
    assert all(gain["best"] > gain[method] > gain["greedy"] for method in SEARCHES), gain
    assert gain["greedy"] > gain["random"] > gain["dedicated"]
