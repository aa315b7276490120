"""A sheet as it stands in its file, before any meaning is given to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.arrays import Ints, ints

Objects = NDArray[np.object_]


class Cells(NamedTuple):
    """A column as its distinct values, so that each is converted once: cell r is distinct[which[r]]."""

    which: Ints
    distinct: list[Any]

    def take(self, rows: NDArray[Any]) -> "Cells":
        which, used = pd.factorize(self.which[rows])
        return Cells(ints(which), [self.distinct[index] for index in used])

    def blank(self) -> NDArray[np.bool_]:
        return np.array([value == "" for value in self.distinct], dtype=bool)[self.which]


@dataclass(frozen=True)
class Grid:
    """Row 0 is the file's row 1. Text is trimmed, and an empty cell is ""."""

    name: str
    columns: list[Cells]
    comma_separated: bool = False  # then a point is the decimal mark, and a stray comma splits a cell

    @property
    def height(self) -> int:
        return len(self.columns[0].which) if self.columns else 0

    def row(self, index: int) -> list[Any]:
        return [cells.distinct[cells.which[index]] for cells in self.columns]


def grid_from_blocks(name: str, blocks: Iterable[Sequence[Objects]], comma_separated: bool = False) -> Grid:
    """Joins blocks of rows, each given as its columns. Equal cells share one object, which saves memory."""
    numbering: list[dict[Any, int]] = []
    parts: list[list[Ints]] = []
    for block in blocks:
        if not numbering:
            numbering, parts = [{} for _ in block], [[] for _ in block]
        for column, numbers, part in zip(block, numbering, parts, strict=True):
            which, distinct = pd.factorize(column)
            trimmed = (value.strip() if isinstance(value, str) else value for value in distinct)
            part.append(ints([numbers.setdefault(value, len(numbers)) for value in trimmed])[which])
    columns = [Cells(np.concatenate(part), list(numbers)) for part, numbers in zip(parts, numbering, strict=True)]
    return Grid(name, columns, comma_separated)
