"""The commands."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import asdict
from itertools import count
from pathlib import Path

from engine import (
    Cancelled,
    InputError,
    NoFeasiblePlan,
    SlotwiseError,
    plan_site,
    read_site,
    sample_site,
    write_plans,
)
from engine.output.plans import check_destination
from engine.output.sites import write_template
from engine.planning import PLANNERS, plan_named
from engine.site.overview import COUNT_TITLES, site_counts
from engine.wording import counted
from ui import arguments as grammar
from ui.display import has_display, missing_libraries
from ui.terminal import findings_text, plan_text, tell, watched

DONE, FAILED, UNUSABLE, INFEASIBLE, INTERRUPTED = 0, 1, 2, 3, 130


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console cannot show every code
    arguments = grammar.parse(list(sys.argv[1:] if words is None else words))
    commands = {"window": _window, "check": _check, "template": _template, "self-test": _self_test}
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


def _plan(arguments: argparse.Namespace) -> int:
    options, everything = grammar.options_of(arguments), arguments.command == "plan"
    with watched() as monitor:
        site = read_site(arguments.site, monitor) if arguments.site else sample_site()
    if site.findings:
        tell(findings_text(site.findings))
    if arguments.out:
        check_destination(site, arguments.out)
    with watched() as monitor:
        plans = (
            plan_site(site, options, monitor) if everything else plan_named(site, arguments.command, options, monitor)
        )
    if arguments.out:
        with watched() as monitor:
            write_plans(plans.values(), arguments.out, monitor)
    if arguments.json:
        objects = {name: plan.to_dict() for name, plan in plans.items()}
        print(json.dumps(objects if everything else objects[arguments.command], indent=2))
    else:
        print(*map(plan_text, plans.values()), sep="\n\n")
        print(f"\nWritten to {arguments.out}" if arguments.out else "\nAdd --out plan.xlsx to get the work lists.")
    return DONE


def _check(arguments: argparse.Namespace) -> int:
    site = None
    try:
        with watched() as monitor:
            site = read_site(arguments.site, monitor)
        findings, counts = site.findings, site_counts(site)
    except InputError as error:
        findings, counts = error.findings, dict.fromkeys(("orders", "lines", "skus"), 0)
    if arguments.json:
        print(json.dumps({**counts, "problems": [asdict(finding) for finding in findings]}, indent=2))
        return DONE if site else UNUSABLE
    if site:
        print(f"{site.name}:", ", ".join(f"{number:,} {COUNT_TITLES[key]}" for key, number in counts.items()))
        for name, table in site.tables.items():
            print(f"  Sheet {name}: {counted(len(table), 'row')}")
        for planner in PLANNERS.values():
            print(f"  {planner.lacks(site) or f'The {planner.name} planner has its data.'}")
    print(findings_text(findings) or "No problems.")
    return DONE if site else UNUSABLE


def _template(arguments: argparse.Namespace) -> int:
    if arguments.file.exists():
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
    if complaint := missing_libraries(on_screen=True):
        raise InputError(complaint)
    from ui.application import run_window

    return run_window(arguments.site)


def _self_test(arguments: argparse.Namespace) -> int:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if complaint := missing_libraries(on_screen=True):
        raise InputError(complaint)
    from ui.self_test import run_self_test

    return DONE if run_self_test(arguments.screenshots) else FAILED
