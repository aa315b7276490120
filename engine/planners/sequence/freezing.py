"""What is left to plan once the first steps of a schedule are under way."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Ints, ints, starts_of
from engine.planners.sequence.evaluate import service_steps
from engine.planners.sequence.problem import RefillProblem, Schedule


class Remainder(NamedTuple):
    """A remainder is the smaller problem that is left after the frozen steps, with its SKUs numbered afresh.

    The frozen steps keep their pallets and their trips. The pallet that the last of them empties leaves next.
    """

    problem: RefillProblem
    skus: Ints  # by SKU of the remainder: its number in the whole problem
    entered: Ints  # the frozen beginning of the whole schedule's `entering`
    left: Ints  # and of its `leaving`
    trips_made: int

    def whole(self, schedule: Schedule) -> Schedule:
        """Puts the frozen steps before a schedule of the remainder."""
        later = schedule.entering[schedule.entering >= self.problem.preloaded]
        entering, leaving = (self.entered, self.skus[later]), (self.left, self.skus[schedule.leaving])
        return Schedule(ints(np.concatenate(entering)), ints(np.concatenate(leaving)))


def remainder(problem: RefillProblem, schedule: Schedule | None, steps: int) -> Remainder:
    """Returns what is left after the first `steps` of a schedule, which with none is the whole problem.

    The last step cannot be frozen: it has nothing to choose.
    """
    if schedule is None or steps == 0:
        return Remainder(problem, ints(np.arange(problem.sku_count)), ints([]), ints([]), 0)
    entered, left = schedule.entering[: problem.buffers + steps - 1], schedule.leaving[:steps]
    skus = schedule.entering[~np.isin(schedule.entering, left)]
    numbers = np.full(problem.sku_count, NONE, np.int32)
    numbers[skus] = np.arange(len(skus))
    served_at, units = service_steps(problem, schedule), problem.needs.row_indices
    to_do = served_at >= steps
    needs = CSR(
        starts_of(np.bincount(units[to_do], minlength=problem.needs.row_count)), numbers[problem.needs.values[to_do]]
    )
    start = Schedule(numbers[skus], numbers[schedule.leaving[steps:]])
    trips_made = len(set(zip(units[~to_do].tolist(), served_at[~to_do].tolist(), strict=True)))
    rest = RefillProblem(needs, len(skus), problem.station_buffers, problem.buffers - 1, start)
    return Remainder(rest, skus, entered, left, trips_made)
