"""What to send to the totes now, so that the next wave can be picked."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import NONE, Flags, Longs
from engine.planners.waves import evaluate
from engine.planners.waves.demand import summed
from engine.planners.waves.problem import Packing, WaveProblem, packing_of, todays_lots
from engine.site.model import Site, numbers_of
from engine.site.packing import defaulted_sizes, pack_sizes_of, skus_on
from engine.site.schema import NEXT_WAVE, ORDERS
from engine.wording import counted, listed

NEXT_REFILL = "Next refill"
FEW_SKUS = 6  # in a smaller wave, most may be new by chance


@dataclass(frozen=True, eq=False)
class NextRefill:
    """The next refill is the next wave played once, from today's stock. Its arrays are by SKU."""

    problem: WaveProblem  # whose demand is that one wave
    lots: Longs
    wanted: Longs  # the cases to pick from totes
    whole_pallets: int  # in the order lines, which are picked from the pallet store
    unsized: Flags  # the SKUs of the wave that have no usable pack sizes, and so no place in the demand

    @cached_property
    def evaluation(self) -> evaluate.WaveEvaluation:
        return evaluate.evaluation_of(self.problem, self.lots)

    @cached_property
    def cases(self) -> Longs:
        """Gives the cases to send. A SKU without pack sizes gets just what the wave wants."""
        cases, demand = self.wanted * self.unsized, self.problem.demand
        cases[demand.waves.row_indices] = evaluate.refills(self.problem.packing, demand, self.lots).cases
        return np.asarray(cases)

    @cached_property
    def skus(self) -> Longs:
        """Gives the SKU of each row of the list. Those without pack sizes come first, so as not to be missed."""
        sent = np.flatnonzero(self.cases)
        return sent[np.argsort(~self.unsized[sent], kind="stable")]

    @property
    def stock_left(self) -> Longs:
        """Gives the cases in totes once the wave is refilled and picked."""
        return np.asarray(self.problem.packing.stock + self.cases - self.wanted)

    @cached_property
    def table(self) -> pd.DataFrame:
        site, skus = self.problem.site, self.skus
        cases, (tote, pallet, stock) = self.cases[skus], (each[skus] for each in self.problem.packing)
        unsized = self.unsized[skus]
        return pd.DataFrame(
            {
                "sku": site.skus[skus],
                "cases": cases,
                "pallets": pd.arrays.IntegerArray(-(-cases // pallet), unsized),
                "totes": pd.arrays.IntegerArray(-(-cases // tote), unsized),
                "name": site.names[skus],
                "demand": self.wanted[skus],
                "tote_stock": stock,
                "lot": pd.arrays.IntegerArray(self.lots[skus], unsized),
                "cases_back": pd.arrays.IntegerArray(-cases % pallet, unsized),
                "note": self._notes(),
            }
        )

    def _notes(self) -> list[str]:
        site = self.problem.site
        defaulted = np.any([np.zeros(len(site.skus), bool), *defaulted_sizes(site).values()], axis=0)
        marks = {
            "new SKU": ~skus_on(site, ORDERS.name),
            "no pack sizes": self.unsized,
            "default pack sizes": defaulted & ~self.unsized,
        }
        return [", ".join(mark for mark, flags in marks.items() if flags[sku]) for sku in self.skus]

    @cached_property
    def figures(self) -> dict[str, Any]:
        """Gives the list's totals, and the evaluator's figures for the wave."""
        return {
            "skus": len(self.skus),
            **{name: int(self.table[name].sum()) for name in ("cases", "pallets", "totes")},
            **self.evaluation.figures,
            "whole_pallets": self.whole_pallets,
            "fits": evaluate.fits(self.problem, self.evaluation),
            "without_pack_sizes": list(self.problem.site.skus[self.unsized]),
        }

    def outline(self) -> str:
        if not len(self.skus):
            return "The next wave needs no refill."
        figures = self.figures
        return (
            f"For the next wave, send {counted(figures['cases'], 'case')} of {counted(figures['skus'], 'SKU')}, from "
            f"{counted(figures['pallets'], 'pallet')} into {counted(figures['totes'], 'tote')}. That takes "
            f"{_hours_text(figures['hours'])}."
        )

    def warnings(self) -> list[str]:
        """Warns where the refill is over a limit, or could not be counted whole."""
        problem, figures, said = self.problem, self.figures, []
        if evaluate.overflow(problem, self.evaluation):
            said.append(
                f"Warning: the next refill overflows the tote store by "
                f"{counted(figures['peak_totes'] - problem.positions, 'tote')}. It needs {figures['peak_totes']:,} "
                f"positions, and there are {problem.positions:,}. Split the wave, or check tote_stock and the racks."
            )
        if evaluate.overrun(problem, self.evaluation):
            said.append(
                f"Warning: the next refill takes {_hours_text(figures['hours'])}, and wave_hours allows "
                f"{_hours_text(problem.hours_limit)}. Split the wave, or start earlier."
            )
        if codes := figures["without_pack_sizes"]:
            said.append(
                f"Warning: the next wave has {listed(codes)} without usable pack sizes. The list has the cases "
                "wanted, but the pallets, totes and hours leave those out. Give cases_per_tote and a larger "
                "cases_per_pallet on the SKUs sheet, or as defaults in the settings."
            )
        site = problem.site
        lined = skus_on(site, NEXT_WAVE.name)
        if 2 * len(new := site.skus[lined & ~skus_on(site, ORDERS.name)]) > max(lined.sum(), FEW_SKUS):
            said.append(
                f"Warning: {len(new):,} of the next wave's {lined.sum():,} SKUs were never ordered before, such as "
                f"{new[0]}. Check on the Data page that their codes are spelled as in the orders."
            )
        return said

    def remarks(self) -> list[str]:
        """Says what the list starts from, and what it leaves out."""
        said = []
        if not self.problem.packing.stock.any():
            said.append("The next refill starts from empty totes, as no SKU has tote_stock on the SKUs sheet.")
        if self.whole_pallets:
            said.append(
                f"The next wave's lines also hold {counted(self.whole_pallets, 'whole pallet')}, to be picked from the "
                "pallet store. The refill leaves those out."
            )
        return said


def _hours_text(hours: float) -> str:
    return f"{hours:,.{1 if hours >= 10 else 2}f} hours"


def unplanned_lots(site: Site, packing: Packing) -> Longs:
    """Returns the lots for SKUs that a plan has none for: today's, or else a tote, which just fills one position."""
    given = todays_lots(site, packing)
    return np.where(given, given, packing.tote)


def next_refill_of(site: Site, problem: WaveProblem, planned_lots: Longs) -> NextRefill | None:
    """Counts the refill for the site's next wave, if it has one."""
    if (lines := site.tables.get(NEXT_WAVE.name)) is None:
        return None
    packing, sizes = packing_of(site), pack_sizes_of(site)
    unsized = skus_on(site, NEXT_WAVE.name) & ~(sizes.tote < sizes.pallet)
    lots = unplanned_lots(site, packing)
    lots[problem.ranked_skus] = planned_lots[problem.ranked_skus]
    sku, cases = _line_cases(lines)
    pallets = cases // packing.pallet[sku] * ~unsized[sku]
    cases -= pallets * packing.pallet[sku]
    demand = summed(sku, np.zeros_like(sku), cases * ~unsized[sku], len(site.skus), np.array(["next"]))
    wanted = np.bincount(sku, cases, len(site.skus)).astype(np.int64)
    own = replace(problem, site=site, packing=packing, demand=demand, held_out=None)
    return NextRefill(own, lots, wanted, int(pallets.sum()), unsized)


def _line_cases(lines: pd.DataFrame) -> tuple[Longs, Longs]:
    """Returns each line's SKU and whole cases. As in the history, a SKU's rows in one order are one line."""
    order = numbers_of(lines["order"])
    order = np.where(order == NONE, -1 - np.arange(len(order)), order)
    totals = pd.Series(lines["quantity"].to_numpy()).groupby([numbers_of(lines["sku"]), order]).sum()
    return totals.index.get_level_values(0).to_numpy(np.int64), np.ceil(totals.to_numpy().round(9)).astype(np.int64)
