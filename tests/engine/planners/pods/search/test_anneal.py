from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.pods import evaluate
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.search.anneal import anneal
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    pod_cases,
    pod_site,
    random_state,
)


@given(pod_cases(), seeds, st.sampled_from(["correlation", "pairing"]), st.booleans())
def test_annealing_keeps_the_evaluators_gain(case, seed, objective, hashed):
    problem = pod_problem(pod_site(*case), objective)
    state = random_state(problem, seed, hashed=hashed)
    for temperature in (10.0, 0.1, 0.0):
        anneal(state, 100, temperature)
        evaluate.check(problem, state.assignment)
        assert state.objective[0] == pytest.approx(evaluate.objective_figure(problem, state.assignment), abs=1e-4)


def discounted_weight(problem, assignment, discount):
    contents = problem.slots.contents(assignment)
    pods = [set(contents.row(pod).tolist()) for pod in range(contents.row_count)]
    return sum(
        problem.correlation.of(np.array([a]), np.array([b]))[0] * discount**earlier
        for a, b in combinations(range(problem.sku_count), 2)
        for earlier in range(sum({a, b} <= pod for pod in pods))
    )


@given(pod_cases(), seeds, st.booleans())
def test_a_pair_is_discounted_for_each_pod_that_it_shares(case, seed, hashed):
    problem = pod_problem(pod_site(*case))
    state = random_state(problem, seed, 0.4, hashed)
    anneal(state, 200, 1.0)
    added = discounted_weight(problem, state.assignment, 0.4) - discounted_weight(problem, problem.fixed, 0.4)
    assert state.objective[0] == pytest.approx(added, abs=1e-4)
