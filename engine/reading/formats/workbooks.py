"""Reads the sheets of a workbook in any of Excel's formats, or OpenDocument's."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from zipfile import ZipFile

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from engine.arrays import ints
from engine.errors import InputError, SlotwiseError
from engine.progress import Monitor
from engine.reading import limits
from engine.reading.cell_scan import ods, xls, xlsb, xlsx
from engine.reading.cell_scan.sheet_scan import SheetScan
from engine.reading.grid import Grid, columns_of
from engine.site.cells.column import Cells, Objects

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
FORMAT_OF_PART = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
SCANNERS = {"xlsx": xlsx.scan_workbook, "xlsb": xlsb.scan_workbook, "xls": xls.scan_workbook, "ods": ods.scan_workbook}
BLOCK_ROWS = 5_000


def read_workbook(path: Path, signature: bytes, monitor: Monitor) -> list[Grid]:
    try:
        return _read(path, _format_of(path, signature), monitor)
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


def _read(path: Path, kind: str, monitor: Monitor) -> list[Grid]:
    if kind == "ods":
        _check_unlocked(path)
    # calamine reads an old workbook whole on opening it, and tells best whether it has a password.
    scans = {} if kind == "xls" else _scan_within_limits(path, kind, monitor)
    grids, task = list[Grid](), f"Reading {path.name}"
    with _opened(path, kind) as book:
        scans = scans or _scan_within_limits(path, kind, monitor)
        for about in book.sheets_metadata:
            monitor.checkpoint(task)
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet, scan = book.get_sheet_by_name(about.name), scans.get(about.name, SheetScan())
                scan.merged += sheet.merged_cell_ranges or ()
                columns = scan.apply_to(_columns(sheet, task, monitor))
                continues = (
                    bool(grids) and grids[-1].height >= limits.EXCEL_ROWS and _stem(grids[-1].name) == _stem(about.name)
                )
                hidden = about.visible != SheetVisibleEnum.Visible
                merged = ints(scan.merged).reshape(-1, 4)
                grids.append(
                    Grid(
                        about.name,
                        path,
                        columns,
                        hidden=hidden,
                        continues_previous=continues,
                        date_1904=scan.date_1904,
                        merged=merged,
                    )
                )
    return grids


def _stem(name: str) -> str:
    """Returns a worksheet's name without the " (2)" that marks a continuation."""
    return re.sub(r" \(\d+\)$", "", name)


def _opened(path: Path, kind: str) -> CalamineWorkbook:
    if path.suffix.lower() == f".{kind}":
        return CalamineWorkbook.from_path(path)
    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file)


def _check_unlocked(path: Path) -> None:
    with ZipFile(path) as archive:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise PasswordError


def _scan_within_limits(path: Path, kind: str, monitor: Monitor) -> dict[str, SheetScan]:
    scans = SCANNERS[kind](path, monitor)
    for name, scan in scans.items():
        limits.check_extent(f"{path.name}, sheet {name},", scan.height, scan.width, limits.MAX_SHEET_CELLS)
    return scans


def _columns(sheet: CalamineSheet, task: str, monitor: Monitor) -> list[Cells]:
    if (end := sheet.end) is None:
        return []

    def blocks() -> Iterator[list[Objects]]:
        rows, done = sheet.iter_rows(), 0
        while block := list(islice(rows, BLOCK_ROWS)):
            done += len(block)
            monitor.checkpoint(task, min(1, done / (end[0] + 1)))
            yield list(np.array(block, dtype=object).T)

    columns = columns_of(blocks())
    return [Cells.constant(end[0] + 1)] * (end[1] + 1 - len(columns)) + columns  # it skips empty columns at the left
