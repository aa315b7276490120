"""The slotting problem. A solution, or *slotting*, is an array with each location's SKU or NONE."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, ints
from engine.errors import InputError
from engine.planners.zones.carts import forecast_carts
from engine.planners.zones.layout import Layout
from engine.planners.zones.no_room import NoRoom, with_room
from engine.planners.zones.routing import route_for
from engine.planners.zones.routing.route import Route
from engine.site.compatibility import Compatibility, compatibility_of
from engine.site.forecast import forecast_weights
from engine.site.model import Site
from engine.site.orders import Orders, order_history
from engine.solving.options import Options

ANY_BLOCK = NONE


class Rules(NamedTuple):
    """The rules say where each SKU may go. A stored SKU may always stay at home, even over the limits there."""

    compatibility: Compatibility
    home: Ints  # these two by SKU
    sku_block: Ints
    block_of: Ints  # by location
    limited: bool  # whether any SKU is barred from any location

    def allow(self, locations: Any, skus: Any) -> Flags:
        """Tells whether each SKU may go to its location. The arguments broadcast, and NONE goes anywhere."""
        in_block = (self.sku_block[skus] == ANY_BLOCK) | (self.sku_block[skus] == self.block_of[locations])
        return np.asarray(
            (skus == NONE) | (self.home[skus] == locations) | in_block & self.compatibility.admits(locations, skus)
        )

    def within_blocks(self, places: Ints) -> "Rules":
        """Returns these rules with each SKU kept in the block of its location in `places`."""
        blocks = ints(np.where(places == NONE, ANY_BLOCK, self.block_of[places]))
        return self._replace(sku_block=blocks, limited=self.limited or bool(np.ptp(self.block_of)))


@dataclass(frozen=True, eq=False)
class ZoneProblem:
    """A problem is all that a method needs: the aisles, the way through them, the orders, the rules and the caps."""

    layout: Layout
    route: Route
    rules: Rules
    needs_location: Flags  # by SKU: it is stored or ordered
    closed: Flags  # by location: it is pinned, and holds what `fixed` has there
    fixed: Ints
    orders: Orders
    no_room: NoRoom
    holdout: float = 0  # the latest share of the orders, which a trial plan is made without
    max_moves: int | None = None
    max_load: float | None = None
    thread_count: int = 1  # that the evaluator may use
    starts: tuple[Ints, ...] = ()  # slottings that `best` must not fall behind, under any cap that they obey
    focus: int | None = None  # the cap on moves whose plan is likely to be delivered, if that is below `max_moves`

    @property
    def site(self) -> Site:
        return self.layout.site

    @property
    def cart_orders(self) -> int:
        return int(self.site.settings["cart_orders"])

    @property
    def picks_singly_by_return(self) -> bool:
        """Tells whether each order is picked alone on a return route, whose costs need no stand-in."""
        return self.cart_orders == 1 and self.site.settings["route"] == "return"

    @property
    def walking_speed(self) -> float:
        return float(self.site.settings["walking_speed"])

    @property
    def goal(self) -> str:
        return goal_key(self.site)

    @property
    def cost_of_goal_unit(self) -> float:
        """Gives the cost, which is in metres, of one unit of the goal's figure."""
        return 1 if self.goal == "distance" else 3600 * self.walking_speed

    @cached_property
    def level_costs(self) -> Floats:
        """Gives, for each location, the metres that could be walked while one order line is picked there."""
        return self.layout.seconds * self.walking_speed

    @cached_property
    def single_pick_costs(self) -> Floats:
        """Gives the cost of a trip to each location alone. Wherever locations are ranked, it is by these."""
        return self.route.single_pick_lengths + self.level_costs

    @cached_property
    def held_out(self) -> Orders | None:
        return self.orders.split(self.holdout)[1]

    @cached_property
    def for_trial(self) -> "ZoneProblem | None":
        """Gives the problem without the held-out orders, or None if there are none."""
        return replace(self, orders=self.orders.split(self.holdout)[0], holdout=0) if self.held_out else None

    @property
    def weights(self) -> Floats:
        """Gives each order's weight in the forecast of those to come."""
        return forecast_weights(self.orders)

    @property
    def forecast_carts(self) -> tuple[Orders, Floats]:
        """Gives carts that stand for those to come, each as one order, and their weights."""
        return forecast_carts(self.orders, self.cart_orders, self.route.work_per_stop)

    @cached_property
    def demand(self) -> Floats:
        """Gives each SKU's weighted picks, with a 0 at the end for NONE to index."""
        lines = self.orders.lines
        return np.bincount(lines.values, self.weights[lines.row_indices], self.orders.sku_count + 1).astype(float)

    @cached_property
    def open_locations(self) -> Ints:
        """Lists the locations that are not pinned, the nearest first."""
        nearest = np.argsort(self.single_pick_costs, kind="stable")
        return ints(nearest[~self.closed[nearest]])

    @cached_property
    def movable(self) -> Ints:
        """Lists the SKUs that are not pinned, the most picked first."""
        busiest = np.argsort(-self.orders.frequency, kind="stable")
        return ints(busiest[self.needs_location[busiest] & ~np.isin(busiest, self.fixed[self.closed])])

    @cached_property
    def picks(self) -> Floats:
        """Gives each SKU's picks, with a 0 at the end for NONE to index."""
        return np.append(self.orders.frequency, 0.0)

    @property
    def max_picks(self) -> float:
        """Gives the most picks that the cap on a zone's load allows."""
        zones = len(self.layout.zone_codes)
        if self.max_load is None or self.max_load >= zones:  # no zone can have more than all the picks
            return math.inf
        return math.floor(self.max_load * (float(self.picks.sum()) / zones) + 1e-9)

    def loads(self, slotting: Ints) -> Floats:
        """Returns each zone's picks."""
        return np.bincount(self.layout.zone_of, self.picks[slotting], len(self.layout.zone_codes)).astype(float)

    def keeps_pins(self, slotting: Ints) -> bool:
        return bool((slotting == self.fixed)[self.closed].all())

    def fits(self, slotting: Ints) -> bool:
        """Tells whether each SKU that is not pinned may be where the slotting has it."""
        return bool(self.rules.allow(self.open_locations, slotting[self.open_locations]).all())

    def within_caps(self, slotting: Ints) -> bool:
        few_enough = self.max_moves is None or self.layout.moved(slotting) <= self.max_moves
        return few_enough and bool(self.loads(slotting).max() <= self.max_picks)


