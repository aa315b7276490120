"""Today's slotting with a location for each new SKU, or what is short."""

from collections import deque
from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import NONE, Flags, Ints, ints
from engine.errors import NoFeasiblePlan
from engine.planners.zones.problem import ZoneProblem
from engine.site.compatibility import shortages
from engine.wording import counted

_made: WeakKeyDictionary[ZoneProblem, Ints] = WeakKeyDictionary()


def todays_slotting(problem: ZoneProblem) -> Ints:
    """New SKUs take the nearest empty locations, the most picked first. Stored ones move only to make a fit.

    Finds a slotting whenever one exists, else raises NoFeasiblePlan.
    """
    from engine.planners.zones.arranging import arranged

    if problem in _made:
        return _made[problem]
    layout, held_elsewhere = problem.layout, np.isin(problem.layout.stored, problem.fixed[problem.closed])
    slotting = np.where(problem.closed, problem.fixed, np.where(held_elsewhere, NONE, layout.stored))

    def homeless() -> Ints:
        return ints(problem.movable[layout.places(slotting)[problem.movable] == NONE])

    empty = problem.open_locations[slotting[problem.open_locations] == NONE]
    slotting = arranged(layout, problem.rules, slotting, homeless(), empty)
    hopeless = problem.closed.copy()
    if unplaced := [sku for sku in homeless().tolist() if not _make_room(problem, slotting, sku, hopeless)]:
        lines = (
            f"Not every SKU fits the aisles: {counted(len(unplaced), 'more location')} would be needed.",
            *shortages(
                problem.site,
                problem.rules.compatibility,
                problem.movable,
                problem.open_locations,
                ints(unplaced),
                "location",
            ),
            "Add such locations on the Locations sheet, unpin some, or take these SKUs out of the orders.",
        )
        raise NoFeasiblePlan("\n".join(lines))
    _made[problem] = slotting
    return slotting


def _make_room(problem: ZoneProblem, slotting: Ints, sku: int, hopeless: Flags) -> bool:
    """Places the SKU by a chain of moves that ends in an empty location, and that spares stored SKUs if it can.

    Where there is none, no later chain can pass through the locations reached: they join the `hopeless`.
    """
    rules, stored = problem.rules, problem.layout.stored
    reached, kinds, came_from = hopeless.copy(), set(), np.full(len(slotting), NONE)
    queue = deque([(sku, NONE)])
    while queue:
        mover, source = queue.popleft()
        kind = (*(demand[mover] for demand in rules.compatibility.skus), rules.sku_block[mover])
        # A like SKU has reached all that this one could, but for its home.
        targets = problem.open_locations if kind not in kinds else rules.home[[mover]]
        kinds.add(kind)
        targets = targets[(targets != NONE) & ~reached[targets]]
        targets = targets[rules.allow(targets, mover)]
        reached[targets], came_from[targets] = True, source
        if (empty := targets[slotting[targets] == NONE]).size:
            location = empty[0]
            while came_from[location] != NONE:
                slotting[location], location = slotting[came_from[location]], came_from[location]
            slotting[location] = sku
            return True
        for target in targets.tolist():
            (queue.append if slotting[target] == stored[target] else queue.appendleft)((slotting[target], target))
    hopeless |= reached
    return False
