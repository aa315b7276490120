from pathlib import Path

import pytest

from engine import Reading, read_site
from engine.reading import limits
from tests.engine.reading.builders import (
    EXPECTED,
    archived,
    binary_workbook,
    errors,
    lines,
    rewritten,
    workbook,
    written,
)

FIXTURES = Path(__file__).parents[3] / "fixtures"  # orders.xls and orders.ods were saved by LibreOffice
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


def test_xlsm_and_xlsb(tmp_path):
    assert lines(read_site(workbook(tmp_path, Orders=[HEADER, *ROWS]).rename(tmp_path / "site.xlsm"))) == EXPECTED
    rows = [
        [order, 123 if sku == "00123" else sku, float(quantity), str(date), name]
        for order, sku, quantity, date, name in EXPECTED
    ]
    assert lines(read_site(binary_workbook(tmp_path / "site.xlsb", [HEADER, *rows]))) == EXPECTED
    (found,) = errors(binary_workbook(tmp_path / "site.xlsb", [HEADER[:3], ["1", "A", None]]))
    assert (found.place, found.message[:4]) == ("Orders, row 2, column Qty", "#N/A")


def test_a_number_in_one_sheet_is_the_text_in_another(tmp_path):
    site = read_site(workbook(tmp_path, Orders=[["order", "sku"], [1, 123]], SKUs=[["sku", "name"], ["123", "Mug"]]))
    assert (site.skus.tolist(), site.names.tolist()) == (["123"], ["Mug"])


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
    monkeypatch.setattr(limits, "MAX_BYTES", path.stat().st_size + 1)
    assert "MB" in errors(path)[0].message
