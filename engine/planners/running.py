"""The planners side by side: which have their data, and which feeds which."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.errors import InputError
from engine.planners.plan import Inputs, Plan, Stored
from engine.planners.pods import planner as pods
from engine.planners.pods.plan import PodPlan
from engine.planners.pods.problem import missing_data
from engine.planners.sequence import planner as sequence
from engine.planners.sequence.needs import Needs, needs_of_placements, needs_of_sheet
from engine.planners.sequence.plan import SequencePlan
from engine.planners.waves import planner as waves
from engine.planners.waves import problem as wave_problem
from engine.planners.zones import planner as zones
from engine.planners.zones import problem as zone_problem
from engine.planners.zones.plan import ZonePlan
from engine.progress import Monitor
from engine.site.model import Site
from engine.solving.methods import Methods
from engine.solving.options import Options
from engine.wording import listed

Plans = Mapping[str, Plan]


@dataclass(frozen=True)
class Planner:
    name: str
    title: str
    question: str
    benefit: str
    methods: Methods
    missing_data: Callable[[Site], str | None]  # the data that it misses, in words
    fed_by: Callable[[Site], str | None]  # the planner whose plan it starts from
    run: Callable[[Site, Options, Monitor, Plan | None, Plan | None], Plan]  # also given that plan, and its own last
    inputs: Callable[[Site], Inputs]
    restore: Callable[[Site, Stored, Stored], Plan]  # from a plan's solution and record


def plan_sequence(
    site: Site,
    options: Options | None = None,
    monitor: Monitor | None = None,
    *,
    pod_plan: Plan | None = None,
) -> SequencePlan:
    """Orders the pallets for `pod_plan` or, without one, for the site's Refill sheet."""
    return sequence.plan_needs(needs_for(site, pod_plan), options or Options(), monitor or Monitor())


def needs_for(site: Site, pod_plan: Plan | None) -> Needs:
    if pod_plan is None:
        if "Refill" not in site.tables:
            raise InputError("Ordering pallets needs a Refill sheet or a pod plan.")
        return needs_of_sheet(site)
    if not isinstance(pod_plan, PodPlan) or pod_plan.site.tables.get("Pods") is not site.tables.get("Pods"):
        raise InputError("pod_plan must be what plan_pods returned for this site.")
    return needs_of_placements(site, pod_plan.sheets()["Pod plan"])


def _run_pods(site: Site, options: Options, monitor: Monitor, _: Plan | None, earlier: Plan | None) -> Plan:
    return pods.plan_around(site, options, monitor, earlier if isinstance(earlier, PodPlan) else None)


def _run_sequence(site: Site, options: Options, monitor: Monitor, feed: Plan | None, earlier: Plan | None) -> Plan:
    in_progress = earlier if isinstance(earlier, SequencePlan) else None
    return sequence.plan_needs(needs_for(site, feed), options, monitor, in_progress)


def _run_zones(site: Site, options: Options, monitor: Monitor, _: Plan | None, earlier: Plan | None) -> Plan:
    return zones.plan_around(site, options, monitor, earlier if isinstance(earlier, ZonePlan) else None)


def _sequence_inputs(site: Site) -> Inputs:
    own = sequence.INPUTS
    return own if "Refill" in site.tables else own._replace(columns={**own.columns, **pods.INPUTS.columns})


def is_fed_by(plan: Plan, feed: Plan | None) -> bool:
    """Whether a sequence serves just what this pod plan places."""
    assert isinstance(plan, SequencePlan)
    return feed is not None and plan.needs.listing() == needs_for(feed.site, feed).listing()


def _sequence_lacks(site: Site) -> str | None:
    if "Refill" in site.tables or not missing_data(site):
        return None
    return "Ordering pallets needs a Refill sheet, with a row for each unit and SKU, or the data for a pod plan."


