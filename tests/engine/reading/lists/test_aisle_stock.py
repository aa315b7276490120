import pytest

from engine import InputError, Options, plan_zones
from engine.site.building import site_of
from engine.site.draft import Draft
from engine.site.layouts.rebuilding import WarehouseShape, with_layout
from tests.engine.reading.builders import read, rows_of, told
from tests.engine.reading.lists.builders import ORDERS, by_location, offsets, site_with, stock, updated

TWO_AISLES = stock("G10-01-1,A", "G2-03-1,B", "G2-04-2,C")


def test_a_stock_list_lays_out_its_aisles_for_one_picker(tmp_path):
    site = site_with(tmp_path, TWO_AISLES)
    assert by_location(site, "aisle", "depth", "level", "sku") == {
        "G10-01-1": ("G10", 1.5, "1", "A"),
        "G2-03-1": ("G2", 7.5, "1", "B"),
        "G2-04-2": ("G2", 10.5, "2", "C"),
    }
    assert rows_of(site, "Aisles", "aisle", "offset", "zone") == [["G2", 2, "All aisles"], ["G10", 6, "All aisles"]]
    assert list(site.draft.layout.assumed) == ["pattern", "bay_length", "aisle_spacing", "depot"]
    assert "A stock list shows no empty bins" in told(site)


def test_invented_aisles_never_stay_beside_listed_ones(tmp_path, sample):
    shaped = site_of(with_layout(read(tmp_path, ORDERS).draft, WarehouseShape(aisles=6)))
    for site, replacing in [(read(tmp_path, ORDERS), False), (shaped, False), (shaped, True), (sample, True)]:
        site = updated(site, tmp_path, TWO_AISLES, replacing)
        assert (list(offsets(site)), len(site.tables["Locations"])) == (["G2", "G10"], 3)
        assert not {"Cross aisles", "Levels"} & site.tables.keys()
        assert not site.draft["Locations"].assumption


def test_a_warehouse_from_numbers_stays_if_the_list_has_its_codes(tmp_path):
    shaped = site_of(with_layout(Draft("Hall"), WarehouseShape(aisles=2, bays=2, bay_length=2)))
    site = updated(shaped, tmp_path, stock("A01-02-L1,A"))
    assert (len(site.tables["Locations"]), by_location(site, "depth", "sku")["A01-02-L1"]) == (24, (3, "A"))
    assert not site.draft["Locations"].assumption


def test_next_weeks_list_keeps_the_choices_and_the_bins(tmp_path):
    site = site_with(tmp_path, TWO_AISLES, layout={"bay_length": 1, "aisle_spacing": 3})
    site = updated(site, tmp_path, stock("G2-04-2,A", "G5-02-1,B"))
    assert by_location(site, "depth", "sku") == {
        "G10-01-1": (0.5, ""),
        "G2-03-1": (2.5, ""),
        "G2-04-2": (3.5, "A"),
        "G5-02-1": (1.5, "B"),
    }
    assert offsets(site) == {"G2": 1.5, "G5": 4.5, "G10": 7.5}


def test_another_bay_column_changes_the_depths_and_keeps_what_is_assumed(tmp_path):
    text = stock("K7,A,1,9,1", "K8,B,1,20,2", header="Bin,Item,Aisle,Bay,Field no")
    site = updated(site_with(tmp_path, text), tmp_path, text, map={"bay": "Field no"})
    assert (by_location(site, "depth"), "bay_length" in site.draft.layout.assumed) == ({"K7": 1.5, "K8": 4.5}, True)


def test_a_change_by_hand_outlasts_next_weeks_list(tmp_path):
    draft = site_with(tmp_path, TWO_AISLES).draft
    edited = draft["Locations"].with_value("depth", [1], 5.0).with_value("depth", [2], 6.0)
    site = updated(site_of(draft.with_sheets(edited)), tmp_path, stock("G2-03-1,A", "G2-06-1,B"))
    assert by_location(site, "depth") == {"G10-01-1": 1.5, "G2-03-1": 5, "G2-04-2": 6, "G2-06-1": 8}


def test_new_bins_lie_like_their_neighbours_among_the_users_own(tmp_path):
    own = "location,aisle,depth\nA-01-1,North,1\nA-03-1,North,3.4\n"
    site = site_with(tmp_path, own, stock("A-02-1,A", "A-03-1,B", "B-04-1,C", "DOCK,D"))
    assert by_location(site, "aisle", "depth") == {
        "A-01-1": ("North", 1),
        "A-03-1": ("North", 3.4),
        "A-02-1": ("North", 2.2),
        "B-04-1": ("B", 4.6),
    }
    assert "The list added 2 locations" in told(site)
    assert "Left out 1 code" in told(site)


def test_a_list_of_bins_gives_the_empty_ones(tmp_path):
    bins = "Bin,Aisle,Bay,Level,Width,Depth\nK1,7,1,1,40,60\nK2,7,2,1,40,60\nK3,8,1,2,40,60\n"
    site = site_with(tmp_path, stock("K2,A", "K3,B"), bins)
    assert by_location(site, "aisle", "depth", "sku") == {
        "K1": ("7", 1.5, ""),
        "K2": ("7", 4.5, "A"),
        "K3": ("8", 1.5, "B"),
    }
    assert "no empty bins" not in told(site)


