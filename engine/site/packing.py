"""Checks that the SKUs which pass through the tote store have usable pack sizes."""

import numpy as np

from engine.errors import Finding
from engine.site.model import Site, numbers_of
from engine.wording import listed


def packing_faults(site: Site) -> list[Finding]:
    """Reports unusable pack sizes, unless the site gives none at all. They are warnings, as only waves need them."""
    tote, pallet, stock = map(site.sku_values, ("cases_per_tote", "cases_per_pallet", "tote_stock"))
    if np.isnan(tote).all() and np.isnan(pallet).all():
        return []
    used, table = stock > 0, site.tables["SKUs"]
    if "Orders" in site.tables:
        used[numbers_of(site.tables["Orders"]["sku"])] = True
    faults = (
        ("cases_per_tote", np.isnan(tote), "Blank for {}. Fill it in, to plan waves."),
        ("cases_per_pallet", np.isnan(pallet), "Blank for {}. Fill it in, to plan waves."),
        ("cases_per_tote", tote >= pallet, "Not below cases_per_pallet for {}. A tote must hold less than a pallet."),
    )
    found = []
    for column, faulty, message in faults:
        if (skus := np.flatnonzero(faulty & used)).size:
            rows = table.index[numbers_of(table["sku"]) == skus[0]]
            row = int(rows[0]) if len(rows) else None
            found.append(Finding("warning", message.format(listed(list(site.skus[skus]))), "SKUs", row, column))
    return found
