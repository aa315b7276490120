"""Keeps a copy of unsaved work, and offers it after a crash."""

from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from uuid import uuid4

from platformdirs import user_data_path
from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from engine import Cancelled, Monitor, OutputError
from engine.project.file import SUFFIX, read_project, write_project
from engine.project.model import Project
from engine.writing.safe_files import NO_FILE
from ui.app.workspace import Workspace
from ui.files.document import Document, LoadedProject, checked
from ui.widgets import dialogs

RECOVER, DISCARD = "Recover", "Discard"
MIN_MILLISECONDS, ROWS_PER_MILLISECOND = 2000, 100  # from a change to its copy


def default_folder() -> Path:
    return user_data_path("Slotwise", appauthor=False) / "recovery"


class _RecoveryFile:
    """A recovery file holds one window's unsaved work. Its lock tells an open window from one that crashed."""

    def __init__(self, file: Path) -> None:
        self.file, self._about = file, file.with_suffix(".txt")
        self._fingerprint = file.with_suffix(".sha256")
        self.lock = QLockFile(str(file.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)

    def write(self, project: Project, name: str, path: Path | None, fingerprint: str, monitor: Monitor) -> None:
        write_project(project, self.file, monitor)
        with suppress(OSError):
            self._fingerprint.write_text(fingerprint, encoding="utf-8")
            self._about.write_text(f"{name}\n{path or ''}", encoding="utf-8")

    def about(self) -> tuple[str, Path | None]:
        """Returns the project's name, and the path of its own file if it has one."""
        with suppress(OSError, ValueError):
            name, _, path = self._about.read_text(encoding="utf-8").rpartition("\n")
            return name, Path(path) if path else None
        return "a project", None

    def fingerprint(self) -> str:
        """Returns the fingerprint of the project's own file, as it was before the unsaved work."""
        with suppress(OSError, ValueError):
            return self._fingerprint.read_text(encoding="utf-8")
        return NO_FILE

    def delete(self) -> None:
        for file in (self.file, self._about, self._fingerprint, *self.file.parent.glob(f".{self.file.name}.*")):
            with suppress(OSError):
                file.unlink()


class Recovery(QObject):
    """Recovery writes a copy of the project shortly after each change, and deletes it once the work is saved."""

    def __init__(self, window: QWidget, workspace: Workspace, document: Document, folder: Path) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document, self._folder = window, workspace, document, folder
        self._own, self._runner = _RecoveryFile(folder / f"{uuid4().hex}{SUFFIX}"), workspace.runner()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.write_now)
        document.changed.connect(self._schedule)
        workspace.jobs.stop_wanted.connect(self._give_way)

    def _give_way(self) -> None:
        """Puts a copy off for a moment, as writing it would double the wait after Stop."""
        if self._runner.busy:
            self._runner.stop()
            self._timer.start(MIN_MILLISECONDS)

    def _schedule(self) -> None:
        if not self._document.unsaved:
            self._timer.start(0)
        elif not self._timer.isActive():
            self._timer.start(
                MIN_MILLISECONDS + sum(map(len, self._workspace.draft.sheets.values())) // ROWS_PER_MILLISECOND
            )

    def write_now(self) -> None:
        document = self._document
        if self._runner.busy or self._workspace.jobs.stopping:
            self._timer.start(MIN_MILLISECONDS)
        elif not document.unsaved:
            self._own.delete()
        else:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
            self._own.lock.isLocked() or self._own.lock.tryLock(0)
            write = partial(self._own.write, document.project, document.name, document.path, document.fingerprint)
            self._runner.start("Keeping a copy", write, lambda _: None, self._failed)

    def _failed(self, error: BaseException) -> None:
        if isinstance(error, OutputError):
            self._workspace.status_message.emit(f"No copy is kept for recovery, so save often. {error}")
        elif not isinstance(error, Cancelled):
            self._runner.failed.emit(error)

    def offer(self) -> bool:
        """Offers each copy that a crash has left, and tells whether the user chose to recover one."""
        for file in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda file: -file.stat().st_mtime):
            if not (copy := _RecoveryFile(file)).lock.tryLock(0):
                continue
            (name, path), moment = copy.about(), datetime.fromtimestamp(file.stat().st_mtime)
            text = f"It has a copy of your unsaved work on {name}, from {moment:%Y-%m-%d at %H:%M}."
            answer = dialogs.choose(self._window, "Slotwise did not close properly.", text, RECOVER, DISCARD, "Later")
            if answer == RECOVER:
                self._workspace.jobs.start(
                    f"Recovering {name}",
                    lambda monitor, file=file: checked(read_project(file, monitor), monitor),  # type: ignore[misc]
                    partial(self._take_over, copy, path),
                )
                return True
            if answer == DISCARD:
                copy.delete()
            copy.lock.unlock()
        return False

    def _take_over(self, copy: _RecoveryFile, path: Path | None, loaded: LoadedProject) -> None:
        self._document.take(loaded, path, saved=False, fingerprint=copy.fingerprint())
        self._own = copy

    def close(self) -> None:
        """Deletes the copy. Call it once the work is saved or given up, and the jobs have ended."""
        self._timer.stop()
        self._own.delete()
        self._own.lock.unlock()
