"""One thread's part in a search.

Compiled code cannot be interrupted, so a worker hands out its budget in slices of some 20 ms. A method calls its
kernel once a slice and offers what it found. Between slices, the worker sees whether it should stop.
"""

import math
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Generic, NamedTuple, TypeVar

import numpy as np

Solution = TypeVar("Solution")

SLICE_SECONDS = 0.02  # compiled code cannot be interrupted, so it runs this long at a time
STAGES = 200  # the steps in which a worker's progress rises, and so its temperature falls


class Scored(NamedTuple, Generic[Solution]):
    cost: float
    solution: Solution


class Worker(Generic[Solution]):
    """A worker searches on one thread for at most `seconds` and `moves`, either of which may be infinite."""

    def __init__(
        self,
        is_stopped: Callable[[], bool],
        target_cost: float,
        team: list["Worker[Solution]"],
        index: int,
        random: np.random.Generator,
        seconds: float,
        moves: float,
    ) -> None:
        self.index, self.random, self.seconds, self.moves = index, random, seconds, moves
        self.best: Scored[Solution] | None = None
        self.moves_done = 0
        self._is_stopped, self._target_cost, self._team = is_stopped, target_cost, team
        self._started = perf_counter()
        self._finished = False
        self._mid_stage = False

    @property
    def repeatable(self) -> bool:
        """Tells whether the budget is in moves, so that the plan must not depend on the clock."""
        return self.moves < math.inf

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._started

    @property
    def progress(self) -> float:
        return min(1, self.moves_done / max(1, self.moves) if self.repeatable else self.elapsed / self.seconds)

    @property
    def stopped(self) -> bool:
        return self._is_stopped()

    @property
    def interrupted(self) -> bool:
        return self._finished or self._is_stopped() or self.elapsed >= self.seconds

    @property
    def over(self) -> bool:
        return self.interrupted or self.moves_done >= self.moves

    def slices(self, stages: int = STAGES) -> Iterator[tuple[int, float]]:
        """Yields how many moves to make next, and the progress from 0 to 1 at which to make them.

        When moves are counted, progress rises in fixed stages, so how they are sliced changes nothing.
        """
        stage = math.ceil(self.moves / stages) if self.repeatable else 0
        if stage:
            self.moves = math.ceil(self.moves / stage) * stage
        size = 16
        while not self.over:
            moves, progress = size, self.progress
            if self.repeatable:
                moves = min(size, stage - self.moves_done % stage)
                progress = self.moves_done // stage * stage / self.moves
            self.moves_done += moves
            self._mid_stage = self.repeatable and self.moves_done % stage != 0
            began = perf_counter()
            yield moves, progress
            # A short phase still needs enough slices for a smooth schedule.
            wanted = min(SLICE_SECONDS, self.seconds / stages)
            size = max(1, min(2 * size, 2**30, int(moves * wanted / max(perf_counter() - began, 1e-7))))

    def offer(self, cost: float, copy_solution: Callable[[], Solution], even_if_worse: bool = False) -> None:
        """Takes a solution as this worker's best, if it is. Only then is `copy_solution` called.

        A repeatable worker takes offers only at the end of a stage, as where its other slices end depends on the clock.
        """
        if cost <= self._target_cost:
            # Nothing is better. The other threads stop too, unless the winner must not depend on a race.
            for worker in [self] if self.repeatable else self._team:
                worker._finished = True
        if (self.best is None or cost < self.best.cost or even_if_worse) and (not self._mid_stage or self.interrupted):
            self.best = Scored(cost, copy_solution())


def best_of(workers: list[Worker[Solution]]) -> Scored[Solution] | None:
    return min((worker.best for worker in workers if worker.best), key=lambda scored: scored.cost, default=None)


def cooling(hot: float, cold: float, progress: float) -> float:
    """Gives the temperature of a geometric schedule, as `progress` goes from 0 to 1."""
    return hot * math.pow(cold / hot, progress)
