"""The default method: anneal on pair weights, then, for pod visits, polish by replaying the orders."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.correlation import CoOrders
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.anneal import anneal, sample_gains
from engine.planners.pods.search.gain_table import screen_for, screened_anneal, weights_among
from engine.planners.pods.search.pair_weights import Pairs, Weights, strongest_pairs
from engine.planners.pods.search.state import Shelves, shelves_for
from engine.planners.pods.search.visit_polish import polish, replay_for
from engine.site.orders import Orders, recency_weights
from engine.solving.search import Search
from engine.solving.worker import Worker, cooling

FADE = 0.4  # for visits, each further pod that a pair shares is worth this much of the last
HOT, COLD = 0.05, 0.025  # of a large and of a small loss, among the exchanges from a good plan
SIEVE, TRUST = 0.25, 0.25  # see `polish`
LINES_A_MOVE = 8  # replaying this many order lines takes about as long as pricing one exchange
ANNEALING_SHARE = 0.4  # of the budget, for visits
ROUNDS, MOST_PARTS = 8, 4  # of sharing out the pods among threads
LEAST_PART, LEAST_PART_TO_ANNEAL = 100, 2000  # open slots; smaller parts lose more in reach than they gain in moves
WHOLE = (0.0, 1.0)

Work = Callable[[Ints, Flags | None, tuple[float, float], Worker[Ints]], None]


class Losses(NamedTuple):
    """The first decile, the median and the last decile."""

    small: float
    typical: float
    large: float


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    filling = random_fill(problem, search.options.seed) if problem.start is None else problem.start
    search.keep(filling)
    if not len(problem.incoming) or search.over:
        return filling
    orders = problem.orders if problem.objective == "visits" else None
    weights = recency_weights(orders, search.random) if orders else np.zeros(0)
    # A pair in a long order says less about either SKU than a pair ordered alone.
    source = CoOrders(orders, weights / np.sqrt(orders.lines.sizes)) if orders else problem.correlation
    pairs = strongest_pairs(source.rows, problem.incoming, problem.sku_count, lambda: search.stopped)
    if pairs is None:
        return filling
    landscape = _Landscape(problem, pairs, FADE if orders else 1)
    # Reading a large history may have used up the time. The descent below is worth far more than its moment.
    search.extend_deadline(0.1)

    # A quick descent gives Stop something good to keep, and shows the scale of the weights.
    if found := search.phase(partial(landscape.anneal, Losses(0, 0, 0), None, filling, None, WHOLE), share=0.03):
        search.keep(filling := found.solution)
    if search.over:
        return filling
    losses = landscape.losses(filling, search.random)
    if not orders:
        return _anneal_the_faster_way(landscape, losses, filling, search)
    filling = _in_parts(
        problem, search, partial(landscape.anneal, losses, None), filling, ANNEALING_SHARE, LEAST_PART_TO_ANNEAL
    )
    if not search.over:
        search.keep(filling)
        filling = _in_parts(problem, search, partial(landscape.polish, orders, weights, losses), filling, 1, LEAST_PART)
    return filling


def _anneal_the_faster_way(landscape: "_Landscape", losses: Losses, filling: Ints, search: Search[Ints]) -> Ints:
    """Screening wins where few exchanges come close, and aiming at partners where weights are few and skewed."""
    problem = landscape.problem
    if (among := weights_among(landscape.pairs, problem.slots.pod_count)) is not None:
        plain, screened = (
            search.phase(partial(landscape.anneal, losses, table, filling, None, WHOLE), share=0.04)
            for table in (None, among)
        )
        for pilot in filter(None, (plain, screened)):
            search.keep(pilot.solution)
        if plain and screened and screened.cost <= plain.cost:
            found = search.phase(partial(landscape.anneal, losses, among, filling, None, WHOLE))
            return found.solution if found else filling
    return _in_parts(problem, search, partial(landscape.anneal, losses, None), filling, 1, LEAST_PART_TO_ANNEAL)


def _in_parts(
    problem: PodProblem, search: Search[Ints], work: Work, filling: Ints, share: float, least_part: int
) -> Ints:
    """Round by round, each thread works on its own random part of the pods, and the parts are put together."""
    pod_of = problem.slots.pod_of
    parts = max(1, min(search.options.thread_count, MOST_PARTS, len(problem.open_slots) // least_part))
    rounds = ROUNDS if parts > 1 else 1
    with_room = np.unique(pod_of[problem.open_slots])
    if len(with_room) < 2 * parts:
        parts = rounds = 1
    for done in range(rounds):
        part_of = np.full(problem.slots.pod_count, -1)
        part_of[search.random.permutation(with_room)] = np.arange(len(with_room)) % parts

        def on_own_part(worker: Worker[Ints], start: Ints = filling, done: int = done, part_of: Ints = part_of) -> None:
            work(start, part_of == worker.index % parts, (done / rounds, (done + 1) / rounds), worker)

        workers = search.run_workers(on_own_part, share / rounds / (1 - share * done / rounds))
        for part in range(parts):
            if offers := [worker.best for worker in workers[part::parts] if worker.best]:
                filling = np.where(part_of[pod_of] == part, min(offers, key=lambda offer: offer.cost).solution, filling)
    return filling


@dataclass(frozen=True)
class _Landscape:
    problem: PodProblem
    pairs: Pairs
    fade: float

    def _shelves(self, filling: Ints, random: np.random.Generator, pods: Flags | None = None) -> Shelves:
        return shelves_for(self.problem, self.pairs, filling, random, self.fade, pods)

    def losses(self, filling: Ints, random: np.random.Generator) -> Losses:
        gains = np.zeros(4000)
        sample_gains(self._shelves(filling, random), gains)
        sizes = np.abs(gains[np.abs(gains) > 1e-6 * np.abs(gains).max()])  # less is rounding
        return Losses(*np.quantile(sizes, (0.1, 0.5, 0.9)).tolist()) if len(sizes) else Losses(0, 0, 0)

    def anneal(
        self,
        losses: Losses,
        among: Weights | None,
        start: Ints,
        pods: Flags | None,
        span: tuple[float, float],
        worker: Worker[Ints],
    ) -> None:
        """Goes through this `span` of the cooling. Midway, the filling in hand counts and not the best seen."""
        shelves = self._shelves(start, worker.random, pods)
        screen = None if among is None else screen_for(shelves, among)
        clock = np.zeros(16, np.int64)
        for moves, progress in worker.slices():
            overall = span[0] + progress * (span[1] - span[0])
            frozen = overall >= 0.98 or not losses.small
            temperature = 0.0 if frozen else cooling(HOT * losses.large, COLD * losses.small, overall)
            if screen:
                screened_anneal(shelves, screen, clock, worker.moves_done, temperature)
            else:
                anneal(shelves, moves, temperature)
            worker.offer(-shelves.worth[0], shelves.filling.copy, even_if_worse=span[1] < 1)

    def polish(
        self,
        orders: Orders,
        weights: Floats,
        losses: Losses,
        start: Ints,
        pods: Flags | None,
        _: object,
        worker: Worker[Ints],
    ) -> None:
        shelves = self._shelves(start, worker.random, pods)
        replay = replay_for(shelves, orders, weights)
        for _ in worker.slices():
            polish(shelves, replay, worker.moves_done * LINES_A_MOVE, SIEVE * losses.typical, TRUST)
            worker.offer(replay.total[0] - TRUST * shelves.worth[0], shelves.filling.copy)
