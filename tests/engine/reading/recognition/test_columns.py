import random
import re

import pytest

from engine import InputError, read_site
from engine.reading.tables.questions import AmbiguousSource
from tests.engine.reading.builders import errors, read, rows_of, told, written
from tests.engine.reading.recognition.exports import export, facts, history, layout_of, right_facts

COLUMNS = history()
PLAIN = "Order No=order, SKU=sku, Qty=quantity, Date=date"
PROGRAMS = {
    "SAP": "Customer Reference=their_order, Document Date=date, Sales Document=order, Item=line10, Material=sku,"
    "Confirmed Quantity (Item)=open, Order Quantity (Item)=quantity, Sales Unit=unit, Delivery Date=later",
    "SAP in German": "Bestellnummer=invoice, Verkaufsbeleg=order, Position=line10, Material=sku,"
    "Auftragsmenge=quantity, Angelegt am=date",
    "SAP's field names": "VBELN=order, POSNR=line10, MATNR=sku, ARKTX=name, KWMENG=quantity, ERDAT=date",
    "Business Central": "Document Type=word_order, Document No.=order, Sell-to Customer No.=customer_no,"
    "Type=word_item, No.=sku, Item Reference No.=blank, Quantity=quantity, Qty. to Ship=open, Shipment Date=date",
    "NetSuite": "Internal ID=line_id, Date=date, Document Number=order, Name=customer, Item=sku, Quantity=quantity",
    "Odoo": "Order Reference=order, Creation Date=date, Customer=customer, Order Lines/Product=name,"
    "Order Lines/Product/Internal Reference=sku, Order Lines/Quantity=quantity, Order Lines/Invoiced Quantity=open",
    "Odoo's field names": "name=order, date_order=date, order_line/product_id=sku, order_line/product_uom_qty=quantity",
    "Shopify": "Name=order, Paid at=later, Shipping=price, Created at=date, Lineitem quantity=quantity,"
    "Lineitem name=name, Lineitem sku=sku, Billing Name=customer",
    "WooCommerce": "Order Number=order, Order Date=date, Item #=line, SKU=sku, Quantity (- Refund)=quantity",
    "Amazon": "amazon-order-id=order, merchant-order-id=blank, order-item-id=line_id, purchase-date=date,"
    "last-updated-date=later, sku=sku, asin=barcode, quantity-purchased=quantity, quantity-to-ship=open",
    "words": "Pick Ticket No=order, Part #=sku, Qty on Hand=stock, Shipped Qty=quantity, Ship Date=date",
    "words without spaces": "SALESORDERNUMBER=order, ITEMNUMBER=sku, ORDEREDSALESQUANTITY=quantity, CreatedDate=date",
    "German compounds": "Lieferscheinnummer=order, Artikelnr=sku, Lagerbestand=stock, Liefermenge=quantity,"
    "Versanddatum=date",
    "Spanish": "Nº albarán=order, Cód. artículo=sku, Existencias=stock, Cantidad servida=quantity, Fecha envío=date",
    "Chinese": "销售订单号=order, 行号=line, 存货编码=sku, 库存数量=stock, 实发数量=quantity, 发货日期=date",
}
BY_CELLS = {
    "line numbers": "Order=order, Item=line, Article=sku, Qty=quantity, Date=date",
    "line numbers under a sure title": "Order=order, Item No=line10, Material=sku, Qty=quantity, Date=date",
    "a fabric": "Order=order, Material=fabric, Product=sku, Qty=quantity, Date=date",
    "a group of products": "Order=order, Item=group, Article=sku, Qty=quantity, Date=date",
    "names beside codes": "Order=order, Product=name, Material=sku, Qty=quantity, Date=date",
    "a reference of the order": "Order=order, Reference=invoice, Item=sku, Qty=quantity, Date=date",
    "an empty column": "Order No=blank, Invoice=order, Item Code=blank, Product=sku, Qty=quantity, Date=date",
    "a kind of document": "Order=word_order, Invoice No=order, SKU=sku, Qty=quantity, Date=date",
    "stock under a plain title": "Order=order, SKU=sku, Units=stock, Picked Qty=quantity, Date=date",
    "units of measure": "Order=order, SKU=sku, Units=unit, Delivered=quantity, Date=date",
    "a picking sequence": "Invoice No=order, Pick Order=stock, Sales No=customer_no, SKU=sku, Qty=quantity, Date=date",
    "unknown words": "Material Document=order, Material=sku, Packed Qty=quantity, Packing Date=date",
    "a vague order number": "Reference=order, Code=customer_no, Product=sku, Done=quantity, Date=date",
}


def read_layout(tmp_path, text, **options):
    return read(tmp_path, export(COLUMNS, layout_of(text)), "export.csv", **options)


def warnings(site):
    return [each.message for each in site.findings if each.severity == "warning"]


