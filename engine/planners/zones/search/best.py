"""The default method: anneals the walking distance itself, and under rising caps on moves for the saving curve."""

import numpy as np

from engine.arrays import Ints
from engine.planners.zones.baselines import by_frequency
from engine.planners.zones.caps import least_change, tidied, towards
from engine.planners.zones.evaluate import distance
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.savings import ladder
from engine.planners.zones.search.annealer import Annealer
from engine.solving.search import Search

LADDER_SHARE = 0.2  # of the budget goes to the saving curve
LEAST_SECONDS = 0.1


def solve(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    starts = [each for each in (least_change(problem), by_frequency(problem), problem.start) if each is not None]
    for start in filter(problem.within_caps, starts):
        search.keep(tidied(problem, start))
    if search.over or len(problem.open_locations) < 2 or not len(problem.movable):
        return search.kept[1]
    annealer = Annealer(problem, search)
    search.extend_deadline(LEAST_SECONDS)
    stored, cap = int(np.count_nonzero(problem.layout.home[problem.movable] >= 0)), problem.max_moves
    if cap is None or cap >= stored:
        search.keep(annealer.run(search.kept[1], None, 1 - LADDER_SHARE * (stored > 0)))
        _climb(problem, search, annealer, ladder(problem.layout.moved(search.kept[1])), 1)
    else:
        _climb(problem, search, annealer, [*ladder(cap), cap], LADDER_SHARE)
        for rung in search.tighter_solutions[-1:]:
            search.keep(rung)
        search.keep(annealer.run(search.kept[1], cap, 1))
    return search.kept[1]


def _climb(problem: ZoneProblem, search: Search[Ints], annealer: Annealer, caps: list[int], share: float) -> None:
    """A plan for each cap in turn, as the search's by-products. A higher cap gets more of the time."""
    slotting = least_change(problem)
    caps = [cap for cap in caps if cap > problem.layout.moved(slotting)]
    if search.stopped or not caps:
        return
    wins, parts_of_best = annealer.quick_wins(slotting), towards(problem, search.kept[1], caps)
    shares = share * np.sqrt(caps) / np.sqrt(caps).sum()
    for done, cap in enumerate(caps):
        while not search.stopped and wins.step(cap):
            pass
        if search.stopped:
            return
        annealer.expect_gain(wins.last_gain)
        start = min((slotting, wins.slotting, parts_of_best[done]), key=lambda each: distance(problem, each))
        found = annealer.run(start, cap, min(1, shares[done] / (1 - shares[:done].sum())))
        slotting = min((found, start), key=lambda each: distance(problem, each))
        search.tighter_solutions.append(slotting)
