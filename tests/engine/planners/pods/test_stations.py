from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Monitor, Options, plan_pods
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.methods import OFFERED
from engine.planners.pods.problem import pod_problem
from engine.project.model import Project
from engine.project.plan_status import status_of
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    WORKED_ORDERS,
    assignment_of,
    pod_cases,
    pod_site,
    pods_of,
    visits_by_definition,
)

QUICK = Options(iterations=2000, holdout=0)


def station(places, *case, **settings):
    settings = {"station_orders": places, **settings}
    return pod_site(*case, Settings={"setting": list(settings), "value": list(settings.values())})


@pytest.mark.parametrize(("pods", "visits"), [(["AB", "DC"], 3), (["AC", "DB"], 5)])
def test_the_worked_example_with_two_orders_open(pods, visits):
    problem = pod_problem(station(2, ["A.", "D."], "BC", WORKED_ORDERS))
    assert evaluate.figures(problem, assignment_of(problem, pods))["pod_visits"] == visits


def test_the_open_orders_share_a_visit_by_their_lines():
    problem = pod_problem(station(2, ["ABC", "D"], "", ["ABC", "AD"]))
    assert evaluate.visits(problem, problem.fixed, problem.orders).tolist() == [0.75, 1.25]


@given(pod_cases(), st.integers(2, 7), seeds)
def test_visits_follow_their_definition(case, places, seed):
    problem = pod_problem(station(places, *case))
    assignment = random_fill(problem, seed)
    expected = visits_by_definition(pods_of(problem, assignment), case[2], places)
    assert evaluate.figures(problem, assignment)["pod_visits"] == expected


@pytest.mark.parametrize("method", [method.name for method in OFFERED])
def test_every_method_is_counted_at_the_sites_station(method):
    plan = plan_pods(station(2, ["A.", "D."], "BC", WORKED_ORDERS), Options(method=method, iterations=200, holdout=0))
    for figures, assignment in ((plan.figures, plan.assignment), (plan.baseline, plan.baseline_assignment)):
        assert figures["pod_visits"] == visits_by_definition(pods_of(plan.problem, assignment), WORKED_ORDERS, 2)


@given(pod_cases(), st.integers(2, 7), seeds)
def test_best_is_never_worse_than_the_baseline(case, places, seed):
    plan = plan_pods(station(places, *case), Options(iterations=300, seed=seed, threads=1))
    assert plan.figures["pod_visits"] <= plan.baseline["pod_visits"]


@pytest.mark.parametrize("places", [2, 3])
def test_exact_proves_the_best_of_all_assignments_on_a_tiny_site(places):
    orders = ["AB", "CE", "BDF", "AF", "E", "CD", "ABE", "DF", "BC"]
    plan = plan_pods(station(places, ["A.", "B.", "C."], "DEF", orders), Options(method="exact", holdout=0))
    least = min(
        visits_by_definition(list(map(str.__add__, "ABC", each)), orders, places) for each in permutations("DEF")
    )
    assert (plan.figures["pod_visits"], plan.bound, plan.optimal) == (least, least, True)


def test_exact_says_what_it_cannot_prove():
    orders = [f"{one}{other}" for one, other in permutations("ABCDEFGHIJKL", 2)][::5]
    site = station(4, ["A..", "B..", "C..", "D.."], "EFGHIJKL", orders)
    plan = plan_pods(site, Options(method="exact", iterations=20_000, holdout=0, threads=1))
    assert (plan.optimal, "only by trying nearly every other" in " ".join(plan.remarks())) == (False, True)


def test_the_visits_saved_come_to_station_hours():
    site = station(2, ["A.", "D."], "BC", WORKED_ORDERS, visit_seconds=18, orders_a_week=1000)
    plans = (plan_pods(site, Options(iterations=500, holdout=0, seed=seed)) for seed in range(9))
    plan = next(each for each in plans if each.baseline["pod_visits"] == 5)
    # Two visits of 18 s in five orders are two hours in 1,000.
    assert plan.to_dict()["estimate"] == pytest.approx(
        {"orders_a_week": 1000, "hours_saved_per_1000_orders": 2, "hours_saved_a_week": 2}
    )
    assert plan.headlines() == {"Saving, est.": "2.0 h a week"}


@pytest.mark.parametrize(("setting", "outdated"), [("station_orders", ["pods"]), ("visit_seconds", [])])
def test_only_the_open_orders_put_a_plan_out_of_date(setting, outdated):
    site = station(2, ["A.", "D."], "BC", WORKED_ORDERS)
    project = Project(site.draft.with_setting(setting, 3), {"pods": plan_pods(site, QUICK)})
    assert list(status_of(project, Monitor()).outdated) == outdated
