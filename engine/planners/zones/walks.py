"""Every cart of the history as its pickers walk it, today and in a plan."""

import numpy as np
import pandas as pd

from engine.arrays import Ints
from engine.planners.zones.evaluate import evaluation_of
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.route import TripPath
from engine.site.model import Site
from engine.site.orders import order_ranks
from engine.wording import counted


def cart_noun(site: Site) -> str:
    """Returns what the user calls the load of one trip."""
    return "order" if site.settings["cart_orders"] == 1 else "cart"


class Walks:
    """The walks are the timeline on which the pickers' paths are played, a cart a step.

    Carts are numbered from the oldest. Side 0 is today, and side 1 the plan.
    """

    def __init__(self, problem: ZoneProblem, today: Ints, slotting: Ints) -> None:
        self._problem, layout, orders = problem, problem.layout, problem.site.tables["Orders"]
        self._places, size = (layout.places(today), layout.places(slotting)), problem.cart_orders
        self._carts = problem.orders.in_carts(size)
        old, new = (evaluation_of(problem, each) for each in (today, slotting))
        before, after = old.cart_metres, new.cart_metres
        self.usual_trip = float(old.metres.sum() / old.trips.sum())  # in metres
        self._seconds = old.cart_seconds, new.cart_seconds
        self.first_held_out = -(-(len(problem.orders) - len(problem.held_out or ())) // size)
        oldest_first = np.argsort(order_ranks(orders))[problem.no_room.keeps_order]
        self._codes = pd.Categorical.from_codes(oldest_first, dtype=orders["order"].dtype)
        names = {"order": self._codes}
        if size > 1:
            names = {"cart": np.arange(len(before)) + 1, "first_order": self._codes[::size]}
        self.table = pd.DataFrame(
            {
                **names,
                "lines": self._carts.sizes,
                "metres_today": before.round(1),
                "metres_in_plan": after.round(1),
                "metres_saved": (before - after).round(1),
                "held_out": np.arange(len(before)) >= self.first_held_out,
            }
        )

    def __len__(self) -> int:
        return len(self.table)

    @property
    def typical(self) -> int:
        """Gives a cart to show first: of those that the plan shortens, the one with the median saving."""
        saved = self.table["metres_saved"].to_numpy()
        shorter = np.flatnonzero(saved > 0)
        return int(shorter[np.argsort(saved[shorter], kind="stable")[len(shorter) // 2]]) if len(shorter) else 0

    def paths(self, cart: int, side: int) -> list[TripPath]:
        """Returns the path of each of the cart's trips, zone by zone."""
        return [self._problem.route.path(np.unique(picks)) for picks in self._trips(cart, side)]

    def _trips(self, cart: int, side: int) -> list[Ints]:
        """Returns the picks of each of the cart's trips, as the evaluator splits it."""
        from engine.planners.zones.evaluate_kernels import split_into_trips

        size = self._problem.cart_orders
        lines = self._problem.orders.between(cart * size, (cart + 1) * size).in_carts(size)
        trips = split_into_trips(self._problem.layout, self._places[side], lines)
        return [trips.picks.row(trip) for trip in np.argsort(trips.zone).tolist()]

    def caption(self, cart: int) -> str:
        size, row = self._problem.cart_orders, self.table.iloc[cart]
        codes = self._codes[cart * size : (cart + 1) * size]
        others = f" and {len(codes) - 1:,} more" * (len(codes) > 1)
        name = f"Order {codes[0]}" if size == 1 else f"Cart {cart + 1:,} (order {codes[0]}{others})"
        today, plan = (
            f"{row[column]:,.6g} m in {counted(len(self._trips(cart, side)), 'trip')}"
            for side, column in enumerate(("metres_today", "metres_in_plan"))
        )
        said = f"{name}, {counted(row['lines'], 'line')}: {today} today, {plan} in the plan."
        if self._problem.layout.seconds.any():
            today, plan = (f"{seconds[cart]:,.6g} s" for seconds in self._seconds)
            said += f" At the shelves: {today} today, {plan} in the plan."
        return said
