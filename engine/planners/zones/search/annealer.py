"""Simulated annealing on all threads: its temperatures, its rounds, and the penalty on moves under a cap.

With time to spare, each thread anneals the whole slotting on its own and the best one wins. With less, the threads
share out the aisles, and their parts are joined and dealt afresh round by round. Under a cap, each SKU that is away
from home pays a penalty, which rises while the cap is nearly reached and falls while it is not.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, ints
from engine.planners.zones.construction.caps import without_needless_moves
from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.saving.curve import MIN_MOVE_GAIN
from engine.planners.zones.search.pair_annealing import PairAnnealing
from engine.planners.zones.search.state import (
    LINES_PER_MOVE,
    AnnealingLoop,
    ExchangeAcceptance,
    moves_left,
    new_search_state,
)
from engine.planners.zones.search.trip_annealing import TripAnnealing
from engine.site.forecast import MIN_ORDERS, thinned
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import STAGES, Worker, best_of, cooling

# Temperatures are shares of the cost that a SKU causes, on average. A longer run starts hotter.
COLD, HOTTEST = 0.004, 0.1
HEAT_BY_SWEEPS = 0.0045  # the start temperature, per root of the sweeps; a *sweep* tries every exchange once
CAPPED_HEAT = 0.3  # the share of that temperature at which a run under a cap on moves starts
FROZEN_FROM = 0.95  # from this progress on, nothing worse is accepted
AMPLE_SWEEPS = 2000  # with more at hand, fresh starts pay better than slower cooling
THINNING_SWEEPS = 400  # with fewer at hand, a sample of the orders gains more in sweeps than it loses
MAX_STARTS, MAX_ROUNDS = 8, 100
ROUND_MOVES = 4e5  # the fewest moves for which it pays to share out the aisles among threads afresh
ROUND_STARTS = 10  # a round is at least so many times the work of starting it
# The exact loop gets this share of a run: on a short history, for single orders, and for carts. In the first two,
# the stand-in knows least.
EXACT_SHARES = (0.8, 0.5, 0.25)
MIN_PAIR_SWEEPS = 20  # with fewer at hand, the quick loop has more left to gain than the exact one
PENALTY_RATE = 4  # the penalty on a move may change by e to this power in one run


class _Round(NamedTuple):
    """A round is a `span` of a run's progress, during which each of the `parts` of the aisles is searched apart."""

    loop: AnnealingLoop
    hot: float
    cap: int | None
    starts: int
    span: tuple[float, float]
    parts: list[Ints]


