"""A planner's methods by name, loaded and compiled on first use."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from engine.errors import InputError
from engine.options import Options
from engine.progress import Monitor
from engine.search import REPORT_SECONDS, Goal, Search, Solution
from engine.wording import listed

REHEARSAL = Options(iterations=20_000, threads=1)
COMPILING = "Preparing the solver (slow only the first time)"


@dataclass(frozen=True)
class Method:
    """`solver` is "module:function"; the function takes (problem, search) and returns a solution."""

    name: str
    title: str
    solver: str

    def solve(self, problem: Any, search: Search[Solution]) -> Solution:
        module, function = self.solver.split(":")
        return search.conclude(getattr(import_module(module), function)(problem, search))


@dataclass(frozen=True)
class Methods:
    """`toys` gives tiny problems, with their goals, that take a method through all its kernels."""

    planner: str
    offered: tuple[Method, ...]
    toys: Callable[[], list[tuple[Any, Goal[Any]]]]
    _compiled: set[str] = field(default_factory=set)

    @property
    def by_name(self) -> Mapping[str, Method]:
        return {method.name: method for method in self.offered}

    def named(self, name: str) -> Method:
        if name not in self.by_name:
            choices = listed(list(self.by_name), most=99, joint="or")
            raise InputError(f"The {self.planner} planner has no method '{name}'. Choose {choices}.")
        return self.by_name[name]

    def ready(self, name: str, monitor: Monitor) -> Method:
        """The method, compiled, so that its time limit goes to searching."""
        method = self.named(name)
        if name in self._compiled:
            return method
        # The compiler cannot be interrupted. On a thread of its own, it need not be waited for after Stop.
        pool, rehearsal = ThreadPoolExecutor(1, "compile"), Monitor()
        try:
            future = pool.submit(self._rehearse, method, rehearsal)
            while wait([future], REPORT_SECONDS).not_done:
                monitor.checkpoint(COMPILING)
            future.result()
        finally:
            rehearsal.stop()
            pool.shutdown(wait=False)
        self._compiled.add(name)
        return method

    def _rehearse(self, method: Method, monitor: Monitor) -> None:
        for problem, goal in self.toys():
            method.solve(problem, Search(goal._replace(bound=None), REHEARSAL, monitor))
