import shutil
from datetime import datetime
from pathlib import Path

import pytest

from engine import Reading, read_site
from engine.reading import limits
from engine.reading.cell_scan.scan import pads, shown
from tests.engine.reading.builders import (
    EXPECTED,
    archived,
    binary_workbook,
    errors,
    lines,
    rewritten,
    told,
    workbook,
    written,
)

FIXTURES = Path(__file__).parents[2] / "fixtures"  # orders.xls and orders.ods were saved by LibreOffice
HEADER = ["Order", "SKU", "Qty", "Date", "Name"]
ROWS = [[int(order), sku, quantity, date.to_pydatetime(), name] for order, sku, quantity, date, name in EXPECTED]
OPEN_XML = rb"http://schemas.openxmlformats.org"
CHANGES = {
    "plain": [],
    "a wrong declared size": [(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:A1"')],
    "a huge declared size": [(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"')],
    "Strict OOXML": [
        (OPEN_XML + rb"/spreadsheetml/2006/main", b"http://purl.oclc.org/ooxml/spreadsheetml/main"),
        (OPEN_XML + rb"/officeDocument/2006/relationships", b"http://purl.oclc.org/ooxml/officeDocument/relationships"),
        (rb't="n"><v>45730</v>', b't="d"><v>2025-03-14T00:00:00</v>'),
    ],
    "cells without addresses": [(rb'<c r="\w+"', b"<c")],
}


@pytest.mark.parametrize("form", CHANGES)
def test_each_form_gives_the_same_lines(tmp_path, form):
    assert lines(read_site(rewritten(workbook(tmp_path, Export=[HEADER, *ROWS]), *CHANGES[form]))) == EXPECTED


def test_rows_and_letters_are_excels(tmp_path):
    path = workbook(tmp_path, Export=[[], *([None, *row] for row in (["Order", "Thing", *HEADER[2:]], *ROWS))])
    site = read_site(path, reading=Reading(map={"sku": "C"}))
    assert (lines(site), site.tables["Orders"].index.tolist()) == (EXPECTED, [3, 4, 5])


def test_numbers_and_dates_stored_as_text(tmp_path):
    assert (
        lines(read_site(workbook(tmp_path, Orders=[HEADER, *([str(cell) for cell in row] for row in ROWS)])))
        == EXPECTED
    )


def test_merged_headers_and_order_numbers(tmp_path):
    def merge(sheet):
        for cells in ("A1:E1", "A2:A3", "B2:C2", "D2:D3", "E2:E3", "A4:A5"):
            sheet.merge_cells(cells)

    rows = [["Spring"], ["Order", "Item", None, "Date", "Name"], [None, "Code", "Qty"], *ROWS]
    assert lines(read_site(workbook(tmp_path, merge, Export=rows))) == EXPECTED


@pytest.mark.parametrize("name", ["orders.xls", "orders.ods"])
@pytest.mark.parametrize("suffix", ["", ".xlsx"])
def test_other_formats_keep_zeros_and_report_errors_whatever_their_name(tmp_path, name, suffix):
    path = shutil.copy(FIXTURES / name, tmp_path / f"{name}{suffix}")
    assert lines(read_site(path)) == EXPECTED
    found = errors(path, sheet={"Orders": "", "Faulty": "Orders"})
    assert [(each.row, each.column, each.message.split()[0]) for each in found] == [
        (2, "sku", "#N/A"),
        (3, "quantity", "#DIV/0!"),
    ]


def test_xlsm_and_xlsb(tmp_path):
    assert lines(read_site(workbook(tmp_path, Orders=[HEADER, *ROWS]).rename(tmp_path / "site.xlsm"))) == EXPECTED
    rows = [
        [order, 123 if sku == "00123" else sku, float(quantity), str(date), name]
        for order, sku, quantity, date, name in EXPECTED
    ]
    assert lines(read_site(binary_workbook(tmp_path / "site.xlsb", [HEADER, *rows]))) == EXPECTED
    (found,) = errors(binary_workbook(tmp_path / "site.xlsb", [HEADER[:3], ["1", "A", None]]))
    assert (found.place, found.message[:4]) == ("Orders, row 2, column Qty", "#N/A")


@pytest.mark.parametrize(
    ("number_format", "text"), [("00000", "00123"), ("00", "123"), ('"A"0000', "A0123"), (r"000\-00;@", "001-23")]
)
def test_a_number_format_is_part_of_a_code_but_not_of_a_number(tmp_path, number_format, text):
    def adjust(sheet):
        sheet["B2"].number_format = sheet["C2"].number_format = sheet.row_dimensions[2].number_format = number_format

    assert shown(number_format, 123.0).text == text
    assert lines(read_site(workbook(tmp_path, adjust, Orders=[HEADER[:3], [1, 123, 123]])))[0][1:3] == [text, 123]


def test_formats_of_amounts_and_dates_do_not_pad():
    assert not any(map(pads, ("General", "0", "0.00", "#,##0", "00.0", "yyyy-mm-dd", "00%", "0.00E+00")))


def test_a_number_in_one_sheet_is_the_text_in_another(tmp_path):
    site = read_site(workbook(tmp_path, Orders=[["order", "sku"], [1, 123]], SKUs=[["sku", "name"], ["123", "Mug"]]))
    assert (site.skus.tolist(), site.names.tolist()) == (["123"], ["Mug"])


def test_18_digits_survive_unless_excel_has_lost_them(tmp_path):
    path = workbook(tmp_path, Orders=[["order", "sku"], [1, 777], [1, "123456789012345679"]])
    assert read_site(rewritten(path, (b">777<", b">123456789012345678<"))).skus.tolist() == [
        *("123456789012345678", "123456789012345679")
    ]
    assert "only 15 digits" in errors(rewritten(path, (b">123456789012345678<", b">1.23456789012345E+17<")))[0].message


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ([1, "A", "#DIV/0!"], "Qty", "#DIV/0! is an Excel error"),
        ([1, "#N/A", 1], "SKU", "#N/A is an Excel error"),
        ([1, "A", "=1+1"], "Qty", "no stored value"),
        (["=A2", "B", 1], "Order", "no stored value"),
        ([1, datetime(2025, 3, 1), 1], "SKU", "made a date"),
    ],
)
@pytest.mark.parametrize("prefix", [False, True])
def test_a_faulty_cell_is_reported(tmp_path, row, column, words, prefix):
    path = workbook(tmp_path, Orders=[[*HEADER[:3], "Price"], [1, "A", 1, "#REF!"], row])
    prefixed = (rb"<(/?)(sheetData|row|c|v|f)\b", rb"<\1x:\2"), (b"<worksheet ", b'<worksheet xmlns:x="x" ')
    (found,) = errors(rewritten(path, *prefixed) if prefix else path)
    assert found.place == f"Orders, row 3, column {column}"
    assert words in found.message


def test_a_calculated_formula_is_its_value_and_an_error_in_a_name_only_a_warning(tmp_path):
    path = workbook(tmp_path, Orders=[HEADER, [1, "A", "=1+1", None, "#N/A"]])
    site = read_site(rewritten(path, (rb"</f><v\s*(/>|></v>)", b"</f><v>2</v>")))
    assert lines(site)[0][2] == 2
    assert "row 2, column Name: #N/A" in told(site)


def test_wrong_workbooks_get_a_clear_message(tmp_path):
    whole = workbook(tmp_path, Orders=[HEADER, *ROWS]).read_bytes()
    locked = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    for data, words in (
        (whole[:-200], "cut short"),
        (locked, "password"),
        ((FIXTURES / "orders.xls").read_bytes()[:900], "cut short"),
    ):
        assert words in errors(written(tmp_path, data, "bad.xlsx"))[0].message
    assert "unpack" in errors(archived(tmp_path / "orders.zip", {"orders.csv": "order,sku"}))[0].message
    sealed = {"content.xml": "x", "META-INF/manifest.xml": "<encryption-data/>"}
    assert "password" in errors(archived(tmp_path / "locked.ods", sealed))[0].message


def test_a_workbook_that_would_fill_the_memory_is_refused(tmp_path, monkeypatch):
    path = workbook(tmp_path, lambda sheet: sheet.cell(1_000_000, 900, "stray"), Orders=[HEADER, *ROWS])
    assert "row 1,000,000 and column 900" in errors(path)[0].message
    monkeypatch.setattr(limits, "MOST_BYTES", path.stat().st_size + 1)
    assert "MB" in errors(path)[0].message
