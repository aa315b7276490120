"""A planner's methods by name, loaded and compiled on first use."""

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from engine.errors import InputError
from engine.progress import Monitor
from engine.site.model import Site
from engine.solving.options import Options
from engine.solving.parameters import Parameter, resolved
from engine.solving.search import REPORT_SECONDS, Goal, Search
from engine.solving.worker import Solution
from engine.wording import listed

WARM_UP = Options(iterations=20_000, threads=1)
TRIAL_SHARE = 0.35  # of the budget
TRYING = "Making a trial plan without the latest orders"
COMPILING = "Preparing the solver (slow only the first time)"


@dataclass(frozen=True)
class Method:
    """A method is one way to solve a planner's problem.

    `solver` is "module:function", so that numba and OR-Tools load only when needed. The function takes the problem
    and a `Search`, and returns a solution.
    """

    name: str
    title: str
    solver: str
    parameters: tuple[Parameter, ...] = ()

    def try_out(
        self, problem: Any, goal: Goal[Solution], options: Options, monitor: Monitor
    ) -> tuple[Solution, Search[Solution]]:
        """Makes the trial plan, from a problem without the latest orders. It leaves most of the budget to `run`."""
        search = self._search(goal._replace(task=TRYING), options, monitor, TRIAL_SHARE)
        return search.conclude(self._solve(problem, search)), search

    def run(
        self,
        problem: Any,
        goal: Goal[Solution],
        options: Options,
        monitor: Monitor,
        after: Search[Solution] | None = None,
        on_stop: Solution | None = None,
    ) -> tuple[Solution, Search[Solution]]:
        """Makes the plan that is delivered, with the budget that is left `after` a trial.

        `on_stop` is the trial plan, if it is feasible here. Stop returns nothing worse.
        """
        search = self._search(goal, options, monitor, after=after)
        solution = on_stop if search.stopped and on_stop is not None else self._solve(problem, search)
        if search.stopped and on_stop is not None:
            search.keep(on_stop)
        solution = search.conclude(solution)
        if search.stopped and solution is on_stop:
            search.notes.append("This is the trial plan, which has not seen the latest orders.")
        return solution, search

    def _search(
        self,
        goal: Goal[Solution],
        options: Options,
        monitor: Monitor,
        share: float = 1,
        after: Search[Solution] | None = None,
    ) -> Search[Solution]:
        return Search(goal, options, monitor, resolved(self.name, self.parameters, options.parameters), share, after)

    def _solve(self, problem: Any, search: Search[Solution]) -> Solution:
        module, function = self.solver.split(":")
        solution: Solution = getattr(import_module(module), function)(problem, search)
        return solution


@dataclass(frozen=True)
class Methods:
    """These are the methods that one planner offers.

    `toys` gives tiny problems, with their goals. Solving them first compiles all of a method's kernels.
    If the kernels depend on the site, `kind_of` gives the arguments for `toys`.
    """

    planner: str
    offered: tuple[Method, ...]
    toys: Callable[..., list[tuple[Any, Goal[Any]]]]
    kind_of: Callable[[Site], tuple[Hashable, ...]] = lambda site: ()
    _compiled: set[tuple[Hashable, ...]] = field(default_factory=set)

    @property
    def by_name(self) -> Mapping[str, Method]:
        return {method.name: method for method in self.offered}

    def named(self, name: str) -> Method:
        if name not in self.by_name:
            choices = listed(list(self.by_name), most=99, joint="or")
            raise InputError(f"The {self.planner} planner has no method '{name}'. Choose {choices}.")
        return self.by_name[name]

    def check(self, options: Options) -> None:
        """Raises InputError if the options name an unknown method or an unusable parameter."""
        resolved(options.method, self.named(options.method).parameters, options.parameters)

    def compiled(self, name: str, monitor: Monitor, site: Site | None = None) -> Method:
        """Returns the method once it is compiled for such a site, so that its time limit goes to searching."""
        method, kind = self.named(name), self.kind_of(site) if site else ()
        if (name, *kind) in self._compiled:
            return method
        # The compiler cannot be interrupted. On a thread of its own, it need not be waited for after Stop.
        pool, warm_up = ThreadPoolExecutor(1, "compile"), Monitor()
        try:
            future = pool.submit(self._solve_toys, method, warm_up, kind)
            while wait([future], REPORT_SECONDS).not_done:
                monitor.checkpoint(COMPILING)
            future.result()
        finally:
            warm_up.stop()
            pool.shutdown(wait=False)
        self._compiled.add((name, *kind))
        return method

    def _solve_toys(self, method: Method, monitor: Monitor, kind: tuple[Hashable, ...]) -> None:
        for problem, goal in self.toys(*kind):
            method.run(problem, goal._replace(bound=None), WARM_UP, monitor)
