import pytest
from hypothesis import given

from engine.arrays import ints
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import pod_problem
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    WORKED_ORDERS,
    filling_of,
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
    ones, others = filling_of(worked, ["AACA"]), filling_of(worked, ["BCDD"])
    assert worked.correlation.of(ones, others).tolist() == [0.5, 0.25, 0.5, 0]


@pytest.mark.parametrize(("pods", "gain", "visits"), [(["AB", "DC"], 1.0, 6), (["AC", "DB"], 0.25, 8)])
def test_figures_of_the_worked_example(worked, pods, gain, visits):
    figures = evaluate.figures(worked, filling_of(worked, pods))
    assert figures == {"correlation_gain": gain, "pod_visits": visits, "pile_on": 9 / visits}


def test_topping_up_adds_no_pair_but_adds_pairing():
    problem = pod_problem(pod_site(["AAB."], "B", WORKED_ORDERS), "pairing")
    figures = evaluate.figures(problem, filling_of(problem, ["AABB"]))
    assert (figures["correlation_gain"], figures["pairing"]) == (0, 0.5)


@pytest.mark.parametrize(("pods", "visits"), [(["BC", "AB", "CD"], 3), (["AB", "BC", "CD"], 2)])
def test_a_tie_goes_to_the_earlier_pod(pods, visits):
    problem = pod_problem(pod_site(pods, "", ["ABCD"]))
    assert evaluate.figures(problem, problem.fixed)["pod_visits"] == visits


def test_a_correlations_sheet_overrides_the_orders():
    given_pairs = {"sku_a": ["B", "A", "C"], "sku_b": ["A", "B", "C"], "correlation": [0.9, 0.9, 1]}
    problem = pod_problem(pod_site(["A.", "D."], "BC", WORKED_ORDERS, Correlations=given_pairs))
    assert evaluate.figures(problem, filling_of(problem, ["AB", "DC"]))["correlation_gain"] == 0.9


@pytest.mark.parametrize(
    ("pods", "fault"), [(["BA", "DC"], "moved"), (["AB", "DB"], "required"), (["AB", "D."], "required")]
)
def test_a_faulty_filling_gets_no_figures(worked, pods, fault):
    with pytest.raises(AssertionError, match=fault):
        evaluate.figures(worked, filling_of(worked, pods))


def test_a_misfit_gets_no_figures():
    problem = pod_problem(pod_site([".."], "A", ["A"], {"weight": {"A": 5}}, {"max_weight": [4, 5]}))
    with pytest.raises(AssertionError, match="fit"):
        evaluate.figures(problem, ints([0, -1]))


@given(pod_cases(), seeds)
def test_figures_follow_their_definitions(case, seed):
    pods, _, orders = case
    problem = pod_problem(pod_site(*case), "pairing")
    filling = random_fill(problem, seed)
    after, figures = pods_of(problem, filling), evaluate.figures(problem, filling)
    assert figures["pod_visits"] == visits_by_definition(after, orders)
    assert figures["correlation_gain"] == pytest.approx(gain_by_definition(pods, after, orders))
    assert figures["pairing"] == pytest.approx(gain_by_definition(pods, after, orders, by_slots=True))
