"""Small files that once took minutes, all the memory, or the whole stack."""

import pytest

from engine.reading.formats import quotes
from tests.engine.reading.builders import errors, rewritten, workbook, written
from tests.engine.reading.formats.builders import grids_of, open_document


@pytest.mark.parametrize(("formula", "text"), [("", "a" * 1000), ('table:formula="x"', "#N/A")])
def test_a_cell_that_is_repeated_beyond_all_memory_is_refused(formula, text, tmp_path):
    cell = f'<table:table-cell office:value-type="string" table:number-columns-repeated="50" {formula}>'
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}<text:p>{text}</text:p></table:table-cell>'
    (error,) = errors(open_document(tmp_path / "a.ods", f"{row}</table:table-row>"))
    assert error.message.startswith("a.ods repeats cells down to row 1,000,000")


@pytest.mark.parametrize("row", [9, 999_999_999])
def test_cells_that_never_close_are_refused(row, tmp_path):
    cells = b'<row><c r="A%d"><v>1</v></c></row>' % row + b'<c r="A9" t="e">' * 100_000
    path = rewritten(
        workbook(tmp_path, Orders=[["order", "sku"], [1, "A"]]), (b"</row></sheetData>", b"</row>" + cells)
    )
    assert "damaged" in errors(path)[0].message


def test_a_web_archive_that_is_nested_without_end_is_refused(tmp_path):
    path = written(tmp_path, "MIME-Version: 1.0\n" + "Content-Type: message/rfc822\n\n" * 3000, "a.mht")
    assert errors(path)[0].message.startswith("a.mht is a damaged web archive")


def test_each_of_many_sections_ends_its_own_spans(tmp_path):
    (grid,) = grids_of(tmp_path, "<table>" + "<tr><td rowspan=9>a<tbody>" * 20_000)
    assert grid.merged[:, 2].tolist() == list(range(20_000))


def test_a_long_run_of_spaces_is_read(tmp_path):
    assert grids_of(tmp_path, " " * 200_000 + "x", "a.csv")[0].row(0)[0] == "x"


def test_hundreds_of_columns_with_one_title_are_refused(tmp_path):
    path = written(tmp_path, ",".join(["sku"] * 300) + "\n" + ",".join(["1"] * 300))
    assert "order" in {error.column for error in errors(path)}


def test_a_row_with_thousands_of_stray_quotes_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(quotes, "MOST_JUDGED_BYTES", 1_000_000)
    (error,) = errors(written(tmp_path, '"order";"sku"\n"1";"A"\n"2";' + '"a"b;' * 40_000 + '\n"3";"B"\n'))
    assert (error.row, error.message) == (3, quotes.TANGLED)
