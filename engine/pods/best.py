"""The default method: anneal on pair weights, then, for pod visits, polish by replaying the orders."""

from functools import partial

import numpy as np

from engine.arrays import Floats, Ints
from engine.orders import Orders, recency_weights
from engine.pods.anneal import anneal, sample_gains
from engine.pods.baselines import random_fill
from engine.pods.correlation import CoOrders
from engine.pods.pairs import Pairs, strongest_pairs
from engine.pods.problem import PodProblem
from engine.pods.replay import polish, replay_for
from engine.pods.shelves import Shelves, shelves_for
from engine.search import Search, Stint, cooling

FADE = 0.4  # for visits, each further pod that a pair shares is worth this much of the last
HOT, COLD = 0.2, 0.01  # in units of the typical loss of an exchange from a good plan
SIEVE, TRUST = 0.25, 0.25  # see `polish`
LINES_AN_ITERATION = 8  # replaying this many order lines takes about as long as pricing one exchange


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    filling = random_fill(problem, search.options.seed)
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
    fade = FADE if orders else 1

    # A quick descent gives Stop something good to keep, and shows the scale of the weights.
    if found := search.phase(partial(_anneal, problem, pairs, fade, filling, 0), share=0.03):
        filling = found.solution
    search.keep(filling)
    if search.over:
        return filling
    loss = _typical_loss(shelves_for(problem, pairs, filling, search.random, fade))
    if found := search.phase(partial(_anneal, problem, pairs, fade, filling, loss), share=0.35 if orders else 1):
        filling = found.solution
    if orders:
        search.keep(filling)
        work = partial(_polish, problem, pairs, orders, weights, filling, loss)
        if found := search.phase(work):
            filling = found.solution
    return filling


def _typical_loss(shelves: Shelves) -> float:
    gains = np.zeros(4000)
    sample_gains(shelves, gains)
    return float(np.median(np.abs(gains[gains != 0]))) if gains.any() else 0.0


def _anneal(problem: PodProblem, pairs: Pairs, fade: float, start: Ints, loss: float, stint: Stint[Ints]) -> None:
    shelves = shelves_for(problem, pairs, start, stint.random, fade)
    stint.offer(-shelves.worth[0], shelves.filling.copy)
    for moves, progress in stint.slices():
        anneal(shelves, moves, loss * cooling(HOT, COLD, progress) * (progress < 0.98))
        stint.offer(-shelves.worth[0], shelves.filling.copy)


def _polish(
    problem: PodProblem,
    pairs: Pairs,
    orders: Orders,
    weights: Floats,
    start: Ints,
    loss: float,
    stint: Stint[Ints],
) -> None:
    shelves = shelves_for(problem, pairs, start, stint.random, FADE)
    replay = replay_for(shelves, orders, weights)
    for _ in stint.slices():
        polish(shelves, replay, stint.moves_done * LINES_AN_ITERATION, SIEVE * loss, TRUST)
        stint.offer(replay.total[0] - TRUST * shelves.worth[0], shelves.filling.copy)
