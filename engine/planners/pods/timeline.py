"""A pod plan as steps to replay: one incoming SKU into one slot, pod by pod."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.pods.correlation import OrderCorrelation
from engine.planners.pods.problem import PodProblem
from engine.site.deliveries import pieces_text
from engine.wording import counted, listed

NAMED_NEIGHBOURS = 2


class PodNeighbour(NamedTuple):
    """A neighbour is another SKU in the same pod, with how strongly the two are ordered together."""

    sku: int
    correlation: float
    orders: int | None  # that hold both, where the correlation comes from orders

    @property
    def strength(self) -> str:
        return f"correlation {self.correlation:.2f}" if self.orders is None else counted(self.orders, "order")


class PodTimeline:
    """A timeline lists the slots that a plan fills: step i fills `slots[i]`."""

    def __init__(self, problem: PodProblem, assignment: Ints) -> None:
        self.problem, self.assignment = problem, assignment
        self.slots = ints(np.flatnonzero(assignment != problem.slots.stored))
        self.step_of = np.full(len(assignment), NONE, np.int32)
        self.step_of[self.slots] = np.arange(len(self.slots))
        self.pieces = problem.delivery.pieces_in(assignment[self.slots]) if problem.delivery else None  # by step

    def __len__(self) -> int:
        return len(self.slots)

    def assignment_after(self, steps: int) -> Ints:
        return np.where(self.step_of < steps, self.assignment, NONE)

    def neighbours(self, slot: int) -> list[PodNeighbour]:
        """Lists the SKUs of the refilled pod that are ordered with this slot's SKU, the closest first."""
        problem, sku = self.problem, self.assignment[slot]
        others = ints(np.setdiff1d(self.assignment[problem.slots.of_pod(problem.slots.pod_of[slot])], [NONE, sku]))
        ones = np.full_like(others, sku)
        values = problem.correlation.of(ones, others).tolist()
        counts = (
            problem.correlation.orders_with(ones, others) if isinstance(problem.correlation, OrderCorrelation) else None
        )
        found = [
            PodNeighbour(other, values[at], None if counts is None else int(counts[at]))
            for at, other in enumerate(others.tolist())
        ]
        return sorted(
            (each for each in found if each.correlation > 0),
            key=lambda each: -(each.orders or each.correlation),
        )

    def load(self, slot: int) -> str:
        """Names the SKU that goes into a slot, with its pieces if they are known."""
        label = self.problem.site.label(self.assignment[slot])
        return label if self.pieces is None else f"{label} ({pieces_text(self.pieces[self.step_of[slot]])})"

    def caption(self, step: int) -> str:
        problem, site, slot = self.problem, self.problem.site, int(self.slots[step])
        named = [f"{site.label(each.sku)} ({each.strength})" for each in self.neighbours(slot)[:NAMED_NEIGHBOURS]]
        reason = f"It is ordered with {listed(named)}." if named else "It is ordered with nothing else in this pod."
        return f"{self.load(slot)} goes into {problem.slots.place(slot)}. {reason}"
