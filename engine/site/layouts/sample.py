"""Generates the sample warehouse: a homeware shop whose customers buy matching sets."""

import tomllib
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

import resources
from engine.arrays import Floats, Longs
from engine.site.building import site_from_columns
from engine.site.layouts.starter import BAY_LENGTH, aisle_sheets, pod_columns, slots_by_demand
from engine.site.model import Site
from engine.site.picking import REAR_CLEARANCE

SEED = 7
ORDERS = 6000
NEXT_ORDERS = 20
FIRST_DAY, DAYS = datetime(2025, 1, 6), 84
PODS, SLOTS = 90, 8
TOP_SLOTS, TOP_LIMIT, LOWER_LIMIT = 4, 15, 30  # heavy loads ride low, so that a pod doesn't tip
STORED_SHARE = 0.7
ZONES = 2
SETTINGS = {"station_orders": 6, "route": "s-shape", "cart_orders": 4, "move_minutes": 5}
LEVEL_SECONDS = (8, 5, 11)  # for an order line: stooping, at waist height, and from a step
DRIFT = 0.6  # of a SKU's demand since the aisles were slotted, as the standard deviation of its logarithm
NEWER_SHARE = 0.05  # of the SKUs, which have joined the range since then


class Product(NamedTuple):
    code: str
    name: str
    family: int
    weight: float
    popularity: float


def sample_site() -> Site:
    """Generates the sample warehouse, an invented homeware shop with the data for all four planners.

    Returns:
        The same site every time: 6,000 orders over twelve weeks, with SKUs, pods and picking aisles. Its stations
        have six orders open, and its pickers take carts of four orders on an S-shaped route.

    Example:
        >>> sample_site().name
        'Sample warehouse'
    """
    random = np.random.default_rng(SEED)
    products, kits = _catalogue(random)
    orders = _orders(products, kits, random)
    picks = np.bincount(orders["sku"], minlength=len(products))
    required = slots_by_demand(picks)
    codes = np.array([product.code for product in products])
    skus = {
        "sku": codes,
        "name": [product.name for product in products],
        "required_slots": required,
        "weight": [product.weight for product in products],
        "cases_per_tote": (
            totes := np.clip(np.rint([120 / product.weight for product in products]), 4, 24).astype(int)
        ),
        "cases_per_pallet": totes * np.resize((12, 16, 24, 32), len(products)),
    }
    stock = random.permutation(np.repeat(np.arange(len(products)), required))
    stored = [products[sku] for sku in stock[: int(len(stock) * STORED_SHARE)]]
    sheets = {"Orders": {**orders, "sku": codes[orders["sku"]]}, "SKUs": skus, "Pods": _pods(stored, random)}
    sheets["Next wave"] = _next_wave(sheets["Orders"])
    return site_from_columns("Sample warehouse", {**sheets, **_aisles(products, picks, random)})


def _catalogue(random: np.random.Generator) -> tuple[list[Product], list[list[int]]]:
    """Returns the products, and the kits: the lists of products that are bought together."""
    products: list[Product] = []
    kits = []
    for rank, family in enumerate(tomllib.loads(resources.read_text("sample_catalogue.toml"))["family"]):
        for variant_rank, variant in enumerate(family["variants"]):
            numbers = {}
            for product_rank, (name, weight) in enumerate(family["products"]):
                popularity = random.lognormal(0, 0.3) / ((rank + 2) * (variant_rank + 1) * (product_rank + 1.5)) ** 1.2
                numbers[name] = len(products)
                code = f"{family['code']}-{product_rank + 11}{variant_rank + 1}"
                products.append(Product(code, f"{name}, {variant}", rank, weight, popularity))
            kits += [[numbers[name] for name in kit] for kit in family["kits"]]
    return products, kits


