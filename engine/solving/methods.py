"""A planner's methods by name, loaded and compiled on first use."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from engine.errors import InputError
from engine.progress import Monitor
from engine.site.model import Site
from engine.solving.compiling.preparing import prepare
from engine.solving.compiling.processes import Sizes
from engine.solving.options import Options
from engine.solving.parameters import Parameter, resolved
from engine.solving.search import Goal, Search, StoppedEarly
from engine.solving.worker import Solution
from engine.wording import listed

REHEARSAL = Options(iterations=20_000, threads=1)
USUAL_SIZE = 25  # of a method without warm-ups
TRIAL_SHARE = 0.35  # of the budget
TRYING = "Making a trial plan without the latest orders"

Toys = Callable[..., list[tuple[Any, Goal[Any]]]]
Kind = tuple[Hashable, ...]


def _imported(name: str) -> Any:
    module, function = name.split(":")
    return getattr(import_module(module), function)


class WarmUp(NamedTuple):
    """A warm-up calls a part of a method's kernels. Its "module:function" takes a problem and a random generator."""

    function: str
    size: int  # about so many functions are compiled; the largest goes first, and sizes the progress bar


@dataclass(frozen=True)
class Method:
    """A method is one way to solve a planner's problem.

    `solver` is "module:function", so that numba and OR-Tools load only when needed. The function takes the problem
    and a `Search`, and returns a solution. If there are `warm_ups`, they are compiled side by side.
    """

    name: str
    title: str
    solver: str
    parameters: tuple[Parameter, ...] = ()
    warm_ups: tuple[WarmUp, ...] = ()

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
        search.has_trial_plan = on_stop is not None
        try:
            search.leave_if_stopped()
            solution = self._solve(problem, search)
            if search.stopped and on_stop is not None:
                search.keep(on_stop)
        except StoppedEarly:
            assert on_stop is not None
            solution = on_stop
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
        solution: Solution = _imported(self.solver)(problem, search)
        return solution


@dataclass(frozen=True)
class Methods:
    """These are the methods that one planner offers.

    `toys` gives tiny problems, with their goals. Solving them first compiles all of a method's kernels.
    If the kernels depend on the run, `kind_of` gives the arguments for `toys`, and `kinds` lists all that it can give.
    """

    planner: str
    offered: tuple[Method, ...]
    toys: Toys
    kind_of: Callable[[Site, Options], Kind] = lambda site, options: ()
    kinds: tuple[Kind, ...] = ((),)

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

    def rehearsal(self, options: Options, site: Site) -> "Rehearsal":
        return Rehearsal(self.named(options.method), self.toys, self.kind_of(site, options))

    def compiled(self, options: Options, monitor: Monitor, site: Site) -> Method:
        """Returns the options' method once it is compiled for such a site."""
        compile_methods([(self, options, site)], monitor)
        return self.named(options.method)


@dataclass(frozen=True)
class Rehearsal:
    """A rehearsal solves the tiny problems of one kind, which calls all the kernels that a method needs for it."""

    method: Method
    toys: Toys
    kind: Kind
    only: WarmUp | None = None

    def __call__(self) -> None:
        for problem, goal in self.toys(*self.kind):
            if self.only:
                _imported(self.only.function)(problem, np.random.default_rng(0))
            else:
                self.method.run(problem, goal._replace(bound=None), REHEARSAL, Monitor())

    @property
    def parts(self) -> Sizes:
        return {replace(self, only=each): each.size for each in self.method.warm_ups} or {self: USUAL_SIZE}


def compile_methods(runs: Iterable[tuple[Methods, Options, Site]], monitor: Monitor) -> None:
    """Compiles what all these runs need, side by side, so that their time limits go to searching."""
    rehearsals = (methods.rehearsal(options, site) for methods, options, site in runs)
    prepare({each: each.parts for each in rehearsals}, monitor)
