"""Walks the records of a binary workbook, as [MS-XLSB] numbers them."""

from collections.abc import Iterator
from pathlib import Path
from struct import unpack_from
from zipfile import ZipFile

from engine.progress import Monitor
from engine.reading.cell_scan.sheet_scan import ERROR_NUMBERS, SheetScan, pads_with_zeros
from engine.reading.cell_scan.xlsx import linked_parts, part_name
from engine.site.cells.values import error_fault

ROW, FORMAT, STYLE, PROPERTIES, SHEET, MERGED, CELL_STYLES = 0, 44, 47, 153, 156, 176, 617
VALUES, ERRORS = range(2, 12), (3, 11)


def scan_workbook(path: Path, monitor: Monitor) -> dict[str, SheetScan]:
    with ZipFile(path) as archive:
        parts, scans, date_1904 = linked_parts(archive, "xl/workbook.bin"), {}, False
        formats = _padding_styles(archive.read(part_name(archive, parts["styles"]))) if "styles" in parts else {}
        for kind, record in _records(archive.read(part_name(archive, "xl/workbook.bin"))):
            if kind == PROPERTIES:
                date_1904 = bool(record[0] & 1)
            elif kind == SHEET:
                link, end = _text(record, 8)
                data = archive.read(part_name(archive, parts[link]))
                scan = scans[_text(record, end)[0]] = _scan_sheet(data, formats, f"Reading {path.name}", monitor)
                scan.date_1904 = date_1904
        return scans


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Yields each record's type and data."""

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
        yield kind, data[at : (at := at + size)]


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le"), end


def _padding_styles(data: bytes) -> dict[int, str]:
    """Returns the number formats that pad with zeros, by the index of their cell style."""
    codes, styles = {}, list[str]()
    for kind, record in _records(data):
        if kind == FORMAT:
            codes[unpack_from("<H", record)[0]] = _text(record, 2)[0]
        elif kind == CELL_STYLES:  # those before it are named styles
            styles.clear()
        elif kind == STYLE:
            styles.append(codes.get(unpack_from("<H", record, 2)[0], ""))
    return {style: code for style, code in enumerate(styles) if pads_with_zeros(code)}


def _scan_sheet(data: bytes, formats: dict[int, str], task: str, monitor: Monitor) -> SheetScan:
    scan, row = SheetScan(), 0
    for kind, record in _records(data):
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
