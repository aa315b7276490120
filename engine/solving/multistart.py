"""Gives a published method the whole budget: independent runs on every thread, of which the best is kept."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Generic, NamedTuple

import numpy as np

from engine.solving.search import Search
from engine.solving.worker import Solution, Worker


class Checkpoint(NamedTuple, Generic[Solution]):
    """A run yields a checkpoint every few milliseconds, with its moves since the last and its best so far."""

    moves: int
    cost: float
    copy_solution: Callable[[], Solution]


def multistart(
    search: Search[Solution], run: Callable[[np.random.Generator], Iterator[Checkpoint[Solution]]], fallback: Solution
) -> Solution:
    """Repeats `run` as often as the method's `RUNS` parameter says, which it must have, or until the budget ends.

    `fallback` is returned if there is no budget at all.
    """
    wanted = search.parameters["runs"]

    def work(worker: Worker[Solution]) -> None:
        threads = search.options.thread_count
        for _ in range(worker.index, wanted, threads) if wanted else count():
            for checkpoint in run(worker.random):
                worker.moves_done += max(1, checkpoint.moves)
                worker.offer(checkpoint.cost, checkpoint.copy_solution)
                if worker.over:
                    return

    found = search.phase(work)
    return found.solution if found else fallback
