"""The default method, which anneals the walking distance itself by exchanging the contents of two locations.

It starts from the best of today's slotting, slotting by frequency and any earlier plan. Part of its budget goes to
the same search under rising caps on the moves, whose plans become the points of the saving curve.
"""

import numpy as np

from engine.arrays import Ints
from engine.planners.zones.baselines import by_frequency
from engine.planners.zones.construction.caps import least_change, partial_slottings, without_needless_moves
from engine.planners.zones.evaluate import distance
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.savings import curve_caps
from engine.planners.zones.search.annealer import Annealer
from engine.solving.search import Search

CURVE_SHARE = 0.2  # of the budget goes to the saving curve
MIN_SECONDS = 0.1


def solve(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    starts = [each for each in (least_change(problem), by_frequency(problem), problem.start) if each is not None]
    for start in filter(problem.within_caps, starts):
        search.keep(without_needless_moves(problem, start))
    if search.over or len(problem.open_locations) < 2 or not len(problem.movable):
        return search.kept.solution
    annealer = Annealer(problem, search)
    search.extend_deadline(MIN_SECONDS)
    stored, cap = int(np.count_nonzero(problem.layout.home[problem.movable] >= 0)), problem.max_moves
    if cap is None or cap >= stored:
        search.keep(annealer.run(search.kept.solution, None, 1 - CURVE_SHARE * (stored > 0)))
        _solve_under_caps(problem, search, annealer, curve_caps(problem.layout.moved(search.kept.solution)), 1)
    else:
        _solve_under_caps(problem, search, annealer, [*curve_caps(cap), cap], CURVE_SHARE)
        for under_cap in search.tighter_solutions[-1:]:
            search.keep(under_cap)
        search.keep(annealer.run(search.kept.solution, cap, 1))
    return search.kept.solution


def _solve_under_caps(
    problem: ZoneProblem, search: Search[Ints], annealer: Annealer, caps: list[int], share: float
) -> None:
    """Adds a plan for each of the rising caps to `search.tighter_solutions`. A higher cap gets more of the time."""
    slotting = least_change(problem)
    caps = [cap for cap in caps if cap > problem.layout.moved(slotting)]
    if search.stopped or not caps:
        return
    greedy, parts_of_best = annealer.greedy_start(slotting), partial_slottings(problem, search.kept.solution, caps)
    shares = share * np.sqrt(caps) / np.sqrt(caps).sum()
    for done, cap in enumerate(caps):
        while not search.stopped and greedy.step(cap):
            pass
        if search.stopped:
            return
        annealer.reset_move_penalty(greedy.marginal_gain)
        start = min((slotting, greedy.slotting, parts_of_best[done]), key=lambda each: distance(problem, each))
        found = annealer.run(start, cap, min(1, shares[done] / (1 - shares[:done].sum())))
        slotting = min((found, start), key=lambda each: distance(problem, each))
        search.tighter_solutions.append(slotting)
