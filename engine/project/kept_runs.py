"""Runs that are kept under a name: comparing them, taking one up again, and applying one."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

import pandas as pd

from engine.errors import InputError
from engine.planners.plan import Plan
from engine.planners.registry import PLANNERS, all_flags
from engine.progress import Monitor
from engine.project.model import Project
from engine.project.plan_status import status_of

Runs = Mapping[str, Plan]
SETTING_TITLES = {
    "method": "Method",
    "time_limit": "Time limit (s)",
    "iterations": "Iterations",
    "seed": "Seed",
    "threads": "Threads",
    "holdout": "Share held out",
}


def free_name(project: Project, plan: Plan, what: str = "") -> str:
    stem = f"{plan.title}, {what or plan.method}"
    return next(name for number in count(1) if (name := stem + f" {number}" * (number > 1)) not in project.kept_runs)


def with_kept_run(project: Project, name: str, plan: Plan) -> Project:
    return replace(project, kept_runs={**project.kept_runs, name: plan})


def figure_table(runs: Runs) -> pd.DataFrame:
    """Sets the runs' figures side by side as text, after the first one's baseline, with each change from that."""
    by_run = [{each.title: each for each in plan.comparisons()} for plan in runs.values()]
    rows: dict[str, list[str]] = {}
    for title in dict.fromkeys(title for own in by_run for title in own):
        first = by_run[0].get(title)
        rows[title] = [first.figure.text(first.before) if first else ""]
        for own in (each.get(title) for each in by_run):
            change = f" ({own.after / first.before - 1:+.1%})" if own and first and first.before else ""
            rows[title].append(own.figure.text(own.after) + change if own else "")
    mixed = len({plan.trial.key for plan in runs.values() if plan.trial}) > 1
    others = [
        _saving_row(plan, mixed) | plan.work_counts() | plan.headlines() | {"Searched for": f"{plan.seconds:.1f} s"}
        for plan in runs.values()
    ]
    for title in dict.fromkeys(title for own in others for title in own):
        rows[title] = ["", *(own.get(title, "") for own in others)]
    return pd.DataFrame.from_dict(rows, "index", columns=[_baseline_heading(runs), *runs])


def _baseline_heading(runs: Runs) -> str:
    """Names the first run's baseline, and that run too if another has a different one."""
    (name, first), *others = runs.items()
    is_shared = all(plan.baseline == first.baseline for _, plan in others) and first.baseline_title not in runs
    return first.baseline_title if is_shared else f"{first.baseline_title}, as in {name}"


def _saving_row(plan: Plan, names_figure: bool) -> dict[str, str]:
    """Gives a run's saving under its title. Savings of different figures must not share a row."""
    if not plan.trial:
        return {}
    figure = plan.figure_definitions[plan.trial.key].title
    return {f"{figure} against the baseline" if names_figure else "Against the baseline": plan.trial.saving.text}


def setting_table(runs: Runs) -> pd.DataFrame:
    """Sets the runs' options side by side as text, with those of the site's settings and sheets that differ."""
    plans, first = list(runs.values()), next(iter(runs.values())).site
    titles = SETTING_TITLES | {flag.name: flag.title for flag in all_flags() if flag.sets_option}
    rows = {title: [getattr(plan.options, name) for plan in plans] for name, title in titles.items()}
    for name in dict.fromkeys(name for plan in plans for name in plan.options.parameters):
        rows[name.replace("_", " ").capitalize()] = [plan.options.parameters.get(name) for plan in plans]
    rows["Fixed by hand"] = [plan.fixed_by_hand or None for plan in plans]
    for name in dict.fromkeys(name for plan in plans for name in plan.site.settings):
        if len(set(values := [plan.site.settings.get(name) for plan in plans])) > 1:
            rows[name.replace("_", " ").capitalize()] = values
    inputs = PLANNERS[plans[0].planner].inputs(first)
    for sheet in (*inputs.columns, *inputs.daily_columns):
        if not all(alike := [plan.site.draft[sheet].same_as(first.draft[sheet]) for plan in plans]):
            rows[f"{sheet} sheet"] = ["as the first" if same else "differs" for same in alike]
    given = {title: list(map(_text, values)) for title, values in rows.items() if any(map(_text, values))}
    in_order = sorted(given.items(), key=lambda row: len(set(row[1])) == 1)
    return pd.DataFrame.from_dict(dict(in_order), "index", columns=list(runs))


def _text(value: object) -> str:
    if value is None or isinstance(value, bool):
        return "yes" if value else ""
    return f"{value:g}" if isinstance(value, float) else str(value)


def difference_table(runs: Runs) -> pd.DataFrame:
    """Lists each place or SKU on which the runs don't all agree."""
    table = pd.concat([plan.decisions() for plan in runs.values()], axis="columns", keys=list(runs), sort=False)
    table = table.astype(object).fillna("")
    return table[table.ne(table.iloc[:, 0], axis="index").any(axis="columns")]


def with_run_restored(project: Project, plan: Plan) -> Project:
    """Makes a kept run its planner's plan again, with the settings that it was made under."""
    draft = project.draft
    for name in PLANNERS[plan.planner].inputs(plan.site).settings:
        if draft.setting_text(name) != plan.site.draft.setting_text(name):
            draft = draft.with_setting(name, plan.site.settings.get(name, 0))
    return replace(project, draft=draft, plans={**project.plans, plan.planner: plan})


def with_plan_applied(project: Project, plan: Plan, monitor: Monitor) -> Project:
    """Returns the project once the plan is carried out. The plans that are done move to the kept runs."""
    project = with_run_restored(project, plan)
    status = status_of(project, monitor)
    if (site := status.checked.site) is None or plan.planner in status.outdated:
        raise InputError(f"This plan is out of date, so it cannot be applied. {status.outdated[plan.planner]}")
    root = PLANNERS[plan.planner].fed_by(site) or plan.planner
    done = [
        name for name in status.plans if root in (name, PLANNERS[name].fed_by(site)) and name not in status.outdated
    ]
    for own in (project.plans[name] for name in done):
        if not any(map(own.is_run_of, project.kept_runs.values())):
            is_daily = own.stays_in_force and own.method == own.baseline_method  # which would pile up
            name = f"{own.title}, last applied" if is_daily else free_name(project, own, "applied")
            project = with_kept_run(project, name, own)
    plans = {name: each for name, each in project.plans.items() if name not in done or each.stays_in_force}
    return replace(project, draft=status.plans[root].applied(), plans=plans)
