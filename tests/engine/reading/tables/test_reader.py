import codecs

import pytest

from engine import Cancelled, Monitor, read_site
from engine.reading import limits
from engine.site import checks
from engine.site.counts import site_counts
from tests.engine.reading.builders import CLEAN, EXPECTED, errors, folder, lines, read, told, written

HEADER = "order,sku,quantity,date,name"
SEMICOLONS = CLEAN.replace(",", ";")
FORMS = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows code page": CLEAN.encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "decimal commas": SEMICOLONS.replace("1.5", "1,5").replace("1200", "1.200"),
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "sep line": "sep=;\n" + SEMICOLONS,
    "title, gaps and total": "Orders of spring\n\n" + CLEAN.replace("\n2,", "\n,,,,\n2,") + "Total,,1203.5,,\n",
    "header twice": CLEAN.replace("\n2,", "\norder,sku,quantity,date,name\n2,"),
    "other headers": CLEAN.replace("order,sku,quantity,date,name", "Order No.,ITEM CODE,Qty,InvoiceDate,Description"),
    "spaces": CLEAN.replace(",", " , "),
    "day first": CLEAN.replace("2025-03-14", "14/03/2025").replace("2025-04-02", "2/4/2025"),
    "month first": CLEAN.replace("2025-03-14", "3/14/25").replace("2025-04-02", "04/02/25"),
    "month names": CLEAN.replace("2025-03-14", "14 Mar 2025").replace("2025-04-02", "02-Apr-2025"),
    "serial dates": CLEAN.replace("2025-03-14", "45730").replace("2025-04-02", "45749"),
    "compact dates": CLEAN.replace("2025-03-14", "20250314").replace("2025-04-02", "2025/4/2"),
    "German": SEMICOLONS.replace(HEADER.replace(",", ";"), "Auftrags-Nr.;Artikelnummer;Menge (Stk);Datum;Bezeichnung")
    .replace("2025-03-14", "14. März 2025")
    .replace("2025-04-02", "02.04.2025"),
    "Spanish": CLEAN.replace(HEADER, "Nº de pedido,Código de artículo,CANTIDAD,Fecha,Descripción").replace(
        "2025-04-02", "2 de abril de 2025"
    ),
    "French": CLEAN.replace(HEADER, "N° commande,Référence,Qté,Date,Désignation")
    .replace("2025-04-02", "2 avr. 2025")
    .replace("1200", "1\u202f200"),
    "Chinese": CLEAN.replace(HEADER, "订单号,商品编码,数量,日期,商品名称")
    .replace("2025-04-02", "2025年4月2日")
    .replace("1200", "\uff11\uff1200")
    .encode("gb18030"),
    "extra columns": "".join(f"x,{line},y\n" for line in CLEAN.splitlines()),
    "two header rows": CLEAN.replace(HEADER, "Order,Item,,Date,Product\n,Code,Qty,,Name"),
    "totals with every cell": CLEAN.replace("\n2,", "\nSubtotal,all,3.5,,\n2,") + "TOTAL,3 items,1203.5,,\n",
    "Excel's subtotals": CLEAN.replace("\n2,", "\n1 Total,,3.5,,\n2,"),
    "order numbers with a point": CLEAN.replace("\n1,", "\n1.0,").replace("\n2,", "\n2.0,"),
    "zeros kept by a formula": CLEAN.replace("00123", '="00123"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_lines(tmp_path, form):
    assert lines(read(tmp_path, FORMS[form], "export.csv")) == EXPECTED


@pytest.mark.parametrize(
    "header",
    ["InvoiceNo,StockCode,Qty", "OrderId,Product,PCS", "Transaction,Article,quantity", "ORDER_NO.,item-code,QTY"],
)
def test_common_headers_are_recognised(tmp_path, header):
    assert lines(read(tmp_path, CLEAN.replace("order,sku,quantity", header), "export.txt")) == EXPECTED


@pytest.mark.parametrize(
    ("cell", "options", "value"),
    [
        ("1,000;", {"decimal": "point"}, 1000),
        ("1,000;", {"decimal": "comma"}, 1),
        ("1.000;", {"decimal": "comma"}, 1000),
        (";03/04/2025", {"dates": "day-first"}, "2025-04-03"),
        (";03/04/2025", {"dates": "month-first"}, "2025-03-04"),
    ],
)
def test_an_ambiguous_value_names_the_option_that_settles_it(tmp_path, cell, options, value):
    text, ((option, answer),) = f"order;sku;quantity;date\n1;A;{cell}\n", options.items()
    assert f"--{option} {answer}" in errors(written(tmp_path, text))[0].message
    _, _, quantity, date, _ = lines(read(tmp_path, text, **options))[0]
    assert value == (quantity if option == "decimal" else f"{date:%Y-%m-%d}")


def test_settings_follow_the_decimal_mark_and_a_blank_is_the_default(tmp_path):
    path = folder(tmp_path, orders=CLEAN, settings="setting;value\nwave_size;1.000\nbuffers;\n")
    assert "--decimal" in errors(path)[0].message
    settings = read_site(
        folder(path, settings="setting;value\nwave_size;1.000\nbuffers;\nwalking_speed;0,8\n")
    ).settings
    assert (settings["wave_size"], settings["buffers"], settings["walking_speed"]) == (1000, 4, 0.8)


def test_every_row_is_used_or_counted(tmp_path):
    header = "order,sku,qty,note"
    text = f"Title\n{header}\n1,A,1,\n,,,\n1,B,-1,\n{header}\n2,,1,\n,,,page 2\n3,Sum,7,\n4,A,1,\nTotal,,9,\n"
    site = read(tmp_path, text)
    left_out = [int(each.message.split()[2]) for each in site.findings if each.message.startswith("Left out")]
    assert (site.tables["Orders"].index.tolist(), left_out) == ([3, 9, 10], [1] * 7)
    assert "row 9: This row may be a total" in told(site)
    assert "Not read: 'note'" in told(site)


def test_all_problems_come_at_once(tmp_path):
    path = folder(tmp_path, orders="order,sku,qty\n1,A,x\n", pods="pod,slot,max_weight\nP,1,big\nP,1,\n")
    assert [each.place for each in errors(path)] == [
        *("Orders, row 2, column qty", "Pods, row 2, column max_weight", "Pods, row 3, column slot")
    ]


@pytest.mark.parametrize(
    ("module", "limit", "words"),
    [(limits, "MAX_ROWS", "4 rows"), (limits, "MAX_BYTES", "MB"), (checks, "MAX_LINES_PER_ORDER", "Order 1 has 2")],
)
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, module, limit, words):
    monkeypatch.setattr(module, limit, 1)
    assert words in errors(written(tmp_path, CLEAN))[0].message


