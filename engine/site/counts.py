"""Counts of what a site holds."""

import numpy as np

from engine.arrays import NONE, Longs, grouped
from engine.site.assumptions import is_generated
from engine.site.deliveries import awaits_delivery, delivery_of, goes_by_deliveries
from engine.site.draft import Draft
from engine.site.model import Site, numbers_of


def stored_slots(site: Site) -> Longs:
    """Counts, for each SKU, the pod slots that hold it today."""
    held = numbers_of(site.tables["Pods"]["sku"])
    return np.bincount(held[held != NONE], minlength=len(site.skus))


def incoming_slots(site: Site) -> Longs:
    """Counts, for each SKU, the empty pod slots that its delivery fills or, without one, that it lacks."""
    if delivery := delivery_of(site):
        return delivery.slots
    lacking = np.nan_to_num(site.sku_values("required_slots")).astype(np.int64) - stored_slots(site)
    return np.where(awaits_delivery(site), 0, np.maximum(lacking, 0))


def site_counts(site: Site) -> dict[str, int]:
    """Counts the orders, lines (distinct pairs of order and SKU) and SKUs, and any pods and aisles."""
    counts = {"orders": 0, "lines": 0, "skus": len(set(site.skus).difference(site.ignored))}
    if (orders := site.tables.get("Orders")) is not None:
        count = len(orders["order"].cat.categories)
        lines = grouped(numbers_of(orders["order"]), numbers_of(orders["sku"]), count)
        counts |= {"orders": count, "lines": len(lines.values)}
    if (pods := site.tables.get("Pods")) is not None:
        counts |= {
            "pods": len(pods["pod"].cat.categories),
            "empty_slots": int(np.sum(numbers_of(pods["sku"]) == NONE)),
            "incoming": int(incoming_slots(site).sum()),
        }
    if (locations := site.tables.get("Locations")) is not None:
        counts |= {"aisles": len(locations["aisle"].cat.categories), "locations": len(locations)}
        if reserve := int(locations["reserve"].sum()):
            counts["reserve_locations"] = reserve
    return counts


COUNT_TITLES = {
    "orders": "orders",
    "lines": "order lines",
    "skus": "SKUs",
    "pods": "pods",
    "empty_slots": "empty slots",
    "incoming": "slots to fill",
    "aisles": "aisles",
    "locations": "locations",
    "reserve_locations": "reserve locations",
}
_COUNTED_ON = {
    **dict.fromkeys(("pods", "empty_slots"), "Pods"),
    "incoming": "SKUs",
    **dict.fromkeys(("aisles", "locations"), "Locations"),
}


def count_title(draft: Draft, key: str) -> str:
    """Says what a count is of, and whether Slotwise made that up."""
    sheet = "Deliveries" if key == "incoming" and goes_by_deliveries(draft) else _COUNTED_ON.get(key)
    return COUNT_TITLES[key] + " (invented)" * bool(sheet and is_generated(draft, sheet))
