"""The phases of `best` that a worker can run, and how the threads share out a large warehouse."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Ints
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.anneal import anneal, sample_gains
from engine.planners.pods.search.gain_table import anneal_with_table, new_gain_table
from engine.planners.pods.search.pair_weights import PairWeights, Weights
from engine.planners.pods.search.state import PodSearchState, new_search_state
from engine.planners.pods.search.visit_polish import new_order_visits, polish
from engine.site.orders import Orders
from engine.solving.search import Search
from engine.solving.worker import Worker, cooling

HOT, COLD = 0.05, 0.025  # of a large and of a small loss, among the exchanges from a good plan
FILTER_TEMPERATURE = 0.25  # of a typical loss; see `polish`
PROXY_WEIGHT = 0.25  # visits that the polish gives up for a unit of pair weight
LINES_PER_MOVE = 8  # replaying this many order lines takes about as long as evaluating one exchange
ROUNDS, MAX_PARTS = 8, 4  # of sharing out the pods among threads
MIN_PART, MIN_PART_TO_ANNEAL = 100, 2000  # open slots; smaller parts lose more in reach than they gain in moves


class LossDeciles(NamedTuple):
    """These are the first decile, the median and the last decile of what a proposed exchange loses."""

    small: float
    typical: float
    large: float


class CoolingSpan(NamedTuple):
    """A span is the part of the cooling schedule, which runs from 0 to 1, that one round goes through."""

    start: float
    end: float


DESCENT = LossDeciles(0, 0, 0)  # these give a temperature of 0
WHOLE = CoolingSpan(0.0, 1.0)

# A phase searches from an assignment, in the given pods or else in all, and offers what it finds to the worker.
Phase = Callable[[Ints, Flags | None, CoolingSpan, Worker[Ints]], None]


def in_parts(
    problem: PodProblem,
    search: Search[Ints],
    phase: Phase,
    assignment: Ints,
    share: float,
    least_part: int,
    least_seconds: float = 0,
) -> Ints:
    """Runs a phase in rounds. In each, every thread takes a random part of the pods, and the parts are merged.

    A round takes a while to start, so there are only as many as can each have `least_seconds`.
    """
    pod_of = problem.slots.pod_of
    parts = max(1, min(search.options.thread_count, MAX_PARTS, len(problem.open_slots) // least_part))
    affordable = share * search.seconds_left / least_seconds if least_seconds else ROUNDS
    rounds = int(min(ROUNDS, max(1, affordable))) if parts > 1 else 1
    with_room = np.unique(pod_of[problem.open_slots])
    if len(with_room) < 2 * parts:
        parts = rounds = 1
    for done in range(rounds):
        part_of = np.full(problem.slots.pod_count, -1)
        part_of[search.random.permutation(with_room)] = np.arange(len(with_room)) % parts

        def on_own_part(
            worker: Worker[Ints], start: Ints = assignment, done: int = done, part_of: Ints = part_of
        ) -> None:
            phase(start, part_of == worker.index % parts, CoolingSpan(done / rounds, (done + 1) / rounds), worker)

        workers = search.run_workers(on_own_part, share / rounds / (1 - share * done / rounds))
        for part in range(parts):
            if offers := [worker.best for worker in workers[part::parts] if worker.best]:
                best = min(offers, key=lambda offer: offer.cost)
                assignment = np.where(part_of[pod_of] == part, best.solution, assignment)
    return assignment


@dataclass(frozen=True)
class PodPhases:
    """These are the phases that a worker can run, on pair weights that all threads share."""

    problem: PodProblem
    pairs: PairWeights
    discount: float
    demand: Floats | None = None  # by SKU, if the pods' loads are to be even

    def _state(self, assignment: Ints, random: np.random.Generator, pods: Flags | None = None) -> PodSearchState:
        return new_search_state(self.problem, self.pairs, assignment, random, self.discount, pods, self.demand)

    def sample_losses(self, assignment: Ints, random: np.random.Generator) -> LossDeciles:
        gains = np.zeros(4000)
        sample_gains(self._state(assignment, random), gains)
        sizes = np.abs(gains[np.abs(gains) > 1e-6 * np.abs(gains).max()])  # less is rounding
        return LossDeciles(*np.quantile(sizes, (0.1, 0.5, 0.9)).tolist()) if len(sizes) else DESCENT

    def anneal(
        self,
        losses: LossDeciles,
        incoming_weights: Weights | None,
        start: Ints,
        pods: Flags | None,
        span: CoolingSpan,
        worker: Worker[Ints],
    ) -> None:
        """Anneals through a span of the cooling, with a gain table if `incoming_weights` is given.

        Before the last span, it offers the current assignment and not the best seen, for the next to go on from.
        """
        state = self._state(start, worker.random, pods)
        table = None if incoming_weights is None else new_gain_table(state, incoming_weights)
        for moves, progress in worker.slices():
            overall = span.start + progress * (span.end - span.start)
            frozen = overall >= 0.98 or not losses.small
            temperature = 0.0 if frozen else cooling(HOT * losses.large, COLD * losses.small, overall)
            if table:
                anneal_with_table(state, table, worker.moves_done, temperature)
            else:
                anneal(state, moves, temperature)
            worker.offer(-state.objective[0], state.assignment.copy, even_if_worse=span.end < 1)

    def polish(
        self,
        orders: Orders,
        weights: Floats,
        losses: LossDeciles,
        start: Ints,
        pods: Flags | None,
        span: CoolingSpan,
        worker: Worker[Ints],
    ) -> None:
        """Polishes on the orders' visits. It does not cool, so `span` means nothing to it."""
        state = self._state(start, worker.random, pods)
        history = new_order_visits(state, orders, weights)
        for _ in worker.slices():
            polish(
                state, history, worker.moves_done * LINES_PER_MOVE, FILTER_TEMPERATURE * losses.typical, PROXY_WEIGHT
            )
            worker.offer(history.total[0] - PROXY_WEIGHT * state.objective[0], state.assignment.copy)
