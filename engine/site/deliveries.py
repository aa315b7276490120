"""The delivery that is to go into the pods: its pieces, the slots that they fill, and what is amiss with it."""

from itertools import repeat
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, Longs
from engine.errors import Finding, row_findings
from engine.site.draft import Draft, DraftSheet
from engine.site.model import Site, numbers_of
from engine.site.schema import DELIVERIES, ORDERS, PODS
from engine.wording import counted, listed

REST_SHEET = "Not placed"  # of a pod plan
DECIMALS = 6  # of a quantity, so that 0.1 and 0.2 and 0.7 make one piece and no more
# Apply leaves this note on the sheet. It keeps required_slots from planning a refill that nobody has delivered.
STORED = Finding("notice", "The last delivery has been put into the pods, as far as it fitted.", DELIVERIES.name)


class Delivery(NamedTuple):
    """A delivery has, by SKU, the pieces of all its rows and the pieces that fill a slot."""

    pieces: Floats
    per_slot: Floats  # NaN where neither the SKU nor the settings say

    @property
    def slots(self) -> Longs:
        """Counts the slots that each SKU fills, which is 0 while its pieces a slot are unknown."""
        return np.ceil(np.nan_to_num(self.pieces / self.per_slot)).astype(np.int64)

    @property
    def unsized(self) -> Flags:
        """Flags the delivered SKUs of which nothing says how many pieces fill a slot."""
        return (self.pieces > 0) & np.isnan(self.per_slot)

    def pieces_in(self, skus: Ints) -> Floats:
        """Returns the pieces in each of a row of slots with these SKUs. Only a SKU's last slot may be part full."""
        order, earlier = np.argsort(skus, kind="stable"), np.zeros(len(skus))
        earlier[order] = np.arange(len(skus)) - np.searchsorted(skus[order], skus[order])
        return np.minimum(self.per_slot[skus], self.pieces[skus] - earlier * self.per_slot[skus]).round(DECIMALS)

    def rest_after(self, filled: Ints) -> "Delivery":
        """Returns what is left once each SKU has filled so many slots."""
        rest = np.maximum(self.pieces - filled * np.nan_to_num(self.per_slot), 0)
        return self._replace(pieces=rest.round(DECIMALS))


def has_delivery(draft: Draft) -> bool:
    return bool(len(draft[DELIVERIES.name]))


def goes_by_deliveries(draft: Draft) -> bool:
    """Tells whether the draft has a delivery or has stored one, so that required_slots does not count."""
    return has_delivery(draft) or STORED in draft[DELIVERIES.name].notes


def has_rest(sheet: DraftSheet) -> bool:
    """Tells whether a Deliveries sheet holds what did not fit of a delivery that was stored."""
    return bool(len(sheet)) and STORED in sheet.notes


def awaits_delivery(site: Site) -> bool:
    """Tells whether the site's incoming stock comes as deliveries, of which it has none at present."""
    if has_delivery(site.draft):
        return False
    is_set_up = np.isnan(site.sku_values("required_slots")).all() and not np.isnan(_per_slot(site)).all()
    return bool(is_set_up) or goes_by_deliveries(site.draft)


def delivery_of(site: Site) -> Delivery | None:
    """Returns the site's delivery, or None if it has none. One of only ignored SKUs is a delivery of nothing."""
    if not has_delivery(site.draft):
        return None
    pieces = np.zeros(len(site.skus))
    if (table := site.tables.get(DELIVERIES.name)) is not None:
        np.add.at(pieces, numbers_of(table["sku"]), np.fmax(table["quantity"].to_numpy(), 0))
    return Delivery(pieces.round(DECIMALS), _per_slot(site))


def _per_slot(site: Site) -> Floats:
    own = site.sku_values("units_per_slot")
    return np.where(np.isnan(own), site.settings.get("units_per_slot") or np.nan, own)


def skus_sized_by_default(site: Site) -> list[str]:
    """Lists the delivered SKUs for whose blank units_per_slot the setting stands in."""
    if (delivery := delivery_of(site)) is None:
        return []
    return list(site.skus[(delivery.slots > 0) & np.isnan(site.sku_values("units_per_slot"))])


def as_counts(pieces: Floats) -> Floats | Longs:
    """Returns pieces as whole numbers if all are, so that a work list shows 12 and not 12.0."""
    return pieces if (pieces % 1).any() else pieces.astype(np.int64)


def pieces_text(pieces: float) -> str:
    return f"{pieces:,.12g} piece{'s' * int(pieces != 1)}"


def rest_warning(rest: Delivery) -> str:
    """Says what a plan leaves of a delivery, or returns "" if it leaves nothing."""
    if not rest.pieces.any():
        return ""
    skus, slots = counted(int(np.count_nonzero(rest.pieces)), "SKU"), counted(int(rest.slots.sum()), "more slot")
    left = f"{pieces_text(rest.pieces.sum())} of {skus} would need {slots}"
    return f"Not all of the delivery fits: {left}. The pod plan lists them under {REST_SHEET}."


def delivery_findings(site: Site) -> list[Finding]:
    """Reports the rows that bring nothing, the SKUs that are new, and the ordered ones that no pod will hold."""
    found, delivered = list[Finding](), np.zeros(len(site.skus), bool)
    if (table := site.tables.get(DELIVERIES.name)) is not None:
        rows, quantities = table.index.to_numpy(), table["quantity"].to_numpy()
        message = "A quantity below 0 cannot be put away. Delete the row and, if it corrects another, lower that one."
        found += row_findings("error", DELIVERIES.name, "quantity", rows[quantities < 0], repeat(message))
        if (nothing := quantities == 0).any():
            message = f"A quantity of 0 fills no slot: {listed(list(table['sku'][nothing].unique()))}."
            found.append(Finding("notice", message, DELIVERIES.name, int(rows[nothing][0]), "quantity"))
        delivered[numbers_of(table["sku"])[quantities > 0]] = True
    if not site.tables.keys() >= {ORDERS.name, PODS.name}:
        return found
    ordered, stored = _named_on(site, ORDERS.name), _named_on(site, PODS.name)
    if (new := site.skus[delivered & ~ordered & ~stored]).size:
        message = f"Never ordered and in no pod, so placed as new: {listed(list(new))}. Check the codes."
        found.append(Finding("notice", message, DELIVERIES.name, column="sku"))
    if (absent := site.skus[ordered & ~stored & ~delivered]).size and table is not None:
        message = f"Ordered, but neither in a pod nor delivered: {listed(list(absent))}. Pod visits leave these out."
        found.append(Finding("notice", message, PODS.name, column="sku"))
    return found


def _named_on(site: Site, sheet: str) -> Flags:
    skus = numbers_of(site.tables[sheet]["sku"])
    return np.bincount(skus[skus != NONE], minlength=len(site.skus)) > 0
