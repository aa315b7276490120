import pytest

from engine import Monitor, Reading, read_site
from engine.reading.files import read_grids
from engine.reading.recognition.sheets import recognise
from engine.reading.saved_mappings import SavedMappings
from engine.reading.tables.questions import sheet_answers
from tests.engine.reading.builders import errors, rows_of, workbook, written

HISTORY = "order,sku\n" + "".join(f"{at // 3},K{at % 40}\n" for at in range(120))
CELLS = {
    "sku": lambda at: f"K{at % 40}",
    "name": lambda at: f"Thing {at % 40}",
    "qty": lambda at: 12 + 6 * (at % 7),
    "more": lambda at: 60 + at,
    "line": lambda at: 10 * (at + 1),
    "one": lambda at: 80004711,
    "few": lambda at: 4500101 + at // 5,
    "many": lambda at: 70100 + at // 3,
    "firm": lambda at: f"Firm {'ABCDEFGH'[at // 5 % 8]}",
    "brand": lambda at: f"Brand {'ABCD'[at % 4]}",
    "acme": lambda at: "Acme Ltd",
    "day": lambda at: "2025-03-14",
    "bin": lambda at: f"A-{at + 1:02}-1",
    "blank": lambda at: "",
}


def table(layout, rows=12):
    titles, kinds = zip(*(each.split("=") for each in layout.split(", ")), strict=True)
    return "\n".join([";".join(titles), *(";".join(str(CELLS[kind](at)) for kind in kinds) for at in range(rows))])


def sources(tmp_path, name, text, with_history=True):
    paths = [written(tmp_path, HISTORY, "history.csv")] * with_history + [written(tmp_path, text, f"{name}.csv")]
    return recognise(read_grids(paths, Monitor(), None), Reading())


def answers(tmp_path, name, layout, rows=12, with_history=True):
    return sheet_answers(sources(tmp_path, name, table(layout, rows), with_history)[-1])


@pytest.mark.parametrize("rows", [3, 12])
@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("delivery_note", "Item No.=sku, Description=name, Quantity=qty"),
        ("Delivery 2025-03-14", "sku=sku, quantity=qty"),
        ("GRN0314", "Line=line, Item=sku, Qty ordered=more, Qty received=qty"),
        ("GoodsReceipts", "Order No=few, Item=sku, Qty=qty, Date=day"),
        ("deliveries", "Order No=few, Item=sku, Qty=qty"),
        ("delivery", "Delivery=one, Item=sku, Ordered=more, Delivered=qty"),
        ("packing list", "SKU=sku, Qty shipped=qty, Qty received=blank"),
        ("export", "Item=sku, Description=name, Received=qty"),
        ("export", "PO Number=few, Supplier=firm, SKU=sku, Qty=qty"),
        ("export", "Delivery note=one, Item=sku, Qty=qty"),
        ("export", "Purchase order=one, Material=sku, Quantity=qty, Posting date=day"),
        ("Lieferschein 4711", "Pos=line, Artikelnummer=sku, Bezeichnung=name, Menge=qty"),
        ("Wareneingangsliste", "Bestellung=few, Lieferant=firm, Artikel=sku, Menge=qty"),
        ("export", "Lieferschein-Nr.=few, Lieferant=firm, Artikel=sku, Bestellmenge=more, Liefermenge=qty"),
        ("albarán 12", "Referencia=sku, Descripción=name, Cantidad=qty"),
        ("export", "Pedido=few, Proveedor=firm, Artículo=sku, Cantidad pedida=more, Cantidad recibida=qty"),
        ("bon de livraison", "Référence=sku, Désignation=name, Qté commandée=more, Qté livrée=qty"),
        ("export", "Fournisseur=acme, Article=sku, Quantité reçue=qty"),
        ("送货单", "商品编码=sku, 商品名称=name, 数量=qty"),
        ("export", "采购单号=one, 供应商=acme, 物料编码=sku, 实收数量=qty"),
    ],
)
def test_a_delivery_is_known_by_its_name_or_its_shape(tmp_path, name, layout, rows):
    site = read_site([written(tmp_path, HISTORY, "history.csv"), written(tmp_path, table(layout, rows), f"{name}.csv")])
    assert rows_of(site, "Deliveries", "sku", "quantity") == [[f"K{at}", CELLS["qty"](at)] for at in range(rows)]
    assert len(site.tables["Orders"]) == 120


def test_a_heading_above_the_table_names_it_too(tmp_path):
    text = f"Delivery note 4711;;\nAcme Ltd;;\n;;\n{table('Line=line, Item=sku, Qty=qty')}\n;Total;330"
    assert sheet_answers(sources(tmp_path, "scan", text)[-1]) == ["Deliveries"]


