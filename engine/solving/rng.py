"""Random numbers for compiled loops. Each worker has a state of its own, so that a run can be repeated."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, NONE
from engine.solving.jit import as_int64, inline

RngState = NDArray[np.uint64]


def new_rng_state(random: np.random.Generator) -> RngState:
    """Seeds a kernel's generator, in the middle of an array so that no two threads share a cache line."""
    return random.integers(0, 2**64, size=32, dtype=np.uint64)[16:17]


@inline
def _next_bits(rng: RngState) -> Any:
    """Draws 64 bits by SplitMix64 (Steele, Lea and Flood, 2014)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def random_below(rng: RngState, limit: int) -> int:
    return as_int64(((_next_bits(rng) >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32))


@inline
def random_choice(rng: RngState, rows: CSR, row: int) -> int:
    """Draws one of the row's values, or returns NONE if it has none."""
    size = rows.starts[row + 1] - rows.starts[row]
    return as_int64(rows.values[rows.starts[row] + random_below(rng, size)]) if size else NONE


@inline
def uniform(rng: RngState) -> float:
    return float(_next_bits(rng) >> np.uint64(11)) / 2.0**53


@inline
def metropolis_accepts(rng: RngState, worsening: float, temperature: float) -> bool:
    """Applies the Metropolis rule, without the exponential where the answer is all but sure."""
    if worsening <= 0:
        return True
    return worsening < 16 * temperature and uniform(rng) < math.exp(-worsening / temperature)