@pytest.mark.parametrize("name", [*PROGRAMS, *BY_CELLS])
def test_an_export_is_read_with_no_mapping(tmp_path, name):
    assert facts(read_layout(tmp_path, {**PROGRAMS, **BY_CELLS}[name])) == right_facts(COLUMNS)


@pytest.mark.parametrize(
    "beside", ["Invoice No=invoice", "EAN=barcode", "Customer Order No=their_order", "Bin=bin", "On Hand=stock"]
)
def test_a_usual_neighbour_raises_neither_question_nor_warning(tmp_path, beside):
    site = read_layout(tmp_path, f"{beside}, {PLAIN}", layout={"checked": "yes"} if "Bin" in beside else {})
    assert (facts(site), warnings(site)) == (right_facts(COLUMNS), [])


def test_a_quantity_may_be_one_pack_on_every_line(tmp_path):
    site = read_layout(tmp_path, "Order=order, Item=sku, Variant Code=group, Qty=pack, Qty Shipped=open")
    assert rows_of(site, "Orders", "sku", "quantity") == [*map(list, zip(COLUMNS["sku"], COLUMNS["pack"], strict=True))]


def test_a_customer_is_no_product_name(tmp_path):
    site = read_layout(tmp_path, f"Name=customer, Description=name, {PLAIN}")
    assert site.tables["Orders"]["name"].tolist() == COLUMNS["name"]


def test_small_whole_numbers_may_be_skus(tmp_path):
    assert read(tmp_path, "Order,Item\n1,1\n1,3\n2,2\n3,2\n3,1\n3,4\n4,3\n").skus.tolist() == ["1", "3", "2", "4"]


def test_skus_may_look_like_line_numbers_if_no_other_column_can_be_them(tmp_path):
    assert read(tmp_path, "Order,Item,Qty\n1,1,2\n1,2,1\n2,1,4\n2,2,1\n").skus.tolist() == ["1", "2"]


def test_two_close_columns_are_asked_about_and_the_options_given_work(tmp_path):
    columns = COLUMNS | {"other": history(seed=1, orders=60)["sku"][: len(COLUMNS["sku"])]}
    path = written(tmp_path, export(columns, layout_of("Order=order, Item=other, Article=sku")))
    (question,) = errors(path)
    assert f"'Article' ({', '.join(COLUMNS['sku'][:3])})" in question.message
    options = re.findall(r'--map "sku=(.*?)"', question.message)
    answers = [read(tmp_path, path.read_text(), map={"sku": title}) for title in options]
    assert [site.tables["Orders"]["sku"].tolist() for site in answers] == [columns["other"], COLUMNS["sku"]]


@pytest.mark.parametrize("stock_first", [False, True])
def test_the_codes_of_another_file_choose_the_sku(tmp_path, stock_first):
    orders = written(tmp_path, export(COLUMNS, layout_of("Order=order, Item No=sku, EAN=barcode")), "a.csv")
    places = sorted(set(zip(COLUMNS["bin"], COLUMNS["barcode"], strict=True)))
    stock = written(tmp_path, "Bin,Item\n" + "".join(f"{place},{code}\n" for place, code in places), "b.csv")
    site = read_site([stock, orders] if stock_first else [orders, stock])
    assert site.tables["Orders"]["sku"].tolist() == COLUMNS["barcode"]


@pytest.mark.parametrize("lines", ["Item=line10", "Item Number=line"])
def test_line_numbers_are_never_the_sku_even_if_no_other_title_is_known(tmp_path, lines):
    filler = ", ".join(f"Field {at}=unit" for at in range(10))
    (refusal,) = errors(written(tmp_path, export(COLUMNS, layout_of(f"Order=order, {lines}, {filler}, Ware=sku"))))
    assert "The likeliest are 'Ware'" in refusal.message
    assert '--map "sku=Ware"' in refusal.message


def test_a_vague_title_does_not_beat_an_unknown_one_with_likelier_cells(tmp_path):
    (question,) = errors(written(tmp_path, export(COLUMNS, layout_of("Reference=invoice, Ticket=order, SKU=sku"))))
    assert '--map "order=Reference" or --map "order=Ticket"' in question.message


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("Zahl=quantity, Date=date", "No quantity is read, so each line counts as 1, but 'Zahl'"),
        ("Bestand=stock, Date=date", "No quantity is read, so each line counts as 1, but 'Bestand'"),
        ("Qty=quantity, Tag=date", "No date is read, but 'Tag' (2025-02-10"),
        ("Qty=quantity, Qty Shipped=line10", "The quantity is read from 'Qty', but 'Qty Shipped'"),
        ("Order Date=date, Ship Date=later", "The date is read from 'Order Date', but 'Ship Date'"),
        ("Amount=quantity, Date=date", "No quantity is read, so each line counts as 1, but 'Amount'"),
        ("Carton Qty=pack, Date=date", "No quantity is read, so each line counts as 1, but 'Carton Qty'"),
        ("Qty=quantity, Shelf Life Date=expiry", "No date is read, but 'Shelf Life Date'"),
        ("Qty=quantity, Harvest Date=expiry", "No date is read, but 'Harvest Date'"),
        ("Qty=stock", "This is the same on every line of a SKU, as stock on hand is"),
    ],
)
def test_a_doubtful_quantity_or_date_is_a_warning_until_the_user_chooses(tmp_path, layout, words):
    (warning,) = warnings(read_layout(tmp_path, f"Order=order, SKU=sku, Pos=line, Price=price, {layout}"))
    assert words in warning
    name, title = re.search(r'--map "(\w+)=(.*)"', warning).groups()
    assert warnings(read_layout(tmp_path, f"Order=order, SKU=sku, {layout}", map={name: title})) == []


