"""The SKUs that the SKUs sheet marks to be ignored. A draft keeps their rows, and its site leaves them out."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from engine.errors import Finding
from engine.site.cells.column import Cells
from engine.site.cells.values import code_key
from engine.site.draft import DraftSheet
from engine.site.model import Site, numbers_of
from engine.site.schema import CORRELATIONS, DELIVERIES, LOCATIONS, NEXT_WAVE, ORDERS, PODS, REFILL, SHEETS, SKUS, Kind
from engine.wording import counted, listed

MARK_COLUMNS = ("sku", "name", "ignore")


def marks_of(products: DraftSheet) -> dict[str, bool]:
    """Returns the yes or no of each SKU that has one."""
    pairs = zip(products.columns["sku"].to_array(), products.columns["ignore"].to_array(), strict=True)
    return {code: mark for code, mark in pairs if code and isinstance(code, str) and isinstance(mark, bool)}


def has_only_marks(products: DraftSheet) -> bool:
    """Tells whether a SKUs sheet has marks, and nothing that a planner could use."""
    others = (cells for name, cells in products.columns.items() if name not in MARK_COLUMNS)
    return not products.columns["ignore"].blank().all() and all(cells.blank().all() for cells in others)


def with_marks(products: DraftSheet, marks: Mapping[str, bool]) -> DraftSheet:
    """Enters these marks into a SKUs sheet, and adds a row for each SKU that it lacks."""
    if not marks:
        return products
    known, by_key = products.keys("sku"), {code_key(code): mark for code, mark in marks.items()}
    products = products.extended(DraftSheet.of(SKUS, {"sku": [code for code in marks if code_key(code) not in known]}))
    given = products.columns["sku"].mapped(lambda code: by_key.get(code_key(code), "") if isinstance(code, str) else "")
    rows = np.flatnonzero(~given.blank())
    return products.with_cells("ignore", rows, Cells.of(given.to_array()[rows]))


def without_ignored(site: Site) -> Site:
    """Returns the site as if no row named an ignored SKU, except that the places which hold one stay occupied."""
    if (products := site.tables.get(SKUS.name)) is None or not products["ignore"].any():
        return site
    ignored = products["sku"][products["ignore"]].unique().tolist()
    kept = ~pd.Index(site.skus).isin(ignored)
    for name in site.tables.keys() & {PODS.name, LOCATIONS.name}:
        kept |= pd.Index(site.skus).isin(site.tables[name]["sku"].dropna())
    tables, skus = {}, pd.Index(site.skus[kept], dtype=object)
    for name, table in site.tables.items():
        columns = [column.name for column in SHEETS[name].columns if column.kind is Kind.SKU]
        named = table[columns].isin(ignored).any(axis="columns")
        if name == LOCATIONS.name:
            table = table.assign(pinned=table["pinned"] | named)
        elif name != PODS.name and named.any():
            table = table[~named]
            codes = [column.name for column in SHEETS[name].columns if column.kind is Kind.CODE]
            table = table.assign(**{code: _renumbered(table[code]) for code in codes})
        if len(table):
            tables[name] = table.assign(**{each: table[each].cat.set_categories(skus) for each in columns})
    return replace(site, tables=tables, skus=site.skus[kept], ignored=tuple(ignored))


def _renumbered(column: pd.Series) -> pd.Series:
    """Numbers the codes that are left in order of first appearance, as reading does."""
    return column.cat.set_categories(column.cat.categories[pd.unique(numbers_of(column.dropna()))])


def ignored_rows(site: Site) -> dict[str, int]:
    """Counts, by sheet, the rows that the site leaves out as they name an ignored SKU."""
    names = (sheet.name for sheet in (ORDERS, DELIVERIES, CORRELATIONS, REFILL, NEXT_WAVE))
    return {name: len(site.draft[name].typed.rows) - len(site.tables.get(name, ())) for name in names}


def ignoring_findings(site: Site) -> list[Finding]:
    """Returns a notice of what is ignored, or an error if that is all the orders."""
    if not site.ignored:
        return []
    rows, codes = ignored_rows(site), listed(site.ignored, 12)
    if (lines := rows.pop(ORDERS.name)) and ORDERS.name not in site.tables:
        message = f"Every order line is ignored, as it is for {codes}. Ignore only the SKUs that are not picked."
        return [Finding("error", message, SKUS.name, column="ignore")]
    parts = [
        counted(lines, "order line"),
        *(f"{counted(count, 'row')} of {name}" for name, count in rows.items() if count),
    ]
    message = f"Ignored {codes}, with {listed(parts)}. Clear a SKU's mark to count it again."
    return [Finding("notice", message, SKUS.name, column="ignore")]
