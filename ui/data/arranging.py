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
from ui.data.regional import regional_spelling, shown_text

COMPARISONS = {
    "<>": operator.ne,
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
}


@dataclass(frozen=True)
class Arrangement:
    sort_by: str | None = None
    descending: bool = False
    text: str = ""  # that some cell of a row must hold
    conditions: Mapping[str, str] = field(default_factory=dict)  # by column: text to hold, or such as ">5"

    def rows(self, sheet: DraftSheet) -> Longs:
        kept = np.ones(len(sheet), bool)
        if self.text:
            kept &= np.logical_or.reduce(cells_holding(sheet, self.text))
        for name, condition in self.conditions.items():
            kept &= _meeting(sheet.columns[name], sheet.schema.column(name), condition)
        rows = np.flatnonzero(kept)
        if self.sort_by is None:
            return rows
        cells = sheet.columns[self.sort_by]
        return rows[np.argsort(_ranks(cells, self.descending)[cells.which[rows]], kind="stable")]


def cells_holding(sheet: DraftSheet, text: str) -> list[Flags]:
    """By column."""
    return [_holding(sheet.columns[column.name], column, text) for column in sheet.schema.columns]


def _holding(cells: Cells, column: Column, text: str) -> Flags:
    wanted = text.casefold()
    return cells.where(lambda value: wanted in shown_text(value, column.kind).casefold())


def _meeting(cells: Cells, column: Column, condition: str) -> Flags:
    if not (parts := re.fullmatch(r"(<>|[<>]=?|=)\s*(.*)", condition, re.DOTALL)):
        return _holding(cells, column, condition)
    holds, (limit,) = (
        COMPARISONS[parts[1]],
        parse([parts[2]], Column(column.name, column.kind, ""), regional_spelling()),
    )
    if isinstance(limit, float):
        return cells.where(lambda value: holds(value, limit) if isinstance(value, float) else parts[1] == "<>")
    key = str.casefold if parts[1] in ("=", "<>") else natural_key
    wanted = key(parts[2])
    return cells.where(lambda value: holds(key(shown_text(value, column.kind)), wanted))


def _ranks(cells: Cells, descending: bool) -> Longs:
    """Of the distinct values. Either way, faults come first and blanks last."""

    def key(value: Any) -> Any:
        return (
            None if value == "" or isinstance(value, Fault) else natural_key(value) if isinstance(value, str) else value
        )

    keys = [key(value) for value in cells.distinct]
    ranks = pd.Series(keys).rank(method="dense", ascending=not descending, na_option="bottom").to_numpy(np.int64)
    return np.where([isinstance(value, Fault) for value in cells.distinct], 0, ranks)


def carried_over(rows: Longs, old: DraftSheet, new: DraftSheet) -> Longs:
    """After an edit, the rows stay as they stand, and new ones follow."""
    if new.rows is old.rows:
        return rows
    positions = np.full(max(old.last_row, new.last_row) + 1, -1)
    positions[new.rows] = np.arange(len(new))
    kept = positions[old.rows[rows]]
    positions[old.rows] = -1
    return np.concatenate((kept[kept >= 0], positions[positions >= 0]))
