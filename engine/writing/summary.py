"""The Summary sheet: before and after for each plan, and what was assumed."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import pandas as pd
from openpyxl import Workbook

from engine.planners.plan import Plan
from engine.site.assumptions import assumptions_text
from engine.version import VERSION
from engine.wording import without_flags
from engine.writing.workbook import cell, new_sheet

WIDTHS = (38, 28, 19, 12)
RELEASED_SCOPES = {"all orders": "orders searched", "all waves": "waves searched"}  # programs filter on these


def made_on_text() -> str:
    """Returns a sentence that gives the time and Slotwise's version."""
    return f"Made on {datetime.now():%Y-%m-%d at %H:%M} with Slotwise {VERSION}."


def summary_table(plans: Sequence[Plan]) -> pd.DataFrame:
    rows = [
        (
            plan.planner,
            plan.method,
            each.key,
            RELEASED_SCOPES.get(each.scope, each.scope),
            plan.baseline_method,
            each.before,
            each.after,
            each.change,
            *(each.saving[:3] if each.saving else [None] * 3),
            each.note,
            assumptions_text(plan.assumed),
        )
        for plan in plans
        for each in plan.comparisons()
    ]
    columns = ["planner", "method", "figure", "counted_on", "baseline", "before", "after", "change"]
    return pd.DataFrame(rows, columns=[*columns, "saving_percent", "saving_low", "saving_high", "note", "assumes"])


class SummarySheet:
    """A workbook's Summary sheet is written from top to bottom under a title."""

    def __init__(self, book: Workbook, title: str) -> None:
        self.sheet = new_sheet(book, "Summary", WIDTHS)
        self.sheet.sheet_view.showGridLines = False
        self._rows = 0
        self.row(cell(self.sheet, title, "title"))
        self.paragraph(made_on_text(), "note")

    def row(self, *cells: Any) -> None:
        self._rows += 1
        self.sheet.append(cells)

    def paragraph(self, text: str, *styles: str) -> None:
        row = self._rows + 1
        self.sheet.merged_cells.add(f"A{row}:D{row}")
        # Excel doesn't fit a row's height to merged cells.
        self.sheet.row_dimensions[row].height = 15 * math.ceil(len(text) / sum(WIDTHS)) + 2
        self.row(cell(self.sheet, text, "wrapped", *styles))

    def heading(self, text: str) -> None:
        self.row()
        self.row(cell(self.sheet, text, "heading"))


def add_summary(book: Workbook, plans: Sequence[Plan]) -> None:
    site = plans[0].site
    page = SummarySheet(book, f"Plan for {site.name}")
    for plan in plans:
        _add_plan(page, plan)
    if site.findings:
        page.heading("About the data")
        for finding in site.findings:
            page.paragraph(without_flags(str(finding)), "note")


def _add_plan(page: SummarySheet, plan: Plan) -> None:
    sheet = page.sheet
    page.heading(plan.title)
    page.paragraph(plan.outline())
    if assumed := assumptions_text(plan.assumed):
        page.paragraph(assumed, "caution")
    titles = (f"Before: {plan.baseline_title.lower()}", "After: this plan", "Change")
    page.row(cell(sheet, "Figure", "header"), *(cell(sheet, title, "header", "right") for title in titles))
    for each in plan.comparisons():
        number_format = "#,##0" + ("." + "0" * each.figure.decimals).rstrip(".")
        page.row(
            cell(sheet, each.title, "ruled"),
            *(cell(sheet, value, "ruled", number_format=number_format) for value in (each.before, each.after)),
            cell(sheet, each.change, "ruled", *["good"] * each.improves, number_format="+0.0%;-0.0%;0.0%"),
        )
        if each.note:
            page.paragraph(f"{each.note}.", "note")
    for remark in (*plan.remarks(), f"Method: {plan.method}, {plan.seconds:.1f} s of search."):
        page.paragraph(remark, "note")
