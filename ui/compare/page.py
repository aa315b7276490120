"""The Compare page."""

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from ui.app.workspace import Workspace
from ui.compare.run_commands import RunCommands
from ui.compare.runs import RunsView
from ui.compare.studies import StudiesView
from ui.drawing.canvas import Drawing
from ui.files.exporting import Exports
from ui.widgets.basics import column, label, row


class ComparePage(QWidget):
    def __init__(self, workspace: Workspace, commands: RunCommands, exports: Exports) -> None:
        super().__init__()
        self.runs, self.studies = RunsView(workspace, commands, exports), StudiesView(workspace, exports)
        self.tabs, faces = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        for title, face in (("Runs side by side", self.runs), ("Studies", self.studies)):
            self.tabs.addTab(title)
            faces.addWidget(face)
        self.tabs.currentChanged.connect(faces.setCurrentIndex)
        self.setLayout(column(row(label("Compare", "title"), self.tabs, None, spacing=24), faces, margin=10, spacing=8))

    @property
    def drawing(self) -> Drawing | None:
        return self.studies.chart if self.studies.isVisible() else next(iter(self.runs.drawings.values()), None)
