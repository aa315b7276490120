"""How inner loops are compiled, and their random numbers. Importing this loads numba."""

import hashlib
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
from numpy.typing import NDArray
from platformdirs import user_cache_path

from engine.arrays import NONE, Ragged
from engine.site.compatibility import within_limits

Function = TypeVar("Function", bound=Callable[..., Any])
Dice = NDArray[np.uint64]

# In compiled code, int() leaves an int32 as narrow as it is.
wide = cast(Callable[[Any], int], np.int64)


def _cache_folder() -> Path:
    """A folder for this user and these kernels.

    numba notices a change to a kernel's own file only, not to the helpers that it inlines from others.
    """
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    digest = hashlib.sha256(b"".join(source for source in sources if b"engine.solving.jit" in source))
    return user_cache_path("Slotwise", appauthor=False) / "kernels" / digest.hexdigest()[:16]


if "NUMBA_CACHE_DIR" not in os.environ:
    os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(_cache_folder())


def compiled(function: Function) -> Function:
    """Native code that lets other threads run."""
    return cast(Function, numba.njit(function, nogil=True, cache=True))


def kernel(function: Function) -> Function:
    """As `compiled`, for search loops. They cannot allocate, and so need not count references."""
    return cast(Function, numba.njit(function, nogil=True, cache=True, error_model="numpy", _nrt=False))


def inline(function: Function) -> Function:
    """A helper that only compiled code may call. It gets no entry from Python, which is slow to compile."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    helper = numba.njit(function, forceinline=True, error_model="numpy", **options)
    # numba would compile it again for each constant and each width of integer that it is called with.
    template_for = helper.get_call_template
    helper.get_call_template = lambda types, named: template_for(tuple(map(_general, types)), named)
    return cast(Function, helper)


def _general(argument: Any) -> Any:
    plain = numba.types.unliteral(argument)
    return numba.int64 if plain == numba.int32 else plain


@inline
def lowest_bit(bits: int) -> int:
    return wide(trailing_zeros(bits))


@inline
def highest_bit(bits: int) -> int:
    return 63 - wide(leading_zeros(bits))


admits = inline(within_limits)


def new_dice(random: np.random.Generator) -> Dice:
    """A kernel's random state, in the middle of an array so that no two threads share a cache line."""
    return random.integers(0, 2**64, size=32, dtype=np.uint64)[16:17]


@inline
def _roll(dice: Dice) -> Any:
    """SplitMix64 (Steele, Lea and Flood, 2014)."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def below(dice: Dice, limit: int) -> int:
    return wide(((_roll(dice) >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32))


@inline
def pick(dice: Dice, rows: Ragged, row: int) -> int:
    """Any value of the row; NONE if it has none."""
    size = rows.starts[row + 1] - rows.starts[row]
    return wide(rows.values[rows.starts[row] + below(dice, size)]) if size else NONE


@inline
def uniform(dice: Dice) -> float:
    return float(_roll(dice) >> np.uint64(11)) / 2.0**53


@inline
def accepts(dice: Dice, worsening: float, temperature: float) -> bool:
    """The Metropolis rule, without the exponential where the answer is all but sure."""
    if worsening <= 0:
        return True
    return worsening < 16 * temperature and uniform(dice) < math.exp(-worsening / temperature)
