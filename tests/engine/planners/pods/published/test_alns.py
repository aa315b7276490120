import pytest

from engine import Monitor, Options, plan_pods
from engine.planners.pods import evaluate
from engine.planners.pods.planner import goal_of
from engine.planners.pods.published import adaptive, alns
from engine.site.layouts.generated import correlated_site
from engine.solving.search import Search
from tests.engine.planners.pods.builders import (
    pods_of,
    state_of,
)

# Max correlation repair gives XA and YB, which gain 1.0. Regret repair gives XB and YA, which gain 1.5.
CORRELATIONS = {"AX": 0.9, "AY": 0.8, "BX": 0.7, "BY": 0.1}
PARAMETERS = {"cooling": 0.5, "score_best": 40, "score_better": 20, "score_accepted": 10}


def after_an_iteration(pods, temperature, **columns):
    problem, state = state_of(pods, CORRELATIONS, **columns)
    run = adaptive.new_run(state, {"start_temperature": temperature, **PARAMETERS})
    own = alns.new_alns_state(state, 0)
    alns.iterate(state, run, own, 1)
    assert run.annealing.temperature[0] == temperature / 2
    assert state.objective[0] == pytest.approx(evaluate.objective_figure(problem, state.assignment))
    return pods_of(problem, state.assignment), own


def test_an_iteration_scores_both_operators_that_the_wheels_chose(draws):
    draws(0.1, 0.9)  # random destroy and regret repair
    pods, own = after_an_iteration(["Xa", "Yb"], 1)
    assert (pods, own.uses.tolist()) == (["XB", "YA"], [[0, 1], [0, 0], [0, 0]])
    assert (own.destroy_wheel.scores.tolist(), own.repair_wheel.scores.tolist()) == ([40, 0, 0], [0, 40])


@pytest.mark.parametrize(("temperature", "kept", "score"), [(1e9, ["XA", "YB"], 10), (1e-9, ["XB", "YA"], 0)])
def test_a_worse_candidate_is_kept_when_hot_and_undone_when_cold(temperature, kept, score, draws):
    draws(0.5, 0.1)  # pod destroy and max correlation repair
    pods, own = after_an_iteration(["Xb", "Ya"], temperature)
    assert pods == kept
    assert (own.destroy_wheel.scores.tolist(), own.repair_wheel.scores.tolist()) == ([0, score, 0], [score, 0])


@pytest.mark.parametrize(("draw", "removed"), [(0.1, 3), (0.5, 2)])
def test_an_iteration_runs_the_destroy_operator_that_the_wheel_chose(draw, removed, draws):
    draws(draw, 0.1, 0.99)  # of up to ten items, random destroy takes all three, and pod destroy one from each pod
    assert after_an_iteration(["Xac", "Yb"], 1)[1].removal.item_count[0] == removed


def test_a_failed_repair_is_undone_however_hot_it_is(draws):
    draws(0.1, 0.1)
    limits = {"skus": {"weight": {"B": 5}}, "slots": {"max_weight": [9, 9, 1, 1]}}
    assert after_an_iteration(["Xb", "Ya"], 1e9, **limits)[0] == ["XB", "YA"]


def test_both_wheels_adapt_and_the_uses_are_reported_by_operator(uncompiled, monkeypatch):
    problem, state = state_of(["Xa", "Yb"], CORRELATIONS)

    def one_run(problem, search, start_run):
        wheels, iterate = start_run(state, None)
        assert [len(wheel.weights) for wheel in wheels] == [3, 2]
        iterate.args[-1].uses[:] = [[1, 0], [2, 1], [0, 6]]

    monkeypatch.setattr(alns, "solve_adaptively", one_run)
    alns.solve(problem, search := Search(goal_of(problem), Options(), Monitor(), {"most_removed": 0}))
    assert search.details["operator_use"]["pod"] == {"max correlation": 2, "regret": 1}
    assert search.notes == [
        "Destroy operators used: random 10%, pod 30%, worst 60%.",
        "Repair operators used: max correlation 30%, regret 70%.",
    ]


def test_alns_reports_the_use_of_its_operators():
    options = Options(method="alns", time_limit=3600, parameters={"runs": 1, "intervals": 7})
    plan = plan_pods(correlated_site(60, 40, 5, 0), options)
    uses = [count for row in plan.to_dict()["details"]["operator_use"].values() for count in row.values()]
    assert (len(uses), sum(uses), min(uses) > 0) == (6, 700, True)
    assert any(remark.startswith("Destroy operators used: random") for remark in plan.remarks())
