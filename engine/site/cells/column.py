"""A column kept as its distinct values, so that each is converted once and an edit copies little."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.arrays import Flags, Floats, Ints, ints

Objects = NDArray[np.object_]


@dataclass(frozen=True)
class Fault:
    """A fault stands in a cell that cannot be used. It keeps what was written there, and says what is wrong."""

    text: str
    complaint: str


@dataclass(frozen=True)
class FormattedNumber:
    """This is a number that its cell's format shows as other text, such as 123 as 00123."""

    number: float
    text: str


def objects(values: Sequence[Any] | NDArray[Any]) -> Objects:
    return values.astype(object) if isinstance(values, np.ndarray) else np.fromiter(values, object, len(values))


def factorized(values: Objects) -> tuple[Ints, Objects]:
    """Returns each value's index among the distinct ones, and those. TRUE is not 1, though Python holds them equal."""
    indices, distinct = pd.factorize(values)
    if indices.min(initial=0) < 0:  # asking for NaN to be kept from the start would take half as long again
        indices, distinct = pd.factorize(values, use_na_sentinel=False)
    if pd.api.types.infer_dtype(distinct, skipna=False) != "string":
        kinds = set(map(type, values[((distinct == 0) | (distinct == 1))[indices]]))
        if bool in kinds and len(kinds) > 1:
            indices = pd.factorize(2 * indices + np.array([type(value) is bool for value in values]))[0]
            distinct = values[np.unique(indices, return_index=True)[1]]
    return ints(indices), distinct


def joined_text(values: Sequence[Any]) -> str:
    """Joins the values that are text, each between bars. One search of that is far faster than one in each."""
    try:
        return f"|{'|'.join(values)}|"
    except TypeError:
        return joined_text([value for value in values if isinstance(value, str)])


class Cells(NamedTuple):
    """Cells are a dictionary-encoded column: row r holds `distinct[indices[r]]`, and an empty cell holds "".

    After an edit, `distinct` may have repeats, and values that no row uses.
    """

    indices: Ints
    distinct: list[Any]

    @classmethod
    def of(cls, values: Sequence[Any] | NDArray[Any]) -> "Cells":
        indices, distinct = factorized(objects(values))
        return cls(indices, distinct.tolist())

    @classmethod
    def constant(cls, height: int, value: Any = "") -> "Cells":
        """Returns a column with the same value in every row."""
        return cls(np.zeros(height, np.int32), [value])

    def at(self, row: int | np.integer[Any]) -> Any:
        return self.distinct[self.indices[row]]

    def to_array(self) -> Objects:
        """Returns the value of every row."""
        return objects(self.distinct)[self.indices]

    def take(self, rows: NDArray[Any] | slice) -> "Cells":
        """Returns these rows, with only the distinct values that they use, in order of first appearance."""
        indices, used = pd.factorize(self.indices[rows])
        return Cells(ints(indices), objects(self.distinct)[used].tolist())

    def where(self, holds: Callable[[Any], object]) -> Flags:
        """Flags the rows whose value passes this test."""
        return np.fromiter(map(holds, self.distinct), bool, len(self.distinct))[self.indices]

    def to_floats(self) -> Floats:
        """Returns the number in every row, or NaN where there is none."""
        return np.array([value if isinstance(value, float) else np.nan for value in self.distinct], float)[self.indices]

    def blank(self) -> Flags:
        return np.asarray(objects(self.distinct) == "")[self.indices]

    def equals(self, other: "Cells") -> bool:
        if self is other or len(self.indices) != len(other.indices):
            return self is other
        numbers = Cells.of(self.distinct + other.distinct).indices
        return np.array_equal(numbers[self.indices], numbers[other.indices + len(self.distinct)])

    def mapped(self, convert: Callable[[Any], Any]) -> "Cells":
        return Cells(self.indices, [convert(value) for value in self.distinct])

    def put(self, rows: NDArray[Any], cells: "Cells") -> "Cells":
        """Returns a copy with `cells` in these rows. A single cell fills them all."""
        indices = self.indices.copy()
        indices[rows] = cells.indices + len(self.distinct)
        return Cells(indices, self.distinct + cells.distinct)

    def joined(self, below: "Cells") -> "Cells":
        return Cells(np.concatenate((self.indices, below.indices + len(self.distinct))), self.distinct + below.distinct)
