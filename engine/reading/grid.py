"""A sheet as it stands in its file, before any meaning is given to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from engine.arrays import Flags, Ints, starts_of
from engine.errors import Finding
from engine.site.cells.column import Cells, Objects, factorized
from engine.site.cells.notation import Notation


@dataclass(frozen=True, eq=False)
class Grid:
    """A grid holds the raw cells of a text file or a worksheet.

    Row 0 is the file's row 1. Text is trimmed, and an empty cell is the empty string.
    """

    name: str
    file: Path
    columns: list[Cells]
    separator: str = ""  # empty for a worksheet
    code_page: str = ""  # only for a text file that is not Unicode
    hidden: bool = False
    continues_previous: bool = False  # the worksheet before it is as long as Excel allows, and goes on here
    notes: tuple[Finding, ...] = ()
    date_1904: bool = False
    merged: Ints = field(default_factory=lambda: np.zeros((0, 4), np.int32))  # top, left, bottom and right of each

    @property
    def notation(self) -> Notation:
        """Gives what the file itself says of its dates and decimals."""
        return Notation(comma_separated=self.separator == ",", date_1904=self.date_1904)

    @property
    def label(self) -> str:
        return self.file.name if self.separator else f"{self.file.name}, sheet {self.name}"

    @property
    def height(self) -> int:
        return len(self.columns[0].indices) if self.columns else 0

    @property
    def has_cells(self) -> bool:
        return any(cell != "" for cells in self.columns for cell in cells.distinct)

    def row(self, index: int) -> list[Any]:
        return [cells.at(index) for cells in self.columns]

    def carried(self, position: int) -> Flags:
        """Flags the rows in which this column's cell only continues a cell merged down from above."""
        top, left, bottom, right = self.merged.T
        here, size = (left <= position) & (position <= right), self.height + 1
        starts, ends = (np.bincount(np.minimum(rows[here] + 1, self.height), minlength=size) for rows in (top, bottom))
        return np.cumsum(starts - ends)[:-1] > 0


def columns_of(blocks: Iterable[Sequence[Objects]]) -> list[Cells]:
    """Joins blocks of rows, each given as its columns."""
    parts: dict[int, list[tuple[Ints, Objects]]] = {}
    for block in blocks:
        for position, column in enumerate(block):
            parts.setdefault(position, []).append(factorized(column))
    return [_joined(parts.pop(position)) for position in range(len(parts))]


def _joined(parts: list[tuple[Ints, Objects]]) -> Cells:
    raw = Cells.of(np.concatenate([distinct for _, distinct in parts]))
    trimmed = [value.strip() if type(value) is str else value for value in raw.distinct]
    cells = raw if trimmed == raw.distinct else Cells.of(trimmed).take(raw.indices)
    starts = starts_of([len(distinct) for _, distinct in parts])[:-1]
    indices = np.concatenate([indices + start for (indices, _), start in zip(parts, starts, strict=True)])
    return Cells(cells.indices[indices], cells.distinct)


def column_letters(position: int) -> str:
    """Returns a column's letters as in Excel, where position 0 is A."""
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_position(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
