"""The budget of one run of a method, its threads, and the best solution so far.

A method is a function of a problem and a `Search`. It spends the budget in phases, each with a worker on every
thread. A *cost* is the method's own running total, and steers only the method. A *figure* comes from the planner's
evaluator, and is what the progress curve shows. It also decides which solution is kept, unless the method has the
evaluator judge on a forecast instead.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import copy_context
from time import perf_counter
from typing import Any, Generic, NamedTuple

import numpy as np

from engine.progress import Monitor, Progress
from engine.solving.options import Options
from engine.solving.worker import Scored, Solution, Worker, best_of

REPORT_SECONDS = 0.1
SAMPLING_SHARE = 0.05  # of one core's time goes to scoring plans for the progress curve


class StoppedEarly(Exception):
    """A method was stopped before it had a solution of its own."""


class Goal(NamedTuple, Generic[Solution]):
    """A goal tells the search how the planner's plain evaluator judges a solution."""

    planner: str
    task: str
    figure: Callable[[Solution], float]
    maximise: bool = False
    bound: float | None = None  # no solution is better
    target_cost: float = -math.inf  # the cost, as methods count it, of a solution that reaches the bound


class Evaluated(NamedTuple, Generic[Solution]):
    """This is a solution with the evaluator's figure for it."""

    figure: float
    solution: Solution
    rank: float  # of two solutions, the one of lower rank is kept


