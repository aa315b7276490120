import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Monitor, Options
from engine.planners.pods import evaluate
from engine.planners.pods.planner import goal_of
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.published import adaptive, alns, vns
from engine.solving.search import Search
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    assignment_of,
    correlated_pods,
    pod_cases,
    pod_site,
    pods_of,
    random_state,
    state_of,
)

SCORES = {"score_best": 40, "score_better": 20, "score_accepted": 10}


def test_the_wheel_draws_operators_in_proportion_to_their_weights(draws):
    wheel = adaptive.new_wheel(3)
    assert wheel.weights.tolist() == [1, 1, 1]
    wheel.weights[:] = 1, 3, 4  # the sectors end at 1/8, 4/8 and 8/8
    draws(0.12, 0.13, 0.49, 0.5, 0.99)
    assert [adaptive.select_operator(wheel, None) for _ in range(5)] == [0, 1, 1, 2, 2]
    assert wheel.uses.tolist() == [1, 2, 2]


def test_weights_adapt_by_equation_19():
    wheel = adaptive.RouletteWheel(np.array([1.0, 2]), np.array([60.0, 0]), np.array([3.0, 0]))
    adaptive.update_weights(wheel, 0.1)
    assert wheel.weights == pytest.approx([2.9, 1.8])  # 0.9 * 1 + 0.1 * 60 / 3, and 0.9 * 2 for the one not used
    assert (wheel.scores.tolist(), wheel.uses.tolist()) == ([0, 0], [0, 0])


def test_the_temperature_falls_by_the_cooling_rate_until_it_freezes(uncompiled):
    _, state = state_of(["Xa"], {"AX": 1})
    run = adaptive.new_run(state, {"start_temperature": 2, "cooling": 0.25, "end_temperature": 0.1})
    temperatures = []
    for _ in range(4):
        temperatures.append(run.annealing.temperature[0])
        adaptive.cool(run.annealing)
    assert temperatures == [2, 0.5, 0.125, 0.1]


@pytest.mark.parametrize(
    ("objective", "gain", "draw", "score"),
    [
        (6, 2, 0.99, 40),  # above the best, which is 5
        (5, 1, 0.99, 20),  # above the current one only
        (4, 0, 0.99, 0),
        (3, -1, 0.60, 10),  # at a temperature of 2, the chance is exp(-1 / 2) = 0.607
        (3, -1, 0.61, adaptive.REJECTED),
        (-math.inf, -math.inf, 0, adaptive.REJECTED),
    ],
)
def test_a_candidate_is_accepted_and_scored_by_table_2(objective, gain, draw, score, draws):
    problem, state = state_of(["Xa", "Yb"], {"AX": 1})
    state.objective[0] = 5
    run = adaptive.new_run(state, {"start_temperature": 2, **SCORES})
    state.assignment[:], state.objective[0] = assignment_of(problem, ["XB", "YA"]), objective
    draws(draw)
    assert adaptive.accept_or_reject(state, run, gain) == score
    best = (6, ["XB", "YA"]) if score == 40 else (5, ["XA", "YB"])
    assert (run.best_objective[0], pods_of(problem, run.best_assignment)) == best


def test_a_run_starts_from_greedy_adapts_after_each_interval_and_returns_its_best(uncompiled):
    problem = pod_problem(correlated_pods(["X.", "Y.", "....."], "AB", {"AX": 0.5, "BY": 0.5}))
    wheel, calls = adaptive.new_wheel(1), []

    def start_run(state, run):
        assert pods_of(problem, state.assignment) == ["XA", "YB", "....."]

        def iterate(iterations):
            calls.append((iterations, wheel.weights[0]))
            run.best_assignment[:], run.best_objective[0] = (
                assignment_of(problem, ["X.", "Y.", "AB..."]),
                len(calls) + 1,
            )
            if len(calls) == 1:
                run.best_assignment[:] = state.assignment
            return iterations

        return [wheel], iterate

    parameters = {"runs": 1, "intervals": 2, "interval_length": 13, "reaction": 0.25}
    search = Search(goal_of(problem), Options(time_limit=600, threads=1), Monitor(), parameters)
    assert pods_of(problem, adaptive.solve_adaptively(problem, search, start_run)) == ["X.", "Y.", "AB..."]
    assert calls == [(10, 1), (3, 1), (10, 0.75), (3, 0.75)]


@given(pod_cases(), seeds, st.sampled_from(["correlation", "pairing"]), st.sampled_from([alns, vns]))
def test_the_compiled_searches_keep_the_evaluators_gain(case, seed, objective, method):
    problem = pod_problem(pod_site(*case), objective)
    state = random_state(problem, seed)
    run = adaptive.new_run(state, {"start_temperature": 1, "cooling": 0.9, "end_temperature": 0.01})
    own = alns.new_alns_state(state, 0) if method is alns else vns.new_vns_state(seed % 2 == 0, 3)
    method.iterate(state, run, own, 60)
    for kept, assignment in ((state.objective, state.assignment), (run.best_objective, run.best_assignment)):
        evaluate.check(problem, assignment)
        assert kept[0] == pytest.approx(evaluate.objective_figure(problem, assignment), abs=1e-4)
