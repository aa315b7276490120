"""Which rows of a sheet are shown, and in which order."""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Flags, Longs
from engine.site.cells.codes import natural_key
from engine.site.cells.column import Cells, Fault
from engine.site.cells.values import parse
from engine.site.draft import DraftSheet
from engine.site.schema import Column
from ui.widgets.regional import regional_notation, shown_text

COMPARISONS = {
    "<>": operator.ne,
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
}


@dataclass(frozen=True)
class SortFilter:
    """This is how the user has sorted and filtered a sheet."""

    sort_by: str | None = None
    descending: bool = False
    text: str = ""  # some cell of a row must contain it
    conditions: Mapping[str, str] = field(default_factory=dict)  # by column: text to contain, or such as ">5"

    def rows(self, sheet: DraftSheet) -> Longs:
        """Returns the positions of the rows to show, in their order."""
        kept = np.ones(len(sheet), bool)
        if self.text:
            kept &= np.logical_or.reduce(cells_containing(sheet, self.text))
        for name, condition in self.conditions.items():
            kept &= _matching_condition(sheet.columns[name], sheet.schema.column(name), condition)
        rows = np.flatnonzero(kept)
        if self.sort_by is None:
            return rows
        cells = sheet.columns[self.sort_by]
        return rows[np.argsort(_ranks(cells, self.descending)[cells.indices[rows]], kind="stable")]


def cells_containing(sheet: DraftSheet, text: str) -> list[Flags]:
    """Flags, column by column, the cells that contain this text."""
    return [_containing(sheet.columns[column.name], column, text) for column in sheet.schema.columns]


def _containing(cells: Cells, column: Column, text: str) -> Flags:
    wanted = text.casefold()
    return cells.where(lambda value: wanted in shown_text(value, column.kind).casefold())


def _matching_condition(cells: Cells, column: Column, condition: str) -> Flags:
    """Flags the cells that pass a comparison such as ">5", or else that contain the condition as text."""
    if not (parts := re.fullmatch(r"(<>|[<>]=?|=)\s*(.*)", condition, re.DOTALL)):
        return _containing(cells, column, condition)
    holds = COMPARISONS[parts[1]]
    (limit,) = parse([parts[2]], Column(column.name, column.kind, ""), regional_notation())
    if isinstance(limit, float):
        return cells.where(lambda value: holds(value, limit) if isinstance(value, float) else parts[1] == "<>")
    key = str.casefold if parts[1] in ("=", "<>") else natural_key
    wanted = key(parts[2])
    return cells.where(lambda value: holds(key(shown_text(value, column.kind)), wanted))


def _ranks(cells: Cells, descending: bool) -> Longs:
    """Ranks the distinct values. In either direction, faults come first and blanks last."""

    def key(value: Any) -> Any:
        return (
            None if value == "" or isinstance(value, Fault) else natural_key(value) if isinstance(value, str) else value
        )

    keys = [key(value) for value in cells.distinct]
    ranks = pd.Series(keys).rank(method="dense", ascending=not descending, na_option="bottom").to_numpy(np.int64)
    return np.where([isinstance(value, Fault) for value in cells.distinct], 0, ranks)


def rows_after_edit(rows: Longs, old: DraftSheet, new: DraftSheet) -> Longs:
    """Returns the positions to show after an edit: the rows keep their order, and new ones follow."""
    if new.rows is old.rows:
        return rows
    positions = np.full(max(old.last_row, new.last_row) + 1, -1)
    positions[new.rows] = np.arange(len(new))
    kept = positions[old.rows[rows]]
    positions[old.rows] = -1
    return np.concatenate((kept[kept >= 0], positions[positions >= 0]))
