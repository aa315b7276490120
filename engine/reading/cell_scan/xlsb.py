"""Walks the records of a binary workbook, as [MS-XLSB] numbers them."""

from collections.abc import Iterator
from pathlib import Path
from struct import unpack_from
from zipfile import ZipFile

from engine.progress import Monitor
from engine.reading.cell_scan.sheet_scan import (
    ERROR_NUMBERS,
    MOST_DAYS,
    SheetScan,
    StoredCell,
    pads_with_zeros,
    shows_time,
)
from engine.reading.cell_scan.xlsx import linked_parts, part_name
from engine.site.cells.values import error_fault

ROW, FORMAT, STYLE, PROPERTIES, SHEET, MERGED, CELL_STYLES = 0, 44, 47, 153, 156, 176, 617
VALUES, ERRORS, FLOATS, SHORT_NUMBER = range(2, 12), (3, 11), (5, 9), 2


def scan_workbook(path: Path, monitor: Monitor) -> dict[str, SheetScan]:
    with ZipFile(path) as archive:
        parts, scans, date_1904 = linked_parts(archive, "xl/workbook.bin"), {}, False
        codes = _formats(archive.read(part_name(archive, parts["styles"]))) if "styles" in parts else []
        formats = {style: code for style, (_, code) in enumerate(codes) if pads_with_zeros(code)}
        time_styles = frozenset(style for style, code in enumerate(codes) if shows_time(*code))
        for kind, record, _ in _records(archive.read(part_name(archive, "xl/workbook.bin"))):
            if kind == PROPERTIES:
                date_1904 = bool(record[0] & 1)
            elif kind == SHEET:
                link, end = _text(record, 8)
                data = archive.read(part := part_name(archive, parts[link]))
                scan = scans[_text(record, end)[0]] = _scan_sheet(data, formats, f"Reading {path.name}", monitor)
                scan.part, scan.date_1904, scan.time_styles = part, date_1904, time_styles
        return scans


def stored_cells(data: bytes, name: str, scan: SheetScan) -> Iterator[StoredCell]:
    row = start = 0
    for kind, record, end in _records(data):
        if kind in VALUES:
            column, style = unpack_from("<IH", record)
            overflows = style in scan.time_styles and abs(_number(kind, record)) > MOST_DAYS
            yield StoredCell(row, column, start, end, overflows=overflows)
        elif kind == ROW:
            row = unpack_from("<I", record)[0]
        start = end


def _number(kind: int, record: bytes) -> float:
    """Returns a cell's number if it is stored as a float, as all large ones are, or else 0."""
    if kind == SHORT_NUMBER and not record[8] & 2:
        return float(unpack_from("<d", bytes(4) + record[8:12])[0] / (100 if record[8] & 1 else 1))
    return float(unpack_from("<d", record, 8)[0]) if kind in FLOATS else 0


def _records(data: bytes) -> Iterator[tuple[int, bytes, int]]:
    """Yields each record's type, its data and its end."""

    def number(at: int) -> tuple[int, int]:
        """Reads an integer of seven bits a byte, where the eighth says that more follow. Returns it and its end."""
        if data[at] < 128:
            return data[at], at + 1
        rest, end = number(at + 1)
        return data[at] - 128 + (rest << 7), end

    at = 0
    while at < len(data):
        kind, at = number(at)
        size, at = number(at)
        yield kind, data[at : (at := at + size)], at


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le"), end


def _formats(data: bytes) -> list[tuple[int, str]]:
    """Returns the id of each cell style's number format and, unless it is built in, its code."""
    codes, styles = {}, list[int]()
    for kind, record, _ in _records(data):
        if kind == FORMAT:
            codes[unpack_from("<H", record)[0]] = _text(record, 2)[0]
        elif kind == CELL_STYLES:  # those before it are named styles
            styles.clear()
        elif kind == STYLE:
            styles.append(unpack_from("<H", record, 2)[0])
    return [(each, codes.get(each, "")) for each in styles]


def _scan_sheet(data: bytes, formats: dict[int, str], task: str, monitor: Monitor) -> SheetScan:
    scan, row = SheetScan(), 0
    for kind, record, _ in _records(data):
        if kind in VALUES:
            column, style = unpack_from("<IH", record)
            scan.extend_to(row, column)
            if kind in ERRORS:
                scan.put(row, column, error_fault(ERROR_NUMBERS.get(record[8], "#N/A")))
            elif style in formats:
                scan.padded[column, formats[style]].append(row)
        elif kind == ROW and (row := unpack_from("<I", record)[0]) % 2000 == 0:
            monitor.checkpoint(task)
        elif kind == MERGED:
            top, bottom, left, right = unpack_from("<4I", record)
            scan.merged.append(((top, left), (bottom, right)))
    return scan