def test_codes_are_text_without_case_and_keep_their_first_spelling(tmp_path):
    site = read(tmp_path, "order,sku\n1,00123\n1,123\n2,ab\n2, AB \n3,123456789012345678\n")
    assert site.skus.tolist() == ["00123", "123", "ab", "123456789012345678"]
    assert site_counts(site)["lines"] == 4


def test_returns_and_cancellations_are_left_out_and_counted(tmp_path):
    site = read(tmp_path, "order,sku,quantity\n1,A,2\nC2,B,-1\n3,A,0\nC4,C,\n5,,1\n")
    assert site.tables["Orders"][["order", "quantity"]].values.tolist() == [["1", 2], ["C4", 1]]
    assert site.skus.tolist() == ["A", "C"]
    assert "Orders, row 6: Left out 1 row without a SKU." in told(site)
    assert "row 3: Left out 2 rows with returns or cancellations" in told(site)


def test_bare_orders_get_partly_filled_pods_and_a_notice(tmp_path):
    site = read(tmp_path, "order,sku\n" + "".join(f"{n // 3},S{n * n % 41}\n" for n in range(300)))
    counts = site_counts(site)
    assert 0 < counts["incoming"] <= counts["empty_slots"] < len(site.tables["Pods"]) / 2
    assert "starter warehouse" in site.findings[-1].message
    assert read_site(site.draft.sources).tables["Pods"].equals(site.tables["Pods"])


