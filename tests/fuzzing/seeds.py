"""The sound files that the fuzzer damages. Each kind maps the names of its files to their bytes."""

import quopri
from datetime import datetime, timedelta
from pathlib import Path

from engine import Monitor
from engine.project.file import read_project, write_project
from engine.writing.sites import write_site
from tests.engine.reading.builders import binary_workbook, workbook
from tests.engine.reading.formats.builders import excel_95
from tests.engine.reading.formats.test_markup import archive, cell, spreadsheet, table

FIXTURES = Path(__file__).parents[1] / "fixtures"
HEADER = ["order", "sku", "quantity", "date", "name"]
ROWS = [HEADER, *([f"{at // 2}", f"00{at % 5}", "1.5", f"2025-03-{at + 10}", f"Crème {at % 5}"] for at in range(9))]
BINS = [(aisle, bay, level) for aisle in (1, 2, 3) for bay in (1, 2, 4) for level in (1, 2)]


def _lines(header, line):
    return "\n".join([header, *(line.format(*place, at=at, sku=at % 5) for at, place in enumerate(BINS))]).encode()


def texts():
    plain = "\r\n".join(map(",".join, ROWS))
    quoted = "\n".join(";".join(f'"{text}"' for text in row) for row in ROWS).replace(".", ",")
    return {
        "plain.csv": plain.encode(),
        "german.csv": f"sep=;\nAufträge\n\n{quoted}\nSumme;;13,5\n".encode("cp1252"),
        "unicode.txt": plain.replace(",", "\t").encode("utf-16"),
        "times.csv": _lines("Order|Item|Qty|Picked at", "{0}{1}|K{sku}|1,20{2}.00|0{0}/1{1}/2025 0{2}:30 PM"),
        "picks.csv": _lines("Order,Date,Item,Bin", "{1}{2},2025-01-0{1},K{at},A{0}-0{1}-{2}"),
        "survey.csv": _lines("Order,Item,Location,X,Y", "{1}{2},K{at},L{at},{0}0.5,{1}.5"),
    }


def lists():
    """These are read beside a history of orders."""
    return {
        "stock.csv": _lines("Bin,Item,Qty", "A{0}-0{1}-{2},00{at},5"),
        "bins.csv": _lines("Location,Aisle,Bay,Level,Zone,Item", "{0}0{1}{2},{0},{1},{2},Z{0},00{at}"),
        "shelves.csv": _lines("Pod,Slot,Item,Qty", "P{0}{1},{2},00{sku},3"),
        "delivery.csv": _lines("Item,Quantity,Pallet", "00{sku},{1}0,{at}"),
        "products.csv": _lines("Item,Description,Units per case,Cases per pallet", "00{at},Mug {at},{1},{0}0"),
        "settings.csv": b"setting,value\nbuffers,4\nroute,s-shape\nwave_size,3\n",
    }


def markup():
    page = table(ROWS).replace("<td>1<", '<td rowspan="2" colspan=1 x:num="1">1<', 1)
    page = f'<html><meta charset="utf-8"><!-- a --><body>{page}{table(ROWS)}</body></html>'.encode()
    rows = "".join(f'<Row ss:Index="{at}">{"".join(map(cell, row))}</Row>' for at, row in enumerate(ROWS, 1))
    last = cell(7, "Number", 'ss:MergeDown="1" ss:MergeAcross="0"') + cell(12, "Number", 'ss:Index="2" ss:StyleID="a"')
    last += cell(1, "Number", 'ss:Formula="=1"') + cell("2025-04-01T08:00:00", "DateTime")
    styles = '<Styles><Style ss:ID="a"><NumberFormat ss:Format="00000"/></Style></Styles>'
    sheet = ("Orders", f'<Column ss:Span="1"/>{rows}<Row ss:Span="0">{last}</Row>')
    return {
        "page.xls": page,
        "page.mht": archive(quopri.encodestring(page), b"quoted-printable"),
        "sheet.xml": spreadsheet(sheet, before=styles).encode(),
    }


def workbooks(folder):
    def adjust(sheet):
        sheet["B2"].number_format = "00000"
        sheet.merge_cells("A2:A3")

    rows = [HEADER, *([at // 2, 120 + at, 2.5, datetime(2025, 3, at + 1), "Mug"] for at in range(6))]
    odd = [*rows, [9, "#N/A", "=1+1", timedelta(1), True]]
    old = [HEADER, *([1.0 + at // 2, "Ä1", 2.0, 45000 + at, (1.5,)] for at in range(4))]
    write_site(read_project(FIXTURES / "format-2.slotwise", Monitor(), False).draft, folder / "ours.xlsx", Monitor())
    return {
        "ours.xlsx": (folder / "ours.xlsx").read_bytes(),
        "plain.xlsx": workbook(folder, adjust, Orders=rows).read_bytes(),
        "odd.xlsx": workbook(folder, adjust, Orders=odd).read_bytes(),
        "binary.xlsb": binary_workbook(folder / "a", [HEADER[:3], ["1", 12, 2.0], ["1", 13, None]]).read_bytes(),
        "old.xls": excel_95(old, "cp1252", 1252),
        **{name: (FIXTURES / name).read_bytes() for name in ("orders.ods", "orders.xls")},
    }


def projects(folder):
    """These are the projects of earlier releases, and each of them as it is saved today."""
    files = {}
    for path in sorted(FIXTURES.glob("*.slotwise")):
        write_project(read_project(path, Monitor()), folder / "saved", Monitor())
        files |= {path.name: path.read_bytes(), f"today-{path.name}": (folder / "saved").read_bytes()}
    return files
