"""Results that are kept for as long as the frozen object that they were worked out from."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

Function = TypeVar("Function", bound=Callable[..., Any])


def cached_by_first(function: Function) -> Function:
    """Caches a function's results while its first argument lives. A result must not refer to that argument."""
    cache: WeakKeyDictionary[Any, dict[tuple[Any, ...], Any]] = WeakKeyDictionary()

    @wraps(function)
    def recalled(owner: Any, *others: Any) -> Any:
        known = cache.setdefault(owner, {})
        if others not in known:
            known[others] = function(owner, *others)
        return known[others]

    return cast(Function, recalled)
