"""What the exact methods share: CP-SAT within a search's budget. Importing this loads OR-Tools."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, NamedTuple

from ortools.sat.python import cp_model

from engine.errors import InputError
from engine.solving.search import Search
from engine.solving.worker import Solution

LARGEST_MODEL = 400_000  # variables and constraints; more takes many seconds to build, and is never solved
HEAD_START = 0.2  # of the budget goes to `best`, at most
MIN_WORKERS = 8  # with fewer, CP-SAT leaves out strategies that raise the bound
ITERATIONS_PER_SECOND = 1e6  # of CP-SAT's deterministic time
POLL_SECONDS = 0.05

Reader = Callable[[cp_model.CpSolverSolutionCallback], Solution]


class Outcome(NamedTuple, Generic[Solution]):
    solution: Solution | None
    bound: float | None  # on the model's objective
    finished: bool  # the solution is optimal, or there is none


def refuse_if_large(size: int, job: str) -> None:
    if size > LARGEST_MODEL:
        raise InputError(
            f"The exact model of {job} would have about {size:,} variables and constraints; the limit is "
            f"{LARGEST_MODEL:,}. Use the method best, or plan a smaller part."
        )


class _Collector(cp_model.CpSolverSolutionCallback, Generic[Solution]):
    def __init__(self, read: Reader[Solution]) -> None:
        super().__init__()
        self._read = read
        self.latest: Solution | None = None

    def on_solution_callback(self) -> None:
        self.latest = self._read(self)


def solve_model(
    model: cp_model.CpModel, read: Reader[Solution], search: Search[Solution], relaxing: bool = True
) -> Outcome[Solution]:
    """Solves a model within the search's budget, and has the search keep each solution that `read` makes.

    Without `relaxing`, CP-SAT spends no time on linear relaxations.
    """
    if search.over:
        return Outcome(None, None, False)
    solver, collector = cp_model.CpSolver(), _Collector(read)
    settings, threads = solver.parameters, search.options.thread_count
    settings.num_workers = max(MIN_WORKERS, threads) if threads > 1 and relaxing else threads
    settings.linearization_level = 2 if relaxing else 0
    settings.random_seed = search.options.seed % 2**31
    settings.catch_sigint_signal = False
    settings.max_time_in_seconds = max(0, search.seconds_left)
    if search.iterations_left < math.inf:
        settings.max_deterministic_time = search.iterations_left / ITERATIONS_PER_SECOND
        settings.interleave_search = threads > 1
    bounds: list[float] = []
    solver.best_bound_callback = bounds.append
    with ThreadPoolExecutor(1, "search") as pool:
        future, shown = pool.submit(solver.solve, model, collector), None
        try:
            while wait([future], POLL_SECONDS).not_done:
                if search.stopped:
                    solver.stop_search()
                elif (
                    (latest := collector.latest) is not shown
                    and latest is not None
                    and search.iterations_left == math.inf
                ):
                    search.keep(shown := latest)
                search.report()
        except BaseException:
            solver.stop_search()
            raise
    status = future.result()
    if status == cp_model.MODEL_INVALID:
        raise AssertionError(model.validate())
    search.spend(max(1000, solver.response_proto.deterministic_time * ITERATIONS_PER_SECOND))
    if collector.latest is not None:
        search.keep(collector.latest)
    # Without a solution, CP-SAT's own bound is 0 whether or not it has proved one.
    bound = solver.best_objective_bound if collector.latest is not None else bounds[-1] if bounds else None
    return Outcome(collector.latest, bound, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))
