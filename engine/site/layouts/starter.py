"""A starter warehouse to suit a bare table of order lines."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import NONE, Longs
from engine.site.assortment.estimates import ALL_ESTIMATED, LINES_PER_TOTE, SLOTS_PER_SKU, TOTES_PER_PALLET
from engine.site.assortment.ignoring import without_ignored
from engine.site.draft import Draft, DraftSheet
from engine.site.model import Site, numbers_of
from engine.site.orders import order_history
from engine.site.schema import MAX_CASES, SHEETS
from engine.wording import counted

AISLE_PITCH, BAY_LENGTH, SHELF_LEVELS = 4.0, 3.0, 3  # metres, metres, and levels of a rack
SPARE_LOCATIONS = 0.05
SLOTTED_SHARE = 0.8  # of the orders: those that a trial plan sees, so that neither it nor the baseline knows more
POSITIONS_PER_SKU = 4
SEED = 0  # the same file always gets the same warehouse


def slots_by_demand(orders_with: NDArray[Any], mean: float = SLOTS_PER_SKU) -> Longs:
    """Returns each SKU's slots, which grow with the root of its demand, as under economic order quantities."""
    root = np.sqrt(orders_with)
    return np.maximum(1, np.rint(root * mean / root.mean())).astype(np.int64)  # type: ignore[no-any-return]


def pod_columns(pod_count: int, slots: int) -> dict[str, NDArray[Any]]:
    digits = max(2, len(str(pod_count)))
    codes = [f"P{pod:0{digits}}" for pod in range(1, pod_count + 1)]
    return {"pod": np.repeat(codes, slots), "slot": np.tile(np.arange(1, slots + 1), pod_count)}


