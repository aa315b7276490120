"""From a site to a zone plan."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from engine.arrays import Ints
from engine.planners.plan import Inputs, Stored
from engine.planners.zones import evaluate, savings
from engine.planners.zones.caps import least_change, towards
from engine.planners.zones.construction import todays_slotting
from engine.planners.zones.methods import OFFERED
from engine.planners.zones.plan import Replays, ZonePlan, replays_of
from engine.planners.zones.problem import ZoneProblem, zone_problem
from engine.planners.zones.savings import Choice
from engine.progress import Monitor, Progress
from engine.site.building import site_from_columns
from engine.site.model import Site
from engine.solving.methods import Methods
from engine.solving.options import Options
from engine.solving.search import Goal
from engine.wording import counted

TASK = "Slotting the aisles"
INPUTS = Inputs(
    {
        "Orders": ("order", "sku", "date"),
        "SKUs": ("sku", "size", "weight", "storage_class"),
        "Aisles": ("aisle", "offset", "zone", "block"),
        "Locations": ("location", "aisle", "depth", "sku", "pinned", "size", "max_weight", "storage_class"),
    }
)
COMPARABLE = ("method", "parameters", "holdout", "keep_blocks", "max_load")  # options that one saving curve shares


def goal_of(problem: ZoneProblem) -> Goal[Ints]:
    return Goal("zones", TASK, partial(evaluate.distance, problem))


def _toys() -> list[tuple[ZoneProblem, Goal[Ints]]]:
    sheets = {
        "Orders": {"order": list("112233455"), "sku": list("ABABACBCD")},
        "Aisles": {"aisle": list("123"), "offset": [2, 6, 9], "zone": list("122")},
        "Locations": {
            "location": list("1234"),
            "aisle": list("1123"),
            "depth": [1, 2, 1, 1],
            "sku": ["D", "C", "B", ""],
        },
    }
    problem = zone_problem(site_from_columns("toy", sheets), Options(holdout=0))  # type: ignore[arg-type]
    return [(each, goal_of(each)) for each in (problem, replace(problem, max_moves=2))]


METHODS = Methods("zones", OFFERED, _toys)


def plan_zones(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> ZonePlan:
    """Gives each SKU a picking location. Raises NoFeasiblePlan if they cannot fit, or not within the caps."""
    return plan_around(site, options or Options(), monitor or Monitor(), None)


def plan_around(site: Site, options: Options, monitor: Monitor, earlier: ZonePlan | None) -> ZonePlan:
    """Keeps the pins of an `earlier` plan for the same aisles and, if only the cap differs, its saving curve."""
    METHODS.check(options)
    monitor.report(Progress(TASK))
    problem = searched = zone_problem(site, options)
    method, pins = METHODS.compiled(options.method, monitor), earlier.pins if earlier else frozenset[int]()
    today, known = todays_slotting(problem), []
    if earlier:
        closed = problem.closed | np.isin(np.arange(len(today)), list(pins))
        searched = replace(problem, closed=closed, fixed=np.where(closed, earlier.slotting, problem.fixed))
        if all(getattr(options, rule) == getattr(earlier.options, rule) for rule in COMPARABLE):
            searched = replace(searched, start=earlier.slotting)
            known = [each for each in earlier.choices if (each.slotting == searched.fixed)[closed].all()]
    least, before = least_change(searched), replays_of(problem, today)
    slotting, search = method.run(searched, goal_of(searched), options, monitor)
    record = search.record()
    evaluate.check(searched, slotting)
    smaller = search.tighter_solutions
    if not (smaller or search.stopped) and (caps := savings.ladder(problem.layout.moved(slotting))):
        smaller = towards(searched, slotting, caps)
    choices = [_choice(problem, each) for each in (least, *smaller, slotting)]
    around = f"{counted(len(pins), 'SKU')} pinned" if pins else ""
    return _plan(problem, today, before, slotting, [*choices, *known], pins=pins, searched_around=around, **record)


def restore(site: Site, solution: Stored, record: Stored) -> ZonePlan:
    problem = zone_problem(site, record["options"])
    today, slotting = todays_slotting(problem), site.numbers(solution["slotting"])
    choices = [_choice(problem, site.numbers(each)) for each in solution["choices"]]
    return _plan(
        problem, today, replays_of(problem, today), slotting, choices, pins=frozenset(solution["pins"]), **record
    )


def _plan(
    problem: ZoneProblem, today: Ints, before: Replays, slotting: Ints, choices: list[Choice], **others: Any
) -> ZonePlan:
    after = replays_of(problem, slotting)
    return ZonePlan(
        site=problem.site,
        problem=problem,
        today=today,
        slotting=slotting,
        replays=(before[1] or before[0], after[1] or after[0]),
        choices=savings.frontier(choices),
        goal="distance",
        figures=after[0].figures,
        held_out=after[1].figures if after[1] else None,
        baseline=before[0].figures,
        baseline_held_out=before[1].figures if before[1] else None,
        **others,
    )


def _choice(problem: ZoneProblem, slotting: Ints) -> Choice:
    searched, later = replays_of(problem, slotting)
    return Choice(
        problem.layout.moved(slotting),
        searched.figures["distance"],
        later.figures["distance"] if later else None,
        slotting,
    )
