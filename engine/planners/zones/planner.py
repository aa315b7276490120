"""The zones planner, which turns a site into a problem, runs a method on it and returns the plan."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from engine.arrays import Ints
from engine.planners.figures import Figure
from engine.planners.plan import Plan, Stored, stored_index
from engine.planners.protocol import Flag, Inputs, Planner
from engine.planners.zones import evaluate
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.methods import OFFERED, RANKINGS
from engine.planners.zones.plan import FIGURES, ZonePlan
from engine.planners.zones.problem import ZoneProblem, goal_key, missing_data, zone_problem
from engine.planners.zones.running import TASK, goal_of, run_with_trial
from engine.planners.zones.saving import estimates
from engine.planners.zones.saving.curve import SavingPoint, pareto_front, point_of
from engine.progress import Monitor, Progress
from engine.site.building import site_from_columns
from engine.site.model import Site
from engine.site.routes import ROUTES
from engine.solving.methods import Methods
from engine.solving.options import Options
from engine.solving.search import Goal
from engine.wording import counted

INPUTS = Inputs(
    {
        "Orders": ("order", "sku", "date"),
        "SKUs": ("sku", "size", "weight", "storage_class"),
        "Aisles": ("aisle", "offset", "zone", "block"),
        "Locations": (
            "location",
            "aisle",
            "depth",
            "sku",
            "pinned",
            "reserve",
            "size",
            "max_weight",
            "storage_class",
        ),
        "Cross aisles": ("depth",),
        "Levels": ("level", "seconds"),
    },
    settings=("route", "cart_orders", "pickers"),
    estimate_settings=("walking_speed", "labour_cost", "move_minutes", "orders_a_week"),
)
COMPARABLE = ("method", "parameters", "holdout", "keep_blocks", "max_load")  # options that one saving curve shares


def _toys(route: str, carts: bool) -> list[tuple[ZoneProblem, Goal[Ints]]]:
    sheets = {
        "Orders": {"order": list("112233455"), "sku": list("ABABACBCD")},
        "Aisles": {"aisle": list("123"), "offset": [2, 6, 9], "zone": list("122")},
        "Locations": {
            "location": list("1234"),
            "aisle": list("1123"),
            "depth": [1, 2, 1, 1],
            "sku": ["D", "C", "B", ""],
        },
        "Settings": {"setting": ["route", "cart_orders"], "value": [route, 1 + carts]},
    }
    problem = zone_problem(site_from_columns("toy", sheets), Options(holdout=0))  # type: ignore[arg-type]
    return [(each, goal_of(each)) for each in (problem, replace(problem, max_moves=2))]


def _kind_of(site: Site, options: Options) -> tuple[str, bool]:
    return site.settings["route"], site.settings["cart_orders"] > 1


METHODS = Methods("zones", OFFERED, _toys, _kind_of, tuple(product(ROUTES, (False, True))))


class ZonesPlanner(Planner[ZonePlan]):
    plan_type = ZonePlan
    question = "Where does each SKU go in the picking aisles?"
    benefit = "Fast movers come near the depot and beside what they are ordered with, so that pickers walk less."
    methods = METHODS
    flags = (
        Flag("max_moves", "Most moves", "for zones: at most N stored SKUs change place", int, placeholder="N"),
        Flag(
            "payback_weeks",
            "Weeks to pay back",
            "for zones: the plan that saves most over N weeks, after the cost of its moves",
            float,
            placeholder="N",
        ),
        Flag("keep_blocks", "Blocks kept", "for zones: every stored SKU stays in its block", None),
        Flag(
            "max_load",
            "Busiest zone, times the mean",
            "for zones: no zone gets more than X times the mean picks",
            float,
            placeholder="X",
        ),
        Flag("ranking", "Ranking", "for model-a to model-e: the order within a zone", str.lower, RANKINGS),
    )

    def missing_data(self, site: Site) -> str | None:
        return missing_data(site)

    def inputs(self, site: Site) -> Inputs:
        if goal_key(site) == "distance":
            return INPUTS._replace(drawn_settings=("walking_speed",))  # so that the pick hours are counted again
        # The pace weighs walking against the levels' seconds.
        others = tuple(name for name in INPUTS.estimate_settings if name != "walking_speed")
        columns = {**INPUTS.columns, "Locations": (*INPUTS.columns["Locations"], "level")}
        return Inputs(columns, (*INPUTS.settings, "walking_speed"), estimate_settings=others)

    def goal(self, site: Site, options: Options) -> Figure:
        return FIGURES[goal_key(site)]

    def solve(
        self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None, earlier: ZonePlan | None = None
    ) -> ZonePlan:
        """Makes a plan that keeps the pins of an `earlier` one and, if only the cap differs, its saving curve."""
        METHODS.check(options)
        monitor.report(Progress(TASK))
        problem = searched = zone_problem(site, options)
        if options.payback_weeks is not None:
            estimates.require_dates(site)
        method = METHODS.compiled(options, monitor, site)
        pins = earlier.pins if earlier else frozenset[int]()
        known: list[SavingPoint] = []
        if earlier:
            closed = problem.closed | np.isin(np.arange(len(problem.layout)), list(pins))
            searched = replace(problem, closed=closed, fixed=np.where(closed, earlier.slotting, problem.fixed))
            if all(getattr(options, rule) == getattr(earlier.options, rule) for rule in COMPARABLE):
                known = [each for each in (earlier.point, *earlier.saving_points) if searched.keeps_pins(each.slotting)]
        point, points, record = run_with_trial(problem, searched, known, method, options, monitor)
        around = f"{counted(len(pins), 'SKU')} pinned" if pins else ""
        return _plan(problem, point, pareto_front(points), pins=pins, fixed_by_hand=around, **record)

    def restore(self, site: Site, solution: Stored, record: Stored) -> ZonePlan:
        problem = zone_problem(site, record["options"])

        def slottings(stored: Stored) -> list[Ints]:
            found = [site.numbers(each) for each in (stored["slotting"], *stored["choices"])]
            for slotting in found:
                evaluate.check_placed(problem, slotting)
            return found

        own = slottings(solution)
        tried = slottings(solution["trial"]) if solution["trial"] and problem.held_out else [None] * len(own)
        point, *points = map(partial(point_of, problem), own, tried)
        pins = frozenset(stored_index(location, len(problem.layout)) for location in solution["pins"])
        return _plan(problem, point, points, pins=pins, **record)


def plan_zones(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> ZonePlan:
    """Gives each SKU a picking location, so that pickers walk less.

    Args:
        site: The warehouse, from `read_site` or `sample_site`.
        options: The method and the budget. The default is `best` for 5 seconds.
        monitor: Follows the search, and can stop it with the best plan so far.

    Returns:
        A plan with the sheets Moves and Slotting, the figures `distance` and `pick_hours`, and `moves`,
        `estimate` and `saving_curve`.

    Raises:
        InputError: The site lacks a sheet that is needed, or an option does not suit it.
        NoFeasiblePlan: The SKUs do not fit the locations, or not within the caps.
        Cancelled: It was stopped while the solver was compiling.

    Example:
        >>> plan = plan_zones(sample_site(), Options(iterations=1000, max_moves=20))
        >>> plan.moves <= 20
        True
    """
    return ZonesPlanner().solve(site, options or Options(), monitor or Monitor())


def _plan(problem: ZoneProblem, point: SavingPoint, points: Sequence[SavingPoint], **others: Any) -> ZonePlan:
    return ZonePlan(
        site=problem.site,
        problem=problem,
        point=point,
        saving_points=tuple(points),
        goal=problem.goal,
        figures=point.figures,
        baseline=evaluate.figures_of(problem, todays_slotting(problem)),
        trial=point.trial,
        **others,
    )