@pytest.mark.parametrize(
    ("files", "place", "words"),
    [
        ({"orders": "order,thing\n1,A\n"}, "Orders, row 1, column sku", '--map "sku=thing"'),
        ({"orders": "order,sku,SKU\n1,A,B\n"}, "Orders, row 1, column sku", '--map "sku=B" or --map "sku=C"'),
        ({"orders": "order,sku,Qty\n1,A,2\n\n1,B,two\n"}, "Orders, row 4, column Qty", "'two' is not a number"),
        ({"orders": "order,sku,quantity\n1,A,inf\n"}, "Orders, row 2, column quantity", "not a number"),
        ({"orders": 'order,sku,quantity\n1,A,"1,000"\n'}, "Orders, row 2, column quantity", "1000 or 1"),
        ({"orders": "order,sku\n1,A\n,B\n1,C\n"}, "Orders, row 3, column order", "empty"),
        ({"orders": "order,sku\n1,1.23457E+17\n"}, "Orders, row 2, column sku", "shortened"),
        ({"orders": "order,sku,date\n1,A,Mar 2025\n"}, "Orders, row 2, column date", "not a date"),
        ({"orders": "order,sku\n1,#N/A\n"}, "Orders, row 2, column sku", "Excel error"),
        (
            {"orders": "order,sku,date\n1,A,03/04/2025\n2,A,02/05/2025\n"},
            "Orders, row 2, column date",
            "day or the month",
        ),
        ({"orders": "order,sku,date\n1,A,2025-01-01\n2,A,soon\n"}, "Orders, row 3, column date", "not a date"),
        ({"orders": "order,sku\n1,A\n2,B,C\n"}, "Orders, row 3", "more cells"),
        ({"orders": 'order,sku\n1,A\n2,"B\n3,C\n'}, "orders.csv, row 3", "never closes"),
        ({"pods": "pod,slot\nP,1\np,1\n"}, "Pods, row 3, column slot", "Row 2 already has"),
        ({"skus": "sku,required_slots\nA,1.5\n"}, "SKUs, row 2, column required_slots", "whole number"),
        ({"skus": "sku,weight\nA,-1\n"}, "SKUs, row 2, column weight", "0 or more"),
        ({"settings": "setting,value\nBuffers,0\n"}, "Settings, row 2, column value", "1 or more"),
        (
            {"correlations": "sku_a,sku_b,correlation\nA,B,.5\nB,A,.6\n"},
            "Correlations, row 3, column correlation",
            "Row 2",
        ),
        (
            {"locations": "location,aisle,depth\nL,A9,1\n", "aisles": "aisle,offset\nA1,2\n"},
            "Locations, row 2, column aisle",
            "Aisles sheet",
        ),
    ],
)
def test_an_error_names_its_place_and_remedy(tmp_path, files, place, words):
    (found,) = errors(folder(tmp_path, **files))
    assert found.place == place
    assert words in found.message


def test_many_faults_are_counted_past_the_first(tmp_path):
    found = errors(folder(tmp_path, orders="order,sku,quantity\n" + "1,A,x\n" * 180))
    assert len(found) == 101
    assert "80 more rows" in found[-1].message


def test_a_sku_gets_the_name_that_its_lines_mostly_give(tmp_path):
    assert read(tmp_path, "order,sku,name\n1,A,mailout\n2,A,Mug\n3,A,Mug\n3,B,\n").names.tolist() == ["Mug", ""]


def test_a_missing_file_is_named(tmp_path):
    assert "nothing.csv" in errors(tmp_path / "nothing.csv")[0].message


def test_what_is_ignored_is_said(tmp_path):
    files = {
        "orders": "order,sku\n1,A\n1,Z\n",
        "pods": "pod,slot,sku\nP,1,A\n",
        "settings": "setting,value\nbufers,3\n",
        "notes": "x",
    }
    said = told(read_site(folder(tmp_path, **files)))
    assert "'bufers' is no setting" in said
    assert "Not read: notes.csv" in said
    assert "neither in a pod nor incoming: Z" in said


def test_reading_can_be_stopped(tmp_path):
    monitor = Monitor(lambda _: monitor.stop())
    with pytest.raises(Cancelled):
        read_site(folder(tmp_path, orders=CLEAN), monitor)
