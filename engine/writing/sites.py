"""Writes a site's own sheets, or empty ones, as a workbook to fill in."""

import math
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from engine.errors import OutputError
from engine.progress import Monitor
from engine.reading.sources import GUIDE_SHEET
from engine.site.cells.dates import moment_of
from engine.site.cells.values import value_text
from engine.site.draft import FIRST_ROW, Draft, DraftSheet
from engine.site.schema import SETTINGS, SHEETS, Column, Kind
from engine.site.settings import SETTING_COLUMNS
from engine.wording import listed
from engine.writing.plans import check_destination, is_workbook
from engine.writing.workbook import add_table, cell, new_sheet, new_workbook


def write_template(path: Path) -> None:
    write_site(Draft("Template").with_all_settings(), path, Monitor())


def write_site(draft: Draft, path: Path, monitor: Monitor) -> None:
    if not is_workbook(path):
        raise OutputError(f"{path} is no workbook's name. Let it end in .xlsx.")
    check_destination(draft, path)
    with new_workbook(path) as book:
        _add_guide(book)
        for name, sheet in draft.sheets.items():
            codes = [column.name for column in sheet.schema.columns if column.kind in (Kind.SKU, Kind.CODE)]
            add_table(book, name, _table(sheet), monitor, text_columns=codes)
        _offer_choices(book[SETTINGS.name], draft)


def _offer_choices(worksheet: Any, draft: Draft) -> None:
    """Gives each setting that is a word a list to choose from. Excel refuses no other, as there are synonyms."""
    for name, setting in SETTING_COLUMNS.items():
        for position in np.flatnonzero(draft.setting_rows(name)) if setting.choices else ():
            choices = f'"{",".join(setting.choices)}"'
            worksheet.data_validations.append(DataValidation("list", choices, sqref=f"B{position + FIRST_ROW}"))


def _table(sheet: DraftSheet) -> pd.DataFrame:
    columns = {}
    for column in sheet.schema.columns:
        columns[column.name] = sheet.columns[column.name].mapped(partial(_excel_value, column)).to_array()
    return pd.DataFrame(columns, dtype=object, copy=False)


def _excel_value(column: Column, value: Any) -> Any:
    if isinstance(value, float):
        return moment_of(value) if column.kind is Kind.DATE else value
    if column.name == "value" and isinstance(value, str):
        with suppress(ValueError):
            return number if math.isfinite(number := float(value)) else value
    return value_text(value, column.kind)


def description(column: Column) -> str:
    """Returns a column's meaning, with its choices and its default if it has any."""
    if column.choices:
        return f"{column.meaning} Write {listed(column.choices, 99, 'or')}. Blank: {column.choices[0]}."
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
