"""Chooses the part of a delivery that gets the empty slots, where not all of it fits."""

import heapq
from collections import Counter, deque

import numpy as np

from engine.arrays import NONE, Floats, Ints, Longs, ints
from engine.errors import TooLittleRoom
from engine.site.compatibility import Compatibility, StorageAttributes, shortages
from engine.site.counts import stored_slots
from engine.site.deliveries import Delivery
from engine.site.model import Site, numbers_of
from engine.wording import counted


def slots_granted(site: Site, delivery: Delivery, compatibility: Compatibility, empty: Ints) -> Ints:
    """Counts the `empty` slots that each SKU gets. No other choice fills more of them.

    The slots are given one by one: first one to each SKU that is in no pod, the most ordered first, and then always
    to the SKU whose stock would run out soonest. Loads that fit together form a matroid, so this greedy rule is exact.
    """
    wanted, stored, granted = delivery.slots, stored_slots(site), np.zeros(len(site.skus), np.int32)
    orders, demand = _demand(site, delivery)

    def turn(sku: int) -> tuple[bool, float, int, int]:
        held = int(stored[sku] + granted[sku])
        lasts = held / demand[sku] if demand[sku] else np.inf
        return held > 0, lasts if held else -orders[sku], held, sku

    room, queue = _Room(compatibility, empty), sorted(map(turn, np.flatnonzero(wanted).tolist()))
    while queue:
        if room.takes(sku := heapq.heappop(queue)[-1]):
            granted[sku] += 1
            if granted[sku] < wanted[sku]:
                heapq.heappush(queue, turn(sku))
    return granted


def _demand(site: Site, delivery: Delivery) -> tuple[Longs, Floats]:
    """Returns each SKU's order lines, and the slots' worth of pieces that they took."""
    count = len(site.skus)
    if (lines := site.tables.get("Orders")) is None:
        return np.zeros(count, np.int64), np.zeros(count)
    skus = numbers_of(lines["sku"])
    return np.bincount(skus, minlength=count), np.bincount(skus, lines["quantity"], count) / delivery.per_slot


class _Room:
    """The room matches loads to the empty slots by augmenting paths. Slots with the same limits are one kind."""

    def __init__(self, compatibility: Compatibility, empty: Ints) -> None:
        # The kinds come sorted, so a load takes the tightest slot that is free and seldom has to make way.
        limits, self._free = np.unique(np.column_stack(compatibility.places)[empty], axis=0, return_counts=True)
        needs, self._load_of = np.unique(np.column_stack(compatibility.skus), axis=0, return_inverse=True)
        self._fits = Compatibility(StorageAttributes(*needs.T), StorageAttributes(*limits.T))
        self._loads_in = [Counter[int]() for _ in limits]
        self._is_closed = np.zeros(len(limits), bool)  # full for good, as none of its loads can go elsewhere

    def takes(self, sku: int) -> bool:
        """Makes room for one more slot of this SKU if it can, by moving others to slots that fit them too."""
        first, seen = int(self._load_of[sku]), self._is_closed.copy()
        came_by, queue = {first: (NONE, NONE)}, deque([first])  # by load: the kind that it leaves, and for which load
        while queue:
            load = queue.popleft()
            kinds = np.flatnonzero(self._fits.admits(slice(None), load) & ~seen)
            if len(free := kinds[self._free[kinds] > 0]):
                self._shift(load, int(free[0]), came_by)
                return True
            seen[kinds] = True
            for kind in kinds.tolist():
                for other in +self._loads_in[kind]:
                    if other not in came_by:
                        came_by[other] = kind, load
                        queue.append(other)
        self._is_closed = seen
        return False

    def _shift(self, load: int, kind: int, came_by: dict[int, tuple[int, int]]) -> None:
        self._free[kind] -= 1
        while load != NONE:
            self._loads_in[kind][load] += 1
            kind, successor = came_by[load]
            if kind != NONE:
                self._loads_in[kind][load] -= 1
            load = successor


def too_little_room(
    site: Site, delivery: Delivery, granted: Ints, compatibility: Compatibility, empty: Ints
) -> TooLittleRoom:
    """Returns the error that says how many slots are short, and of which kinds."""
    wanted, short = ints(np.flatnonzero(delivery.slots)), delivery.slots - granted
    left = ints(np.flatnonzero(short))
    missing, needed = int(short.sum()), counted(int(delivery.slots.sum()), "slot")
    advice = "To store it all, empty or add such slots on the Pods sheet."
    if not len(empty):
        advice = "No slot is empty. If your stock list leaves out the empty ones, export it with them."
    lines = (
        f"The delivery does not fit: {counted(missing, 'slot')} {'is' if missing == 1 else 'are'} short. "
        f"It needs {needed}, and there is room for {int(granted.sum()):,}.",
        *shortages(site, compatibility, wanted, empty, left, "slot", short[left]),
        advice,
    )
    return TooLittleRoom("\n".join(lines))
