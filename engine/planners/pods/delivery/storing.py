"""What is left of a delivery once the pods are filled: as a list, and on the site's sheets."""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine.site.cells.values import code_key
from engine.site.deliveries import STORED, Delivery, as_counts
from engine.site.draft import Draft, DraftSheet
from engine.site.model import Site, numbers_of
from engine.site.schema import DELIVERIES, ORDERS, SKUS


def rest_table(site: Site, rest: Delivery) -> pd.DataFrame:
    skus = np.flatnonzero(rest.pieces)
    columns = {"sku": site.skus[skus], "quantity": as_counts(rest.pieces[skus]), "slots": rest.slots[skus]}
    return pd.DataFrame({**columns, "name": site.names[skus]})


def with_delivery_stored(site: Site, rest: Delivery) -> Draft:
    """Leaves only the rest on the Deliveries sheet, and moves to the SKUs sheet the names that only that one had."""
    left = rest_table(site, rest).drop(columns="slots")
    sheet = DraftSheet.of(DELIVERIES, {str(name): column.tolist() for name, column in left.items()})
    return site.draft.with_sheets(replace(sheet, notes=(STORED,)), _with_delivered_names(site))


def _with_delivered_names(site: Site) -> DraftSheet:
    products, only_delivered = site.draft[SKUS.name], site.names != ""
    for name in site.tables.keys() & {SKUS.name, ORDERS.name}:
        table = site.tables[name]
        only_delivered[numbers_of(table["sku"])[table["name"].notna()]] = False
    if not (codes := site.skus[only_delivered].tolist()):
        return products
    names, known = dict(zip(map(code_key, codes), site.names[only_delivered], strict=True)), products.keys("sku")
    products = products.extended(DraftSheet.of(SKUS, {"sku": [code for code in codes if code_key(code) not in known]}))
    given = products.columns["sku"].mapped(lambda code: names.get(code_key(code), ""))
    rows = np.flatnonzero(~given.blank())
    listing = {code: name for code, name in products.listing.items() if code_key(code) not in names}  # or none counts
    return replace(products.with_cells("name", rows, given.take(rows)), listing=listing)
