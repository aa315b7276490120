"""Writes a file in the background. If that fails, the user can try again or choose another name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine import Monitor, OutputError
from ui.app.jobs import JobRunner
from ui.widgets import dialogs

RETRY, SAVE_AS = "Retry", "Save As…"


def write_file(
    window: QWidget, runner: JobRunner, path: Path, write: Callable[[Path, Monitor], None], done: Callable[[Path], None]
) -> None:
    def failed(error: BaseException) -> None:
        if not isinstance(error, OutputError):
            runner.failed.emit(error)
            return
        headline = f"{path.name} was not written{'. The earlier file is unchanged' * path.exists()}."
        answer = dialogs.choose(window, headline, str(error), RETRY, SAVE_AS, "Cancel", warning=True)
        again = path if answer == RETRY else dialogs.ask_name(window, "Save as", path) if answer == SAVE_AS else None
        if again:
            write_file(window, runner, again, write, done)

    runner.start(f"Writing {path.name}", partial(write, path), lambda _: done(path), failed)
