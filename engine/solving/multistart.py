"""Gives a published method the whole budget: independent runs on every thread, of which the best is kept."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Generic, NamedTuple

import numpy as np

from engine.solving.search import Search
from engine.solving.worker import Solution, Stint


class Checkpoint(NamedTuple, Generic[Solution]):
    """A run yields one every few milliseconds: the moves since the last, and its best so far."""

    moves: int
    cost: float
    copy_solution: Callable[[], Solution]


def best_of_runs(
    search: Search[Solution], run: Callable[[np.random.Generator], Iterator[Checkpoint[Solution]]], fallback: Solution
) -> Solution:
    wanted = search.parameters["runs"]

    def work(stint: Stint[Solution]) -> None:
        threads = search.options.thread_count
        for _ in range(stint.index, wanted, threads) if wanted else count():
            for checkpoint in run(stint.random):
                stint.moves_done += max(1, checkpoint.moves)
                stint.offer(checkpoint.cost, checkpoint.copy_solution)
                if stint.over:
                    return

    found = search.phase(work)
    return found.solution if found else fallback
