import numpy as np
import pytest

from engine import Monitor, Reading
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.project.opening import with_files
from engine.site.assortment.listing import without_listing
from engine.site.building import site_of
from engine.site.cells.notation import Notation
from engine.site.counts import site_counts
from engine.site.draft import Draft
from engine.site.editing import with_texts
from engine.site.layouts.rebuilding import WarehouseShape, with_layout
from tests.engine.reading.builders import told, written

ORDERS = "order,sku,name\n1,0010,Mug\n1,002,Plate\n2,POST,Postage\n"
STOCK = "bin,sku,quantity\nA-01-1,0010,5\nA-02-1,002,5\nB-01-1,77,5\n"


@pytest.fixture
def take(tmp_path):
    def take(draft, replacing=False, reading=None, **files):
        paths = [written(tmp_path, text, f"{name}.csv") for name, text in files.items()]
        return with_files(draft, *(([], paths) if replacing else (paths, [])), reading or Reading(), Monitor())

    return take


@pytest.fixture
def listed(take):
    return take(Draft("site"), orders=ORDERS, stock=STOCK)


def rows(draft, *more):
    sheet = draft["SKUs"]
    return [[sheet.text(at, name) for name in ("sku", "name", *more)] for at in range(len(sheet))]


def typed(draft, position, **texts):
    cells = {name: [text] for name, text in texts.items()}
    return draft.with_sheets(with_texts(draft["SKUs"], np.array([position]), cells, Notation()))


def test_orders_without_a_starter_are_listed_by_code(take, listed):
    from_numbers = take(with_layout(Draft("site"), WarehouseShape(pods=2, aisles=1)), orders=ORDERS)
    assert rows(listed) == rows(from_numbers) == [["002", "Plate"], ["0010", "Mug"], ["POST", "Postage"]]


@pytest.mark.parametrize("stock", [STOCK, STOCK.replace(",00", ","), "bin,sku,quantity\nA-01-1,X,5\nA-02-1,Y,5\n"])
def test_the_listing_changes_no_warning_or_count(take, stock):
    draft = take(Draft("site"), orders=ORDERS, stock=stock)
    site, plain = site_of(draft), site_of(without_listing(draft))
    assert (len(draft["SKUs"]), len(plain.draft["SKUs"]), "SKUs" in site.tables) == (3, 0, False)
    assert (site.findings, site_counts(site)) == (plain.findings, site_counts(plain))


def test_next_week_adds_the_new_and_keeps_what_was_typed(take, listed, tmp_path):
    edited = typed(typed(listed, 0, name="Side plate"), 1, cases_per_tote="6")
    write_project(Project(edited), tmp_path / "site.slotwise", Monitor())
    opened, week = read_project(tmp_path / "site.slotwise", Monitor()).draft, "order,sku,name\n3,5,Bowl\n"
    kept = [["002", "Side plate", ""], ["0010", "Mug", "6"], ["5", "Bowl", ""]]
    assert rows(take(opened, week=week), "cases_per_tote") == [*kept, ["POST", "Postage", ""]]
    assert rows(take(opened, True, week=week), "cases_per_tote") == kept


def test_a_pasted_row_counts_before_the_listed_one(take, listed):
    pasted = typed(listed, 3, sku="002", cases_per_tote="6")
    assert np.nansum(site_of(pasted).sku_values("cases_per_tote")) == 6
    assert site_of(take(pasted, reading=Reading(ignore=["002"]))).ignored == ("002",)


def test_ignoring_and_matching_work_on_a_listed_site(take):
    reading = Reading(ignore=["POST"], match_codes=True)
    site = site_of(take(Draft("site"), reading=reading, orders=ORDERS, stock=STOCK.replace(",00", ",")))
    assert (site.ignored, sorted(site.skus)) == (("POST",), ["0010", "002", "77"])
    assert "Respelled 2 codes" in told(site)


def test_a_skus_sheet_that_comes_with_the_orders_is_left_as_it_is(take):
    assert rows(take(Draft("site"), orders=ORDERS, stock=STOCK, skus="sku,weight\n002,1\n")) == [["002", ""]]


def test_a_file_of_some_sizes_leaves_the_other_skus_listed(take, listed):
    draft = take(listed, True, skus="sku,cases_per_tote,cases_per_pallet\n0010,4,40\n")
    assert [row[0] for row in rows(draft)] == ["0010", "002", "POST"]
    assert "SKUs, row 3, column cases_per_tote: Blank for 002 and POST" in told(site_of(draft))