def test_of_several_bins_the_lowest_is_picked_from(tmp_path):
    site = site_with(tmp_path, stock("A-01-10,A", "A-05-2,A", "B-01-3,A", "B-02-3,B"))
    assert by_location(site, "reserve") == {"A-01-10": True, "A-05-2": False, "B-01-3": True, "B-02-3": False}
    assert [each.severity for each in site.findings if each.column == "reserve" or "earlier" in each.message] == [
        "notice"
    ]
    site = updated(site, tmp_path, stock("B-01-3,A", "B-02-3,B"))
    assert by_location(site, "reserve") == {"A-01-10": True, "A-05-2": False, "B-01-3": False, "B-02-3": False}


def test_a_lists_own_mark_of_reserve_holds(tmp_path):
    site = site_with(tmp_path, stock("A-01-1,A,yes", "A-01-2,A,no", "B-01-1,B,", header="Bin,Item,Reserve"))
    assert by_location(site, "reserve") == {"A-01-1": True, "A-01-2": False, "B-01-1": False}


def test_a_bin_with_several_skus_loses_none(tmp_path):
    site = site_with(tmp_path, stock("A-02-1,A", "B-01-1,C", "a-02-1,B", "A-02-1,a"))
    assert by_location(site, "depth", "sku") == {"A-02-1": (4.5, "A"), "B-01-1": (1.5, "C"), "A-02-1 (2)": (4.5, "B")}
    assert "1 bin holds several SKUs" in told(site)
    assert by_location(updated(site, tmp_path, stock("A-02-1,B"), replacing=False), "sku") == {
        "A-02-1": "B",
        "B-01-1": "C",
    }


def test_codes_that_do_not_match_are_listed_and_left_out(tmp_path):
    rows = [f"A-{bay:02}-1,S{bay}" for bay in range(1, 12)]
    site = site_with(tmp_path, stock(*rows, "RETURNS,A", "QC-HOLD-1,B", "DOCK-01-1,B"))
    assert len(site.tables["Locations"]) == 11
    assert "Left out 3 codes that are not built as {aisle}-{bay}-{level}: RETURNS, QC-HOLD-1 and DOCK-01-1" in told(
        site
    )
    with pytest.raises(InputError, match="This cell is empty"):
        site_with(tmp_path, stock(*rows, "RETURNS,A"), layout={"keep_unmatched": "yes"})


def test_a_pattern_that_suits_few_codes_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"Most places cannot be laid out.*G10-01-1"):
        site_with(tmp_path, TWO_AISLES, pattern="{aisle}-{bay}")


def test_a_guess_at_the_codes_is_shown_on_one_of_them(tmp_path):
    text = stock("A011,A", "B123,B")
    assert "The layout assumes bin B123 in bay 12 of aisle B," in told(site_with(tmp_path, text))
    site = site_with(tmp_path, text, pattern="{aisle:1}{level:1}{bay:2}")
    assert (by_location(site, "depth"), "pattern" in site.draft.layout.assumed) == ({"A011": 31.5, "B123": 67.5}, False)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"pattern": "{aisle}-{bay}"}, "No file has codes for the pattern"),
        ({"layout": {"bay_length": 2}}, "can only be given for aisles that Slotwise lays out"),
        ({"layout": {"bay_length": 0}}, "bay_length: "),
        ({"layout": {"colour": 2}}, "has no choice 'colour'"),
    ],
)
def test_a_choice_that_cannot_act_is_refused(tmp_path, options, complaint):
    with pytest.raises(InputError, match=complaint):
        site_with(tmp_path, **options)


def test_skus_without_a_bin_or_room_for_one_are_left_out_of_the_plan(tmp_path):
    orders = "order,sku\n1,Gone\n2,A\n2,Gone\n3,B\n3,New\n"
    plan = plan_zones(
        site_with(tmp_path, stock("A-01-1,A", "A-02-1,B", "A-03-1,"), orders=orders),
        Options(iterations=1000, holdout=0),
    )
    assert sorted(plan.sheets()["Slotting"]["sku"]) == ["A", "B", "New"]
    assert plan.figures["zone_trips"] == 2
    assert "Gone" in plan.warnings()[0]


def test_the_moves_tell_of_shared_bins_and_of_stock_outside_the_aisles(tmp_path):
    rows = stock("A-01-1,C", "A-01-1,D", "A-02-1,", "A-09-1,A", "A-08-1,E", "QC-HOLD,B", "QC-HOLD,F")
    site = site_with(tmp_path, rows, orders="order,sku\n1,A\n2,A\n3,B\n4,C\n5,C\n6,C\n")
    moves = plan_zones(site, Options(method="frequency", holdout=0)).sheets()["Moves"]
    notes = moves.groupby("sku")["note"].agg(" ".join)
    assert "Bin A-01-1 is shared. Check that it fits." in notes["A"]
    assert "Bin A-01-1 is shared. Take only this SKU." in notes["D"]
    assert notes["B"] == "Its only stock is in QC-HOLD. Check that it may be picked."
    assert "Left out 1 code" in told(site)
