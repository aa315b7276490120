"""Today's pods and aisles as drawings beside their sheets, in which they can be changed."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from engine import Site
from engine.arrays import NONE, Longs
from engine.site.draft import Draft
from engine.site.editing import without_rows
from engine.site.layouts import rebuilding
from ui.app.workspace import Workspace
from ui.drawing.canvas import Canvas
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.front import PodFront
from ui.planners.pods.state import PodState
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.state import TODAY, ZoneState
from ui.widgets import dialogs
from ui.widgets.basics import action_button, column, holding, icon_button, label, row

Change = Callable[[Draft, int], Draft]  # given the position of the chosen place, or NONE


class LayoutEditor(QWidget):
    """A *place* is a slot or a location, as the drawing numbers them."""

    sheet: str
    hint: str
    row_chosen = Signal(int)  # its number in the sheet

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.chosen_row = workspace, NONE
        self.commands: dict[str, QAction] = {}
        self._rows, self._drawn = np.arange(0), object()
        self.about = label(role="muted", wrap=True)

    def draw(self, site: Site) -> Longs:
        """Returns each place's row."""
        raise NotImplementedError

    def show_place(self, place: int) -> str:
        """Marks and describes it."""
        raise NotImplementedError

    def place_at(self, drawing: QWidget, point: QPointF) -> int:
        raise NotImplementedError

    def assemble(self, canvas: Canvas, detail: QWidget | None, changes: dict[str, Change]) -> None:
        self.canvas = canvas
        for title, change in {**changes, "Put a SKU…": self._put_sku}.items():
            self.commands[title] = QAction(title, self)
            self.commands[title].triggered.connect(partial(self._request, title, change))
        fit = icon_button("fit", "Show everything (Ctrl+0)", canvas.fit, "floating")
        self._stage = holding(row(canvas, *filter(None, [detail])))
        layout = column(row(*map(action_button, self.commands.values()), None, fit, spacing=4), self._stage, self.about)
        layout.setStretchFactor(self._stage, 1)
        self.setLayout(layout)
        self.about.setFixedHeight(2 * self.about.fontMetrics().height() + 4)
        for drawing in filter(None, (canvas, detail)):
            drawing.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            drawing.customContextMenuRequested.connect(partial(self._show_menu, drawing))

    def refresh(self) -> None:
        """While the data has errors, the last sound drawing stays."""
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

    def _show_menu(self, drawing: QWidget, point: QPoint) -> None:
        self.choose(self.place_at(drawing, QPointF(point)))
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
        return draft.having(without_rows(draft[self.sheet], np.array([position])))


class PodEditor(LayoutEditor):
    sheet = "Pods"
    hint = "Click a pod to change it. A new pod gets the slots of the one chosen."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.state = PodState(self)
        self.floor, self.front = PodFloor(self.state), PodFront(self.state)
        self.front.setFixedWidth(190)
        changes: dict[str, Change] = {
            "Add pod": lambda draft, at: rebuilding.with_pod(draft, None if at == NONE else at),
            "Remove pod": rebuilding.without_pod,
            "Add slot": rebuilding.with_slot,
            "Remove slot": self._without_place,
        }
        self.assemble(self.floor, self.front, changes)
        for drawing in (self.floor, self.front):
            drawing.slot_clicked.connect(self.choose)

    def draw(self, site: Site) -> Longs:
        self.state.load(site, None)
        self.floor.load()
        return self.state.slots.table.index.to_numpy() if self.state.slots else np.arange(0)

    def show_place(self, place: int) -> str:
        self.state.selected = place
        self.state.refresh()
        if place == NONE or not self.state.slots:
            return ""
        self.floor.reveal(self.floor.pod_rect(self.state.slots.pod_of[place]))
        return self.state.describe(place)

    def place_at(self, drawing: QWidget, point: QPointF) -> int:
        return (self.floor if drawing is self.floor else self.front).slot_at(point)


class AisleEditor(LayoutEditor):
    sheet = "Locations"
    hint = "Click a location to change it or its aisle. A new aisle gets the locations of the one chosen."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.state = ZoneState(self)
        self.floor = ZoneFloor(self.state, TODAY)
        changes: dict[str, Change] = {
            "Add aisle": lambda draft, at: rebuilding.with_aisle(draft, None if at == NONE else self._aisle(draft, at)),
            "Remove aisle": lambda draft, at: rebuilding.without_aisle(draft, self._aisle(draft, at)),
            "Add location": rebuilding.with_location,
            "Remove location": self._without_place,
        }
        self.assemble(self.floor, None, changes)
        self.floor.location_clicked.connect(lambda _, location: self.choose(location))

    def _aisle(self, draft: Draft, position: int) -> str:
        return draft[self.sheet].text(position, "aisle")

    def draw(self, site: Site) -> Longs:
        self.state.load(site, None)
        self.floor.load()
        return self.state.floor.layout.table.index.to_numpy() if self.state.floor else np.arange(0)

    def show_place(self, place: int) -> str:
        self.floor.chosen = place
        self.floor.update()
        if place == NONE:
            return ""
        self.floor.reveal(self.floor.rect_of(place))
        return self.state.describe(TODAY, place).replace("\n", "; ").replace("; ", "\n", 1)

    def place_at(self, drawing: QWidget, point: QPointF) -> int:
        return self.floor.location_at(point)
