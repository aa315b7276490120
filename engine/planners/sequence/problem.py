"""The refill problem, and the form of its solutions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import CSR, Ints, ints


class Schedule(NamedTuple):
    """A schedule lists all SKUs twice: in the order in which their pallets enter, and in which they leave.

    Steps count from 0 here. The first `buffers` of `entering` make up step 0. Each later step swaps the next of
    `leaving` for the next of `entering`; the last `buffers` of `leaving` stay to the end.
    """

    entering: Ints
    leaving: Ints


def schedule_from_buffers(entering: ArrayLike, later_buffers: Sequence[int]) -> Schedule:
    """Returns the schedule in which the first pallets fill the buffers in turn, and the rest take `later_buffers`."""
    order = ints(entering)
    buffers = len(order) - len(later_buffers)
    held, leaving = order[:buffers].tolist(), []
    for sku, buffer in zip(order[buffers:].tolist(), later_buffers, strict=True):
        leaving.append(held[buffer])
        held[buffer] = sku
    return Schedule(order, ints(leaving + held))


class RefillArrays(NamedTuple):
    """These are the parts of a `RefillProblem` that compiled code reads."""

    needs: CSR
    units_of: CSR
    buffers: int
    preloaded: int


@dataclass(frozen=True, eq=False)
class RefillProblem:
    """The problem is to order one pallet of each SKU on the station's buffers, so that the units make few trips.

    A *need* is one SKU that one unit must get; `needs` has a row of SKUs for each unit. The SKUs below `preloaded`
    are on the buffers when the schedule begins. Every other SKU is needed by some unit.
    """

    needs: CSR
    sku_count: int
    station_buffers: int
    preloaded: int = 0
    start: Schedule | None = None  # one that `best` must not fall behind

    @property
    def buffers(self) -> int:
        """Gives the number of buffers in use, which is less than the station has if there are few SKUs."""
        return min(self.station_buffers, self.sku_count)

    @property
    def steps(self) -> int:
        return self.sku_count - self.buffers + 1 if self.sku_count else 0

    @cached_property
    def units_of(self) -> CSR:
        """Lists for each SKU the units that need it."""
        return self.needs.transposed(self.sku_count)

    @property
    def arrays(self) -> RefillArrays:
        return RefillArrays(self.needs, self.units_of, self.buffers, self.preloaded)

    def stays(self, schedule: Schedule) -> tuple[Ints, Ints]:
        """Returns each SKU's first and last step at the station."""
        first = np.maximum(np.argsort(schedule.entering) - self.buffers + 1, 0)
        last = np.minimum(np.argsort(schedule.leaving), self.steps - 1)
        return ints(first), ints(last)

    def buffers_taken(self, schedule: Schedule) -> Ints:
        """Returns the buffer on which each SKU's pallet stands."""
        taken, leaving = [0] * self.sku_count, schedule.leaving.tolist()
        for rank, sku in enumerate(schedule.entering.tolist()):
            taken[sku] = rank if rank < self.buffers else taken[leaving[rank - self.buffers]]
        return ints(taken)
