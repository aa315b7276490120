"""The status bar: the job under way, or what has just happened."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from engine import Progress
from ui.app.workspace import Workspace
from ui.widgets.basics import label, text_button


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._workspace, self._exported = workspace, Path()
        self.text, self.meter = label(), QProgressBar(textVisible=False)
        self.text.setIndent(8)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.meter.setFixedWidth(260)
        self.open_button = text_button("Open the file", "floating", checkable=False)
        self.open_button.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(self._exported)))
        self.setFixedHeight(self.open_button.sizeHint().height() + 2)
        self.addWidget(self.text, 1)
        self.addPermanentWidget(self.meter)
        self.addPermanentWidget(self.open_button)
        self.setContentsMargins(0, 0, 8, 0)
        self._show_busy(False)
        workspace.jobs.busy_changed.connect(self._show_busy)
        workspace.jobs.progressed.connect(self._show_progress)
        workspace.opened.connect(self._show_opened)
        workspace.planned.connect(self._show_plans)
        workspace.changed.connect(self._forget)
        workspace.status_message.connect(self.say)

    def say(self, text: str) -> None:
        self.open_button.hide()
        self.text.setText(text)

    def _forget(self) -> None:
        if not self._workspace.jobs.busy:
            self.say("")

    def _show_opened(self) -> None:
        ready = "Opened, with its plans." if self._workspace.plans else "Ready. Press Run to plan."
        self.say(ready if self._workspace.site else "Click a problem to go to its cell.")

    def _show_busy(self, busy: bool) -> None:
        self.meter.setVisible(busy)
        self.open_button.hide()
        self.text.clear()

    def _show_progress(self, progress: Progress) -> None:
        self.text.setText(f"{progress.task}…")
        self.meter.setMaximum(0 if progress.fraction is None else 1000)
        self.meter.setValue(round(1000 * (progress.fraction or 0)))

    def _show_plans(self, stopped: bool) -> None:
        outcome = "Stopped; the best plan so far is kept." if stopped else "Planned."
        self.say(f"{outcome} Watch it, or export the work lists.")

    def show_export(self, path: Path) -> None:
        self._exported = path
        self.text.setText(f"Written to {path}")
        self.open_button.show()
