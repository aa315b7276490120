"""Checks a project's data, and finds which of its plans still hold."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import NONE
from engine.planners.plan import Plan
from engine.planners.protocol import Inputs
from engine.planners.registry import PLANNERS
from engine.progress import Monitor
from engine.project.model import Project
from engine.site.assortment.offers import ImportReview, review_of
from engine.site.building import CheckResult, check_draft
from engine.site.cells.column import Objects
from engine.site.counts import site_counts
from engine.site.model import Site, numbers_of
from engine.site.orders import orders_a_week
from engine.site.schema import ORDERS, SHEETS, SKUS, Kind


class PlanStatus(NamedTuple):
    checked: CheckResult
    counts: dict[str, int]
    plans: dict[str, Plan]  # those that hold are now for the checked site
    outdated: dict[str, str]  # by planner: why
    review: ImportReview | None = None  # None while the data has errors


def status_of(project: Project, monitor: Monitor, last: PlanStatus | None = None) -> PlanStatus:
    """Checks the data and carries each plan over to it. `last` spares checking the same draft again."""
    if last and last.checked.site and last.checked.site.draft is project.draft:
        checked, counts, review = last.checked, last.counts, last.review
    else:
        known = project.known_site
        checked = CheckResult(known, known.findings) if known else check_draft(project.draft, monitor)
        counts = site_counts(checked.site) if checked.site else {}
        review = review_of(checked.site) if checked.site else None
    plans = {name: project.plans[name] for name in PLANNERS if name in project.plans}
    if (site := checked.site) is None:
        return PlanStatus(checked, counts, plans, dict.fromkeys(plans, "The data has errors."))
    _fill_caches(site)
    outdated = {}
    for name, plan in plans.items():
        monitor.checkpoint(f"Checking the plan for {name}")
        if isinstance(carried := _carry_over(plan, site), str):
            outdated[name] = carried
            continue
        plans[name] = carried
        feeder = PLANNERS[name].fed_by(site)
        if feeder and not (feeder in plans and PLANNERS[name].follows_from(carried, plans[feeder])):
            outdated[name] = f"The plan for {feeder} has changed."
    return PlanStatus(checked, counts, plans, outdated, review)


def _fill_caches(site: Site) -> None:
    """Works out here, off the window's thread, what the window asks of a site again and again."""
    _ = site.names, ORDERS.name in site.tables and orders_a_week(site)
    for planner in PLANNERS.values():
        _ = planner.missing_data(site) or planner.inputs(site)


def _carry_over(plan: Plan, site: Site) -> Plan | str:
    """Returns the same plan for this site, or says why it no longer holds."""
    old, planner = plan.site, PLANNERS[plan.planner]
    if old is site:
        return plan
    inputs = planner.inputs(site)
    for setting in inputs.settings:
        if (old.settings.get(setting) or 0) != (site.settings.get(setting) or 0):
            return f"The setting for {setting.replace('_', ' ')} has changed."
    if _looks_the_same(old, site, inputs):
        return plan.with_site(site)
    if isinstance(codes := _renamed_sku_codes(old, site, inputs), str):
        return codes if set(old.ignored) == set(site.ignored) else "The SKUs to ignore have changed."
    carried: Plan | str = planner.carried_over(plan, site, codes)
    if isinstance(carried, Plan):
        carried.prepare()
    return carried


def _looks_the_same(old: Site, site: Site, inputs: Inputs) -> bool:
    return (
        all(old.draft[name].same_as(site.draft[name]) for name in (*inputs.columns, *inputs.daily_columns))
        and all(old.settings.get(name) == site.settings.get(name) for name in inputs.drawn_settings)
        and old.ignored == site.ignored
        and np.array_equal(old.skus, site.skus)
        and np.array_equal(old.names, site.names)
    )


def _renamed_sku_codes(old: Site, site: Site, inputs: Inputs) -> Objects | str:
    """Returns each old SKU's code in this site if the inputs differ by renaming at most, or says what has changed."""
    now = np.full(len(old.skus) + 1, NONE)  # the last is for NONE to index
    for sheet, names in inputs.columns.items():
        before, after = (_rows_read(each, sheet, names) for each in (old, site))
        changed = f"The {sheet} sheet has changed."
        if len(before) != len(after):
            return changed
        for name in names if len(before) else ():
            if SHEETS[sheet].column(name).kind is Kind.SKU:
                then, numbers = numbers_of(before[name]), numbers_of(after[name])
                now[then] = np.where(now[then] == NONE, numbers, now[then])
                used = now[now != NONE]
                same = np.array_equal(now[then], numbers) and np.array_equal(then == NONE, numbers == NONE)
                if not same or len(np.unique(used)) < len(used):
                    return changed
            elif not _same_values(before[name], after[name]):
                return changed
    return np.asarray(np.append(site.skus, "")[now[:-1]])


def _rows_read(site: Site, sheet: str, names: tuple[str, ...]) -> pd.DataFrame:
    if (table := site.tables.get(sheet)) is None:
        return pd.DataFrame()
    if sheet != SKUS.name:
        return table
    # A SKU's row matters only where it gives the planner something.
    given = [table[name].notna() & (table[name] != SKUS.column(name).default) for name in names if name != "sku"]
    return table[np.logical_or.reduce(given)]


def _same_values(one: pd.Series, other: pd.Series) -> bool:
    if isinstance(one.dtype, pd.CategoricalDtype):
        same_codes = one.cat.categories.equals(other.cat.categories)
        return bool(same_codes) and np.array_equal(numbers_of(one), numbers_of(other))
    return np.array_equal(one.to_numpy(), other.to_numpy(), equal_nan=one.dtype != bool)
