"""The command line's grammar."""

import argparse
from dataclasses import fields
from pathlib import Path
from typing import Any

from engine.planners.registry import PLANNERS, all_flags
from engine.reading.options import Reading
from engine.site.bins.choices import CHOICES
from engine.site.cells.notation import ANSWERS
from engine.solving.options import DEFAULT_SECONDS, Options
from engine.version import VERSION

SITE = "a project, a workbook, a folder of CSV files, or a bare table of order lines"
COMMANDS = ("window", "plan", "study", "check", "import", "template", "self-test")


def parse(words: list[str]) -> argparse.Namespace:
    """Parses the command line. A single word that is no command is a site to open in the window."""
    if not words or (len(words) == 1 and words[0] not in (*COMMANDS, *PLANNERS) and not words[0].startswith("-")):
        words = ["window", *words]
    return _parser().parse_args(words)


def options_of(arguments: argparse.Namespace) -> Options:
    given = {each.name: getattr(arguments, each.name) for each in fields(Options) if each.name != "parameters"}
    parameters = {name.replace("-", "_"): value for name, value in arguments.set}
    flagged = {flag.name: getattr(arguments, flag.name) for flag in all_flags() if not flag.sets_option}
    parameters |= {name: value for name, value in flagged.items() if value is not None and value is not False}
    return Options(**given, parameters=parameters)


def reading_of(arguments: argparse.Namespace) -> Reading:
    given = {each.name: getattr(arguments, each.name) for each in fields(Reading)}
    given.update(map=dict(arguments.map), sheet=dict(arguments.sheet), layout=dict(arguments.layout))
    return Reading(**given)


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write '{text}' as NAME=VALUE")
    return name.strip(), value.strip()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="slotwise",
        description="Warehouse planning from your order history. Without a command, it opens the window.",
        epilog="Exit status: 0 done, 2 unusable input or arguments, 3 no feasible plan.",
    )
    parser.add_argument("--version", action="version", version=f"Slotwise {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    window = commands.add_parser("window", help="open the window; the word itself can be left out")
    window.add_argument("site", nargs="?", type=Path, metavar="SITE", help=SITE)
    for name, planner in PLANNERS.items():
        command = commands.add_parser(name, help=planner.question, description=planner.question)
        _add_site(command)
        _add_planning_options(command, ", ".join(planner.methods.by_name))
    plan = commands.add_parser("plan", help="run every planner that has its data")
    _add_site(plan, required=False)
    _add_planning_options(plan, "any planner's method; those that lack it use best")

    study = commands.add_parser("study", help="compare methods, sweep a setting, or repeat a paper's experiments")
    study.add_argument("name", nargs="?", metavar="NAME", help="without one, the studies are listed")
    _add_site(study, required=False)
    _add_study_options(study)
    check = commands.add_parser("check", help="say what was read, and every problem")
    _add_site(check)
    _add_json(check)
    importing = commands.add_parser("import", help="save what was read as one project or workbook")
    _add_site(importing)
    importing.add_argument("--out", type=Path, required=True, metavar="FILE", help="ends in .slotwise or .xlsx")
    template = commands.add_parser("template", help="write an empty workbook to fill in")
    template.add_argument("file", type=Path, metavar="FILE.xlsx")
    self_test = commands.add_parser("self-test", help="drive the window through every page on the sample")
    self_test.add_argument("--screenshots", type=Path, metavar="DIR", help="save a picture of each page here")
    return parser


def _add_site(command: argparse.ArgumentParser, required: bool = True) -> None:
    about = f"{SITE}; several are joined{'' if required else '; default: the sample'}"
    command.add_argument("site", nargs="+" if required else "*", type=Path, metavar="SITE", help=about)
    add = command.add_argument_group("reading").add_argument
    add(
        "--replace",
        type=Path,
        metavar="FILE",
        help="its sheets take the place of the site's",
        action="append",
        default=[],
    )
    add(
        "--map",
        type=_assignment,
        metavar="COLUMN=HEADER",
        help="such as sku=Article or sku=B",
        action="append",
        default=[],
    )
    add(
        "--sheet",
        type=_assignment,
        metavar="NAME=SHEET",
        help="reads a file or worksheet as this sheet",
        action="append",
        default=[],
    )
    add("--header-row", type=int, metavar="N", help="0 if there is no header; default: it is looked for")
    add("--dates", choices=ANSWERS["dates"], help="settles 03/04/2025")
    add("--decimal", choices=ANSWERS["decimal"], help="settles 1,000 and 1.000")
    add("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1250; default: it is guessed")
    add(
        "--ignore", metavar="CODE", action="append", default=[], help="a SKU that is no product, or several with commas"
    )
    add("--match-codes", action="store_true", help="respells the stock's codes as the orders do, such as 00123 as 123")
    pattern = "how a bin's code is built, such as {aisle}-{bay}-{level}; default: it is guessed"
    add("--pattern", metavar="P", action="append", default=[], help=pattern)
    layout = f"about a warehouse that is laid out from its bins: {', '.join(CHOICES)}"
    add("--layout", type=_assignment, metavar="NAME=VALUE", action="append", default=[], help=layout)


def _add_planning_options(command: argparse.ArgumentParser, methods: str) -> None:
    add, default = command.add_argument, Options()
    add("--method", default=default.method, metavar="M", help=f"{methods} (default: best)")
    add(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"seconds of search, a planner (default: {DEFAULT_SECONDS:g})",
    )
    add(
        "--iterations",
        type=int,
        metavar="N",
        help="moves a thread; the same N, seed and threads give the same plan",
    )
    add("--seed", type=int, default=default.seed, metavar="N")
    add("--threads", type=int, metavar="N", help="default: one a core")
    add(
        "--holdout",
        type=float,
        default=default.holdout,
        metavar="F",
        help="the latest share of orders, kept from a trial plan to score it on (default: %(default)s)",
    )
    for flag in all_flags():  # every command takes those of all planners, as `plan` runs them all
        value = {"type": flag.convert, "choices": flag.choices, "metavar": flag.placeholder}
        kind: dict[str, Any] = value if flag.convert else {"action": "store_true"}
        add(f"--{flag.name.replace('_', '-')}", help=flag.meaning, **kind)
    add("--set", type=_assignment, action="append", default=[], metavar="NAME=VALUE", help="a method's parameter")
    add(
        "--out", type=Path, metavar="PATH", help="a workbook (.xlsx), a project (.slotwise), else a folder of CSV files"
    )
    add("--lists", type=Path, metavar="FILE.xlsx", help="the crews' work lists, ready to print")
    _add_json(command)


def _add_study_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--quick", action="store_true", help="fewer and shorter runs")
    add("--time-limit", type=float, metavar="S", help="seconds a run; default: the study's own")
    add("--seeds", type=int, metavar="N", help="how often each run is repeated; default: the study's own")
    add("--threads", type=int, metavar="N", help="runs at once; default: one a core")
    add("--planner", choices=list(PLANNERS), action="append", default=[], help="for methods; default: all")
    add("--out", type=Path, metavar="PATH", help="a workbook with charts (.xlsx), else a folder of CSV files")
    _add_json(command)


def _add_json(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print one JSON object")