@pytest.mark.parametrize(
    ("name", "layout", "rows", "others"),
    [
        ("export", "Item=sku, Qty=qty", 3, ["SKUs", "Next wave"]),
        ("export", "Item=sku, Description=name, Quantity=qty", 12, ["SKUs", "Next wave"]),
        ("export", "Item=sku, Supplier=brand, Quantity=qty", 12, ["SKUs", "Next wave"]),
        ("export", "Item=sku, Quantity=qty", 45, ["Next wave"]),
        ("export", "PO number=many, Item=sku, Qty=qty", 60, ["Orders", "Next wave"]),
        ("export", "Order No=many, Item=sku, Qty=more, Qty received=qty", 60, ["Orders", "Next wave"]),
        ("export", "Lieferschein=few, Artikel=sku, Menge=qty", 12, ["Orders", "Next wave"]),
        ("export", "Order No=few, Supplier=firm, Item=sku, Qty=qty", 12, ["Orders", "Next wave"]),
        ("delivery", "Order No=few, Customer=firm, Item=sku, Qty=qty", 12, ["Orders", "Next wave"]),
        ("deliveries", "Order No=many, Item=sku, Qty=qty", 60, ["Orders", "Next wave"]),
        ("delivery", "Item=sku, Qty=qty, On hand=more", 12, ["SKUs", "Next wave"]),
        ("goods receipt", "Item=sku, Bin=bin, Qty=qty", 12, ["Aisle stock"]),
    ],
)
def test_a_list_that_may_be_something_else_is_asked_about(tmp_path, name, layout, rows, others):
    assert answers(tmp_path, name, layout, rows) == ["Deliveries", *others]


def test_the_question_names_the_option_that_answers_it(tmp_path):
    paths = [written(tmp_path, HISTORY, "history.csv"), written(tmp_path, table("Item=sku, Qty=qty"), "list.csv")]
    assert 'could be Deliveries, SKUs or Next wave. Give --sheet "list=Deliveries" or' in errors(paths)[0].message
    assert len(read_site(paths, reading=Reading(sheet={"list": "Deliveries"})).tables["Deliveries"]) == 12


@pytest.mark.parametrize("with_history", [True, False])
@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("export", "Delivery=many, Material=sku, Delivery quantity=qty"),
        ("deliveries March", "Delivery=many, Material=sku, Qty=qty"),
        ("deliveries", "Order No=many, Customer=firm, Item=sku, Qty=qty"),
        ("outbound deliveries", "Delivery=many, Item=sku, Qty=qty"),
        ("incoming orders", "Order No=many, Item=sku, Qty=qty"),
        ("export", "Order No=many, PO number=few, Vendor=brand, Item=sku, Qty=qty, Delivery date=day"),
        ("export", "Order No=many, Supplier=acme, Item=sku, Qty=qty"),
        ("Auftragseingang", "Auftrag=many, Artikel=sku, Menge=qty, Eingangsdatum=day"),
        ("export", "订单号=many, 收货人=firm, 商品编码=sku, 数量=qty"),
    ],
)
def test_order_lines_stay_order_lines(tmp_path, name, layout, with_history):
    assert answers(tmp_path, name, layout, 60, with_history) == ["Orders"]


def test_a_history_that_is_named_deliveries_is_read_as_orders(tmp_path):
    assert answers(tmp_path, "deliveries", "Delivery=many, Item=sku, Qty=qty", 60, with_history=False) == ["Orders"]


@pytest.mark.parametrize(
    ("name", "layout", "rows"),
    [
        ("export", "Item=sku, Description=name, Quantity=qty", 40),
        ("export", "Item=sku, Description=name, Qty on hand=qty", 12),
        ("export", "SKU=sku, Name=name, Available=more, Inbound=qty", 12),
        ("export", "SKU=sku, Name=name, Weight=more, Quantity=qty", 12),
        ("products", "Item=sku, Description=name, Quantity=qty", 12),
        ("stock 2025", "Item=sku, Description=name, Quantity=qty", 12),
    ],
)
def test_an_item_master_stays_one(tmp_path, name, layout, rows):
    assert answers(tmp_path, name, layout, rows) == ["SKUs"]


def test_a_workbooks_delivery_is_read_and_its_pivot_table_is_not(tmp_path):
    sums = [["Item", "Qty"], ["A", 4], ["B", 2]]
    sheets = {"Orders": [["order", "sku"], [1, "A"], [1, "B"]], "Pivot": sums, "Delivery 14.3.": sums[:2]}
    assert rows_of(read_site(workbook(tmp_path, **sheets)), "Deliveries", "sku", "quantity") == [["A", 4]]


def test_an_answer_is_remembered_but_never_turns_a_plain_delivery_into_an_item_master(tmp_path):
    layout, saved = "Item=sku, Description=name, Quantity=qty", SavedMappings()
    unclear, plain, master = (
        sources(tmp_path, name, table(layout, rows))[-1] for name, rows in (("list", 12), ("delivery", 12), ("all", 40))
    )
    saved.remember([unclear.confirmed()])
    assert [sheet_answers(saved.apply_to(each)) for each in (unclear, master)] == [["Deliveries"], ["SKUs"]]
    saved.remember([master])
    assert sheet_answers(saved.apply_to(plain)) == ["Deliveries"]
