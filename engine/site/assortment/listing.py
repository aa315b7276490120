"""The rows in which Slotwise lists ordered SKUs on the SKUs sheet, for the user to fill in.

Such a row says nothing until it is edited, so a site is built as if it were not there.
"""

from dataclasses import replace

import numpy as np

from engine.arrays import Flags, Longs
from engine.site.cells.codes import natural_key
from engine.site.cells.column import Cells, Objects
from engine.site.cells.values import code_key
from engine.site.draft import Draft, DraftSheet
from engine.site.model import Site
from engine.site.schema import SKUS


def _unedited(products: DraftSheet) -> Flags:
    codes, names = (products.columns[name].to_array() for name in ("sku", "name"))
    blanks = [cells.blank() for name, cells in products.columns.items() if name not in ("sku", "name")]
    as_listed = [products.listing.get(code) == name for code, name in zip(codes, names, strict=True)]
    return np.asarray(np.logical_and.reduce([np.array(as_listed, bool), *blanks]))


def without_listing(draft: Draft) -> Draft:
    """Takes out the listed rows that nobody has edited."""
    if not (products := draft[SKUS.name]).listing:
        return draft
    return draft.with_sheets(replace(products.select_rows(~_unedited(products)), listing={}))


def without_repeated_listing(draft: Draft) -> Draft:
    """Takes out the unedited rows of those SKUs that have another row by now, such as a pasted one."""
    if not (products := draft[SKUS.name]).listing:
        return draft
    unedited = _unedited(products)
    known = products.select_rows(~unedited).keys("sku")
    repeated = unedited & products.columns["sku"].where(lambda code: isinstance(code, str) and code_key(code) in known)
    return draft.with_sheets(products.select_rows(~repeated))


def with_sku_values(draft: Draft, column: str, codes: Objects, numbers: Longs) -> Draft:
    """Enters a number for each of these SKUs into the SKUs sheet, and adds a row for each that it lacks."""
    products = without_repeated_listing(draft)[SKUS.name]
    known = products.keys("sku")
    products = products.extended(DraftSheet.of(SKUS, {"sku": [code for code in codes if code_key(code) not in known]}))
    rows = {code_key(code): at for at, code in enumerate(products.columns["sku"].to_array())}
    positions = np.array([rows[code_key(code)] for code in codes], int)
    return draft.with_sheets(products.with_cells(column, positions, Cells.of(numbers.astype(float))))


def with_listing(draft: Draft, ordered: Site) -> Draft:
    """Adds a row for each SKU of `ordered` that the draft's SKUs sheet lacks, in the order of the codes."""
    products = draft[SKUS.name]
    known = products.keys("sku")
    new = [sku for sku, code in enumerate(ordered.skus) if code_key(code) not in known]
    if not (new := sorted(new, key=lambda sku: natural_key(str(ordered.skus[sku])))):
        return draft
    rows = DraftSheet.of(SKUS, {"sku": ordered.skus[new], "name": ordered.names[new]})
    listing = dict(zip(rows.columns["sku"].to_array(), rows.columns["name"].to_array(), strict=True))
    return draft.with_sheets(replace(products.extended(rows), listing={**products.listing, **listing}))
