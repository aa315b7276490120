import pytest

from engine import InputError, Monitor, Options, plan_sequence, plan_waves, plan_zones
from engine.project.kept_runs import difference_table, figure_table, setting_table, with_plan_applied, with_run_restored
from engine.project.model import Project
from engine.project.plan_status import status_of
from engine.site.building import site_from_columns, site_of
from engine.site.counts import site_counts
from tests.builders import order_columns
from tests.engine.planners.sequence.builders import WORKED_NEEDS, refill_site
from tests.engine.planners.zones.builders import picking, zone_site

AS_TODAY = Options(method="today", holdout=0)


def after(project, plan):
    return with_plan_applied(project, plan, Monitor())


def test_two_runs_differ_in_settings_figures_and_decisions():
    site = refill_site(WORKED_NEEDS, 1)
    runs = {
        str(count): plan_sequence(site.with_setting("buffers", count), Options(method="first-need")) for count in (1, 4)
    }
    trips = {"First-need order, as in 1": "8", "1": "8 (+0.0%)", "4": "4 (-50.0%)"}
    assert figure_table(runs).loc["Refill trips"].to_dict() == trips
    assert (setting_table(runs).index[0], setting_table(runs).iloc[0].tolist()) == ("Buffers", ["1", "4"])
    assert difference_table(runs).to_dict("index") == {
        sku: {"1": f"{step} to {step}", "4": "1 to 1"} for step, sku in enumerate("BCD", 2)
    }
    again = status_of(with_run_restored(Project(site.draft), runs["4"]), Monitor())
    assert (again.outdated, again.checked.site.settings["buffers"]) == ({}, 4)


@pytest.mark.parametrize("name", ["pods", "sequence"])
def test_an_applied_refill_leaves_nothing_incoming_and_keeps_its_runs(sample, sample_plans, name):
    project = after(Project(sample.draft, sample_plans), sample_plans[name])
    assert site_counts(site_of(project.draft))["incoming"] == 0
    assert (list(project.plans), list(project.kept_runs)) == (
        ["zones", "waves"],
        ["Pods, applied", "Sequence, applied"],
    )


def test_runs_side_by_side_keep_the_range_of_their_savings(sample_plans):
    plan = sample_plans["zones"]
    assert figure_table({"one": plan}).loc["Against the baseline", "one"] == plan.comparisons()[0].note


def test_applied_zones_are_today_even_with_a_second_location():
    locations = {"location": list("1234"), "aisle": ["1"] * 4, "depth": [9, 8, 1, 5], "sku": ["A", "A", "B", ""]}
    sheets = {
        "Orders": order_columns(["A", "A", "B"]),
        "Aisles": {"aisle": ["1"], "offset": [1]},
        "Locations": locations,
    }
    site = site_from_columns("test", sheets)
    plan = plan_zones(site, Options(iterations=2000, holdout=0))
    assert (
        plan_zones(site_of(after(Project(site.draft), plan).draft), AS_TODAY).figures == plan.figures != plan.baseline
    )


def test_applied_waves_leave_their_lots_and_the_stock_as_it_is():
    orders = {**order_columns("AAA"), "quantity": [12, 5, 30], "wave": [1, 2, 3]}
    site = site_from_columns(
        "test", {"Orders": orders, "SKUs": {"sku": ["A"], "cases_per_tote": [10], "cases_per_pallet": [40]}}
    )
    plan = plan_waves(site, Options(method="pallet", holdout=0))
    applied = site_of(after(Project(site.draft), plan).draft)
    assert (applied.sku_values("tote_stock").tolist(), applied.sku_values("lot").tolist()) == ([0], [40])


def test_a_plan_for_other_data_is_not_applied(sample, sample_plans):
    with pytest.raises(InputError, match="The Locations sheet has changed"):
        after(Project(sample.draft.with_sheets(sample.draft["Locations"].without([0]))), sample_plans["zones"])


def test_runs_of_other_routes_and_goals_are_compared_and_taken_up():
    def run(**sheets):
        site = zone_site([(2, "Z", "AB"), (6, "Z", "CD")], ["AD", "BC"] * 5, {"level": [1, 2, 1, 2]}, **sheets)
        return plan_zones(site, Options(method="frequency"))

    runs = {"plain": run(), "carts": run(**picking("s-shape", 2)), "levels": run(**picking(levels={1: 9, 2: 3}))}
    settings, figures = setting_table(runs), figure_table(runs)
    assert settings.loc["Route"].tolist() == ["return", "s-shape", "return"]
    assert settings.loc["Levels sheet"].tolist() == ["as the first", "as the first", "differs"]
    savings = figures.loc[["Walking distance against the baseline", "Pick time against the baseline"], list(runs)]
    assert (savings != "").values.tolist() == [[True, True, False], [False, False, True]]
    again = status_of(with_run_restored(Project(runs["plain"].site.draft), runs["carts"]), Monitor())
    assert (again.outdated, again.checked.site.settings["route"]) == ({}, "s-shape")


def test_zones_runs_stand_beside_today_with_their_moves():
    site = zone_site([(2, "Z", "AB"), (6, "Z", "CD")], ["D"] * 4)
    runs = {
        name: plan_zones(site, Options(iterations=500, holdout=0, max_moves=cap)) for name, cap in (("a", 0), ("b", 2))
    }
    figures, today = figure_table(runs), runs["a"].baseline["distance"]
    assert figures.loc["SKUs moved"].to_dict() == {"Today": "", "a": "0", "b": "2"}
    assert figures.iloc[0].tolist()[:2] == [f"{today:,.0f}", f"{today:,.0f} (+0.0%)"]
