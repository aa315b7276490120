"""The view of a sheet: selecting, typing with a check at each key, sorting, filtering and finding."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from engine.arrays import Longs
from engine.site.draft import DraftSheet
from engine.site.editing import complaint_about
from ui.app.jobs import JobRunner
from ui.data.sheet_model import SheetModel
from ui.data.sort_filter import SortFilter, cells_containing, rows_after_edit
from ui.widgets.regional import regional_notation
from ui.widgets.table import Index, fit_columns, style_table

MAX_ROWS_WITHOUT_JOB = 30_000  # longer sheets are sorted and searched by a job
Trigger = QTableView.EditTrigger
LEAVING = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)  # with Ctrl, as Tab alone goes from cell to cell


class _CheckingDelegate(QStyledItemDelegate):
    """This delegate's editor checks its text at every key."""

    checked = Signal(str)

    def __init__(self, model: SheetModel) -> None:
        super().__init__(model)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor, model = QLineEdit(parent), self._model
        position, name = model.position(index.row()), model.columns[index.column()].name

        def check(text: str) -> None:
            complaint = complaint_about(model.sheet, position, name, text, regional_notation())
            editor.setProperty("faulty", bool(complaint))
            editor.style().polish(editor)
            self.checked.emit(complaint)

        editor.textChanged.connect(check)
        return editor


class SheetTable(QTableView):
    rows_changed = Signal()
    problem_changed = Signal(str)  # what is wrong with the current cell, or ""

    def __init__(self, runner: JobRunner) -> None:
        super().__init__()
        self._runner, self.sort_filter = runner, SortFilter()
        self.sheet_model = SheetModel(self)
        self.setModel(self.sheet_model)
        style_table(self)
        self.setItemDelegate(delegate := _CheckingDelegate(self.sheet_model))
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setCornerButtonEnabled(False)
        self.verticalHeader().setHighlightSections(False)
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.sectionPressed.disconnect()  # a click sorts; selecting the column too would take seconds on a long sheet
        header.sortIndicatorChanged.connect(self._sort)
        delegate.checked.connect(self.problem_changed)
        delegate.closeEditor.connect(self._editor_closed)
        self.selectionModel().currentChanged.connect(self.announce_problem)

    @property
    def sheet(self) -> DraftSheet:
        return self.sheet_model.sheet

    def show_sheet(self, sheet: DraftSheet, by_hand: bool = False, reset: bool = False) -> None:
        """Shows a sheet. `reset` clears the sorting and the filters.

        After an edit `by_hand`, a row stays in sight even if it is out of order or filtered out.
        """
        model, old = self.sheet_model, self.sheet
        if reset or sheet.schema is not old.schema:
            self._runner.drop()
            self.sort_filter, model.filtered = SortFilter(), ()
            with QSignalBlocker(self.horizontalHeader()):
                self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self._show(sheet, np.arange(len(sheet)))
            fit_columns(self, least=84, most=760 if len(model.columns) < 4 else 320)
            self.scrollToTop()
        elif self.sort_filter == SortFilter():
            self._show(sheet, np.arange(len(sheet)))
        else:
            self._show(sheet, rows_after_edit(model.rows, old, sheet))
            if not by_hand or self._runner.busy:
                self.set_sort_filter()

    def _show(self, sheet: DraftSheet, rows: Longs) -> None:
        self.sheet_model.show_sheet(sheet, rows)
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance(f"{sheet.last_row:04}") + 20)
        self.refresh()
        self.rows_changed.emit()

    def refresh(self) -> None:
        for view in (self, self.horizontalHeader(), self.verticalHeader()):
            view.viewport().update()

    def _compute(self, task: str, work: Callable[[], Any], take: Callable[[Any], None]) -> None:
        """Passes the result of `work` to `take`: at once for a short sheet, and through a job for a long one."""
        if len(self.sheet) <= MAX_ROWS_WITHOUT_JOB:
            self._runner.drop()
            take(work())
        else:
            self._runner.start(task, lambda _: work(), take)

    def set_sort_filter(self, **changes: Any) -> None:
        """Changes these fields of `sort_filter`, and sorts and filters the rows again."""
        self.sort_filter = replace(self.sort_filter, **changes)
        self.sheet_model.filtered = self.sort_filter.conditions

        def take(sheet: DraftSheet, rows: Longs) -> None:
            if sheet is self.sheet:
                self.selectionModel().clearSelection()
                self._show(sheet, rows)

        self._compute("Sorting and filtering", partial(self.sort_filter.rows, self.sheet), partial(take, self.sheet))

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        names = list(self.sheet.columns)
        name = names[column] if 0 <= column < len(names) else None
        self.set_sort_filter(sort_by=name, descending=bool(name) and order == Qt.SortOrder.DescendingOrder)

    def find_next(self, text: str, on_none: Callable[[], None]) -> None:
        sheet, rows, here = self.sheet, self.sheet_model.rows, self.currentIndex()
        start = here.row() * len(sheet.columns) + here.column() if here.isValid() else -1

        def take(hits: Longs) -> None:
            if not len(hits):
                on_none()
            elif rows is self.sheet_model.rows:
                self.go_to_cell(
                    *divmod(int(hits[np.searchsorted(hits, start, "right") % len(hits)]), len(sheet.columns))
                )

        if not self._runner.busy:
            self._compute("Finding", lambda: np.flatnonzero(np.column_stack(cells_containing(sheet, text))[rows]), take)

    def go_to_cell(self, row: int, column: int) -> None:
        index = self.sheet_model.index(row, column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def go_to(self, position: int, name: str | None) -> None:
        """Selects a cell by its position in the sheet, and clears the filters if they hide it."""
        if not (self.sheet_model.rows == position).any():
            self.show_sheet(self.sheet, reset=True)
        shown = np.append(np.flatnonzero(self.sheet_model.rows == position), len(self.sheet_model.rows))
        in_sight = self.rowAt(0) <= shown[0] < self.rowAt(self.viewport().height() - 1)
        self.go_to_cell(int(shown[0]), list(self.sheet.columns).index(name) if name else 0)
        if not in_sight:
            self.scrollTo(self.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def selected_blocks(self) -> list[tuple[range, range]]:
        """Returns each selected rectangle as its shown rows and its columns."""
        selection, last = self.selectionModel().selection(), len(self.sheet.columns)
        spans = (selection.at(at) for at in range(selection.count()))
        return [
            (range(each.top(), each.bottom() + 1), range(each.left(), min(each.right() + 1, last))) for each in spans
        ]

    def announce_problem(self) -> None:
        here = self.currentIndex()
        problem = self.sheet_model.problem(here.row(), here.column()) if here.isValid() else None
        if self.state() != QTableView.State.EditingState:
            self.problem_changed.emit(problem.message if problem else "")

    def _editor_closed(self, _: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        here = self.currentIndex()
        if hint == QStyledItemDelegate.EndEditHint.SubmitModelCache:  # Enter goes down, as in Excel
            self.go_to_cell(min(here.row() + 1, len(self.sheet_model.rows)), here.column())
        self.announce_problem()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Keeps the current cell in sight, since the list of problems can open below while the user types."""
        super().resizeEvent(event)
        if 0 <= self.visualRect(self.currentIndex()).top() < event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        ends = {Qt.Key.Key_Up: 0, Qt.Key.Key_Down: len(self.sheet_model.rows)}
        if event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in ends:
            self.go_to_cell(ends[Qt.Key(event.key())], max(0, self.currentIndex().column()))
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() in LEAVING:
            self.window().focusNextPrevChild(event.key() == Qt.Key.Key_Tab)
        else:
            super().keyPressEvent(event)
