"""Opens a workbook, a text file or a folder of CSV files as grids."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.site.grid import Grid, Objects, grid_from_blocks
from engine.site.headers import sheet_named
from engine.site.text_files import read_text_file

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
BLOCK_ROWS = 5_000


def read_grids(path: Path, monitor: Monitor, findings: list[Finding]) -> list[Grid]:
    try:
        if path.is_dir():
            return _read_folder(path, monitor, findings)
        with path.open("rb") as file:
            is_workbook = file.read(4) in WORKBOOK_SIGNATURES
        return _read_workbook(path, monitor) if is_workbook else [read_text_file(path, monitor, findings)]
    except FileNotFoundError as error:
        raise InputError(f"There is no file or folder {path}. Check its name.") from error
    except OSError as error:
        remedy = "Close it in other programs, and check that you may read it."
        raise InputError(f"{error.filename or path} cannot be opened: {error.strerror}. {remedy}") from error


def _read_folder(folder: Path, monitor: Monitor, findings: list[Finding]) -> list[Grid]:
    files = sorted(file for file in folder.iterdir() if file.suffix.lower() in TEXT_SUFFIXES)
    if not any(sheet_named(file.stem) for file in files):
        raise InputError(
            f"The folder {folder} has no orders.csv, pods.csv or refill.csv. "
            "Name each file after its sheet, or open a single file."
        )
    # Other files stay unopened; an empty grid gets each its notice.
    return [
        read_text_file(file, monitor, findings) if sheet_named(file.stem) else Grid(file.name, []) for file in files
    ]


def _read_workbook(path: Path, monitor: Monitor) -> list[Grid]:
    task = f"Reading {path.name}"
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            grids = []
            for name in book.sheet_names:
                monitor.checkpoint(task)
                grids.append(grid_from_blocks(name, _blocks(book.get_sheet_by_name(name), task, monitor)))
            return grids
    except PasswordError as error:
        raise InputError(f"{path.name} has a password. Save a copy without one, and open that.") from error
    except CalamineError as error:
        raise InputError(f"{path.name} is damaged or is no workbook. Open it in Excel and save it again.") from error


def _blocks(sheet: CalamineSheet, task: str, monitor: Monitor) -> Iterator[list[Objects]]:
    if sheet.end is None:
        return
    rows, done = sheet.iter_rows(), 0
    while block := list(islice(rows, BLOCK_ROWS)):
        done += len(block)
        monitor.checkpoint(task, min(1, done / (sheet.end[0] + 1)))
        yield list(np.array(block, dtype=object).T)
