"""Test sites of any size, after the recipes of the papers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine.site.model import Site
from engine.site.read import site_from_columns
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
