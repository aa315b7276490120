"""The decorators that compile inner loops, and keep their code in the store. Importing this loads numba.

No other module may import numba: two threads that enter it by different modules can leave it half loaded for good.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import extending
from numba.core import caching, cgutils, codegen, compiler, event, serialize
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from engine.site.compatibility import within_limits
from engine.solving.compiling import store
from engine.solving.compiling.watching import watch

Function = TypeVar("Function", bound=Callable[..., Any])

overload, intrinsic, unpack_tuple = extending.overload, extending.intrinsic, cgutils.unpack_tuple
types, llvm_ir = numba.types, cgutils.ir

# In compiled code, int() leaves an int32 as narrow as it is.
as_int64 = cast(Callable[[Any], int], np.int64)

# LLVM turns conditional moves back into branches, the more so for the common processor level. A search's conditions
# are random, so those branches are often mispredicted. On other processors, the unknown option would end the program.
if codegen.ll.get_process_triple().startswith("x86_64"):
    codegen.ll.set_option("slotwise", "--x86-cmov-converter=false")


class _KernelCache(caching.NullCache):  # type: ignore[misc]
    """This takes the place of numba's own cache, which trusts damaged files and goes by the running executable.

    That one also misses changes to the helpers that a kernel inlines from other files.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"

    def _file_name(self, signature: Any, target: tuple[str, ...]) -> str:
        key = (
            self._name,
            [str(each) for each in signature],
            target,
            numba.__version__,
            np.__version__,
            sys.version_info[:2],
        )
        return f"{self._name.rpartition('.')[2]}-{hashlib.sha256(repr(key).encode()).hexdigest()[:20]}.kernel"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        own = context.codegen().magic_tuple()
        for folder, target in ((store.SHIPPED, (own[0], *store.SHIPPED_PROCESSOR)), (store.own_folder(), own)):
            if data := store.read(folder / self._file_name(signature, target)):
                with suppress(Exception):  # whatever keeps it from loading, compiling is the remedy
                    return compiler.CompileResult._rebuild(context, *pickle.loads(data))
        watch.get().on_missing()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        assert not compiled.library.has_dynamic_globals, f"{self._name} holds an address of this process"
        file = store.own_folder() / self._file_name(signature, compiled.codegen.magic_tuple())
        if not store.write(file, serialize.dumps(compiled._reduce())):
            watch.get().on_unsaved()


class _FunctionCounter(event.Listener):  # type: ignore[misc]
    def on_start(self, compiling: Any) -> None:
        pass

    def on_end(self, compiling: Any) -> None:
        if compiling.data["dispatcher"].py_func.__module__.startswith("engine."):
            watch.get().on_function()


event.register("numba:compile", _FunctionCounter())


def _cached(function: Function, **options: Any) -> Function:
    compiled = numba.njit(function, nogil=True, no_cfunc_wrapper=True, **options)
    compiled._cache = _KernelCache(function)
    return cast(Function, compiled)


def jit(function: Function) -> Function:
    """Compiles a function to native code that lets other threads run."""
    return _cached(function)


def kernel(function: Function) -> Function:
    """Compiles a search loop like `jit`. It cannot allocate, and so need not count references."""
    return _cached(function, error_model="numpy", _nrt=False)


class _HelperLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """A helper is optimised and turned into machine code as a part of its kernels, so doing that alone is wasted."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None)  # numba would write to the machine code's address


class _HelperCompiler(compiler.Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        super().__init__(typing, target, _HelperLibrary(target.codegen(), "helper"), *others)


def inline(function: Function) -> Function:
    """Compiles a helper that only compiled code may call, as an entry from Python is slow to compile."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    helper = numba.njit(function, forceinline=True, error_model="numpy", pipeline_class=_HelperCompiler, **options)
    # numba would compile it again for each constant and each width of integer that it is called with.
    template_for = helper.get_call_template
    helper.get_call_template = lambda given, named: template_for(tuple(map(_general, given)), named)
    return cast(Function, helper)


def _general(argument: Any) -> Any:
    plain = types.unliteral(argument)
    return numba.int64 if plain == numba.int32 else plain


@inline
def lowest_bit(bits: int) -> int:
    return as_int64(trailing_zeros(bits))


@inline
def highest_bit(bits: int) -> int:
    return 63 - as_int64(leading_zeros(bits))


admits = inline(within_limits)
