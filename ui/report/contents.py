"""What the report says: the result in short, each run before and after, the assumptions, and the work lists."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImage

from engine import Monitor, Plan
from engine.planners.registry import PLANNERS
from engine.project.kept_runs import Runs, difference_table, figure_table, setting_table
from engine.site.settings import SETTING_COLUMNS, value_as_text
from engine.writing.paging import handouts_of
from engine.writing.premises import assumed_text, premises
from engine.writing.safe_files import write_whole
from engine.writing.summary import made_on_text
from ui.app.theme import on_paper
from ui.drawing.series_chart import SeriesChart, show_curves
from ui.planners.registry import VIEWS
from ui.report.crew_pages import CrewPages
from ui.report.differences import difference_drawings, greyed_out_note
from ui.report.pdf_layout import PageLayout, pdf_writer

HALF, WIDE = QSize(560, 380), QSize(900, 260)
MAX_LINES = 1200  # of a work list; some forty pages
Pictures = list[tuple[str, QImage]]


class Alternatives(NamedTuple):
    drawings: Pictures
    caption: str
    curves: QImage


class Report(NamedTuple):
    name: str
    runs: Runs
    pictures: Mapping[str, Pictures]  # by run: before and after
    alternatives: Alternatives | None  # if the runs are all of one planner


def report_of(name: str, runs: Runs) -> Report:
    """Takes the pictures, which only the window's thread may do."""
    with on_paper():
        pictures = {title: _before_and_after(plan) for title, plan in runs.items()}
        comparable = len(runs) > 1 and len({plan.planner for plan in runs.values()}) == 1
        return Report(name, runs, pictures, _alternatives(runs) if comparable else None)


def _before_and_after(plan: Plan) -> Pictures:
    views = VIEWS[plan.planner]
    return [
        (f"Before: {views.before_title(plan)}", views.still(plan, before=True).render_offscreen(HALF)),
        ("After: this plan", views.still(plan, before=False).render_offscreen(HALF)),
    ]


def _alternatives(runs: Runs) -> Alternatives:
    differences, views = difference_table(runs), VIEWS[next(iter(runs.values())).planner]
    return Alternatives(
        [(title, drawing.render_offscreen(HALF)) for title, drawing in difference_drawings(runs, differences).items()],
        f"{views.difference_caption} {greyed_out_note(differences)}",
        show_curves(SeriesChart("{:g} s"), runs).render_offscreen(WIDE),
    )


def write_report(report: Report, path: Path, monitor: Monitor) -> None:
    heading, buffer = f"Plan for {report.name}", QBuffer()
    pdf = PageLayout(pdf_writer(heading, buffer), heading, monitor)
    try:
        pdf.text(heading, "title")
        pdf.text(made_on_text(), "note")
        _in_short(pdf, report.runs)
        if report.alternatives:
            _side_by_side(pdf, report.runs, report.alternatives)
        for title, plan in report.runs.items():
            _run(pdf, title, plan, report.pictures[title])
        _assumptions(pdf, report.runs)
        for title, plan in report.runs.items():
            _work_lists(pdf, title, plan)
    finally:
        pdf.finish()
    write_whole(path, bytes(buffer.data().data()))


def _in_short(pdf: PageLayout, runs: Runs) -> None:
    pdf.text("In short", "heading")
    rows = []
    for title, plan in runs.items():
        first = plan.comparisons()[0]
        before, after = map(first.figure.text, (first.before, first.after))
        rows.append((f"{title}: {first.title}", f"{before} ({plan.baseline_title.lower()})", after, first.change_text))
    pdf.table(pd.DataFrame(rows, columns=["", "Before", "After", "Change"]), figures=True)
    for title, plan in runs.items():
        said = (f"{title}: {plan.answer()}", *plan.warnings())
        pdf.text(" ".join((*said, assumed_text(plan))).rstrip())
    if any(plan.held_out for plan in runs.values()):
        pdf.text(
            "Held-out orders and waves were kept from a trial plan, so they show what to expect from new ones.", "note"
        )


def _side_by_side(pdf: PageLayout, runs: Runs, alternatives: Alternatives) -> None:
    pdf.text("The runs side by side", "heading")
    for title, table in (("Figure", figure_table(runs)), ("Setting", setting_table(runs))):
        pdf.table(table.reset_index(names=title, allow_duplicates=True), figures=True)
    pdf.pictures(alternatives.drawings)
    pdf.text(alternatives.caption, "note")
    pdf.pictures([("", alternatives.curves)], across=1)


def _run(pdf: PageLayout, title: str, plan: Plan, pictures: Pictures) -> None:
    pdf.text(title, "heading")
    pdf.text(f"{PLANNERS[plan.planner].question} {plan.outline()}")
    rows = [
        (each.title, *map(each.figure.text, (each.before, each.after)), each.change_text) for each in plan.comparisons()
    ]
    pdf.table(pd.DataFrame(rows, columns=["Figure", plan.baseline_title, "This plan", "Change"]), figures=True)
    if assumed := assumed_text(plan):
        pdf.text(assumed)
    for each in plan.comparisons():
        if each.note:
            pdf.text(f"{each.title}: {each.note}.")
    pdf.pictures(pictures)
    pdf.text(VIEWS[plan.planner].still_caption, "note")
    for remark in (*plan.remarks(), f"Method: {plan.method}, with {plan.seconds:.1f} s of search."):
        pdf.text(remark)


def _assumptions(pdf: PageLayout, runs: Runs) -> None:
    pdf.text("Assumptions", "heading")
    for sentence in premises(runs.values()):
        pdf.text(sentence)
    pdf.text("What the figures mean", "subheading")
    for figure in dict.fromkeys(each.figure for plan in runs.values() for each in plan.comparisons()):
        pdf.text(f"{figure.title}: {figure.meaning}", "note")
    values: dict[str, dict[str, None]] = {}
    for plan in runs.values():
        inputs = PLANNERS[plan.planner].inputs(plan.site)
        for name in (*inputs.settings, *inputs.estimate_settings):
            if name in plan.site.settings:
                values.setdefault(name, {})[value_as_text(plan.site.settings[name])] = None
    rows = [
        (name.replace("_", " ").capitalize().replace("Rgv", "RGV"), " / ".join(own), SETTING_COLUMNS[name].meaning)
        for name, own in values.items()
    ]
    if rows:
        pdf.text("The settings used", "subheading")
        pdf.table(pd.DataFrame(rows, columns=["Setting", "Value", "Meaning"]))


def _work_lists(pdf: PageLayout, title: str, plan: Plan) -> None:
    for handout in handouts_of([plan]):
        whole, work = handout.work, handout.work.shortened(MAX_LINES)
        if work.line_count < whole.line_count:
            cut = f"These are the first {work.line_count:,} of {whole.line_count:,} lines. File → Print has them all."
            work = replace(work, warnings=[*work.warnings, cut])
        CrewPages(pdf, handout._replace(work=work), title * (title != plan.title)).paint()
