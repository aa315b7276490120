"""Parses the rows of data of one source into a sheet."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from engine.errors import Finding, row_findings
from engine.progress import Monitor
from engine.reading.sources import Source
from engine.reading.tables.column_notes import column_notice, column_warnings
from engine.reading.tables.lots import usable_lots
from engine.reading.tables.questions import AmbiguousSource, check_settled
from engine.reading.tables.reserve import usable_reserve
from engine.reading.tables.rows import DataRows, LeftOut
from engine.site.cells.column import Cells
from engine.site.cells.dates import date_caution
from engine.site.cells.notation import ANSWERS, COMMA, POINT, AmbiguousValue, Notation, as_text
from engine.site.cells.numbers import unit_caution
from engine.site.cells.values import RETYPE, parse, value_text
from engine.site.draft import DraftSheet
from engine.site.schema import SETTINGS, Column, Kind
from engine.wording import listed

_ANY_NUMBER = Column("value", Kind.NUMBER, "")
_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_LIKE_A_DATE = re.compile(rf"\d\d?-{_MONTH}|{_MONTH}-\d\d")


class TableRead(NamedTuple):
    """This is what was read from one source, and what was not."""

    sheet: DraftSheet
    left_out: list[LeftOut]


def read_table(source: Source, monitor: Monitor) -> TableRead:
    """Reads a source. Raises AmbiguousSource if a header is missing, or a column could be read in two ways."""
    check_settled(source)
    return _TableReader(_with_implied_decimal(source), monitor).read()


def _with_implied_decimal(source: Source) -> Source:
    """Settles the decimal mark where each quantity reads like 6.000, as in SAP, and other columns have that mark."""
    quantity = source.column("quantity")
    if source.notation.decimal or quantity is None or len(quantity.values) <= 2:
        return source
    for mark, decimal in ((".", POINT), (",", COMMA)):
        amount = re.compile(rf"\d+[{mark}]\d\d?|0[{mark}]\d+").fullmatch
        has_mark = (source.sample[at].share(amount) > 0.8 for at in range(len(source.grid.columns)))
        if all(as_text(each).endswith(f"{mark}000") for each in quantity.values) and any(has_mark):
            return replace(source, notation=source.notation._replace(decimal=decimal))
    return source


class _TableReader:
    def __init__(self, source: Source, monitor: Monitor) -> None:
        assert source.sheet
        self._source, self._sheet, self._header, self._monitor = source, source.sheet, source.header, monitor
        monitor.checkpoint(f"Reading {self._sheet.name}")
        self._data = DataRows(source)
        self._rows, self._cells, self._notes = self._data.rows, self._data.cells, self._data.notes

    def read(self) -> TableRead:
        columns = {column.name: self._parsed(column) for column in self._sheet.columns}
        for name in self._header.positions.keys() - self._header.settled:
            if self._sheet.column(name).ambiguous:
                columns[name] = self._usable(name, columns[name])
        self._check_unambiguous(columns)
        source, left_out = self._source, self._data.left_out
        notes = (*source.grid.notes, *source.notes, *self._notes, *column_warnings(source))
        notes += tuple(column_notice(replace(source, header=self._header)))
        titles = {name: self._title(name) for name in self._header.positions}
        count = sum(len(each.rows) for each in left_out)
        return TableRead(
            DraftSheet(self._sheet, self._rows + 1, columns, titles, notes=notes, left_out=count), left_out
        )

    def _title(self, name: str) -> str:
        return self._header.title(self._header.positions[name])

    def _parsed(self, column: Column) -> Cells:
        self._monitor.checkpoint(f"Reading {self._sheet.name}")
        (indices, cells), notation = self._cells(column.name), self._source.notation
        if self._sheet is SETTINGS and column.name == "value":
            numbers = parse(cells, _ANY_NUMBER, notation)
            cells = [_setting_text(*each) for each in zip(cells, numbers, strict=True)]
        if column.kind in (Kind.SKU, Kind.CODE) and all(map(_ends_in_point_zero, cells)):
            cells = [cell.partition(".")[0] for cell in cells]  # the program that wrote them took them for numbers
        parsed = Cells(indices, parse(cells, column, notation))
        if column.kind in (Kind.SKU, Kind.CODE) and column.name not in ("order", "wave"):
            dated = parsed.where(lambda code: isinstance(code, str) and _LIKE_A_DATE.fullmatch(code))
            messages = (
                f"Excel may have made a date of this code ({parsed.at(at)}). {RETYPE}" for at in np.flatnonzero(dated)
            )
            title = self._title(column.name) if dated.any() else None
            self._notes += row_findings("warning", self._sheet.name, title, self._rows[dated] + 1, messages)
        if caution := _caution(column, cells, notation):
            self._notes.append(Finding("warning", caution, self._sheet.name, column=self._title(column.name)))
        return parsed

    def _usable(self, name: str, parsed: Cells) -> Cells:
        """Returns a column whose title often means something else, and leaves it unread if its cells say so."""
        rows, title = self._rows + 1, self._title(name)
        if name == "lot":
            usable, notes = usable_lots(self._cells(name), parsed, self._data.amounts("cases_per_pallet"), rows, title)
        else:
            usable, notes = usable_reserve(parsed, rows, title)
        self._notes += notes
        if usable is None:
            others = {other: at for other, at in self._header.positions.items() if other != name}
            self._header = self._header._replace(positions=others)
        return usable or Cells.constant(len(self._rows))

    def _check_unambiguous(self, columns: dict[str, Cells]) -> None:
        faults, first = [], None
        for name, cells in columns.items():
            if ambiguous := next((value for value in cells.distinct if isinstance(value, AmbiguousValue)), None):
                options = listed(
                    [f"--{ambiguous.question} {answer}" for answer in ANSWERS[ambiguous.question]], joint="or"
                )
                row = int(self._rows[cells.where(lambda value: isinstance(value, AmbiguousValue))][0]) + 1
                message = f"{ambiguous.complaint} No other cell settles it. Give {options}."
                faults.append(Finding("error", message, self._sheet.name, row, self._title(name)))
                first = first or ambiguous
        if faults:
            raise AmbiguousSource(faults, self._source, first)


def _caution(column: Column, cells: list[Any], notation: Notation) -> str:
    """Returns the warning that a column's cells call for as a whole, or ""."""
    if column.kind is Kind.DATE:
        return date_caution(cells, notation)
    return unit_caution(cells) if column.kind is Kind.WHOLE or column.name == "quantity" else ""


def _ends_in_point_zero(cell: Any) -> bool:
    return isinstance(cell, str) and re.fullmatch(r"([1-9]\d*\.0)?", cell) is not None


def _setting_text(cell: Any, number: Any) -> Any:
    if isinstance(number, float):
        return value_text(number, Kind.NUMBER)
    return number if isinstance(number, AmbiguousValue) else as_text(cell)
