import shutil
from datetime import datetime
from pathlib import Path

import pytest

from engine import read_site
from engine.reading.cell_scan.sheet_scan import apply_format, pads_with_zeros
from tests.engine.reading.builders import (
    EXPECTED,
    errors,
    lines,
    rewritten,
    told,
    workbook,
)

FIXTURES = Path(__file__).parents[3] / "fixtures"  # orders.xls and orders.ods were saved by LibreOffice
HEADER = ["Order", "SKU", "Qty", "Date", "Name"]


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


@pytest.mark.parametrize(
    ("number_format", "text"), [("00000", "00123"), ("00", "123"), ('"A"0000', "A0123"), (r"000\-00;@", "001-23")]
)
def test_a_number_format_is_part_of_a_code_but_not_of_a_number(tmp_path, number_format, text):
    def adjust(sheet):
        sheet["B2"].number_format = sheet["C2"].number_format = sheet.row_dimensions[2].number_format = number_format

    assert apply_format(number_format, 123.0).text == text
    assert lines(read_site(workbook(tmp_path, adjust, Orders=[HEADER[:3], [1, 123, 123]])))[0][1:3] == [text, 123]


def test_formats_of_amounts_and_dates_do_not_pad():
    assert not any(map(pads_with_zeros, ("General", "0", "0.00", "#,##0", "00.0", "yyyy-mm-dd", "00%", "0.00E+00")))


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
