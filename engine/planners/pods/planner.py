"""From a site to a pod plan."""

from dataclasses import replace
from functools import partial
from typing import Any

from engine.arrays import Ints
from engine.planners.plan import Inputs, Stored
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.methods import OFFERED
from engine.planners.pods.plan import PodPlan, scores
from engine.planners.pods.problem import PodProblem, pod_problem
from engine.progress import Monitor, Progress
from engine.site.building import site_from_columns
from engine.site.model import Site
from engine.solving.methods import Methods
from engine.solving.options import Options
from engine.solving.search import Goal
from engine.wording import counted

TASK = "Placing the incoming stock"
INPUTS = Inputs(
    {
        "Orders": ("order", "sku", "date"),
        "SKUs": ("sku", "required_slots", "size", "weight", "storage_class"),
        "Pods": ("pod", "slot", "sku", "size", "max_weight", "storage_class"),
        "Correlations": ("sku_a", "sku_b", "correlation"),
    },
    drawn_settings=("stations",),
)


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


METHODS = Methods("pods", OFFERED, _toys)


def plan_pods(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> PodPlan:
    """Chooses an empty slot for each piece of incoming stock. Raises NoFeasiblePlan if it cannot fit."""
    return plan_around(site, options or Options(), monitor or Monitor(), None)


def plan_around(site: Site, options: Options, monitor: Monitor, earlier: PodPlan | None) -> PodPlan:
    """Keeps the locked placements of an `earlier` plan for the same pods."""
    METHODS.check(options)
    monitor.report(Progress(TASK))
    problem = searched = pod_problem(site, options.objective, options.holdout)
    baseline, locked = _baseline(problem, options), earlier.locked if earlier else frozenset[int]()
    if earlier and locked:
        fixed = problem.fixed.copy()
        fixed[list(locked)] = earlier.filling[list(locked)]
        searched = replace(problem, fixed=fixed, start=earlier.filling)
    method = METHODS.compiled(options.method, monitor)
    filling, search = method.run(searched, goal_of(searched), options, monitor)
    around = f"{counted(len(locked), 'placement')} locked" if locked else ""
    return _plan(problem, filling, locked=locked, searched_around=around, **search.record(), **baseline)


def restore(site: Site, solution: Stored, record: Stored) -> PodPlan:
    problem = pod_problem(site, record["options"].objective, record["options"].holdout)
    baseline = _baseline(problem, record["options"])
    return _plan(problem, site.numbers(solution["filling"]), locked=frozenset(solution["locked"]), **record, **baseline)


def _baseline(problem: PodProblem, options: Options) -> Stored:
    searched, held_out = scores(problem, random_fill(problem, options.seed))
    return {"baseline": searched, "baseline_held_out": held_out}


def _plan(problem: PodProblem, filling: Ints, **others: Any) -> PodPlan:
    figures, held_out = scores(problem, filling)
    goal = evaluate.FIGURE_OF[problem.objective]
    return PodPlan(
        site=problem.site, problem=problem, filling=filling, goal=goal, figures=figures, held_out=held_out, **others
    )
