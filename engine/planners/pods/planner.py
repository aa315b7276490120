"""The pods planner's entry points, which make a pod plan from a site."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from engine.arrays import Ints
from engine.planners.figures import Figure
from engine.planners.plan import Figures, Plan, Stored, stored_index
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.methods import OFFERED
from engine.planners.pods.plan import FIGURES, PodPlan
from engine.planners.pods.problem import OBJECTIVES, PodProblem, default_objective, missing_data, pod_problem
from engine.planners.protocol import Flag, Inputs, Planner
from engine.progress import Monitor, Progress
from engine.site.building import site_from_columns
from engine.site.deliveries import has_delivery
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
        "Deliveries": ("sku", "quantity"),
    },
    settings=("station_orders",),
    drawn_settings=("stations",),
    estimate_settings=("visit_seconds", "orders_a_week"),
)
DELIVERY_INPUTS = INPUTS._replace(
    columns={
        **INPUTS.columns,
        "Orders": (*INPUTS.columns["Orders"], "quantity"),
        "SKUs": ("sku", "units_per_slot", "size", "weight", "storage_class"),
    },
    settings=(*INPUTS.settings, "units_per_slot"),
)


def goal_of(problem: PodProblem) -> Goal[Ints]:
    return Goal("pods", TASK, partial(evaluate.objective_figure, problem), maximise=problem.objective != "visits")


def _toys(for_visits: bool, has_open_orders: bool) -> list[tuple[PodProblem, Goal[Ints]]]:
    sheets = {
        "Orders": {"order": list("112233455"), "sku": list("ABABACBCD")},
        "SKUs": {"sku": list("ABCD"), "required_slots": [1] * 4},
        "Pods": {"pod": list("1122"), "slot": list("1212"), "sku": ["A", "", "D", ""]},
    }
    site = site_from_columns("toy", sheets)  # type: ignore[arg-type]
    site = site.with_setting("station_orders", 1 + has_open_orders)
    problem = pod_problem(site, "visits" if for_visits else "correlation")
    evaluate.figures(problem, random_fill(problem, 0))  # a plan has all figures, whichever it was searched on
    return [(problem, goal_of(problem))]


def _kind_of(site: Site, options: Options) -> tuple[bool, bool]:
    return (options.objective or default_objective(site)) == "visits", site.settings["station_orders"] > 1


METHODS = Methods("pods", OFFERED, _toys, _kind_of, tuple(product((True, False), repeat=2)))


class PodsPlanner(Planner[PodPlan]):
    plan_type = PodPlan
    question = "Which empty slots get the incoming stock?"
    benefit = "What is ordered together goes into one pod, so that robots fetch fewer pods."
    methods = METHODS
    flags = (
        Flag("objective", "Aim", "for pods (default: visits where there are orders)", choices=OBJECTIVES),
        Flag("what_fits", "Only what fits", "for pods: plans what fits of a delivery, and lists the rest", None),
    )

    def missing_data(self, site: Site) -> str | None:
        return missing_data(site)

    def inputs(self, site: Site) -> Inputs:
        return DELIVERY_INPUTS if has_delivery(site.draft) else INPUTS

    def goal(self, site: Site, options: Options) -> Figure:
        return FIGURES[evaluate.FIGURE_OF[options.objective or default_objective(site)]]

    def solve(
        self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None, earlier: PodPlan | None = None
    ) -> PodPlan:
        """Makes a plan that keeps the locks of an `earlier` one for the same pods, and leaves the same rest."""
        METHODS.check(options)
        monitor.report(Progress(TASK))
        planned = earlier.assignment if earlier and earlier.leaves_rest else None
        options = options if planned is None else replace(options, what_fits=True)
        problem = searched = pod_problem(site, options.objective, options.holdout, options.what_fits, planned)
        baseline, locked = random_fill(problem, options.seed), earlier.locked if earlier else frozenset[int]()
        if earlier and locked:
            fixed = problem.fixed.copy()
            fixed[list(locked)] = earlier.assignment[list(locked)]
            searched = replace(problem, fixed=fixed, start=earlier.assignment)
        method, tried, trial = METHODS.compiled(options, monitor, site), None, None
        before = evaluate.figures(problem, baseline)  # now, so that Stop need not wait for it
        if for_trial := searched.for_trial:
            # An earlier plan has seen the held-out orders, so the trial must not start from it.
            for_trial = replace(for_trial, start=None if locked else baseline)
            tried, trial = method.try_out(for_trial, goal_of(for_trial), options, monitor)
            searched = searched if locked else replace(searched, start=tried)
        assignment, search = method.run(searched, goal_of(searched), options, monitor, trial, on_stop=tried)
        around = f"{counted(len(locked), 'placement')} locked" if locked else ""
        tried = assignment if tried is None else tried
        record = search.record() | {"locked": locked, "fixed_by_hand": around}
        return _plan(problem, baseline, before, tried, assignment, **record)

    def solve_for_study(self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None) -> PodPlan:
        """Plans what fits of a delivery, which is the same part in every run that a study compares."""
        return self.solve(site, replace(options, what_fits=True), monitor)

    def restore(self, site: Site, solution: Stored, record: Stored) -> PodPlan:
        tried, assignment = (site.numbers(each["filling"]) for each in (solution["trial"], solution))
        problem = pod_problem(site, record["options"].objective, record["options"].holdout, planned=assignment)
        baseline = random_fill(problem, record["options"].seed)
        locked = frozenset(stored_index(slot, len(assignment)) for slot in solution["locked"])
        return _plan(problem, baseline, evaluate.figures(problem, baseline), tried, assignment, locked=locked, **record)


def plan_pods(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> PodPlan:
    """Chooses an empty pod slot for each piece of incoming stock.

    Args:
        site: The warehouse, from `read_site` or `sample_site`.
        options: The method and the budget. The default is `best` for 5 seconds.
        monitor: Follows the search, and can stop it with the best plan so far.

    Returns:
        A plan with the sheet Pod plan, and the figures `pod_visits`, `pile_on` and `correlation_gain`. With a
        delivery, that sheet has quantities, and the sheet Not placed has what `what_fits` left out.

    Raises:
        InputError: The site lacks a sheet that is needed, or an option does not suit it.
        NoFeasiblePlan: The incoming stock does not fit the empty slots.
        Cancelled: It was stopped while the solver was compiling.

    Example:
        >>> plan = plan_pods(sample_site(), Options(iterations=1000))
        >>> list(plan.sheets()["Pod plan"])
        ['pod', 'slot', 'sku', 'name']
    """
    return PodsPlanner().solve(site, options or Options(), monitor or Monitor())


def _plan(
    problem: PodProblem, baseline: Ints, before: Figures, tried: Ints, assignment: Ints, **others: Any
) -> PodPlan:
    return PodPlan(
        site=problem.site,
        problem=problem,
        assignment=assignment,
        baseline_assignment=baseline,
        trial_assignment=tried,
        goal=evaluate.FIGURE_OF[problem.objective],
        figures=evaluate.figures(problem, assignment),
        baseline=before,
        trial=evaluate.trial_of(problem, baseline, tried),
        **others,
    )
