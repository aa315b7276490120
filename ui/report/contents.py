"""What the report says: the result in short, each run before and after, the assumptions, and the work lists."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage

from engine import Monitor, Plan
from engine.planners.running import PLANNERS
from engine.project.kept_runs import Runs, difference_table, figure_table, setting_table
from engine.site.counts import COUNT_TITLES, site_counts
from engine.site.settings import SETTING_COLUMNS
from engine.writing.safe_files import write_whole
from engine.writing.summary import made_when
from ui.app.theme import on_paper
from ui.drawing.series_chart import SeriesChart, show_curves
from ui.planners.stills import CAPTIONS, DIFFERENCE_CAPTIONS, differing_stills, greyed_out_note, still
from ui.report.paper import Paper

HALF, WIDE = QSize(560, 380), QSize(900, 260)
MOST_ROWS = 2000  # of a work list; some forty pages
MOST_FINDINGS = 30
WORK_LISTS = ("Pod plan", "Pallet sequence", "Unit trips", "Moves", "Lots")
ESTIMATE = ("walking_speed", "labour_cost", "move_minutes", "orders_a_week")
Pictures = list[tuple[str, QImage]]


class Report(NamedTuple):
    name: str
    runs: Runs
    pictures: Mapping[str, Pictures]  # by run: before and after
    differences: Pictures  # these two if the runs are alternatives
    curves: Pictures


def report_of(name: str, runs: Runs) -> Report:
    """Takes the pictures, which only the window's thread may do."""
    with on_paper():
        pictures = {
            title: [
                (f"Before: {_before(plan)}", still(plan, before=True).taken(HALF)),
                ("After: this plan", still(plan).taken(HALF)),
            ]
            for title, plan in runs.items()
        }
        if len(runs) < 2 or len({plan.planner for plan in runs.values()}) > 1:
            return Report(name, runs, pictures, [], [])
        differences = [(title, drawing.taken(HALF)) for title, drawing in differing_stills(runs).items()]
        return Report(name, runs, pictures, differences, [("", show_curves(SeriesChart("{:g} s"), runs).taken(WIDE))])


def _before(plan: Plan) -> str:
    """The pods' baseline is a refill too, which the picture doesn't show."""
    return "today, without the incoming stock" if plan.planner == "pods" else plan.baseline_title.lower()


def write_report(report: Report, path: Path, monitor: Monitor) -> None:
    paper = Paper(f"Plan for {report.name}", monitor)
    try:
        paper.text(f"Plan for {report.name}", "title")
        paper.text(made_when(), "note")
        _in_short(paper, report.runs)
        if report.differences:
            _side_by_side(paper, report)
        for title, plan in report.runs.items():
            _run(paper, title, plan, report.pictures[title])
        _assumptions(paper, report.runs)
        for title, plan in report.runs.items():
            _work_lists(paper, title, plan)
    finally:
        data = paper.finish()
    write_whole(path, data)


def _in_short(paper: Paper, runs: Runs) -> None:
    paper.text("In short", "heading")
    rows = []
    for title, plan in runs.items():
        first = plan.comparisons()[0]
        before, after = map(first.figure.text, (first.before, first.after))
        rows.append((f"{title}: {first.title}", f"{before} ({plan.baseline_title.lower()})", after, first.change_text))
    paper.table(pd.DataFrame(rows, columns=["", "Before", "After", "Change"]), figures=True)
    if any(plan.held_out for plan in runs.values()):
        paper.text(
            "Held-out orders and waves were kept out of the search, so they show what to expect from new ones.", "note"
        )


def _side_by_side(paper: Paper, report: Report) -> None:
    runs, first = report.runs, next(iter(report.runs.values()))
    paper.text("The runs side by side", "heading")
    for title, table in (("Figure", figure_table(runs)), ("Setting", setting_table(runs))):
        paper.table(table.reset_index(names=title, allow_duplicates=True), figures=True)
    paper.pictures(report.differences)
    paper.text(f"{DIFFERENCE_CAPTIONS[first.planner]} {greyed_out_note(len(difference_table(runs)))}", "note")
    paper.pictures(report.curves, across=1)


def _run(paper: Paper, title: str, plan: Plan, pictures: Pictures) -> None:
    paper.text(title, "heading")
    paper.text(f"{PLANNERS[plan.planner].question} {plan.outline()}")
    rows = [
        (each.title, *map(each.figure.text, (each.before, each.after)), each.change_text) for each in plan.comparisons()
    ]
    paper.table(pd.DataFrame(rows, columns=["Figure", plan.baseline_title, "This plan", "Change"]), figures=True)
    paper.pictures(pictures)
    paper.text(CAPTIONS[plan.planner], "note")
    for remark in (*plan.remarks(), f"Method: {plan.method}, with {plan.seconds:.1f} s of search."):
        paper.text(remark)


def _assumptions(paper: Paper, runs: Runs) -> None:
    paper.text("Assumptions", "heading")
    sites = [plan.site for plan in runs.values()]
    for counts in dict.fromkeys(
        ", ".join(f"{number:,} {COUNT_TITLES[key]}" for key, number in site_counts(site).items())
        for site in dict.fromkeys(sites)
    ):
        paper.text(f"The data: {counts}.")
    findings = list(dict.fromkeys(str(finding) for site in sites for finding in site.findings))
    for finding in findings[:MOST_FINDINGS]:
        paper.text(finding)
    if len(findings) > MOST_FINDINGS:
        paper.text(f"The Data page has {len(findings) - MOST_FINDINGS:,} more such notes.")
    for figure in dict.fromkeys(each.figure for plan in runs.values() for each in plan.comparisons()):
        paper.text(f"{figure.title}: {figure.meaning}", "note")
    values: dict[str, dict[str, None]] = {}
    for plan in runs.values():
        for name in (*PLANNERS[plan.planner].inputs(plan.site).settings, *ESTIMATE * (plan.planner == "zones")):
            if name in plan.site.settings:
                values.setdefault(name, {})[f"{plan.site.settings[name]:g}"] = None
    if rows := [(name, " / ".join(own), SETTING_COLUMNS[name].meaning) for name, own in values.items()]:
        paper.table(pd.DataFrame(rows, columns=["Setting", "Value", "Meaning"]))


def _work_lists(paper: Paper, title: str, plan: Plan) -> None:
    for name, table in plan.sheets().items():
        if name in WORK_LISTS and len(table):
            paper.new_page()
            paper.text(f"Work list: {name} ({title})", "heading")
            if len(table) > MOST_ROWS:
                paper.text(f"The first {MOST_ROWS:,} of {len(table):,} rows. The export to Excel has them all.")
            paper.table(table.head(MOST_ROWS))
