"""Test sites of any size, after the recipes of the papers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine.site.building import site_from_columns
from engine.site.model import Site
from engine.site.starter import pod_columns

MOST_EMPTY = 1000


def refill_site(units: int, skus: int, per_unit: int, buffers: int, seed: int) -> Site:
    """Wang and Wu (2026): each unit draws its SKUs at random, with replacement."""
    drawn = np.random.default_rng(seed).integers(skus, size=units * per_unit)
    refill = {
        "unit": [f"U{need // per_unit + 1}" for need in range(len(drawn))],
        "sku": [f"S{sku + 1}" for sku in drawn],
    }
    settings = {"setting": ["buffers"], "value": [str(buffers)]}
    return site_from_columns(f"{units}-{skus}-{per_unit}-{buffers}", {"Refill": refill, "Settings": settings})


def correlated_site(skus: int, pods: int, slots: int, seed: int, empty: int | None = None) -> Site:
    """Li, Deng and Ma (2024): correlations uniform on (0, 1), stock at random, a quarter of the slots empty."""
    random, total = np.random.default_rng(seed), pods * slots
    stock = random.permutation(np.concatenate((np.arange(skus), random.integers(skus, size=total - skus))))
    codes = np.array([f"S{sku + 1}" for sku in range(skus)], dtype=object)
    held = codes[stock]
    held[random.choice(total, min(total // 4, MOST_EMPTY) if empty is None else empty, replace=False)] = ""
    sheets = {
        "SKUs": {"sku": codes, "required_slots": np.bincount(stock)},
        "Pods": {**pod_columns(pods, slots), "sku": held},
    }
    site = site_from_columns(f"{skus}-{pods}-{slots}", sheets)
    # Built directly: there are 50 million pairs at the paper's largest size.
    ones, others = (
        pd.Categorical.from_codes(each, dtype=site.tables["SKUs"]["sku"].dtype) for each in np.triu_indices(skus, 1)
    )
    pairs = pd.DataFrame({"sku_a": ones, "sku_b": others, "correlation": random.random(len(ones)).round(4)})
    return replace(site, tables={**site.tables, "Correlations": pairs})


def wave_site(skus: int, waves: int, size: int, density: int, strength: int, seed: int, skew: float = 0) -> Site:
    """Zhang et al.: an order has 1 to `density` SKUs, and a line 1 to `strength` cases.

    The paper gives no pack sizes. With a `skew`, the nth SKU is ordered in proportion to n to the minus that power.
    """
    random, orders = np.random.default_rng(seed), np.arange(waves * size)
    order = np.repeat(orders, random.integers(1, min(density, skus) + 1, len(orders)))
    popularity = np.arange(1, skus + 1) ** -float(skew)
    lines = pd.DataFrame({"order": order + 1, "sku": random.choice(skus, len(order), p=popularity / popularity.sum())})
    lines = lines.drop_duplicates()
    codes, tote = np.array([f"S{sku + 1}" for sku in range(skus)], dtype=object), random.integers(2, 6, skus) * 5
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
