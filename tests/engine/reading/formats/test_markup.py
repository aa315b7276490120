import quopri
from datetime import date, datetime, time

import pytest

from engine import Cancelled, InputError, Monitor
from engine.reading import limits
from engine.reading.cell_scan.sheet_scan import UNCALCULATED
from engine.reading.files import read_grids
from engine.site.cells.column import FormattedNumber
from engine.site.cells.values import error_fault
from tests.engine.reading.builders import CLEAN, EXPECTED, lines, read, written
from tests.engine.reading.formats.builders import cells_of, grids_of

ROWS = [line.split(",") for line in CLEAN.splitlines()]


def table(rows):
    return "<table>" + "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in rows) + "</table>"


def spreadsheet(*sheets, before="", encoding="UTF-8"):
    """A sheet is its name, the XML of its rows, and perhaps that of its options."""
    body = "".join(
        f'<Worksheet ss:Name="{name}"><Table>{rows}</Table>{"".join(options)}</Worksheet>'
        for name, rows, *options in sheets
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    root = f'<Workbook xmlns="{space}" xmlns:ss="{space}">'
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{root}{before}{body}</Workbook>'


def cell(text, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


def archive(page, transfer):
    return (
        b'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="cut"\r\n\r\n--cut\r\n'
        b'Content-Transfer-Encoding: %b\r\nContent-Type: text/html; charset="utf-8"\r\n\r\n%b\r\n--cut--\r\n'
    ) % (transfer, page)


PAGE, XML_ROWS = table(ROWS), "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in ROWS)
FORMS = {
    "a bare table": PAGE,
    "no end tags": "<HTML><TABLE>" + "".join("<TR><TD>" + "<TD>".join(row) for row in ROWS) + "</HTML>",
    "a head": PAGE.replace("<tr>", "<thead>", 1).replace("td>", "th>", 10).replace("</tr>", "</thead><tbody>", 1),
    "entities": PAGE.replace("è", "&egrave;").replace(" dish", "<br>\n dish&nbsp;").replace("Mug", "<b>M</b>ug"),
    "layout": f"<!DOCTYPE html><script>a='<table><td>1'</script>{table([['Menu', PAGE], ['Help']])}",
    "a table in a cell": PAGE.replace("Mug", table([["Mug"]])),
    "pages": table(ROWS[:2]) + table([["Page 2"]]) + table([ROWS[0], ROWS[2]]) + table(ROWS[3:]),
    "a table for the header": table([["Report", "of sales"]]) + table(ROWS[:1]) + table(ROWS[1:]),
    "a declared charset": f"<meta charset=macintosh>{PAGE}".encode("mac-roman"),
    "a false charset": f"<meta charset=utf-8>{PAGE}".encode("cp1252"),
    "UTF-16": PAGE.encode("utf-16"),
    "a web archive": archive(quopri.encodestring(PAGE.encode()), b"quoted-printable"),
    "SAP's web archive": archive(PAGE.encode(), b"text/html"),
    "XML": spreadsheet(("Export", XML_ROWS)),
    "XML in UTF-16": ("\n" + spreadsheet(("Export", XML_ROWS), encoding="UTF-16")).encode("utf-16"),
    "XML in a code page": spreadsheet(("Export", XML_ROWS), encoding="ISO-8859-1").encode("cp1252"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_lines(tmp_path, form):
    assert lines(read(tmp_path, FORMS[form], "export.xls")) == EXPECTED


def test_a_page_without_a_charset_is_guessed_and_warned_of(tmp_path):
    data = table([["Зонт складной"]]).encode("cp1251")
    (guessed,), (given,) = (grids_of(tmp_path, data, code_page=each) for each in (None, "cp1252"))
    assert (cells_of(guessed), guessed.code_page, len(guessed.notes)) == ([["Зонт складной"]], "cp1251", 1)
    assert (given.code_page, given.notes) == ("cp1252", ())


def test_cells_that_span_rows_and_columns(tmp_path):
    page = (
        "<table><tr><td colspan=2>a<td rowspan=9>b<td>c<tr><td rowspan='2'>d<td>e<td>f<tr><td x:num='1.25'>1"
        '<tbody><tr><td>="007"<td>h<td>i</table>'
    )
    (grid,) = grids_of(tmp_path, page)
    assert cells_of(grid) == [
        *(["a", "", "b", "c"], ["d", "e", "b", "f"], ["d", FormattedNumber(1.25, "1"), "b"], ["007", "h", "i"])
    ]
    assert [grid.carried(at).nonzero()[0].tolist() for at in range(3)] == [[2], [], [1, 2]]


def test_tables_with_other_headers_stay_apart(tmp_path):
    tables = [["order", "sku"], ["1", "A"]], [["sku", "name"], ["A", "Mug"]]
    grids = grids_of(tmp_path, "".join(map(table, tables)))
    assert [(grid.name, cells_of(grid)) for grid in grids] == [("Table 1", tables[0]), ("Table 2", tables[1])]


def test_a_page_that_is_cut_short_is_warned_of(tmp_path):
    assert "cut short" in grids_of(tmp_path, PAGE[:-40])[0].notes[0].message


def test_places_and_kinds_of_xml_cells(tmp_path):
    note = "<Comment><ss:Data>no value</ss:Data></Comment></Cell>"
    rows = [
        cell("a", attributes='ss:MergeAcross="1"') + cell("b", attributes='ss:MergeDown="1"').replace("</Cell>", note),
        cell("2.5", "Number") + cell("1", "Boolean", 'ss:Index="4"') + cell("x", attributes='ss:Index="16384"'),
        "".join(cell(each, "DateTime") for each in ("2024-06-20T00:00:00.000", "2024-06-20T07:30", "1899-12-31T07:30")),
        cell("#N/A", "Error") + '<Cell ss:Formula="=1"/>' + cell("7", "Number", 'ss:StyleID="s"') + cell("<B>c</B>d"),
    ]
    xml = '<Row>{}</Row><Row>{}</Row><Row ss:Index="4">{}</Row><Row ss:Span="1"/><Row>{}</Row>'.format(*rows)
    before = '<ExcelWorkbook><Date1904/></ExcelWorkbook><Style ss:ID="s"><NumberFormat ss:Format="000"/></Style>'
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    grid, other = grids_of(tmp_path, spreadsheet(("One", xml), ("Two", XML_ROWS, hidden), before=before))
    assert cells_of(grid) == [
        *(["a", "", "b"], [2.5, "", "b", True], []),
        *([date(2024, 6, 20), datetime(2024, 6, 20, 7, 30), time(7, 30)], [], []),
        [error_fault("#N/A"), UNCALCULATED, FormattedNumber(7, "007"), "cd"],
    ]
    assert grid.carried(2).nonzero()[0].tolist() == [1]
    assert "XFD2" in grid.notes[0].message
    assert (grid.date_1904, grid.hidden, other.hidden, cells_of(other)) == (True, False, True, ROWS)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('<html><frameset><frame src="export_files/sheet001.htm"></frameset></html>', "lie in other files"),
        ('<?xml version="1.0"?><orders><line sku="A"/></orders>', "no table in it"),
        ('<?xml version="1.0"?><!DOCTYPE w [<!ENTITY a "aa">]><Workbook>&a;</Workbook>', "entities"),
        (spreadsheet(("Export", XML_ROWS))[:-50], "cut short or damaged at line 2"),
        (spreadsheet(("Export", '<Row ss:Index="-3"/>')), "damaged"),
        (table([range(1_200)]), "column 1,200"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_gets_a_clear_message(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        grids_of(tmp_path, content)


@pytest.mark.parametrize("form", ["a bare table", "XML"])
def test_reading_can_be_stopped_and_keeps_to_the_limits(tmp_path, monkeypatch, form):
    (monitor := Monitor()).stop()
    with pytest.raises(Cancelled):
        read_grids([written(tmp_path, FORMS[form])], monitor)
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 9)
    with pytest.raises(InputError, match="9 cells"):
        grids_of(tmp_path, FORMS[form])
