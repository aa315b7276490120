"""Finds a filling that obeys the slots' limits, or says what is short."""

from bisect import bisect_left, insort

import numpy as np
import pandas as pd

from engine.arrays import NONE, Ints, ints
from engine.errors import NoFeasiblePlan
from engine.pods.problem import PodProblem
from engine.site.model import numbers_of
from engine.wording import counted, listed

SHUFFLES = 30
LISTED_KINDS = 8


def fitting_fill(problem: PodProblem) -> Ints:
    """A filling whenever one exists, else NoFeasiblePlan.

    Class by class, the largest SKU goes first, into the big-enough slot with the lowest weight limit that
    bears it. Every slot that is big enough for it is so for all later SKUs, so it leaves them the best ones.
    """
    skus, slots = problem.fit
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
    classes = problem.fit.slots.storage_class
    for _ in range(SHUFFLES):
        mixed = random.permutation(problem.open_slots)
        # Neighbours in this order mostly share a class, so that even a rare class gets mixed.
        mixed = np.roll(mixed[np.argsort(classes[mixed], kind="stable")], random.integers(2))
        ones, others = mixed[: 2 * half : 2], mixed[1 : 2 * half : 2]
        swap = random.random(half) < 0.5  # swapping every pair would reach only every other permutation
        for into, out_of in ((ones, others), (others, ones)):
            swap &= (filling[out_of] == NONE) | problem.fit.admits(into, filling[out_of])
        filling[ones[swap]], filling[others[swap]] = filling[others[swap]], filling[ones[swap]]
    return filling


def _shortage(problem: PodProblem, unplaced: Ints) -> str:
    """A line for each kind of slot that is short, with the SKUs that compete for it."""
    skus, slots = problem.fit
    lines = [f"The incoming stock does not fit: {counted(len(unplaced), 'more slot')} would be needed."]
    # A limit matters only where some slot of the class falls below it, and then up to the next that is offered.
    kinds = pd.DataFrame({"class": skus.storage_class[problem.incoming], "sku": problem.incoming})
    for name, asked, offered in (("size", skus.size, slots.size), ("weight", skus.weight, slots.weight)):
        kinds[f"{name} rank"], kinds[name] = 0, asked[problem.incoming]
        for storage_class, rows in kinds.groupby("class").groups.items():
            limits = np.unique(offered[problem.open_slots[slots.storage_class[problem.open_slots] == storage_class]])
            kinds.loc[rows, f"{name} rank"] = np.searchsorted(limits, kinds.loc[rows, name])
    short = np.bincount(unplaced, minlength=problem.sku_count)
    kinds = kinds.drop_duplicates("sku").assign(short=lambda frame: short[frame["sku"]])
    groups = [kind for _, kind in kinds.groupby(["class", "size rank", "weight rank"]) if kind["short"].any()]
    for kind in sorted(groups, key=lambda kind: -kind["short"].sum())[:LISTED_KINDS]:
        names = listed(list(problem.site.skus[kind.sort_values("short", ascending=False, kind="stable")["sku"]]))
        lines.append(f"- {counted(int(kind['short'].sum()), 'slot')}{_describe(problem, kind)}, for {names}")
    if len(groups) > LISTED_KINDS:
        lines.append(f"- and {counted(len(groups) - LISTED_KINDS, 'more kind')} of slot")
    return "\n".join([*lines, "Add or empty such slots on the Pods sheet, or lower required_slots on the SKUs sheet."])


def _describe(problem: PodProblem, kind: pd.DataFrame) -> str:
    table = problem.site.tables["SKUs"]
    storage_class = table["storage_class"][numbers_of(table["sku"]) == kind["sku"].iloc[0]].iloc[0]
    traits = []
    if pd.notna(storage_class):
        traits.append(f"storage class {storage_class}")
    elif (problem.fit.slots.storage_class != NONE).any():
        traits.append("no storage class")
    for name, column, limits in (
        ("size", "size", problem.fit.slots.size),
        ("weight", "max_weight", problem.fit.slots.weight),
    ):
        if (needed := kind.loc[kind["short"] > 0, name].max()) > 0 and np.isfinite(limits).any():
            traits.append(f"{column} {needed:g} or more")
    return f" with {listed(traits)}" if traits else ""
