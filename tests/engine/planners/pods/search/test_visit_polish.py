import numpy as np
from hypothesis import given

from engine.planners.pods import evaluate
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.search.visit_polish import new_order_visits, polish
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    pod_cases,
    pod_site,
    random_state,
)


@given(pod_cases(), seeds)
def test_replaying_keeps_the_evaluators_visits(case, seed):
    problem = pod_problem(pod_site(*case))
    state = random_state(problem, seed, 0.4)
    history = new_order_visits(state, problem.orders, np.ones(len(problem.orders)))
    for lines in (0, 500, 5000):
        polish(state, history, lines, 10.0, 1.0)
        evaluate.check(problem, state.assignment)
        assert history.total[0] == evaluate.objective_figure(problem, state.assignment)


def test_replaying_lowers_the_visits_of_many_pods(sample):
    problem = pod_problem(sample.with_setting("station_orders", 1))
    state = random_state(problem, 0, 0.4)
    history = new_order_visits(state, problem.orders, np.ones(len(problem.orders)))
    start = history.total[0]
    polish(state, history, 500_000, 10.0, 0.0)
    evaluate.check(problem, state.assignment)
    assert start > history.total[0] == evaluate.objective_figure(problem, state.assignment)
