"""What all solvers share: the budget, progress, stopping, threads, and the best plan so far."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from time import perf_counter
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from engine.options import Options
from engine.progress import Monitor, Progress

Solution = TypeVar("Solution")

SLICE_SECONDS = 0.02  # compiled code cannot be interrupted, so it runs this long at a time
REPORT_SECONDS = 0.1
STAGES = 200  # of a phase that is budgeted in iterations
SAMPLING_SHARE = 0.05  # of one core's time goes to scoring plans for the progress curve


class Goal(NamedTuple, Generic[Solution]):
    """How a planner's plain evaluator judges a solution."""

    planner: str
    task: str
    figure: Callable[[Solution], float]
    maximise: bool = False
    bound: float | None = None  # no solution is better


class Scored(NamedTuple, Generic[Solution]):
    cost: float
    solution: Solution


class Search(Generic[Solution]):
    """One run of one method. Its clock starts here.

    A method spends the budget in phases, each on all threads. Costs are what the method minimises;
    figures come from the evaluator.
    """

    def __init__(self, goal: Goal[Solution], options: Options, monitor: Monitor) -> None:
        self.goal, self.options, self._monitor = goal, options, monitor
        self.random = np.random.default_rng(options.seed)
        self.bound = goal.bound
        self.curve: list[tuple[float, float]] = []
        self.notes: list[str] = []
        self._started = perf_counter()
        self._iterations_left = math.inf if options.iterations is None else options.iterations
        self._kept: Scored[Solution] | None = None
        self._sampled: Scored[Solution] | None = None
        self._failed = False

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @property
    def stopped(self) -> bool:
        return self._monitor.stopped or self._failed

    @property
    def proved(self) -> bool:
        """Whether a kept solution reaches the bound."""
        if self._kept is None or self.bound is None:
            return False
        return self._kept.cost <= self._as_cost(self.bound) + 1e-9 * max(1, abs(self.bound))

    @property
    def over(self) -> bool:
        return self.stopped or self.proved or self.seconds >= self.options.seconds or self._iterations_left <= 0

    def keep(self, solution: Solution) -> None:
        """The result will be no worse than this solution."""
        scored = self._score(solution)
        if self._kept is None or scored.cost <= self._kept.cost:
            self._kept = scored
        self.report()

    def conclude(self, solution: Solution) -> Solution:
        self.keep(solution)
        assert self._kept
        if self.stopped and self._sampled and self._sampled.cost < self._kept.cost:
            self._kept = self._sampled
        self.curve.append((self.seconds, self._as_cost(self._kept.cost)))
        return self._kept.solution

    def record(self) -> dict[str, Any]:
        """What every plan tells of its search, by the plan's field names."""
        return {
            "options": self.options,
            "method": self.options.method,
            "seconds": self.seconds,
            "bound": self.bound,
            "optimal": self.proved,
            "stopped": self._monitor.stopped,
            "curve": tuple(self.curve),
            "notes": tuple(self.notes),
        }

    def report(self, iterations_under_way: float = 0) -> None:
        by_time = self.seconds / self.options.seconds if self.options.seconds else 1
        budget = self.options.iterations
        by_count = 1 - (self._iterations_left - iterations_under_way) / budget if budget else 0
        fraction = min(1, max(by_time, by_count))
        self._monitor.report(Progress(self.goal.task, fraction, self.goal.planner, tuple(self.curve)))

    def phase(
        self, work: Callable[["Stint[Solution]"], None], share: float = 1, effort: float = 1
    ) -> Scored[Solution] | None:
        """Runs `work` on every thread for `share` of what is left, and returns the best that was offered.

        One of its moves counts as `effort` iterations.
        """
        if self.over:
            return None
        iterations = self._iterations_left * share
        seconds = (self.options.seconds - self.seconds) * share
        randoms = self.random.spawn(self.options.thread_count)
        stints: list[Stint[Solution]] = []
        stints += (
            Stint(self, stints, index, random, seconds, iterations / effort) for index, random in enumerate(randoms)
        )
        with ThreadPoolExecutor(len(stints), "search") as pool:
            futures = [pool.submit(work, stint) for stint in stints]
            try:
                self._watch(futures, stints, iterations)
            except BaseException:
                self._failed = True  # or leaving the pool would wait out the whole budget
                raise
        if iterations < math.inf:
            self._iterations_left -= iterations
        return _best_of(stints)

    def _watch(self, futures: list[Future[None]], stints: list["Stint[Solution]"], iterations: float) -> None:
        next_sample, last_sampled = 0.0, None
        while True:
            done, running = wait(futures, REPORT_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not running:
                return
            best = _best_of(stints)
            if best and best is not last_sampled and self.seconds >= next_sample and not self.stopped:
                began, last_sampled = self.seconds, best
                scored = self._score(best.solution)
                if self._sampled is None or scored.cost < self._sampled.cost:
                    self._sampled = scored
                next_sample = began + (self.seconds - began) / SAMPLING_SHARE
            self.report(stints[0].progress * iterations if iterations < math.inf else 0)

    def _score(self, solution: Solution) -> Scored[Solution]:
        scored = Scored(self._as_cost(self.goal.figure(solution)), solution)
        best = min(found.cost for found in (scored, self._kept, self._sampled) if found)
        self.curve.append((self.seconds, self._as_cost(best)))
        return scored

    def _as_cost(self, value: float) -> float:
        """Also turns a cost back into its figure."""
        return -value if self.goal.maximise else value


def _best_of(stints: list["Stint[Solution]"]) -> Scored[Solution] | None:
    return min((stint.best for stint in stints if stint.best), key=lambda scored: scored.cost, default=None)


class Stint(Generic[Solution]):
    """One thread's part in a phase: at most `seconds` and `moves`, either of which may be infinite."""

    def __init__(
        self,
        search: Search[Solution],
        team: list["Stint[Solution]"],
        index: int,
        random: np.random.Generator,
        seconds: float,
        moves: float,
    ) -> None:
        self.index, self.random, self.seconds, self.moves = index, random, seconds, moves
        self.best: Scored[Solution] | None = None
        self.moves_done = 0
        self._search, self._team = search, team
        self._started = perf_counter()
        self._finished = False
        self._between_stages = False

    @property
    def counted(self) -> bool:
        """Whether the plan must not depend on the clock."""
        return self.moves < math.inf

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._started

    @property
    def progress(self) -> float:
        return min(1, self.moves_done / max(1, self.moves) if self.counted else self.elapsed / self.seconds)

    @property
    def interrupted(self) -> bool:
        return self._finished or self._search.stopped or self.elapsed >= self.seconds

    @property
    def over(self) -> bool:
        return self.interrupted or self.moves_done >= self.moves

    def slices(self) -> Iterator[tuple[int, float]]:
        """Yields how many moves to make next, and the progress from 0 to 1 at which to make them.

        When moves are counted, progress rises in fixed stages, so how they are sliced changes nothing.
        """
        stage = math.ceil(self.moves / STAGES) if self.counted else 0
        if stage:
            self.moves = math.ceil(self.moves / stage) * stage
        size = 16
        while not self.over:
            moves, progress = size, self.progress
            if self.counted:
                moves = min(size, stage - self.moves_done % stage)
                progress = self.moves_done // stage * stage / self.moves
            self.moves_done += moves
            self._between_stages = self.counted and self.moves_done % stage != 0
            began = perf_counter()
            yield moves, progress
            # A short phase still needs enough slices for a smooth schedule.
            wanted = min(SLICE_SECONDS, self.seconds / STAGES)
            size = max(1, min(2 * size, 2**30, int(moves * wanted / max(perf_counter() - began, 1e-7))))

    def offer(self, cost: float, copy_solution: Callable[[], Solution]) -> None:
        if (self.best is None or cost < self.best.cost) and (not self._between_stages or self.interrupted):
            self.best = Scored(cost, copy_solution())

    def finish(self) -> None:
        """Nothing better exists. The other threads stop too, unless the winner must not depend on a race."""
        self._between_stages = False
        for stint in [self] if self.counted else self._team:
            stint._finished = True


def cooling(hot: float, cold: float, progress: float) -> float:
    return hot * math.pow(cold / hot, progress)
