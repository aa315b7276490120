"""The sequence planner, which turns the units' needs into a pallet sequence."""

from functools import partial
from typing import Any

import pandas as pd

from engine.arrays import CSR, grouped, ints
from engine.planners.figures import Figure
from engine.planners.plan import Plan, Stored, stored_index
from engine.planners.protocol import Inputs, Planner
from engine.planners.sequence import evaluate
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.freezing import Remainder, remainder
from engine.planners.sequence.methods import OFFERED
from engine.planners.sequence.needs import Needs, needs_for
from engine.planners.sequence.plan import FIGURES, SequencePlan
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.progress import Monitor
from engine.site.cells.column import objects
from engine.site.deliveries import awaits_delivery, has_delivery
from engine.site.model import Site
from engine.solving.methods import Methods
from engine.solving.options import Options
from engine.solving.search import Goal
from engine.wording import counted

TASK = "Ordering the pallets"
INPUTS = Inputs({"Refill": ("unit", "sku", "quantity")}, ("buffers",))


def goal_of(problem: RefillProblem, rest: Remainder) -> Goal[Schedule]:
    """Returns the goal that judges a schedule of the remainder by the trips of the whole."""
    rest_lower_bound = lower_bound(rest.problem)

    def trips(schedule: Schedule) -> int:
        return evaluate.unit_trips(problem, rest.whole(schedule))

    return Goal("sequence", TASK, trips, bound=rest.trips_made + rest_lower_bound, target_cost=rest_lower_bound)


def _toys() -> list[tuple[RefillProblem, Goal[Schedule]]]:
    problem = RefillProblem(grouped([0, 0, 1, 1, 2, 2, 3, 3], [0, 1, 1, 2, 0, 2, 2, 3], 4), 4, 2)
    return [(problem, Goal("sequence", TASK, partial(evaluate.unit_trips, problem)))]


METHODS = Methods("sequence", OFFERED, _toys)


class SequencePlanner(Planner[SequencePlan]):
    """Without a Refill sheet, this planner serves what its `feeder` places in the pods."""

    plan_type = SequencePlan
    question = "In which order do pallets come to the refill station?"
    benefit = "Pallets that a pod needs stand there together, so that it makes fewer trips."
    methods = METHODS

    def __init__(self, feeder: Planner[Any]) -> None:
        self._feeder = feeder

    def fed_by(self, site: Site) -> str | None:
        return None if "Refill" in site.tables else self._feeder.name

    def follows_from(self, plan: SequencePlan, feed: Plan) -> bool:
        return (needs := needs_for(feed.site, feed)) is plan.needs or needs.as_set == plan.needs.as_set

    def missing_data(self, site: Site) -> str | None:
        if not (missing := self.fed_by(site) and self._feeder.missing_data(site)):
            return None
        if has_delivery(site.draft) or awaits_delivery(site):
            return f"The pallets follow from the pod plan. {missing}"
        return "Ordering pallets needs a Refill sheet, with a row for each unit and SKU, or the data for a pod plan."

    def inputs(self, site: Site) -> Inputs:
        fed = self._feeder.inputs(site) if self.fed_by(site) else Inputs({})
        return Inputs({**INPUTS.columns, **fed.columns}, (*INPUTS.settings, *fed.settings))

    def goal(self, site: Site, options: Options) -> Figure:
        return FIGURES["unit_trips"]

    def solve(
        self,
        site: Site,
        options: Options,
        monitor: Monitor,
        feed: Plan | None = None,
        earlier: SequencePlan | None = None,
    ) -> SequencePlan:
        return plan_needs(needs_for(site, feed), options, monitor, earlier)

    def restore(self, site: Site, solution: Stored, record: Stored) -> SequencePlan:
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
            frozen_steps=stored_index(solution["frozen_steps"], problem.steps + 1),
            goal="unit_trips",
            **record,
            figures=evaluate.figures(problem, schedule),
            baseline=evaluate.figures(problem, first_need(problem)),
        )


def plan_sequence(
    site: Site, options: Options | None = None, monitor: Monitor | None = None, *, pod_plan: Plan | None = None
) -> SequencePlan:
    """Orders the pallets at the refill station, so that pods or totes make fewer trips.

    Args:
        site: The warehouse, from `read_site` or `sample_site`.
        options: The method and the budget. The default is `best` for 5 seconds.
        monitor: Follows the search, and can stop it with the best plan so far.
        pod_plan: What `plan_pods` returned for this site. Without it, the needs are those of the Refill sheet.

    Returns:
        A plan with the sheets Pallet sequence and Unit trips, and the figure `unit_trips`.

    Raises:
        InputError: There is neither a Refill sheet nor a pod plan for this site, or an option does not suit it.
        Cancelled: It was stopped while the solver was compiling.

    Example:
        >>> site, options = sample_site(), Options(iterations=1000)
        >>> plan = plan_sequence(site, options, pod_plan=plan_pods(site, options))
        >>> plan.figures["unit_trips"] < plan.baseline["unit_trips"]
        True
    """
    return plan_needs(needs_for(site, pod_plan), options or Options(), monitor or Monitor())


def plan_needs(needs: Needs, options: Options, monitor: Monitor, earlier: SequencePlan | None = None) -> SequencePlan:
    """Plans for these needs, and keeps the frozen steps of an `earlier` plan for the same needs and buffers."""
    METHODS.check(options)
    method = METHODS.compiled(options, monitor, needs.site)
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
        fixed_by_hand=f"{counted(frozen, 'step')} frozen" if frozen else "",
        goal="unit_trips",
        **search.record(),
        figures=evaluate.figures(problem, schedule),
        baseline=baseline,
    )
