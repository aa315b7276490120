"""How strongly two SKUs belong together: from the orders, or as a sheet gives it."""

from functools import cached_property
from typing import Protocol

import numpy as np
import pandas as pd
from scipy import sparse

from engine.arrays import Floats, Ints, ints
from engine.site.checks import pair_keys
from engine.site.model import numbers_of
from engine.site.orders import Orders


class Correlation(Protocol):
    def of(self, ones: Ints, others: Ints) -> Floats:
        """Returns the correlation of each SKU in `ones` with the SKU at the same index in `others`."""

    def rows(self, skus: Ints) -> sparse.csr_array:
        """Returns a row for each of these SKUs, with a column for every SKU. Its entry for itself means nothing."""


class CoOccurrence:
    """The co-occurrence of two SKUs is the summed weight of the orders that hold both."""

    def __init__(self, orders: Orders, weights: Floats | None = None) -> None:
        self._weighted = orders.matrix(weights).T.tocsr()
        self._lines = orders.matrix()

    def rows(self, skus: Ints) -> sparse.csr_array:
        return self._weighted[skus] @ self._lines


class OrderCorrelation:
    """The correlation of two SKUs is the orders with both over the orders with either (the Jaccard index)."""

    def __init__(self, orders: Orders) -> None:
        self._orders = orders

    def of(self, ones: Ints, others: Ints) -> Floats:
        return self._jaccard(self.orders_with(ones, others), ones, others)

    def orders_with(self, ones: Ints, others: Ints) -> Floats:
        from engine.planners.pods.evaluate_kernels import orders_with_both

        return orders_with_both(self._orders.by_sku, ints(ones), ints(others))

    def rows(self, skus: Ints) -> sparse.csr_array:
        both = self._co_occurrence.rows(skus)
        both.data = self._jaccard(both.data, np.repeat(skus, np.diff(both.indptr)), both.indices)
        return both

    @cached_property
    def _co_occurrence(self) -> CoOccurrence:
        return CoOccurrence(self._orders)

    def _jaccard(self, both: Floats, ones: Ints, others: Ints) -> Floats:
        frequency = self._orders.frequency
        return np.asarray(both / np.maximum(frequency[ones] + frequency[others] - both, 1))


class GivenCorrelation:
    """The Correlations sheet gives each pair's correlation. A pair that it leaves out has 0."""

    def __init__(self, table: pd.DataFrame, sku_count: int) -> None:
        keys = pair_keys(numbers_of(table["sku_a"]), numbers_of(table["sku_b"]))
        order = np.argsort(keys)
        keys = keys[order]
        first = np.diff(keys, prepend=-1) != 0  # a sheet may list a pair both ways round
        keys = keys[first]
        starts = ints(np.searchsorted(keys, np.arange(sku_count + 1, dtype=np.int64) << 32))
        entries = (table["correlation"].to_numpy()[order][first], ints(keys & 0xFFFFFFFF), starts)
        self._upper = sparse.csr_array(entries, shape=(sku_count, sku_count))
        self._lower = self._upper.T.tocsr()

    def of(self, ones: Ints, others: Ints) -> Floats:
        if not len(ones):
            return np.zeros(0)
        return np.asarray(self._upper[np.minimum(ones, others), np.maximum(ones, others)])

    def rows(self, skus: Ints) -> sparse.csr_array:
        return self._upper[skus] + self._lower[skus]