def random_pods(
    codes: NDArray[Any], required: NDArray[Any], slots: int, empty_share: float, random: np.random.Generator
) -> dict[str, NDArray[Any]]:
    """Lays out just enough pods for the required slots, and stores all but `empty_share` of the stock at random."""
    pod_count = max(2, -(-int(required.sum()) // slots))
    stock = random.permutation(np.repeat(np.arange(len(codes)), required))
    stored = stock[: int(len(stock) * (1 - empty_share))]
    held = np.full(pod_count * slots, NONE)
    held[random.permutation(len(held))[: len(stored)]] = stored
    return {**pod_columns(pod_count, slots), "sku": np.append(codes, "")[held]}


def empty_aisles(
    aisles: int,
    bays: int,
    zones: int,
    levels: int = SHELF_LEVELS,
    pitch: float = AISLE_PITCH,
    bay_length: float = BAY_LENGTH,
) -> dict[str, dict[str, NDArray[Any]]]:
    """Returns the Aisles and Locations sheets, with aisles either side of the depot and racks on both their sides."""
    names = np.array([f"A{aisle:0{max(2, len(str(aisles)))}}" for aisle in range(1, aisles + 1)])
    aisle, bay, side, level = np.indices((aisles, bays, 2, levels)).reshape(4, -1)
    sides = np.array(["L", "R"])[side]
    parts = zip(names[aisle], bay + 1, sides, level + 1, strict=True)
    return {
        "Aisles": {
            "aisle": names,
            "offset": (np.arange(aisles) - aisles // 2 + 0.5) * pitch,
            "zone": np.array([f"Z{number * min(zones, aisles) // aisles + 1}" for number in range(aisles)]),
        },
        "Locations": {
            "location": np.array(["{}-{:02}-{}{}".format(*each) for each in parts]),
            "aisle": names[aisle],
            "depth": (bay + 0.5) * bay_length,
            "side": sides,
            "level": level + 1,
        },
    }


def suitable_aisles(sku_count: int) -> tuple[int, int]:
    """Returns the number of aisles, and of bays in each, that hold this many SKUs with a little to spare."""
    aisles = max(2, round(math.sqrt(sku_count / 5)))
    return aisles, math.ceil(sku_count * (1 + SPARE_LOCATIONS) / aisles / (2 * SHELF_LEVELS))


def aisle_sheets(
    codes: NDArray[Any], picks: NDArray[Any], zones: int, random: np.random.Generator, families: Longs | None = None
) -> dict[str, dict[str, NDArray[Any]]]:
    """Lays out aisles, and slots them as a planner once did with a spreadsheet of each SKU's `picks` until then.

    The most picked SKUs are nearest the depot or, with `families`, at the front of their family's aisle. A SKU
    without picks came later, and went wherever there was room.
    """
    sheets = empty_aisles(*suitable_aisles(len(codes)), zones)
    across, depths = abs(sheets["Aisles"]["offset"]), sheets["Locations"]["depth"]
    per_aisle = len(depths) // len(across)
    ranked, newer = np.split(np.argsort(-picks, kind="stable"), [np.count_nonzero(picks)])
    held = np.full(len(depths), NONE)
    if families is None:
        held[np.argsort(np.repeat(across, per_aisle) + depths, kind="stable")[: len(ranked)]] = ranked
    else:
        nearest = np.argsort(across, kind="stable")
        for aisle, skus in zip(nearest, _by_family(ranked, picks, families, len(across)), strict=True):
            held[aisle * per_aisle + np.arange(len(skus))] = skus
    held[random.choice(np.flatnonzero(held == NONE), len(newer), replace=False)] = newer
    sheets["Locations"]["sku"] = np.append(codes, "")[held]
    return sheets


def _by_family(skus: Longs, picks: NDArray[Any], families: Longs, aisles: int) -> list[Longs]:
    """Shares the SKUs evenly among the aisles, the busiest family first. An aisle's SKUs come the most picked first."""
    own = families[skus]
    mean_picks = np.bincount(own, picks[skus])[own] / np.bincount(own)[own]
    shares = np.array_split(skus[np.lexsort((own, -mean_picks))], aisles)
    return [share[np.argsort(-picks[share], kind="stable")] for share in shares]


def pack_sizes(skus: NDArray[Any], quantities: NDArray[Any], sku_count: int) -> dict[str, NDArray[Any]]:
    """Estimates pack sizes from the order lines, so that a tote holds a few of a SKU's usual lines."""
    usual = np.bincount(skus, quantities, sku_count) / np.maximum(np.bincount(skus, minlength=sku_count), 1)
    tote = np.clip(np.rint(LINES_PER_TOTE * usual), LINES_PER_TOTE, MAX_CASES // TOTES_PER_PALLET).astype(np.int64)
    return {"cases_per_tote": tote, "cases_per_pallet": TOTES_PER_PALLET * tote}


def tote_aisles_for(site: Site) -> int:
    """Returns how many aisles the tote store needs for the site's SKUs."""
    positions = 2 * site.settings["tote_tiers"] * site.settings["tote_columns"]
    return min(200, math.ceil(POSITIONS_PER_SKU * len(site.skus) / positions))


def _products(whole: Site, site: Site, required: Longs) -> DraftSheet:
    """Fills in the SKUs sheet. An ignored SKU gets pack sizes too, in case its mark is cleared."""
    sheet, orders = whole.draft["SKUs"], whole.tables["Orders"]
    given = whole.tables.get("SKUs", orders.iloc[:0])
    new = np.setdiff1d(np.arange(len(whole.skus)), numbers_of(given["sku"]))
    rows, skus = (
        np.append(given.index, sheet.last_row + 1 + np.arange(len(new))),
        np.append(numbers_of(given["sku"]), new),
    )
    slots = np.append(required.astype(object), "")[site.numbers(whole.skus.tolist())]
    packs = pack_sizes(numbers_of(orders["sku"]), orders["quantity"].to_numpy(), len(whole.skus))
    filled = DraftSheet.of(sheet.schema, {"sku": whole.skus, "name": whole.names, "required_slots": slots, **packs})
    sheet = sheet.extended(filled.select_rows(new))
    for name in ("name", "required_slots", *packs):
        sheet = sheet.with_column(name, rows, filled.columns[name].to_array()[skus])
    return sheet


def starter_draft(whole: Site) -> Draft:
    """Adds the sheets that the planners need to a site that has only orders. Each sheet says what it assumes.

    The site must still have its ignored SKUs, which get no place. If no order line counts, nothing is added.
    """
    site = without_ignored(whole)
    if not (history := order_history(site)):
        return site.draft
    skus, settings = site.skus, site.settings
    slots, empty_share = int(settings["starter_slots"]), settings["starter_empty_share"]
    earlier, _ = history.split(1 - SLOTTED_SHARE)
    required = slots_by_demand(history.frequency)
    random = np.random.default_rng(SEED)
    pods = random_pods(skus, required, slots, empty_share, random)
    sheets = {"Pods": pods, **aisle_sheets(skus, earlier.frequency, int(settings["starter_zones"]), random)}
    zones = sheets["Aisles"]["zone"]
    assumed = {
        "Pods": f"Pods: {len(pods['pod']) // slots:,} of {counted(slots, 'slot')}, stock placed at random, and "
        f"{empty_share:.0%} of it incoming.",
        "Aisles": f"Aisles: {len(zones):,} in {counted(len(set(zones)), 'zone')}.",
        "Locations": f"Locations: slotted by frequency in the first {SLOTTED_SHARE:.0%} of the orders, with newer "
        "SKUs wherever there was room.",
    }
    draft = site.draft.with_sheets(*(DraftSheet.of(SHEETS[name], sheets[name], assumed[name]) for name in sheets))
    draft = draft.with_sheets(replace(_products(whole, site, required), assumption=ALL_ESTIMATED))
    return (
        draft if draft.setting_rows("tote_aisles").any() else draft.with_setting("tote_aisles", tote_aisles_for(site))
    )
