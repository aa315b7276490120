"""The base of the drawings on the Data page, in which today's layout and stock can be changed."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from engine import Site
from engine.arrays import NONE, Longs
from engine.site.draft import Draft, DraftSheet
from engine.site.editing import without_rows
from engine.site.layouts import rebuilding
from engine.wording import listed
from ui.app.workspace import Workspace
from ui.drawing.canvas import Canvas
from ui.widgets import dialogs
from ui.widgets.basics import action_button, column, framed, icon_button, label, row

Change = Callable[[Draft, int], Draft]  # given the position of the chosen place, or NONE


def _removed_stock(before: DraftSheet, after: DraftSheet) -> list[str]:
    """Lists the SKUs of the rows that are gone."""
    gone = np.flatnonzero(~np.isin(before.rows, after.rows))
    return list(filter(None, dict.fromkeys(before.text(at, "sku") for at in gone)))


class LayoutEditor(QWidget):
    """An editor draws a layout beside its sheet. A *place* is a slot or a location, as the drawing numbers them."""

    sheet: str  # the one with a row for each place
    shown_beside: tuple[str, ...]
    hint: str
    row_chosen = Signal(int)  # its number in the sheet

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.chosen_row = workspace, NONE
        self.commands: dict[str, QAction] = {}
        self._rows, self._drawn = np.arange(0), object()
        self.about = label(role="muted", wrap=True)

    def draw(self, site: Site) -> Longs:
        """Draws the site, and returns the sheet's row number for each place."""
        raise NotImplementedError

    def show_place(self, place: int) -> str:
        """Marks a place in the drawing, and returns its description."""
        raise NotImplementedError

    def place_at(self, drawing: QWidget, point: QPointF) -> int:
        raise NotImplementedError

    def assemble(self, canvas: Canvas, detail: QWidget | None, changes: dict[str, Change]) -> None:
        self.canvas = canvas
        for title, change in {**changes, "Put a SKU…": self._put_sku}.items():
            self.commands[title] = QAction(title, self)
            self.commands[title].triggered.connect(partial(self._request, title, change))
        fit = icon_button("fit", "Show everything (Ctrl+0)", canvas.fit, "floating")
        self._stage = framed(row(canvas, *filter(None, [detail])))
        layout = column(row(*map(action_button, self.commands.values()), None, fit, spacing=4), self._stage, self.about)
        layout.setStretchFactor(self._stage, 1)
        self.setLayout(layout)
        self.about.setFixedHeight(2 * self.about.fontMetrics().height() + 4)
        for drawing in filter(None, (canvas, detail)):
            drawing.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            drawing.customContextMenuRequested.connect(partial(self._show_menu, drawing))

    def refresh(self) -> None:
        """Draws the current site. While the data has errors, the last sound drawing stays."""
        if (site := self.workspace.site) and site is not self._drawn:
            self._drawn, self._rows = site, self.draw(site)
        self.show_row(self.chosen_row)

    def forget(self) -> None:
        self.chosen_row, self._rows, self._drawn = NONE, np.arange(0), object()

    def show_row(self, number: int) -> None:
        places, sound = np.flatnonzero(self._rows == number), self.workspace.site is not None
        self.chosen_row, place = number, int(places[0]) if len(places) else NONE
        said = self.show_place(place) if len(self._rows) else ""
        self.about.setText((said or self.hint) if sound else "The drawing waits until the errors below are mended.")
        self.canvas.setVisible(bool(len(self._rows)))
        for at, action in enumerate(self.commands.values()):
            action.setEnabled(sound and (at == 0 or place != NONE))

    def choose(self, place: int) -> None:
        self.show_row(NONE if place == NONE else int(self._rows[place]))
        if place != NONE:
            self.row_chosen.emit(self.chosen_row)

    def choose_at(self, drawing: QWidget, point: QPointF) -> None:
        self.choose(self.place_at(drawing, point))

    def _show_menu(self, drawing: QWidget, point: QPoint) -> None:
        self.choose_at(drawing, QPointF(point))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(list(self.commands.values()))
        menu.popup(drawing.mapToGlobal(point))

    def _request(self, title: str, change: Change, _: bool = False) -> None:
        self.workspace.when_checked(partial(self._make, title, change))

    def _make(self, title: str, change: Change) -> None:
        before = self.workspace.draft
        chosen = np.flatnonzero(before[self.sheet].rows == self.chosen_row)
        if (
            not self.commands[title].isEnabled()
            or (after := change(before, int(chosen[0]) if len(chosen) else NONE)) is before
        ):
            return
        self.workspace.edit(f"'{title.rstrip('…')}'", after)
        if held := _removed_stock(before[self.sheet], after[self.sheet]):
            self.workspace.status_message.emit(f"It held {listed(held, 8)}. Undo brings it back, with its stock.")
        if len(after[self.sheet]) > len(before[self.sheet]):
            self.chosen_row = int(after[self.sheet].rows[len(before[self.sheet])])
            self.row_chosen.emit(self.chosen_row)

    def _put_sku(self, draft: Draft, position: int) -> Draft:
        site, sheet = self.workspace.site, draft[self.sheet]
        assert site
        codes = {site.label(sku): code for sku, code in enumerate(site.skus)}
        place = ", ".join(f"{name} {sheet.text(position, name)}" for name in sheet.schema.key)
        question = f"The SKU in {place}. Type a part of its code or name, or nothing to empty it."
        answer = dialogs.ask_text(self, "Put a SKU", question, sheet.text(position, "sku"), list(codes))
        if answer is None or answer == sheet.text(position, "sku"):
            return draft
        return rebuilding.with_sku(draft, self.sheet, position, codes.get(answer, answer))

    def _without_place(self, draft: Draft, position: int) -> Draft:
        return draft.with_sheets(without_rows(draft[self.sheet], np.array([position])))
