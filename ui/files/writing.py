"""Writes a file in the background. If that fails, the user can try again or choose another name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine import Monitor, OutputError
from engine.project.file import ChangedMeanwhile
from engine.writing.safe_files import is_file
from ui.app.jobs import JobRunner
from ui.widgets import dialogs

RETRY, SAVE_AS = "Retry", "Save As…"
Writing = Callable[[Path, Monitor], object]
NameQuestion = Callable[[QWidget, str, Path], Path | None]


def write_file(
    window: QWidget,
    runner: JobRunner,
    path: Path,
    write: Writing,
    done: Callable[[Path], None],
    ask_name: NameQuestion = dialogs.ask_name,
    changed: Callable[[Path, ChangedMeanwhile], None] | None = None,
) -> None:
    def failed(error: BaseException) -> None:
        if changed and isinstance(error, ChangedMeanwhile):
            changed(path, error)
            return
        if not isinstance(error, OutputError):
            runner.failed.emit(error)
            return
        headline = f"{path.name} was not written{'. The earlier file is unchanged' * is_file(path)}."
        answer = dialogs.choose(window, headline, str(error), RETRY, SAVE_AS, "Cancel", warning=True)
        again = path if answer == RETRY else ask_name(window, "Save as", path) if answer == SAVE_AS else None
        if again:
            write_file(window, runner, again, write, done, ask_name, changed)

    runner.start(f"Writing {path.name}", partial(write, path), lambda _: done(path), failed)