def goal_key(site: Site) -> str:
    """Names the figure to search on. Without shelf levels the pick hours follow the distance, which is plainer."""
    return "pick_hours" if "Levels" in site.tables else "distance"


def missing_data(site: Site) -> str | None:
    """Says what the site lacks for this planner, or returns None if it can run."""
    if "Locations" not in site.tables:
        return "Planning zones needs an Aisles sheet, and a Locations sheet with a row for each picking location."
    if "Orders" not in site.tables:
        return "Planning zones needs an Orders sheet."
    return None


def zone_problem(site: Site, options: Options) -> ZoneProblem:
    if missing := missing_data(site):
        raise InputError(missing)
    history, layout = order_history(site), Layout(site)
    assert history
    history, no_room = with_room(layout, history)
    compatibility = compatibility_of(site, layout.table)
    rules = Rules(
        compatibility, layout.home, np.full_like(layout.home, ANY_BLOCK), layout.block_of, compatibility.limited
    )
    return ZoneProblem(
        layout=layout,
        route=route_for(layout),
        rules=rules.within_blocks(layout.home) if options.keep_blocks else rules,
        needs_location=(layout.home != NONE) | (history.frequency > 0),
        closed=layout.pinned,
        fixed=layout.stored,
        orders=history,
        no_room=no_room,
        holdout=options.holdout,
        max_moves=options.max_moves,
        max_load=options.max_load,
        thread_count=options.thread_count,
    )
