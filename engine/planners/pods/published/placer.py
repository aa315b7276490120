"""What the one-pass storage policies share: placing SKUs pod by pod, without ever running into a dead end.

A policy starts from a feasible random fill, in which every incoming item has a provisional slot. It places an item
for good by an exchange that stays within the slots' limits. What it never places thus ends up "randomly in the other
pods", as the paper has it.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from engine.arrays import NONE, Ints, grouped
from engine.planners.pods.problem import PodProblem

SPARE_PODS = 50  # that a SKU tries beyond those it needs, where slots' limits turn it away


class PodPlacer:
    """A placer's assignment is feasible after every step, and an item that it has placed never moves again."""

    def __init__(self, problem: PodProblem, start: Ints) -> None:
        self._problem, self.assignment = problem, start.copy()
        self.room: dict[int, list[int]] = defaultdict(list)  # by pod: its open slots in which nothing is placed yet
        self.unplaced: dict[int, dict[int, None]] = defaultdict(dict)  # by SKU: its provisional slots, in order
        for slot in problem.open_slots.tolist():
            self.room[int(problem.slots.pod_of[slot])].append(slot)
            self.unplaced[int(start[slot])][slot] = None
        held = np.flatnonzero(problem.fixed != NONE)
        stored_in = grouped(problem.fixed[held], problem.slots.pod_of[held], problem.sku_count)
        self.pods_with = [stored_in.row(sku).tolist() for sku in range(problem.sku_count)]

    def place(self, sku: int, pod: int) -> bool:
        """Places one item of a SKU in a pod, and tells whether that was possible."""
        if not self.unplaced[sku]:
            return False
        source, compatibility = next(reversed(self.unplaced[sku])), self._problem.compatibility
        for slot in self.room[pod]:
            other = int(self.assignment[slot])
            if other != sku:
                if not (compatibility.admits(slot, sku) and (other == NONE or compatibility.admits(source, other))):
                    continue
                self.assignment[slot], self.assignment[source] = sku, other
                del self.unplaced[other][slot], self.unplaced[sku][source]
                self.unplaced[other][source] = None
            else:
                del self.unplaced[sku][slot]
            self.room[pod].remove(slot)
            self.pods_with[sku].append(pod)
            return True
        return False

    def place_all(self, sku: int, pods: Iterable[int]) -> None:
        """Places as many items of a SKU as fit into the first pod, then into the next, and so on."""
        for pod in pods:
            while self.place(sku, pod):
                pass
            if not self.unplaced[sku]:
                return

    def place_in_turn(self, skus: list[int], pods: list[int], one_item: bool = False) -> None:
        """Places each SKU, or just one item of it, in the first of these pods that still have room."""
        waiting = pods[::-1]
        for sku in skus:
            while waiting and not self.room[waiting[-1]]:
                waiting.pop()
            nearest = waiting[: -SPARE_PODS - len(self.unplaced[sku]) : -1]
            if one_item:
                any(self.place(sku, pod) for pod in nearest)
            else:
                self.place_all(sku, nearest)
