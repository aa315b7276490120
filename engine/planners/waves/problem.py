"""The replenishment problem. A solution is an array with each SKU's *lot*, in cases."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs, ints
from engine.errors import InputError
from engine.planners.waves.demand import WaveDemand, WaveHistory
from engine.planners.waves.equipment import Equipment
from engine.site.model import Site
from engine.site.orders import demand_weights, order_history
from engine.site.packing import packing_faults
from engine.solving.options import Options


class Packing(NamedTuple):
    """The packing gives each SKU's cases in a full tote, on a full pallet, and in totes today."""

    tote: Longs
    pallet: Longs
    stock: Longs


@dataclass(frozen=True, eq=False)
class WaveProblem:
    site: Site
    equipment: Equipment
    packing: Packing
    history: WaveHistory
    demand: WaveDemand  # of the waves searched
    held_out: WaveDemand | None

    @property
    def positions(self) -> int:
        return self.equipment.totes.positions

    @property
    def hours_limit(self) -> float:
        """Gives the most hours that one wave's refill may take."""
        return self.site.settings.get("wave_hours") or math.inf

    @cached_property
    def ranked_skus(self) -> Ints:
        """Lists the SKUs that have their pack sizes, the most demanded first."""
        busiest = np.argsort(-self.demand.totals, kind="stable")
        return ints(busiest[(self.packing.tote < self.packing.pallet)[busiest]])

    @cached_property
    def net_demand(self) -> Longs:
        """Gives each SKU's cases in the waves searched that today's stock does not cover."""
        return np.asarray(np.maximum(self.demand.totals - self.packing.stock, 0))

    @cached_property
    def max_lot_totes(self) -> Longs:
        """Gives each SKU's largest lot short of a pallet, in totes. More would overflow, or outlast all the waves."""
        tote, pallet, _ = self.packing
        return np.asarray(np.minimum((pallet - 1) // tote, np.minimum(-(-self.net_demand // tote), self.positions)))

    @cached_property
    def oldest_weight(self) -> float:
        """Gives the weight of the oldest orders against the latest, which is below 1 if demand drifts."""
        orders = order_history(self.site)
        assert orders
        return float(demand_weights(orders.split(1 - self.demand.wave_count / len(self.history.codes))[0])[0])


def missing_data(site: Site) -> str | None:
    """Says what the site lacks for this planner, or returns None if it can run."""
    if "Orders" not in site.tables or np.isnan(site.sku_values("cases_per_tote")).all():
        return "Planning waves needs an Orders sheet, and cases_per_tote and cases_per_pallet on the SKUs sheet."
    return "\n".join(map(str, packing_faults(site))) or None


def wave_problem(site: Site, options: Options) -> WaveProblem:
    if missing := missing_data(site):
        raise InputError(missing)
    blanks = {"cases_per_tote": 1, "cases_per_pallet": 1, "tote_stock": 0}
    packing = Packing(*(np.nan_to_num(site.sku_values(name), nan=blanks[name]).astype(np.int64) for name in blanks))
    history = WaveHistory(site, packing.pallet)
    demand = history.demand()
    waves = demand.wave_count
    cut = max(1, math.floor(waves * (1 - options.holdout) + 1e-9))
    held_out = demand.between(cut, waves) if cut < waves else None
    return WaveProblem(site, Equipment(site.settings), packing, history, demand.between(0, cut), held_out)
