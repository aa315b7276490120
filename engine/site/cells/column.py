"""A column kept as its distinct values, so that each is converted once and an edit copies little."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.arrays import Flags, Ints, ints

Objects = NDArray[np.object_]


@dataclass(frozen=True)
class Fault:
    """Stands in a cell that cannot be used, and keeps what was written there."""

    text: str
    complaint: str


@dataclass(frozen=True)
class Shown:
    """A number that a workbook shows as other text, such as 00123."""

    number: float
    text: str


def objects(values: Sequence[Any] | NDArray[Any]) -> Objects:
    return values.astype(object) if isinstance(values, np.ndarray) else np.fromiter(values, object, len(values))


class Cells(NamedTuple):
    """Cell r is distinct[which[r]], and an empty one is "". After an edit, `distinct` may have repeats and spares."""

    which: Ints
    distinct: list[Any]

    @classmethod
    def of(cls, values: Sequence[Any] | NDArray[Any]) -> "Cells":
        which, distinct = pd.factorize(objects(values), use_na_sentinel=False)
        return cls(ints(which), distinct.tolist())

    @classmethod
    def alike(cls, height: int, value: Any = "") -> "Cells":
        return cls(np.zeros(height, np.int32), [value])

    def at(self, row: int | np.integer[Any]) -> Any:
        return self.distinct[self.which[row]]

    def spread(self) -> Objects:
        return objects(self.distinct)[self.which]

    def take(self, rows: NDArray[Any] | slice) -> "Cells":
        """Its distinct values are those in use, as they first appear."""
        which, used = pd.factorize(self.which[rows])
        return Cells(ints(which), objects(self.distinct)[used].tolist())

    def where(self, holds: Callable[[Any], object]) -> Flags:
        return np.fromiter(map(holds, self.distinct), bool, len(self.distinct))[self.which]

    def blank(self) -> Flags:
        return np.asarray(objects(self.distinct) == "")[self.which]

    def equals(self, other: "Cells") -> bool:
        if self is other or len(self.which) != len(other.which):
            return self is other
        numbers = Cells.of(self.distinct + other.distinct).which
        return np.array_equal(numbers[self.which], numbers[other.which + len(self.distinct)])

    def mapped(self, convert: Callable[[Any], Any]) -> "Cells":
        return Cells(self.which, [convert(value) for value in self.distinct])

    def put(self, rows: NDArray[Any], cells: "Cells") -> "Cells":
        which = self.which.copy()
        which[rows] = cells.which + len(self.distinct)
        return Cells(which, self.distinct + cells.distinct)

    def joined(self, below: "Cells") -> "Cells":
        return Cells(np.concatenate((self.which, below.which + len(self.distinct))), self.distinct + below.distinct)
