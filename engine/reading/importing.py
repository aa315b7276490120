"""Puts what the sources hold into a draft: a new one, or in place of or below the sheets of one that is open."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum
from functools import reduce
from pathlib import Path

import numpy as np
import pandas as pd

from engine.arrays import Longs
from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.reading import limits
from engine.reading.headers import sheet_named
from engine.reading.lists.aisle_stock import with_lists, without_bins
from engine.reading.lists.deliveries import joined_deliveries
from engine.reading.lists.picks import order_lines
from engine.reading.lists.pod_stock import with_pod_stock
from engine.reading.lists.products import merged_products
from engine.reading.lists.sheets import AISLE_STOCK, BIN_LIST, PICK_LIST, POD_STOCK
from engine.reading.sources import GUIDE_SHEET, Source
from engine.reading.tables.questions import AmbiguousSource
from engine.reading.tables.reader import read_table
from engine.reading.tables.tote_stock import is_tote_stock, with_tote_stock
from engine.site.assortment.estimates import estimated_columns
from engine.site.assortment.ignoring import has_only_marks, marks_of, with_marks
from engine.site.assortment.listing import without_listing
from engine.site.bins.laying_out import has_own_edits, redrawn
from engine.site.bins.notes import with_layout_notes
from engine.site.building import with_defaults, with_ordered_skus, with_starter, without_starter
from engine.site.cells.column import Cells, objects
from engine.site.cells.values import code_key, name_key
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.schema import (
    AISLES,
    DELIVERIES,
    LEVELS,
    LOCATIONS,
    NEXT_WAVE,
    ORDERS,
    PODS,
    SETTINGS,
    SHEETS,
    SKUS,
    Sheet,
)
from engine.wording import counted, listed

Parts = dict[Sheet, list[tuple[DraftSheet, str]]]  # what was read as each sheet, with the labels of its files
LATE_LINES = 0.2  # of an export, which may be of earlier days because they were entered late


class ImportMode(Enum):
    REPLACE = "replace"  # but a file of SKUs changes only its own columns
    REPLACE_WHOLE = "replace whole"
    APPEND = "append"

    @property
    def replaces(self) -> bool:
        return self is not ImportMode.APPEND


def imported(draft: Draft, sources: Sequence[Source], mode: ImportMode, monitor: Monitor) -> Draft:
    """Returns the draft with the sources read into it. Several sources of one sheet are joined.

    Raises AmbiguousSource, with every problem, if the user must first say how to read one.
    """
    empty = _empty_files(sources) if draft.filled or len({source.grid.file for source in sources}) > 1 else []
    sources = [source for source in sources if source.grid.file not in empty]
    read = _read_all(sources, monitor)
    lists = [part for schema in (BIN_LIST, AISLE_STOCK, PICK_LIST) for part, _ in read.get(schema, ())]
    if picks := read.pop(PICK_LIST, []):
        read[ORDERS] = [*read.get(ORDERS, ()), *((order_lines(part), label) for part, label in picks)]
    had_listing, stock_notes = bool(draft[SKUS.name].listing), list[Finding]()
    if SKUS in read and all(is_tote_stock(part.titles) for part, _ in read[SKUS]) and ORDERS.name in draft.filled:
        counts = [part for part, _ in read.pop(SKUS)]
        draft, stock_notes = with_tote_stock(draft, counts, keep_unlisted=mode is ImportMode.APPEND)
    earlier = draft = without_listing(draft)
    only_marks = SKUS in read and all(has_only_marks(part) for part, _ in read[SKUS])
    keeps_starter = (
        not read.keys() - {NEXT_WAVE} or read.keys() - {ORDERS, SKUS, NEXT_WAVE} or (SKUS in read and not only_marks)
    )
    if bare := None if keeps_starter else without_starter(draft, monitor):
        draft = bare.with_sheets(bare[SETTINGS.name].without(bare.setting_rows("tote_aisles") & (ORDERS in read)))
    draft = _with_own_sheets(draft, read, mode, only_marks)
    has_only_orders = not (read.keys() & {POD_STOCK, AISLE_STOCK, BIN_LIST}) and (ORDERS in read or not earlier.filled)
    draft = with_starter(draft, monitor) if bare else with_defaults(draft, monitor) if has_only_orders else draft
    draft = with_layout_notes(_with_places(draft, read, lists, mode))
    # A SKUs sheet that comes with the orders is the user's own list, and is left as it is.
    if ORDERS.name in draft.filled and (
        had_listing or (read.keys() & {ORDERS, NEXT_WAVE} and (only_marks or SKUS not in read))
    ):
        draft = with_ordered_skus(draft, monitor)
    files = tuple(dict.fromkeys((*draft.sources, *(source.grid.file for source in sources if source.sheet))))
    said = (Finding("warning", f"{file.name} has no rows of data. Export it again, or leave it out.") for file in empty)
    return replace(draft, sources=files, notes=(*said, *stock_notes, *_unread(sources))).with_all_settings()


def _with_own_sheets(draft: Draft, read: Parts, mode: ImportMode, only_marks: bool) -> Draft:
    """Takes in what was read as one of a site's own sheets. Real aisles and locations never join invented ones."""
    replaces_locations = LOCATIONS in read and (mode.replaces or bool(draft[LOCATIONS.name].assumption))
    if read.keys() & {AISLES, LOCATIONS} and draft[AISLES.name].assumption:
        draft = draft.with_sheets(EMPTY_SHEETS[AISLES.name], EMPTY_SHEETS[LOCATIONS.name])
    if draft.layout.places_aisles and (replaces_locations or AISLES in read):
        if AISLES in read or not has_own_edits(draft, AISLES):
            draft = draft.with_sheets(EMPTY_SHEETS[AISLES.name])
        measures = {name: said for name, said in draft.layout.assumed.items() if name not in ("aisle_spacing", "depot")}
        draft = replace(draft, layout=replace(draft.layout, places_aisles=False, assumed=measures))
    if replaces_locations:
        draft = without_bins(draft)
    if PODS in read and mode.replaces:
        draft = replace(draft, layout=replace(draft.layout, pod_slots=(), pods_left_out=()))
    for schema in [schema for schema in SHEETS.values() if schema in read]:
        old = draft[schema.name]
        if schema is NEXT_WAVE:
            draft = draft.with_sheets(_next_wave(old, read[schema]))
            continue
        if schema is DELIVERIES:
            draft = draft.with_sheets(joined_deliveries(old, read[schema], mode is ImportMode.APPEND, _joined))
            continue
        # Settings that a file leaves out stay, and real rows never go below assumed ones.
        adding = (mode is ImportMode.APPEND or schema is SETTINGS) and len(old) and not old.assumption
        start = [(old, "")] if adding or (schema is SKUS and only_marks and old.assumption) else []
        new = reduce(_appended, [*start, *read[schema]])[0]
        if schema is SKUS and not start:
            given = {name for part, _ in read[SKUS] for name in part.titles}
            given.update(estimated_columns(old) if read.keys() & {PODS, POD_STOCK} else ())  # made for other pods
            if mode is ImportMode.REPLACE_WHOLE:
                new = new if "ignore" in given else with_marks(new, marks_of(old))
            else:
                new = merged_products(old, new, given, keep_unlisted=mode is ImportMode.APPEND)
        draft = draft.with_sheets(new)
    return draft


