"""Finds an assignment that obeys the slots' limits, or says what is short."""

from bisect import bisect_left, insort

import numpy as np

from engine.arrays import NONE, Ints, Longs, ints
from engine.errors import NoFeasiblePlan
from engine.planners.pods.problem import PodProblem, slot_counts
from engine.site.compatibility import shortages
from engine.wording import counted

SHUFFLES = 30


def feasible_assignment(problem: PodProblem) -> Ints:
    """Returns a feasible assignment whenever one exists, and raises NoFeasiblePlan otherwise.

    Class by class, the largest SKU goes first, into the big-enough slot with the lowest weight limit that
    bears it. Every slot that is big enough for it is so for all later SKUs, so it leaves them the best ones.
    """
    skus, slots = problem.compatibility
    # It counts by SKU, as a list of all that is incoming could take gigabytes where that does not fit.
    assignment, short = problem.fixed.copy(), problem.required - slot_counts(problem.fixed, problem.sku_count)
    wanting = ints(np.flatnonzero(short))
    for storage_class in np.unique(skus.storage_class[wanting]):
        items = wanting[skus.storage_class[wanting] == storage_class]
        items = items[np.lexsort((-skus.weight[items], -skus.size[items]))]
        candidates = problem.open_slots[slots.storage_class[problem.open_slots] == storage_class]
        candidates = candidates[np.argsort(slots.size[candidates], kind="stable")]
        too_small = list(
            zip(slots.size[candidates].tolist(), slots.weight[candidates].tolist(), candidates.tolist(), strict=True)
        )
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
            while short[sku] and (at := bisect_left(limits, weight)) < len(limits):
                assignment[free[limits[at]].pop()] = sku
                short[sku] -= 1
                if not free[limits[at]]:
                    del limits[at]
    if short.any():
        raise NoFeasiblePlan(_shortage_message(problem, wanting, short.astype(np.int64)))
    return assignment


def shuffled(problem: PodProblem, assignment: Ints, random: np.random.Generator) -> Ints:
    """Returns the assignment after many random exchanges among the open slots, each within the slots' limits."""
    assignment, half = assignment.copy(), len(problem.open_slots) // 2
    classes = problem.compatibility.places.storage_class
    for _ in range(SHUFFLES):
        mixed = random.permutation(problem.open_slots)
        # Neighbours in this order mostly share a class, so that even a rare class gets mixed.
        mixed = np.roll(mixed[np.argsort(classes[mixed], kind="stable")], random.integers(2))
        ones, others = mixed[: 2 * half : 2], mixed[1 : 2 * half : 2]
        swap = random.random(half) < 0.5  # swapping every pair would reach only every other permutation
        for into, out_of in ((ones, others), (others, ones)):
            swap &= (assignment[out_of] == NONE) | problem.compatibility.admits(into, assignment[out_of])
        assignment[ones[swap]], assignment[others[swap]] = assignment[others[swap]], assignment[ones[swap]]
    return assignment


def _shortage_message(problem: PodProblem, wanting: Ints, short: Longs) -> str:
    left = ints(np.flatnonzero(short))
    lines = (
        f"The incoming stock does not fit: {counted(int(short.sum()), 'more slot')} would be needed.",
        *shortages(problem.site, problem.compatibility, wanting, problem.open_slots, left, "slot", short[left]),
        "Add or empty such slots on the Pods sheet, or lower required_slots on the SKUs sheet.",
    )
    return "\n".join(lines)
