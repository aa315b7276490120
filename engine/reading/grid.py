"""A sheet as it stands in its file, before any meaning is given to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Ints, ints
from engine.errors import Finding
from engine.site.cells import Cells, Objects


@dataclass(frozen=True, eq=False)
class Grid:
    """Row 0 is the file's row 1. Text is trimmed, and an empty cell is ""."""

    name: str
    file: Path
    columns: list[Cells]
    separator: str = ""  # of a text file
    code_page: str = ""  # of a text file that does not say its encoding
    hidden: bool = False
    carries_on: bool = False  # from the worksheet before it, which is as long as Excel allows
    notes: tuple[Finding, ...] = ()

    @property
    def label(self) -> str:
        return self.file.name if self.separator else f"{self.file.name}, sheet {self.name}"

    @property
    def height(self) -> int:
        return len(self.columns[0].which) if self.columns else 0

    @property
    def has_cells(self) -> bool:
        return any(cell != "" for cells in self.columns for cell in cells.distinct)

    def row(self, index: int) -> list[Any]:
        return [cells.at(index) for cells in self.columns]


def columns_of(blocks: Iterable[Sequence[Objects]]) -> list[Cells]:
    """Joins blocks of rows, each given as its columns. Equal cells share one object, which saves memory."""
    numbering: list[dict[Any, int]] = []
    parts: list[list[Ints]] = []
    for block in blocks:
        if not numbering:
            numbering, parts = [{} for _ in block], [[] for _ in block]
        for column, numbers, part in zip(block, numbering, parts, strict=True):
            which, distinct = pd.factorize(column, use_na_sentinel=False)
            trimmed = (value.strip() if isinstance(value, str) else value for value in distinct)
            part.append(ints([numbers.setdefault(value, len(numbers)) for value in trimmed])[which])
    return [Cells(np.concatenate(part), list(numbers)) for part, numbers in zip(parts, numbering, strict=True)]


def column_letters(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_position(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
