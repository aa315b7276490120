"""From a file, or from columns in memory, to a checked Site."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.site.checks import check_site, read_settings
from engine.site.files import read_grids
from engine.site.grid import Grid, grid_from_blocks
from engine.site.headers import find_header, sheet_named
from engine.site.model import Site
from engine.site.schema import ORDERS, REFILL, SHEETS, Kind, Sheet
from engine.site.starter import starter_settings, starter_sheets
from engine.site.tables import Codebook, TableReader
from engine.wording import listed

Columns = Mapping[str, Sequence[Any] | np.ndarray]
GUIDE_SHEET = "Guide"  # the template's own explanations


def read_site(path: str | os.PathLike[str], monitor: Monitor | None = None) -> Site:
    """Reads a workbook, a folder of CSV files or a bare table of order lines.

    Raises InputError with every problem found.
    """
    source, monitor = Path(path), monitor or Monitor()
    findings: list[Finding] = []
    grids = read_grids(source, monitor, findings)
    site = _build(source.resolve().stem, grids, findings, monitor)
    return replace(site, source=source.resolve())


def site_from_columns(name: str, sheets: Mapping[str, Columns]) -> Site:
    """A site from data in memory, checked just as a file's would be."""
    return _build(name, [_grid(sheet, columns) for sheet, columns in sheets.items()], [], Monitor())


def _grid(name: str, columns: Columns) -> Grid:
    header = [np.array([title], dtype=object) for title in columns]
    body = [np.array(cells, dtype=object) for cells in columns.values()]
    return grid_from_blocks(name, [header, body], comma_separated=True)


def _build(name: str, grids: list[Grid], findings: list[Finding], monitor: Monitor) -> Site:
    skus = Codebook()
    tables: dict[str, pd.DataFrame] = {}

    def add(sheet: Sheet, grid: Grid) -> None:
        monitor.checkpoint(f"Checking {sheet.name}")
        table = TableReader(grid, sheet, skus, findings).read()
        if table is not None and len(table):
            tables[sheet.name] = table

    for sheet, grid in _recognise(grids, findings).items():
        add(sheet, grid)
    settings = read_settings(tables.get("Settings"), findings)
    _raise_errors(findings)
    if not tables.keys() - {"Settings"}:
        remedy = "Add order lines below a header with 'order' and 'sku'."
        raise InputError([*findings, Finding("error", f"{name} has no rows to plan with. {remedy}")])
    if tables.keys() <= {"Orders", "Settings"}:
        starter, assumption = starter_sheets(tables["Orders"], skus.spellings, settings)
        findings.append(Finding("notice", assumption))
        settings = read_settings(tables.get("Settings"), [], starter_settings(len(skus.spellings), settings))
        for sheet_name, columns in starter.items():
            add(SHEETS[sheet_name], _grid(sheet_name, columns))

    for sheet_name, table in tables.items():
        for column in SHEETS[sheet_name].columns:
            if column.kind is Kind.SKU:
                table[column.name] = skus.column(table[column.name].to_numpy())
    in_order = {sheet_name: tables[sheet_name] for sheet_name in SHEETS if sheet_name in tables}
    site = Site(name, in_order, np.array(skus.spellings, dtype=object), settings)
    monitor.checkpoint("Checking the sheets against each other")
    check_site(site, findings)
    _raise_errors(findings)
    return replace(site, findings=tuple(findings))


def _raise_errors(findings: list[Finding]) -> None:
    if any(finding.severity == "error" for finding in findings):
        raise InputError(findings)


def _recognise(grids: list[Grid], findings: list[Finding]) -> dict[Sheet, Grid]:
    """Which grid is which sheet: by its name, else order lines by their headers."""
    found: dict[Sheet, Grid] = {}
    others = []
    for grid in grids:
        if (sheet := sheet_named(grid.name)) is None:
            others.append(grid)
        elif sheet in found:
            findings.append(Finding("error", f"'{found[sheet].name}' is this sheet too. Keep one.", grid.name))
        elif _has_cells(grid):
            found[sheet] = grid
    filled = [grid for grid in others if _has_cells(grid)]
    orders = [grid for grid in filled if not find_header(grid, ORDERS).missing]
    if ORDERS not in found and len(orders) > 1:
        names = listed([f"'{grid.name}'" for grid in orders])
        raise InputError(f"The sheets {names} all hold order lines. Join them, or name the right one Orders.")
    if ORDERS not in found and orders:
        found[ORDERS] = orders[0]
    elif not found and filled:
        # The complaint about its headers will say what is missing.
        found[ORDERS if find_header(filled[0], REFILL).missing else REFILL] = filled[0]
    unread = [
        grid.name for grid in others if grid.name != GUIDE_SHEET and not any(grid is used for used in found.values())
    ]
    if unread and found:
        message = f"Not read: {listed(unread)}. Slotwise reads the sheets {listed(list(SHEETS), 99)}."
        findings.append(Finding("notice", message))
    return {sheet: found[sheet] for sheet in SHEETS.values() if sheet in found}


def _has_cells(grid: Grid) -> bool:
    return any(cell != "" for cells in grid.columns for cell in cells.distinct)
