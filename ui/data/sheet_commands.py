"""The commands that edit a sheet's cells. Each is one step of undo."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from engine import InputError
from engine.arrays import Longs
from engine.reading.headers import header_positions
from engine.reading.limits import EXCEL_ROWS
from engine.site.cells.column import Fault
from engine.site.cells.values import code_key
from engine.site.draft import Draft
from engine.site.editing import is_in_use, renamed, with_texts, without_rows
from engine.site.schema import AISLES, SKUS, Column, Kind
from engine.wording import counted
from ui.app.workspace import Workspace
from ui.data.clipboard import copy_cells, pasted_rows
from ui.data.sheet_table import SheetTable
from ui.widgets import dialogs
from ui.widgets.regional import regional_notation, shown_text

CONDITIONS = (
    "Show the rows whose {} holds this text. Or compare, as in =A12, >5, <2025-03-01, <>; = alone finds blanks."
)


class SheetCommands(QObject):
    def __init__(self, table: SheetTable, workspace: Workspace) -> None:
        super().__init__(table)
        self._table, self._model, self._workspace = table, table.sheet_model, workspace
        self.by_hand = False  # while one of its own edits is being shown
        self._active = False
        self.actions: dict[str, QAction] = {}
        for name, text, keys, act in (
            ("cut", "Cu&t", "Ctrl+X", self.cut),
            ("copy", "&Copy", "Ctrl+C", self.copy),
            ("paste", "&Paste", "Ctrl+V", self.paste),
            ("clear", "C&lear the cells", "Del", self.clear),
            ("fill", "&Fill down", "Ctrl+D", self.fill_down),
            ("add", "&Add a row", "Ctrl+Shift+A", self.add_row),
            ("delete", "&Delete the rows", "Ctrl+Del", self.delete_rows),
            ("rename", "Re&name the SKU…", "", self.rename),
            ("only", "Show &only this value", "", self.show_only),
            ("filter", "F&ilter this column…", "", lambda: self.filter(self._table.currentIndex().column())),
        ):
            self._add(name, text, keys, act)
        self._model.typed.connect(self._type)
        table.selectionModel().currentChanged.connect(self._enable)
        table.rows_changed.connect(self._enable)
        for widget, show in ((table, self._show_menu), (table.horizontalHeader(), self._filter_at)):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(show)

    def _add(self, name: str, text: str, keys: str, act: Callable[[], None]) -> None:
        action = self.actions[name] = QAction(text, self, shortcut=QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(partial(self._try, act))
        self._table.addAction(action)

    def _try(self, act: Callable[[], None], _: bool = False) -> None:
        try:
            act()
        except InputError as error:
            dialogs.show_error(self._table.window(), error)

    def set_active(self, active: bool) -> None:
        """Enables the commands only while the Data page shows, since the Edit menu offers them on every page."""
        self._active = active
        self._enable()

    def _enable(self) -> None:
        here = self._table.currentIndex()
        for name in ("paste", "add"):
            self.actions[name].setEnabled(self._active)
        on_row = self._active and here.isValid() and here.row() < len(self._model.rows)
        for name in ("cut", "copy", "clear", "fill", "delete", "only"):
            self.actions[name].setEnabled(on_row)
        self.actions["filter"].setEnabled(self._active and here.isValid())
        self.actions["rename"].setEnabled(on_row and bool(self._current_sku()))

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self._table)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for name, action in self.actions.items():
            if name in ("add", "only"):
                menu.addSeparator()
            menu.addAction(action)
        menu.popup(self._table.viewport().mapToGlobal(point))

    def _commit(self, title: str, draft: Draft) -> None:
        self.by_hand = True
        try:
            self._workspace.edit(title, draft)
        finally:
            self.by_hand = False

    def _put(self, title: str, positions: Longs, texts: Mapping[str, Sequence[str]]) -> None:
        self._commit(
            title,
            self._workspace.draft.with_sheets(with_texts(self._table.sheet, positions, texts, regional_notation())),
        )

    def _type(self, row: int, column: int, text: str) -> None:
        """Enters a typed text.

        A new code on the SKUs or the Aisles sheet is renamed in every sheet, unless the old code was there twice or the
        new one is taken.
        """
        sheet, about, draft = self._table.sheet, self._model.columns[column], self._workspace.draft
        old = self._model.value(row, about)
        if sheet.schema in (SKUS, AISLES) and column == 0 and old and not isinstance(old, Fault):
            is_free = not sheet.rows_with(about.name, text.strip()).any() or code_key(text.strip()) == code_key(old)
            if is_free and sheet.rows_with(about.name, old).sum() == 1 and self._rename(draft, about, old, text):
                return
        self._put(f"typing in {about.name}", np.array([self._model.position(row)]), {about.name: [text]})

    def _rename(self, draft: Draft, column: Column, old: str, new: str) -> bool:
        try:
            self._commit(f"renaming {old}", renamed(draft, column, old, new))
        except InputError as error:
            self._workspace.status_message.emit(str(error))
            return False
        self._workspace.status_message.emit(f"{old} is now {new.strip()} in every sheet.")
        return True

    def _current_sku(self) -> str:
        here, columns = self._table.currentIndex(), self._model.columns
        for column in (columns[here.column()], *columns):
            if column.kind is Kind.SKU and isinstance(code := self._model.value(here.row(), column), str):
                return code
        return ""

    def rename(self) -> None:
        old, column = self._current_sku(), SKUS.column("sku")
        new = dialogs.ask_text(self._table, "Rename the SKU", f"The new code for {old}, in every sheet:", old)
        if not new or new == old:
            return
        draft = self._workspace.draft
        if code_key(new) != code_key(old) and is_in_use(draft, column, new):
            if not dialogs.confirm(self._table, f"{new} is a SKU already.", f"Make {old} part of it?"):
                return
            if (products := draft[SKUS.name]).rows_with("sku", new).any():
                draft = draft.with_sheets(products.without(products.rows_with("sku", old)))
        self._rename(draft, column, old, new)

    def _positions(self, rows: range) -> Longs:
        return self._model.rows[rows.start : rows.stop]

    def copy(self) -> None:
        if not (blocks := self._table.selected_blocks()):
            return
        chosen = np.zeros(len(self._model.rows), bool)
        for rows, _ in blocks:
            chosen[rows.start : rows.stop] = True
        if chosen.sum() > EXCEL_ROWS:
            raise InputError("That is more rows than Excel takes. Use Export the data, which splits them over sheets.")
        sheet, positions = self._table.sheet, self._model.rows[chosen]
        columns = [self._model.columns[at] for at in sorted({at for _, columns in blocks for at in columns})]
        texts = [
            sheet.columns[column.name].take(positions).mapped(lambda value, kind=column.kind: shown_text(value, kind))  # type: ignore[misc]
            for column in columns
        ]
        are_text = [column.kind in (Kind.SKU, Kind.CODE, Kind.TEXT) for column in columns]
        copy_cells([cells.to_array().tolist() for cells in texts], are_text)

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        self._fill("clearing cells", "")

    def _fill(self, title: str, text: str) -> None:
        sheet = self._table.sheet
        for rows, columns in self._table.selected_blocks():
            positions = self._positions(rows)
            texts = {self._model.columns[at].name: [text] for at in columns}
            sheet = with_texts(sheet, positions, texts, regional_notation()) if len(positions) else sheet
        if sheet is not self._table.sheet:
            self._commit(title, self._workspace.draft.with_sheets(sheet))

    def fill_down(self) -> None:
        """Copies the selection's top row into the rest or, as Excel does, the row above into a single one."""
        sheet = self._table.sheet
        for rows, columns in self._table.selected_blocks():
            rows = range(rows.start - 1, rows.stop) if len(rows) == 1 and rows.start else rows
            if len(positions := self._positions(rows)) > 1:
                for name in (self._model.columns[at].name for at in columns):
                    sheet = sheet.with_value(name, positions[1:], sheet.columns[name].at(positions[0]))
        if sheet is not self._table.sheet:
            self._commit("filling down", self._workspace.draft.with_sheets(sheet))

    def paste(self) -> None:
        """Pastes at the selection. One value fills it, and a first row of headers says which column is which."""
        rows, blocks, names = pasted_rows(), self._table.selected_blocks(), list(self._table.sheet.columns)
        top, left = min(((each.start, columns.start) for each, columns in blocks), default=(len(self._model.rows), 0))
        if not rows:
            return
        if len(rows) == len(rows[0]) == 1 and top < len(self._model.rows):
            self._fill("pasting", rows[0][0])
            return
        if headed := self._columns_by_header(rows[0]):
            places, rows = headed, rows[1:]
        elif left + len(rows[0]) > len(names):
            raise InputError(
                f"The clipboard has {counted(len(rows[0]), 'column')}, and only {len(names) - left} fit from here. "
                "Start further left, or copy the header row too."
            )
        else:
            places = {names[left + at]: at for at in range(len(rows[0]))}
        positions = np.array([self._model.position(top + at) for at in range(len(rows))], dtype=np.int64)
        self._put("pasting", positions, {name: [cells[at] for cells in rows] for name, at in places.items()})
        skipped = f" Only {', '.join(places)} were taken." if rows and len(places) < len(rows[0]) else ""
        self._workspace.status_message.emit(f"Pasted {counted(len(rows), 'row')}.{skipped}")

    def _columns_by_header(self, cells: list[str]) -> Mapping[str, int]:
        """Returns the position of each column that a pasted row names, or nothing if the row is not a header."""
        places = header_positions(cells, self._table.sheet.schema)
        return places if len(places) >= min(2, len(cells)) else {}

    def add_row(self) -> None:
        self._table.setFocus()
        self._table.go_to_cell(len(self._model.rows), 0)
        self._table.edit(self._table.currentIndex())

    def delete_rows(self) -> None:
        chosen = [self._positions(rows) for rows, _ in self._table.selected_blocks()]
        if count := len(positions := np.unique(np.concatenate([np.arange(0), *chosen]))):
            top = min(rows.start for rows, _ in self._table.selected_blocks())
            column = self._table.currentIndex().column()
            self._table.clearSelection()
            title = f"deleting {counted(count, 'row')}"
            self._commit(title, self._workspace.draft.with_sheets(without_rows(self._table.sheet, positions)))
            self._table.go_to_cell(min(top, len(self._model.rows)), column)
            self._workspace.status_message.emit(
                f"Deleted {counted(count, 'row')}. Undo brings {'them' if count > 1 else 'it'} back."
            )

    def show_only(self) -> None:
        here = self._table.currentIndex()
        self._set_condition(here.column(), f"={self._model.text(here.row(), here.column())}")

    def _filter_at(self, point: QPoint) -> None:
        self.filter(self._table.horizontalHeader().logicalIndexAt(point))

    def filter(self, column: int) -> None:
        if 0 <= column < len(self._table.sheet.columns):
            name = self._model.columns[column].name
            given = self._table.sort_filter.conditions.get(name, "")
            if (condition := dialogs.ask_text(self._table, "Filter", CONDITIONS.format(name), given)) is not None:
                self._set_condition(column, condition)

    def _set_condition(self, column: int, condition: str) -> None:
        if column < len(self._table.sheet.columns):
            conditions = {**self._table.sort_filter.conditions, self._model.columns[column].name: condition}
            self._table.set_sort_filter(conditions={name: text for name, text in conditions.items() if text})
