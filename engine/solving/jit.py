"""The decorators that compile inner loops, and where their code is cached. Importing this loads numba.

No other module may import numba: two threads that enter it by different modules can leave it half loaded for good.
"""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import extending
from numba.core import cgutils
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
from platformdirs import user_cache_path

from engine.site.compatibility import within_limits

Function = TypeVar("Function", bound=Callable[..., Any])
ALSO_INLINED = ("compatibility.py", "shortest_states.py")  # they go into compiled code without importing this module

overload, intrinsic, unpack_tuple = extending.overload, extending.intrinsic, cgutils.unpack_tuple

# In compiled code, int() leaves an int32 as narrow as it is.
as_int64 = cast(Callable[[Any], int], np.int64)


def _cache_folder() -> Path:
    """Returns a folder for this user, named after the source of all kernels.

    numba notices a change to a kernel's own file only, not to the helpers that it inlines from others.
    """
    sources = {path: path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py"))}
    inlined = (path for path, source in sources.items() if b"engine.solving.jit" in source or path.name in ALSO_INLINED)
    digest = hashlib.sha256(b"".join(sources[path] for path in inlined))
    return user_cache_path("Slotwise", appauthor=False) / "kernels" / digest.hexdigest()[:16]


if "NUMBA_CACHE_DIR" not in os.environ:
    os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(_cache_folder())


def jit(function: Function) -> Function:
    """Compiles a function to native code that lets other threads run."""
    return cast(Function, numba.njit(function, nogil=True, cache=True))


def kernel(function: Function) -> Function:
    """Compiles a search loop like `jit`. It cannot allocate, and so need not count references."""
    return cast(Function, numba.njit(function, nogil=True, cache=True, error_model="numpy", _nrt=False))


def inline(function: Function) -> Function:
    """Compiles a helper that only compiled code may call, as an entry from Python is slow to compile."""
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
    return as_int64(trailing_zeros(bits))


@inline
def highest_bit(bits: int) -> int:
    return 63 - as_int64(leading_zeros(bits))


admits = inline(within_limits)
