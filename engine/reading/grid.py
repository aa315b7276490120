"""A sheet as it stands in its file, before any meaning is given to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Ints, ints, starts_of
from engine.errors import Finding
from engine.site.cells.column import Cells, Objects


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


def columns_of(blocks: Iterable[Sequence[Objects]]) -> list[Cells]:
    """Joins blocks of rows, each given as its columns."""
    parts: dict[int, list[tuple[Ints, Objects]]] = {}
    for block in blocks:
        for position, column in enumerate(block):
            indices, distinct = pd.factorize(column, use_na_sentinel=False)
            parts.setdefault(position, []).append((ints(indices), distinct))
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
