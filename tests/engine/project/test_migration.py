"""Each format's fixture was written by the code of its day, and must open whole."""

from dataclasses import replace
from pathlib import Path

import pytest

from engine import Finding, Monitor, read_site
from engine.project.file import read_project, write_project
from engine.project.integrity import CHANGED_OUTSIDE
from engine.project.kept_runs import with_run_restored
from engine.project.migration import with_older_layout
from engine.project.plan_status import status_of
from engine.site.assortment.ignoring import marks_of
from engine.site.bins.laying_out import with_choices
from engine.site.bins.model import LayoutChoices, stock_key
from engine.site.building import site_of
from engine.site.summary import site_summary

FIXTURES = Path(__file__).parents[2] / "fixtures"


def test_a_project_of_format_1_opens_whole():
    project = read_project(FIXTURES / "format-1.slotwise", Monitor())
    status = status_of(project, Monitor())
    assert (status.checked.site.skus.tolist(), status.outdated) == (
        ["007", "=B", "C", "D"],
        {"zones": "The Aisles sheet has changed."},
    )
    figures = {name: plan.figures[plan.goal] for name, plan in status.plans.items()}
    assert figures == {"pods": 6, "sequence": 2, "zones": 39, "waves": pytest.approx(20 / 255.092, abs=1e-4)}
    assert (project.plans["pods"].locked, project.plans["zones"].pins, project.options["zones"].max_moves) == (
        {1},
        {0},
        3,
    )
    assert project.kept_runs["Wie heute"].figures["distance"] == 49
    assert "Orders, row 2, column name: #N/A is an Excel error" in str(status.checked.findings[0])


def goal_figures(project):
    return {
        name: (plan.figures[plan.goal], (plan.held_out or {}).get(plan.goal)) for name, plan in project.plans.items()
    }


def test_a_format_1_plan_that_left_out_the_latest_orders_is_its_own_trial(tmp_path):
    project = read_project(FIXTURES / "format-1-held-out.slotwise", Monitor())
    found, waves = goal_figures(project), project.plans["waves"]
    # Format 1 showed 750 and 187 visits, and 7,548 and 1,870 m, for the orders searched and those held out.
    assert (found["pods"], found["zones"]) == ((750 + 187, 187), (7548 + 1870, 1870))
    assert (project.plans["zones"].moves, project.plans["sequence"].optimal, waves.bound) == (12, True, None)
    assert "there is a proved limit of 3.3. Run it again" in waves.notes[-1]
    write_project(project, tmp_path / "again.slotwise", Monitor())
    again = read_project(tmp_path / "again.slotwise", Monitor())
    assert (goal_figures(again), again.plans["waves"].notes) == (found, waves.notes)


def test_a_project_of_format_2_keeps_its_marks_and_the_rows_left_out():
    site = read_site(FIXTURES / "format-2-ignored.slotwise")
    assert marks_of(site.draft["SKUs"]) == {"POST": True, "FEE": False}
    assert str(site_summary(site)) == "3 orders, 3 lines, 3 SKUs, 7 pieces, no dates, 2 rows left out"


def test_a_project_of_format_2_opens_whole():
    project = read_project(FIXTURES / "format-2.slotwise", Monitor())
    found, zones, waves = goal_figures(project), project.plans["zones"], project.plans["waves"]
    assert (found["pods"], found["sequence"], found["zones"]) == ((937, 187), (4, None), (10634, 1974))
    assert found["waves"] == pytest.approx((4.2455, 0.8302), abs=1e-4)
    assert (zones.options.payback_weeks, zones.moves, zones.recommended.moves) == (13, 4, 4)
    assert (waves.baseline_method, status_of(project, Monitor()).outdated) == ("today", {})


def test_a_project_with_its_own_way_of_picking_opens_whole():
    project = read_project(FIXTURES / "format-2-picking.slotwise", Monitor())
    plan, status = project.plans["zones"], status_of(project, Monitor())
    site = status.checked.site
    assert [site.settings[name] for name in ("route", "cart_orders", "pickers")] == ["shortest", 3, "one"]
    assert (len(site.tables["Cross aisles"]), status.counts["reserve_locations"], status.outdated) == (2, 12, {})
    assert (plan.moves, plan.figures["distance"], plan.held_out["distance"]) == (7, 1181, 217)
    assert plan.figures["pick_hours"] == pytest.approx(3503 / 3600)
    assert project.kept_runs["S-shape"].figures["distance"] == 1863


