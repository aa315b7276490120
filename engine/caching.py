"""Results that are kept for as long as the frozen object that they were worked out from."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


def cached_by_first(most: int | None = None) -> Callable[[Function], Function]:
    """Caches a function's results while its first argument lives, or only the `most` that were last asked for.

    Neither a result nor another argument may refer to the first. An array counts by its contents.
    """

    def decorate(function: Function) -> Function:
        cache: WeakKeyDictionary[Any, dict[Hashable, Any]] = WeakKeyDictionary()

        @wraps(function)
        def recalled(owner: Any, *others: Any) -> Any:
            key, known = tuple(map(_key_of, others)), cache.get(owner, {})
            result = known[key] if key in known else function(owner, *others)
            # A new dict takes the place of the old one, which another thread may be reading.
            kept = [*(item for item in cache.get(owner, {}).items() if item[0] != key), (key, result)]
            cache[owner] = dict(kept[-most:] if most else kept)
            return result

        return cast(Function, recalled)

    return decorate


def _key_of(argument: Any) -> Hashable:
    return (argument.dtype, argument.shape, argument.tobytes()) if isinstance(argument, np.ndarray) else argument
