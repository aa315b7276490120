import numpy as np
import pytest

from engine import Monitor
from engine.project.model import Project
from engine.project.plan_status import status_of
from engine.site.draft import DraftSheet
from engine.site.editing import renamed
from engine.site.schema import SKUS

ALL = ["pods", "sequence", "zones", "waves"]


def status(draft, plans):
    return status_of(Project(draft, plans), Monitor())


@pytest.mark.parametrize(
    ("sheet", "column", "value", "outdated"),
    [
        ("Orders", "sku", "OTHER", ALL),
        ("Orders", "quantity", 99.0, ["waves"]),
        ("Orders", "quantity", -1.0, ALL),
        ("SKUs", "name", "Another name", []),
        ("SKUs", "weight", 0.01, ALL[:3]),
        ("SKUs", "tote_stock", 5.0, []),
        ("SKUs", "lot", 5.0, ["waves"]),
        ("Pods", "max_weight", 99.0, ALL[:2]),
        ("Aisles", "offset", -99.0, ["zones"]),
        ("Locations", "pinned", True, ["zones"]),
        ("Locations", "side", "9", []),
        ("Locations", "level", "2", ["zones"]),
        ("Locations", "reserve", True, ["zones"]),
        ("Cross aisles", "depth", 6.0, ["zones"]),
        ("Levels", "seconds", 6.0, ["zones"]),
    ],
)
def test_an_edit_outdates_only_the_plans_that_read_it(sample, sample_plans, sheet, column, value, outdated):
    draft = sample.draft.with_sheets(sample.draft[sheet].with_value(column, np.array([0]), value))
    assert list(status(draft, sample_plans).outdated) == outdated


@pytest.mark.parametrize(
    ("name", "value", "outdated"),
    [("buffers", 9, ["sequence"]), ("route", "return", ["zones"]), ("route", "Serpentine", []), ("labour_cost", 9, [])],
)
def test_a_setting_outdates_only_the_plans_that_read_it(sample, sample_plans, name, value, outdated):
    assert list(status(sample.draft.with_setting(name, value), sample_plans).outdated) == outdated


def test_plans_follow_a_renamed_sku(sample, sample_plans):
    old = sample_plans["pods"].sheets()["Pod plan"]["sku"][0]
    after = status(renamed(sample.draft, SKUS.column("sku"), old, "NEW"), sample_plans)
    assert after.outdated == {}
    for name, plan in after.plans.items():
        codes = {code for table in plan.sheets().values() if "sku" in table for code in table["sku"]}
        assert ("NEW" in codes, old in codes, plan.figures) == (True, False, sample_plans[name].figures)


def test_a_plan_follows_when_the_skus_are_numbered_anew(sample, sample_plans):
    skus = DraftSheet.of(SKUS, {"sku": ["EXTRA"]}).extended(sample.draft["SKUs"])
    after = status(sample.draft.with_sheets(skus), sample_plans)
    assert list(after.outdated) == []
    assert after.plans["zones"].sheets()["Moves"].equals(sample_plans["zones"].sheets()["Moves"])
    assert len(after.plans["zones"].site.skus) == len(sample.skus) + 1


def test_making_two_skus_one_is_no_mere_renaming(sample, sample_plans):
    draft = sample.draft.with_sheets(
        sample.draft["SKUs"].without(sample.draft["SKUs"].rows_with("sku", sample.skus[0]))
    )
    assert list(status(renamed(draft, SKUS.column("sku"), *sample.skus[:2]), sample_plans).outdated) == ALL
