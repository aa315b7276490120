"""The Data page: each sheet as a table to edit, and the list of problems."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QIcon, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QTabBar, QWidget

from engine import Finding
from engine.site.draft import Draft
from engine.site.schema import SHEETS
from engine.wording import counted
from ui.app.workspace import Workspace
from ui.data.generated_bar import GeneratedBar
from ui.data.problems import ProblemList, severity_counts, severity_icon
from ui.data.sheet_commands import SheetCommands
from ui.data.sheet_table import SheetTable
from ui.data.summary_bar import SummaryBar
from ui.drawing.canvas import Canvas
from ui.planners.layout_editor import LayoutEditor
from ui.planners.registry import VIEWS
from ui.widgets.basics import action_button, button, card, column, label, row, search_box, tab_through, text_button


class DataPage(QWidget):
    """The Data page shows one sheet at a time, beside a drawing if a planner has an editor for it."""

    def __init__(self, workspace: Workspace, actions: list[QAction]) -> None:
        super().__init__()
        self._workspace, self._shown, self._sorting_jobs = workspace, workspace.draft, workspace.runner()
        self._needs_reset = True
        self.tabs, self.table = QTabBar(drawBase=False, expanding=False), SheetTable(self._sorting_jobs)
        for name in SHEETS:
            self.tabs.addTab(name)
        self.commands = SheetCommands(self.table, workspace)
        self.search, self.filter_button = search_box("Find in sheet"), text_button("Filter", "segment")
        self.filter_button.setChecked(True)
        self.filter_button.setToolTip("Hides the rows without the text. Enter goes to the next cell that has it.")
        self.all_button, self.row_count = button("Show all rows", self._show_all), label(role="muted")
        self._meaning, self.complaint, self._severity_counts = (
            label(role="muted"),
            label(role="bad"),
            label(role="strong"),
        )
        for text in (self._meaning, self.complaint):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.summary, self.generated, self.problems = SummaryBar(workspace), GeneratedBar(workspace), ProblemList()
        self._all_editors = [views.editor(workspace) for views in VIEWS.values() if views.editor]
        self.editors = {sheet: editor for editor in self._all_editors for sheet in editor.shown_beside}
        self._drawings = QStackedWidget()
        self._lay_out(actions)
        self._connect()

    def _lay_out(self, actions: list[QAction]) -> None:
        for editor in self._all_editors:
            self._drawings.addWidget(editor)
        beside = QSplitter(childrenCollapsible=False, handleWidth=10)
        beside.addWidget(self.table)
        beside.addWidget(self._drawings)
        beside.setSizes([550, 680])
        rows = (action_button(self.commands.actions[name]) for name in ("add", "delete", "rename"))
        tools = row(*rows, None, self.row_count, self.all_button, self.search, self.filter_button)
        sheet = card(self.tabs, self.generated, tools, beside, row(self._meaning, self.complaint), margin=8)
        beside.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        above = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        above.addWidget(sheet)
        self._problem_card = card(self._severity_counts, self.problems, margin=8, spacing=2)
        above.addWidget(self._problem_card)
        above.setStretchFactor(0, 1)
        above.setSizes([440, 150])
        heading = row(label("Data", "title"), None, *map(action_button, actions))
        layout = column(heading, self.summary, above, margin=10, spacing=8)
        layout.setStretchFactor(above, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.table)
        self._show_problem("")
        tab_through(self)

    def _connect(self) -> None:
        workspace, table = self._workspace, self.table
        self._typing = QTimer(self, singleShot=True, interval=250)
        self.search.textChanged.connect(lambda: self._typing.start())
        for signal in (self._typing.timeout, self.filter_button.clicked):
            signal.connect(self._filter)
        self.search.returnPressed.connect(self._find)
        self.tabs.currentChanged.connect(self._switch)
        for keys, by in (("Ctrl+PgUp", -1), ("Ctrl+PgDown", 1)):
            QShortcut(QKeySequence(keys), self).activated.connect(partial(self._turn_sheet, by))
        table.rows_changed.connect(self._show_count)
        self._sorting_jobs.busy_changed.connect(self._show_count)
        table.problem_changed.connect(self._show_problem)
        table.selectionModel().currentRowChanged.connect(self._follow_table)
        self.problems.chosen.connect(self.go_to)
        for editor in self._all_editors:
            editor.row_chosen.connect(partial(self._follow_drawing, editor))
        workspace.opened.connect(self._opened)
        workspace.changed.connect(self._show_draft)
        workspace.site_changed.connect(self._show_findings)

    @property
    def sheet_name(self) -> str:
        return list(SHEETS)[self.tabs.currentIndex()]

    @property
    def canvas(self) -> Canvas | None:
        return self.editors[self.sheet_name].canvas if self.sheet_name in self.editors else None

    def show_sheet(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(SHEETS).index(name))

    def _turn_sheet(self, by: int) -> None:
        self.table.setFocus()  # so that a cell takes what was typed in it
        self.tabs.setCurrentIndex(self.tabs.currentIndex() + by)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_draft()
        self._show_findings()

    def _opened(self) -> None:
        self._needs_reset, self._shown = True, self._workspace.draft
        for editor in self._all_editors:
            editor.forget()
        self.show_sheet(next((name for name in SHEETS if name in self._shown.filled), "Orders"))
        self._switch()

    def _switch(self) -> None:
        self._needs_reset = True
        with QSignalBlocker(self.search):
            self.search.clear()
        self._meaning.setText(
            f"{SHEETS[self.sheet_name].meaning} Columns with * must be filled in. Right-click to filter."
        )
        self._drawings.setVisible(self.sheet_name in self.editors)
        if editor := self.editors.get(self.sheet_name):
            self._drawings.setCurrentWidget(editor)
        self._show_draft()
        self._show_findings()

    def _show_draft(self) -> None:
        before, self._shown = self._shown, self._workspace.draft
        if (changed := _changed_sheets(before, self._shown)) and self.sheet_name not in changed:
            self.show_sheet(changed[0])  # so that what undo or an import did is in sight
        sheet = self._shown[self.sheet_name]
        self.generated.show_sheet(self.sheet_name)
        if self.isVisible() and (self._needs_reset or sheet is not self.table.sheet):
            self.table.show_sheet(sheet, self.commands.by_hand, self._needs_reset)
            self._needs_reset = False

    def _show_findings(self) -> None:
        if not self.isVisible():
            return
        findings = self._workspace.status.checked.findings
        self.problems.show_findings(findings, self._shown)
        self._severity_counts.setText(severity_counts(findings))
        self._problem_card.setVisible(bool(findings))
        self.table.sheet_model.mark(findings)
        self.table.refresh()
        self.table.announce_problem()
        faulty = {each.sheet for each in findings if each.severity == "error"}
        for at, name in enumerate(SHEETS):
            self.tabs.setTabIcon(at, severity_icon("error") if name in faulty else QIcon())
        if editor := self.editors.get(self.sheet_name):
            editor.refresh()

    def _show_count(self) -> None:
        shown, rows, sort_filter = len(self.table.sheet_model.rows), len(self.table.sheet), self.table.sort_filter
        count = f"{shown:,} of " * (shown < rows) + counted(rows, "row")
        self.row_count.setText("Going through the rows…" if self._sorting_jobs.busy else count)
        self.all_button.setVisible(bool(sort_filter.text or sort_filter.conditions))

    def _show_problem(self, text: str) -> None:
        self.complaint.setText(text)
        self.complaint.setVisible(bool(text))
        self._meaning.setVisible(not text)

    def _filter(self) -> None:
        self._typing.stop()
        if (text := self.search.text().strip() * self.filter_button.isChecked()) != self.table.sort_filter.text:
            self.table.set_sort_filter(text=text)

    def _show_all(self) -> None:
        self.search.clear()
        self.table.set_sort_filter(text="", conditions={})

    def _find(self) -> None:
        self._filter()
        if text := self.search.text().strip():
            self.table.find_next(
                text, lambda: self._workspace.status_message.emit(f"No cell of {self.sheet_name} holds '{text}'.")
            )

    def go_to(self, finding: Finding) -> None:
        """Goes to the finding's cell or, if its row was left out, to the gap, where it selects nothing."""
        if finding.sheet in SHEETS:
            self.show_sheet(finding.sheet)
            self._go_to_row(finding.row or 0, self.table.sheet.column_for_title(finding.column))
            self.table.setFocus()
            if finding.row and finding.row not in self.table.sheet.rows:
                self.table.selectionModel().clear()
                self._workspace.status_message.emit(f"Row {finding.row} was left out, so it is not on this sheet.")

    def _go_to_row(self, number: int, name: str | None) -> None:
        self.table.go_to(int(np.searchsorted(self.table.sheet.rows, number)), name)
        if self.filter_button.isChecked() and not self.table.sort_filter.text:
            self.search.clear()

    def _follow_drawing(self, editor: LayoutEditor, number: int) -> None:
        """Selects in the table the place that was chosen in the drawing or, on the Aisles sheet, its aisle."""
        sheet = self._shown[editor.sheet]
        if self.sheet_name == editor.sheet:
            self._go_to_row(number, "sku")
            return
        if "aisle" not in self.table.sheet.columns:
            return
        aisle = sheet.text(np.searchsorted(sheet.rows, number), "aisle")
        if (rows := np.flatnonzero(self.table.sheet.rows_with("aisle", aisle))).size:
            self.table.go_to(int(rows[0]), None)

    def _follow_table(self) -> None:
        """Selects in the drawing the place of the table's current row or, for an aisle, its first location."""
        editor, sheet, here = self.editors.get(self.sheet_name), self.table.sheet, self.table.currentIndex()
        if not (editor and here.isValid()) or (position := self.table.sheet_model.position(here.row())) >= len(sheet):
            return
        if self.sheet_name == editor.sheet:
            editor.show_row(int(sheet.rows[position]))
            return
        if "aisle" not in sheet.columns:
            return
        locations = self._shown[editor.sheet]
        rows = locations.rows[locations.rows_with("aisle", sheet.text(position, "aisle"))]
        if len(rows) and editor.chosen_row not in rows:
            editor.show_row(int(rows[0]))


def _changed_sheets(before: Draft, after: Draft) -> list[str]:
    return [name for name in SHEETS if before[name] is not after[name] and name != "Settings"]
