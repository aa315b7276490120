"""The refill problem, and the form of its solutions."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, Ints, ints


class Schedule(NamedTuple):
    """Two orderings of all SKUs. Steps count from 0 here.

    The first `buffers` of `entering` make up step 0. Each later step swaps the next of `leaving` for
    the next of `entering`; the last `buffers` of `leaving` stay to the end.
    """

    entering: Ints
    leaving: Ints


@dataclass(frozen=True, eq=False)
class RefillProblem:
    """`needs` has a row a unit with its SKUs, each of which some unit needs or is already on a buffer.

    SKUs below `opening` are on the buffers when the schedule begins.
    """

    needs: CSR
    sku_count: int
    station_buffers: int
    opening: int = 0
    start: Schedule | None = None  # one that `best` must not fall behind

    @property
    def buffers(self) -> int:
        """The buffers in use."""
        return min(self.station_buffers, self.sku_count)

    @property
    def steps(self) -> int:
        return self.sku_count - self.buffers + 1 if self.sku_count else 0

    @cached_property
    def units_of(self) -> CSR:
        return self.needs.transposed(self.sku_count)

    def stays(self, schedule: Schedule) -> tuple[Ints, Ints]:
        """Each SKU's first and last step at the station."""
        first = np.maximum(np.argsort(schedule.entering) - self.buffers + 1, 0)
        last = np.minimum(np.argsort(schedule.leaving), self.steps - 1)
        return ints(first), ints(last)

    def buffers_taken(self, schedule: Schedule) -> Ints:
        """Each SKU's buffer."""
        taken, leaving = [0] * self.sku_count, schedule.leaving.tolist()
        for rank, sku in enumerate(schedule.entering.tolist()):
            taken[sku] = rank if rank < self.buffers else taken[leaving[rank - self.buffers]]
        return ints(taken)