PLANNERS = {
    planner.name: planner
    for planner in (
        Planner(
            "pods",
            "Pods",
            "Which empty slots get the incoming stock?",
            "What is ordered together goes into one pod, so that robots fetch fewer pods.",
            pods.METHODS,
            missing_data=missing_data,
            fed_by=lambda site: None,
            run=_run_pods,
            inputs=lambda site: pods.INPUTS,
            restore=pods.restore,
        ),
        Planner(
            "sequence",
            "Sequence",
            "In which order do pallets come to the refill station?",
            "Pallets that a pod needs stand there together, so that it makes fewer trips.",
            sequence.METHODS,
            missing_data=_sequence_lacks,
            fed_by=lambda site: None if "Refill" in site.tables else "pods",
            run=_run_sequence,
            inputs=_sequence_inputs,
            restore=sequence.restore,
        ),
        Planner(
            "zones",
            "Zones",
            "Where does each SKU go in the picking aisles?",
            "Fast movers come near the depot and beside what they are ordered with, so that pickers walk less.",
            zones.METHODS,
            missing_data=zone_problem.missing_data,
            fed_by=lambda site: None,
            run=_run_zones,
            inputs=lambda site: zones.INPUTS,
            restore=zones.restore,
        ),
        Planner(
            "waves",
            "Waves",
            "How much does the pallet store send to the shuttle store?",
            "Each SKU gets the lot that keeps cranes and lifts least busy, within the tote positions.",
            waves.METHODS,
            missing_data=wave_problem.missing_data,
            fed_by=lambda site: None,
            run=lambda site, options, monitor, *_: waves.plan_waves(site, options, monitor),
            inputs=lambda site: waves.INPUTS,
            restore=waves.restore,
        ),
    )
}


def plannable(site: Site) -> list[str]:
    """The planners that have their data. Raises InputError if none has."""
    missing_data = {name: planner.missing_data(site) for name, planner in PLANNERS.items()}
    if all(missing_data.values()):
        raise InputError("\n".join(filter(None, missing_data.values())))
    return [name for name, lack in missing_data.items() if not lack]


def still_open(site: Site, at_hand: Plans) -> list[str]:
    """The plannable planners, less those that feed a plan that has begun."""
    settled = {PLANNERS[name].fed_by(site) for name, plan in at_hand.items() if plan.in_progress}
    return [name for name in plannable(site) if name not in settled]


def with_feeders(site: Site, names: Sequence[str], at_hand: Plans) -> list[str]:
    """These planners and those whose missing plans they start from, in running order."""
    for name in names:
        if lack := PLANNERS[name].missing_data(site):
            raise InputError(lack)
    feeders = {PLANNERS[name].fed_by(site) for name in names} - at_hand.keys()
    return [name for name in PLANNERS if name in names or name in feeders]


def run_planners(site: Site, runs: Mapping[str, Options], monitor: Monitor, at_hand: Plans) -> dict[str, Plan]:
    """The new plans, around what is locked or frozen in those at hand.

    After Stop, each planner still to come gives its first plan at once.
    """
    for name, options in runs.items():
        PLANNERS[name].methods.check(options)
    for name, options in runs.items():
        PLANNERS[name].methods.compiled(options.method, monitor)
    made: dict[str, Plan] = {}
    for name, options in runs.items():
        feeder = PLANNERS[name].fed_by(site)
        feed = {**at_hand, **made}[feeder] if feeder else None
        made[name] = PLANNERS[name].run(site, options, monitor, feed, None if feeder in made else at_hand.get(name))
    return made


def plan_named(site: Site, name: str, options: Options, monitor: Monitor) -> dict[str, Plan]:
    """One planner's plan, after the best plan of any that feeds it."""
    for_feeder = replace(options, method="best", parameters={})
    runs = {each: options if each == name else for_feeder for each in with_feeders(site, [name], {})}
    return run_planners(site, runs, monitor, {})


def plan_site(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> dict[str, Plan]:
    """A plan from every planner that has its data, by name. One that lacks the method uses `best`."""
    options, names = options or Options(), plannable(site)
    offering = [name for name in names if options.method in PLANNERS[name].methods.by_name]
    if not offering:
        known = dict.fromkeys(method for name in names for method in PLANNERS[name].methods.by_name)
        raise InputError(f"There is no method '{options.method}'. Choose {listed(list(known), 99, 'or')}.")
    runs = {name: options if name in offering else replace(options, method="best", parameters={}) for name in names}
    return run_planners(site, runs, monitor or Monitor(), {})