def _next_wave(old: DraftSheet, parts: list[tuple[DraftSheet, str]]) -> DraftSheet:
    """Joins the files of a next wave, with all their rows. It takes the old one's place, as only one can be next."""
    new = reduce(lambda upper, lower: (_joined(upper, lower), ""), parts)[0]
    message = f"This wave replaced one of {counted(len(old), 'row')} that was not applied, so tote_stock is as it was."
    return replace(new, notes=(*new.notes, Finding("notice", message, NEXT_WAVE.name))) if len(old) else new


def _with_places(draft: Draft, read: Parts, lists: list[DraftSheet], mode: ImportMode) -> Draft:
    """Takes in the lists of stock, bins and picks, and gives locations their aisles if no sheet does."""
    for schema, target in ((POD_STOCK, PODS), (AISLE_STOCK, LOCATIONS)):
        if schema in read and target not in read and mode.replaces:
            draft = draft.with_sheets(replace(draft[target.name], notes=(), left_out=0))
    for at, (stock, _) in enumerate(read.get(POD_STOCK, ())):
        draft = with_pod_stock(draft, stock, keep_unlisted=not mode.replaces or at > 0)
    if LOCATIONS in read and (draft.layout.places_aisles or not len(draft[AISLES.name])):
        draft = redrawn(replace(draft, layout=replace(draft.layout, places_aisles=True)), draft.layout.choices)
    return with_lists(draft, lists, mode.replaces, read.keys())


def _empty_files(sources: Sequence[Source]) -> list[Path]:
    """Lists the files that hold at most a header, in any of their worksheets."""
    files = dict.fromkeys(source.grid.file for source in sources)
    return [file for file in files if all(source.is_empty for source in sources if source.grid.file == file)]


def _read_all(sources: Sequence[Source], monitor: Monitor) -> Parts:
    """Reads the sources, and returns each sheet's parts with the labels of their files."""
    read: Parts = {}
    errors: list[InputError] = []
    for source in sources:
        try:
            if source.sheet:
                part = read_table(source, monitor).sheet
                parts = read.setdefault(source.sheet, [])
                if parts and source.grid.continues_previous:
                    parts[-1] = _joined(parts[-1], (part, source.grid.label)), parts[-1][1]
                else:
                    parts.append((part, source.grid.label))
        except InputError as error:
            errors.append(error)
    if errors:
        cells = [
            part.located_in_file(each) for parts in read.values() for part, _ in parts for each in part.typed.findings
        ]
        findings = [*(finding for error in errors for finding in error.findings), *cells]
        first = next((error for error in errors if isinstance(error, AmbiguousSource)), None)
        raise AmbiguousSource(findings, first.source, first.cell) if first else InputError(findings)
    # A bare header, such as the template's, replaces nothing.
    return {sheet: parts for sheet, parts in read.items() if any(len(part) or part.notes for part, _ in parts)}


