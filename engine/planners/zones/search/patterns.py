"""Slottings by frequency that suit the site's picking, for the search to start from.

Where carts go anyway, a pick costs little, so that best sellers draw more best sellers. Annealing keeps the pattern
that it starts in: near the depot, aisle by aisle, or along a loop of some size. So several are tried. Each is
*settled*, by ranking the locations again on what a pick adds under the pattern itself.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import CSR, Floats, Ints, ints
from engine.planners.zones.baselines import by_frequency
from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.evaluate import forecast_cost
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.measuring import lengths_of
from engine.planners.zones.routing.meter import meter_for
from engine.planners.zones.search.state import LINES_PER_MOVE, moves_left
from engine.solving.search import Search

LOOP_SHARES = (1, 0.5, 0.25, 0.125)  # of a zone's aisles, from the nearest
SETTLINGS = 3
BUDGET_SHARE = 0.1


class Pattern(NamedTuple):
    cost: float
    slotting: Ints
    pick_costs: Floats  # by location; the most picked SKUs have the least


def best_pattern(problem: ZoneProblem, search: Search[Ints], stand_in: StandIn) -> Pattern:
    """Tries patterns while a share of the budget lasts, and leaves the stand-in measured for the best."""
    forecast_work = len(problem.forecast_carts[0].lines.values) * (1 + problem.route.work_per_stop)

    def pattern_of(pick_costs: Floats) -> Pattern:
        search.spend(forecast_work / LINES_PER_MOVE)
        slotting = by_frequency(problem, problem.demand, pick_costs)
        return Pattern(forecast_cost(problem, slotting), slotting, pick_costs)

    def settled(pattern: Pattern) -> Pattern:
        stand_in.measure_afresh(pattern.slotting, work)
        for _ in range(SETTLINGS - 1):
            stand_in.measure(by_frequency(problem, problem.demand, stand_in.pick_costs), work)
        search.spend(SETTLINGS * work / LINES_PER_MOVE)
        return pattern_of(stand_in.pick_costs)

    with search.budget_share(BUDGET_SHARE, np.inf):
        work = moves_left(search) * LINES_PER_MOVE / SETTLINGS / (len(LOOP_SHARES) + 3)
        tried = [pattern_of(problem.single_pick_costs)]
        tried += (pattern_of(_pick_costs(problem, ends)) for ends in _loops(problem) if not search.over)
        tried += (settled(each) for each in sorted(tried, key=lambda each: each.cost) if not search.over)
        best = min(tried, key=lambda each: each.cost)
        stand_in.measure_afresh(best.slotting, SETTLINGS * work)
    return best


def _loops(problem: ZoneProblem) -> list[Ints]:
    """Lists loops of several sizes, and the nearest aisle alone. Each has, by zone, the two spots where it turns."""
    spots = pd.DataFrame(problem.layout.spots._asdict())
    ends = spots.drop_duplicates("aisle", keep="last").reset_index(names="spot")
    by_zone = ends["offset"].abs().groupby(ends["zone"])
    nearness, count = by_zone.rank(method="first"), by_zone.transform("size")
    widths = (1, *(np.maximum(2, share * count) for share in LOOP_SHARES))
    loops = (ints(ends[nearness <= width].groupby("zone")["spot"].agg(["first", "last"])) for width in widths)
    return list({loop.tobytes(): loop for loop in loops}.values())


def _pick_costs(problem: ZoneProblem, loop: Ints) -> Floats:
    """Returns what a pick at each location adds to a trip round its zone's loop."""
    meter, zone = meter_for(problem.route.new_tables()), problem.layout.spots.zone

    def lengths(trips: Ints) -> Floats:
        return lengths_of(meter, CSR(ints(np.arange(len(trips) + 1) * trips.shape[1]), ints(trips.ravel())))

    added = lengths(np.column_stack((loop[zone], np.arange(len(zone))))) - lengths(loop)[zone]
    return np.asarray(added[problem.layout.spot_of] + problem.level_costs)
