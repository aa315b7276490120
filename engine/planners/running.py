"""Runs several planners on one site: which have their data, and which must run first to feed another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.errors import InputError
from engine.planners.plan import Plan
from engine.planners.registry import PLANNERS
from engine.progress import Monitor
from engine.site.deliveries import has_delivery
from engine.site.model import Site
from engine.solving.methods import compile_methods
from engine.solving.options import Options
from engine.wording import listed

Plans = Mapping[str, Plan]


def plannable(site: Site) -> list[str]:
    """Names the planners that have their data. Raises InputError if none has."""
    missing = {name: planner.missing_data(site) for name, planner in PLANNERS.items()}
    if all(missing.values()):
        raise InputError("\n".join(filter(None, missing.values())))
    return [name for name, what in missing.items() if not what]


def replannable(site: Site, existing_plans: Plans) -> list[str]:
    """Names the planners that have their data, less those that feed a plan on which the crew is at work."""
    settled = {PLANNERS[name].fed_by(site) for name, plan in existing_plans.items() if plan.in_progress}
    return [name for name in plannable(site) if name not in settled]


def with_feeders(site: Site, names: Sequence[str], existing_plans: Plans) -> list[str]:
    """Adds to these planners those whose missing plans they start from, and puts all in running order."""
    for name in names:
        if missing := PLANNERS[name].missing_data(site):
            raise InputError(missing)
    feeders = {PLANNERS[name].fed_by(site) for name in names} - existing_plans.keys()
    return [name for name in PLANNERS if name in names or name in feeders]


def with_fed(site: Site, names: Sequence[str], existing_plans: Plans) -> list[str]:
    """Adds to these planners those that start from their plans, if there is a delivery whose lists are due.

    A plan on which the crew is at work is left alone.
    """
    at_work = {name for name, plan in existing_plans.items() if plan.in_progress}
    fed = {name for name, each in PLANNERS.items() if has_delivery(site.draft) and each.fed_by(site) in names}
    return [name for name in PLANNERS if name in names or name in fed - at_work]


def run_planners(site: Site, runs: Mapping[str, Options], monitor: Monitor, existing_plans: Plans) -> dict[str, Plan]:
    """Makes new plans, which keep what was fixed by hand in those at hand.

    After Stop, each planner still to come gives its first plan at once.
    """
    for name, options in runs.items():
        PLANNERS[name].methods.check(options)
    compile_methods(((PLANNERS[name].methods, options, site) for name, options in runs.items()), monitor)
    made: dict[str, Plan] = {}
    for name, options in runs.items():
        feeder = PLANNERS[name].fed_by(site)
        feed = {**existing_plans, **made}[feeder] if feeder else None
        made[name] = PLANNERS[name].solve(
            site, options, monitor, feed, None if feeder in made else existing_plans.get(name)
        )
    return made


def plan_named(site: Site, name: str, options: Options, monitor: Monitor) -> dict[str, Plan]:
    """Runs one planner, after the `best` method of any that feeds it, and returns the plans of both."""
    for_feeder = replace(options, method="best", parameters={})
    runs = {each: options if each == name else for_feeder for each in with_feeders(site, [name], {})}
    return run_planners(site, runs, monitor, {})


def plan_site(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> dict[str, Plan]:
    """Runs every planner that has its data, with the pod plan feeding the pallet sequence.

    Args:
        site: The warehouse, from `read_site` or `sample_site`.
        options: The method and the budget. A planner that lacks the method uses `best`.
        monitor: Follows the search, and can stop it with the best plan so far.

    Returns:
        The plans, under the names of their planners.

    Raises:
        InputError: No planner has its data, or none has the method.
        NoFeasiblePlan: One of the planners finds that no plan obeys the data.
        Cancelled: It was stopped while the solvers were compiling.

    Example:
        >>> list(plan_site(sample_site(), Options(iterations=1000)))
        ['pods', 'sequence', 'zones', 'waves']
    """
    options, names = options or Options(), plannable(site)
    offering = [name for name in names if options.method in PLANNERS[name].methods.by_name]
    if not offering:
        known = dict.fromkeys(method for name in names for method in PLANNERS[name].methods.by_name)
        raise InputError(f"There is no method '{options.method}'. Choose {listed(list(known), 99, 'or')}.")
    runs = {name: options if name in offering else replace(options, method="best", parameters={}) for name in names}
    return run_planners(site, runs, monitor or Monitor(), {})