class Annealer:
    def __init__(self, problem: ZoneProblem, search: Search[Ints], stand_in: StandIn) -> None:
        self._problem, self._search = problem, search
        layout, thread_count = problem.layout, search.options.thread_count
        aisles, orders, weights = np.unique(layout.aisle_of[problem.open_locations]), problem.orders, problem.weights
        if moves_left(search) * LINES_PER_MOVE < THINNING_SWEEPS * len(aisles) * len(orders.lines.values):
            orders, weights = thinned(orders, weights, search.random)
        self._pairs = PairAnnealing(problem, stand_in, orders, weights)
        self._trips = None if problem.picks_singly_by_return else TripAnnealing(problem, search.random)
        picked_skus = max(1, int(np.count_nonzero(problem.picks)))
        self._metres_per_sku = max(search.kept.rank, 1e-9) / picked_skus
        self._temperature_factor = np.sqrt(np.maximum(problem.demand, 0.5) * picked_skus / problem.picks.sum())
        self._aisles = ints(aisles[np.argsort(abs(layout.offset[aisles]), kind="stable")])
        # A group's aisles go to one thread, as a zone's load is known only to a thread that has all of them.
        groups = layout.zone[self._aisles] if problem.max_load else self._aisles
        self._group_of = np.unique(groups, return_inverse=True)[1]
        self._penalties, self._latest_work = [self._metres_per_sku] * thread_count, 0
        # A short history is planned as it is, and there a SKU only goes home if that costs nothing.
        self._least_penalty = self._metres_per_sku * (MIN_MOVE_GAIN if len(problem.orders) >= MIN_ORDERS else 1e-9)

    @property
    def sweeps_left(self) -> float:
        return self._sweeps_left(self._pairs)

    def _sweeps_left(self, loop: AnnealingLoop) -> float:
        return moves_left(self._search) * LINES_PER_MOVE / loop.sweep_work

    def loops_for(self, share: float) -> list[tuple[AnnealingLoop, float]]:
        """Lists the loops to run in turn on this share of the budget, each with its share of what is left by then."""
        problem = self._problem
        exact = share * EXACT_SHARES[0 if len(problem.orders) < MIN_ORDERS else 1 if problem.cart_orders == 1 else 2]
        if not self._trips or exact * self._sweeps_left(self._trips) < 1 or share * self.sweeps_left < MIN_PAIR_SWEEPS:
            return [(self._pairs, share)]
        return [(self._pairs, share - exact), (self._trips, exact / (1 - share + exact))]

    def reset_move_penalty(self, marginal_gain: float) -> None:
        """Sets the first penalty on a move, from what the last moves under the cap may gain."""
        self._penalties = [max(marginal_gain / 2, 1e-3 * self._metres_per_sku)] * len(self._penalties)

    def run(self, loop: AnnealingLoop, slotting: Ints, cap: int | None, share: float) -> Ints:
        """Anneals a slotting for this share of the budget that is left, with at most `cap` SKUs away from home."""
        search, groups = self._search, int(self._group_of.max()) + 1
        moves, sweeps = share * moves_left(search), share * self._sweeps_left(loop)
        parts = 1 if sweeps > AMPLE_SWEEPS else max(1, min(search.options.thread_count, groups // 2))
        round_moves = max(ROUND_MOVES, ROUND_STARTS * loop.round_work / LINES_PER_MOVE)
        rounds = int(min(MAX_ROUNDS if parts > 1 else loop.min_rounds, max(1, moves / round_moves)))
        hot = min(HOTTEST, HEAT_BY_SWEEPS * math.sqrt(sweeps)) * (1 if cap is None else CAPPED_HEAT)
        starts = int(min(MAX_STARTS, max(1, sweeps // AMPLE_SWEEPS))) if cap is None and rounds == 1 else 1
        if not search.over:
            loop.begin_run(slotting)
        for done in range(rounds):
            if not search.over:
                loop.begin_round(slotting, self._latest_work)
            part_of = search.random.permutation(groups)[self._group_of] % parts
            aisles = [self._aisles[part_of == part] for part in range(parts)]
            this_round = _Round(loop, hot, cap, starts, (done / rounds, (done + 1) / rounds), aisles)
            work = partial(self._work, slotting, this_round)
            if not (workers := search.run_workers(work, share / rounds / (1 - share * done / rounds))):
                break
            self._latest_work = workers[0].moves_done * LINES_PER_MOVE
            geometric_mean = math.prod(penalty ** (1 / len(workers)) for penalty in self._penalties)
            self._penalties = [geometric_mean] * len(workers)
            slotting = self._joined(slotting, aisles, workers)
            search.show(slotting)
            search.report()
        return without_needless_moves(self._problem, slotting)

    def _joined(self, slotting: Ints, parts: list[Ints], workers: list[Worker[Ints]]) -> Ints:
        """Returns the slotting with each part of the aisles as the best of its workers left it."""
        for part, aisles in enumerate(parts):
            if best := best_of(workers[part :: len(parts)]):
                slotting = np.where(np.isin(self._problem.layout.aisle_of, aisles), best.solution, slotting)
        return slotting

    def _work(self, start: Ints, this_round: _Round, worker: Worker[Ints]) -> None:
        """Anneals one thread's part for a round. Before the last round it offers its latest slotting, not its best."""
        loop, hot, run_cap, starts, (first, end), parts = this_round
        state = new_search_state(self._problem, start, new_rng_state(worker.random))
        part, moved, previous = worker.index % len(parts), int(state.moved[0]), first
        anneal, scale = loop.loop_for(state, parts[part], worker.index), loop.heat * self._metres_per_sku
        cap = len(start) if run_cap is None else moved + (run_cap - moved + part) // len(parts)
        for _, progress in worker.slices(max(10, round(STAGES * (end - first)))):
            overall = min(first + progress * (end - first), 1 - 1e-9) * starts % 1
            frozen = overall >= FROZEN_FROM or not hot
            temperature = 0.0 if frozen else scale * cooling(hot, min(COLD, hot / 3), overall)
            penalty = self._least_penalty
            if run_cap is not None:
                # The penalty keeps a little room under the cap, so that a good move can replace a poor one.
                near_cap = state.moved[0] > cap - 2 - run_cap // 50
                self._penalties[worker.index] *= math.exp(PENALTY_RATE * (overall - previous) * (1 if near_cap else -1))
                penalty, previous = (
                    max(penalty, self._penalties[worker.index] * min(1, 10 * (1 - overall)) ** 2),
                    overall,
                )
            acceptance = ExchangeAcceptance(temperature, self._temperature_factor, penalty, cap)
            anneal(acceptance, worker.moves_done * LINES_PER_MOVE)
            worker.offer(state.cost_change[0], state.slotting.copy, even_if_worse=end < 1)
