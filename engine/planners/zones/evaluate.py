"""The plain evaluator behind every figure of a zone plan: it replays the orders."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Floats, Ints
from engine.planners.zones.layout import Layout
from engine.planners.zones.problem import ZoneProblem
from engine.site.orders import Orders


class Replay(NamedTuple):
    metres: Floats  # these three by zone
    trips: Floats
    lines: Floats
    slowest: float  # the metres of each order's longest trip, summed: all zones wait for that one

    @property
    def figures(self) -> dict[str, float]:
        trips = int(self.trips.sum())
        return {
            "distance": round(float(self.metres.sum()), 6),
            "zone_trips": trips,
            "lines_per_trip": float(self.lines.sum()) / trips,
        }

    @property
    def utilisation(self) -> Floats:
        return self.metres / (self.slowest or 1)


def check(problem: ZoneProblem, slotting: Ints) -> None:
    """Raises AssertionError for a slotting that breaks a rule, which is a solver's fault."""
    if not np.array_equal(np.bincount(slotting[slotting != NONE], minlength=len(problem.wanted)), problem.wanted):
        raise AssertionError("a SKU has no location, or two")
    if (slotting != problem.fixed)[problem.closed].any():
        raise AssertionError("a pinned location has changed")
    if not problem.rules.allow(problem.open_locations, slotting[problem.open_locations]).all():
        raise AssertionError("a SKU does not fit its location or its block")
    if not problem.within_caps(slotting):
        raise AssertionError("too many SKUs move, or a zone has too many picks")


def _walk(layout: Layout, slotting: Ints, orders: Orders) -> tuple[Floats, Floats]:
    from engine.planners.zones.evaluate_kernels import walk_orders

    places = layout.places(slotting)
    return walk_orders(orders.lines, layout.aisle_of[places], layout.depth[places], layout.offset, layout.zone)


def metres_by_order(layout: Layout, slotting: Ints, orders: Orders) -> Floats:
    return np.asarray(_walk(layout, slotting, orders)[1][0])


def replay(layout: Layout, slotting: Ints, orders: Orders) -> Replay:
    by_zone, by_order = _walk(layout, slotting, orders)
    return Replay(by_zone[0], by_zone[1], by_zone[2], float(by_order[1].sum()))


def distance(problem: ZoneProblem, slotting: Ints) -> float:
    """On the orders searched."""
    return replay(problem.layout, slotting, problem.orders).figures["distance"]
