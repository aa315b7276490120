"""How long-running work reports its progress and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

from engine.errors import Cancelled


@dataclass(frozen=True)
class Progress:
    """`fraction` is None while the length of the task is unknown.

    A search also gives its `planner` and its `curve`: (seconds, the evaluator's figure) so far.
    """

    task: str
    fraction: float | None = None
    planner: str | None = None
    curve: tuple[tuple[float, float], ...] = ()


class Monitor:
    """Passed to long-running work. `stop` may be called from any thread."""

    def __init__(self, on_progress: Callable[[Progress], None] | None = None) -> None:
        self._on_progress = on_progress
        self._stop = Event()

    def stop(self) -> None:
        self._stop.set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def report(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress(progress)

    def checkpoint(self, task: str, fraction: float | None = None) -> None:
        """For work that has no partial result: reports, or gives up if asked to stop."""
        if self.stopped:
            raise Cancelled("Stopped. Nothing was changed.")
        self.report(Progress(task, fraction))