def _unread(sources: Sequence[Source]) -> tuple[Finding, ...]:
    """Returns a notice of the files and worksheets that were not read, and a warning of each named as Levels."""
    names = [each.grid.name for each in sources if not each.sheet and (each.grid.has_cells or each.grid.separator)]
    if not (names := [name for name in names if name != GUIDE_SHEET]) or not any(each.sheet for each in sources):
        return ()
    needed = f"If it has the shelf levels, head its columns {listed(LEVELS.required)}, or import it as {LEVELS.name}."
    return (
        *(Finding("warning", f"{name} was not read. {needed}") for name in names if sheet_named(name) is LEVELS),
        Finding("notice", f"Not read: {listed(names)}. Slotwise reads the sheets {listed(list(SHEETS), 99)}."),
    )


def _joined(upper: tuple[DraftSheet, str], lower: tuple[DraftSheet, str]) -> DraftSheet:
    """Puts one labelled sheet below another, and records which file each row came from."""
    (old, old_label), (new, label) = upper, lower
    limits.check_rows(f"With {label}, {old.schema.name}", len(old) + len(new))
    origins = (*(old.origins or [(0, old_label)]), (old.last_row, label))
    notes = [
        replace(note, row=note.row and note.row + old.last_row) if note.sheet == old.schema.name else note
        for note in new.notes
    ]
    joined = replace(old.extended(new), rows=np.append(old.rows, old.last_row + new.rows), origins=origins, titles={})
    return replace(
        joined, notes=(*old.notes, *map(joined.located_in_file, notes)), left_out=old.left_out + new.left_out
    )


def _appended(upper: tuple[DraftSheet, str], lower: tuple[DraftSheet, str]) -> tuple[DraftSheet, str]:
    """Adds rows to a sheet. A known key updates its row; in a sheet without a key, a known row is left out."""
    (old, old_label), (new, label), schema = upper, lower, upper[0].schema
    names = schema.key or [name for name in old.columns if name not in ("name", "wave")]
    earlier, said = _first_matching_row(old, new, names), []
    known = earlier >= 0
    if schema.key:
        for name in [name for name in new.titles if name not in schema.key]:
            old = old.with_cells(name, earlier[known], new.columns[name].take(known))
        if known.any() and schema is not SETTINGS:
            said.append(Finding("notice", f"{label} updated {counted(int(known.sum()), 'row')}.", schema.name))
    elif known.any():
        message = f"Left out {counted(int(known.sum()), 'row')} of {label} that the sheet has already."
        said.append(Finding("warning", message, schema.name, int(old.rows[earlier[known][0]])))
        new = replace(new, left_out=new.left_out + int(known.sum()))
    new = new.select_rows(~known)
    if schema is ORDERS and (shared := _first_matching_row(old, new, ["order"])).max(initial=-1) >= 0:
        orders = [old.text(at, "order") for at in np.unique(shared[shared >= 0])[:6]]
        message = f"{label} adds lines to orders that are there already, such as {listed(orders[:3])}."
        advice = "If they are other orders, give them other numbers."
        said.append(
            Finding("warning", f"{message} {advice}", schema.name, int(old.rows[shared[shared >= 0].min()]), "order")
        )
    if schema is ORDERS and not old_label:
        said += _overlap_warning(old, new, label)
    joined = _joined((old, old_label), (new, label))
    return replace(joined, notes=(*joined.notes, *said)), old_label


def _overlap_warning(old: DraftSheet, new: DraftSheet, label: str) -> list[Finding]:
    """Warns if many added lines are of days that the history has already, as they may be its own under new numbers."""
    known, added = (pd.Series(each.typed.columns["date"]).dt.normalize() for each in (old, new))
    within = int(((added >= known.min()) & (added < known.max())).sum())
    if within <= LATE_LINES * len(new):
        return []
    message = (
        f"{label} adds {counted(within, 'line')} from days that the history covers already, up to "
        f"{known.max():%Y-%m-%d}. If those orders now count twice, undo the import and replace the orders instead."
    )
    return [Finding("warning", message, ORDERS.name)]


def _first_matching_row(old: DraftSheet, new: DraftSheet, names: Sequence[str]) -> Longs:
    """Returns, for each new row, the position of the first old one that agrees with it in these columns, or -1."""
    groups = np.zeros(len(old) + len(new), np.int64)
    key = name_key if old.schema is SETTINGS else code_key
    for name in names:
        cells: Cells = old.columns[name].joined(new.columns[name])
        keys = [key(value) if isinstance(value, str) else value for value in cells.distinct]
        numbers = pd.factorize(objects(keys))[0]
        groups = pd.factorize(groups << 32 | numbers[cells.indices])[0]
    firsts = np.unique(groups, return_index=True)[1][groups[len(old) :]]
    return np.where(firsts < len(old), firsts, -1)
