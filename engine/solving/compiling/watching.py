"""What the code that asks for a kernel wants to know of the compiler, without loading it."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass


class NotCompiled(Exception):
    """A kernel would have to be compiled, where it was only to be loaded."""


def _ignore() -> None:
    pass


@dataclass(frozen=True)
class CompilerWatch:
    """These are called on the thread that needs a kernel. Each may raise, to end that work."""

    on_missing: Callable[[], None] = _ignore  # before a kernel is compiled
    on_function: Callable[[], None] = _ignore  # after each function, also an inlined one
    on_unsaved: Callable[[], None] = _ignore  # if a kernel could not be kept


def _refuse() -> None:
    raise NotCompiled


LOADING_ONLY = CompilerWatch(on_missing=_refuse)
watch: ContextVar[CompilerWatch] = ContextVar("watch", default=CompilerWatch())  # noqa: B039  (it is frozen)
