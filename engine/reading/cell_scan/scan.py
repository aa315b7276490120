"""What a look into one worksheet has found, and putting that into its columns."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from engine.site.cells.column import Cells, Fault, Shown

UNCALCULATED = Fault(
    "#FORMULA", "This formula has no stored value. Open the workbook in Excel, press Ctrl+Alt+F9, and save it."
)
ERROR_NUMBERS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

Span = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell, as (row, column)
_FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|([- /])|([0#])|(.)', re.DOTALL)


def pads(number_format: str) -> bool:
    """Whether it shows whole numbers as codes, such as 00000 or "A"000-000."""
    parts = _FORMAT_PARTS.findall(number_format.split(";")[0])
    return sum(part[3] == "0" for part in parts) > 1 and not any(part[4] for part in parts)


def shown(number_format: str, cell: Any) -> Any:
    if type(cell) not in (int, float) or not 0 <= cell < 1e15 or cell != int(cell):
        return cell
    digits, text, first_place = str(int(cell)), "", 0
    for *literal, place, _ in reversed(_FORMAT_PARTS.findall(number_format.split(";")[0])):
        text = (digits[-1:] or place.strip("#") if place else "".join(literal)) + text
        if place:
            digits, first_place = digits[:-1], len(text)
    cut = len(text) - first_place
    return Shown(float(cell), text[:cut] + digits + text[cut:])


@dataclass
class Survey:
    """Rows and columns count from 0."""

    height: int = 0
    width: int = 0
    cells: dict[int, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))  # by column, then row
    padded: dict[tuple[int, str], list[int]] = field(default_factory=lambda: defaultdict(list))  # by column and format
    merged: list[Span] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)

    def put(self, row: int, column: int, value: Any) -> None:
        self.reach(row, column)
        self.cells[column][row] = value

    def mend(self, columns: list[Cells]) -> list[Cells]:
        """A merged cell's value goes into each of its rows."""
        height = max(
            [len(cells.which) for cells in columns[:1]] + [max(rows) + 1 for rows in self.cells.values()] + [0]
        )
        columns = [cells.joined(Cells.alike(height - len(cells.which))) for cells in columns]
        columns += [Cells.alike(height)] * (max(self.cells, default=-1) + 1 - len(columns))
        for (column, number_format), listed in self.padded.items():
            if column < len(columns):
                rows = np.array([row for row in listed if row < height], dtype=int)
                columns[column] = columns[column].put(
                    rows, columns[column].take(rows).mapped(partial(shown, number_format))
                )
        for column, values in self.cells.items():
            columns[column] = columns[column].put(np.array(list(values)), Cells.of(list(values.values())))
        for (top, column), (bottom, _) in self.merged:
            if column < len(columns) and top < height:
                columns[column].which[top : bottom + 1] = columns[column].which[top]
        return columns
