"""Builds sites from public files, as they were published. docs/developers/performance.md has the credits.

Online Retail and Groceries are orders alone, so they get the starter warehouse, as they would on being imported.
"""

import csv
import json
import lzma
import math
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from engine import Options, read_site
from engine.site.building import site_from_columns, site_of
from engine.site.model import numbers_of
from engine.site.orders import order_history
from engine.site.picking import cross_aisle_depths

PICKING_DEPOT = (0, 5.5)  # in the coordinates of the pick lines, on their front cross aisle
GUO_RESULTS = "result_guo_return.csv"
# These give the distance matrix that Prunet, Absi and Cattaruzza's solver uses for the small instances.
GUO_OFFSETS, GUO_DEPTHS, GUO_SKUS_A_BAY = (1, 1, 3, 3), (3.5, 4.5, 5.5, 6.5, 7.5), 2


def renamed(site, name):
    return replace(site, draft=replace(site.draft, name=name))


def online_retail(path):
    """Reads a workbook or a CSV file, which may be packed with xz."""
    with tempfile.TemporaryDirectory() as folder:
        if path.suffix == ".xz":
            packed, path = path, Path(folder, path.stem)
            path.write_bytes(lzma.decompress(packed.read_bytes()))
        return renamed(read_site(path), "Online Retail")


def best_sellers(site, count):
    """Keeps the lines of the most ordered SKUs. The held-out orders have no say in which those are."""
    earlier, _ = order_history(site).split(Options().holdout)
    lines = site.tables["Orders"]
    lines = lines[np.isin(numbers_of(lines["sku"]), np.argsort(-earlier.frequency, kind="stable")[:count])]
    orders = {name: lines[name].to_numpy() for name in ("order", "sku", "quantity", "date")}
    return site_from_columns(f"{site.name}, {lines['sku'].nunique():,} SKUs", {"Orders": orders})


def with_tote_store(site, kind, positions):
    """Gives the site a tote store of one aisle, which is just long enough for so many positions."""
    columns = math.ceil(positions / (2 * site.settings["tote_tiers"]))
    return renamed(site.with_setting("tote_aisles", 1).with_setting("tote_columns", columns), f"{site.name}, {kind}")


def in_two_blocks(site):
    """Adds a cross aisle halfway to the rear one."""
    rear = cross_aisle_depths(site)[-1]
    return site_of(site.draft.with_sheets_from({"Cross aisles": {"depth": np.array([rear / 2, rear])}}))


def groceries(path):
    """Reads a file that has a basket on each line."""
    with path.open(encoding="utf-8", newline="") as file:
        lines = [(order, item) for order, basket in enumerate(csv.reader(file), 1) for item in basket if item.strip()]
    orders, skus = zip(*lines, strict=True)
    return site_from_columns("Groceries", {"Orders": {"order": np.array(orders), "sku": list(skus)}})


def picking_lines(path):
    """Reads pick lines that name their locations, so that today's slotting is the file's own. All is one zone."""
    lines = pd.read_csv(path, dtype=str)
    places = lines.drop_duplicates("Location")
    x, y = (np.array([json.loads(point) for point in places["Coord"]]) - PICKING_DEPOT).T
    faces = pd.Series(x).groupby(places["Alley_Number"].to_numpy())
    offsets = (faces.min() + faces.max()) / 2  # the picker walks midway between an aisle's racks
    sheets = {
        "Orders": {
            "order": lines["OrderNumber"].tolist(),
            "sku": lines["SKU"].tolist(),
            "date": pd.to_datetime(lines["DATE"], format="%m/%d/%Y").to_numpy(),
        },
        "Aisles": {"aisle": list(offsets.index), "offset": offsets.to_numpy(), "zone": ["all"] * len(offsets)},
        "Locations": {
            "location": places["Location"].tolist(),
            "aisle": places["Alley_Number"].tolist(),
            "depth": y,
            "sku": places["SKU"].tolist(),
        },
    }
    return site_from_columns("Picking lines", sheets)


def guo_instance(path):
    """Reads an instance: five lines of sizes, a line of SKUs for each order, then each pinned SKU and its bay."""
    shape, _, _, (order_count,), _, *rest = (row for line in path.read_text().splitlines() if (row := line.split()))
    if list(map(int, shape)) != [len(GUO_OFFSETS), len(GUO_DEPTHS)]:
        raise ValueError(f"{path.name} is not one of the small instances, whose distances alone are known here.")
    baskets, pins = rest[: int(order_count)], rest[int(order_count) :]
    aisle, bay, _ = np.indices((len(GUO_OFFSETS), len(GUO_DEPTHS), GUO_SKUS_A_BAY)).reshape(3, -1)
    held = [""] * len(aisle)
    for sku, number in pins:
        held[held.index("", (int(number) - 1) * GUO_SKUS_A_BAY)] = sku
    sheets = {
        "Orders": {
            "order": np.repeat(np.arange(len(baskets)), [len(basket) for basket in baskets]),
            "sku": [sku for basket in baskets for sku in basket],
        },
        "Aisles": {"aisle": np.unique(aisle), "offset": np.array(GUO_OFFSETS), "zone": ["all"] * len(GUO_OFFSETS)},
        "Locations": {
            "location": np.arange(len(held)),
            "aisle": aisle,
            "depth": np.array(GUO_DEPTHS)[bay],
            "sku": held,
            "pinned": ["yes" if sku else "no" for sku in held],
        },
    }
    return site_from_columns(path.stem, sheets)


def guo_instances(folder):
    """Returns each instance that the folder's result file lists, with its best known distance."""
    results = pd.read_csv(folder / GUO_RESULTS)
    return [
        (guo_instance(folder / name), known) for name, known in zip(results["Instance"], results["UB"], strict=True)
    ]
