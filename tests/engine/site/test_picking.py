import pytest

from engine.progress import Monitor
from engine.site.building import check_draft, site_of
from engine.site.cells.notation import Notation
from engine.site.counts import site_counts
from engine.site.draft import Draft
from engine.site.editing import complaint_about
from engine.site.picking import route_faults
from engine.site.routes import ROUTES
from tests.builders import order_columns


def draft_of(route="return", offsets=(2, 6, 10), cross_aisles=(), levels=None, **columns):
    locations = {"location": ["L1", "L2", "L3", "L4"], "aisle": list("XYZZ"), "depth": [1, 2, 3, 9], **columns}
    sheets = {
        "Orders": order_columns(["AB", "BC"]),
        "Aisles": {"aisle": list("XYZ"), "offset": offsets},
        "Locations": locations,
        "Cross aisles": {"depth": cross_aisles},
        "Levels": {"level": list(levels or ()), "seconds": list((levels or {}).values())},
    }
    return Draft("site").with_sheets_from(sheets).with_setting("route", route)


def found(draft):
    return check_draft(draft, Monitor()).findings


def places(draft):
    return [(each.severity, each.sheet, each.row, each.column) for each in found(draft)]


def refusing(draft):
    site = site_of(draft)
    return [name for name in ROUTES if route_faults(site, name)]


def test_only_a_return_route_walks_two_aisles_at_one_offset():
    assert refusing(draft_of(offsets=(2, 6, 2))) == ["s-shape", "midpoint", "largest-gap", "shortest"]
    (fault,) = found(draft_of("s-shape", (2, 6, 2)))
    assert str(fault).startswith("Aisles, row 4, column offset: Aisles X and Z both lie at 2 m")


def test_an_aisle_that_nobody_walks_may_share_an_offset():
    assert refusing(draft_of(offsets=(2, 6, 2), reserve=["yes", "", "", ""])) == []
    assert refusing(draft_of(offsets=(2, 6, 2), aisle=list("YYZZ"))) == []


def test_a_picking_location_behind_the_last_cross_aisle_is_named():
    assert refusing(draft_of(cross_aisles=[5])) == ["s-shape", "midpoint", "largest-gap"]
    (fault,) = found(draft_of("midpoint", cross_aisles=[5]))
    assert str(fault).startswith("Locations, row 5, column depth: Location L4 lies 9 m deep")
    assert refusing(draft_of(cross_aisles=[5], reserve=["", "", "", "yes"])) == []
    assert refusing(draft_of(cross_aisles=[9])) == refusing(draft_of(cross_aisles=[0])) == []


def test_the_front_cross_aisle_and_repeats_do_not_count_towards_the_limit():
    assert refusing(draft_of(cross_aisles=[0, 2, 4, 4, 6, 10])) == []
    assert places(draft_of("shortest", cross_aisles=[10, 2, 4, 6, 8])) == [("error", "Cross aisles", 2, "depth")]


def test_a_faulty_cell_brings_no_faults_of_the_route():
    draft = draft_of("s-shape", ("near", "far", 10), cross_aisles=[5, "rear"], depth=[1, 2, "deep", 9])
    assert [place[1:3] for place in places(draft)] == [
        ("Aisles", 2),
        ("Aisles", 3),
        ("Locations", 4),
        ("Cross aisles", 3),
    ]


@pytest.mark.parametrize(("sheet", "errors"), [("Aisles", 4), ("Locations", 0), ("Orders", 0)])
def test_a_site_that_lacks_a_sheet_is_still_checked(sheet, errors):
    draft = draft_of("s-shape", cross_aisles=[10], levels={"1": 2}, level=[1] * 4, reserve=["yes", "", "", ""])
    assert len(found(draft.with_sheets_from({sheet: {}}))) == errors


@pytest.mark.parametrize(
    ("level", "reserve", "expected"),
    [
        (["low", "LOW", "Low", "top"], "yes", []),
        (["low", "top", "low", "top"], "", [("error", "Locations", 3, "level")]),
        (["low", "low", "", ""], "", [("warning", "Locations", 4, "level")]),
        (["low", "low", "low", ""], "yes", []),
        (["", "", "", ""], "", [("warning", "Levels", None, "level")]),
    ],
)
def test_picking_locations_need_listed_levels(level, reserve, expected):
    assert places(draft_of(levels={"Low": 4}, level=level, reserve=["", "", "", reserve])) == expected
    assert places(draft_of(level=level)) == []


def test_reserve_stock_is_no_second_picking_location():
    draft = draft_of(sku=list("AABC"), reserve=["yes", "", "", ""])
    assert places(draft) == []
    assert site_counts(site_of(draft))["reserve_locations"] == 1
    assert places(draft_of(sku=list("AAAC"), reserve=["yes", "", "", ""])) == [("warning", "Locations", 4, "sku")]


def test_an_ordered_sku_that_is_only_in_reserve_is_said_to_be_new():
    (notice,) = found(draft_of(sku=list("ABDC"), reserve=["", "", "yes", "yes"]))
    assert (notice.severity, notice.row) == ("notice", 5)
    assert "only in reserve: C." in notice.message


@pytest.mark.parametrize(
    ("word", "route"),
    [("S shape", "s-shape"), ("Serpentine", "s-shape"), ("OPTIMAL", "shortest"), ("largest_gap", "largest-gap")],
)
def test_a_route_may_go_by_another_name(word, route):
    assert site_of(draft_of(word)).settings["route"] == route


@pytest.mark.parametrize(
    ("text", "said"), [("zigzag", "not known. Write return, s-shape"), ("2", "is a number"), ("#REF!", "Excel error")]
)
def test_a_route_that_is_none_is_refused_in_the_file_and_in_the_cell(text, said):
    draft = draft_of(text)
    (fault,) = found(draft)
    assert (fault.severity, fault.sheet, fault.row) == ("error", "Settings", 2)
    assert said in fault.message
    assert said in complaint_about(draft["Settings"], 0, "value", text, Notation())
