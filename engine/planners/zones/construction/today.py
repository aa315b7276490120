"""Today's slotting, completed with a location for each new SKU."""

from collections import deque

import numpy as np

from engine.arrays import NONE, Flags, Ints, ints
from engine.caching import cached_by_first
from engine.errors import NoFeasiblePlan
from engine.planners.zones.problem import ZoneProblem
from engine.site.compatibility import shortages
from engine.wording import counted


@cached_by_first()
def todays_slotting(problem: ZoneProblem) -> Ints:
    """Returns today's slotting with the new SKUs in the nearest empty locations, the most picked first.

    Stored SKUs move only to make room. A slotting is found whenever one exists; else this raises NoFeasiblePlan.
    """
    from engine.planners.zones.construction.placement import placed_in_order  # here, as it loads numba

    layout, held_elsewhere = problem.layout, np.isin(problem.layout.stored, problem.fixed[problem.closed])
    slotting = np.where(problem.closed, problem.fixed, np.where(held_elsewhere, NONE, layout.stored))

    def unplaced_skus() -> Ints:
        return ints(problem.movable[layout.places(slotting)[problem.movable] == NONE])

    empty = problem.open_locations[slotting[problem.open_locations] == NONE]
    slotting = placed_in_order(layout, problem.rules, slotting, unplaced_skus(), empty)
    dead_ends = problem.closed.copy()
    if unplaced := [sku for sku in unplaced_skus().tolist() if not _make_room(problem, slotting, sku, dead_ends)]:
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
    return slotting


def _make_room(problem: ZoneProblem, slotting: Ints, sku: int, dead_ends: Flags) -> bool:
    """Places the SKU by a chain of moves that ends in an empty location, and that spares stored SKUs if it can.

    Tells whether there is such an augmenting path. If not, no later one can pass through the locations reached,
    so they join the `dead_ends`.
    """
    rules, stored = problem.rules, problem.layout.stored
    reached, kinds, came_from = dead_ends.copy(), set(), np.full(len(slotting), NONE)
    queue = deque([(sku, NONE)])
    while queue:
        mover, source = queue.popleft()
        kind = (*(demand[mover] for demand in rules.compatibility.skus), rules.sku_block[mover])
        # An earlier SKU of the same kind has reached all that this one could, except its home.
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
    dead_ends |= reached
    return False
