"""Reads an old binary workbook a second time, with xlrd. It has at most 65,536 rows a sheet."""

import io
from collections.abc import Callable
from datetime import time
from pathlib import Path
from typing import Any

import xlrd

from engine.progress import Monitor
from engine.reading.cell_scan.sheet_scan import (
    ERROR_NUMBERS,
    MOST_DAYS,
    OUT_OF_RANGE,
    SheetScan,
    pads_with_zeros,
    shows_time,
)
from engine.reading.formats.code_pages import guessed_code_page
from engine.reading.formats.encodings import decoded, guess_warning, usable_code_page
from engine.site.cells.column import Cells
from engine.site.cells.values import error_fault

UNICODE_FROM = 80  # the version of the format that came with Excel 97
LAST_DAY = 2_950_000  # a serial shortly before the year 10,000
NUMBERS = (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE)
BYTES = "latin-1"  # keeps each byte as it is, until the code page is known


def scan_workbook(path: Path, code_page: str | None, monitor: Monitor) -> tuple[dict[str, SheetScan], str]:
    """Returns the scans and the code page, if any. The scans hold all cells if calamine would fail or garble them."""
    with xlrd.open_workbook(
        file_contents=path.read_bytes(), formatting_info=True, logfile=io.StringIO(), encoding_override=BYTES
    ) as book:
        text = _foreign_text(book)
        declared = xlrd.book.encoding_from_codepage.get(book.codepage, f"cp{book.codepage}")
        known = code_page or usable_code_page(declared, text)
        taken = (known or guessed_code_page(text)) if text else ""

        def decode(text: str) -> str:
            return decoded(path.name, text.encode(BYTES), taken) if taken else text

        codes = [getattr(book.format_map.get(style.format_key), "format_str", "") or "" for style in book.xf_list]
        formats = {style: code for style, code in enumerate(codes) if pads_with_zeros(code)}
        task = f"Reading {path.name}"
        scans = {decode(sheet.name): _scan_sheet(sheet, formats, task, monitor) for sheet in book.sheets()}
        if taken or any(OUT_OF_RANGE in cells.values() for scan in scans.values() for cells in scan.cells.values()):
            for sheet, scan in zip(book.sheets(), scans.values(), strict=True):
                _read_whole(sheet, scan, decode, task, monitor)
                scan.notes += [guess_warning(path.name, taken)] if taken and not known else []
    return scans, taken


def _foreign_text(book: Any) -> bytes:
    """Returns the names and cells that are in a code page and not ASCII, a line each."""
    if book.biff_version >= UNICODE_FROM:
        return b""
    cells = (cell for sheet in book.sheets() for row in range(sheet.nrows) for cell in sheet.row_values(row))
    texts = dict.fromkeys(
        cell for cell in (*book.sheet_names(), *cells) if isinstance(cell, str) and not cell.isascii()
    )
    return "\n".join(texts).encode(BYTES)


def _scan_sheet(sheet: Any, formats: dict[int, str], task: str, monitor: Monitor) -> SheetScan:
    scan = SheetScan(date_1904=sheet.book.datemode == 1)
    for row in range(sheet.nrows):
        monitor.checkpoint(task)
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                scan.put(row, column, error_fault(ERROR_NUMBERS.get(sheet.cell_value(row, column), "#N/A")))
            elif kind == xlrd.XL_CELL_NUMBER and (style := sheet.cell_xf_index(row, column)) in formats:
                scan.padded[column, formats[style]].append(row)
            elif kind in NUMBERS and abs(sheet.cell_value(row, column)) > MOST_DAYS and _is_time(sheet, row, column):
                scan.put(row, column, OUT_OF_RANGE)
    return scan


def _is_time(sheet: Any, row: int, column: int) -> bool:
    key = sheet.book.xf_list[sheet.cell_xf_index(row, column)].format_key
    return shows_time(key, getattr(sheet.book.format_map.get(key), "format_str", "") or "")


def _read_whole(sheet: Any, scan: SheetScan, decode: Callable[[str], str], task: str, monitor: Monitor) -> None:
    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < LAST_DAY:
            moment = xlrd.xldate_as_datetime(cell.value, sheet.book.datemode)
            return moment.time() if cell.value < 1 else moment.date() if moment.time() == time() else moment
        if cell.ctype == xlrd.XL_CELL_TEXT:
            return decode(cell.value).strip()
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    scan.columns, scan.hidden = [], sheet.visibility != 0
    scan.merged = [((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in sheet.merged_cells]
    for column in range(sheet.ncols):
        monitor.checkpoint(task)
        scan.columns.append(Cells.of([value(cell) for cell in sheet.col(column)]))
