"""Every order of the history as its pickers walk it, today and in a plan."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats, Ints, ints
from engine.planners.zones.evaluate import metres_by_order
from engine.planners.zones.layout import Layout
from engine.planners.zones.problem import ZoneProblem
from engine.site.orders import order_ranks
from engine.wording import counted


class Route(NamedTuple):
    """One picker's trip, as its corners: each lies `along` the cross aisle and `depth` into an aisle."""

    zone: int
    aisles: Ints
    along: Floats
    depth: Floats
    metres: Floats  # walked on reaching the corner
    picks: Ints  # locations
    picked_at: Floats  # the metres walked by then


def routes(layout: Layout, locations: Ints) -> list[Route]:
    """Return routing: outwards on the depot's left, then on its right, into each aisle and back."""
    found = []
    for zone in np.unique(layout.zone_of[locations]).tolist():
        picks = locations[layout.zone_of[locations] == zone]
        aisles = np.unique(layout.aisle_of[picks])
        aisles = aisles[np.lexsort((abs(layout.offset[aisles]), layout.offset[aisles] >= 0))]
        along, depth = np.pad(np.repeat(layout.offset[aisles], 3), 1), np.zeros(3 * len(aisles) + 2)
        depth[2:-1:3] = [layout.depth[picks[layout.aisle_of[picks] == aisle]].max() for aisle in aisles]
        metres = np.cumsum(abs(np.diff(along, prepend=0)) + abs(np.diff(depth, prepend=0)))
        entered_at = dict(zip(aisles.tolist(), metres[1:-1:3], strict=True))
        picked_at = layout.depth[picks] + [entered_at[aisle] for aisle in layout.aisle_of[picks].tolist()]
        found.append(Route(zone, ints(np.pad(np.repeat(aisles, 3), 1, "edge")), along, depth, metres, picks, picked_at))
    return found


class Walks:
    """Orders are numbered from the oldest. Side 0 is today, and side 1 the plan."""

    def __init__(self, problem: ZoneProblem, today: Ints, slotting: Ints) -> None:
        self._problem, layout, orders = problem, problem.layout, problem.site.tables["Orders"]
        self._places = layout.places(today), layout.places(slotting)
        parts = [part for part in (problem.orders, problem.held_out) if part]
        before, after = (
            np.concatenate([metres_by_order(layout, each, part) for part in parts]) for each in (today, slotting)
        )
        self.table = pd.DataFrame(
            {
                "order": pd.Categorical.from_codes(np.argsort(order_ranks(orders)), dtype=orders["order"].dtype),
                "lines": np.concatenate([part.lines.sizes for part in parts]),
                "metres_today": before.round(1),
                "metres_in_plan": after.round(1),
                "metres_saved": (before - after).round(1),
                "held_out": np.arange(len(before)) >= len(problem.orders),
            }
        )

    def __len__(self) -> int:
        return len(self.table)

    def skus(self, order: int) -> Ints:
        searched, later = self._problem.orders, self._problem.held_out
        return later.lines.row(order - len(searched)) if later and order >= len(searched) else searched.lines.row(order)

    def routes(self, order: int, side: int) -> list[Route]:
        return routes(self._problem.layout, self._places[side][self.skus(order)])

    def caption(self, order: int) -> str:
        code, lines, *metres, _, held_out = (column.iloc[order] for _, column in self.table.items())
        trips = [len(set(self._problem.layout.zone_of[places[self.skus(order)]])) for places in self._places]
        today, plan = (f"{metres[side]:,.6g} m in {counted(trips[side], 'trip')}" for side in (0, 1))
        kind = ", held out" if held_out else ""
        return f"Order {code}, {counted(lines, 'line')}{kind}: {today} today, {plan} in the plan."
