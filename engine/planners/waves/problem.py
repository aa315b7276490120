"""The replenishment problem. A solution is an array with each SKU's *lot*, in cases."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs, ints
from engine.caching import cached_by_first
from engine.errors import InputError
from engine.planners.waves.demand import WaveDemand, WaveHistory
from engine.planners.waves.equipment import Equipment
from engine.site.model import Site, numbers_of
from engine.site.packing import pack_sizes_of, packing_faults, skus_with_lots
from engine.site.schema import NEXT_WAVE, SHEETS, Kind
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
    demand: WaveDemand  # of the waves that the lots are made from
    held_out: WaveDemand | None  # the latest of those, on which a trial plan is scored
    is_trial: bool = False

    @cached_property
    def for_trial(self) -> "WaveProblem | None":
        """Gives the problem without the held-out waves, or None if none are held out."""
        if not self.held_out:
            return None
        return replace(self, demand=self.demand.between(0, self.first_held_out), held_out=None, is_trial=True)

    @property
    def first_held_out(self) -> int:
        return self.demand.wave_count - (self.held_out.wave_count if self.held_out else 0)

    @cached_property
    def given_lots(self) -> Longs:
        """Gives today's lots, none above a pallet, with 0 for a SKU that has none."""
        return todays_lots(self.site, self.packing)

    @property
    def positions(self) -> int:
        return self.equipment.totes.positions

    @property
    def hours_limit(self) -> float:
        """Gives the most hours that one wave's refill may take."""
        return self.site.settings.get("wave_hours") or math.inf

    @cached_property
    def ranked_skus(self) -> Ints:
        """Lists the SKUs that get a lot, the most demanded first."""
        busiest = np.argsort(-self.demand.totals, kind="stable")
        return ints(busiest[(self.packing.tote < self.packing.pallet)[busiest] & skus_with_lots(self.site)[busiest]])

    @cached_property
    def net_demand(self) -> Longs:
        """Gives each SKU's cases in the waves that today's stock does not cover."""
        return np.asarray(np.maximum(self.demand.totals - self.packing.stock, 0))

    @cached_property
    def max_lot_totes(self) -> Longs:
        """Gives each SKU's largest lot short of a pallet, in totes. More would overflow, or outlast all the waves."""
        tote, pallet, _ = self.packing
        return np.asarray(np.minimum((pallet - 1) // tote, np.minimum(-(-self.net_demand // tote), self.positions)))


@cached_by_first()
def missing_data(site: Site) -> str | None:
    """Says what the site lacks for this planner, or returns None if it can run."""
    sizes = "cases_per_tote and cases_per_pallet on the SKUs sheet, or as defaults in the settings"
    if "Orders" not in site.tables:
        return f"Planning waves needs an Orders sheet, and {sizes}."
    if np.isnan(pack_sizes_of(site).tote).all():
        return f"Planning waves needs {sizes}."
    return "\n".join(map(str, packing_faults(site))) or None


def packing_of(site: Site) -> Packing:
    """Returns the packing of all the site's SKUs, with 1 for a size that nothing gives."""
    sizes = (np.nan_to_num(each, nan=1) for each in pack_sizes_of(site))
    return Packing(*(each.astype(np.int64) for each in (*sizes, np.nan_to_num(site.sku_values("tote_stock")))))


def totes_in_stock(packing: Packing) -> int:
    return int((-(-packing.stock // packing.tote)).sum())


def todays_lots(site: Site, packing: Packing) -> Longs:
    """Returns today's lots for the SKUs of a packing, none above a pallet, with 0 for a SKU that has none."""
    return np.minimum(np.nan_to_num(site.sku_values("lot")[: len(packing.pallet)]).astype(np.int64), packing.pallet)


def _sku_count(site: Site) -> int:
    """Counts the SKUs but for those that only the next wave names. They come last, and must not sway the lots."""
    if NEXT_WAVE.name not in site.tables:
        return len(site.skus)
    others = ((table, SHEETS[name].columns) for name, table in site.tables.items() if name != NEXT_WAVE.name)
    codes = (table[column.name] for table, columns in others for column in columns if column.kind is Kind.SKU)
    return 1 + max(int(numbers_of(each).max()) for each in codes)


def wave_problem(site: Site, options: Options) -> WaveProblem:
    if missing := missing_data(site):
        raise InputError(missing)
    count = _sku_count(site)
    packing = Packing(*(each[:count] for each in packing_of(site)))
    history = WaveHistory(site, packing.pallet)
    demand = history.demand()
    waves = demand.wave_count
    cut = max(1, math.floor(waves * (1 - options.holdout) + 1e-9))
    held_out = demand.between(cut, waves) if cut < waves else None
    return WaveProblem(site, Equipment(site.settings), packing, history, demand, held_out)
