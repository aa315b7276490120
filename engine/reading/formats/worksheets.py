"""What the readers of all workbooks share: collecting cells, leaving out strays, and making grids."""

import re
from array import array
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from engine.arrays import Flags, Longs, ints
from engine.errors import Finding, InputError
from engine.reading import limits
from engine.reading.cell_scan.sheet_scan import SheetScan
from engine.reading.grid import Grid, column_letters
from engine.site.cells.column import Cells, objects
from engine.wording import listed

MOST_STRAYS = 100  # cells that may be left out of a worksheet
ROW_GAP, COLUMN_GAP = 1_000, 50  # the empty rows or columns that part a stray cell from the table


@dataclass
class CellList:
    """A cell list collects a worksheet's filled cells in any order. A far one costs no more than a near one."""

    label: str
    scan: SheetScan = field(default_factory=SheetScan)
    rows: "array[int]" = field(default_factory=lambda: array("q"))
    columns: "array[int]" = field(default_factory=lambda: array("q"))
    values: list[Any] = field(default_factory=list)

    def put(self, row: int, column: int, value: Any) -> None:
        if len(self.values) >= limits.MAX_SHEET_CELLS:
            raise limits.too_large(self.label, row + 1, column + 1, limits.MAX_SHEET_CELLS)
        self.rows.append(row)
        self.columns.append(column)
        self.values.append(value)

    def finished(self) -> SheetScan:
        """Returns the scan, with the cells as its columns."""
        rows, columns = np.array(self.rows), np.array(self.columns)
        kept = np.flatnonzero(without_strays(self.label, self.scan, rows, columns, np.ones_like(rows)))
        order, values = kept[np.argsort(columns[kept], kind="stable")], objects(self.values)
        parts = np.split(order, np.searchsorted(columns[order], range(1, self.scan.width))) if len(kept) else []
        blank = Cells.constant(self.scan.height)
        self.scan.columns = [
            blank.put(rows[part], Cells.of(["", *values[part]]).take(slice(1, None))) for part in parts
        ]
        return self.scan


def without_strays(label: str, scan: SheetScan, rows: Longs, columns: Longs, counts: Longs) -> Flags:
    """Flags the cells to keep so that a worksheet is within the limits, and records the outcome in its scan.

    Each entry stands for `counts` equal cells that end at its row and column. None is kept if the sheet is too large.
    """
    kept = np.ones(len(rows), bool)
    for places, gap in ((columns, COLUMN_GAP), (rows, ROW_GAP), (None, 0)):
        scan.height, scan.width = (int(each[kept].max(initial=-1)) + 1 for each in (rows, columns))
        if scan.is_within_limits:
            break
        if places is None:
            scan.fault = str(limits.too_large(label, scan.height, scan.width, limits.MAX_SHEET_CELLS))
            return np.zeros(len(rows), bool)
        kept &= places < _first_stray(places, counts, gap)
    if not kept.all():
        names = [f"{column_letters(column)}{row + 1}" for row, column in zip(rows[~kept], columns[~kept], strict=True)]
        message = f"Left out what stands far from the table, in {listed(names)}. Move it to the table, or delete it."
        scan.notes.append(Finding("warning", message, label))
    return kept


def _first_stray(places: Longs, counts: Longs, gap: int) -> int:
    """Returns the first row or column that follows a gap, and from which on there are only a few cells."""
    used, indices = np.unique(places, return_inverse=True)
    from_here = np.cumsum(np.bincount(indices, counts)[::-1])[::-1]
    return int(used[(np.diff(used, prepend=0) > gap) & (from_here <= MOST_STRAYS)].min(initial=used[-1] + 1))


def worksheet_grids(path: Path, scans: dict[str, SheetScan], code_page: str = "") -> list[Grid]:
    """Makes grids of scans that have their columns. A faulty sheet is a warning, unless no other holds a table."""
    grids: list[Grid] = []
    for name, scan in scans.items():
        continues = bool(grids) and grids[-1].height >= limits.EXCEL_ROWS and _stem(grids[-1].name) == _stem(name)
        grid = Grid(
            name,
            path,
            [] if scan.fault else scan.apply_to(scan.columns or []),
            code_page=code_page,
            hidden=scan.hidden,
            continues_previous=continues,
            notes=tuple(scan.notes),
            date_1904=scan.date_1904,
            merged=ints(scan.merged).reshape(-1, 4),
        )
        grids.append(grid)
    faults = [scan.fault for scan in scans.values() if scan.fault]
    if faults and not any(grid.height > 1 and len(grid.columns) > 1 for grid in grids):
        raise InputError([Finding("error", fault) for fault in faults])
    warnings = [Finding("warning", f"{fault} That sheet was not read.") for fault in faults]
    return [replace(grid, notes=(*grid.notes, *warnings)) for grid in grids]


def _stem(name: str) -> str:
    """Returns a worksheet's name without the " (2)" that marks a continuation."""
    return re.sub(r" \(\d+\)$", "", name)
