"""What each command does, and the exit status that it ends with."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import count
from pathlib import Path

from engine import (
    Cancelled,
    InputError,
    Monitor,
    NoFeasiblePlan,
    OutputError,
    Site,
    SlotwiseError,
    plan_site,
    sample_site,
    write_plans,
)
from engine.planners.registry import PLANNERS
from engine.planners.running import Plans, plan_named
from engine.project.file import SUFFIX, ChangedMeanwhile, is_project, name_for_copy, project_fingerprint, write_project
from engine.project.model import Project
from engine.project.opening import open_files, with_files
from engine.site.building import site_of
from engine.site.counts import count_title, site_counts
from engine.site.summary import ImportSummary, site_summary
from engine.studies.catalogue import STUDIES, study_named
from engine.studies.export import write_result
from engine.studies.model import Effort
from engine.studies.running import run_study
from engine.wording import counted
from engine.writing.lists import check_lists_destination, write_lists
from engine.writing.plans import check_destination
from engine.writing.safe_files import NO_FILE, check_writable, is_file
from engine.writing.sites import write_site, write_template
from ui.cli import arguments as grammar
from ui.cli import launch
from ui.cli.display import has_display
from ui.cli.terminal import findings_text, plan_text, result_text, tell, watched
from ui.log import log_failure

DONE, FAILED, UNUSABLE, INFEASIBLE, INTERRUPTED = 0, 1, 2, 3, 130
HOW_TO_EXPORT = "Add --lists lists.xlsx to get the crews' work lists, or --out plan.xlsx for all tables."


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console cannot show every code
    arguments = grammar.parse(list(sys.argv[1:] if words is None else words))
    commands = {
        "window": _window,
        "study": _study,
        "check": _check,
        "import": _import,
        "template": _template,
        "self-test": _self_test,
    }
    try:
        return commands.get(arguments.command, _plan)(arguments)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except InputError as error:
        tell(findings_text(error.findings))
        return UNUSABLE
    except (Cancelled, KeyboardInterrupt):
        tell("Stopped. Nothing was written.")
        return INTERRUPTED
    except SlotwiseError as error:
        tell(f"error: {error}")
        return INFEASIBLE if isinstance(error, NoFeasiblePlan) else UNUSABLE
    except Exception as error:
        tell(f"Something went wrong in Slotwise: {error!r}. {log_failure(error)}")
        return FAILED


def _read(arguments: argparse.Namespace, with_plans: bool = False) -> tuple[Project, Site]:
    reading = grammar.reading_of(arguments)
    with watched() as monitor:
        if arguments.site:
            project = open_files(arguments.site, reading, monitor, arguments.replace, with_plans)
        else:
            project = Project(with_files(sample_site().draft, [], arguments.replace, reading, monitor))
        return project, project.known_site or site_of(project.draft, monitor)


def _read_for_output(arguments: argparse.Namespace) -> tuple[Project, Site]:
    """Reads the site, and fails now if the result of a long search could not be written afterwards."""
    out = arguments.out
    if _writes_project(arguments):
        arguments.fingerprint = project_fingerprint(out) if _updates_its_project(arguments) else NO_FILE
    project, site = _read(arguments, with_plans=_writes_project(arguments))
    if site.findings:
        tell(findings_text(site.findings))
    if out and not _writes_project(arguments):
        check_destination(site.draft, out)
    elif out and is_file(out) and not _updates_its_project(arguments):
        raise InputError(f"{out} is another project. Choose another name, or delete it first.")
    elif out:
        check_writable(out)
    return project, site


def _writes_project(arguments: argparse.Namespace) -> bool:
    return bool(arguments.out and arguments.out.suffix.lower() == SUFFIX)


def _updates_its_project(arguments: argparse.Namespace) -> bool:
    first = next(iter(arguments.site), None)
    return bool(first and is_project(first) and first.resolve() == arguments.out.resolve())


def _save(project: Project, arguments: argparse.Namespace, monitor: Monitor) -> None:
    """Writes the project. There is nobody to ask if its file has changed meanwhile, so both versions are kept."""
    try:
        write_project(project, arguments.out, monitor, arguments.fingerprint)
    except ChangedMeanwhile as change:
        write_project(project, copy := name_for_copy(arguments.out), monitor, NO_FILE)
        raise OutputError(f"{change} This run's project is in {copy} instead.") from change


def _with_plans(project: Project, plans: Plans) -> Project:
    options = {**project.options, **{name: plan.options for name, plan in plans.items()}}
    return replace(project, plans={**project.plans, **plans}, options=options)


def _import(arguments: argparse.Namespace) -> int:
    if arguments.out.suffix.lower() not in (SUFFIX, ".xlsx"):
        raise InputError(f"Let the name after --out end in {SUFFIX} or .xlsx.")
    project, site = _read_for_output(arguments)
    with watched() as monitor:
        if _writes_project(arguments):
            _save(project, arguments, monitor)
        else:
            write_site(site.draft, arguments.out, monitor)
    print(site_summary(site), f"Written to {arguments.out}", sep="\n")
    return DONE


def _plan(arguments: argparse.Namespace) -> int:
    options, everything = grammar.options_of(arguments), arguments.command == "plan"
    if arguments.lists and arguments.out and arguments.lists.resolve() == arguments.out.resolve():
        raise InputError(f"--out and --lists both name {arguments.out}. Give each a name of its own.")
    project, site = _read_for_output(arguments)
    if arguments.lists:
        check_lists_destination(site.draft, arguments.lists)
    with watched() as monitor:
        plans = (
            plan_site(site, options, monitor) if everything else plan_named(site, arguments.command, options, monitor)
        )
    with watched() as monitor:
        if _writes_project(arguments):
            _save(_with_plans(project, plans), arguments, monitor)
        elif arguments.out:
            write_plans(plans.values(), arguments.out, monitor)
        if arguments.lists:
            write_lists(plans.values(), arguments.lists, monitor)
    if arguments.json:
        objects = {name: plan.to_dict() for name, plan in plans.items()}
        print(json.dumps(objects if everything else objects[arguments.command], indent=2))
    else:
        print(*map(plan_text, plans.values()), sep="\n\n")
        written = " and ".join(str(path) for path in (arguments.out, arguments.lists) if path)
        print(f"\nWritten to {written}" if written else f"\n{HOW_TO_EXPORT}")
    return DONE


def _study(arguments: argparse.Namespace) -> int:
    if arguments.name is None:
        about = {name: study.about for name, study in STUDIES.items()}
        print(json.dumps(about, indent=2) if arguments.json else "\n".join(f"{name:16}{about[name]}" for name in about))
        return DONE
    study, effort = (
        study_named(arguments.name),
        Effort(arguments.quick, arguments.time_limit, arguments.seeds, arguments.threads),
    )
    if arguments.site and not study.missing_data:
        raise InputError(f"{study.name} generates its own sites. Leave out {arguments.site[0]}.")
    if _writes_project(arguments):
        raise InputError("A study is written to a workbook or a folder. Let the name after --out end in .xlsx.")
    _, site = _read_for_output(arguments)
    with watched() as monitor:
        result = run_study(study, site, effort, monitor, planners=arguments.planner)
    if arguments.out:
        with watched() as monitor:
            write_result(result, arguments.out, monitor, sources=site.draft.sources)
        tell(f"Written to {arguments.out}")
    print(json.dumps(result.to_dict(), indent=2) if arguments.json else result_text(result))
    return DONE


def _check(arguments: argparse.Namespace) -> int:
    site = None
    try:
        _, site = _read(arguments)
        findings, summary, counts = site.findings, site_summary(site), site_counts(site)
    except InputError as error:
        findings, summary, counts = error.findings, ImportSummary(), {}
    if arguments.json:
        print(
            json.dumps({**asdict(summary), **counts, "problems": [asdict(finding) for finding in findings]}, indent=2)
        )
        return DONE if site else UNUSABLE
    if site:
        print(f"{site.name}: {summary}")
        others = {key: number for key, number in counts.items() if not hasattr(summary, key)}
        if layout := [f"{number:,} {count_title(site.draft, key)}" for key, number in others.items()]:
            print(f"  {', '.join(layout)}")
        for name, table in site.tables.items():
            print(f"  Sheet {name}: {counted(len(table), 'row')}")
        for planner in PLANNERS.values():
            print(f"  {planner.missing_data(site) or f'The {planner.name} planner has its data.'}")
    print(findings_text(findings) or "No problems.")
    return DONE if site else UNUSABLE


def _template(arguments: argparse.Namespace) -> int:
    if is_file(arguments.file):
        raise InputError(f"{arguments.file} exists already. Choose another name, or delete it first.")
    write_template(arguments.file)
    print(f"Written to {arguments.file}. Its Guide sheet explains each column.")
    return DONE


def _window(arguments: argparse.Namespace) -> int:
    if not has_display():
        names = (Path(f"slotwise-plan{f'-{number}' if number > 1 else ''}.xlsx") for number in count(1))
        out = next(name for name in names if not name.exists())
        print(
            f"There is no display for the window. Planning {arguments.site or 'the sample'} into {out} instead.",
            flush=True,
        )
        return _plan(grammar.parse(["plan", "--out", str(out), *([str(arguments.site)] if arguments.site else [])]))
    return launch.window(arguments.site)


def _self_test(arguments: argparse.Namespace) -> int:
    return DONE if launch.self_test(arguments.screenshots) else FAILED
