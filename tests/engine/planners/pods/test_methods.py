from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Monitor, Options, plan_pods
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.exact import solve as exact
from engine.planners.pods.planner import METHODS, PodsPlanner, goal_of
from engine.planners.pods.problem import OBJECTIVES, pod_problem
from engine.planners.pods.search import best
from engine.site.layouts.generated import correlated_site
from engine.solving.search import Search
from tests.engine.planners.pods.builders import WORKED_ORDERS, pod_cases, pod_site, pods_of

SEARCHES = ["alns", "vns", "vns-sa", "avns"]


def brute_force(problem):
    figures = []
    for items in set(permutations([*problem.incoming, *[-1] * (len(problem.open_slots) - len(problem.incoming))])):
        filling = problem.fixed.copy()
        filling[problem.open_slots] = items
        placed = problem.open_slots[np.array(items) >= 0]
        if problem.compatibility.admits(placed, filling[placed]).all():
            figures.append(evaluate.objective_figure(problem, filling))
    return min(figures) if problem.objective == "visits" else max(figures)


def proved_by_cp_sat(problem):
    search = Search(goal_of(problem), Options(time_limit=600, threads=1), Monitor())
    search.keep(random_fill(problem, 0))
    exact.improve(problem, search)
    evaluate.check(problem, search.kept[1])
    assert search.proved
    return search.bound


tiny_cases = pod_cases("ABCDE", 3, 4).filter(lambda case: "".join(case[0]).count(".") <= 6)


@settings(max_examples=90)
@given(tiny_cases, st.sampled_from(OBJECTIVES))
def test_cp_sat_alone_agrees_with_brute_force(case, objective):
    problem = pod_problem(pod_site(*case), objective)
    assert proved_by_cp_sat(problem) == pytest.approx(brute_force(problem))


@pytest.mark.parametrize("objective", ["correlation", "pairing"])
@pytest.mark.parametrize("seed", range(4))
def test_cp_sat_agrees_with_limits_and_negative_correlations(objective, seed):
    ones, others = zip(*((a, b) for a in "ABCD" for b in "ABCD" if a < b), strict=True)
    pairs = {"sku_a": ones, "sku_b": others, "correlation": np.random.default_rng(seed).uniform(-1, 1, 6).round(3)}
    limits = {"max_weight": ["", 1, "", 1, "", 1, "", ""]}
    site = pod_site(
        [
            "A...",
            "B...",
        ],
        "ABCCD",
        None,
        {"weight": {"C": 2}},
        limits,
        Correlations=pairs,
    )
    problem = pod_problem(site, objective)
    assert proved_by_cp_sat(problem) == pytest.approx(brute_force(problem))


def test_visits_are_proved_even_where_the_greedy_rule_takes_more_than_the_least_cover():
    problem = pod_problem(pod_site(["BC", "AB", "C.", "X."], "D", ["ABCD"]))
    assert proved_by_cp_sat(problem) == 3


def test_exact_proves_a_small_case_of_the_papers_kind():
    plan = plan_pods(correlated_site(20, 10, 5, 0), Options(method="exact", time_limit=600))
    assert (plan.optimal, plan.gap, plan.bound) == (True, 0, plan.figures["correlation_gain"])


def test_an_unfinished_proof_reports_a_bound_and_a_gap():
    site = correlated_site(30, 8, 5, 0, empty=40)
    plan = plan_pods(site, Options(method="exact", iterations=1_000_000, threads=1))
    assert not plan.optimal
    assert plan.bound > plan.figures["correlation_gain"]
    assert plan.gap == pytest.approx(plan.bound / plan.figures["correlation_gain"] - 1)


def test_a_model_too_large_is_refused_with_its_size(sample):
    with pytest.raises(InputError, match=r"90 pods for 4,800 orders would have about [\d,]+ variables"):
        plan_pods(sample, Options(method="exact"))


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
    before, after = "".join(pods), "".join(pods_of(plan.problem, plan.filling))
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


