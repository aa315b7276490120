"""What the cells of a column look like, judged on some stretches of its rows."""

import re
from collections.abc import Callable
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Flags, Floats, Longs, ints
from engine.reading.grid import Grid
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import COMMA, DAY_FIRST, MONTH_FIRST, AmbiguousValue, Notation, as_text
from engine.site.cells.values import code_key, parse
from engine.site.schema import ORDERS

STRETCHES, STRETCH_ROWS = 4, 2_500  # whole stretches, as the lines of an order stand together
TESTED_CELLS = 60  # of a column, where a test is slow

_ANY_NOTATION = Notation(DAY_FIRST, COMMA)
_WRITTEN_DATE = re.compile(
    r"(\d{4} ?[-/.年] ?\d\d? ?[-/.月] ?\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?[/.]\d\d?[/.]\d\d"
    r"|\d\d?\.?[- ](de )?[^\W\d]{3,}\.?[- ](de )?(\d\d){1,2}|[^\W\d]{3,}\.? \d\d?,? \d{4})([ T日,].*)?"
)


def loose_key(cell: Any) -> str:
    """Returns a key under which a code is the same in every file, even if one of them pads it with zeros."""
    return code_key(as_text(cell)).lstrip("0")


class ColumnSample:
    """A column sample describes the sampled cells of one column. Each share is of the cells that are filled."""

    def __init__(self, cells: Cells) -> None:
        self.cells, self.filled = cells, ~cells.blank()
        self.count = int(self.filled.sum())
        self.values = [value for value in cells.distinct if value != ""]

    @cached_property
    def _tested(self) -> list[Any]:
        indices = self.cells.indices[self.filled]
        cells = (self.cells.distinct[at] for at in indices[:: max(1, len(indices) // TESTED_CELLS)].tolist())
        return [cell for cell in cells if not isinstance(cell, Fault)]

    def share(self, holds: Callable[[str], object]) -> float:
        """Returns the share of the cells whose text passes a test."""
        return sum(bool(holds(as_text(cell))) for cell in self._tested) / max(1, len(self._tested))

    def _unreadable_as(self, name: str) -> float:
        values = parse(self._tested, ORDERS.column(name), _ANY_NOTATION)
        faults = sum(isinstance(value, Fault) and not isinstance(value, AmbiguousValue) for value in values)
        return faults / max(1, len(values))

    @cached_property
    def holds_no_numbers(self) -> bool:
        return self._unreadable_as("quantity") > 0.5

    @cached_property
    def holds_no_dates(self) -> bool:
        return self._unreadable_as("date") > 0.5

    @cached_property
    def shows_dates(self) -> bool:
        """Tells whether the cells are dates at sight. Serial numbers can be read as dates, but do not show it."""
        shown = sum(isinstance(cell, date) or bool(_WRITTEN_DATE.fullmatch(as_text(cell))) for cell in self._tested)
        return shown > 0.8 * len(self._tested) and not self.holds_no_dates

    @cached_property
    def runs_with_time(self) -> bool:
        """Tells whether the cells are dates that mostly rise or fall from row to row, as those of a history do."""
        for order in (DAY_FIRST, MONTH_FIRST) if self.shows_dates else ():
            dates = [
                each for each in parse(self._tested, ORDERS.column("date"), Notation(order)) if type(each) is float
            ]
            if len(set(dates)) > 1 and abs(np.corrcoef(dates, np.arange(len(dates)))[0, 1]) > 0.7:
                return True
        return False

    @cached_property
    def numbers(self) -> Floats:
        """Gives each row's number, or NaN."""
        if self.holds_no_numbers:
            return np.full(len(self.filled), np.nan)
        values = parse(self.cells.distinct, ORDERS.column("quantity"), _ANY_NOTATION)
        return Cells(self.cells.indices, values).to_floats()

    @property
    def unique_share(self) -> float:
        return len(self.values) / max(1, self.count)

    @cached_property
    def groups(self) -> Longs:
        """Numbers the rows by their value. A blank row belongs to the value above it."""
        above = np.maximum.accumulate(np.where(self.filled, np.arange(len(self.filled)), 0))
        return self.cells.indices[above].astype(np.int64)

    @property
    def runs(self) -> int:
        """Counts the stretches of rows that have one value."""
        return 1 + int(np.count_nonzero(np.diff(self.groups)))

    def repeats_within(self, groups: Longs, rows: Flags | None = None) -> tuple[int, int]:
        """Counts the filled rows that are not their group's first, and those of them whose value the group had."""
        rows = self.filled if rows is None else self.filled & rows
        count, own = int(rows.sum()), groups[rows]
        return count - len(np.unique(own)), count - len(np.unique(own << 32 | self.cells.indices[rows]))

    def follows_from(self, other: "ColumnSample") -> bool:
        """Tells whether rows that agree in the other column agree in this one."""
        later, same = self.repeats_within(other.groups, other.filled)
        return same >= 0.98 * later

    @property
    def examples(self) -> str:
        """Gives the first values, as many as make a short text."""
        texts = [" ".join(as_text(value).split()) for value in self.values[:3]]
        texts = [text if len(text) <= 26 else f"{text[:25]}…" for text in texts]
        return next(text for count in (3, 2, 1) if len(text := ", ".join(texts[:count])) <= 36)


class Sample:
    """A sample holds some stretches of the rows below a grid's header. Its columns are described on demand."""

    def __init__(self, grid: Grid, header_row: int) -> None:
        rows = np.arange(header_row + 1, grid.height)
        if len(rows) > STRETCHES * STRETCH_ROWS:
            starts = np.linspace(0, len(rows) - STRETCH_ROWS, STRETCHES).astype(int)
            rows = rows[(starts[:, None] + np.arange(STRETCH_ROWS)).ravel()]
        if header_row >= 0:
            titled = [cells for cells in grid.columns if cells.at(header_row) != ""][:3]
            rows = rows[~np.logical_and.reduce([cells.indices[rows] == cells.indices[header_row] for cells in titled])]
        self._grid, self._rows, self._columns = grid, rows.ravel(), dict[int, ColumnSample]()

    def __getitem__(self, position: int) -> ColumnSample:
        if position not in self._columns:
            indices, distinct = self._grid.columns[position]
            # A cell that is merged over several rows counts once.
            carried = self._grid.carried(position)[self._rows] if len(self._grid.merged) else False
            indices = np.where(carried, -1, indices[self._rows])
            own, used = pd.factorize(indices)
            values = [distinct[at] if at >= 0 else "" for at in used.tolist()]
            self._columns[position] = ColumnSample(Cells(ints(own), values))
        return self._columns[position]
