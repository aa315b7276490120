"""Runs solving, importing and exporting off the window's thread."""

import gc
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from engine.progress import Monitor, Progress

POLL_MILLISECONDS = 20


@dataclass
class _Job:
    on_done: Callable[[Any], None]
    on_failed: Callable[[BaseException], None]
    future: Future[Any] = field(init=False)
    monitor: Monitor = field(init=False)
    latest: Progress | None = None

    def note(self, progress: Progress) -> None:
        self.latest = progress


class JobRunner(QObject):
    """A runner does one job at a time. A job is a plain function of a Monitor, and never touches Qt.

    The window's thread polls it, which throttles progress and needs no signal across threads.
    """

    progressed = Signal(Progress)
    failed = Signal(object)
    busy_changed = Signal(bool)
    stop_wanted = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1, "job")
        self._job: _Job | None = None
        self._shown: Progress | None = None
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def stopping(self) -> bool:
        return self._job is not None and self._job.monitor.stopped

    def start(
        self,
        task: str,
        work: Callable[[Monitor], Any],
        on_done: Callable[[Any], None],
        on_failed: Callable[[BaseException], None] | None = None,
    ) -> None:
        """Starts a job, and drops any that is under way. Without `on_failed`, a failure is signalled."""
        self.stop()
        job = self._job = _Job(on_done, on_failed or self.failed.emit, latest=Progress(task))
        job.monitor = Monitor(job.note)
        job.future = self._pool.submit(work, job.monitor)
        self._timer.start()
        self.busy_changed.emit(True)
        self.progressed.emit(job.latest)

    def stop(self) -> None:
        if self._job:
            self._job.monitor.stop()
            self.stop_wanted.emit()

    def drop(self) -> None:
        """Stops the job under way, and forgets it."""
        self.stop()
        if self._job:
            self._job = None
            self._timer.stop()
            self.busy_changed.emit(False)

    def close(self) -> None:
        """Stops and waits, so that no thread outlives the window."""
        self.stop()
        self._job = None
        self._timer.stop()
        self._pool.shutdown(cancel_futures=True)

    def _poll(self) -> None:
        if (job := self._job) is None:
            return
        if not job.future.done():
            if job.latest is not self._shown:
                self._shown = job.latest
                self.progressed.emit(job.latest)
            return
        self._job = None
        self._timer.stop()
        self.busy_changed.emit(False)
        if error := job.future.exception():
            job.on_failed(error)
        else:
            job.on_done(job.future.result())


class InterpreterTuning(QObject):
    """This keeps Python's own housekeeping from hurting the window while jobs run."""

    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._is_busy = is_busy
        # Painting takes the interpreter lock many times a frame, and by default waits 5 ms for it each time.
        sys.setswitchinterval(0.0002)
        # A collection on a worker thread could destroy Qt objects there.
        gc.disable()
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, middle, old = gc.get_count()
        if young > 2000:
            # A full collection is slow enough to be seen.
            gc.collect(2 if old > 20 and not self._is_busy() else 1 if middle > 5 else 0)
