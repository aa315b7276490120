"""Writes a site's own sheets, or empty ones, as a workbook to fill in."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from openpyxl import Workbook

from engine.errors import OutputError
from engine.output.plans import check_destination, is_workbook
from engine.output.workbook import add_table, cell, new_sheet, new_workbook
from engine.progress import Monitor
from engine.site.model import Site
from engine.site.read import GUIDE_SHEET
from engine.site.schema import SHEETS, Column, Kind
from engine.site.settings import DEFAULTS, SETTING_COLUMNS


def write_template(path: Path) -> None:
    _write(path, {}, DEFAULTS, Monitor())


def write_site(site: Site, path: Path, monitor: Monitor) -> None:
    check_destination(site, path)
    _write(path, site.tables, site.settings, monitor)


def _write(
    path: Path, tables: Mapping[str, pd.DataFrame], settings: Mapping[str, float | None], monitor: Monitor
) -> None:
    if not is_workbook(path):
        raise OutputError(f"{path} is no workbook's name. Let it end in .xlsx.")
    tables = {
        **tables,
        "Settings": pd.DataFrame({"setting": list(settings), "value": list(settings.values())}),
    }
    with new_workbook(path) as book:
        _add_guide(book)
        for name, sheet in SHEETS.items():
            table = tables.get(name, pd.DataFrame(columns=[column.name for column in sheet.columns]))
            codes = [column.name for column in sheet.columns if column.kind in (Kind.SKU, Kind.CODE)]
            add_table(book, name, table, monitor, text_columns=codes)


def description(column: Column) -> str:
    return column.meaning if column.default is None else f"{column.meaning} Blank: {column.default:g}."


def _add_guide(book: Workbook) -> None:
    guide = new_sheet(book, GUIDE_SHEET, (22, 14, 10, 90))
    guide.sheet_view.showGridLines = False
    guide.append([cell(guide, "A warehouse for Slotwise", "title")])
    advice = "Fill in the sheets that you have and leave the others empty. Orders alone are enough to start."
    guide.append([cell(guide, advice, "note")])
    for sheet in SHEETS.values():
        guide.append([])
        guide.append([cell(guide, sheet.name, "heading"), cell(guide, sheet.meaning, "note")])
        rows = tuple(SETTING_COLUMNS.values()) if sheet.name == "Settings" else sheet.columns
        first = "Setting" if sheet.name == "Settings" else "Column"
        guide.append([cell(guide, title, "header") for title in (first, "Kind", "Needed", "Meaning")])
        for column in rows:
            texts = (column.name, column.kind.value, "yes" if column.required else "", description(column))
            guide.append([cell(guide, text, "ruled") for text in texts])
