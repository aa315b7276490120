import numpy as np
import pytest

from engine import InputError, Monitor, Options, plan_pods, plan_sequence, plan_site
from engine.planners.pods.evaluate import objective_figure
from engine.solving import search, worker
from engine.solving.methods import Method
from engine.solving.search import Goal, Search
from tests.engine.planners.sequence.builders import refill_site

ENDLESS = Options(time_limit=3600)


def tangled_needs():
    random = np.random.default_rng(0)
    return refill_site([{f"S{sku}" for sku in random.integers(40, size=3)} for _ in range(40)], 4)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_iterations_seed_and_threads_give_the_same_plan(sample, threads, monkeypatch):
    def lists(seed):
        options = Options(iterations=60_000, seed=seed, threads=threads)
        plans = plan_pods(sample, options), plan_sequence(tangled_needs(), options)
        return [table.to_csv() for plan in plans for table in plan.sheets().values()]

    first = lists(1)
    monkeypatch.setattr(worker, "SLICE_SECONDS", 1e-4)  # as on a far slower machine
    monkeypatch.setattr(search, "REPORT_SECONDS", 0.001)
    assert lists(1) == first
    assert lists(2) != first


def test_stop_keeps_the_best_plan_and_still_orders_its_pallets(sample, sample_plans):
    seen = []

    def stop_once_improved(progress):
        seen.extend(figure for _, figure in progress.curve if progress.planner == "pods")
        if seen and min(seen) < 0.9 * seen[0]:
            monitor.stop()

    monitor = Monitor(stop_once_improved)
    plans = plan_site(sample, ENDLESS, monitor)
    assert plans["pods"].stopped
    # It was stopped during the trial, whose curve is of the orders that are not held out.
    assert objective_figure(plans["pods"].problem.for_trial, plans["pods"].assignment) <= min(seen) < seen[0]
    assert "This is the trial plan, which has not seen the latest orders." in plans["pods"].remarks()
    assert plans["sequence"].figures["unit_trips"] < plans["sequence"].baseline["unit_trips"]


@pytest.mark.parametrize("budget", [{"time_limit": 0}, {"iterations": 0}, {"iterations": 1}])
def test_no_budget_still_gives_a_plan_no_worse_than_the_baseline(sample, budget):
    for plan in plan_site(sample, Options(**budget)).values():
        assert plan.figures[plan.goal] <= plan.baseline[plan.goal]


def test_a_worse_result_does_not_replace_a_kept_one():
    run = Search(Goal("toy", "Testing", float, maximise=True), ENDLESS, Monitor())
    run.keep(5)
    assert run.conclude(3) == 5


def test_a_failing_thread_ends_the_others_and_raises():
    def work(own):
        for _ in own.slices():
            if own.index == 1:
                raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        Search(Goal("toy", "Testing", float), Options(time_limit=3600, threads=2), Monitor()).phase(work)


@pytest.mark.parametrize(
    "wrong",
    [
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"holdout": 1},
        {"threads": 0},
        {"seed": -1},
        {"iterations": -1},
    ],
)
def test_unusable_options_are_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong)).replace("_", " ")):
        Options(**wrong)


def _stopped_while_building(monitor, search):
    monitor.stop()
    search.leave_if_stopped()
    return 1


@pytest.mark.parametrize(("trial_plan", "delivered"), [(5, 5), (None, 1)])
def test_a_method_may_leave_at_stop_only_for_a_trial_plan(monkeypatch, trial_plan, delivered):
    monkeypatch.setattr(Method, "_solve", lambda _, problem, search: _stopped_while_building(problem, search))
    monitor, goal = Monitor(), Goal("toy", "Searching", float)
    solution, search = Method("toy", "Toy", "").run(monitor, goal, Options(), monitor, on_stop=trial_plan)
    assert (solution, len(search.notes)) == (delivered, delivered == trial_plan)
