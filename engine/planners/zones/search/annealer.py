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
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.saving.curve import MIN_MOVE_GAIN
from engine.planners.zones.search.greedy_start import GreedyStart
from engine.planners.zones.search.pair_annealing import PairAnnealing
from engine.planners.zones.search.return_tables import return_costs
from engine.planners.zones.search.state import ExchangeAcceptance, new_search_state
from engine.site.forecast import MIN_ORDERS, thinned
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import STAGES, Worker, best_of, cooling

# Temperatures are shares of the distance that a SKU causes, on average. A longer run starts hotter.
COLD, HOTTEST = 0.004, 0.1
HEAT_BY_SWEEPS = 0.0045  # the start temperature, per root of the sweeps; a *sweep* tries every exchange once
CAPPED_HEAT = 0.3  # the share of that temperature at which a run under a cap on moves starts
FROZEN_FROM = 0.95  # from this progress on, nothing worse is accepted
LINES_PER_MOVE = 8  # so that an iteration takes about as long as in the other planners
MOVES_PER_SECOND = 1e7  # roughly; it only shapes the schedule
AMPLE_SWEEPS = 2000  # with more at hand, fresh starts pay better than slower cooling
THINNING_SWEEPS = 400  # with fewer at hand, a sample of the orders gains more in sweeps than it loses
MAX_STARTS, MAX_ROUNDS = 8, 100
ROUND_MOVES = 4e5  # the fewest moves for which it pays to share out the aisles among threads afresh
PENALTY_RATE = 4  # the penalty on a move may change by e to this power in one run


class _Round(NamedTuple):
    """A round is a `span` of a run's progress, during which each of the `parts` of the aisles is searched apart."""

    hot: float
    cap: int | None
    starts: int
    span: tuple[float, float]
    parts: list[Ints]


class Annealer:
    def __init__(self, problem: ZoneProblem, search: Search[Ints]) -> None:
        self._problem, self._search = problem, search
        layout, thread_count = problem.layout, search.options.thread_count
        aisles, orders, weights = np.unique(layout.aisle_of[problem.open_locations]), problem.orders, problem.weights
        if self._moves_left * LINES_PER_MOVE < THINNING_SWEEPS * len(aisles) * len(orders.lines.values):
            orders, weights = thinned(orders, weights, search.random)
        # Only this depends on the kind of route. Costs of another type would choose their own loop here.
        self._annealing = PairAnnealing(problem, return_costs(layout), orders, weights, thread_count)
        picked_skus = max(1, int(np.count_nonzero(problem.picks)))
        self._metres_per_sku = max(search.kept.rank, 1e-9) / picked_skus
        self._temperature_factor = np.sqrt(np.maximum(problem.demand, 0.5) * picked_skus / problem.picks.sum())
        self._aisles = ints(aisles[np.argsort(abs(layout.offset[aisles]), kind="stable")])
        # A group's aisles go to one thread, as a zone's load is known only to a thread that has all of them.
        groups = layout.zone[self._aisles] if problem.max_load else self._aisles
        self._group_of = np.unique(groups, return_inverse=True)[1]
        self._sweep_moves = self._annealing.sweep_work(len(aisles)) / LINES_PER_MOVE
        self._penalties = [self._metres_per_sku] * thread_count
        # A short history is planned as it is, and there a SKU only goes home if that costs nothing.
        self._least_penalty = self._metres_per_sku * (MIN_MOVE_GAIN if len(problem.orders) >= MIN_ORDERS else 1e-9)

    @property
    def _moves_left(self) -> float:
        counted = self._search.iterations_left
        return max(0, counted if counted < math.inf else MOVES_PER_SECOND * self._search.seconds_left)

    @property
    def sweeps_left(self) -> float:
        return self._moves_left / self._sweep_moves

    def greedy_start(self, start: Ints) -> GreedyStart:
        state = new_search_state(self._problem, start, new_rng_state(self._search.random))
        return GreedyStart(self._problem, state, self._problem.demand)

    def reset_move_penalty(self, marginal_gain: float) -> None:
        """Sets the first penalty on a move, from what the last moves under the cap may gain."""
        self._penalties = [max(marginal_gain / 2, 1e-3 * self._metres_per_sku)] * len(self._penalties)

    def run(self, slotting: Ints, cap: int | None, share: float) -> Ints:
        """Anneals a slotting for this share of the budget that is left, with at most `cap` SKUs away from home."""
        search, groups = self._search, int(self._group_of.max()) + 1
        moves = self._moves_left
        sweeps = share * self.sweeps_left
        parts = 1 if sweeps > AMPLE_SWEEPS else max(1, min(search.options.thread_count, groups // 2))
        rounds = int(min(MAX_ROUNDS, max(1, share * moves / ROUND_MOVES))) if parts > 1 else 1
        hot = min(HOTTEST, HEAT_BY_SWEEPS * math.sqrt(sweeps)) * (1 if cap is None else CAPPED_HEAT)
        starts = int(min(MAX_STARTS, max(1, sweeps // AMPLE_SWEEPS))) if cap is None else 1
        for done in range(rounds):
            part_of = search.random.permutation(groups)[self._group_of] % parts
            aisles = [self._aisles[part_of == part] for part in range(parts)]
            this_round = _Round(hot, cap, starts, (done / rounds, (done + 1) / rounds), aisles)
            work = partial(self._work, slotting, this_round)
            if not (workers := search.run_workers(work, share / rounds / (1 - share * done / rounds))):
                break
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
        hot, run_cap, starts, (first, end), parts = this_round
        state = new_search_state(self._problem, start, new_rng_state(worker.random))
        anneal = self._annealing.loop_for(state, worker.index)
        part, moved, previous = worker.index % len(parts), int(state.moved[0]), first
        cap = len(start) if run_cap is None else moved + (run_cap - moved + part) // len(parts)
        for _, progress in worker.slices(max(10, round(STAGES * (end - first)))):
            overall = min(first + progress * (end - first), 1 - 1e-9) * starts % 1
            frozen = overall >= FROZEN_FROM or not hot
            temperature = 0.0 if frozen else self._metres_per_sku * cooling(hot, min(COLD, hot / 3), overall)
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
            anneal(parts[part], acceptance, worker.moves_done * LINES_PER_MOVE)
            worker.offer(state.cost_change[0], state.slotting.copy, even_if_worse=end < 1)
