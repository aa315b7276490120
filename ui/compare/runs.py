"""Kept runs side by side: their drawings, figures, settings and progress curves."""

import pandas as pd
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedLayout, QTabWidget, QWidget

from engine.project.kept_runs import difference_table, figure_table, setting_table
from ui.app.workspace import Workspace
from ui.compare.run_commands import RunCommands
from ui.compare.run_list import RunList
from ui.drawing.canvas import Canvas, Drawing
from ui.drawing.series_chart import SeriesChart, show_curves
from ui.files.exporting import Exports
from ui.planners.assumed import assumed_views
from ui.planners.registry import VIEWS
from ui.report.differences import difference_drawings, greyed_out_note
from ui.widgets.basics import card, column, framed, label, replace_widgets, row
from ui.widgets.table import FrameTable

OWN_TRIALS = "Their held-out figures may still differ, as each run has a trial plan of its own."
LIST_WIDTH, MAX_DRAWN = 250, 4
HOW = (
    "To compare two runs: press Run on a planner's page, and then Keep. Change a setting or the data, "
    "and run again. Both appear here, to tick."
)


class RunsView(QWidget):
    def __init__(self, workspace: Workspace, commands: RunCommands, exports: Exports) -> None:
        super().__init__()
        self.choice, self.curves = RunList(workspace, commands, exports), SeriesChart("{:g} s")
        self._workspace, self._assumed = workspace, column()
        self.drawings: dict[str, Drawing] = {}
        self._stills, self.caption, hint = (
            row(spacing=10),
            label(role="muted", wrap=True),
            label(HOW, "muted", wrap=True),
        )
        self.tables, tabs = {name: FrameTable() for name in ("Figures", "Settings", "Differences")}, QTabWidget()
        for name, table in self.tables.items():
            tabs.addTab(table, name)
        tabs.addTab(self.curves, "Search")
        stage = column(self._stills, self.caption, self._assumed, margin=8)
        stage.setStretch(0, 1)
        results = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        for part in (framed(stage, "card"), card(tabs, margin=4)):
            results.addWidget(part)
        results.setSizes([330, 250])
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._faces = QStackedLayout()
        for face in (card(hint, margin=80), results):
            self._faces.addWidget(face)
        (left := card(self.choice, margin=10)).setFixedWidth(LIST_WIDTH)
        self.setLayout(row(left, framed(self._faces), spacing=8))

        self._shown: list[object] = []
        self._catching_up = QTimer(self, singleShot=True)
        self._catching_up.timeout.connect(lambda: self.choice.refresh() if self.isVisible() else None)
        for signal in (workspace.changed, workspace.plan_changed, workspace.plan_amended):
            signal.connect(lambda *_: self._catching_up.start())
        workspace.changed.connect(self._forget)
        self.choice.changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self.choice.show_any_runs()

    def _forget(self) -> None:
        """Drops the drawings of a hidden page, so that it holds no old site in memory."""
        if not self.isVisible():
            self._shown, self.drawings = [], {}
            replace_widgets(self._stills)

    def _show(self) -> None:
        runs = self.choice.ticked
        self._faces.setCurrentIndex(bool(runs))
        if not runs or (showing := [*runs, *runs.values()]) == self._shown:
            return
        self._shown, first = showing, next(iter(runs.values()))
        differences, drawn = difference_table(runs), dict(list(runs.items())[:MAX_DRAWN])
        self.drawings = difference_drawings(drawn, differences if drawn == runs else difference_table(drawn))
        replace_widgets(self._stills, *(self._titled(name, drawing) for name, drawing in self.drawings.items()))
        canvases = [drawing for drawing in self.drawings.values() if isinstance(drawing, Canvas)]
        for at, canvas in enumerate(canvases):
            self._stills.setStretch(at, 1)
            for other in canvases:
                if other is not canvas and other.world == canvas.world:
                    canvas.follow(other)
        shared = greyed_out_note(differences) + f" {OWN_TRIALS}" * bool(differences.empty and first.trial)
        more = f" Only the first {MAX_DRAWN} are drawn." * (len(runs) > MAX_DRAWN)
        assumed = list(dict.fromkeys(each for plan in runs.values() for each in plan.assumed))
        replace_widgets(self._assumed, *assumed_views(self._workspace, assumed, wide=True))
        self.caption.setText(f"{VIEWS[first.planner].difference_caption} {shared if len(runs) > 1 else HOW}{more}")
        frames: dict[str | None, pd.DataFrame] = {
            "figure": figure_table(runs),
            "setting": setting_table(runs),
            None: differences,
        }
        for table, (title, frame) in zip(self.tables.values(), frames.items(), strict=True):
            table.show_frame(frame.reset_index(names=title, allow_duplicates=True))
        show_curves(self.curves, runs)

    @staticmethod
    def _titled(name: str, drawing: Drawing) -> QWidget:
        layout = column(title := label(name, "strong"), drawing, spacing=2)
        layout.setStretch(1, 1)
        title.setMinimumWidth(1)
        made = framed(layout)
        made.setSizePolicy(made.sizePolicy().Policy.Ignored, made.sizePolicy().Policy.Ignored)
        return made
