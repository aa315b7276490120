"""The order history as waves, and what each asks of the totes."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import CSR, NONE, Floats, Ints, Longs, ints, starts_of
from engine.site.model import Site, numbers_of
from engine.site.orders import order_ranks


class WaveDemand(NamedTuple):
    """An *entry* is a SKU's demand in one wave. `waves` has a row a SKU, with its entries' waves, rising."""

    waves: CSR
    cases: Longs  # by entry
    codes: Any  # by wave

    @property
    def wave_count(self) -> int:
        return len(self.codes)

    @property
    def totals(self) -> Longs:
        """Gives each SKU's cases over all the waves."""
        return np.diff(np.append(0, np.cumsum(self.cases))[self.waves.starts])

    def of_skus(self, first: int, end: int) -> "WaveDemand":
        """Returns the demand of the SKUs from `first` to before `end`, numbered from 0."""
        starts = self.waves.starts[first : end + 1]
        entries = slice(starts[0], starts[-1])
        return WaveDemand(CSR(starts - starts[0], self.waves.values[entries]), self.cases[entries], self.codes)

    def between(self, first: int, end: int) -> "WaveDemand":
        """Returns the waves from `first` to before `end`, numbered from 0."""
        kept = (self.waves.values >= first) & (self.waves.values < end)
        starts = starts_of(np.bincount(self.waves.row_indices[kept], minlength=self.waves.row_count))
        return WaveDemand(CSR(starts, ints(self.waves.values[kept] - first)), self.cases[kept], self.codes[first:end])

    def in_order(self, sources: Longs) -> "WaveDemand":
        """Returns these waves one after another, each as often as it is listed."""
        copies, places = np.bincount(sources, minlength=self.wave_count), np.argsort(sources, kind="stable")
        by_entry = copies[self.waves.values]
        entry = np.repeat(np.arange(len(self.cases)), by_entry)
        wave = places[starts_of(copies)[self.waves.values[entry]] + np.arange(len(entry)) - starts_of(by_entry)[entry]]
        return summed(self.waves.row_indices[entry], wave, self.cases[entry], self.waves.row_count, self.codes[sources])

    def cases_of(self, skus: Longs, waves: Longs) -> Longs:
        """Returns the demand of each of these SKUs in its one of these waves."""
        keys, wanted = _keys(self.waves.row_indices, self.waves.values), _keys(skus, waves)
        at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.asarray(self.cases[at] * (keys[at] == wanted))

    def totes(self, tote: Longs) -> Floats:
        """Returns each entry's demand in totes, given each SKU's cases in one."""
        return np.asarray(self.cases / tote[self.waves.row_indices])

    def loads(self, tote: Longs) -> Floats:
        """Returns each wave's demand in totes."""
        return np.bincount(self.waves.values, self.totes(tote), self.wave_count).astype(float)


def _keys(sku: Ints | Longs, wave: Ints | Longs) -> Longs:
    return np.asarray(sku.astype(np.int64) << 32 | wave)


def summed(sku: Ints | Longs, wave: Ints | Longs, cases: Longs, sku_count: int, codes: Any) -> WaveDemand:
    """Sums the cases of some lines by SKU and wave."""
    keys = _keys(sku, wave)[cases > 0]
    by_key = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[by_key], prepend=-1))
    entries, running = keys[by_key][firsts], np.append(0, np.cumsum(cases[cases > 0][by_key]))
    starts = starts_of(np.bincount(entries >> 32, minlength=sku_count))
    return WaveDemand(CSR(starts, ints(entries & 0xFFFFFFFF)), np.diff(running[np.append(firsts, -1)]), codes)


class WaveHistory:
    """The history has the order lines by SKU and then by order, with a SKU's lines in one order and wave summed."""

    def __init__(self, site: Site, pallet: Longs) -> None:
        table = site.tables["Orders"]
        ranks, self._sku_count = order_ranks(table), len(pallet)
        order = ranks[numbers_of(table["order"])]
        self.order_count = len(ranks)
        self._waves_given, self._size = bool(table["wave"].notna().any()), int(site.settings["wave_size"])
        wave, self.codes = _waves(table["wave"], order, self._size)
        keys = _keys(sku := numbers_of(table["sku"]), order)
        by_key = np.lexsort((wave, keys))  # several times quicker than a groupby, which Stop would wait for
        firsts = np.flatnonzero(np.diff(keys[by_key], prepend=-1) | np.diff(wave[by_key], prepend=-1))
        self.sku, self.order, self.wave = (each[by_key[firsts]] for each in (sku, order, wave))
        self.quantity = np.ceil(np.add.reduceat(table["quantity"].to_numpy()[by_key], firsts).round(9))
        # Whole pallets are picked from the pallet store.
        self._tote_cases = (self.quantity % pallet[self.sku]).astype(np.int64)

    @property
    def structure(self) -> dict[str, float]:
        """Gives the means of the paper's α, β and γ: orders a wave, lines an order and cases a line."""
        return {
            "wave_size": self.order_count / len(self.codes),
            "density": len(self.sku) / self.order_count,
            "strength": float(self.quantity.mean()),
        }

    @property
    def mean_size(self) -> int:
        """Gives the orders of a wave."""
        orders = self.order_count
        return max(1, round(orders / len(self.codes))) if self._waves_given else min(self._size, orders)

    def demand(self) -> WaveDemand:
        return summed(self.sku, self.wave, self._tote_cases, self._sku_count, self.codes)

    def recut(self, size: int) -> WaveDemand:
        """Returns the demand with the orders cut into waves of `size`."""
        codes = np.arange(-(-self.order_count // size)) + 1
        return summed(self.sku, self.order // size, self._tote_cases, self._sku_count, codes)


def _waves(given: pd.Series, order: Ints, size: int) -> tuple[Ints, Any]:
    """Returns each line's wave, and the waves' codes. A wave runs when its first order does.

    A line without a wave is in that of its order. Orders without one are cut into waves of their own.
    """
    if given.isna().all():
        return ints(order // size), np.arange(order.max() // size + 1) + 1
    wave, codes = numbers_of(given), list(given.cat.categories)
    of_order = np.full(order.max() + 1, NONE)
    np.maximum.at(of_order, order, wave)
    cut = np.arange(np.count_nonzero(of_order == NONE)) // size
    of_order[of_order == NONE] = len(codes) + cut
    codes += [f"(none) {number + 1}" for number in np.unique(cut)]
    wave = np.where(wave == NONE, of_order[order], wave)
    used = pd.unique(wave[np.argsort(order, kind="stable")])
    return ints(pd.Index(used).get_indexer(wave)), np.array(codes, dtype=object)[used]
