from dataclasses import replace

import pytest

from engine import InputError, Monitor, NoFeasiblePlan, plan_waves
from engine.planners.waves.planner import goal_of
from engine.project.file import read_project, write_project
from engine.project.migration import restored_from_format_1
from engine.project.model import Project
from engine.solving.methods import TRYING, Method
from tests.engine.planners.waves.builders import (
    EXAMPLE,
    QUICK,
    plan_by,
    round_problem,
    round_site,
    wave_site,
)


@pytest.mark.parametrize(
    ("waves", "pack", "bound"),
    [
        (EXAMPLE[0], (10, 40, 0), 0.25),  # 47 cases fill 5 totes: 10 shuttle tasks at 40 an hour
        (EXAMPLE[0], (10, 40, 8), 0.2),  # the 39 that the stock lacks fill 4
        ([{"A": 10}] * 4, (10, 15, 0), 0.3),  # 40 cases are 3 pallets, at 10 an hour
    ],
)
def test_the_first_bound_is_the_slower_store_with_full_loads(waves, pack, bound):
    assert goal_of(round_problem(waves, {"A": pack}, lift_handling=45)).bound == pytest.approx(bound)


def test_no_search_begins_if_even_refilling_on_demand_overflows():
    with pytest.raises(NoFeasiblePlan, match=r"^Even .* wave 3 by 1 tote\."):
        plan_by("best", round_site(*EXAMPLE, tote_columns=1))


def test_the_plan_is_of_all_waves_and_its_trial_of_the_long_run_on_the_latest():
    # Ten plays of the last wave want 300 cases. Those are 8 pallets of 0.4 h each, or 30 totes of 0.1 h.
    plan = plan_by("pallet", round_site(*EXAMPLE, lots={"A": 10}), holdout=0.3)
    assert (plan.figures["hours"], plan.baseline["hours"]) == pytest.approx((0.8, 0.5))
    assert plan.held_out == pytest.approx({"hours": 0.32, "peak_totes": 6, "crane_tasks": 0.8, "shuttle_tasks": 6.4})
    assert plan.baseline_held_out == pytest.approx(
        {"hours": 0.3, "peak_totes": 3, "crane_tasks": 2, "shuttle_tasks": 6}
    )
    assert plan.saving["percent"] == pytest.approx(-100 / 15)
    assert plan.sheets()["Wave loads"]["held_out"].tolist() == [False, False, True]
    forecast, once = (each.note for each in plan.comparisons()[:2])
    assert forecast.endswith("Counted in the long run")
    assert once.startswith("Played once, with the first fill (in the long run: −20.0%). Cannot go below 0.5 h ")


def test_an_overflow_in_the_long_run_is_a_warning():
    # The second play finds 1 tote left, and adds a pallet of 4.
    site = round_site([{"A": 30}], {"A": (10, 40, 0)}, tote_columns=2)
    assert plan_by("pallet", site).warnings() == [
        "Warning: in the long run this plan overflows the tote store in wave 1 by 2 totes."
    ]


def test_an_overflow_of_the_trial_is_a_warning():
    # Without the last wave, nothing speaks against 2 totes for A. Then B needs 3 of the 4 positions.
    waves, packs = [{"A": 10}] * 6 + [{"A": 5, "B": 30}], dict.fromkeys("AB", (10, 60, 0))
    plan = plan_by("best", round_site(waves, packs, tote_columns=2), holdout=0.1, parameters={"headroom": 0})
    assert plan.figures["peak_totes"] == 4
    assert any("the trial plan overflows the tote store in wave 7 by 1 tote" in each for each in plan.warnings())


def test_a_plan_is_delivered_even_if_no_trial_plan_is_found(monkeypatch):
    def refuse(*_):
        raise NoFeasiblePlan("None was found.")

    monkeypatch.setattr(Method, "try_out", refuse)
    plan = plan_by("best", round_site(*EXAMPLE), holdout=0.3, time_limit=60)
    said = " ".join(plan.remarks())
    assert (plan.saving, plan.options.time_limit) == (None, 60)
    assert "There is no forecast" in said and "too few" not in said


