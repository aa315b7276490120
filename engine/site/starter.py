"""A starter warehouse to suit a bare table of order lines."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.arrays import NONE, Longs, grouped
from engine.site.model import numbers_of
from engine.site.schema import MOST_CASES
from engine.wording import counted

SLOTS_A_SKU = 2
AISLE_PITCH, BAY_LENGTH, SHELVES = 4.0, 3.0, 3  # metres, metres, and levels of a rack
FAST_SHARE, SPARE_LOCATIONS = 0.2, 0.05
LINES_A_TOTE, TOTES_A_PALLET, POSITIONS_A_SKU = 4, 16, 4
SEED = 0  # the same file always gets the same warehouse


def slots_by_demand(orders_with: NDArray[Any]) -> Longs:
    """Stock grows with the root of demand, as under economic order quantities."""
    root = np.sqrt(orders_with)
    return np.maximum(1, np.rint(root * SLOTS_A_SKU / root.mean())).astype(np.int64)  # type: ignore[no-any-return]


def pod_columns(pod_count: int, slots: int) -> dict[str, NDArray[Any]]:
    digits = max(2, len(str(pod_count)))
    codes = [f"P{pod:0{digits}}" for pod in range(1, pod_count + 1)]
    return {"pod": np.repeat(codes, slots), "slot": np.tile(np.arange(1, slots + 1), pod_count)}


def aisle_sheets(
    codes: NDArray[Any], picks: NDArray[Any], zones: int, random: np.random.Generator, aisles: int | None = None
) -> dict[str, dict[str, NDArray[Any]]]:
    """Aisles either side of the depot, slotted as many warehouses are: by two classes, at random within each."""
    aisles = aisles or max(2, round(math.sqrt(len(codes) / 5)))
    bays = math.ceil(len(codes) * (1 + SPARE_LOCATIONS) / aisles / (2 * SHELVES))
    names = np.array([f"A{aisle:0{max(2, len(str(aisles)))}}" for aisle in range(1, aisles + 1)])
    offsets = (np.arange(aisles) - aisles // 2 + 0.5) * AISLE_PITCH
    aisle, bay, side, shelf = np.indices((aisles, bays, 2, SHELVES)).reshape(4, -1)
    depths, sides = (bay + 0.5) * BAY_LENGTH, np.array(["L", "R"])[side]

    fast = round(FAST_SHARE * len(codes))
    nearest, busiest = np.argsort(abs(offsets[aisle]) + depths, kind="stable"), np.argsort(-picks, kind="stable")
    places = np.concatenate([random.permutation(part) for part in np.split(nearest, [fast])])
    held = np.full(len(aisle), "", dtype=object)
    held[places[: len(codes)]] = codes[busiest]
    parts = zip(names[aisle], bay + 1, sides, shelf + 1, strict=True)
    return {
        "Aisles": {
            "aisle": names,
            "offset": offsets,
            "zone": np.array([f"Z{number * min(zones, aisles) // aisles + 1}" for number in range(aisles)]),
        },
        "Locations": {
            "location": np.array(["{}-{:02}-{}{}".format(*each) for each in parts]),
            "aisle": names[aisle],
            "depth": depths,
            "sku": held,
            "side": sides,
            "level": shelf + 1,
        },
    }


def pack_sizes(skus: NDArray[Any], quantities: NDArray[Any], sku_count: int) -> dict[str, NDArray[Any]]:
    """From the order lines: a tote holds a few of a SKU's usual lines."""
    usual = np.bincount(skus, quantities, sku_count) / np.maximum(np.bincount(skus, minlength=sku_count), 1)
    tote = np.clip(np.rint(LINES_A_TOTE * usual), LINES_A_TOTE, MOST_CASES // TOTES_A_PALLET).astype(np.int64)
    return {"cases_per_tote": tote, "cases_per_pallet": TOTES_A_PALLET * tote}


def starter_settings(sku_count: int, settings: Mapping[str, float]) -> dict[str, float]:
    """Enough tote aisles for the assortment."""
    return {
        "tote_aisles": min(
            200, math.ceil(POSITIONS_A_SKU * sku_count / 2 / settings["tote_tiers"] / settings["tote_columns"])
        )
    }


def starter_sheets(
    orders: pd.DataFrame, skus: Sequence[str], settings: Mapping[str, float]
) -> tuple[dict[str, dict[str, NDArray[Any]]], str]:
    """The sheets that the planners lack, and a few sentences on what they assume."""
    slots, empty_share = int(settings["starter_slots"]), settings["starter_empty_share"]
    picks = grouped(orders["sku"], numbers_of(orders["order"]), len(skus)).sizes
    required = slots_by_demand(picks)
    pod_count = max(2, -(-int(required.sum()) // slots))

    random = np.random.default_rng(SEED)
    stock = random.permutation(np.repeat(np.arange(len(skus)), required))
    stored = stock[: int(len(stock) * (1 - empty_share))]
    held = np.full(pod_count * slots, NONE)
    held[random.permutation(len(held))[: len(stored)]] = stored

    codes = np.array([*skus, ""], dtype=object)
    sheets = {
        "SKUs": {
            "sku": codes[:-1],
            "required_slots": required,
            **pack_sizes(orders["sku"].to_numpy(), orders["quantity"].to_numpy(), len(skus)),
        },
        "Pods": {**pod_columns(pod_count, slots), "sku": codes[held]},
        **aisle_sheets(codes[:-1], picks, int(settings["starter_zones"]), random),
    }
    zones = sheets["Aisles"]["zone"]
    return sheets, (
        f"The file has only orders, so Slotwise assumed a starter warehouse. Pods: {counted(pod_count, 'pod')} of "
        f"{counted(slots, 'slot')}, about {SLOTS_A_SKU} slots a SKU (more for fast movers), stock placed at "
        f"random, and {empty_share:.0%} of it incoming. Aisles: {len(zones):,} in {counted(len(set(zones)), 'zone')}, "
        f"with the fastest {FAST_SHARE:.0%} of the SKUs nearest the depot. Packs: a tote holds {LINES_A_TOTE} of a "
        f"SKU's usual order lines, and a pallet {TOTES_A_PALLET} totes. To plan your own warehouse, replace "
        "these sheets."
    )
