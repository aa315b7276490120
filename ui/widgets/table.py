"""A table that reads straight from a data frame's arrays, however long they are."""

from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from engine.formula_guard import guarded_table
from engine.site.cells.codes import natural_key
from ui.app.theme import sku_colour
from ui.widgets.basics import LEFT, RIGHT, plain_tip
from ui.widgets.headings import heading
from ui.widgets.regional import regional_dialect

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NAME_ROLE = Role.UserRole + 50  # of a header: the column's name, where its heading differs
SKU_COLUMNS = ("sku", "sku_a", "sku_b", "replaces")
SELECT_ROW = QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows


def cell_text(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else ""
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return f"{value:.12g}" if isinstance(value, float) else str(value)


class FrameModel(QAbstractTableModel):
    """This model shows a data frame. `rows` has the frame's positions in the order shown, after sorting."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self._tips: dict[str, str] = {}
        self.show_frame(pd.DataFrame())

    def show_frame(self, frame: pd.DataFrame, tips: dict[str, str] | None = None) -> None:
        self.beginResetModel()
        self.frame, self._tips = frame, tips or {}
        self._names = list(frame.columns)
        self._columns = [column.array for _, column in frame.items()]
        self._alignments = [RIGHT if pd.api.types.is_numeric_dtype(column) else LEFT for column in self._columns]
        self.rows = np.arange(len(frame))
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self._names)

    def text(self, row: int, column: int) -> str:
        return cell_text(self._columns[column][self.rows[row]])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.text(index.row(), index.column())
        if role == Role.TextAlignmentRole:
            return self._alignments[index.column()]
        if role == Role.ToolTipRole and len(text := self.text(index.row(), index.column())) > 20:
            return plain_tip(text)
        if role == Role.DecorationRole and self._names[index.column()] in SKU_COLUMNS:
            return sku_colour(code) if (code := self.text(index.row(), index.column())) else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(self.frame.index[self.rows[section]]) if role == Role.DisplayRole else None
        if role == Role.TextAlignmentRole:
            return self._alignments[section]
        if role == Role.ToolTipRole:
            return self._tips.get(self._names[section])
        if role == NAME_ROLE:
            return self._names[section]
        return heading(self._names[section]) if role == Role.DisplayRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self.rows = np.arange(len(self.frame))
        if 0 <= column < len(self._names):
            keys = pd.Series(self._columns[column])
            if not (pd.api.types.is_numeric_dtype(keys) or pd.api.types.is_datetime64_dtype(keys)):
                keys = _text_ranks(keys)
            ascending = order == Qt.SortOrder.AscendingOrder
            self.rows = keys.sort_values(ascending=ascending, kind="stable").index.to_numpy()
        self.endResetModel()


def _text_ranks(column: pd.Series) -> pd.Series:
    """Ranks text in natural order, so that P2 comes before P10 and blanks come last."""
    values = pd.Categorical(column)
    padded = values.categories.astype(str).map(natural_key)
    return pd.Series(np.append(np.argsort(padded.argsort()), np.nan)[values.codes])


def style_table(table: QTableView) -> None:
    """Gives a table the shared look, with rows of one height so that a long one never measures them."""
    table.setWordWrap(False)
    table.setIconSize(QSize(9, 9))
    table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
    header = table.horizontalHeader()
    header.setHighlightSections(False)
    header.setSortIndicatorClearable(True)
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)


def fit_columns(table: QTableView, least: int = 0, most: int = 360) -> None:
    """Sizes each column to its header and a sample of its rows."""
    model = table.model()
    sample = np.unique(np.linspace(0, model.rowCount() - 1, min(model.rowCount(), 60)).astype(int)).tolist()
    for column in range(model.columnCount()):
        name = model.headerData(column, Qt.Orientation.Horizontal)
        is_sku = (model.headerData(column, Qt.Orientation.Horizontal, NAME_ROLE) or name) in SKU_COLUMNS
        texts = (*name.splitlines(), *(model.index(row, column).data() for row in sample))
        width = max(map(table.fontMetrics().horizontalAdvance, texts), default=0) + 32 + 14 * is_sku
        table.setColumnWidth(column, min(most, max(least, width)))


class FrameTable(QTableView):
    """This read-only table names a row by its position in the frame, however the rows are sorted."""

    row_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.frame_model = FrameModel(self)
        self.setModel(self.frame_model)
        self._following, self._fitted = False, True
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        style_table(self)
        self.verticalHeader().hide()
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._announce)

    def show_frame(self, frame: pd.DataFrame | None, tips: dict[str, str] | None = None) -> None:
        frame = pd.DataFrame() if frame is None else frame
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.frame_model.show_frame(frame, tips)
        self._fitted = self.isVisible()  # measuring takes a while, and most of a page's tables are never looked at
        if self._fitted:
            fit_columns(self)

    def follow(self, position: int | None) -> None:
        """Selects a row, or none, without emitting `row_chosen`."""
        shown = np.flatnonzero(self.frame_model.rows == position)
        self._following = True
        if len(shown):
            self.selectionModel().setCurrentIndex(self.frame_model.index(int(shown[0]), 0), SELECT_ROW)
            self.scrollTo(self.currentIndex())
        else:
            self.selectionModel().clear()
        self._following = False

    def _announce(self, current: QModelIndex) -> None:
        if current.isValid() and not self._following:
            self.row_chosen.emit(int(self.frame_model.rows[current.row()]))

    def showEvent(self, event: QShowEvent) -> None:
        """Catches up with a frame that came, or a row that was selected, while the table was hidden."""
        super().showEvent(event)
        if not self._fitted:
            self._fitted = True
            fit_columns(self)
        if self.selectionModel().hasSelection():
            self.scrollTo(self.currentIndex())

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._following = True  # Qt makes the first row current, which nobody chose
        super().focusInEvent(event)
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        model, spans = self.frame_model, self.selectionModel().selection()
        rows = sorted(
            {row for at in range(spans.count()) for row in range(spans.at(at).top(), spans.at(at).bottom() + 1)}
        )
        table, decimal = guarded_table(model.frame.iloc[model.rows[rows]]), regional_dialect().decimal
        QGuiApplication.clipboard().setText(table.to_csv(sep="\t", index=False, float_format="%.12g", decimal=decimal))
