"""Checks a draft, and builds the frozen Site from it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.site.assortment.ignoring import MARK_COLUMNS, has_only_marks, without_ignored
from engine.site.assortment.listing import with_listing, without_listing
from engine.site.assumptions import assumption_findings
from engine.site.cells.codes import Codebook
from engine.site.cells.column import Cells
from engine.site.checks import check_key, check_site, read_settings
from engine.site.draft import EMPTY_SHEETS, Columns, Draft, DraftSheet
from engine.site.layouts.starter import starter_draft
from engine.site.model import Site
from engine.site.schema import AISLE_SHEETS, LOCATIONS, NEXT_WAVE, ORDERS, SETTINGS, SKUS


class CheckResult(NamedTuple):
    """This is the result of checking a draft: its findings, and the site if none of them is an error."""

    site: Site | None
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]


def check_draft(draft: Draft, monitor: Monitor) -> CheckResult:
    """Finds every problem at once: the sheets are checked against each other even if cells are faulty."""
    found: list[Finding] = []
    site = assemble_site(draft, found, monitor)
    monitor.checkpoint("Checking the sheets against each other")
    for name, table in site.tables.items():
        check_key(name, table, found)
    site = without_ignored(site)
    check_site(site, found)
    found = [draft[each.sheet].located_in_file(each) if each.sheet else each for each in found]
    if not (site.tables or found):
        remedy = "Add order lines below a header with 'order' and 'sku'."
        found.append(Finding("error", f"{draft.name} has no rows to plan with. {remedy}"))
    notes = dict.fromkeys(note for sheet in draft.sheets.values() for note in sheet.notes)  # sheets share a file's
    checked = CheckResult(None, (*draft.notes, *notes, *draft.layout.notes, *found, *assumption_findings(draft)))
    return checked if checked.errors else checked._replace(site=replace(site, findings=checked.findings))


def site_of(draft: Draft, monitor: Monitor | None = None) -> Site:
    """Builds the site, or raises InputError with every problem found."""
    site, findings = check_draft(draft, monitor or Monitor())
    if site is None:
        raise InputError(findings)
    return site


def with_defaults(draft: Draft, monitor: Monitor) -> Draft:
    """Adds a row for each missing setting and, to a draft that has only orders, a starter warehouse."""
    return (with_starter(draft, monitor) if _is_bare(draft) else draft).with_all_settings()


def _is_bare(draft: Draft) -> bool:
    """Tells whether a draft has only orders, with at most a next wave and marks of the SKUs to ignore."""
    filled = draft.filled - {NEXT_WAVE.name}
    return filled == {ORDERS.name} or (filled == {ORDERS.name, SKUS.name} and has_only_marks(draft[SKUS.name]))


def with_ordered_skus(draft: Draft, monitor: Monitor) -> Draft:
    """Lists on the SKUs sheet those SKUs of the orders and of the next wave that it lacks."""
    ordered = Draft("").with_sheets(draft[ORDERS.name], draft[NEXT_WAVE.name])
    return with_listing(draft, assemble_site(ordered, [], monitor))


def with_starter(draft: Draft, monitor: Monitor) -> Draft:
    """Adds a starter warehouse. The draft's own aisles and next wave stay, and the rest takes no heed of them."""
    site = assemble_site(_without_own_sheets(draft), [], monitor)
    monitor.checkpoint("Laying out a starter warehouse")
    return starter_draft(site).with_sheets(*_own_sheets(draft))


def _own_sheets(draft: Draft) -> list[DraftSheet]:
    locations = draft[LOCATIONS.name]
    aisles = AISLE_SHEETS if len(locations) and not locations.assumption else ()
    return [draft[each.name] for each in (*aisles, NEXT_WAVE)]


def _without_own_sheets(draft: Draft) -> Draft:
    return without_listing(draft).with_sheets(*(EMPTY_SHEETS[sheet.schema.name] for sheet in _own_sheets(draft)))


def without_starter(draft: Draft, monitor: Monitor) -> Draft | None:
    """Returns the draft without its starter warehouse, or None unless it has one that is as generated.

    A mark under `ignore` is no edit. It stays, as do the SKUs and names that came with such marks.
    """
    own, draft = _own_sheets(draft), _without_own_sheets(draft)
    others, products = draft.filled - {ORDERS.name}, draft[SKUS.name]
    if not others or not all(draft[name].assumption for name in others):
        return None
    bare = draft.with_sheets(*(EMPTY_SHEETS[name] for name in others))
    blanks = {name: Cells.constant(len(products)) for name in products.columns if name not in MARK_COLUMNS}
    marks = replace(products, columns={**products.columns, **blanks}, assumption="")
    # It was laid out without those SKUs that have no slots, whatever their marks say by now.
    as_laid_out = marks.with_column("ignore", marks.rows, products.columns["required_slots"].blank())
    fresh = _without_own_sheets(with_starter(bare.with_sheets(as_laid_out, *own), monitor))
    fresh = fresh.with_sheets(fresh[SKUS.name].with_cells("ignore", np.arange(len(marks)), marks.columns["ignore"]))
    if fresh.filled != draft.filled or not all(draft[name].same_as(fresh[name]) for name in others):
        return None
    ordered = assemble_site(bare, [], monitor)
    generated = {(code, name, "") for code, name in zip(ordered.skus, ordered.names, strict=True)}
    rows = zip(*(marks.columns[name].to_array() for name in MARK_COLUMNS), strict=True)
    bare = bare.with_sheets(marks.select_rows(np.array([row not in generated for row in rows], bool)))
    return bare.with_sheets(*own) if _is_bare(bare) else None


def site_from_columns(name: str, sheets: Mapping[str, Columns]) -> Site:
    """Builds a site from data in memory, which is checked just as a file's would be."""
    return site_of(with_defaults(Draft(name).with_sheets_from(sheets), Monitor()))


def assemble_site(draft: Draft, findings: list[Finding], monitor: Monitor) -> Site:
    """Builds the tables, with one numbering of the SKUs for all. Faults of cells are added to `findings`."""
    skus, numbered, sheets = Codebook(), {}, without_listing(draft).sheets
    for name, sheet in sheets.items():
        monitor.checkpoint(f"Checking {name}")
        findings += sheet.typed.findings
        for column, cells in sheet.typed.columns.items():
            if isinstance(cells, Cells):
                numbered[name, column] = skus.number(cells.distinct)[cells.indices]
    tables = {
        name: pd.DataFrame(
            {
                column: skus.column(numbered[name, column]) if (name, column) in numbered else values
                for column, values in sheet.typed.columns.items()
            },
            index=pd.Index(sheet.typed.rows, name="file_row", copy=False),
            copy=False,
        )
        for name, sheet in sheets.items()
        if len(sheet.typed.rows)
    }
    settings = read_settings(tables.pop(SETTINGS.name, None), findings)
    return Site(draft, tables, np.array(skus.spellings, dtype=object), settings)
