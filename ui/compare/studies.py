"""Choosing a study, running it, and its tables and charts."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QSplitter, QTabBar, QWidget

from engine import InputError, Monitor, sample_site
from engine.planners.registry import PLANNERS
from engine.project.model import KeptStudy
from engine.studies.catalogue import STUDIES
from engine.studies.model import SEEDS, Effort, Result, Study
from engine.studies.running import run_study
from ui.app.theme import icon
from ui.app.workspace import Workspace
from ui.compare.runs import LIST_WIDTH
from ui.drawing.series_chart import SeriesChart
from ui.files.exporting import Exports
from ui.widgets.basics import button, card, choice_list, column, framed, label, row
from ui.widgets.fields import LARGEST_COUNT, combo_box, count_box, number_box
from ui.widgets.table import FrameTable


class StudiesView(QWidget):
    def __init__(self, workspace: Workspace, exports: Exports) -> None:
        super().__init__()
        self._workspace, self._exports = workspace, exports
        self._shown: Result | None = None
        self.list, self.planner = (
            choice_list(study.title for study in STUDIES.values()),
            combo_box([("All", ""), *((each.title, name) for name, each in PLANNERS.items())]),
        )
        self.quick, self.seconds, self.seeds = (
            QCheckBox("Quick: fewer, shorter runs"),
            number_box(0.1, LARGEST_COUNT, 1, " s"),
            count_box(SEEDS, 1),
        )
        self.quick.setChecked(True)
        self.seeds.setToolTip("Each run is repeated so often, with other luck.")
        self._form = QFormLayout()
        for title, field in (("Planner", self.planner), ("A run takes", self.seconds), ("Repeats", self.seeds)):
            self._form.addRow(title, field)
        self.run_button, self.export_button = (
            button("Run the study", self._run_or_stop, "primary"),
            button("Export to Excel…", self._export),
        )
        self._choices = framed(column(self.quick, self._form))
        (left := card(self.list, self._choices, self.run_button, self.export_button, margin=10)).setFixedWidth(
            LIST_WIDTH
        )

        self._title, self.about, self.verdict = label(role="heading"), label(role="muted", wrap=True), label(wrap=True)
        self.banner, self.tabs = label(role="banner", wrap=True), QTabBar(drawBase=False, expanding=False)
        self.chart, self.table = SeriesChart(), FrameTable()
        self._parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        for part in (self.chart, self.table):
            self._parts.addWidget(part)
        self._parts.setSizes([240, 200])
        right = column(self._title, self.about, self.banner, self.tabs, self.verdict, self._parts, margin=12)
        right.setStretchFactor(self._parts, 1)
        right.addStretch(0)
        self.setLayout(row(left, framed(right, "card"), spacing=8))

        for signal in (self.list.currentRowChanged, self.quick.toggled):
            signal.connect(self._show_effort)
        self.list.currentRowChanged.connect(self._show_result)
        self.tabs.currentChanged.connect(self._show_table)
        for signal in (workspace.jobs.busy_changed, workspace.site_changed):
            signal.connect(self._show_state)
        workspace.changed.connect(self._follow_project)
        self.list.setCurrentRow(0)

    @property
    def study(self) -> Study:
        return list(STUDIES.values())[self.list.currentRow()]

    @property
    def _missing_data(self) -> str | None:
        workspace, missing_data = self._workspace, self.study.missing_data
        if not missing_data:
            return None
        return missing_data(workspace.site) if workspace.site else workspace.errors_text or "No data is open."

    @property
    def results(self) -> dict[str, Result]:
        return {name: kept.result for name, kept in self._workspace.project.studies.items()}

    def _follow_project(self) -> None:
        if self.results.get(self.study.name) is not self._shown:
            self._show_result()

    def _show_effort(self) -> None:
        self.seconds.setValue(self.study.seconds[self.quick.isChecked()])
        self.seeds.setValue(self.study.seeds[self.quick.isChecked()])
        self._form.setRowVisible(self.planner, self.study.name == "methods")

    def _show_state(self) -> None:
        busy, name = self._workspace.jobs.busy, self.study.name
        self.run_button.setText("Stop" if busy else "Run the study")
        self.run_button.setIcon(icon("stop" if busy else "play", "on_accent"))
        self.run_button.setEnabled(busy or not self._missing_data)
        self.export_button.setEnabled(not busy and name in self.results)
        self._choices.setEnabled(not busy)
        kept = self._workspace.project.studies.get(name)
        changed = kept and self.study.missing_data and kept.draft is not self._workspace.draft
        self.banner.setText(self._missing_data or "The data has changed since this study was run." * bool(changed))
        self.banner.setVisible(bool(self.banner.text()))

    def _show_result(self) -> None:
        result = self._shown = self.results.get(self.study.name)
        self._title.setText(self.study.title)
        how = result.about if result else "Press Run the study. Stop keeps the runs that have finished."
        self.about.setText(f"{self.study.about} {how}")
        while self.tabs.count():
            self.tabs.removeTab(self.tabs.count() - 1)
        for table in result.tables if result else ():
            self.tabs.addTab(table.name)
        self.tabs.setVisible(self.tabs.count() > 1)
        self._show_table()
        self._show_state()

    def _show_table(self) -> None:
        result, at = self.results.get(self.study.name), self.tabs.currentIndex()
        table = result.tables[at] if result and 0 <= at < len(result.tables) else None
        for part in (self.verdict, self._parts):
            part.setVisible(table is not None)
        if table:
            self.verdict.setText(table.about)
            self.table.show_frame(table.frame)
            self.chart.setVisible(table.chart is not None)
            if table.chart:
                self.chart.show_frame(table.chart.unit, table.frame, table.chart.series, table.chart.bars)

    def _run_or_stop(self) -> None:
        for field in (self.seconds, self.seeds):
            field.interpretText()
        self._workspace.jobs.stop() if self._workspace.jobs.busy else self._workspace.when_checked(self._run)

    def _run(self) -> None:
        workspace, study = self._workspace, self.study
        if missing := self._missing_data:
            workspace.jobs.failed.emit(InputError(missing))
            return
        effort, site, draft = (
            Effort(self.quick.isChecked(), self.seconds.value(), self.seeds.value()),
            workspace.site,
            workspace.draft,
        )
        existing_plans, planners = workspace.current_plans, [self.planner.currentData()] * (study.name == "methods")

        def work(monitor: Monitor) -> Result:
            return run_study(
                study, site or sample_site(), effort, monitor, existing_plans, list(filter(None, planners))
            )

        def take(result: Result) -> None:
            studies = {**workspace.project.studies, study.name: KeptStudy(result, draft)}
            workspace.commit("the study", replace(workspace.project, studies=studies))
            workspace.status_message.emit(f"{study.title}: {result.about}")

        workspace.jobs.start(study.title, work, take)

    def _export(self) -> None:
        self._exports.study(self.results[self.study.name])
