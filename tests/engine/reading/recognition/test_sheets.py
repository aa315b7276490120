import pytest

from engine import Monitor, Reading, read_site
from engine.reading.files import read_grids
from engine.reading.recognition.sheets import recognise
from engine.reading.saved_mappings import SavedMappings
from tests.engine.reading.builders import errors, read, rows_of, told, workbook, written
from tests.engine.reading.recognition.exports import counts, export, facts, history, layout_of, right_facts

COLUMNS = history()
ORDERS = "order,sku\n1,K0\n1,K1\n2,K2\n3,K0\n"


def beside_orders(tmp_path, text, name="list.csv"):
    return [written(tmp_path, ORDERS, "week.csv"), written(tmp_path, text, name)]


def stock_rows(count=6):
    return "".join(f"K{at},A-{at + 1:02}-1,{10 + at},P{70 + at // 2}\n" for at in range(count))


@pytest.mark.parametrize("orders", [1, 2, 40])
def test_a_row_of_data_is_never_the_header(tmp_path, orders):
    text = export(
        history(orders=orders), layout_of("Sorte=word_order, Bon=order, Gattung=word_item, Ware=sku, Zahl=quantity")
    )
    assert {(each.row, each.column) for each in errors(written(tmp_path, text))} == {(1, "order"), (1, "sku")}


@pytest.mark.parametrize("above", ["Order,all,Item,all", "Sorted by,Order,SKU,Date"])
def test_a_reports_selection_is_not_its_header(tmp_path, above):
    text = export(COLUMNS, layout_of("Ref=order, Stock Code=sku, Picked Qty=quantity, Picked On=date, Unit=unit"))
    assert facts(read(tmp_path, f"{above}\n\n{text}")) == right_facts(COLUMNS)


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Item,Bin,On Hand,Order", "list.csv"),
        ("Item,Bin,Qty,Order No", "stock 2025.csv"),
        ("Item,Bin,Qty,Document", "x.csv"),
    ],
)
def test_a_stock_list_with_an_order_column_is_stock(tmp_path, header, name):
    site = read_site(beside_orders(tmp_path, f"{header}\n{stock_rows()}", name))
    assert counts(site, "orders", "locations") == [3, 6]
    assert "Read as Aisle stock, though it has the column" in told(site)


def test_a_list_that_may_be_stock_or_orders_is_asked_about(tmp_path):
    paths = beside_orders(tmp_path, f"Item,Bin,Qty,Order No\n{stock_rows()}")
    assert '--sheet "list=Pick list" or --sheet "list=Aisle stock"' in errors(paths)[0].message
    assert counts(read_site(paths, reading=Reading(sheet={"list": "Orders"})), "orders") == [6]


def test_a_pick_list_under_unknown_headers_is_not_taken_for_stock(tmp_path):
    path = written(tmp_path, export(COLUMNS, layout_of("Bon=order, Item=sku, Bin=bin, Qty=quantity")), "list.csv")
    assert "could be Orders or Aisle stock" in errors(path)[0].message
    assert counts(read_site(path, reading=Reading(map={"order": "Bon"})), "orders") == [40]


def test_a_pick_list_is_orders_even_beside_others(tmp_path):
    text = export(COLUMNS, layout_of("Order=order, Item=sku, Bin=bin, On Hand=stock"))
    assert counts(read_site(beside_orders(tmp_path, text)), "orders") == [43]


@pytest.mark.parametrize(
    "text",
    [
        "SKU,Name\nK0,Tray\n\n\nK1,Mug\n,\nK2,Jug\n",
        "SKU,Colour\nK0,red\nK1,red\nK2,blue\n",
        "Item,Name,Unit,On Hand,Created Date\nK0,Tray,EA,4,2020-01-30\nK1,Mug,EA,0,2021-05-20\nK2,Jug,BOX,9,\n",
        "No.,Description,Base Unit of Measure\nK0,Tray,PCS\nK1,Mug,PCS\nK2,Jug,PCS\n",
        "Name,Weight\nK0,1\nK1,2\nK2,2\n",
    ],
)
def test_a_list_of_products_is_not_taken_for_orders(tmp_path, text):
    site = read_site(beside_orders(tmp_path, text))
    assert (list(site.tables), rows_of(site, "SKUs", "sku")) == (["Orders", "SKUs"], [["K0"], ["K1"], ["K2"]])


