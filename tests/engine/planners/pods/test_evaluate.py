from dataclasses import replace

import pytest
from hypothesis import given

from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import pod_problem
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    WORKED_ORDERS,
    assignment_of,
    gain_by_definition,
    pod_cases,
    pod_site,
    pods_of,
    visits_by_definition,
)


@pytest.fixture
def worked():
    return pod_problem(pod_site(["A.", "D."], "BC", WORKED_ORDERS))


def test_correlations_of_the_worked_example(worked):
    ones, others = assignment_of(worked, ["AACA"]), assignment_of(worked, ["BCDD"])
    assert worked.correlation.of(ones, others).tolist() == [0.5, 0.25, 0.5, 0]


@pytest.mark.parametrize(("pods", "gain", "visits"), [(["AB", "DC"], 1.0, 6), (["AC", "DB"], 0.25, 8)])
def test_figures_of_the_worked_example(worked, pods, gain, visits):
    figures = evaluate.figures(worked, assignment_of(worked, pods))
    assert figures == {"correlation_gain": gain, "pod_visits": visits, "pile_on": 9 / visits}


def test_topping_up_adds_no_pair_but_adds_pairing():
    problem = pod_problem(pod_site(["AAB."], "B", WORKED_ORDERS), "pairing")
    figures = evaluate.figures(problem, assignment_of(problem, ["AABB"]))
    assert (figures["correlation_gain"], figures["pairing"]) == (0, 0.5)


@pytest.mark.parametrize(("pods", "visits"), [(["BC", "AB", "CD"], 3), (["AB", "BC", "CD"], 2)])
def test_a_tie_goes_to_the_earlier_pod(pods, visits):
    problem = pod_problem(pod_site(pods, "", ["ABCD"]))
    assert evaluate.figures(problem, problem.fixed)["pod_visits"] == visits


def test_a_correlations_sheet_overrides_the_orders():
    given_pairs = {"sku_a": ["B", "A", "C"], "sku_b": ["A", "B", "C"], "correlation": [0.9, 0.9, 1]}
    problem = pod_problem(pod_site(["A.", "D."], "BC", WORKED_ORDERS, Correlations=given_pairs))
    assert evaluate.figures(problem, assignment_of(problem, ["AB", "DC"]))["correlation_gain"] == 0.9


@pytest.mark.parametrize(
    ("pods", "fault"), [(["BA", "DC"], "moved"), (["AB", "DB"], "required"), (["AB", "D."], "required")]
)
def test_a_faulty_assignment_gets_no_figures(worked, pods, fault):
    with pytest.raises(AssertionError, match=fault):
        evaluate.figures(worked, assignment_of(worked, pods))


def test_a_locked_placement_must_stay(worked):
    locked = replace(worked, fixed=assignment_of(worked, ["AB", "D."]))
    with pytest.raises(AssertionError, match="moved"):
        evaluate.check(locked, assignment_of(worked, ["AC", "DB"]))


def test_a_sku_may_not_get_more_slots_than_it_requires():
    problem = pod_problem(pod_site(["A.."], "B", ["AB"]))
    with pytest.raises(AssertionError, match="required"):
        evaluate.check(problem, assignment_of(problem, ["ABB"]))


def test_stored_stock_need_not_fit_its_slot():
    problem = pod_problem(pod_site(["A."], "B", ["AB"], {"weight": {"A": 5}}, {"max_weight": [1, 1]}))
    assert evaluate.figures(problem, assignment_of(problem, ["AB"]))["pod_visits"] == 1


def test_a_line_that_no_pod_holds_counts_for_neither_visits_nor_pile_on():
    problem = pod_problem(pod_site(["AB"], "", ["ABZ", "Z"]))
    assert evaluate.visit_figures(problem, problem.fixed, problem.orders) == {"pod_visits": 1, "pile_on": 2}


def test_visits_are_counted_afresh_for_other_orders_or_another_assignment(worked):
    first, second = worked.orders.split(0.6)  # AB, AB and then AC, B, CD
    good, bad = assignment_of(worked, ["AB", "DC"]), assignment_of(worked, ["AC", "DB"])
    cases = ((good, first), (good, second), (bad, first))
    assert [evaluate.visit_figures(worked, *case)["pod_visits"] for case in cases] == [2, 4, 4]


@pytest.mark.parametrize(("objective", "figure"), [("visits", 6), ("correlation", 0), ("pairing", 0.5)])
def test_the_objective_picks_its_own_figure(objective, figure):
    # Topping up B adds no pair, but a second pairing at 0.5. Only AC takes two visits.
    problem = pod_problem(pod_site(["AAB.", "CD"], "B", WORKED_ORDERS), objective)
    assert evaluate.objective_figure(problem, assignment_of(problem, ["AABB", "CD"])) == figure


@pytest.mark.parametrize(
    ("asked", "offered"),
    [
        ({"weight": {"A": 5}}, {"max_weight": [4, 5, 5]}),
        ({"size": {"A": 5}}, {"size": [4, 5, 5]}),
        ({"storage_class": {"A": "cold"}}, {"storage_class": ["", "cold", ""]}),
    ],
)
def test_a_misfit_gets_no_figures(asked, offered):
    problem = pod_problem(pod_site(["..."], "AB", ["A"], asked, offered))
    evaluate.check(problem, assignment_of(problem, [".AB"]))
    with pytest.raises(AssertionError, match="fit"):
        evaluate.figures(problem, assignment_of(problem, ["A.B"]))


@given(pod_cases(), seeds)
def test_figures_follow_their_definitions(case, seed):
    pods, _, orders = case
    problem = pod_problem(pod_site(*case), "pairing")
    assignment = random_fill(problem, seed)
    after, figures = pods_of(problem, assignment), evaluate.figures(problem, assignment)
    assert figures["pod_visits"] == visits_by_definition(after, orders)
    assert figures["correlation_gain"] == pytest.approx(gain_by_definition(pods, after, orders))
    assert figures["pairing"] == pytest.approx(gain_by_definition(pods, after, orders, by_slots=True))
