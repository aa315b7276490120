"""A starter warehouse to suit a bare table of order lines."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.arrays import NONE, Longs, grouped
from engine.site.model import numbers_of
from engine.wording import counted

SLOTS_A_SKU = 2
SEED = 0  # the same file always gets the same warehouse


def slots_by_demand(orders_with: NDArray[Any]) -> Longs:
    """Stock grows with the root of demand, as under economic order quantities."""
    root = np.sqrt(orders_with)
    return np.maximum(1, np.rint(root * SLOTS_A_SKU / root.mean())).astype(np.int64)  # type: ignore[no-any-return]


def pod_columns(pod_count: int, slots: int) -> dict[str, NDArray[Any]]:
    digits = max(2, len(str(pod_count)))
    codes = [f"P{pod:0{digits}}" for pod in range(1, pod_count + 1)]
    return {"pod": np.repeat(codes, slots), "slot": np.tile(np.arange(1, slots + 1), pod_count)}


def starter_sheets(
    orders: pd.DataFrame, skus: Sequence[str], settings: Mapping[str, float]
) -> tuple[dict[str, dict[str, NDArray[Any]]], str]:
    """The SKUs and Pods sheets, and a sentence on what they assume."""
    slots, empty_share = int(settings["starter_slots"]), settings["starter_empty_share"]
    required = slots_by_demand(grouped(orders["sku"], numbers_of(orders["order"]), len(skus)).sizes)
    pod_count = max(2, -(-int(required.sum()) // slots))

    random = np.random.default_rng(SEED)
    stock = random.permutation(np.repeat(np.arange(len(skus)), required))
    stored = stock[: int(len(stock) * (1 - empty_share))]
    held = np.full(pod_count * slots, NONE)
    held[random.permutation(len(held))[: len(stored)]] = stored

    codes = np.array([*skus, ""], dtype=object)
    sheets = {
        "SKUs": {"sku": codes[:-1], "required_slots": required},
        "Pods": {**pod_columns(pod_count, slots), "sku": codes[held]},
    }
    return sheets, (
        f"The file has only orders, so Slotwise assumed a starter warehouse: {counted(pod_count, 'pod')} of "
        f"{counted(slots, 'slot')}, about {SLOTS_A_SKU} slots a SKU (more for fast movers), stock placed at "
        f"random, and {empty_share:.0%} of it incoming. To plan your own pods, export the data and replace "
        "its Pods and SKUs sheets."
    )
