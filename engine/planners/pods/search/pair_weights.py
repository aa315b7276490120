"""The pair weights that a search looks up: only pairs with an incoming SKU, and only the strongest.

All pairs of a large assortment would not fit in memory. A pair of two stored SKUs is the same in every assignment,
so it is left out. If the rest is still too much for a dense table, each SKU's strongest pairs go into a hash table.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from engine.arrays import CSR, Ints, Longs, ints, starts_of
from engine.solving.jit import as_int64, inline, kernel

MAX_PAIRS = 12_000_000
DENSE_CELLS = 16_000_000  # up to here, a table of incoming by all SKUs is the faster form
PARTNERS = 24
BLOCK_CELLS = 1_000_000  # bounds the memory and the time of one block of rows

Weights = NDArray[np.float32]


class PairWeights(NamedTuple):
    """A pair's weight is `weights[pair_index(pairs, a, b)]`. Without `keys` the table is dense, else hashed."""

    rank: Ints  # by SKU; the incoming ones come first
    keys: Longs
    weights: Weights
    partners: CSR  # by SKU: those that it weighs most with, the strongest first


class _PairBlock(NamedTuple):
    """A block holds the pairs that are kept of some SKUs' rows, and each of those SKUs' partners."""

    ones: Ints
    others: Ints
    weights: Weights
    partners: list[Ints]


def strongest_pairs(
    rows: Callable[[Ints], sparse.csr_array], incoming: Ints, sku_count: int, is_stopped: Callable[[], bool]
) -> PairWeights | None:
    """Builds the table from `rows`, which gives the weights of some SKUs with all. Returns None if it is stopped."""
    skus = ints(np.unique(incoming))
    rank = ints(np.argsort(np.concatenate((skus, np.setdiff1d(np.arange(sku_count), skus)))))
    dense = len(skus) * sku_count <= DENSE_CELLS
    most = sku_count if dense else max(PARTNERS, MAX_PAIRS // len(skus))
    blocks, block_rows = [], max(100, BLOCK_CELLS // sku_count)
    for first in range(0, len(skus), block_rows):
        if is_stopped():
            return None
        some = skus[first : first + block_rows]
        blocks.append(_strongest(some, rows(some), most))

    pair_count = sum(len(block.weights) for block in blocks)
    size = len(skus) * sku_count if dense else 1 << (3 * pair_count // 2 + 1).bit_length()
    partners, sizes = [row for block in blocks for row in block.partners], np.zeros(sku_count, np.int64)
    sizes[skus] = [len(row) for row in partners]
    keys = np.zeros(0 if dense else size, np.int64)
    pairs = PairWeights(rank, keys, np.zeros(size, np.float32), CSR(starts_of(sizes), ints(np.concatenate(partners))))
    for block in blocks:
        if is_stopped():
            return None
        _store(pairs, block.ones, block.others, block.weights)
    return pairs


def _strongest(skus: Ints, rows: sparse.csr_array, most: int) -> _PairBlock:
    """Keeps the `most` largest entries of each SKU's row."""
    others, weights, partners = [], [], []
    for sku, (first, end) in zip(skus.tolist(), pairwise(rows.indptr.tolist()), strict=True):
        kept = first + np.flatnonzero(rows.indices[first:end] != sku)
        if len(kept) > most:
            kept = kept[np.argpartition(-rows.data[kept], most)[:most]]
        leading = kept if len(kept) <= PARTNERS else kept[np.argpartition(-rows.data[kept], PARTNERS)[:PARTNERS]]
        partners.append(rows.indices[leading[np.argsort(-rows.data[leading], kind="stable")]])
        others.append(rows.indices[kept])
        weights.append(rows.data[kept])
    ones = np.repeat(skus, [len(row) for row in others])
    return _PairBlock(ones, ints(np.concatenate(others)), np.concatenate(weights).astype(np.float32), partners)


@inline
def _key(pairs: PairWeights, one: int, other: int) -> int:
    low, high = min(pairs.rank[one], pairs.rank[other]), max(pairs.rank[one], pairs.rank[other])
    return as_int64(as_int64(low) * len(pairs.rank) + high)


@inline
def pair_index(pairs: PairWeights, one: int, other: int) -> int:
    """Returns where two different SKUs, at least one incoming, have their weight. It is 0 for a pair not kept."""
    key = _key(pairs, one, other)
    if len(pairs.keys) == 0:
        return key
    at = (key * 0x2545F4914F6CDD1D >> 32) & (len(pairs.keys) - 1)
    while pairs.keys[at] != key and pairs.keys[at] != 0:
        at = (at + 1) & (len(pairs.keys) - 1)
    return at


@kernel
def _store(pairs: PairWeights, ones: Ints, others: Ints, weights: Weights) -> None:
    for entry in range(len(ones)):
        at = pair_index(pairs, ones[entry], others[entry])
        pairs.weights[at] = weights[entry]
        if len(pairs.keys):
            pairs.keys[at] = _key(pairs, ones[entry], others[entry])
