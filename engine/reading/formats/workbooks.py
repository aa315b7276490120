"""Reads the sheets of a workbook in any of Excel's formats, or OpenDocument's."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from engine.errors import InputError, SlotwiseError
from engine.progress import Monitor
from engine.reading import limits
from engine.reading.cell_scan import ods, xls, xlsb, xlsx
from engine.reading.cell_scan.sheet_scan import SheetScan
from engine.reading.formats.pruning import pruned
from engine.reading.formats.worksheets import worksheet_grids
from engine.reading.grid import Grid, columns_of
from engine.site.cells.column import Cells, Objects

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
FORMAT_OF_PART = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
SCANNERS = {"xlsx": xlsx.scan_workbook, "xlsb": xlsb.scan_workbook, "ods": ods.scan_workbook}
BLOCK_ROWS = 5_000


def read_workbook(path: Path, signature: bytes, code_page: str | None, monitor: Monitor) -> list[Grid]:
    try:
        return _read(path, _format_of(path, signature), code_page, monitor)
    except (SlotwiseError, MemoryError, KeyboardInterrupt, PermissionError):
        raise
    except BaseException as error:  # a damaged file fails in many ways, and a panic in calamine is no Exception
        if isinstance(error, PasswordError) or _is_encrypted(path, signature):
            raise InputError(f"{path.name} has a password. Save a copy without one, and open that.") from error
        raise InputError(
            f"{path.name} is cut short, damaged or no workbook. Get it again, or open it in Excel and save it anew."
        ) from error


def _is_encrypted(path: Path, signature: bytes) -> bool:
    return signature == COMPOUND and "EncryptedPackage".encode("utf-16-le") in path.read_bytes()


def _format_of(path: Path, signature: bytes) -> str:
    """Tells a workbook's format by its contents, since the file's suffix is often wrong."""
    if signature == COMPOUND:
        return "xls"
    with ZipFile(path) as archive:
        limits.check_bytes(path.name, sum(member.file_size for member in archive.infolist()))
        parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if kinds := [kind for part, kind in FORMAT_OF_PART.items() if part in parts]:
        return kinds[0]
    raise InputError(f"{path.name} is no workbook. If it is a zip archive, unpack it and open the file inside.")


def _read(path: Path, kind: str, code_page: str | None, monitor: Monitor) -> list[Grid]:
    if kind == "xls":
        with _opened(path, kind) as book:  # first, as calamine tells best whether it has a password
            scans, taken = xls.scan_workbook(path, code_page, monitor)
            if any(scan.columns is None for scan in scans.values()):
                scans = _with_columns(path, book, scans, monitor)
        return worksheet_grids(path, scans, taken)
    if kind == "ods":
        _check_unlocked(path)
    scans = SCANNERS[kind](path, monitor)
    if all(scan.is_within_limits for scan in scans.values()):
        with _opened(path, kind) as book, suppress(OverflowError):
            return worksheet_grids(path, _with_columns(path, book, scans, monitor))
    with CalamineWorkbook.from_filelike(pruned(path, kind, scans, monitor)) as book:
        return worksheet_grids(path, _with_columns(path, book, scans, monitor))


def _with_columns(
    path: Path, book: CalamineWorkbook, scans: dict[str, SheetScan], monitor: Monitor
) -> dict[str, SheetScan]:
    """Returns the scans of the worksheets, each with its columns or its fault."""
    read, task = {}, f"Reading {path.name}"
    for about in book.sheets_metadata:
        monitor.checkpoint(task)
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        scan = read[about.name] = scans.get(about.name, SheetScan())
        scan.hidden = about.visible != SheetVisibleEnum.Visible
        if scan.columns is None and not scan.fault:
            try:
                sheet = book.get_sheet_by_name(about.name)
            except CalamineError:
                scan.fault = f"{path.name}, sheet {about.name} is damaged. Open it in Excel and save it anew."
            else:
                scan.columns = _columns(sheet, task, monitor)
                scan.merged += sheet.merged_cell_ranges or ()
    return read


def _opened(path: Path, kind: str) -> CalamineWorkbook:
    if path.suffix.lower() == f".{kind}":
        return CalamineWorkbook.from_path(path)
    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file)


def _check_unlocked(path: Path) -> None:
    with ZipFile(path) as archive:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise PasswordError


def _columns(sheet: CalamineSheet, task: str, monitor: Monitor) -> list[Cells]:
    if (end := sheet.end) is None:
        return []

    def blocks() -> Iterator[list[Objects]]:
        rows, done = sheet.iter_rows(), 0
        while block := _next_block(rows):
            done += len(block)
            monitor.checkpoint(task, min(1, done / (end[0] + 1)))
            yield list(np.array(block, dtype=object).T)

    columns = columns_of(blocks())
    return [Cells.constant(end[0] + 1)] * (end[1] + 1 - len(columns)) + columns  # it skips empty columns at the left


def _next_block(rows: Iterator[list[Any]]) -> list[list[Any]]:
    """Returns the next rows, or raises OverflowError at a date or a duration that is beyond all range."""
    try:
        return list(islice(rows, BLOCK_ROWS))
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # which cannot be imported
            raise OverflowError from error
        raise
