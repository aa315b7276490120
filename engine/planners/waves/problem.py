"""The replenishment problem. A solution is an array with each SKU's *lot*, in cases."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs, ints
from engine.errors import InputError
from engine.planners.waves.demand import Demand, History
from engine.planners.waves.equipment import Equipment
from engine.site.model import Site
from engine.site.orders import demand_weights, order_history
from engine.site.packing import packing_faults
from engine.solving.options import Options


class Packing(NamedTuple):
    """Cases, by SKU."""

    tote: Longs
    pallet: Longs
    stock: Longs  # in totes today


@dataclass(frozen=True, eq=False)
class WaveProblem:
    site: Site
    equipment: Equipment
    packing: Packing
    history: History
    demand: Demand
    held_out: Demand | None

    @property
    def positions(self) -> int:
        return self.equipment.totes.positions

    @property
    def most_hours(self) -> float:
        """Of one wave."""
        return self.site.settings.get("wave_hours") or math.inf

    @cached_property
    def packed(self) -> Ints:
        """The SKUs that have their pack sizes, the most demanded first."""
        busiest = np.argsort(-self.demand.totals, kind="stable")
        return ints(busiest[(self.packing.tote < self.packing.pallet)[busiest]])

    @cached_property
    def needs(self) -> Longs:
        """By SKU: the cases that today's stock does not cover."""
        return np.asarray(np.maximum(self.demand.totals - self.packing.stock, 0))

    @cached_property
    def most_totes(self) -> Longs:
        """By SKU: of a lot short of a pallet. More would overflow, or outlast all the waves."""
        tote, pallet, _ = self.packing
        return np.asarray(np.minimum((pallet - 1) // tote, np.minimum(-(-self.needs // tote), self.positions)))

    @cached_property
    def oldest_weight(self) -> float:
        """What the oldest orders count against the latest: below 1 if demand drifts."""
        orders = order_history(self.site)
        assert orders
        return float(demand_weights(orders.split(1 - self.demand.wave_count / len(self.history.codes))[0])[0])

    def by_share(self, count: int) -> Longs:
        """A pallet for so many of the most demanded SKUs, and 1 for the rest."""
        lots = np.ones_like(self.packing.pallet)
        lots[self.packed[:count]] = self.packing.pallet[self.packed[:count]]
        return lots


def missing_data(site: Site) -> str | None:
    """What the site lacks for this planner, in words."""
    if "Orders" not in site.tables or np.isnan(site.sku_values("cases_per_tote")).all():
        return "Planning waves needs an Orders sheet, and cases_per_tote and cases_per_pallet on the SKUs sheet."
    return "\n".join(map(str, packing_faults(site))) or None


def wave_problem(site: Site, options: Options) -> WaveProblem:
    if lack := missing_data(site):
        raise InputError(lack)
    blanks = {"cases_per_tote": 1, "cases_per_pallet": 1, "tote_stock": 0}
    packing = Packing(*(np.nan_to_num(site.sku_values(name), nan=blanks[name]).astype(np.int64) for name in blanks))
    history = History(site, packing.pallet)
    demand = history.demand()
    waves = demand.wave_count
    cut = max(1, math.floor(waves * (1 - options.holdout) + 1e-9))
    later = demand.between(cut, waves) if cut < waves else None
    return WaveProblem(site, Equipment(site.settings), packing, history, demand.between(0, cut), later)
