"""Every order of the history as its pickers walk it, today and in a plan."""

import numpy as np
import pandas as pd

from engine.arrays import Ints
from engine.planners.zones.evaluate import metres_by_order
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.route import TripPath
from engine.site.orders import order_ranks
from engine.wording import counted


class Walks:
    """The walks are the timeline on which the pickers' paths are played, an order a step.

    Orders are numbered from the oldest. Side 0 is today, and side 1 the plan.
    """

    def __init__(self, problem: ZoneProblem, today: Ints, slotting: Ints) -> None:
        self._problem, layout, orders = problem, problem.layout, problem.site.tables["Orders"]
        self._places = layout.places(today), layout.places(slotting)
        parts = [part for part in (problem.orders, problem.held_out) if part]
        before, after = (
            np.concatenate([metres_by_order(problem.route, each, part) for part in parts]) for each in (today, slotting)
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

    def paths(self, order: int, side: int) -> list[TripPath]:
        """Returns the path of each of the order's trips, zone by zone."""
        return [self._problem.route.path(picks) for picks in self._trips(order, side)]

    def _trips(self, order: int, side: int) -> list[Ints]:
        """Returns the picks of each of the order's trips, as the evaluator splits it."""
        from engine.planners.zones.evaluate_kernels import split_into_trips

        orders, held_out = self._problem.orders, self._problem.held_out
        if held_out and order >= len(orders):
            orders, order = held_out, order - len(orders)
        trips = split_into_trips(self._problem.layout, self._places[side], orders.between(order, order + 1).lines)
        return [trips.picks.row(trip) for trip in np.argsort(trips.zone).tolist()]

    def caption(self, order: int) -> str:
        code, lines, *metres, _, held_out = (column.iloc[order] for _, column in self.table.items())
        trips = [len(self._trips(order, side)) for side in (0, 1)]
        today, plan = (f"{metres[side]:,.6g} m in {counted(trips[side], 'trip')}" for side in (0, 1))
        kind = ", held out" if held_out else ""
        return f"Order {code}, {counted(lines, 'line')}{kind}: {today} today, {plan} in the plan."