def test_greedy_joins_each_sku_to_its_closest_partner():
    for pods, incoming, wanted in ((["A.", "D."], "BC", {"AB", "CD"}), (["..", ".."], "ABCD", {"AB", "CD"})):
        for seed in range(5):
            plan = plan_pods(pod_site(pods, incoming, WORKED_ORDERS), Options(method="greedy", holdout=0, seed=seed))
            assert {"".join(sorted(pod)) for pod in pods_of(plan.problem, plan.filling)} == wanted


def test_dedicated_and_class_based_keep_like_with_like():
    site = pod_site(["A...", "....", "C...", "E..."], "AAABBBBDF", ["AB"])
    dedicated = plan_pods(site, Options(method="dedicated"))
    assert pods_of(dedicated.problem, dedicated.filling)[:2] == ["AAAA", "BBBB"]
    by_class = plan_pods(site, Options(method="class-based"))
    assert sorted("".join(pods_of(by_class.problem, by_class.filling)[:2])) == list("AAAABBBB")


def test_alns_reports_the_use_of_its_operators():
    options = Options(method="alns", time_limit=3600, parameters={"runs": 1, "intervals": 7})
    plan = plan_pods(correlated_site(60, 40, 5, 0), options)
    uses = [count for row in plan.to_dict()["details"]["operator_use"].values() for count in row.values()]
    assert (len(uses), sum(uses), min(uses) > 0) == (6, 700, True)
    assert any(remark.startswith("Destroy operators used: random") for remark in plan.remarks())


def test_threads_that_share_out_the_pods_give_a_sound_plan(sample, monkeypatch):
    monkeypatch.setattr(best, "LEAST_PART", 10)
    monkeypatch.setattr(best, "LEAST_PART_TO_ANNEAL", 10)
    plan = plan_pods(sample, Options(iterations=100_000, threads=5))
    evaluate.check(plan.problem, plan.filling)
    assert plan.figures["pod_visits"] < 0.8 * plan.baseline["pod_visits"]


@pytest.fixture
def worked():
    return plan_pods(
        pod_site(["A.", "D.", "."], "BC", WORKED_ORDERS), Options(method="exact", holdout=0, time_limit=600)
    )


def test_a_move_swaps_locks_and_counts_afresh(worked):
    moved = worked.moved(1, 3)
    assert (pods_of(moved.problem, moved.filling), moved.locked) == (["AC", "DB", "."], {3})
    assert (moved.figures["pod_visits"], moved.figures["correlation_gain"]) == (8, 0.25)
    assert (worked.optimal, moved.optimal, moved.gap) == (True, False, 0.25)
    assert moved.moved(3, 4).locked == {4}


def test_a_move_against_the_rules_is_explained(worked):
    assert "stored stock stays put" in worked.objection(1, 2)
    assert "Only incoming" in worked.objection(0, 4)
    assert "locked" in worked.with_locks(frozenset({3})).objection(1, 3)
    site = pod_site(["A.", "D."], "BC", WORKED_ORDERS, {"weight": {"C": 5}}, {"max_weight": ["", 4, "", ""]})
    with pytest.raises(InputError, match="C does not fit pod P1, slot 2, which takes weight up to 4"):
        plan_pods(site, Options(method="random")).moved(1, 3)


@pytest.mark.parametrize("method", METHODS.by_name)
def test_every_method_plans_around_the_locks(worked, method):
    plan = PodsPlanner().solve(
        worked.site, Options(method=method, holdout=0, iterations=50_000), Monitor(), earlier=worked.moved(1, 4)
    )
    assert (pods_of(plan.problem, plan.filling)[2], plan.locked, plan.baseline) == ("B", {4}, worked.baseline)
    assert "with 1 placement locked" in plan.remarks()[0]
    assert not replace(plan, optimal=True).with_locks(frozenset()).optimal


def test_running_again_around_locks_is_never_worse(sample, sample_plans):
    earlier = sample_plans["pods"]
    earlier = earlier.with_locks(frozenset(earlier.timeline.slots[:20].tolist()))
    plan = PodsPlanner().solve(sample, Options(iterations=500), Monitor(), earlier=earlier)
    assert plan.figures["pod_visits"] <= earlier.figures["pod_visits"]
