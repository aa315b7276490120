import pytest

from engine.site.building import site_of
from engine.site.draft import Draft
from engine.site.layouts import rebuilding
from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import rows_of

SMALL = rebuilding.with_layout(
    Draft("small"), rebuilding.WarehouseShape(pods=2, slots=2, aisles=2, bays=1, levels=1, zones=2)
)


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
