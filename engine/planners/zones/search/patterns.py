"""Slottings by frequency that suit the site's picking, for the search to start from.

Where carts go anyway, a pick costs little, so that best sellers draw more best sellers. Annealing keeps the pattern
that it starts in: near the depot, aisle by aisle, or along a loop of some size. So several are tried. Each is
*settled*, by ranking the locations again on what a pick adds under the pattern itself.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import CSR, Floats, Ints, ints
from engine.planners.zones.baselines import by_frequency
from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.evaluate import forecast_cost
from engine.planners.zones.problem import ZoneProblem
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
        stand_in.forget()
        slotting = pattern.slotting
        for _ in range(SETTLINGS):
            stand_in.measure(slotting, work)
            slotting = by_frequency(problem, problem.demand, stand_in.pick_costs)
        search.spend(SETTLINGS * work / LINES_PER_MOVE)
        return pattern_of(stand_in.pick_costs)

    with search.budget_share(BUDGET_SHARE, np.inf):
        work = moves_left(search) * LINES_PER_MOVE / SETTLINGS / (len(LOOP_SHARES) + 3)
        tried = [pattern_of(problem.single_pick_costs)]
        tried += (pattern_of(costs) for costs in _pick_costs(problem) if not search.over)
        tried += (settled(each) for each in sorted(tried, key=lambda each: each.cost) if not search.over)
        best = min(tried, key=lambda each: each.cost)
        stand_in.forget()
        stand_in.measure(best.slotting, SETTLINGS * work)
    return best


def _pick_costs(problem: ZoneProblem) -> Iterator[Floats]:
    """Yields what a pick adds to a trip that goes to the end of its zone's nearest aisle, or round one of the loops."""
    layout = problem.layout
    depths = pd.Series(layout.depth[problem.open_locations], problem.open_locations)
    deepest = depths.groupby(layout.aisle_of[problem.open_locations]).idxmax()
    aisles = pd.DataFrame({"end": deepest, "zone": layout.zone[deepest.index], "offset": layout.offset[deepest.index]})
    by_zone = aisles["offset"].abs().groupby(aisles["zone"])
    nearness, count, seen = by_zone.rank(method="first"), by_zone.transform("size"), set[bytes]()
    for width in (1, *(np.maximum(2, share * count) for share in LOOP_SHARES)):
        within = aisles[nearness <= width].sort_values("offset").groupby("zone")["end"]
        ends = ints(within.agg(["first", "last"]).reindex(layout.zone_of, fill_value=0))
        if ends.tobytes() not in seen:
            seen.add(ends.tobytes())
            own = np.arange(len(layout))[:, None]
            ends = np.where(layout.zone_of[ends] == layout.zone_of[own], ends, own)  # a zone may be all pinned
            yield _lengths(problem, np.hstack((ends, own))) - _lengths(problem, ends) + problem.level_costs


def _lengths(problem: ZoneProblem, trips: Ints) -> Floats:
    return problem.route.lengths(CSR(ints(np.arange(len(trips) + 1) * trips.shape[1]), ints(trips.ravel())))
