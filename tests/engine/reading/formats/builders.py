"""Files in rarer formats, and their grids."""

import struct

from engine.progress import Monitor
from engine.reading.files import read_grids
from tests.engine.reading.builders import archived, written


def grids_of(tmp_path, content, name="export.xls", code_page=None):
    return read_grids([written(tmp_path, content, name)], Monitor(), code_page)


def cells_of(grid):
    """Each row comes without the empty cells at its end."""
    rows = [grid.row(at) for at in range(grid.height)]
    return [row[: max((at + 1 for at, cell in enumerate(row) if cell != ""), default=0)] for row in rows]


def excel_95(rows, code_page, declared=None, name="Export", date_1904=False):
    """A float is shown plainly, an int as a date, and a float in a tuple as a duration."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def cell(row, column, value):
        if isinstance(value, str):
            text = value.encode(code_page)
            return record(0x204, struct.pack("<4H", row, column, 0, len(text)) + text)
        style, number = (2, value[0]) if isinstance(value, tuple) else (isinstance(value, int), value)
        return record(0x203, struct.pack("<3Hd", row, column, style, number))

    def head(start):
        title = name.encode(code_page)
        return b"".join(
            (
                record(0x809, struct.pack("<4H", 0x500, 5, 0, 1995)),
                record(0x42, struct.pack("<H", declared)) if declared else b"",
                record(0x22, struct.pack("<H", date_1904)),
                *(record(0xE0, struct.pack("<3H", 0, code, 0) + bytes(10)) for code in (0, 14, 46)),
                record(0x85, struct.pack("<IHB", start, 0, len(title)) + title),
                record(0xA),
            )
        )

    cells = b"".join(cell(at, *each) for at, row in enumerate(rows) for each in enumerate(row))
    sheet = record(0x809, struct.pack("<4H", 0x500, 16, 0, 1995)) + cells + record(0xA)
    return _compound_file((head(len(head(0))) + sheet).ljust(4096, b"\0"))


def _compound_file(stream):
    """The allocation table, the directory, and a stream of eight sectors."""

    def entry(name, kind, child, start, size):
        title = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBB3i36xiI4x", title, len(title), kind, 1, -1, -1, child, start, size)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x10i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0
    )
    table = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Book", 2, -1, 2, len(stream))
    return header.ljust(512, b"\xff") + table.ljust(512, b"\xff") + directory.ljust(512, b"\0") + stream


def open_document(path, rows, settings=""):
    """`rows` is the XML of the only sheet's rows."""
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>{settings}"
        f'<table:table table:name="Export">{rows}</table:table></office:spreadsheet></office:body>'
        "</office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archived(path, {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})
