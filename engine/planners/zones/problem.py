"""The slotting problem. A solution, or *slotting*, is an array with each location's SKU or NONE."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, ints
from engine.errors import InputError
from engine.planners.zones.layout import Layout
from engine.site.compatibility import Compatibility, compatibility_of
from engine.site.model import Site
from engine.site.orders import Orders, order_history
from engine.solving.options import Options

ANY_BLOCK = NONE


class Rules(NamedTuple):
    """Where each SKU may go. A stored SKU may always stay at home, even if it is over the limits there."""

    compatibility: Compatibility
    home: Ints  # by SKU
    sku_block: Ints
    block_of: Ints  # by location
    limited: bool  # whether any SKU is barred from any location

    def allow(self, locations: Any, skus: Any) -> Flags:
        """The arguments broadcast, and NONE goes anywhere."""
        in_block = (self.sku_block[skus] == ANY_BLOCK) | (self.sku_block[skus] == self.block_of[locations])
        return np.asarray(
            (skus == NONE) | (self.home[skus] == locations) | in_block & self.compatibility.admits(locations, skus)
        )

    def within_blocks(self, places: Ints) -> "Rules":
        """With each SKU kept in the block of its place."""
        blocks = ints(np.where(places == NONE, ANY_BLOCK, self.block_of[places]))
        return self._replace(sku_block=blocks, limited=self.limited or bool(np.ptp(self.block_of)))


@dataclass(frozen=True, eq=False)
class ZoneProblem:
    layout: Layout
    rules: Rules
    wanted: Flags  # by SKU: stored or ordered, and so in need of a location
    closed: Flags  # by location: it holds what `fixed` has there
    fixed: Ints
    orders: Orders
    held_out: Orders | None
    max_moves: int | None = None
    max_load: float | None = None
    start: Ints | None = None  # a slotting that `best` must not fall behind, if it obeys the caps

    @property
    def site(self) -> Site:
        return self.layout.site

    @cached_property
    def open_locations(self) -> Ints:
        """The nearest first."""
        nearest = np.argsort(self.layout.distance, kind="stable")
        return ints(nearest[~self.closed[nearest]])

    @cached_property
    def movable(self) -> Ints:
        """The SKUs that are not pinned, the most picked first."""
        busiest = np.argsort(-self.orders.frequency, kind="stable")
        return ints(busiest[self.wanted[busiest] & ~np.isin(busiest, self.fixed[self.closed])])

    @cached_property
    def picks(self) -> Floats:
        """By SKU, with a 0 at the end for NONE to index."""
        return np.append(self.orders.frequency, 0.0)

    @property
    def most_picks(self) -> float:
        """That a zone may get."""
        mean = self.picks.sum() / len(self.layout.zone_codes)
        return math.inf if self.max_load is None else math.floor(self.max_load * mean + 1e-9)

    def loads(self, slotting: Ints) -> Floats:
        """Each zone's picks."""
        return np.bincount(self.layout.zone_of, self.picks[slotting], len(self.layout.zone_codes)).astype(float)

    def within_caps(self, slotting: Ints) -> bool:
        few_enough = self.max_moves is None or self.layout.moved(slotting) <= self.max_moves
        return few_enough and bool(self.loads(slotting).max() <= self.most_picks)


def missing_data(site: Site) -> str | None:
    """What the site lacks for this planner, in words."""
    if "Locations" not in site.tables:
        return "Planning zones needs an Aisles sheet, and a Locations sheet with a row for each picking location."
    if "Orders" not in site.tables:
        return "Planning zones needs an Orders sheet."
    return None


def zone_problem(site: Site, options: Options) -> ZoneProblem:
    if lack := missing_data(site):
        raise InputError(lack)
    history, layout = order_history(site), Layout(site)
    assert history
    compatibility = compatibility_of(site, layout.table)
    rules = Rules(
        compatibility, layout.home, np.full_like(layout.home, ANY_BLOCK), layout.block_of, compatibility.limited
    )
    orders, held_out = history.split(options.holdout)
    return ZoneProblem(
        layout=layout,
        rules=rules.within_blocks(layout.home) if options.keep_blocks else rules,
        wanted=(layout.home != NONE) | (history.frequency > 0),
        closed=layout.pinned,
        fixed=layout.stored,
        orders=orders,
        held_out=held_out,
        max_moves=options.max_moves,
        max_load=options.max_load,
    )
