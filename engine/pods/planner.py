"""From a site to a pod plan."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from engine.arrays import Ints
from engine.methods import Method, Methods
from engine.options import Options
from engine.plan import SEARCHED, Plan
from engine.pods import evaluate
from engine.pods.baselines import random_fill
from engine.pods.correlation import OrderCorrelation
from engine.pods.problem import PodProblem, pod_problem
from engine.pods.timeline import PodTimeline
from engine.progress import Monitor, Progress
from engine.search import Goal, Search
from engine.site.model import Site
from engine.site.read import site_from_columns
from engine.wording import counted

TASK = "Placing the incoming stock"


@dataclass(frozen=True, eq=False, kw_only=True)
class PodPlan(Plan):
    planner = "pods"
    title = "Pods"
    baseline_method = "random"
    baseline_title = "Random fill"

    problem: PodProblem
    filling: Ints

    @cached_property
    def timeline(self) -> PodTimeline:
        return PodTimeline(self.problem, self.filling)

    def sheets(self) -> dict[str, pd.DataFrame]:
        problem, slots = self.problem, self.timeline.slots
        columns = {
            "pod": problem.slots.pod_codes[problem.slots.pod_of[slots]],
            "slot": problem.slots.codes[slots],
            "sku": self.site.skus[self.filling[slots]],
            "name": self.site.names[self.filling[slots]],
        }
        return {"Pod plan": pd.DataFrame(columns, dtype=object)}

    def outline(self) -> str:
        problem, slots = self.problem, self.timeline.slots
        if not len(slots):
            return "Nothing is incoming: every SKU has its required slots."
        skus, pods = (len(np.unique(by_slot[slots])) for by_slot in (self.filling, problem.slots.pod_of))
        return f"Fills {counted(len(slots), 'slot')} in {counted(pods, 'pod')} with {counted(skus, 'SKU')}."

    def scope(self, key: str) -> str:
        from_orders = key in ("pod_visits", "pile_on") or isinstance(self.problem.correlation, OrderCorrelation)
        return SEARCHED if from_orders else ""

    def remarks(self) -> list[str]:
        said = super().remarks()
        if self.problem.orders and self.problem.held_out:
            said.append(
                f"The plan was made from {counted(len(self.problem.orders), 'order')}. The latest "
                f"{len(self.problem.held_out):,} were held out, so they show what to expect from new orders."
            )
        return said


def goal_of(problem: PodProblem) -> Goal[Ints]:
    return Goal("pods", TASK, partial(evaluate.objective_figure, problem), maximise=problem.objective != "visits")


def _toys() -> list[tuple[PodProblem, Goal[Ints]]]:
    sheets = {
        "Orders": {"order": list("112233455"), "sku": list("ABABACBCD")},
        "SKUs": {"sku": list("ABCD"), "required_slots": [1] * 4},
        "Pods": {"pod": list("1122"), "slot": list("1212"), "sku": ["A", "", "D", ""]},
    }
    site = site_from_columns("toy", sheets)  # type: ignore[arg-type]
    problems = [pod_problem(site, objective) for objective in ("visits", "correlation")]
    return [(problem, goal_of(problem)) for problem in problems]


METHODS = Methods(
    "pods",
    (
        Method("best", "Slotwise (recommended)", "engine.pods.best:solve"),
        Method("random", "Random fill", "engine.pods.baselines:solve_random"),
    ),
    _toys,
)


def plan_pods(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> PodPlan:
    """Chooses an empty slot for each piece of incoming stock. Raises NoFeasiblePlan if it cannot fit."""
    options, monitor = options or Options(), monitor or Monitor()
    METHODS.named(options.method)
    monitor.report(Progress(TASK))
    problem = pod_problem(site, options.objective, options.holdout)
    at_random = random_fill(problem, options.seed)
    method = METHODS.ready(options.method, monitor)

    def held_out(filling: Ints) -> dict[str, float] | None:
        return evaluate.visit_figures(problem, filling, problem.held_out) if problem.held_out else None

    baseline, baseline_held_out = evaluate.figures(problem, at_random), held_out(at_random)
    search = Search(goal_of(problem), options, monitor)
    filling = method.solve(problem, search)
    return PodPlan(
        site=site,
        problem=problem,
        filling=filling,
        goal=evaluate.FIGURE_OF[problem.objective],
        **search.record(),
        figures=evaluate.figures(problem, filling),
        held_out=held_out(filling),
        baseline=baseline,
        baseline_held_out=baseline_held_out,
    )
