"""What Slotwise estimates on a starter's SKUs sheet. The slots and the pack sizes give way to real ones separately."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from engine.site.draft import DraftSheet
from engine.site.packing import PACK_SIZES

SLOTS_PER_SKU, LINES_PER_TOTE, TOTES_PER_PALLET = 2, 4, 16
SLOTS = ("required_slots",)

_SLOTS = f"about {SLOTS_PER_SKU} pod slots each (more for fast movers)"
_PACKS = f"a tote holds {LINES_PER_TOTE} of a SKU's usual order lines, and a pallet {TOTES_PER_PALLET} totes"
ALL_ESTIMATED = f"SKUs: {_SLOTS}; {_PACKS}."
# Projects store these sentences, which is how they know what is still estimated.
_ASSUMPTIONS: dict[tuple[str, ...], str] = {
    (): "",
    SLOTS: f"SKUs: {_SLOTS}. The pack sizes are your own.",
    PACK_SIZES: f"SKUs: {_PACKS}. The slots needed are your own.",
    (*SLOTS, *PACK_SIZES): ALL_ESTIMATED,
}


def estimated_columns(products: DraftSheet) -> tuple[str, ...]:
    """Names the columns of a SKUs sheet that Slotwise filled in."""
    return next((names for names, said in _ASSUMPTIONS.items() if said == products.assumption), (*SLOTS, *PACK_SIZES))


def is_partly_own(products: DraftSheet) -> bool:
    """Tells whether a file has given some of what was estimated, but not all."""
    return estimated_columns(products) in (SLOTS, PACK_SIZES)


def without_estimates(products: DraftSheet, given: Collection[str]) -> DraftSheet:
    """Blanks the estimates of which a file gives real values, so that none is left to pass for real."""
    estimated = estimated_columns(products)
    dropped = [name for group in (SLOTS, PACK_SIZES) if set(group) & set(given) for name in group if name in estimated]
    tote, pallet = (products.columns[name].to_floats() for name in PACK_SIZES)
    for name in dropped:
        # Pack sizes in another ratio were typed by the user.
        rows = np.flatnonzero(pallet == TOTES_PER_PALLET * tote) if name in PACK_SIZES else np.arange(len(products))
        products = products.with_value(name, rows, "")
    left = tuple(name for name in estimated if name not in dropped)
    return replace(products, assumption=_ASSUMPTIONS[left]) if dropped else products
