"""The default method, which anneals the pick time itself by exchanging the contents of two locations.

It climbs the saving curve. Under each of some rising caps on the moves it anneals the best slotting known that obeys
the cap, so that each point builds on the last. Orders count by their weights in the forecast, both in the search and
when its results are compared.
"""

from functools import partial

import numpy as np

from engine.arrays import NONE, Ints
from engine.planners.zones.baselines import by_frequency
from engine.planners.zones.construction.caps import least_change, without_needless_moves
from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.evaluate import forecast_cost
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.saving.curve import curve_caps
from engine.planners.zones.search.annealer import Annealer
from engine.planners.zones.search.greedy_start import GreedyStart
from engine.planners.zones.search.patterns import best_pattern
from engine.planners.zones.search.state import new_search_state
from engine.solving.rng import new_rng_state
from engine.solving.search import Search

# The plan that is likely to be delivered gets this share of the budget beyond its own part, by the sweeps at hand.
# With very few, the other points would gain next to nothing from theirs.
FOCUS_SHARES, AT_SWEEPS = (0.85, 0.4), (4, 20)
MIN_SECONDS = 0.1


class _Archive:
    """The archive has the slottings found so far that obey all rules but the cap on moves."""

    def __init__(self, problem: ZoneProblem) -> None:
        self._problem, self._found = problem, list[tuple[float, int, Ints]]()

    def add(self, slotting: Ints) -> None:
        problem = self._problem
        if (
            problem.keeps_pins(slotting)
            and problem.fits(slotting)
            and problem.loads(slotting).max() <= problem.max_picks
        ):
            self._found.append((forecast_cost(problem, slotting), problem.layout.moved(slotting), slotting))

    def best_within(self, cap: int | None) -> Ints:
        within = (each for each in self._found if cap is None or each[1] <= cap)
        return min(within, key=lambda each: each[:2])[2]


def solve(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    search.judge_by(partial(forecast_cost, problem))
    archive, least = _Archive(problem), least_change(problem)
    for start in (least, without_needless_moves(problem, by_frequency(problem, problem.demand)), *problem.starts):
        archive.add(start)
    search.keep(archive.best_within(problem.max_moves))
    if search.stopped or len(problem.open_locations) < 2 or not len(problem.movable):
        return search.kept.solution
    caps, fewest = curve_caps(problem), problem.layout.moved(least)
    if search.iterations_left > 0 and search.options.seconds > 0:
        _climb(problem, search, archive, least, [cap for cap in caps if cap > fewest])
    search.tighter_solutions += (archive.best_within(max(cap, fewest)) for cap in caps)
    return archive.best_within(problem.max_moves)


def _climb(problem: ZoneProblem, search: Search[Ints], archive: _Archive, least: Ints, caps: list[int]) -> None:
    """Anneals under each of the rising caps, and then under the problem's own. A higher cap gets more of the time."""
    stand_in = StandIn(problem, search.random, search.options.thread_count)
    pick_costs = [problem.single_pick_costs]
    if not problem.picks_singly_by_return:
        pattern = best_pattern(problem, search, stand_in)
        archive.add(without_needless_moves(problem, pattern.slotting))
        # Many moves can build the pattern. A few do best where the carts go today.
        stand_in.follow(least)
        pick_costs = [stand_in.pick_costs, pattern.pick_costs]
    annealer = Annealer(problem, search, stand_in)
    search.extend_deadline(MIN_SECONDS)
    greedy_starts = [
        GreedyStart(problem, new_search_state(problem, least, new_rng_state(search.random)), each)
        for each in pick_costs
    ]
    stored = int(np.count_nonzero(problem.layout.home != NONE))
    top = problem.max_moves if problem.max_moves is not None and problem.max_moves < stored else None
    rungs: list[int | None] = [*caps, top]
    shares = np.cbrt([*caps, max(1, stored if top is None else top)])
    focus_share = float(np.interp(annealer.sweeps_left, AT_SWEEPS, FOCUS_SHARES))
    shares *= (1 - focus_share) / shares.sum()
    shares[rungs.index(problem.focus) if problem.focus in rungs else -1] += focus_share
    for done, cap in enumerate(rungs):
        if cap is not None:
            for greedy in greedy_starts:
                while not search.stopped and greedy.step(cap):
                    pass
                archive.add(greedy.slotting)
            annealer.reset_move_penalty(greedy_starts[0].marginal_gain)
        for loop, share in annealer.loops_for(shares[done] / shares[done:].sum()):
            if search.stopped:
                return
            archive.add(annealer.run(loop, archive.best_within(cap), cap, share))
        search.keep(archive.best_within(problem.max_moves))
