"""Exports the work lists, the data and the template to Excel."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from engine import Monitor, write_plans
from engine.output.plans import check_not_a_source
from engine.output.sites import write_site, write_template
from engine.planning import PLANNERS
from engine.wording import listed
from ui import dialogs
from ui.files.document import Document
from ui.files.writing import write_file
from ui.workspace import Workspace


class Exports(QObject):
    written = Signal(Path)

    def __init__(self, window: QWidget, workspace: Workspace, document: Document) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document = window, workspace, document

    def plans(self) -> None:
        self._workspace.when_checked(self._plans)

    def _plans(self) -> None:
        outdated = listed([PLANNERS[name].title for name in self._workspace.outdated])
        if outdated and not dialogs.confirm(
            self._window, f"The plan for {outdated} is out of date.", "Export without it?"
        ):
            return
        self.export("Export the work lists", " plan.xlsx", partial(write_plans, self._workspace.current_plans.values()))

    def data(self) -> None:
        self.export("Export the data", " data.xlsx", partial(write_site, self._workspace.draft))

    def template(self) -> None:
        self.export("Save an empty workbook", " template.xlsx", lambda path, _: write_template(path))

    def export(self, title: str, ending: str, write: Callable[[Path, Monitor], None]) -> None:
        if path := dialogs.ask_name(self._window, title, self._document.suggestion(ending)):
            self.write(path, write)

    def write(self, path: Path, write: Callable[[Path, Monitor], None]) -> None:
        draft = self._workspace.draft

        def work(target: Path, monitor: Monitor) -> None:
            check_not_a_source(draft, target)
            write(target, monitor)

        write_file(self._window, self._workspace.jobs, path, work, self.written.emit)
