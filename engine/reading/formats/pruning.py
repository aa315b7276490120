"""Copies a workbook without the cells that calamine cannot take: far strays, and durations beyond all range."""

import io
from collections import defaultdict
from itertools import chain, islice
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from engine.arrays import Longs
from engine.progress import Monitor
from engine.reading.cell_scan import ods, xlsb, xlsx
from engine.reading.cell_scan.sheet_scan import OUT_OF_RANGE, SheetScan, StoredCell
from engine.reading.formats.worksheets import without_strays

FINDERS = {"xlsx": xlsx.stored_cells, "xlsb": xlsb.stored_cells, "ods": ods.stored_cells}
BLOCK_CELLS = 20_000


def pruned(path: Path, kind: str, scans: dict[str, SheetScan], monitor: Monitor) -> io.BytesIO:
    """Returns the copy, and records in the scans what it lacks."""
    task, copy = f"Reading {path.name}", io.BytesIO()
    cuts: dict[str, list[Longs]] = defaultdict(list)
    with ZipFile(path) as archive, ZipFile(copy, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name, scan in scans.items():
            cells, blocks = FINDERS[kind](archive.read(scan.part), name, scan), [np.zeros(0, np.int64)]
            while block := list(islice(cells, BLOCK_CELLS)):
                monitor.checkpoint(task)
                blocks.append(np.fromiter(chain.from_iterable(block), np.int64))
            table = np.concatenate(blocks).reshape(-1, len(StoredCell._fields))
            cuts[scan.part].append(_cuts(f"{path.name}, sheet {name}", scan, table))
        for part in archive.namelist():
            monitor.checkpoint(task)
            data = archive.read(part)
            edges = np.sort(np.concatenate([[0, len(data)], *cuts[part]])).reshape(-1, 2)
            target.writestr(part, b"".join(data[start:end] for start, end in edges.tolist()))
    copy.seek(0)
    return copy


def _cuts(label: str, scan: SheetScan, table: Longs) -> Longs:
    """Returns the starts and ends of the bytes to cut, given a worksheet's stored cells as the rows of a table."""
    rows, columns, starts, ends, counts, overflows = table.T
    kept = without_strays(label, scan, rows, columns, counts)
    for column in list(scan.cells):
        scan.cells[column] = {row: cell for row, cell in scan.cells[column].items() if row < scan.height}
        if column >= scan.width or not scan.cells[column]:
            del scan.cells[column]
    for at in np.flatnonzero(kept & (overflows > 0)):
        scan.put(int(rows[at]), int(columns[at]), OUT_OF_RANGE)
    cut = ~kept | (overflows > 0)
    return np.concatenate((starts[cut], ends[cut]))