def test_stop_before_the_search_delivers_the_baseline_and_simulates_nothing(monkeypatch):
    site, monitor = round_site(*EXAMPLE), Monitor()
    plan_by("best", site)  # compiles, which Stop would cancel
    monitor.stop()
    monkeypatch.setattr("engine.planners.waves.plan.WaveTimeline", None)
    plan = plan_waves(site, monitor=monitor)
    plan.prepare()
    assert (plan.stopped, plan.figures, plan.trial) == (True, plan.baseline, None)
    assert any("stopped before the search began" in remark for remark in plan.remarks())


def test_stop_delivers_lots_that_fit_all_waves():
    waves, packs = [{"A": 10}] * 6 + [{"A": 5, "B": 30}], dict.fromkeys("AB", (10, 60, 0))
    site, options = round_site(waves, packs, tote_columns=2), replace(QUICK, holdout=0.1, parameters={"headroom": 0})
    plan_waves(site, options)  # compiles
    monitor = Monitor(lambda progress: progress.task == TRYING and monitor.stop())
    plan = plan_waves(site, options, monitor)
    assert (plan.stopped, plan.figures["peak_totes"] <= 4) == (True, True)
    assert sorted(plan.sheets()["Positions curve"]["lots"]) == ["baseline", "this plan"]


@pytest.mark.parametrize(("columns", "limited"), [(20, True), (1, False)])
def test_it_says_when_the_lifts_are_the_limit(columns, limited):
    # In two positions, each SKU has one tote, and the crane takes twice as long as the lift.
    site = round_site([{"A": 10, "B": 10}] * 6, dict.fromkeys("AB", (10, 60, 0)), tote_columns=columns)
    plan = plan_by("flat", site)
    assert ("The lifts are the limit: no other lots can save more than 1%." in plan.outline()) == limited
    assert plan.to_dict()["lifts_are_the_limit"] == limited


def test_the_curve_has_the_evaluators_hours_for_each_number_of_positions():
    plan = plan_by("pallet", round_site([{"A": 10}] * 6, {"A": (10, 60, 0)}, tote_columns=3))
    rows = [(row["positions"], round(row["hours"], 6), row["lots"]) for row in plan.to_dict()["positions_curve"]]
    assert {(1, 1.2, "other lots"), (2, 0.6, "baseline"), (6, 0.6, "this plan")} <= set(rows)
    assert [row[0] for row in rows] == sorted(row[0] for row in rows)


def test_a_reopened_plan_says_the_same(sample, sample_plans, tmp_path):
    plan = sample_plans["waves"]
    write_project(Project(sample.draft, {"waves": plan}), tmp_path / "site.slotwise", Monitor())
    opened = read_project(tmp_path / "site.slotwise", Monitor()).plans["waves"]
    assert (opened.to_dict(), opened.remarks()) == (plan.to_dict(), plan.remarks())
    assert opened.after.trial_lots.tolist() == plan.after.trial_lots.tolist() != plan.lots.tolist()


def test_a_plan_of_format_1_that_overflows_the_latest_waves_opens_with_a_warning():
    site = round_site(*EXAMPLE, tote_columns=2)
    record = plan_by("demand", site, holdout=0.3).record()
    plan = restored_from_format_1("waves", site, {"skus": ["A"], "lots": [40], "sweeps": None}, record)
    assert plan.warnings()[0] == "Warning: this plan overflows the tote store in wave 3 by 3 totes."
    assert (plan.held_out["hours"], plan.baseline_method) == (pytest.approx(0.32), "flat")
    plan.prepare()


@pytest.mark.parametrize(
    ("pack", "complaint"),
    [
        ((4, "", 0), "row 3, column cases_per_pallet: Blank for B"),
        ((9, 9, 0), "row 3, column cases_per_tote: Not below .* B"),
    ],
)
def test_unusable_pack_sizes_name_the_sku(pack, complaint):
    with pytest.raises(InputError, match=complaint):
        plan_waves(wave_site([{"A": 1, "B": 1}], {"A": (2, 8, 0), "B": pack, "C": ("", "", 0)}))
