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
from engine.planners.pods.planner import goal_of
from engine.planners.pods.problem import OBJECTIVES, pod_problem
from engine.site.layouts.generated import correlated_site
from engine.solving.cp_sat import Outcome
from engine.solving.search import Search
from tests.engine.planners.pods.builders import (
    WORKED_ORDERS,
    assignment_of,
    correlated_pods,
    pod_cases,
    pod_site,
)


def brute_force(problem):
    figures = []
    for items in set(permutations([*problem.incoming, *[-1] * (len(problem.open_slots) - len(problem.incoming))])):
        assignment = problem.fixed.copy()
        assignment[problem.open_slots] = items
        placed = problem.open_slots[np.array(items) >= 0]
        if problem.compatibility.admits(placed, assignment[placed]).all():
            figures.append(evaluate.objective_figure(problem, assignment))
    return min(figures) if problem.objective == "visits" else max(figures)


def proved_by_cp_sat(problem):
    search = Search(goal_of(problem), Options(time_limit=600, threads=1), Monitor())
    search.keep(random_fill(problem, 0))
    exact.improve(problem, search)
    evaluate.check(problem, search.kept.solution)
    assert search.proved
    return search.bound


@pytest.mark.parametrize(
    ("pods", "start", "visits"),
    [
        (["A.", "."], ["A.", "D"], 1),  # the start takes 2 visits, just one more than the best
        (["BC", "AB", "C.", "X."], ["BC", "AB", "CD", "X."], 3),  # AB and CD cover the order, but BC comes first
    ],
)
def test_visits_are_proved_by_cutting_off_each_assignment_with_a_smaller_cover(pods, start, visits):
    problem = pod_problem(pod_site(pods, "D", ["ABCD"]))
    search = Search(goal_of(problem), Options(iterations=100_000, threads=1), Monitor())
    search.keep(assignment_of(problem, start))
    exact.improve(problem, search)
    assert (search.proved, search.bound) == (True, visits)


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


def bound_after(problem, start, outcome, monkeypatch):
    """Returns the bound that the method reports if CP-SAT ends with this outcome."""
    monkeypatch.setattr(exact, "solve_model", lambda *_: outcome)
    search = Search(goal_of(problem), Options(time_limit=600, threads=1), Monitor())
    search.keep(assignment_of(problem, start))
    exact.improve(problem, search)
    return search.bound


def test_an_unfinished_bound_on_the_gain_adds_the_locks_and_the_rounding(monkeypatch):
    problem = pod_problem(correlated_pods(["X.", "Y.", "."], "AB", {"AX": 0.25, "BY": 0.5}))
    problem = replace(problem, fixed=assignment_of(problem, ["XA", "Y.", "."]))
    # The model counts 0.5 as 1e8, so its bound is 0.4. The lock adds 0.25, and two pairs may be rounded by 0.5e-8 each.
    bound = bound_after(problem, ["XA", "Y.", "B"], Outcome(None, 0.8e8, False), monkeypatch)
    assert bound == pytest.approx(0.65 + 1e-8, abs=1e-12)


@pytest.mark.parametrize(("covers", "bound"), [(5.2, 6), (6 + 1e-9, 6), (11, 8)])
def test_an_unfinished_bound_on_visits_is_rounded_up_but_not_past_the_plan(covers, bound, monkeypatch):
    problem = pod_problem(pod_site(["A.", "D."], "BC", WORKED_ORDERS))  # AC and DB take 8 visits
    assert bound_after(problem, ["AC", "DB"], Outcome(None, covers, False), monkeypatch) == bound
