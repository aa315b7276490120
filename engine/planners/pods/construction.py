"""Finds a filling that obeys the slots' limits, or says what is short."""

from bisect import bisect_left, insort

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.errors import NoFeasiblePlan
from engine.planners.pods.problem import PodProblem
from engine.site.compatibility import shortages
from engine.wording import counted

SHUFFLES = 30


def fitting_fill(problem: PodProblem) -> Ints:
    """A filling whenever one exists, else NoFeasiblePlan.

    Class by class, the largest SKU goes first, into the big-enough slot with the lowest weight limit that
    bears it. Every slot that is big enough for it is so for all later SKUs, so it leaves them the best ones.
    """
    skus, slots = problem.compatibility
    filling, unplaced = problem.fixed.copy(), []
    for storage_class in np.unique(skus.storage_class[problem.incoming]):
        items = problem.incoming[skus.storage_class[problem.incoming] == storage_class]
        items = items[np.lexsort((-skus.weight[items], -skus.size[items]))]
        spaces = problem.open_slots[slots.storage_class[problem.open_slots] == storage_class]
        spaces = spaces[np.argsort(slots.size[spaces], kind="stable")]
        too_small = list(zip(slots.size[spaces].tolist(), slots.weight[spaces].tolist(), spaces.tolist(), strict=True))
        limits: list[float] = []  # the weight limits of the big-enough slots, rising
        free: dict[float, list[int]] = {}
        for sku, size, weight in zip(
            items.tolist(), skus.size[items].tolist(), skus.weight[items].tolist(), strict=True
        ):
            while too_small and too_small[-1][0] >= size:
                _, limit, slot = too_small.pop()
                if not free.setdefault(limit, []):
                    insort(limits, limit)
                free[limit].append(slot)
            if (at := bisect_left(limits, weight)) == len(limits):
                unplaced.append(sku)
                continue
            filling[free[limits[at]].pop()] = sku
            if not free[limits[at]]:
                del limits[at]
    if unplaced:
        raise NoFeasiblePlan(_shortage(problem, ints(unplaced)))
    return filling


def shuffled(problem: PodProblem, filling: Ints, random: np.random.Generator) -> Ints:
    """The filling after many random exchanges among the open slots, each of which fits."""
    filling, half = filling.copy(), len(problem.open_slots) // 2
    classes = problem.compatibility.places.storage_class
    for _ in range(SHUFFLES):
        mixed = random.permutation(problem.open_slots)
        # Neighbours in this order mostly share a class, so that even a rare class gets mixed.
        mixed = np.roll(mixed[np.argsort(classes[mixed], kind="stable")], random.integers(2))
        ones, others = mixed[: 2 * half : 2], mixed[1 : 2 * half : 2]
        swap = random.random(half) < 0.5  # swapping every pair would reach only every other permutation
        for into, out_of in ((ones, others), (others, ones)):
            swap &= (filling[out_of] == NONE) | problem.compatibility.admits(into, filling[out_of])
        filling[ones[swap]], filling[others[swap]] = filling[others[swap]], filling[ones[swap]]
    return filling


def _shortage(problem: PodProblem, unplaced: Ints) -> str:
    lines = (
        f"The incoming stock does not fit: {counted(len(unplaced), 'more slot')} would be needed.",
        *shortages(problem.site, problem.compatibility, problem.incoming, problem.open_slots, unplaced, "slot"),
        "Add or empty such slots on the Pods sheet, or lower required_slots on the SKUs sheet.",
    )
    return "\n".join(lines)
