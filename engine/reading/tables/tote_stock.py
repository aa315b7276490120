"""Takes in a count of the tote store, which changes the column tote_stock of the SKUs sheet and nothing else."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from engine.errors import Finding, InputError
from engine.site.assortment.listing import with_sku_values
from engine.site.cells.values import code_key
from engine.site.draft import Draft, DraftSheet
from engine.site.schema import ORDERS, SKUS
from engine.wording import counted, listed

COLUMN = "tote_stock"


def is_tote_stock(columns: Iterable[str]) -> bool:
    """Tells whether these columns of a file of SKUs give their tote stock, and at most their names beside."""
    return set(columns) - {"sku", "name"} == {COLUMN}


def with_tote_stock(draft: Draft, counts: Sequence[DraftSheet], keep_unlisted: bool) -> tuple[Draft, list[Finding]]:
    """Returns the draft with this stock, and what to tell the user. A SKU's rows, as one for each tote, are summed."""
    faults = [count.located_in_file(each) for count in counts for each in count.typed.findings]
    if any(each.severity == "error" for each in faults):
        raise InputError(faults)
    rows = pd.concat(
        pd.DataFrame({"sku": count.typed.columns["sku"].to_array(), "cases": count.typed.columns[COLUMN]})
        for count in counts
    )
    stock = rows.groupby(rows["sku"].map(code_key).to_numpy(), sort=False).agg({"sku": "first", "cases": "sum"})
    products, said = draft[SKUS.name], [note for count in counts for note in count.notes]
    said.append(Finding("notice", f"Read the tote stock of {counted(len(stock), 'SKU')}.", SKUS.name, column=COLUMN))
    known = products.keys("sku") | draft[ORDERS.name].keys("sku")
    if strangers := list(stock["sku"][~stock.index.isin(known)]):
        message = f"In stock, but neither ordered nor listed before: {listed(strangers)}. Check how they are spelled."
        said.append(Finding("warning", message, SKUS.name, column=COLUMN))
    unlisted = products.columns["sku"].where(lambda code: isinstance(code, str) and code_key(code) not in stock.index)
    if (stale := np.flatnonzero(unlisted & (products.columns[COLUMN].to_floats() > 0))).size:
        fate = "keep their earlier stock. To empty them, replace the sheet" if keep_unlisted else "count as empty"
        message = f"The SKUs that the file leaves out, {len(stale):,} of them with cases in totes, {fate}."
        said.append(Finding("warning" if keep_unlisted else "notice", message, SKUS.name, column=COLUMN))
        draft = draft if keep_unlisted else draft.with_sheets(products.with_value(COLUMN, stale, 0.0))
    return with_sku_values(draft, COLUMN, stock["sku"].to_numpy(object), stock["cases"].to_numpy(np.int64)), said
