import numpy as np
import pytest

from engine import Monitor
from engine.site.building import check_draft, site_of
from engine.site.cells.spelling import Spelling
from engine.site.draft import Draft
from engine.site.editing import complaint_about, renamed, with_texts
from engine.site.layouts import rebuilding
from engine.site.schema import AISLES, SKUS
from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import rows_of

GERMAN = Spelling("day-first", "comma")
SMALL = rebuilding.laid_out(Draft("small"), rebuilding.Shape(pods=2, slots=2, aisles=2, bays=1, levels=1, zones=2))


def test_typing_keeps_a_fault_in_its_cell_and_adds_rows():
    draft = pod_site(["A."], "B", ["AB"]).draft
    orders = with_texts(draft["Orders"], np.array([0, 2]), {"sku": ["A", "C"], "quantity": ["1,250", "many"]}, GERMAN)
    assert [orders.text(row, "quantity") for row in range(3)] == ["1.25", "", "many"]
    places = [each.place for each in check_draft(draft.having(orders), Monitor()).errors]
    assert places == ["Orders, row 4, column order", "Orders, row 4, column quantity"]
    assert len(draft["Orders"]) == 2


def test_a_setting_is_checked_by_its_own_rule():
    assert "whole number" in complaint_about(SMALL["Settings"], 0, "value", "2,5", GERMAN)
    assert complaint_about(SMALL["Settings"], 2, "value", "2,5", GERMAN) == ""
    settings = with_texts(SMALL["Settings"], np.array([2]), {"value": ["1,125"]}, GERMAN)
    assert site_of(SMALL.having(settings)).settings["walking_speed"] == 1.125


def test_renaming_carries_through_every_sheet():
    site = pod_site(["A."], "B", [["a", "B"]], Correlations={"sku_a": ["B"], "sku_b": ["A"], "correlation": [1]})
    after = site_of(renamed(site.draft, SKUS.column("sku"), "A", "007"))
    assert after.skus.tolist() == ["007", "B"]
    assert rows_of(site_of(renamed(SMALL, AISLES.column("aisle"), "a01", "West")), "Locations", "aisle")[:3] == [
        ["West"],
        ["West"],
        ["A02"],
    ]


def test_pods_and_slots_are_added_and_removed():
    site = pod_site(["AB", "C"], "", slots={"max_weight": [5, 9, 7], "row": [1] * 3, "column": [1, 1, 2]})
    draft = rebuilding.with_slot(rebuilding.with_pod(site.draft, 0), 2)
    assert rows_of(site_of(rebuilding.without_pod(draft, 1)), "Pods", "pod", "slot", "sku", "max_weight", "column") == [
        *(["P2", "1", "C", 7, 2], ["P3", "1", "", 5, 3], ["P3", "2", "", 9, 3], ["P2", "2", "", 7, 2])
    ]


def test_aisles_and_locations_are_added_and_removed():
    site = site_of(rebuilding.with_location(rebuilding.without_aisle(rebuilding.with_aisle(SMALL, "A01"), "A01"), 0))
    assert rows_of(site, "Aisles", "aisle", "offset", "zone") == [["A02", 2, "Z2"], ["A03", -6, "Z1"]]
    assert rows_of(site, "Locations", "location", "level")[2:] == [
        ["A03-01-L1", "1"],
        ["A03-01-R1", "1"],
        ["A02-01-L2", "2"],
    ]


@pytest.mark.parametrize(("sheet", "held"), [("Pods", ["A", "A"]), ("Locations", ["", "A"])])
def test_a_sku_has_many_slots_but_one_location(sheet, held):
    draft = rebuilding.with_sku(rebuilding.with_sku(SMALL, sheet, 0, "A"), sheet, 1, "A")
    assert [draft[sheet].text(row, "sku") for row in (0, 1)] == held


def test_an_empty_site_gets_its_first_pod_and_aisle():
    assert list(site_of(rebuilding.with_aisle(rebuilding.with_pod(Draft("new"), None), None)).tables) == [
        "Pods",
        "Aisles",
        "Locations",
    ]
