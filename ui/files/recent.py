"""The files that were open lately, and the folder in which a file dialog starts."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Signal
from PySide6.QtWidgets import QMenu, QWidget

from engine.project.file import SUFFIX

RECENT_FILES = 8


class RecentFiles(QMenu):
    chosen = Signal(Path)

    def __init__(self, window: QWidget, preferences: QSettings) -> None:
        super().__init__("Open re&cent", window)
        self._preferences = preferences
        self._list()

    @property
    def names(self) -> list[str]:
        return str(self._preferences.value("recent", "")).splitlines()

    @property
    def folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(self.names[0]).parent if self.names else Path(documents)

    @property
    def last_project(self) -> Path | None:
        """Gives the project that was open last, unless its file is gone."""
        last = next((name for name in self.names if name.lower().endswith(SUFFIX)), "")
        with suppress(OSError):  # such as on a drive that is not connected
            return Path(last) if Path(last).is_file() else None
        return None

    def remember(self, path: Path) -> None:
        names = list(dict.fromkeys([str(path.resolve()), *self.names]))
        self._preferences.setValue("recent", "\n".join(names[:RECENT_FILES]))
        self._list()

    def _list(self) -> None:
        self.clear()
        self.setEnabled(bool(self.names))
        for name in self.names:
            self.addAction(name.replace("&", "&&"), partial(self.chosen.emit, Path(name)))
