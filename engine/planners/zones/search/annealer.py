"""Runs the annealing on all threads: its temperatures, its rounds, and the price of a move under a cap."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, ints
from engine.planners.zones.caps import tidied
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.search.aisle_pair import pair_for
from engine.planners.zones.search.anneal import Terms, anneal
from engine.planners.zones.search.greedy_start import QuickWins
from engine.planners.zones.search.state import racks_for, state_for
from engine.site.orders import demand_weights
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import STAGES, Worker, cooling

# Temperatures are shares of the distance that a SKU causes, on average. A longer run starts hotter.
COLD, HOTTEST, HEAT_BY_SWEEPS = 0.004, 0.1, 0.0045
CAPPED_HEAT = 0.3
FROZEN_FROM = 0.95
LINES_A_MOVE = 8  # so that an iteration takes about as long as in the other planners
MOVES_A_SECOND = 1e7  # roughly; it only shapes the schedule
AMPLE_SWEEPS = 2000  # over all pairs of aisles; with more at hand, fresh starts pay better than slower cooling
MOST_STARTS, MOST_ROUNDS, ROUND_MOVES = 8, 100, 4e5
PRICE_PACE = 6  # the price of a move may change by e to this power in one run


class _Round(NamedTuple):
    """The `span` of a run for which each of the `parts` of the aisles is searched on its own."""

    hot: float
    cap: int | None
    starts: int
    span: tuple[float, float]
    parts: list[Ints]


class Annealer:
    def __init__(self, problem: ZoneProblem, search: Search[Ints]) -> None:
        self._problem, self._search = problem, search
        orders, layout, weight = problem.orders, problem.layout, demand_weights(problem.orders)
        self._racks = racks = racks_for(problem, weight / weight.mean())
        self._pairs = [pair_for(racks) for _ in range(search.options.thread_count)]
        self._demand = np.bincount(orders.lines.values, racks.weight[orders.lines.owners], orders.sku_count + 1)
        picked = max(1, int(np.count_nonzero(problem.picks)))
        self._scale = max(search.kept[0], 1e-9) / picked
        self._warmth = np.sqrt(np.maximum(self._demand, 0.5) * picked / problem.picks.sum())
        aisles = np.unique(layout.aisle_of[problem.open_locations])
        self._aisles = ints(aisles[np.argsort(abs(layout.offset[aisles]), kind="stable")])
        # A zone's load is known only to the thread that has all its aisles.
        units = layout.zone[self._aisles] if problem.max_load else self._aisles
        self._unit_of = np.unique(units, return_inverse=True)[1]
        self._sweep = (len(aisles) * len(racks.orders_of.values) + len(layout) ** 2 / 4) / LINES_A_MOVE
        self._prices = [self._scale] * search.options.thread_count

    def quick_wins(self, start: Ints) -> QuickWins:
        state = state_for(self._problem, self._racks, start, new_rng_state(self._search.random))
        return QuickWins(self._problem, self._racks, state, self._demand.astype(float))

    def expect_gain(self, gain: float) -> None:
        """Sets the first price of a move, from what the last ones under the cap may gain."""
        self._prices = [max(gain / 2, 1e-3 * self._scale)] * len(self._prices)

    def run(self, slotting: Ints, cap: int | None, share: float) -> Ints:
        """With time to spare, each thread anneals on its own. Else they share out the aisles, round by round."""
        search, units = self._search, int(self._unit_of.max()) + 1
        moves = search.iterations_left if search.iterations_left < math.inf else MOVES_A_SECOND * search.seconds_left
        sweeps = share * max(0, moves) / self._sweep
        parts = 1 if sweeps > AMPLE_SWEEPS else max(1, min(search.options.thread_count, units // 2))
        rounds = int(min(MOST_ROUNDS, max(1, share * moves / ROUND_MOVES))) if parts > 1 else 1
        hot = min(HOTTEST, HEAT_BY_SWEEPS * math.sqrt(sweeps)) * (1 if cap is None else CAPPED_HEAT)
        starts = int(min(MOST_STARTS, max(1, sweeps // AMPLE_SWEEPS))) if cap is None else 1
        for done in range(rounds):
            part_of = search.random.permutation(units)[self._unit_of] % parts
            aisles = [self._aisles[part_of == part] for part in range(parts)]
            this = _Round(hot, cap, starts, (done / rounds, (done + 1) / rounds), aisles)
            work = partial(self._work, slotting, this)
            if not (workers := search.run_workers(work, share / rounds / (1 - share * done / rounds))):
                break
            self._prices = [math.prod(price ** (1 / len(workers)) for price in self._prices)] * len(workers)
            for part in range(parts):
                if offers := [worker.best for worker in workers[part::parts] if worker.best]:
                    inside = np.isin(self._problem.layout.aisle_of, aisles[part])
                    slotting = np.where(inside, min(offers, key=lambda offer: offer.cost).solution, slotting)
            search.show(slotting)
            search.report()
        return tidied(self._problem, slotting)

    def _work(self, start: Ints, this: _Round, worker: Worker[Ints]) -> None:
        """Midway through a run, the slotting in hand counts and not the best seen."""
        state = state_for(self._problem, self._racks, start, new_rng_state(worker.random))
        part, (first, end) = worker.index % len(this.parts), this.span
        moved, last = int(state.moved[0]), first
        cap = len(start) if this.cap is None else moved + (this.cap - moved + part) // len(this.parts)
        for _, progress in worker.slices(max(10, round(STAGES * (end - first)))):
            overall = min(first + progress * (end - first), 1 - 1e-9) * this.starts % 1
            frozen = overall >= FROZEN_FROM or not this.hot
            temperature = 0.0 if frozen else self._scale * cooling(this.hot, min(COLD, this.hot / 3), overall)
            price = 1e-9 * self._scale  # enough to send a SKU home if that costs nothing
            if this.cap is not None:
                # The price keeps a little room under the cap, so that a good move can replace a poor one.
                crowded = state.moved[0] > cap - 2 - this.cap // 50
                self._prices[worker.index] *= math.exp(PRICE_PACE * (overall - last) * (1 if crowded else -1))
                price, last = self._prices[worker.index] * min(1, 10 * (1 - overall)) ** 2, overall
            terms, work = Terms(temperature, self._warmth, price, cap), worker.moves_done * LINES_A_MOVE
            anneal(self._racks, state, self._pairs[worker.index], this.parts[part], terms, work)
            worker.offer(state.change[0], state.slotting.copy, even_if_worse=end < 1)