@pytest.mark.parametrize("name", ["format-1-held-out", "format-2"])
def test_an_earlier_zones_plan_is_one_for_single_orders_on_a_return_route(name):
    project = read_project(FIXTURES / f"{name}.slotwise", Monitor())
    plan, draft = project.plans["zones"], project.draft
    assert "zones" not in status_of(project, Monitor()).outdated
    assert "zones" not in status_of(replace(project, draft=draft.with_all_settings()), Monitor()).outdated
    changed = replace(project, draft=draft.with_setting("route", "s-shape"))
    assert status_of(changed, Monitor()).outdated["zones"] == "The setting for route has changed."
    assert "zones" not in status_of(with_run_restored(changed, plan), Monitor()).outdated


def depths(draft):
    return sorted(set(draft["Locations"].columns["depth"].to_array()))


def test_a_format_1_stock_list_opens_as_it_was_and_can_be_laid_out_anew():
    project = read_project(FIXTURES / "format-1-stock.slotwise", Monitor())
    plan, draft = project.plans["zones"], project.draft
    assert (plan.baseline["distance"], plan.figures["distance"], status_of(project, Monitor()).outdated) == (
        2881,
        1931,
        {},
    )
    assert plan.assumptions == ["The layout assumes bays 3 m long, aisles 4 m apart and the depot at one end."]
    shorter = with_choices(draft, draft.layout.choices._replace(bay_length=2))
    assert (depths(draft), depths(shorter)) == ([1.5, 4.5, 7.5, 13.5], [1, 3, 5, 9])
    assert "3 m" not in str(site_of(shorter).findings)


def test_measured_locations_beside_a_format_1_stock_list_are_not_laid_out_anew():
    draft = read_site(FIXTURES / "format-1.slotwise").draft
    note = Finding("warning", "The stock list added 1 location. Their depths assume bays of 3 m.", "Locations")
    draft = draft.with_sheets(replace(draft["Locations"], notes=(note,)))
    assert with_older_layout(draft) is draft


def test_a_project_with_a_layout_opens_whole():
    project = read_project(FIXTURES / "format-2-layout.slotwise", Monitor())
    plan, layout = project.plans["zones"], project.draft.layout
    assert (plan.figures["distance"], plan.held_out["distance"], status_of(project, Monitor()).outdated) == (
        714,
        196,
        {},
    )
    assert layout.choices == LayoutChoices("{aisle}-{bay}-{level}", bay_length=2, depot="B", fill_gaps=True)
    assert (len(layout.filled), len(layout.reserve), layout.left_out) == (11, 1, (("DOCK", "K3"),))
    assert depths(with_choices(project.draft, layout.choices._replace(bay_length=1))) == [0.5, 1.5, 2.5, 3.5, 4.5]


@pytest.mark.parametrize("name", ["daily", "checksum"])
def test_a_project_of_a_working_day_opens_whole(name):
    project = read_project(FIXTURES / f"format-2-{name}.slotwise", Monitor())
    assert CHANGED_OUTSIDE not in project.draft.notes
    plans, (study, draft) = project.plans, project.studies["buffers"]
    assert (status_of(project, Monitor()).outdated, project.options["pods"].what_fits) == ({}, True)
    assert [plan.figures[plan.goal] for plan in plans.values()] == pytest.approx([60, 2, 0.5736], abs=1e-4)
    assert plans["pods"].sheets()["Not placed"].values.tolist() == [["NEW", 25, 3, "New thing"]]
    assert plans["waves"].sheets()["Next refill"][["sku", "cases"]].values.tolist() == [["K17", 20], ["K5", 20]]
    assert (len(project.draft["SKUs"].listing), draft is project.draft) == (18, True)
    assert study.tables[0].frame["trips"].tolist() == [4, 2, 2, 2, 2, 2]


def test_a_project_keeps_the_names_and_quantities_of_its_stock_list():
    site = read_site(FIXTURES / "format-2-stock.slotwise")
    assert site.names.tolist() == ["Anchor", "Bolt"]
    assert site.draft.layout.quantities == {stock_key("a-01-1", "b"): 12, stock_key("a-09-1", "a"): 7}
