"""A pod plan as steps to replay: one incoming SKU into one slot, pod by pod."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.pods.correlation import OrderCorrelation
from engine.planners.pods.problem import PodProblem
from engine.wording import counted, listed

NAMED_NEIGHBOURS = 2


class Neighbour(NamedTuple):
    sku: int
    correlation: float
    orders: int | None  # that hold both, where the correlation comes from orders

    @property
    def strength(self) -> str:
        return f"correlation {self.correlation:.2f}" if self.orders is None else counted(self.orders, "order")


class PodTimeline:
    """Step i fills `slots[i]`."""

    def __init__(self, problem: PodProblem, filling: Ints) -> None:
        self.problem, self.filling = problem, filling
        self.slots = ints(np.flatnonzero(filling != problem.slots.stored))
        self.step_of = np.full(len(filling), NONE, np.int32)
        self.step_of[self.slots] = np.arange(len(self.slots))

    def __len__(self) -> int:
        return len(self.slots)

    def filling_after(self, steps: int) -> Ints:
        return np.where(self.step_of < steps, self.filling, NONE)

    def neighbours(self, slot: int) -> list[Neighbour]:
        """The SKUs of the finished pod that this slot's is ordered with, the closest first."""
        problem, sku = self.problem, self.filling[slot]
        others = ints(np.setdiff1d(self.filling[problem.slots.of_pod(problem.slots.pod_of[slot])], [NONE, sku]))
        ones = np.full_like(others, sku)
        values = problem.correlation.of(ones, others).tolist()
        counts = (
            problem.correlation.orders_with(ones, others) if isinstance(problem.correlation, OrderCorrelation) else None
        )
        found = [
            Neighbour(other, values[at], None if counts is None else int(counts[at]))
            for at, other in enumerate(others.tolist())
        ]
        return sorted(
            (each for each in found if each.correlation > 0),
            key=lambda each: -(each.orders or each.correlation),
        )

    def caption(self, step: int) -> str:
        problem, site, slot = self.problem, self.problem.site, int(self.slots[step])
        company = [f"{site.label(each.sku)} ({each.strength})" for each in self.neighbours(slot)[:NAMED_NEIGHBOURS]]
        reason = f"It is ordered with {listed(company)}." if company else "It is ordered with nothing else in this pod."
        return f"{site.label(self.filling[slot])} goes into {problem.slots.place(slot)}. {reason}"
