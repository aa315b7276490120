from dataclasses import replace

import numpy as np
import pytest

from engine import Options, plan_pods, plan_zones
from engine.planners.figures import Figure
from engine.planners.trial import Trial
from engine.solving import search
from tests.engine.planners.pods.builders import WORKED_ORDERS, pod_site
from tests.engine.planners.zones.builders import zone_site


def trial_of(after, repeats=20):
    after = np.repeat(np.array(after, float), repeats)
    return Trial({}, {}, "distance", np.full(len(after), 100.0), after)


def test_the_range_is_the_least_and_the_most_saved_on_five_consecutive_parts():
    trial = trial_of([80, 70, 90, 75, 85])
    assert (trial.saving[:3], trial.saving.text, trial.warnings("time")) == ((20, 10, 30), "Saves 10% to 30%", [])


@pytest.mark.parametrize(("worst", "text"), [(100, "0.0% to 30.0%"), (104, "−4% to 30%")])
def test_a_range_that_includes_no_gain_says_so(worst, text):
    trial = trial_of([80, 70, worst, 75, 85])
    assert trial.saving.text == f"Saves {text}, so maybe nothing"
    assert trial.warnings("time")[0].startswith("This plan may save no time")


@pytest.mark.parametrize(("after", "text"), [([100] * 5, "Saves nothing"), ([110] * 4 + [130], "Loses 10% to 30%")])
def test_no_saving_is_not_called_one(after, text):
    assert trial_of(after).saving.text == text


@pytest.mark.parametrize(("after", "low"), [([80] * 4, None), ([80] * 99, 20)])
def test_too_few_orders_are_said_to_be_so(after, low):
    trial = trial_of(after, repeats=1)
    assert (trial.saving.percent, trial.saving.low, trial.saving.text) == (20, low, "Too few orders to tell")
    assert f"{len(after)} orders could test it" in trial.warnings("time")[0]


def test_every_saving_has_its_range_beside_it(sample_plans):
    for name in ("pods", "zones", "waves"):
        plan = sample_plans[name]
        first, saving = plan.comparisons()[0], plan.to_dict()["saving"]
        assert saving["percent"] == pytest.approx(
            100 * (1 - plan.held_out[plan.goal] / plan.baseline_held_out[plan.goal])
        )
        assert saving["low"] <= saving["percent"] <= saving["high"]
        assert first.note.startswith(first.saving.text)


def test_a_saving_that_needs_no_forecast_is_exact(sample_plans):
    plan = sample_plans["sequence"]
    percent = 100 * (1 - plan.figures["unit_trips"] / plan.baseline["unit_trips"])
    assert plan.saving == pytest.approx({"percent": percent, "low": percent, "high": percent})


def test_without_a_trial_there_is_no_saving_and_the_plan_says_why():
    plan = plan_zones(zone_site([(1, "x", "AB")], ["B"] * 9), Options(iterations=1000, holdout=0))
    assert (plan.saving, plan.held_out, plan.comparisons()[0].note) == (None, None, "No forecast")
    assert any(remark.startswith("No trial plan was scored") for remark in plan.remarks())


def test_the_trial_and_the_plan_share_one_budget(sample, monkeypatch):
    given, run_workers = [], search.Search.run_workers

    def counting(self, work, share, show_progress=True):
        given.append(self.iterations_left * share)
        return run_workers(self, work, share, show_progress)

    plan_pods(sample, Options(iterations=1000))  # compiles
    monkeypatch.setattr(search.Search, "run_workers", counting)
    plan_pods(sample, Options(iterations=50_000, threads=1))
    assert sum(given) == pytest.approx(50_000)


def test_a_bound_stands_beside_the_figure_of_all_orders():
    plan = plan_pods(pod_site(["A.", "D."], "BC", WORKED_ORDERS * 2), Options(iterations=1000))
    notes = {each.title: each.note for each in replace(plan, bound=9).comparisons()}
    assert notes["Pod visits, all orders"] == "Cannot go below 9, so within 25.0% of the best"
    assert "below" not in notes["Pod visits, held-out orders"]
    assert not any("below" in each.note for each in replace(plan, bound=0).comparisons())


@pytest.mark.parametrize(("bound", "text"), [(23.68, "23.6"), (23.7, "23.7"), (0.04, "0.040"), (0.00777, "0.0077")])
def test_a_bound_is_rounded_down_but_never_to_zero(bound, text):
    assert Figure("Hours", "", 1).limit_text(bound) == text
