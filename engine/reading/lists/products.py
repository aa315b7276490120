"""Takes in a file of SKUs, which changes only the columns that it has."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from engine.arrays import NONE, Longs
from engine.errors import Finding
from engine.reading.recognition.samples import loose_key
from engine.site.assortment.estimates import without_estimates
from engine.site.cells.values import code_key, name_key
from engine.site.draft import DraftSheet
from engine.site.schema import SKUS
from engine.wording import listed


def merged_products(old: DraftSheet, new: DraftSheet, given: Collection[str], keep_unlisted: bool) -> DraftSheet:
    """Returns the new rows with the old cells of the columns that are not `given`, and below them the other old rows.

    Unless `keep_unlisted`, those lose their cells in the given columns. A row of which nothing is left goes.
    """
    if not len(old):
        return new
    earlier, values = _earlier_rows(old, new), [name for name in old.columns if name not in ("sku", "name")]
    keeps_names = "name" not in given and not old.assumption
    old, cleared = without_estimates(old, given), [name for name in values if name in given and not keep_unlisted]
    unlisted, emptied = ~np.isin(np.arange(len(old)), earlier), np.zeros(len(old), bool)
    for name in cleared:
        emptied |= unlisted & ~old.columns[name].blank()
        old = old.with_value(name, np.arange(len(old)), "")
    for name in ("name", *values):
        gaps = np.flatnonzero(new.columns[name].blank() & (earlier != NONE))
        new = new.with_cells(name, gaps, old.columns[name].take(earlier[gaps]))
    is_empty = np.logical_and.reduce([old.columns[name].blank() for name in (*values, *["name"] * keeps_names)])
    notes = _notice(old, np.flatnonzero(emptied), cleared)
    merged = new.extended(old.select_rows(unlisted & ~is_empty))
    return replace(merged, assumption=old.assumption, notes=(*new.notes, *notes))


def _earlier_rows(old: DraftSheet, new: DraftSheet) -> Longs:
    """Returns the position of each new row's SKU among the old rows, or NONE."""
    then, now = ([code_key(sheet.text(at, "sku")) for at in range(len(sheet))] for sheet in (old, new))
    rows = {key: at for at, key in enumerate(then)}
    # A generated row gives way to another spelling of its code, as a sheet with both could not be matched later.
    spare = {name_key(loose_key(key)): rows[key] for key in sorted(rows.keys() - set(now))} if old.assumption else {}
    return np.array([rows[key] if key in rows else spare.pop(name_key(loose_key(key)), NONE) for key in now], np.int64)


def _notice(old: DraftSheet, emptied: Longs, columns: list[str]) -> list[Finding]:
    if not (codes := [old.text(at, "sku") for at in emptied]):
        return []
    return [Finding("notice", f"The file leaves out {listed(codes)}, now without {listed(columns, 4)}.", SKUS.name)]
