"""The File menu's commands, and the files that it remembers."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QMenu, QWidget

from engine.planning import PLANNERS
from engine.wording import listed
from ui import dialogs
from ui.workspace import Workspace

RECENT_FILES = 8


class FileCommands:
    def __init__(self, window: QWidget, workspace: Workspace, preferences: QSettings) -> None:
        self._window, self._workspace, self._preferences = window, workspace, preferences
        self.recent_menu = QMenu("Open &recent", window)
        self._list_recent()
        workspace.site_changed.connect(self._remember)

    @property
    def recent(self) -> list[str]:
        return str(self._preferences.value("recent", "")).splitlines()

    @property
    def _folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(self.recent[0]).parent if self.recent else Path(documents)

    def _remember(self) -> None:
        if self._workspace.site and (source := self._workspace.site.source):
            self._preferences.setValue(
                "recent", "\n".join(list(dict.fromkeys([str(source), *self.recent]))[:RECENT_FILES])
            )
            self._list_recent()

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        self.recent_menu.setEnabled(bool(self.recent))
        for name in self.recent:
            self.recent_menu.addAction(name.replace("&", "&&"), partial(self._workspace.open, Path(name)))

    def open_file(self, title: str) -> None:
        if path := dialogs.ask_file(self._window, title, self._folder):
            self._workspace.open(path)

    def open_folder(self) -> None:
        if path := dialogs.ask_folder(self._window, self._folder):
            self._workspace.open(path)

    def _ask_name(self, title: str, ending: str) -> Path | None:
        name = self._workspace.site.name if self._workspace.site else "Slotwise"
        return dialogs.ask_workbook_name(self._window, title, self._folder / f"{name} {ending}.xlsx")

    def export_plans(self) -> None:
        outdated = listed([PLANNERS[name].title for name in self._workspace.outdated])
        if outdated and not dialogs.confirm(
            self._window, f"The plan for {outdated} is out of date.", "Export without it?"
        ):
            return
        if path := self._ask_name("Export the work lists", "plan"):
            self._workspace.export_plans(path)

    def export_site(self) -> None:
        if path := self._ask_name("Export the data", "data"):
            self._workspace.export_site(path)

    def save_template(self) -> None:
        if path := dialogs.ask_workbook_name(
            self._window, "Save an empty workbook", self._folder / "My warehouse.xlsx"
        ):
            self._workspace.export_template(path)