def _orders(products: list[Product], kits: list[list[int]], random: np.random.Generator) -> dict[str, list[Any]]:
    """Draws the order lines. Most orders hold part of a kit or two, and any may add a stray best seller."""

    def draws(weights: Floats, count: int) -> list[int]:
        return list(random.choice(len(weights), count, p=weights / weights.sum()))

    popularity = np.array([product.popularity for product in products])
    next_kits = draws(np.array([popularity[kit].sum() for kit in kits]), 2 * ORDERS)
    next_strays = draws(popularity, 3 * ORDERS)
    minutes = np.sort(random.integers(DAYS, size=ORDERS) * 1440 + random.integers(7 * 60, 22 * 60, ORDERS))
    lines: dict[str, list[Any]] = {"order": [], "sku": [], "quantity": [], "date": []}
    for order, minute in enumerate(minutes.tolist()):
        basket = []
        for _ in range(random.choice((0, 1, 1, 1, 1, 1, 2))):
            basket += [sku for place, sku in enumerate(kits[next_kits.pop()]) if random.random() < 0.9 - 0.1 * place]
        while not basket or random.random() < 0.2:
            basket.append(next_strays.pop())
        for sku in dict.fromkeys(basket):
            lines["order"].append(f"SO-{24001 + order}")
            lines["sku"].append(sku)
            lines["quantity"].append(int(random.choice((1, 1, 1, 1, 2, 2, 4, 6))))
            lines["date"].append(FIRST_DAY + timedelta(minutes=minute))
    return lines


def _next_wave(orders: dict[str, Any]) -> dict[str, Any]:
    """Repeats some of the history's orders under the next numbers, which leaves the other sheets' draws as they are."""
    number = np.unique(orders["order"], return_inverse=True)[1]
    lines = np.flatnonzero(number % (ORDERS // NEXT_ORDERS) == 0)
    codes = [f"SO-{24001 + ORDERS + each}" for each in number[lines] // (ORDERS // NEXT_ORDERS)]
    return {"order": codes, **{name: np.asarray(orders[name])[lines] for name in ("sku", "quantity")}}


def _pods(stored: list[Product], random: np.random.Generator) -> dict[str, Any]:
    """Puts the stored products into random slots that bear their weight, the heavy ones first."""
    columns = pod_columns(PODS, SLOTS)
    limits = np.where(columns["slot"] <= TOP_SLOTS, TOP_LIMIT, LOWER_LIMIT)
    held, free = [""] * len(limits), list(random.permutation(len(limits)))
    for product in sorted(stored, key=lambda product: product.weight <= TOP_LIMIT):
        slot = next(slot for slot in free if product.weight <= limits[slot])
        free.remove(slot)
        held[slot] = product.code
    return {**columns, "sku": held, "max_weight": limits}


def _aisles(products: list[Product], picks: Longs, random: np.random.Generator) -> dict[str, dict[str, Any]]:
    """Slots the aisles as the shop did a year ago: family by family, with the best sellers of that time in front.

    Demand has drifted since, and the products that are newer went wherever there was room.
    """
    picks_then = picks * random.lognormal(0, DRIFT, len(products))
    picks_then[random.random(len(products)) < NEWER_SHARE] = 0
    codes, families = np.array([each.code for each in products]), np.array([each.family for each in products])
    return _with_picking(aisle_sheets(codes, picks_then, ZONES, random, families))


def _with_picking(sheets: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Parts the racks for a middle cross aisle as wide as a bay, and adds the rear one, the levels and the settings."""
    depths = sheets["Locations"]["depth"]
    middle = np.median(depths) + BAY_LENGTH / 2
    depths = np.where(depths < middle, depths, depths + BAY_LENGTH)
    return {
        **sheets,
        "Locations": {**sheets["Locations"], "depth": depths},
        "Cross aisles": {"depth": np.array([middle, depths.max() + REAR_CLEARANCE])},
        "Levels": {"level": np.arange(len(LEVEL_SECONDS)) + 1, "seconds": LEVEL_SECONDS},
        "Settings": {"setting": list(SETTINGS), "value": list(SETTINGS.values())},
    }
