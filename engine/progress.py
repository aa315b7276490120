"""How long-running work reports its progress and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

from engine.errors import Cancelled


@dataclass(frozen=True)
class Progress:
    """A progress report says what is being done, and how far it has got.

    Attributes:
        task: What is being done, in words.
        fraction: From 0 to 1, or None while the length of the task is unknown.
        planner: The name of the planner, if the task is its search.
        curve: The search's best figure so far against its seconds, as pairs of (seconds, figure).

    Example:
        >>> Progress("Reading orders.csv", 0.5).fraction
        0.5
    """

    task: str
    fraction: float | None = None
    planner: str | None = None
    curve: tuple[tuple[float, float], ...] = ()


class Monitor:
    """A monitor follows long-running work, and can stop it.

    Args:
        on_progress: Is called with a `Progress` several times a second, on the thread that does the work.

    Example:
        >>> reports = []
        >>> plan = plan_zones(sample_site(), Options(iterations=1000), Monitor(reports.append))
        >>> reports[-1].planner
        'zones'
    """

    def __init__(self, on_progress: Callable[[Progress], None] | None = None) -> None:
        self._on_progress = on_progress
        self._stop = Event()

    def stop(self) -> None:
        """Asks the work to end, from any thread. A search returns its best plan; other work raises Cancelled."""
        self._stop.set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def report(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress(progress)

    def checkpoint(self, task: str, fraction: float | None = None) -> None:
        """Reports on work that has no partial result, or raises Cancelled if it was asked to stop."""
        if self.stopped:
            raise Cancelled("Stopped. Nothing was changed.")
        self.report(Progress(task, fraction))
