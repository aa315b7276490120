import struct
from datetime import date
from pathlib import Path

import pytest

from engine import Reading, read_site
from engine.reading import limits
from engine.reading.cell_scan.sheet_scan import OUT_OF_RANGE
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
from tests.engine.reading.formats.builders import cells_of, excel_95, grids_of, open_document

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
    path = workbook(tmp_path, Orders=[HEADER, *ROWS, range(1_200)])
    assert "row 5 and column 1,200" in errors(path)[0].message
    monkeypatch.setattr(limits, "MAX_BYTES", path.stat().st_size + 1)
    assert "MB" in errors(path)[0].message


@pytest.mark.parametrize("address", ["XFD1", "XFD1048576", "ZZ1048576"])
@pytest.mark.parametrize("stray", ["x", "#N/A"])
def test_a_far_stray_cell_refuses_no_workbook(tmp_path, address, stray):
    def adjust(sheet):
        sheet[address] = stray

    site = read_site(workbook(tmp_path, adjust, Orders=[HEADER, *ROWS], Remarks=[["Ask the buyer"]]))
    assert (lines(site), address in told(site)) == (EXPECTED, False)
    site = read_site(workbook(tmp_path, adjust, Orders=[HEADER, *ROWS]))
    assert (lines(site), f"far from the table, in {address}." in told(site)) == (EXPECTED, True)


def test_a_far_stray_cell_in_other_formats(tmp_path):
    path = binary_workbook(tmp_path / "site.xlsb", [["order", "sku", "x"], ["1", "A"]])
    path = rewritten(path, (struct.pack("<3I", 2, 0, 1) + b"x", struct.pack("<3I", 16_383, 0, 1) + b"x"))
    (grid,) = grids_of(tmp_path, path.read_bytes())
    assert (cells_of(grid), "XFD1" in grid.notes[0].message) == ([["order", "sku"], ["1", "A"]], True)
    one = '<table:table-cell office:value-type="float" office:value="1"'
    rows = (
        f'<table:table-row>{one}/><table:table-cell table:number-columns-repeated="16382"/>{one}/></table:table-row>'
        '<table:table-row table:number-rows-repeated="1048574"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="99"/>{one}></table:table-cell>'
        "</table:table-row>"
    )
    epoch = '<table:calculation-settings><table:null-date table:date-value="1904-01-01"/></table:calculation-settings>'
    (grid,) = grids_of(tmp_path, open_document(tmp_path / "site.ods", rows, epoch).read_bytes())
    assert (cells_of(grid), "XFD1 and CV1048576" in grid.notes[0].message, grid.date_1904) == ([[1]], True, True)


def test_a_sheet_that_cannot_be_read_blocks_only_itself(tmp_path):
    site = read_site(workbook(tmp_path, Orders=[HEADER, *ROWS], Wide=[range(1_200)]))
    assert (lines(site), "sheet Wide reaches to row 1 and column 1,200" in told(site)) == (EXPECTED, True)
    path = rewritten(workbook(tmp_path, Orders=[HEADER, *ROWS], Torn=[[777]]), (b'n"><v>777', b'n"><v>seven'))
    assert (lines(read_site(path)), "sheet Torn is damaged" in told(read_site(path))) == (EXPECTED, True)


@pytest.mark.parametrize(("number", "form"), [(4e12, "[h]:mm:ss"), (1e20, "[mm]:ss"), (-1e15, "yyyy-mm-dd")])
def test_a_duration_beyond_all_range_is_a_fault_of_its_own_cell(tmp_path, number, form):
    def adjust(sheet):
        sheet["F2"].number_format = form

    rows = [[*HEADER, "Took", "EAN"], [*ROWS[0], number, 4e12], *ROWS[1:]]
    path = workbook(tmp_path, adjust, Orders=rows)
    assert lines(read_site(path)) == EXPECTED
    assert grids_of(tmp_path, path.read_bytes())[-1].row(1)[-2:] == [OUT_OF_RANGE, 4e12]
    (grid,) = grids_of(tmp_path, excel_95([["A", (number,), 4e12, 45_000]], "ascii"))
    assert cells_of(grid) == [["A", OUT_OF_RANGE, 4e12, date(2023, 3, 15)]]


@pytest.mark.parametrize(
    ("declared", "given", "warned"),
    [(None, None, True), (None, "cp1251", False), (1251, None, False), (1252, "cp1251", False)],
)
def test_excel_95_is_read_in_its_code_page(tmp_path, declared, given, warned):
    data = excel_95([["Зонт складной", 2.0, 43_538]], "cp1251", declared, "Заказы", date_1904=True)
    (grid,) = grids_of(tmp_path, data, code_page=given)
    assert (grid.name, cells_of(grid)) == ("Заказы", [["Зонт складной", 2, date(2023, 3, 15)]])
    assert (grid.code_page, bool(grid.notes), grid.date_1904) == ("cp1251", warned, True)
