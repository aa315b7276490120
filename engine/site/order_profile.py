"""The order history at a glance: when orders come, how large they are, and which SKUs they want."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats, Longs
from engine.progress import Monitor
from engine.site.model import Site, numbers_of
from engine.site.orders import Orders, order_history

CLASS_SHARES = {"A": 0.8, "B": 0.95, "C": 1.0}  # of the order lines, up to the end of each class
PAIRED_SKUS, LISTED_PAIRS = 2000, 200
ORDERS_PER_BLOCK = 20_000
MAX_DAYS = 120  # shown one by one; a longer history is shown by the week


class OrderProfile(NamedTuple):
    """A profile summarises the order history for the Overview page."""

    ranked: Longs  # the SKUs that were ordered, the most ordered first
    covered: Floats  # the share of all lines that the first 1, 2, ... of them have
    sizes: Longs  # how many orders have 0, 1, ... lines
    by_period: pd.Series  # the orders of each day or week, by its first day; empty without dates
    period: str  # "day" or "week"
    pairs: pd.DataFrame  # the pairs of SKUs most often ordered together

    @property
    def classes(self) -> dict[str, int]:
        """Counts the SKUs in each ABC class."""
        ends = np.searchsorted(self.covered, np.array(list(CLASS_SHARES.values())) - 1e-12) + 1
        return dict(zip(CLASS_SHARES, np.diff(ends, prepend=0).tolist(), strict=True))

    @property
    def mean_size(self) -> float:
        return float(np.arange(len(self.sizes)) @ self.sizes / self.sizes.sum())


def profile_of(site: Site, monitor: Monitor) -> OrderProfile | None:
    """Summarises the site's orders, or returns None if it has none."""
    if (orders := order_history(site)) is None:
        return None
    ranked = np.argsort(-orders.frequency, kind="stable")[: np.count_nonzero(orders.frequency)]
    covered = np.cumsum(orders.frequency[ranked]) / len(orders.lines.values)
    pairs = _pairs(site, orders, ranked[:PAIRED_SKUS], monitor)
    return OrderProfile(ranked, covered, np.bincount(orders.lines.sizes), *_by_period(site.tables["Orders"]), pairs)


def _by_period(table: pd.DataFrame) -> tuple[pd.Series, str]:
    days = table["date"].groupby(numbers_of(table["order"])).min().dropna().dt.normalize()
    if not len(days):
        return pd.Series(dtype=int), "day"
    daily = days.value_counts().sort_index().asfreq("D", fill_value=0)
    if len(daily) <= MAX_DAYS:
        return daily, "day"
    return daily.resample("W-MON", label="left", closed="left").sum(), "week"


def _pairs(site: Site, orders: Orders, skus: Longs, monitor: Monitor) -> pd.DataFrame:
    together = np.zeros((len(skus), len(skus)))
    for first in range(0, len(orders), ORDERS_PER_BLOCK):
        monitor.checkpoint("Finding what is ordered together", first / len(orders))
        matrix = orders.between(first, min(first + ORDERS_PER_BLOCK, len(orders))).matrix()[:, skus]
        together += (matrix.T @ matrix).toarray()
    ones, others = np.nonzero(np.triu(together, 1))
    counts = together[ones, others]
    top = np.argsort(-counts, kind="stable")[:LISTED_PAIRS]
    one, other, both = skus[ones[top]], skus[others[top]], counts[top]
    table = {
        "sku_a": site.skus[one],
        "sku_b": site.skus[other],
        "orders": both.astype(int),
        "times_chance": (both * len(orders) / orders.frequency[one] / orders.frequency[other]).round(1),
        "names": [" + ".join(filter(None, names)) for names in zip(site.names[one], site.names[other], strict=True)],
    }
    return pd.DataFrame(table)
