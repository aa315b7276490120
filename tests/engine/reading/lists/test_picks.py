import numpy as np
import pytest

from engine import Options, plan_site
from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import read, rows_of, told
from tests.engine.reading.lists.builders import by_location, offsets, site_with, stock, updated


def picks(*lines, header="Order,Date,Item,Bin", first_day=1):
    """Each line is a SKU and its bin, on a day of its own."""
    return stock(*(f"{day},2025-03-{day:02},{line}" for day, line in enumerate(lines, first_day)), header=header)


MOVED = picks("A,A-01-1", "A,A-01-1", "B,B-02-1", "B,B-02-1", "A,B-03-1")


@pytest.mark.parametrize("newest_first", [False, True])
def test_each_sku_is_in_its_latest_bin(tmp_path, newest_first):
    header, *lines = MOVED.splitlines()
    site = read(tmp_path, stock(*lines[:: -1 if newest_first else 1], header=header))
    assert by_location(site, "sku") == {"B-02-1": "B", "B-03-1": "A", "A-01-1": ""}
    assert (len(site.tables["Orders"]), "A pick list shows no empty bins" in told(site)) == (5, True)


def test_of_bins_that_are_picked_from_by_turns_the_busiest_counts(tmp_path):
    site = read(tmp_path, picks("A,A-01-1", "A,A-02-3", "A,A-02-3", "A,A-02-3", "A,A-01-1", "B,B-01-1"))
    assert by_location(site, "sku", "reserve") == {
        "A-01-1": ("A", True),
        "A-02-3": ("A", False),
        "B-01-1": ("B", False),
    }


def test_beside_a_stock_list_it_only_tells_which_bin_is_picked_from(tmp_path):
    site = site_with(tmp_path, stock("A-01-1,B", "B-03-1,A", "B-02-4,B"), orders=picks("B,B-02-4", "A,A-02-1"))
    assert by_location(site, "sku", "reserve") == {
        "A-01-1": ("B", True),
        "B-03-1": ("A", False),
        "B-02-4": ("B", False),
        "A-02-1": ("", False),
    }
    assert by_location(updated(site, tmp_path, picks("A,A-01-1", "B,B-02-4")), "sku")["B-03-1"] == "A"


def test_later_picks_move_a_sku_and_earlier_ones_do_not(tmp_path):
    site = read(tmp_path, picks("A,A-01-1", "B,A-02-1", "C,B-01-1", first_day=10))
    site = updated(site, tmp_path, picks("A,B-05-1", "D,A-01-1", first_day=20), replacing=False)
    site = updated(site, tmp_path, picks("B,B-05-1", "C,A-01-1"), replacing=False)
    assert by_location(site, "sku") == {"A-01-1": "D", "A-02-1": "B", "B-01-1": "C", "B-05-1": "A"}
    assert rows_of(site, "SKUs", "sku") == [["A"], ["B"], ["C"], ["D"]]


def test_it_still_plans_all_four_ways(tmp_path):
    site = read(tmp_path, MOVED)
    assert (bool(site.draft["Pods"].assumption), site.draft["Locations"].assumption) == (True, "")
    assert len(plan_site(site, Options(iterations=1000))) == 4


def test_read_as_orders_its_bins_are_passed_over(tmp_path):
    assert read(tmp_path, MOVED, sheet={"orders": "Orders"}).draft["Locations"].assumption


@pytest.mark.parametrize("places", [["Leeds", "York"], ["0001", "0002"], ["Store 12", "Store 7", "Store 3"]])
def test_warehouses_and_shops_are_no_bins(tmp_path, places):
    lines = [f"S{line % 7},{places[line % len(places)]}" for line in range(28)]
    assert read(tmp_path, picks(*lines, header="Order,Date,Item,Location")).draft["Locations"].assumption


def test_many_shops_over_a_long_history_are_no_bins(tmp_path):
    random = np.random.default_rng(0)
    lines = (f"{at // 3},S{random.integers(60)},{random.integers(25):04}" for at in range(6000))
    assert read(tmp_path, stock(*lines, header="Order,Item,Location")).draft["Locations"].assumption


def test_pod_slots_are_no_bins(tmp_path):
    site = updated(pod_site(["AB", "C."], "", ["AB"]), tmp_path, picks("A,P1-1", "B,P1-2", "A,P1-1", "C,P2-1"))
    assert "Locations" not in site.tables


def surveyed(cell, header, code="K{number}", faces=(10, 11.2, 13.2, 14.4, 16.4, 17.6)):
    """Lists a pick from each of four bays on each face."""
    places = [(at // 2 + 1, across, along) for at, across in enumerate(faces) for along in (20, 21.5, 23, 26)]
    lines = [
        f"S{number},{code.format(number=100 + number, aisle=aisle)},{cell(across, along, aisle)}"
        for number, (aisle, across, along) in enumerate(places)
    ]
    rows = (f"{number},{line}" for number, line in enumerate(lines * 2))
    return stock(*rows, header=f"Order,Item,Location,{header}")


@pytest.mark.parametrize(
    ("cell", "header"),
    [
        (lambda across, along, _: f'"[{across}, {along}]"', "Coord"),
        (lambda across, along, _: f'"({along}; {across})"'.replace(".", ","), "Coordinates"),
        (lambda across, along, _: f"{across},{along}", "X,Y"),
        (lambda across, along, _: f"{along * 100:.0f},{across * 100:.0f}", "Pos X,Pos Y"),
        (lambda across, along, _: f"{along * 1000:.0f},{across * 1000:.0f}", "x_coord,y_coord"),
        (lambda across, along, _: f"{across * 1000:.0f},{along * 1000:.0f}", "X (mm),Y (mm)"),
        (lambda across, along, aisle: f"{along},{across},{aisle}", "X,Y,Aisle"),
    ],
)
def test_coordinates_give_the_offsets_and_the_depths(tmp_path, cell, header):
    site = read(tmp_path, surveyed(cell, header))
    assert list(offsets(site).values()) == pytest.approx([2, 5.2, 8.4])
    assert sorted(set(by_location(site, "depth").values())) == [1.5, 3, 4.5, 7.5]
    assert [by_location(site, "aisle", "side")[code][1] for code in ("K100", "K104")] == ["L", "R"]
    assert ("unit" in site.draft.layout.assumed) == (header in ("Pos X,Pos Y", "x_coord,y_coord"))


def test_evenly_spaced_lines_are_the_aisles_themselves(tmp_path):
    site = read(tmp_path, surveyed(lambda across, along, _: f"{across},{along}", "X,Y", faces=(3, 6, 9, 12)))
    assert list(offsets(site).values()) == [2, 5, 8, 11]
