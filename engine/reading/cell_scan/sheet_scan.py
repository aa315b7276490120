"""The result of scanning one worksheet, and how it corrects the columns that calamine read."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from engine.errors import Finding
from engine.reading import limits
from engine.site.cells.column import Cells, Fault, FormattedNumber

UNCALCULATED = Fault(
    "#FORMULA", "This formula has no stored value. Open the workbook in Excel, press Ctrl+Alt+F9, and save it."
)
OUT_OF_RANGE = Fault("#####", "This date or duration is out of range. Type it again, or change the cell's format.")
MOST_DAYS = 999_999_999  # that Python holds in a duration
ERROR_NUMBERS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

Span = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell, as (row, column)
_FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|([- /])|([0#])|(.)', re.DOTALL)


def pads_with_zeros(number_format: str) -> bool:
    """Tells whether a number format shows whole numbers as codes, as 00000 and "A"000-000 do."""
    parts = _FORMAT_PARTS.findall(number_format.split(";")[0])
    return sum(part[3] == "0" for part in parts) > 1 and not any(part[4] for part in parts)


def shows_time(format_id: int, number_format: str) -> bool:
    """Tells whether a number format, which may be built in, shows a date, a time or a duration."""
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", number_format.lower())
    return 14 <= format_id <= 22 or 45 <= format_id <= 47 or re.search("[dmyhs]", bare) is not None


def apply_format(number_format: str, cell: Any) -> Any:
    """Returns a whole number with the text that a padding format gives it, and any other cell unchanged."""
    if type(cell) not in (int, float) or not 0 <= cell < 1e15 or cell != int(cell):
        return cell
    digits, text, first_place = str(int(cell)), "", 0
    for *literal, place, _ in reversed(_FORMAT_PARTS.findall(number_format.split(";")[0])):
        text = (digits[-1:] or place.strip("#") if place else "".join(literal)) + text
        if place:
            digits, first_place = digits[:-1], len(text)
    cut = len(text) - first_place
    return FormattedNumber(float(cell), text[:cut] + digits + text[cut:])


class StoredCell(NamedTuple):
    """A stored cell says where a value stands in its worksheet, and which bytes of the file's part hold it."""

    row: int
    column: int
    start: int
    end: int
    repeats: int = 1  # the equal cells that it stands for, of which it is the last
    overflows: bool = False  # it is a date or a duration beyond all range


@dataclass
class SheetScan:
    """A scan holds a worksheet's extent, and the cells that calamine reads wrongly. Rows and columns count from 0."""

    height: int = 0
    width: int = 0
    cells: dict[int, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))  # by column, then row
    padded: dict[tuple[int, str], list[int]] = field(default_factory=lambda: defaultdict(list))  # by column and format
    merged: list[Span] = field(default_factory=list)
    date_1904: bool = False
    hidden: bool = False
    columns: list[Cells] | None = None  # its values, once they are read
    part: str = ""  # of the archive
    time_styles: frozenset[int] = frozenset()
    notes: list[Finding] = field(default_factory=list)
    fault: str = ""  # why it cannot be read

    @property
    def is_within_limits(self) -> bool:
        return limits.is_within(self.height, self.width, limits.MAX_SHEET_CELLS)

    def extend_to(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)

    def put(self, row: int, column: int, value: Any) -> None:
        self.extend_to(row, column)
        self.cells[column][row] = value

    def apply_to(self, columns: list[Cells]) -> list[Cells]:
        """Returns the columns with the scanned cells put in, and a merged cell's value in each of its rows."""
        height = max(
            [len(cells.indices) for cells in columns[:1]] + [max(rows) + 1 for rows in self.cells.values()] + [0]
        )
        columns = [cells.joined(Cells.constant(height - len(cells.indices))) for cells in columns]
        columns += [Cells.constant(height)] * (max(self.cells, default=-1) + 1 - len(columns))
        for (column, number_format), listed in self.padded.items():
            if column < len(columns):
                rows = np.array([row for row in listed if row < height], dtype=int)
                columns[column] = columns[column].put(
                    rows, columns[column].take(rows).mapped(partial(apply_format, number_format))
                )
        for column, values in self.cells.items():
            columns[column] = columns[column].put(np.array(list(values)), Cells.of(list(values.values())))
        for (top, column), (bottom, _) in self.merged:
            if column < len(columns) and top < height:
                columns[column].indices[top : bottom + 1] = columns[column].indices[top]
        return columns
