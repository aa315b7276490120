"""The waves planner, which turns a site into a wave plan."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from engine.arrays import Longs
from engine.errors import Cancelled, NoFeasiblePlan
from engine.planners.figures import Figure
from engine.planners.plan import Plan, Stored
from engine.planners.protocol import Inputs, Planner
from engine.planners.waves import evaluate
from engine.planners.waves.baselines import LotBaseline, baseline_of, on_demand
from engine.planners.waves.carrying_over import stored_for
from engine.planners.waves.methods import HEADROOM, OFFERED
from engine.planners.waves.outcome import LotOutcome, outcome_of, trial_of
from engine.planners.waves.plan import FIGURES, WavePlan
from engine.planners.waves.positions_curve import curve_points
from engine.planners.waves.problem import (
    WaveProblem,
    missing_data,
    wave_problem,
)
from engine.planners.waves.sweeps import WaveSweeps, sweeps_of
from engine.progress import Monitor, Progress
from engine.site.building import site_from_columns
from engine.site.cells.column import Objects
from engine.site.model import Site
from engine.site.packing import PACK_SIZES, skus_on
from engine.site.settings import EQUIPMENT
from engine.solving.methods import TRIAL_SHARE, Method, Methods
from engine.solving.options import Options
from engine.solving.search import Goal

TASK = "Choosing the lots"
STOPPED_EARLY = "It was stopped before the search began, so these lots are the baseline's."
INPUTS = Inputs(
    {"Orders": ("order", "sku", "quantity", "date", "wave")},
    ("wave_size", "wave_hours", *(setting.name for group in EQUIPMENT.values() for setting in group)),
    drawn_settings=PACK_SIZES,
    daily_columns={"SKUs": ("sku", *PACK_SIZES, "tote_stock", "lot"), "Next wave": ("order", "sku", "quantity")},
)


def goal_of(problem: WaveProblem) -> Goal[Longs]:
    """Returns the goal of the fewest hours. Its bound is what the slower store needs with full pallets and totes."""
    least = max(evaluate.least_hours(problem, problem.demand))
    return Goal("waves", TASK, partial(evaluate.hours, problem), bound=least)


def _toys() -> list[tuple[WaveProblem, Goal[Longs]]]:
    sheets = {
        "Orders": {"order": list("1123"), "sku": list("ABAB"), "quantity": [3, 1, 2, 4], "wave": list("1123")},
        "SKUs": {"sku": list("AB"), "cases_per_tote": [2, 3], "cases_per_pallet": [8, 9], "lot": [4, 3]},
    }
    problem = wave_problem(site_from_columns("toy", sheets), Options(holdout=0))  # type: ignore[arg-type]
    return [(problem, goal_of(problem))]


METHODS = Methods("waves", OFFERED, _toys)


class WavesPlanner(Planner[WavePlan]):
    plan_type = WavePlan
    question = "How much does the pallet store send to the shuttle store?"
    benefit = "Each SKU gets the lot that keeps cranes and lifts least busy, within the tote positions."
    methods = METHODS

    def missing_data(self, site: Site) -> str | None:
        return missing_data(site)

    def inputs(self, site: Site) -> Inputs:
        # A default that only the next wave and the stock need leaves the lots as they are.
        ordered = skus_on(site, "Orders")
        needed = tuple(name for name in PACK_SIZES if np.isnan(site.sku_values(name)[ordered]).any())
        return INPUTS._replace(settings=(*needed, *INPUTS.settings))

    def goal(self, site: Site, options: Options) -> Figure:
        return FIGURES["hours"]

    def solve(
        self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None, earlier: WavePlan | None = None
    ) -> WavePlan:
        return _solve(site, options, monitor, sweeping=True)

    def solve_for_study(self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None) -> WavePlan:
        return _solve(site, options, monitor, sweeping=False)

    def restore(self, site: Site, solution: Stored, record: Stored) -> WavePlan:
        problem, swept = wave_problem(site, record["options"]), solution["sweeps"]

        def lots_in(stored: Stored) -> Longs:
            lots = np.ones(len(site.skus), np.int64)
            lots[site.numbers(stored["skus"])] = stored["lots"]
            if lots.min(initial=1) < 1:
                raise ValueError("a lot is empty")
            return lots[: len(problem.packing.tote)]

        tried = lots_in(solution["trial"]) if solution["trial"] else None
        baseline = baseline_of(problem, solution.get("flat_totes"))
        before = outcome_of(problem, baseline.lots, baseline.lots)
        sweeps = swept and WaveSweeps(pd.DataFrame(swept["shares"]), pd.DataFrame(swept["sizes"]), swept["own_size"])
        points = [(totes, hours) for totes, hours in solution.get("curve_points", ())]
        after = outcome_of(problem, lots_in(solution), tried)
        return replace(_plan(problem, baseline, before, after, record), sweeps=sweeps, curve_points=points)

    def carried_over(self, plan: WavePlan, site: Site, codes: Objects) -> WavePlan | str:
        stored = missing_data(site) or stored_for(plan, site, codes)
        return stored if isinstance(stored, str) else self.restore(site, *stored)


def plan_waves(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> WavePlan:
    """Gives each SKU the lot in which the pallet store refills its totes.

    Args:
        site: The warehouse, from `read_site` or `sample_site`.
        options: The method and the budget. The default is `best` for 5 seconds.
        monitor: Follows the search, and can stop it with the best plan so far.

    Returns:
        A plan with the sheets Lots and Wave tasks, and the figures `hours` and `peak_totes`. If the site has a Next
        wave, it also has the sheet Next refill.

    Raises:
        InputError: The site lacks a sheet that is needed, or an option does not suit it.
        NoFeasiblePlan: The totes overflow, or a wave takes longer than its limit.
        Cancelled: It was stopped while the solver was compiling.

    Example:
        >>> plan = plan_waves(sample_site(), Options(iterations=1000))
        >>> plan.baseline_method, plan.held_out["peak_totes"] < plan.baseline_held_out["peak_totes"]
        ('flat', True)
    """
    return WavesPlanner().solve(site, options or Options(), monitor or Monitor())


def _solve(site: Site, options: Options, monitor: Monitor, sweeping: bool) -> WavePlan:
    """Makes a plan. With `sweeping`, it also tries other positions, shares of pallets and wave sizes."""
    METHODS.check(options)
    monitor.report(Progress(TASK))
    problem = wave_problem(site, options)
    if evaluate.overflow(problem, evaluate.evaluation_of(problem, on_demand(problem))):
        evaluate.require_feasible(problem, on_demand(problem), "Even refilling on demand")
    METHODS.compiled(Options(), monitor, site)  # the baseline and the sweeps use the kernels of `best`
    method, baseline = METHODS.compiled(options, monitor, site), baseline_of(problem)
    before = outcome_of(problem, baseline.lots, baseline.lots)
    if monitor.stopped and options.method == "best" and evaluate.fits(problem, before.long_run):
        # Even the first lots of a search take a large site too long after Stop.
        _, search = method.run(problem, goal_of(problem), options, monitor, on_stop=baseline.lots)
        untried = before._replace(trial_lots=None, trial=None)
        return _plan(problem, baseline, before, untried, search.record() | {"notes": (STOPPED_EARLY,)})
    lots, tried, record = _search(method, problem, options, monitor)
    if options.method == baseline.method and tried is not None:
        tried = lots  # the baseline has seen all waves, and must not seem to differ from itself
    plan = _plan(problem, baseline, before, outcome_of(problem, lots, tried), record)
    if not sweeping:
        return plan
    headroom = float(options.parameters.get(HEADROOM.name, HEADROOM.default))
    with suppress(Cancelled):  # the plan is whole without them
        plan = replace(plan, curve_points=curve_points(problem, [baseline.lots, lots], monitor))
        plan = replace(plan, sweeps=sweeps_of(problem, headroom, monitor))
    return plan


def _search(
    method: Method, problem: WaveProblem, options: Options, monitor: Monitor
) -> tuple[Longs, Longs | None, Stored]:
    """Returns the lots to deliver, those of the trial plan if there is one, and the record of the search."""
    tried, trial, budget = None, None, options
    if for_trial := problem.for_trial:
        try:
            tried, trial = method.try_out(for_trial, goal_of(for_trial), options, monitor)
        except NoFeasiblePlan:
            if options.seconds < math.inf:
                budget = replace(options, time_limit=(1 - TRIAL_SHARE) * options.seconds)
    fits = tried is not None and evaluate.fits(problem, evaluate.evaluation_of(problem, tried))
    lots, search = method.run(problem, goal_of(problem), budget, monitor, trial, on_stop=tried if fits else None)
    return lots, tried, search.record() | {"options": options}


def _plan(
    problem: WaveProblem, baseline: LotBaseline, before: LotOutcome, after: LotOutcome, record: Stored
) -> WavePlan:
    return WavePlan(
        site=problem.site,
        problem=problem,
        rule=baseline,
        before=before,
        after=after,
        goal="hours",
        figures=after.once.figures,
        baseline=before.once.figures,
        trial=trial_of(before, after),
        **record,
    )
