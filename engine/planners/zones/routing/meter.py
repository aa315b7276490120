"""Lets compiled loops measure trips on any route, without being compiled again for each.

Each route keeps its tables in a NamedTuple of its own, and has a compiled function that takes them. A `TripMeter`
hides both behind addresses, as a C callback does with its context. So a new route compiles only that one function.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from engine.arrays import Ints, Longs
from engine.solving.jit import intrinsic, kernel, llvm_ir, overload, types

Length = TypeVar("Length", bound=Callable[..., float])

PACKED_WORDS = 256  # room for a route's tables, of which an array takes about seven

_LENGTHS: dict[type, Any] = {}  # by the class of a route's tables
_TRIP = (types.int32[::1], types.int64, types.int64)  # the types of `stops`, `first` and `end`


class _Callback(NamedTuple):
    function: int  # the address of the machine code
    packed: Longs  # the tables as compiled code holds them: their numbers, and the addresses of their arrays


class TripMeter(_Callback):
    """A meter measures one thread's trips on one route. It holds on to the `tables` that its addresses lead to."""

    tables: Any


def measures(tables: type) -> Callable[[Length], Length]:
    """Registers an `inline` function as the `trip_length` of the route that has tables of this class."""

    def register(length: Length) -> Length:
        _LENGTHS[tables] = length
        return length

    return register


def meter_for(tables: Any) -> TripMeter:
    packed = np.zeros(PACKED_WORDS, np.int64)
    meter = TripMeter(_bind(tables, packed), packed)
    meter.tables = tables
    return meter


def trip_length(meter: TripMeter, stops: Ints, first: int, end: int) -> float:
    """Returns the metres of the trip to the spots `stops[first:end]`, which lie in one zone, rise and are not empty."""
    return float(_LENGTHS[type(meter.tables)].py_func(meter.tables, stops, first, end))


@overload(trip_length, jit_options={"_nrt": False, "forceinline": True})
def _compiled_trip_length(meter, stops, first, end):  # type: ignore[no-untyped-def]  # numba compares signatures
    return lambda meter, stops, first, end: _call(meter.function, meter.packed.ctypes.data, stops, first, end)


@kernel
def _bind(tables: Any, packed: Longs) -> int:
    """Packs the tables, and returns the address of the function that takes them so."""
    return int(_packed_with_callback(tables, packed.ctypes.data))


def _callback_type(context: Any) -> Any:
    arguments = [context.get_value_type(each) for each in (types.uintp, *_TRIP)]
    return llvm_ir.FunctionType(llvm_ir.DoubleType(), arguments)


@intrinsic  # type: ignore[untyped-decorator]
def _packed_with_callback(typing: Any, tables: Any, address: Any) -> Any:
    """Stores the tables at the address, and emits a function that loads them from there and measures a trip."""
    length = _LENGTHS[tables.instance_class]
    call = typing.resolve_function_type(types.Dispatcher(length), (tables, *_TRIP), {})

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        given, place = arguments
        assert context.get_abi_sizeof(given.type) <= 8 * PACKED_WORDS, "the route's tables need more room"
        builder.store(given, builder.inttoptr(place, given.type.as_pointer()))
        callback = llvm_ir.Function(builder.module, _callback_type(context), builder.module.get_unique_name("length"))
        callback.linkage = "internal"
        body, (place, *trip) = llvm_ir.IRBuilder(callback.append_basic_block()), callback.args
        loaded, compiled = body.load(body.inttoptr(place, given.type.as_pointer())), length.overloads[call.args]
        context.add_linking_libs([compiled.library])
        status, metres = context.call_internal_no_propagate(body, compiled.fndesc, call, [loaded, *trip])
        body.ret(body.select(status.is_error, metres.type(np.nan), metres))
        return builder.ptrtoint(callback, context.get_value_type(types.int64))

    return types.int64(tables, types.uintp), emit


@intrinsic  # type: ignore[untyped-decorator]
def _call(_: Any, function: Any, address: Any, stops: Any, first: Any, end: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.call(builder.inttoptr(arguments[0], _callback_type(context).as_pointer()), arguments[1:])

    return types.float64(types.int64, types.uintp, *_TRIP), emit
