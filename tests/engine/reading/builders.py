"""Files to read, written as planners' programs write them."""

import re
import struct
from zipfile import ZIP_DEFLATED, ZipFile

import pandas as pd
import pytest
from openpyxl import Workbook

from engine import InputError, Reading, read_site

CLEAN = """order,sku,quantity,date,name
1,00123,2,2025-03-14,Crème brûlée dish
1,NA,1.5,2025-03-14,Mug
2,1E5,1200,2025-04-02,Tray
"""
EXPECTED = [
    ["1", "00123", 2, pd.Timestamp("2025-03-14"), "Crème brûlée dish"],
    ["1", "NA", 1.5, pd.Timestamp("2025-03-14"), "Mug"],
    ["2", "1E5", 1200, pd.Timestamp("2025-04-02"), "Tray"],
]


def written(tmp_path, content, name="orders.csv"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return tmp_path / name


def read(tmp_path, content, name="orders.csv", **options):
    return read_site(written(tmp_path, content, name), reading=Reading(**options))


def folder(tmp_path, **files):
    for name, text in files.items():
        written(tmp_path, text, f"{name}.csv")
    return tmp_path


def workbook(tmp_path, adjust=None, **sheets):
    """`adjust` is given the last sheet."""
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(sheet)
    book.save(tmp_path / "site.xlsx")
    return tmp_path / "site.xlsx"


def rewritten(path, *changes):
    """Each change is a pattern and its replacement, for all parts of the archive."""
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for pattern, replacement in changes:
        assert any(re.search(pattern, data) for data in parts.values())
        parts = {name: re.sub(pattern, replacement, data) for name, data in parts.items()}
    return archived(path, parts)


def archived(path, parts):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def binary_workbook(path, rows):
    """An xlsb file. An int is shown as 00000, a float plainly, and None is #N/A."""

    def record(kind, data=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(data)]) + data

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        head = struct.pack("<II", column, isinstance(value, int))
        if isinstance(value, str):
            return record(6, head + text(value))
        return record(3, head + b"\x2a") if value is None else record(5, head + struct.pack("<d", value))

    def links(**targets):
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = (f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(each)}</Relationships>"

    cells = b"".join(
        record(0, struct.pack("<I", at) + bytes(13)) + b"".join(cell(*each) for each in enumerate(row))
        for at, row in enumerate(rows)
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    styles = (
        *(record(615, struct.pack("<I", 1)), record(44, struct.pack("<H", 164) + text("00000"))),
        *(
            record(617, struct.pack("<I", 2)),
            *(record(47, struct.pack("<HH", 0, code) + bytes(12)) for code in (0, 164)),
        ),
    )
    sheets = record(156, bytes(8) + text("worksheet") + text("Orders")) + record(144) + record(157)
    parts = {
        "_rels/.rels": links(officeDocument="xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links(worksheet="worksheets/sheet1.bin", styles="styles.bin"),
        "xl/workbook.bin": sheets,
        "xl/styles.bin": b"".join(styles),
        "xl/worksheets/sheet1.bin": record(129) + size + record(145) + cells + record(146) + record(130),
    }
    return archived(path, parts)


def lines(site):
    return site.tables["Orders"][["order", "sku", "quantity", "date", "name"]].values.tolist()


def rows_of(site, sheet, *columns):
    return site.tables[sheet][list(columns)].astype(object).fillna("").values.tolist()


def told(site):
    return "\n".join(map(str, site.findings))


def errors(path, **options):
    with pytest.raises(InputError) as raised:
        read_site(path, reading=Reading(**options))
    return [found for found in raised.value.findings if found.severity == "error"]
