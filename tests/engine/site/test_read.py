import codecs
from datetime import datetime

import pandas as pd
import pytest
from openpyxl import Workbook

from engine import Cancelled, InputError, Monitor, read_site
from engine.site.overview import site_counts

CLEAN = """order,sku,quantity,date,name
1,00123,2,2025-03-14,Crème brûlée dish
1,NA,1.5,2025-03-14,Mug
2,1E5,1200,2025-04-02,Tray
"""


def read(tmp_path, content, name="orders.csv"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_site(tmp_path / name)


def folder(tmp_path, **files):
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return tmp_path


def workbook(tmp_path, **sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "site.xlsx")
    return tmp_path / "site.xlsx"


def lines(site):
    return site.tables["Orders"][["order", "sku", "quantity", "date", "name"]].values.tolist()


def errors(path):
    with pytest.raises(InputError) as raised:
        read_site(path)
    return [found for found in raised.value.findings if found.severity == "error"]


EXPECTED = [
    ["1", "00123", 2, pd.Timestamp("2025-03-14"), "Crème brûlée dish"],
    ["1", "NA", 1.5, pd.Timestamp("2025-03-14"), "Mug"],
    ["2", "1E5", 1200, pd.Timestamp("2025-04-02"), "Tray"],
]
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
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_lines(tmp_path, form):
    assert lines(read(tmp_path, FORMS[form], "export.csv")) == EXPECTED


def test_a_workbook_gives_the_same_lines_and_excels_row_numbers(tmp_path):
    rows = [
        [None, int(order), sku, quantity, date.to_pydatetime(), name] for order, sku, quantity, date, name in EXPECTED
    ]
    site = read_site(workbook(tmp_path, Export=[[], [None, "Order", "SKU", "Qty", "Date", "Name"], *rows]))
    assert lines(site) == EXPECTED
    assert site.tables["Orders"].index.tolist() == [3, 4, 5]


def test_codes_are_text_without_case_and_keep_their_first_spelling(tmp_path):
    site = read(tmp_path, "order,sku\n1,00123\n1,123\n2,ab\n2, AB \n3,123456789012345678\n")
    assert site.skus.tolist() == ["00123", "123", "ab", "123456789012345678"]
    assert site_counts(site)["lines"] == 4


def test_a_number_in_one_sheet_is_the_text_in_another(tmp_path):
    site = read_site(workbook(tmp_path, Orders=[["order", "sku"], [1, 123]], SKUs=[["sku", "name"], ["123", "Mug"]]))
    assert (site.skus.tolist(), site.names.tolist()) == (["123"], ["Mug"])


def test_returns_and_cancellations_are_left_out_and_counted(tmp_path):
    site = read(tmp_path, "order,sku,quantity\n1,A,2\nC2,B,-1\n3,A,0\nC4,C,\n5,,1\n")
    assert site.tables["Orders"][["order", "quantity"]].values.tolist() == [["1", 2], ["C4", 1]]
    assert site.skus.tolist() == ["A", "C"]
    told = [str(finding) for finding in site.findings]
    assert "Orders, row 6: Left out 1 row without a SKU." in told
    assert any("row 3: Left out 2 rows with returns or cancellations" in text for text in told)


def test_bare_orders_get_partly_filled_pods_and_a_notice(tmp_path):
    site = read(tmp_path, "order,sku\n" + "".join(f"{n // 3},S{n * n % 41}\n" for n in range(300)))
    counts = site_counts(site)
    assert 0 < counts["incoming"] <= counts["empty_slots"] < len(site.tables["Pods"]) / 2
    assert "starter warehouse" in site.findings[-1].message
    assert read_site(site.source).tables["Pods"].equals(site.tables["Pods"])


@pytest.mark.parametrize(
    ("files", "place", "words"),
    [
        ({"orders": "order,thing\n1,A\n"}, "Orders, row 1, column sku", "'order' and 'thing'"),
        ({"orders": "order,sku,SKU\n1,A,B\n"}, "Orders, row 1, column sku", "Two columns"),
        ({"orders": "order,sku,Qty\n1,A,2\n\n1,B,two\n"}, "Orders, row 4, column Qty", "'two' is not a number"),
        ({"orders": "order,sku,quantity\n1,A,inf\n"}, "Orders, row 2, column quantity", "not a number"),
        ({"orders": 'order,sku,quantity\n1,A,"1,000"\n'}, "Orders, row 2, column quantity", "1000 or 1"),
        ({"orders": "order,sku\n1,A\n,B\n"}, "Orders, row 3, column order", "empty"),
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
        ({"locations": "location,aisle,depth\nL,A9,1\n"}, "Locations, row 2, column aisle", "Aisles sheet"),
    ],
)
def test_an_error_names_its_place_and_remedy(tmp_path, files, place, words):
    (found,) = errors(folder(tmp_path, **files))
    assert found.place == place
    assert words in found.message


def test_a_code_that_excel_made_a_date_is_reported(tmp_path):
    (found,) = errors(workbook(tmp_path, Orders=[["order", "sku"], [1, datetime(2025, 3, 1)]]))
    assert found.place == "Orders, row 2, column sku"


def test_many_faults_are_counted_past_the_first(tmp_path):
    found = errors(folder(tmp_path, orders="order,sku,quantity\n" + "1,A,x\n" * 100))
    assert len(found) == 21
    assert "80 more rows" in found[-1].message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no rows"),
        (b"order,sku\n", "no rows"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither"),
    ],
)
def test_a_wrong_file_gets_a_clear_message(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content, "site.xlsx")


@pytest.mark.parametrize("flaw", [b"\xe9", b"\0"])
def test_a_damaged_character_is_placed_and_garbles_nothing(tmp_path, flaw):
    with pytest.raises(InputError, match="row 3: This row holds a damaged"):
        read(tmp_path, CLEAN.encode().replace(b"Mug", b"Mu" + flaw))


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
    told = "\n".join(map(str, read_site(folder(tmp_path, **files)).findings))
    assert "'bufers' is no setting" in told
    assert "Not read: notes.csv" in told
    assert "neither in a pod nor incoming: Z" in told


def test_reading_can_be_stopped(tmp_path):
    monitor = Monitor(lambda _: monitor.stop())
    with pytest.raises(Cancelled):
        read_site(folder(tmp_path, orders=CLEAN), monitor)