class Search(Generic[Solution]):
    """A search is one run of one method, with a `share` of the options' budget.

    Its clock starts when it is made, unless it comes `after` another. It then has what that one left.
    """

    def __init__(
        self,
        goal: Goal[Solution],
        options: Options,
        monitor: Monitor,
        parameters: Mapping[str, Any] | None = None,
        share: float = 1,
        after: "Search[Solution] | None" = None,
    ) -> None:
        self.goal, self.options, self._monitor = goal, options, monitor
        self.parameters = parameters or {}
        self.random = np.random.default_rng(options.seed)
        self.bound = goal.bound
        self.curve: list[tuple[float, float]] = []
        self.notes: list[str] = []
        self.details: dict[str, Any] = {}
        self.tighter_solutions: list[Solution] = []  # solutions of tighter problems, met on the way
        self._started: float = after._started if after else perf_counter()
        self._deadline: float = options.seconds * share
        self._iterations_left = math.inf if options.iterations is None else options.iterations * share
        self._iterations_reserved: float = (options.iterations or 0) * (1 - share)  # for the search that follows
        if after:
            # An earlier search that ran over must not leave this one with less time than it had itself.
            self.extend_deadline(min(after._deadline, self.seconds, options.seconds))
            self._iterations_left = min(self._iterations_left, after._iterations_reserved or math.inf)
        self._rank: Callable[[Solution], float] | None = None
        self._kept: Evaluated[Solution] | None = None
        self._sampled: Evaluated[Solution] | None = None
        self._latest: Evaluated[Solution] | None = None
        self._next_sample = 0.0
        self._failed = self.has_trial_plan = False

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return self._deadline - self.seconds

    @property
    def iterations_left(self) -> float:
        return self._iterations_left

    @property
    def stopped(self) -> bool:
        return self._monitor.stopped or self._failed

    @property
    def proved(self) -> bool:
        """Tells whether a kept solution reaches the bound."""
        if self._kept is None or self.bound is None:
            return False
        return self._signed(self._kept.figure) <= self._signed(self.bound) + 1e-9 * max(1, abs(self.bound))

    @property
    def over(self) -> bool:
        return self.stopped or self.proved or self.seconds_left <= 0 or self._iterations_left <= 0

    def judge_by(self, rank: Callable[[Solution], float] | None) -> None:
        """Has `rank` decide from here on which solution is kept, the lower the better, or else the figure again.

        A method that searches on a forecast must be judged on it too, or its result loses to any that suits the past.
        """
        self._rank, self._sampled, self._latest = rank, None, None
        if self._kept:
            figure, solution, _ = self._kept
            self._kept = Evaluated(figure, solution, rank(solution) if rank else self._signed(figure))

    def keep(self, solution: Solution) -> Evaluated[Solution]:
        """Makes sure that the result is no worse than this solution, and returns how that was judged."""
        evaluated = self._evaluate(solution)
        if self._kept is None or evaluated.rank <= self._kept.rank:
            self._kept = evaluated
        self.report()
        return evaluated

    def show(self, solution: Solution) -> None:
        """Scores a solution met on the way, if there is time, for the progress curve and for Stop to keep."""
        if self.seconds < self._next_sample or self.stopped or (self._latest and self._latest.solution is solution):
            return
        began, evaluated = self.seconds, self._evaluate(solution)
        if self._sampled is None or evaluated.rank < self._sampled.rank:
            self._sampled = evaluated
        self._next_sample = began + max(REPORT_SECONDS / 2, (self.seconds - began) / SAMPLING_SHARE)

    @property
    def kept(self) -> Evaluated[Solution]:
        """Gives the best solution kept so far."""
        assert self._kept
        return self._kept

    def leave_if_stopped(self) -> None:
        """Ends a method that is still building its first solution, if there is a trial plan to deliver instead."""
        if self.stopped and self.has_trial_plan:
            raise StoppedEarly

    def extend_deadline(self, seconds: float) -> None:
        """Moves the time limit on, if fewer than these seconds are left."""
        self._deadline = max(self._deadline, self.seconds + seconds)

    def spend(self, iterations: float) -> None:
        self._iterations_left -= iterations

    def conclude(self, solution: Solution) -> Solution:
        """Ends the search with the method's last solution, and returns the best of all that were kept."""
        if not (self._kept or self._sampled):
            self.judge_by(None)  # there is nothing to rank it against
        self.keep(solution)
        assert self._kept
        if self.stopped and self._sampled and self._sampled.rank < self._kept.rank:
            self._kept = self._sampled
        self.curve.append((self.seconds, self._kept.figure))
        return self._kept.solution

    def record(self) -> dict[str, Any]:
        """Returns what every plan tells of its search, under the names of the plan's fields."""
        return {
            "options": self.options,
            "method": self.options.method,
            "seconds": self.seconds,
            "bound": self.bound,
            "optimal": self.proved,
            "stopped": self._monitor.stopped,
            "curve": tuple(self.curve),
            "details": self.details,
            "notes": tuple(self.notes),
        }

    def report(self, iterations_under_way: float = 0) -> None:
        by_time = self.seconds / self.options.seconds if self.options.seconds else 1
        budget = self.options.iterations
        by_count = (
            1 - (self._iterations_left + self._iterations_reserved - iterations_under_way) / budget if budget else 0
        )
        fraction = min(1, max(by_time, by_count))
        self._monitor.report(Progress(self.goal.task, fraction, self.goal.planner, tuple(self.curve)))

    @contextmanager
    def budget_share(self, share: float, most_iterations: float) -> Iterator[None]:
        """Narrows the budget for a while, to `share` of what is left and at most `most_iterations`."""
        deadline, left = self._deadline, self._iterations_left
        self._deadline = self.seconds + self.seconds_left * share
        self._iterations_left = min(left * share, most_iterations)
        try:
            yield
        finally:
            self._deadline, self._iterations_left = deadline, left * (1 - share) if left < math.inf else left

    def phase(self, work: Callable[[Worker[Solution]], None], share: float = 1) -> Scored[Solution] | None:
        """Runs `work` on every thread for `share` of what is left, and returns the best that was offered."""
        return best_of(self.run_workers(work, share))

    def run_workers(
        self, work: Callable[[Worker[Solution]], None], share: float, show_progress: bool = True
    ) -> list[Worker[Solution]]:
        """Runs `work` like `phase`, but returns each thread's worker, or none if the search is over.

        Without `show_progress`, what they offer is not evaluated on the way, as it may be partial or infeasible.
        """
        if self.over:
            return []
        iterations = self._iterations_left * share
        seconds = self.seconds_left * share
        randoms = self.random.spawn(self.options.thread_count)
        workers: list[Worker[Solution]] = []
        workers += (
            Worker(lambda: self.stopped, self.goal.target_cost, workers, index, random, seconds, iterations)
            for index, random in enumerate(randoms)
        )
        with ThreadPoolExecutor(len(workers), "search") as pool:
            futures = [pool.submit(copy_context().run, work, worker) for worker in workers]
            try:
                self._watch(futures, workers, iterations, show_progress)
            except BaseException:
                self._failed = True  # or leaving the pool would wait out the whole budget
                raise
        if iterations < math.inf:
            self._iterations_left -= iterations
        return workers

    def _watch(
        self, futures: list[Future[None]], workers: list[Worker[Solution]], iterations: float, show_progress: bool
    ) -> None:
        while True:
            done, running = wait(futures, REPORT_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not running:
                return
            if show_progress and (best := best_of(workers)):
                self.show(best.solution)
            self.report(workers[0].progress * iterations if iterations < math.inf else 0)

    def _evaluate(self, solution: Solution) -> Evaluated[Solution]:
        """Has the evaluator count a solution, and adds the best figure so far to the progress curve."""
        known = next((each for each in (self._latest, self._kept) if each and each.solution is solution), None)
        if not known:
            figure = self.goal.figure(solution)
            known = Evaluated(figure, solution, self._rank(solution) if self._rank else self._signed(figure))
        self._latest = known
        best = min(filter(None, (known, self._kept, self._sampled)), key=lambda each: each.rank)
        self.curve.append((self.seconds, best.figure))
        return known

    def _signed(self, figure: float) -> float:
        """Gives a figure the sign with which less is better."""
        return -figure if self.goal.maximise else figure
