"""From the units' needs to a pallet sequence."""

from functools import partial

import pandas as pd

from engine.arrays import CSR, grouped, ints
from engine.planners.plan import Inputs, Stored
from engine.planners.sequence import evaluate
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.freezing import Remainder, remainder
from engine.planners.sequence.methods import OFFERED
from engine.planners.sequence.needs import Needs
from engine.planners.sequence.plan import SequencePlan
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.progress import Monitor
from engine.site.cells.column import objects
from engine.site.model import Site
from engine.solving.methods import Methods
from engine.solving.options import Options
from engine.solving.search import Goal
from engine.wording import counted

TASK = "Ordering the pallets"
INPUTS = Inputs({"Refill": ("unit", "sku", "quantity")}, ("buffers",))


def goal_of(problem: RefillProblem, rest: Remainder) -> Goal[Schedule]:
    """For schedules of the remainder, judged as part of the whole."""
    floor = lower_bound(rest.problem)

    def trips(schedule: Schedule) -> int:
        return evaluate.unit_trips(problem, rest.whole(schedule))

    return Goal("sequence", TASK, trips, bound=rest.trips_made + floor, target_cost=floor)


def _toys() -> list[tuple[RefillProblem, Goal[Schedule]]]:
    problem = RefillProblem(grouped([0, 0, 1, 1, 2, 2, 3, 3], [0, 1, 1, 2, 0, 2, 2, 3], 4), 4, 2)
    return [(problem, Goal("sequence", TASK, partial(evaluate.unit_trips, problem)))]


METHODS = Methods("sequence", OFFERED, _toys)


def plan_needs(needs: Needs, options: Options, monitor: Monitor, earlier: SequencePlan | None = None) -> SequencePlan:
    """Keeps the frozen steps of an `earlier` plan for the same needs and buffers."""
    METHODS.check(options)
    method = METHODS.compiled(options.method, monitor)
    problem, frozen = needs.problem(int(needs.site.settings["buffers"])), earlier.frozen_steps if earlier else 0
    baseline = evaluate.figures(problem, first_need(problem))
    rest = remainder(problem, earlier.schedule if earlier else None, frozen)
    found, search = method.run(rest.problem, goal_of(problem, rest), options, monitor)
    schedule = rest.whole(found)
    return SequencePlan(
        site=needs.site,
        needs=needs,
        problem=problem,
        schedule=schedule,
        frozen_steps=frozen,
        searched_around=f"{counted(frozen, 'step')} frozen" if frozen else "",
        goal="unit_trips",
        **search.record(),
        figures=evaluate.figures(problem, schedule),
        baseline=baseline,
    )


def restore(site: Site, solution: Stored, record: Stored) -> SequencePlan:
    by_unit = CSR(*(ints(solution["needs"][part]) for part in CSR._fields))
    schedule = Schedule(*(ints(solution["schedule"][part]) for part in Schedule._fields))
    units, details = objects(solution["units"]), pd.DataFrame(solution["details"])
    needs = Needs(site, units, site.numbers(solution["skus"]), by_unit, details, solution["unit_word"])
    problem = needs.problem(int(site.settings["buffers"]))
    return SequencePlan(
        site=site,
        needs=needs,
        problem=problem,
        schedule=schedule,
        frozen_steps=solution["frozen_steps"],
        goal="unit_trips",
        **record,
        figures=evaluate.figures(problem, schedule),
        baseline=evaluate.figures(problem, first_need(problem)),
    )