@pytest.mark.parametrize("store", ["Storage Location", "Location", "Location Code", "Lagerort"])
@pytest.mark.parametrize("stores", [1, 3])
def test_the_bin_beats_the_store_that_it_is_in(tmp_path, store, stores):
    rows = "".join(f"W{at % stores},A-{at + 1:02}-1,K{at},4\n" for at in range(8))
    site = read(tmp_path, f"{store},Bin Code,Item,Qty on Hand\n{rows}", "list.csv")
    assert rows_of(site, "Locations", "location") == [[f"A-{at + 1:02}-1"] for at in range(8)]


@pytest.mark.parametrize("sizes", [("S", "M", "XL"), ("38", "40", "XXL"), ("10x20", "30x40", "")])
def test_a_garments_size_is_not_a_loads(tmp_path, sizes):
    rows = "".join(f"K{at},Shirt,{size},0.3\n" for at, size in enumerate(sizes))
    site = read(tmp_path, f"SKU,Name,Size,Weight\n{rows}", "master.csv")
    assert rows_of(site, "SKUs", "size", "weight") == [["", 0.3]] * 3
    assert "column Size: Not read" in told(site)


def test_three_decimals_are_settled_by_the_other_columns(tmp_path):
    rows = "1;A;6.000;12.50\n1;B;1.000;3.25\n2;A;24.000;12.50\n"
    assert rows_of(read(tmp_path, f"order;sku;qty;price\n{rows}"), "Orders", "quantity") == [[6], [1], [24]]
    assert (
        "--decimal"
        in errors(written(tmp_path, f"order;sku;qty;price\n{rows.replace('.5', ',5').replace('.2', ',2')}"))[0].message
    )


TITLES = {
    "order": ["Order", "Order No", "Sales Order", "Document No.", "Invoice", "Auftrag", "Delivery", "Reference"],
    "sku": ["SKU", "Item", "Item No", "Material", "Product Code", "Artikel", "Part Number"],
    "quantity": ["Qty", "Quantity", "Shipped Qty", "Order Quantity", "Liefermenge", "Picked", "Units"],
    "date": ["Date", "Order Date", "Created Date", "Belegdatum"],
}
DECOYS = {
    "line": ["Item", "Line", "Item No", "Order Line", "Pos", "No."],
    "line10": ["Item", "Item Number", "Sales Document Item", "Position"],
    "line_id": ["ID", "Order Item ID", "Transaction ID", "Entry No."],
    "stock": ["Stock", "On Hand", "Qty Available", "Bestand", "Qty in stock", "Qty (on hand)"],
    "open": ["Open Qty", "Qty to Ship", "Backorder Quantity", "Qty Returned"],
    "price": ["Price", "Unit Price", "Item Cost", "Order Value", "Shipping"],
    "later": ["Due Date", "Ship Date", "Last Modified Date", "Expiry"],
    "customer": ["Name", "Customer", "Reference"],
    "customer_no": ["Customer No", "Code", "Number", "Order Account"],
    "their_order": ["Customer Order No", "Order Ref", "PO Number", "Purchase Order"],
    "group": ["Product", "Item Group", "Article Class", "Code"],
    "fabric": ["Material", "Item Finish"],
    "barcode": ["EAN", "Supplier Item No"],
    "bin": ["Bin", "Location"],
    "unit": ["Unit", "Units", "Qty Unit"],
    "word_order": ["Type", "Order", "Document", "Transaction"],
    "word_item": ["Type", "Item", "Product"],
    "blank": ["Order No", "Item Code", "Quantity", "Date", ""],
}


def test_shuffled_columns_and_decoys_give_the_same_site_or_a_question(tmp_path):
    rng, runs, asked = random.Random(14), 150, 0
    for run in range(runs):
        columns = history(run, orders=rng.choice((12, 40)))
        layout = [(rng.choice(titles), key) for key, titles in TITLES.items()]
        layout += [(rng.choice(DECOYS[key]), key) for key in rng.sample(sorted(DECOYS), rng.randrange(1, 8))]
        rng.shuffle(layout)
        try:
            site = read(tmp_path, export(columns, layout), "export.csv")
        except InputError as error:
            assert isinstance(error, AmbiguousSource) and "--map" in str(error), layout
            asked += 1
        else:
            assert facts(site) == right_facts(columns), layout
    assert asked < runs / 10
