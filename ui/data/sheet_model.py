"""A draft's sheet for a table view, read straight from its columns. Its last row is empty, to type a new one in."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal

from engine import Finding
from engine.arrays import Longs
from engine.site.cells.column import Fault
from engine.site.draft import EMPTY_SHEETS, DraftSheet
from engine.site.schema import SETTINGS, Column, Kind
from engine.site.settings import setting_named
from engine.writing.sites import description
from ui.app.theme import ink, sku_colour
from ui.widgets.basics import LEFT, RIGHT, plain_tip
from ui.widgets.regional import shown_text
from ui.widgets.table import Index, Role

MEANING = Column("meaning", Kind.TEXT, "What the setting is for.")
TINTS = {"error": "bad_soft", "warning": "caution_soft"}
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_DISPLAY, _EDIT, _ALIGNMENT, _DECORATION = Role.DisplayRole, Role.EditRole, Role.TextAlignmentRole, Role.DecorationRole
_BACKGROUND, _TIP = Role.BackgroundRole, Role.ToolTipRole


class SheetModel(QAbstractTableModel):
    """This model never changes its sheet. It emits `typed`, and is then shown the edited one."""

    typed = Signal(int, int, str)  # the row as shown, the column, and the text

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.sheet, self.rows = EMPTY_SHEETS["Orders"], np.arange(0)  # `rows`: its positions, as they are shown
        self.filtered: Iterable[str] = ()
        self._marks: dict[tuple[int, str | None], Finding] = {}

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.sheet.schema.columns + (MEANING,) * (self.sheet.schema is SETTINGS)

    def show_sheet(self, sheet: DraftSheet, rows: Longs) -> None:
        """Shows these rows of a sheet. If it is the same sheet as before, an open editor and the selection stay."""
        had, has, top = len(self.rows), len(rows), QModelIndex()
        if sheet.schema is not self.sheet.schema:
            self.beginResetModel()
            self.sheet, self.rows, self._marks = sheet, rows, {}
            self.endResetModel()
            return
        if has != had:
            self.beginInsertRows(top, had + 1, has) if has > had else self.beginRemoveRows(top, has + 1, had)
        self.sheet, self.rows = sheet, rows
        if has != had:
            self.endInsertRows() if has > had else self.endRemoveRows()

    def mark(self, findings: Iterable[Finding]) -> None:
        """Remembers which cells of this sheet to tint for an error or a warning."""
        own = (each for each in findings if each.sheet == self.sheet.schema.name and each.severity in TINTS)
        by_weight = sorted(own, key=lambda each: each.severity == "error")
        self._marks = {(each.row or 0, self.sheet.column_for_title(each.column)): each for each in by_weight}

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.columns)

    def position(self, row: int) -> int:
        """Returns a shown row's position in the sheet. Rows past the last get the positions of new ones."""
        return int(self.rows[row]) if row < len(self.rows) else len(self.sheet) + row - len(self.rows)

    def value(self, row: int, column: Column) -> Any:
        if row >= len(self.rows):
            return ""
        if column is MEANING:
            setting = setting_named(self.sheet.text(self.rows[row], "setting"))
            return description(setting) if setting else ""
        return self.sheet.columns[column.name].at(self.rows[row])

    def text(self, row: int, column: int) -> str:
        about = self.columns[column]
        value = self.value(row, about)
        if about.name == "value" and isinstance(value, str) and value.replace(".", "", 1).isdecimal():
            return shown_text(float(value), Kind.NUMBER)
        return shown_text(value, about.kind)

    def problem(self, row: int, column: int) -> Finding | None:
        about = self.columns[column]
        if isinstance(value := self.value(row, about), Fault):
            return Finding("warning" if about.name == "name" else "error", value.complaint)
        return (
            self._marks.get((self.sheet.rows[self.rows[row]], about.name))
            if self._marks and row < len(self.rows)
            else None
        )

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role in (_DISPLAY, _EDIT):
            return self.text(index.row(), index.column())
        if role == _ALIGNMENT:
            return self._alignment(index.column())
        if role == _DECORATION and (column := self.columns[index.column()]).kind is Kind.SKU:
            code = self.value(index.row(), column)
            return sku_colour(code) if code and isinstance(code, str) else None
        if role in (_BACKGROUND, _TIP) and (problem := self.problem(index.row(), index.column())):
            return plain_tip(problem.message) if role == _TIP else ink(TINTS[problem.severity])
        return None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        about = self.columns[column]
        return RIGHT if about.kind in (Kind.WHOLE, Kind.NUMBER) or about.name == "value" else LEFT

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != _DISPLAY:
                return None
            return str(self.sheet.rows[self.rows[section]]) if section < len(self.rows) else "new"
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _DISPLAY:
            return (
                column.name
                + " *" * (column.required and not column.may_be_blank)
                + " ▼" * (column.name in self.filtered)
            )
        return description(column) if role == _TIP else self._alignment(section) if role == _ALIGNMENT else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.column() < len(self.sheet.columns) else _READ_ONLY

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if str(value) != self.text(index.row(), index.column()):
            self.typed.emit(index.row(), index.column(), str(value))
        return True
