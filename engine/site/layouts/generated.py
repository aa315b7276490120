"""Test sites of any size, after the recipes of the papers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine.arrays import Longs
from engine.site.building import site_from_columns
from engine.site.cells.column import Objects
from engine.site.layouts.starter import pod_columns
from engine.site.model import Site

MAX_EMPTY = 1000
BLOCKS = {"A": ((54, 49, 45), 42_369), "B": ((21, 63, 63, 64), 32_899)}  # each aisle's slots, nearest first; picks


def _sku_codes(count: int) -> Objects:
    return np.array([f"S{sku + 1}" for sku in range(count)], dtype=object)


def refill_site(units: int, skus: int, per_unit: int, buffers: int, seed: int) -> Site:
    """Generates needs after Wang and Wu (2026): each unit draws its SKUs at random, with replacement."""
    drawn = np.random.default_rng(seed).integers(skus, size=units * per_unit)
    return _refill(np.arange(len(drawn)) // per_unit, drawn, buffers, f"{units}-{skus}-{per_unit}-{buffers}")


def site_with_needs(units: int, skus: int, needs: int, buffers: int, seed: int) -> Site:
    """Generates a refill site with exactly this many needs, spread evenly over the units."""
    random, sizes = np.random.default_rng(seed), np.bincount(np.arange(needs) % units)
    drawn = np.concatenate([random.choice(skus, size, replace=False) for size in sizes])
    return _refill(np.repeat(np.arange(units), sizes), drawn, buffers, f"{units}-{skus}-{buffers}")


def _refill(units: Longs, skus: Longs, buffers: int, name: str) -> Site:
    refill = {"unit": [f"U{unit + 1}" for unit in units], "sku": [f"S{sku + 1}" for sku in skus]}
    return site_from_columns(name, {"Refill": refill, "Settings": {"setting": ["buffers"], "value": [str(buffers)]}})


def correlated_site(
    skus: int, pods: int, slots: int, seed: int, empty: int | None = None, only_incoming: bool = False, draws: int = 1
) -> Site:
    """Generates pods after Li, Deng and Ma (2024), with stock at random and a quarter of the slots empty.

    A correlation is the mean of `draws` uniform numbers on (0, 1). `only_incoming` leaves out the pairs of two SKUs
    that are wholly stored, which no plan can gain.
    """
    random, total = np.random.default_rng(seed), pods * slots
    stock = random.permutation(np.concatenate((np.arange(skus), random.integers(skus, size=total - skus))))
    codes = _sku_codes(skus)
    held = codes[stock]
    held[random.choice(total, min(total // 4, MAX_EMPTY) if empty is None else empty, replace=False)] = ""
    sheets = {
        "SKUs": {"sku": codes, "required_slots": np.bincount(stock)},
        "Pods": {**pod_columns(pods, slots), "sku": held},
    }
    site = site_from_columns(f"{skus}-{pods}-{slots}", sheets)
    # Built directly: there are 50 million pairs at the paper's largest size.
    arriving = np.isin(np.arange(skus), stock[held == ""]) | (not only_incoming)
    wanted = np.nonzero(np.triu(arriving[:, None] | arriving, 1))
    ones, others = (pd.Categorical.from_codes(each, dtype=site.tables["SKUs"]["sku"].dtype) for each in wanted)
    pairs = pd.DataFrame(
        {"sku_a": ones, "sku_b": others, "correlation": random.random((draws, len(ones))).mean(axis=0).round(4)}
    )
    return replace(site, tables={**site.tables, "Correlations": pairs})


def zoned_site(seed: int) -> Site:
    """Generates the warehouse of Al Nashmi (2024): seven aisles, a zone each, in a fast and a slow block.

    SKUs are slotted at random within the blocks. The paper's orders are private; here an order has four lines on
    average, most from one family of ten SKUs.
    """
    random, sizes = np.random.default_rng(seed), [size for slots, _ in BLOCKS.values() for size in slots]
    ranked = [(np.arange(sum(slots)) + 50.0) ** -0.5 for slots, _ in BLOCKS.values()]
    picks = np.concatenate(
        [each / each.sum() * total for each, (_, total) in zip(ranked, BLOCKS.values(), strict=True)]
    )
    sku = np.repeat(np.arange(len(picks)), np.rint(picks).astype(int))
    family = np.where(random.random(len(sku)) < 0.7, random.permutation(len(picks))[sku] // 10, -1)
    family[family < 0] = random.choice(family[family >= 0], np.count_nonzero(family < 0))
    sku, order = sku[np.lexsort((random.random(len(sku)), family))], np.cumsum(random.random(len(sku)) < 1 / 4)
    order = random.permutation(order[-1] + 1)[order]
    codes, by_order = _sku_codes(len(picks)), np.argsort(order)
    held = np.concatenate([random.permutation(each) for each in np.split(codes, [len(ranked[0])])])
    aisles, blocks = np.arange(len(sizes)) + 1, [name for name, (slots, _) in BLOCKS.items() for _ in slots]
    locations = {
        "location": np.arange(len(held)) + 1,
        "aisle": np.repeat(aisles, sizes),
        "depth": np.concatenate([np.arange(size) // 2 + 1 for size in sizes]),
        "sku": held,
    }
    sheets = {
        "Orders": {"order": order[by_order], "sku": codes[sku[by_order]]},
        "Aisles": {"aisle": aisles, "offset": 4 * aisles, "block": np.array(blocks)},
        "Locations": locations,
    }
    return site_from_columns("Seven aisles", sheets)


def wave_site(skus: int, waves: int, size: int, density: int, strength: int, seed: int, skew: float = 0) -> Site:
    """Generates waves after Zhang et al.: an order has 1 to `density` SKUs, and a line 1 to `strength` cases.

    The paper gives no pack sizes. With a `skew`, the nth SKU is ordered in proportion to n to the minus that power.
    """
    random, orders = np.random.default_rng(seed), np.arange(waves * size)
    order = np.repeat(orders, random.integers(1, min(density, skus) + 1, len(orders)))
    popularity = np.arange(1, skus + 1) ** -float(skew)
    lines = pd.DataFrame({"order": order + 1, "sku": random.choice(skus, len(order), p=popularity / popularity.sum())})
    lines = lines.drop_duplicates()
    codes, tote = _sku_codes(skus), random.integers(2, 6, skus) * 5
    sheets = {
        "Orders": {
            "order": lines["order"].to_numpy(),
            "sku": codes[lines["sku"]],
            "quantity": random.integers(1, strength + 1, len(lines)),
        },
        "SKUs": {"sku": codes, "cases_per_tote": tote, "cases_per_pallet": tote * random.choice((8, 12, 16), skus)},
        "Settings": {"setting": np.array(["wave_size"]), "value": np.array([str(size)])},
    }
    return site_from_columns(f"{skus}-{waves}-{size}-{density}-{strength}", sheets)
