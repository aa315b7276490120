import pytest

from engine.errors import InputError
from engine.site.building import site_of
from engine.site.draft import Draft
from engine.site.layouts import rebuilding
from engine.site.picking import cross_aisle_depths, level_seconds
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


def test_reserve_stock_and_the_picking_location_leave_each_other_alone():
    draft = SMALL.with_sheets(SMALL["Locations"].with_value("reserve", [0, 3], True))
    for position in (0, 1, 2, 3):
        draft = rebuilding.with_sku(draft, "Locations", position, "A")
    assert [draft["Locations"].text(row, "sku") for row in range(4)] == ["A", "", "A", "A"]


def depths(draft):
    return cross_aisle_depths(site_of(draft)).tolist()


def test_cross_aisles_are_added_moved_and_removed():
    added = rebuilding.with_cross_aisle(SMALL, 1)
    assert depths(SMALL) == [3]
    assert depths(added) == [1, 3]
    assert len(rebuilding.with_cross_aisle(added, 1)["Cross aisles"]) == 2
    assert depths(rebuilding.with_cross_aisle_moved(added, 1, 2)) == [2, 3]
    assert depths(rebuilding.with_cross_aisle_moved(added, 1, 3)) == [3]
    assert depths(rebuilding.with_cross_aisle_moved(SMALL, 3, 5)) == [5]
    assert depths(rebuilding.without_cross_aisle(added, 1)) == depths(rebuilding.without_cross_aisle(SMALL, 3)) == [3]
    with pytest.raises(InputError, match="above 0"):
        rebuilding.with_cross_aisle_moved(added, 1, 0)


@pytest.mark.parametrize(
    ("levels", "seconds"), [(["2", "1"], [4, 9, 4]), (["floor", "top"], [9, 4, 4]), (list("1234"), [9, 4, 5])]
)
def test_a_new_layout_suits_the_route_and_the_levels(levels, seconds):
    sheets = {"Cross aisles": {"depth": [3]}, "Levels": {"level": levels, "seconds": [9, 4, 5, 6][: len(levels)]}}
    draft = SMALL.with_sheets_from(sheets).with_setting("route", "s-shape")
    site = site_of(rebuilding.with_layout(draft, rebuilding.WarehouseShape(aisles=2, bays=5, levels=3)))
    assert [each.message.partition(".")[0] for each in site.findings] == ["Slotwise made up Pods, Aisles and Locations"]
    assert (depths(site.draft), level_seconds(site)[:3].tolist()) == ([15], seconds)


def test_a_new_top_level_takes_as_long_as_the_one_below():
    draft = rebuilding.with_location(SMALL.with_sheets_from({"Levels": {"level": [1], "seconds": [7]}}), 0)
    assert rows_of(site_of(rebuilding.with_location(draft, 1)), "Levels", "level", "seconds") == [["1", 7], ["2", 7]]
