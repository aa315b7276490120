"""Edits to a draft's sheets. Each returns a new sheet or draft, and leaves the old one for undo."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Longs
from engine.errors import InputError
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import Notation
from engine.site.cells.typed import EMPTY_CELL
from engine.site.cells.values import parse, value_text
from engine.site.draft import Draft, DraftSheet
from engine.site.schema import Column, Kind
from engine.site.settings import setting_named


def _rule(sheet: DraftSheet, position: int, name: str) -> Column:
    """Returns the column whose rules a cell must keep. For a setting's value, that is the setting itself."""
    setting = setting_named(sheet.text(position, "setting")) if name == "value" and position < len(sheet) else None
    return setting or sheet.schema.column(name)


def complaint_about(sheet: DraftSheet, position: int, name: str, text: str, notation: Notation) -> str:
    """Says what is wrong with this text for a cell, as far as the cell alone can tell, or returns ""."""
    column = _rule(sheet, position, name)
    (value,) = parse([text], column, notation)
    if value == "" and column.required and not column.may_be_blank:
        return EMPTY_CELL
    return value.complaint if isinstance(value, Fault) else ""


def with_texts(
    sheet: DraftSheet, positions: Longs, texts: Mapping[str, Sequence[str]], notation: Notation
) -> DraftSheet:
    """Enters texts into cells, by column. Positions past the end add rows, and an unusable text stays as a Fault."""
    if (more := int(positions.max(initial=0)) + 1 - len(sheet)) > 0 and len(positions):
        sheet = sheet.extended(DraftSheet.of(sheet.schema, {sheet.schema.columns[0].name: [""] * more}))
    for name, given in texts.items():
        indices, distinct = Cells.of(given)
        if name == "value":  # kept as text, with a decimal point
            numbers = parse(distinct, Column(name, Kind.NUMBER, ""), notation)
            distinct = [value_text(number, Kind.NUMBER) for number in numbers]
        sheet = sheet.with_cells(name, positions, Cells(indices, parse(distinct, sheet.schema.column(name), notation)))
    return sheet


def without_rows(sheet: DraftSheet, positions: Longs) -> DraftSheet:
    """Deletes rows. A sheet that is left empty also forgets where it came from."""
    rest = sheet.without(positions)
    return rest if len(rest) else replace(rest, titles={}, origins=(), notes=(), assumption="", left_out=0)


def _columns_sharing_codes(draft: Draft, column: Column) -> list[tuple[str, str]]:
    """Lists the sheets and columns that hold the same kind of code as this column."""
    return [
        (name, other.name)
        for name, sheet in draft.sheets.items()
        for other in sheet.schema.columns
        if (other.kind is Kind.SKU if column.kind is Kind.SKU else other.name == column.name)
    ]


def is_in_use(draft: Draft, column: Column, code: str) -> bool:
    return any(draft[sheet].rows_with(name, code).any() for sheet, name in _columns_sharing_codes(draft, column))


def renamed(draft: Draft, column: Column, old: str, new: str) -> Draft:
    """Renames a SKU or an aisle in every sheet. If the new code is in use, the two become one."""
    (code,) = parse([new], column, Notation())
    if isinstance(code, Fault) or not code:
        raise InputError(code.complaint if code else "A code cannot be empty. Type the new one.")
    for sheet, name in _columns_sharing_codes(draft, column):
        if (rows := np.flatnonzero(draft[sheet].rows_with(name, old))).size:
            draft = draft.with_sheets(draft[sheet].with_value(name, rows, code))
    return draft
