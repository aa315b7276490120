"""A site in a few counts."""

import numpy as np

from engine.arrays import NONE, grouped
from engine.site.model import Site, numbers_of


def site_counts(site: Site) -> dict[str, int]:
    """`lines` are distinct pairs of order and SKU. Pods and aisles are counted only if it has any."""
    counts = {"orders": 0, "lines": 0, "skus": len(site.skus)}
    if (orders := site.tables.get("Orders")) is not None:
        count = len(orders["order"].cat.categories)
        lines = grouped(numbers_of(orders["order"]), numbers_of(orders["sku"]), count)
        counts |= {"orders": count, "lines": len(lines.values)}
    if (pods := site.tables.get("Pods")) is not None:
        held = numbers_of(pods["sku"])
        stored = np.bincount(held[held != NONE], minlength=len(site.skus))
        counts |= {
            "pods": len(pods["pod"].cat.categories),
            "empty_slots": int(np.sum(held == NONE)),
            "incoming": int(np.maximum(np.nan_to_num(site.sku_values("required_slots")) - stored, 0).sum()),
        }
    if (locations := site.tables.get("Locations")) is not None:
        counts |= {"aisles": len(locations["aisle"].cat.categories), "locations": len(locations)}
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
}
