"""Each kernel's running cost against the evaluator."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.published import alns, vns
from engine.planners.pods.published.adaptive import Wheel, adapt, new_course
from engine.planners.pods.search import pair_weights as pairs
from engine.planners.pods.search.anneal import anneal
from engine.planners.pods.search.gain_table import screen_for, screened_anneal, weights_among
from engine.planners.pods.search.state import shelves_for
from engine.planners.pods.search.visit_polish import polish, replay_for
from tests.builders import seeds
from tests.engine.planners.pods.builders import pod_cases, pod_site


def stocked(problem, seed, fade=1, hashed=False):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pairs, "DENSE_CELLS", 0 if hashed else pairs.DENSE_CELLS)
        weights = pairs.strongest_pairs(problem.correlation.rows, problem.incoming, problem.sku_count, lambda: False)
    assert bool(len(weights.keys)) == hashed
    return shelves_for(problem, weights, random_fill(problem, seed), np.random.default_rng(seed), fade)


@given(pod_cases(), seeds, st.sampled_from(["correlation", "pairing"]), st.booleans())
def test_annealing_keeps_the_evaluators_gain(case, seed, objective, hashed):
    problem = pod_problem(pod_site(*case), objective)
    shelves = stocked(problem, seed, hashed=hashed)
    for temperature in (10.0, 0.1, 0.0):
        anneal(shelves, 100, temperature)
        evaluate.check(problem, shelves.filling)
        assert shelves.worth[0] == pytest.approx(evaluate.objective_figure(problem, shelves.filling), abs=1e-4)


def faded_worth(problem, filling, fade):
    contents = problem.slots.contents(filling)
    pods = [set(contents.row(pod).tolist()) for pod in range(contents.row_count)]
    return sum(
        problem.correlation.of(np.array([a]), np.array([b]))[0] * fade**earlier
        for a, b in combinations(range(problem.sku_count), 2)
        for earlier in range(sum({a, b} <= pod for pod in pods))
    )


@given(pod_cases(), seeds, st.booleans())
def test_a_pair_fades_with_each_pod_that_it_shares(case, seed, hashed):
    problem = pod_problem(pod_site(*case))
    shelves = stocked(problem, seed, 0.4, hashed)
    anneal(shelves, 200, 1.0)
    added = faded_worth(problem, shelves.filling, 0.4) - faded_worth(problem, problem.fixed, 0.4)
    assert shelves.worth[0] == pytest.approx(added, abs=1e-4)


@given(pod_cases(), seeds)
def test_replaying_keeps_the_evaluators_visits(case, seed):
    problem = pod_problem(pod_site(*case))
    shelves = stocked(problem, seed, 0.4)
    replay = replay_for(shelves, problem.orders, np.ones(len(problem.orders)))
    for lines in (0, 500, 5000):
        polish(shelves, replay, lines, 10.0, 1.0)
        evaluate.check(problem, shelves.filling)
        assert replay.total[0] == evaluate.objective_figure(problem, shelves.filling)


def test_replaying_lowers_the_visits_of_many_pods(sample):
    problem = pod_problem(sample)
    shelves = stocked(problem, 0, 0.4)
    replay = replay_for(shelves, problem.orders, np.ones(len(problem.orders)))
    start = replay.total[0]
    polish(shelves, replay, 500_000, 10.0, 0.0)
    evaluate.check(problem, shelves.filling)
    assert start > replay.total[0] == evaluate.objective_figure(problem, shelves.filling)


@given(pod_cases(), seeds, st.sampled_from(["correlation", "pairing"]))
def test_screening_keeps_the_evaluators_gain_and_its_own_tables(case, seed, objective):
    problem = pod_problem(pod_site(*case), objective)
    shelves = stocked(problem, seed)
    screen = screen_for(shelves, weights_among(shelves.pairs, problem.slots.pod_count))
    screened_anneal(shelves, screen, np.zeros(1, np.int64), 300, 0.5)
    evaluate.check(problem, shelves.filling)
    assert shelves.worth[0] == pytest.approx(evaluate.objective_figure(problem, shelves.filling), abs=1e-4)
    for kept, fresh in zip(screen, screen_for(shelves, screen.among), strict=True):
        assert kept == pytest.approx(fresh, abs=1e-4)


@given(pod_cases(), seeds, st.sampled_from(["correlation", "pairing"]), st.sampled_from([alns, vns]))
def test_the_published_searches_keep_the_evaluators_gain(case, seed, objective, method):
    problem = pod_problem(pod_site(*case), objective)
    shelves = stocked(problem, seed)
    course = new_course(shelves, {"start_temperature": 1, "cooling": 0.9, "end_temperature": 0.01})
    method.iterate(shelves, course, alns.ruin_for(shelves, 0) if method is alns else vns.walk_for(seed % 2 == 0, 3), 60)
    for worth, filling in ((shelves.worth[0], shelves.filling), (course.state[0], course.best)):
        evaluate.check(problem, filling)
        assert worth == pytest.approx(evaluate.objective_figure(problem, filling), abs=1e-4)


def test_weights_adapt_by_equation_19():
    wheel = Wheel(np.ones(2), np.array([60.0, 0]), np.array([3.0, 0]))
    adapt(wheel, 0.1)
    assert (wheel.weights.tolist(), wheel.uses.tolist()) == ([2.9, 0.9], [0, 0])
