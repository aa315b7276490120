"""From a draft to a checked Site."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.site.cells.codes import Codebook
from engine.site.cells.column import Cells
from engine.site.checks import check_site, read_settings
from engine.site.draft import Columns, Draft, DraftSheet
from engine.site.layouts.starter import starter_draft
from engine.site.model import Site
from engine.site.schema import ORDERS, SETTINGS, SHEETS


class Checked(NamedTuple):
    site: Site | None  # None if there are errors
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]


def check_draft(draft: Draft, monitor: Monitor) -> Checked:
    """Every problem at once: the sheets are held against each other even if cells are faulty."""
    found: list[Finding] = []
    site = _assembled(draft, found, monitor)
    monitor.checkpoint("Checking the sheets against each other")
    check_site(site, found)
    found = [draft[each.sheet].in_its_file(each) if each.sheet else each for each in found]
    if not (site.tables or found):
        remedy = "Add order lines below a header with 'order' and 'sku'."
        found.append(Finding("error", f"{draft.name} has no rows to plan with. {remedy}"))
    notes = [note for sheet in draft.sheets.values() for note in sheet.notes]
    checked = Checked(None, (*draft.notes, *notes, *found, *_assumptions(draft)))
    return checked if checked.errors else checked._replace(site=replace(site, findings=checked.findings))


def site_of(draft: Draft, monitor: Monitor | None = None) -> Site:
    """Raises InputError with every problem found."""
    site, findings = check_draft(draft, monitor or Monitor())
    if site is None:
        raise InputError(findings)
    return site


def completed(draft: Draft, monitor: Monitor) -> Draft:
    """With a starter warehouse if it has only orders, and with a row for each setting."""
    if draft.filled == {ORDERS.name} and (site := _assembled(draft, [], monitor)).tables:
        monitor.checkpoint("Laying out a starter warehouse")
        draft = starter_draft(site)
    return draft.with_all_settings()


def site_from_columns(name: str, sheets: Mapping[str, Columns]) -> Site:
    """A site from data in memory, checked just as a file's would be."""
    given = (DraftSheet.of(SHEETS[sheet], columns) for sheet, columns in sheets.items())
    return site_of(completed(Draft(name).having(*given), Monitor()))


def _assembled(draft: Draft, findings: list[Finding], monitor: Monitor) -> Site:
    skus, numbered = Codebook(), {}
    for name, sheet in draft.sheets.items():
        monitor.checkpoint(f"Checking {name}")
        findings += sheet.typed.findings
        for column, cells in sheet.typed.columns.items():
            if isinstance(cells, Cells):
                numbered[name, column] = skus.number(cells.distinct)[cells.which]
    tables = {
        name: pd.DataFrame(
            {
                column: skus.column(numbered[name, column]) if (name, column) in numbered else values
                for column, values in sheet.typed.columns.items()
            },
            index=pd.Index(sheet.typed.rows, name="file_row", copy=False),
            copy=False,
        )
        for name, sheet in draft.sheets.items()
        if len(sheet.typed.rows)
    }
    settings = read_settings(tables.pop(SETTINGS.name, None), findings)
    return Site(draft, tables, np.array(skus.spellings, dtype=object), settings)


def _assumptions(draft: Draft) -> list[Finding]:
    said = dict.fromkeys(sheet.assumption for sheet in draft.sheets.values() if sheet.assumption and len(sheet))
    advice = "To plan your own warehouse, edit or replace these sheets."
    return [Finding("notice", " ".join(("Slotwise assumed a starter warehouse.", *said, advice)))] if said else []