def test_order_lines_under_an_unknown_header_are_not_taken_for_products(tmp_path):
    (refusal,) = errors(beside_orders(tmp_path, "Bon,SKU,Description,Qty\n7,K0,Tray,1\n7,K1,Mug,2\n"))
    assert '--map "order=Bon"' in refusal.message


def test_a_first_row_of_signs_is_no_part_of_the_header(tmp_path):
    assert rows_of(read(tmp_path, "Order,Item,Note\n?,-,.\n7,K1,\n"), "Orders", "sku") == [["-"], ["K1"]]


def test_a_header_may_go_on_in_a_second_row(tmp_path):
    text = export(COLUMNS, layout_of("Number=order, Number=sku, Qty=quantity, Date=date"))
    assert facts(read(tmp_path, f"Order,Item,Order,Ship\n{text}")) == right_facts(COLUMNS)


@pytest.mark.parametrize(
    "rows",
    [
        [["SKU", "Picks"], ["K0", 2], ["K1", 1]],
        [["Code", "Name", "City"], ["C1", "Oak House", "Leeds"], ["C2", "Elm House", "York"]],
        [["Code", "Location"], ["W1", "Leeds"], ["W2", "York"]],
        [["Document No", "Item", "Qty"], ["CN1", "K0", 1]],
        [["PO Number", "Item", "Qty", "Supplier"], ["P1", "K0", 100, "Oak"]],
    ],
)
def test_a_summary_or_another_list_beside_the_orders_is_not_read(tmp_path, rows):
    site = read_site(workbook(tmp_path, Data=[line.split(",") for line in ORDERS.split()], Other=rows))
    assert (counts(site, "orders"), bool(site.draft["SKUs"].assumption)) == ([3], True)
    assert "Not read: Other" in told(site)


def test_purchase_orders_do_not_join_the_orders(tmp_path):
    (refusal,) = errors(beside_orders(tmp_path, "PO Number,Item,Qty\nP1,K0,100\nP1,K1,50\nP2,K0,20\n"))
    assert "No column of list.csv is clearly the order number" in refusal.message


@pytest.mark.parametrize(
    ("header", "row", "sheet"),
    [
        ("Pod,Slot,SKU,Qty", "P{pod},{slot},K{at},4", "Pods"),
        ("Pod,Slot,SKU,Shipment No", "P{pod},{slot},K{at},AS{pod}", "Pods"),
        ("Unit,SKU,Qty,Document No", "U{pod},K{at},4,D{pod}", "Refill"),
        ("SKU,cases_per_tote,Bin Code", "K{at},12,A-0{pod}-{slot}", "SKUs"),
        ("SKU,Title,Location,On hand", "K{at},Tray,Main store,4", "SKUs"),
        ("SKU,Weight,Pick Location", "K{at},2,A-0{pod}-{slot}", "SKUs"),
        ("SKU,Description,Qty Sold", "K{at},Tray,1{at}", "SKUs"),
        ("Location,SKU,Qty,Unit", "A-0{pod}-{slot},K{at},4,CTN", "Locations"),
    ],
)
def test_another_sheet_is_known_despite_a_further_column(tmp_path, header, row, sheet):
    rows = "\n".join(row.format(at=at, pod=at // 4, slot=at % 4 + 1) for at in range(24))
    site = read_site(beside_orders(tmp_path, f"{header}\n{rows}\n"))
    assert (counts(site, "orders"), len(site.tables[sheet]), site.draft[sheet].assumption) == ([3], 24, "")


def test_a_days_picks_are_orders_whatever_the_file_is_called(tmp_path):
    rows = "".join(f"T{at // 3},K{at},A-{at:02}-1,2,2025-03-20\n" for at in range(30))
    site = read(tmp_path, f"Transaction,Item,Bin,Qty,Date\n{rows}", "inventory transactions.csv")
    assert counts(site, "orders") == [10]


def test_an_older_remembered_guess_is_questioned_if_the_cells_speak_against_it(tmp_path):
    path = written(tmp_path, export(COLUMNS, layout_of("Order=order, Item=line10, Material=sku")), "x.csv")
    (source,) = recognise(read_grids([path], Monitor()), Reading())
    entry = '{"sheet": "Orders", "columns": {"order": 0, "sku": 1}, "dates": null, "decimal": null}'
    header = SavedMappings(f'{{"order|item|material": {entry}}}').apply_to(source).header
    assert (header.positions, header.doubts) == ({"order": 0}, {"sku": (2, 1)})
