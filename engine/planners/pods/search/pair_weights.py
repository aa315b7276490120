"""The pair weights that a search looks up: only pairs with an incoming SKU, and only the strongest."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from engine.arrays import CSR, Ints, Longs, ints, starts_of
from engine.solving.jit import as_int64, inline, kernel

MOST_PAIRS = 12_000_000
DENSE_CELLS = 16_000_000  # up to here, a table of incoming by all SKUs is the faster form
PARTNERS = 24
BLOCK_CELLS = 1_000_000  # bounds the memory and the time of one block of rows

Weights = NDArray[np.float32]


class Pairs(NamedTuple):
    """`weights[place(a, b)]` is the pair's weight. Without `keys` the table is dense, else hashed."""

    rank: Ints  # by SKU; the incoming ones come first
    keys: Longs
    weights: Weights
    partners: CSR  # by SKU: those that it weighs most with, the strongest first


def strongest_pairs(
    rows: Callable[[Ints], sparse.csr_array], incoming: Ints, sku_count: int, gives_up: Callable[[], bool]
) -> Pairs | None:
    """From `rows`, which gives the weights of some SKUs with all; None if it `gives_up` meanwhile."""
    skus = ints(np.unique(incoming))
    rank = ints(np.argsort(np.concatenate((skus, np.setdiff1d(np.arange(sku_count), skus)))))
    dense = len(skus) * sku_count <= DENSE_CELLS
    most = sku_count if dense else max(PARTNERS, MOST_PAIRS // len(skus))
    blocks, block_rows = [], max(100, BLOCK_CELLS // sku_count)
    for first in range(0, len(skus), block_rows):
        if gives_up():
            return None
        some = skus[first : first + block_rows]
        blocks.append(_strongest(some, rows(some), most))

    size = len(skus) * sku_count if dense else 1 << (3 * sum(len(block[1]) for block in blocks) // 2 + 1).bit_length()
    partners, sizes = [row for block in blocks for row in block[3]], np.zeros(sku_count, np.int64)
    sizes[skus] = [len(row) for row in partners]
    keys = np.zeros(0 if dense else size, np.int64)
    pairs = Pairs(rank, keys, np.zeros(size, np.float32), CSR(starts_of(sizes), ints(np.concatenate(partners))))
    for ones, others, weights, _ in blocks:
        if gives_up():
            return None
        _store(pairs, ones, others, weights)
    return pairs


def _strongest(skus: Ints, block: sparse.csr_array, most: int) -> tuple[Ints, Ints, Weights, list[Ints]]:
    """Of each row its `most` largest entries, as SKUs, other SKUs and weights; and each row's partners."""
    others, weights, partners = [], [], []
    for sku, (first, end) in zip(skus.tolist(), pairwise(block.indptr.tolist()), strict=True):
        kept = first + np.flatnonzero(block.indices[first:end] != sku)
        if len(kept) > most:
            kept = kept[np.argpartition(-block.data[kept], most)[:most]]
        leading = kept if len(kept) <= PARTNERS else kept[np.argpartition(-block.data[kept], PARTNERS)[:PARTNERS]]
        partners.append(block.indices[leading[np.argsort(-block.data[leading], kind="stable")]])
        others.append(block.indices[kept])
        weights.append(block.data[kept])
    ones = np.repeat(skus, [len(row) for row in others])
    return ones, ints(np.concatenate(others)), np.concatenate(weights).astype(np.float32), partners


@inline
def _key(pairs: Pairs, one: int, other: int) -> int:
    low, high = min(pairs.rank[one], pairs.rank[other]), max(pairs.rank[one], pairs.rank[other])
    return as_int64(as_int64(low) * len(pairs.rank) + high)


@inline
def place(pairs: Pairs, one: int, other: int) -> int:
    """Where a pair of different SKUs, at least one of them incoming, has its weight; that is 0 for a stranger."""
    key = _key(pairs, one, other)
    if len(pairs.keys) == 0:
        return key
    at = (key * 0x2545F4914F6CDD1D >> 32) & (len(pairs.keys) - 1)
    while pairs.keys[at] != key and pairs.keys[at] != 0:
        at = (at + 1) & (len(pairs.keys) - 1)
    return at


@kernel
def _store(pairs: Pairs, ones: Ints, others: Ints, weights: Weights) -> None:
    for entry in range(len(ones)):
        at = place(pairs, ones[entry], others[entry])
        pairs.weights[at] = weights[entry]
        if len(pairs.keys):
            pairs.keys[at] = _key(pairs, ones[entry], others[entry])
