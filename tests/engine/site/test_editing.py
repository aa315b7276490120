import numpy as np

from engine import Monitor
from engine.site.building import check_draft, site_of
from engine.site.cells.notation import Notation
from engine.site.draft import Draft
from engine.site.editing import complaint_about, renamed, with_texts
from engine.site.layouts import rebuilding
from engine.site.schema import AISLES, SKUS
from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import rows_of

GERMAN = Notation("day-first", "comma")
SMALL = rebuilding.with_layout(
    Draft("small"), rebuilding.WarehouseShape(pods=2, slots=2, aisles=2, bays=1, levels=1, zones=2)
)


def test_typing_keeps_a_fault_in_its_cell_and_adds_rows():
    draft = pod_site(["A."], "B", ["AB"]).draft
    orders = with_texts(draft["Orders"], np.array([0, 2]), {"sku": ["A", "C"], "quantity": ["1,250", "many"]}, GERMAN)
    assert [orders.text(row, "quantity") for row in range(3)] == ["1.25", "", "many"]
    places = [each.place for each in check_draft(draft.with_sheets(orders), Monitor()).errors]
    assert places == ["Orders, row 4, column order", "Orders, row 4, column quantity"]
    assert len(draft["Orders"]) == 2


def test_a_setting_is_checked_by_its_own_rule():
    assert "whole number" in complaint_about(SMALL["Settings"], 0, "value", "2,5", GERMAN)
    speed = np.flatnonzero(SMALL.setting_rows("walking_speed"))
    assert complaint_about(SMALL["Settings"], speed[0], "value", "2,5", GERMAN) == ""
    settings = with_texts(SMALL["Settings"], speed, {"value": ["1,125"]}, GERMAN)
    assert site_of(SMALL.with_sheets(settings)).settings["walking_speed"] == 1.125


def test_a_route_is_typed_as_a_word():
    settings = with_texts(
        SMALL["Settings"], np.flatnonzero(SMALL.setting_rows("route")), {"value": ["S shape"]}, GERMAN
    )
    assert site_of(SMALL.with_sheets(settings)).settings["route"] == "s-shape"


def test_renaming_carries_through_every_sheet():
    site = pod_site(["A."], "B", [["a", "B"]], Correlations={"sku_a": ["B"], "sku_b": ["A"], "correlation": [1]})
    after = site_of(renamed(site.draft, SKUS.column("sku"), "A", "007"))
    assert after.skus.tolist() == ["007", "B"]
    assert rows_of(site_of(renamed(SMALL, AISLES.column("aisle"), "a01", "West")), "Locations", "aisle")[:3] == [
        ["West"],
        ["West"],
        ["A02"],
    ]
