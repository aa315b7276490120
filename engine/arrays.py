"""Array types, and rows of unequal length kept in two flat arrays."""

from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

NONE = -1  # in place of an index: no SKU, no slot
PADDING = 16  # elements, which is at least a cache line


def ints(values: ArrayLike) -> Ints:
    """Returns a writable int32 copy. Kernels compile once for each array type, so all indices use this one."""
    return np.array(values, dtype=np.int32, order="C")


def unsigned(indices: Ints) -> Ints:
    """Views indices as unsigned, so that a kernel need not test for negative ones. That can halve a loop's time."""
    return cast(Ints, indices.view(np.uint32))


def padded(value: float, dtype: type[np.generic] = np.float64, size: int = 1) -> NDArray[Any]:
    """Returns a running total or a counter that a kernel can change, as an array of one element or a few.

    It lies in the middle of a longer array, so that no two threads write to one cache line.
    """
    return np.full(size + 2 * PADDING, value, dtype)[PADDING:-PADDING]


def starts_of(sizes: ArrayLike) -> Ints:
    return ints(np.concatenate(([0], np.cumsum(sizes))))


class CSR(NamedTuple):
    """This holds rows of unequal length as compressed sparse rows. Row r is values[starts[r]:starts[r + 1]]."""

    starts: Ints
    values: Ints

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    @property
    def row_count(self) -> int:
        return len(self.starts) - 1

    @property
    def row_indices(self) -> Ints:
        """Gives the row in which each value stands."""
        return ints(np.repeat(np.arange(self.row_count), self.sizes))

    def row(self, index: int) -> Ints:
        return self.values[self.starts[index] : self.starts[index + 1]]

    def transposed(self, row_count: int) -> "CSR":
        return grouped(self.values, self.row_indices, row_count)


def grouped(rows: ArrayLike, values: ArrayLike, row_count: int) -> CSR:
    """Groups values by their rows. Each row keeps its distinct values, in rising order."""
    keys = np.sort(np.asarray(rows, dtype=np.int64) << 32 | np.asarray(values, dtype=np.int64))
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return CSR(starts_of(np.bincount(keys >> 32, minlength=row_count)), ints(keys & 0xFFFFFFFF))


def pairs_within(rows: CSR) -> tuple[Ints, Ints]:
    """Lists every two indices into `rows.values` that lie in one row."""
    places = np.arange(len(rows.values))
    later = rows.starts[rows.row_indices + 1] - places - 1
    ones = np.repeat(places, later)
    return ints(ones), ints(ones + 1 + np.arange(len(ones)) - np.repeat(np.cumsum(later) - later, later))
