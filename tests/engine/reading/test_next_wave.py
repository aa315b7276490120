import pytest

from engine import InputError, Monitor, Reading, read_site
from engine.project.opening import grids_of, with_files
from engine.reading.recognition.sheets import recognise
from engine.reading.saved_mappings import SavedMappings
from engine.site.building import site_of
from tests.engine.reading.builders import rows_of, told, workbook, written

ORDERS = "Order No,SKU,Qty\n1,A,2\n1,B,1\n2,A,4\n"
WAVE = "Order No,SKU,Qty\n7,A,3\n7,A,3\n8,C,1\n"
LINES = [["7", "A", 3], ["7", "A", 3], ["8", "C", 1]]


@pytest.fixture
def site(tmp_path):
    return read_site(written(tmp_path, ORDERS))


def added(site, path, replacing=False, **options):
    paths = ([], [path]) if replacing else ([path], [])
    return site_of(with_files(site.draft, *paths, Reading(**options), Monitor()))


def wave(site):
    return rows_of(site, "Next wave", "order", "sku", "quantity")


@pytest.mark.parametrize("name", ["next_wave", "Next wave 2025-03-14 (2)", "Nächste Welle", "WMS_NextWave", "下一波次"])
def test_a_file_is_the_next_wave_by_its_name(site, tmp_path, name):
    after = added(site, written(tmp_path, WAVE, f"{name}.csv"))
    assert (wave(after), len(after.tables["Orders"])) == (LINES, 3)


def test_a_workbook_is_named_by_its_file_or_by_choice(site, tmp_path):
    path = workbook(tmp_path, Sheet1=[line.split(",") for line in WAVE.splitlines()])
    assert wave(added(site, path, sheet={"site.xlsx": "Next wave"})) == LINES
    assert wave(added(site, path.rename(tmp_path / "next wave.xlsx"))) == LINES


@pytest.mark.parametrize("replacing", [False, True])
def test_a_new_wave_replaces_the_old(site, tmp_path, replacing):
    site = added(site, written(tmp_path, WAVE, "next wave.csv"))
    after = added(site, written(tmp_path, "Item\nB\nB\n", "next wave.csv"), replacing)
    assert wave(after) == [["", "B", 1]] * 2 and "replaced one of 3 rows that was not applied" in told(after)


def test_codes_that_lost_their_zeros_can_be_matched_and_charges_are_ignored(tmp_path):
    site = read_site(written(tmp_path, "order,sku\n1,0071\n1,0072\n2,POST\n"), reading=Reading(ignore=["POST"]))
    path = written(tmp_path, "sku,name\n71,Mug\n72,Bowl\nPOST,\n", "next wave.csv")
    assert "would match but for leading zeros" in told(added(site, path))
    matched = added(site, path, match_codes=True)
    assert wave(matched) == [["", "0071", 1], ["", "0072", 1]] and "1 row of Next wave" in told(matched)


def test_columns_returns_and_totals_are_read_as_those_of_orders(site, tmp_path):
    text = (
        "Open deliveries\n\nSales Document;Item;Material;Description;Order Quantity;Created on\n"
        "701;10;M-1;Mug;3;14.03.2025\n701;20;M-2;Bowl;-1;14.03.2025\n702;10;M-3;Tray;2,5;14.03.2025\n"
        "702;20;M-1;Mug;0;14.03.2025\n703;10;M-2;Bowl;1;14.03.2025\n;;Total;;5,5;\n"
    )
    after = added(site, written(tmp_path, text, "next wave.csv"))
    assert wave(after) == [["701", "M-1", 3], ["702", "M-3", 2.5], ["703", "M-2", 1]]
    assert "Left out 2 rows with returns" in told(after) and "Left out 1 row with totals" in told(after)
    assert after.label(after.numbers(["M-3"])[0]) == "M-3 Tray"


def test_an_unread_quantity_is_a_warning(site, tmp_path):
    after = added(site, written(tmp_path, "sku,Qty open\nA,3\nB,7\n", "next wave.csv"))
    assert "No quantity is read, so each line counts as 1, but 'Qty open'" in told(after)


def test_the_starter_takes_no_heed_of_a_next_wave(site, tmp_path):
    both = read_site([written(tmp_path, ORDERS), written(tmp_path, WAVE, "next wave.csv")])
    assert all(both.draft[name].same_as(site.draft[name]) for name in ("Pods", "Locations"))
    later = added(both, written(tmp_path, "order,sku\n3,D\n", "week.csv"))
    assert (later.sku_values("cases_per_tote")[later.numbers(["D"])].tolist(), wave(later)) == ([4], LINES)


def test_the_same_headers_are_remembered_apart_for_orders_and_the_next_wave(tmp_path):
    paths, mappings = [written(tmp_path, WAVE, name) for name in ("export.csv", "next wave 3.csv")], SavedMappings()
    sources = [recognise(grids_of([path], None, Monitor()), Reading())[0] for path in paths]
    for source in sources:
        mappings.remember([source])
        assert [mappings.apply_to(each).sheet.name for each in sources] == ["Orders", "Next wave"]


@pytest.mark.parametrize(("replacing", "left"), [(False, 9), (True, 0)])
def test_a_count_of_the_totes_changes_only_the_stock(site, tmp_path, replacing, left):
    first = added(site, written(tmp_path, "sku,tote_stock\nA,1\nB,9\n", "totes.csv"))
    after = added(first, written(tmp_path, "SKU,Tote stock\nA,4\na,3\nZ,1\n", "totes.csv"), replacing)
    assert after.sku_values("tote_stock").tolist() == [7, left, 1]
    assert after.sku_values("cases_per_tote")[:2].tolist() == site.sku_values("cases_per_tote").tolist()
    assert "neither ordered nor listed before: Z." in told(after) and "The SKUs that the file leaves out" in told(after)


def test_a_faulty_count_is_refused_at_its_row(site, tmp_path):
    with pytest.raises(InputError, match="row 3, column tote_stock"):
        added(site, written(tmp_path, "sku,tote_stock\nA,1\nB,-2\n", "totes.csv"))
