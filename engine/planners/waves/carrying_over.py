"""Which edits a plan's lots outlast. They stay in force for months, while the stock and the range change daily."""

from dataclasses import replace

import numpy as np

from engine.arrays import NONE
from engine.planners.plan import Stored
from engine.planners.waves.baselines import flat_lots
from engine.planners.waves.next_refill import unplanned_lots
from engine.planners.waves.plan import WavePlan
from engine.planners.waves.problem import packing_of, todays_lots, totes_in_stock
from engine.site.cells.column import Objects
from engine.site.model import Site
from engine.site.packing import skus_on
from engine.site.schema import ORDERS

# What a search proved or reported holds only for the stock that it started from.
NO_SEARCH: Stored = {"bound": None, "optimal": False, "curve": (), "details": {}}
NO_SWEEPS: Stored = {"sweeps": None, "curve_points": ()}
OTHER_STOCK = "The lots were chosen with another tote stock. They still hold, and the figures are counted from today's."
IN_FORCE = "These are today's lots. Each new wave gets its list from them, without a run. Run looks for better ones."


def stored_for(plan: WavePlan, site: Site, codes: Objects) -> tuple[Stored, Stored] | str:
    """Returns the plan's solution and record for a site with the same orders, or says why it does not hold there.

    `codes` has the new code of each ordered SKU. The others add nothing to the figures, so they may come and go.
    """
    old, packing, then = plan.problem, packing_of(site), plan.problem.ranked_skus
    codes = np.where(codes == "", plan.site.skus, codes)
    now = site.numbers(codes[then].tolist())
    same = (now != NONE) & (packing.tote[now] == old.packing.tote[then])
    same &= packing.pallet[now] == old.packing.pallet[then]
    if not same[skus_on(plan.site, ORDERS.name)[then]].all():
        return "The pack sizes have changed."
    then, now, given = then[same], now[same], todays_lots(site, packing)
    lots, tried = unplanned_lots(site, packing), plan.after.trial_lots
    lots[now] = plan.lots[then]
    trial = None if tried is None else {"skus": site.skus[now], "lots": tried[then]}
    solution, record = {**plan.solution(codes), "skus": site.skus, "lots": lots, "trial": trial}, plan.record()
    if not np.array_equal(given[now], old.given_lots[then]):
        if not (np.array_equal(given[now], lots[now]) or (plan.method == "today" and given.any())):
            return "Today's lots have changed."
        # The plan has become today's, and follows the column from now on.
        lots[now] = np.where(given[now], given[now], flat_lots(old, plan.rule.flat_totes)[then])
        today = {"method": "today", "options": replace(plan.options, method="today", parameters={}), "seconds": 0.0}
        record = {**record, **NO_SEARCH, **today, "stopped": False, "notes": (IN_FORCE,)}
        return {**solution, **NO_SWEEPS, "trial": {"skus": site.skus, "lots": lots}}, record
    same_stock = np.array_equal(packing.stock[now], old.packing.stock[then])
    if same_stock and totes_in_stock(packing) == totes_in_stock(old.packing):
        return solution, record
    notes = (IN_FORCE if plan.method == "today" else OTHER_STOCK,)
    return {**solution, **NO_SWEEPS}, {**record, **NO_SEARCH, "notes": notes}
