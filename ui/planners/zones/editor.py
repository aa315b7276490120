"""Today's aisles as a drawing beside their sheets, in which they can be changed."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from engine import InputError, Site
from engine.arrays import NONE, Longs
from engine.site.draft import Draft
from engine.site.layouts import rebuilding
from ui.app.workspace import Workspace
from ui.planners.layout_editor import Change, LayoutEditor
from ui.planners.zones.cross_aisles import CrossAisleDragging, faults_with
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.state import MIDDLE_CROSS_AISLES, TODAY, ZoneViewState
from ui.widgets import dialogs
from ui.widgets.basics import action_button, column, framed, label

ADD, REMOVE = "Add cross aisle", "Remove cross aisle"


class AisleEditor(LayoutEditor):
    sheet = "Locations"
    shown_beside = ("Aisles", "Locations", "Cross aisles")
    hint = "Click a location to change it or its aisle. A new aisle gets the locations of the one chosen."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.state = ZoneViewState(self)
        self.floor = ZoneFloor(self.state, TODAY)
        changes: dict[str, Change] = {
            "Add aisle": lambda draft, at: rebuilding.with_aisle(draft, None if at == NONE else self._aisle(draft, at)),
            "Remove aisle": lambda draft, at: rebuilding.without_aisle(draft, self._aisle(draft, at)),
            "Add location": rebuilding.with_location,
            "Remove location": self._without_place,
        }
        add, remove = QAction(ADD, self), QAction(REMOVE, self)
        add.setToolTip("Adds one behind the chosen location, or halfway along the longest stretch without one.")
        add.triggered.connect(lambda: workspace.when_checked(self._add_cross_aisle))
        remove.triggered.connect(lambda: workspace.when_checked(self._remove_cross_aisle))
        note = label(f"Drag one to move it. {MIDDLE_CROSS_AISLES}", "muted", wrap=True)
        self._beside = framed(column(label("Cross aisles", "strong"), note, *map(action_button, (add, remove)), None))
        self._beside.setFixedWidth(self._beside.fontMetrics().horizontalAdvance(REMOVE) + 32)
        self.assemble(self.floor, self._beside, changes)
        self._beside.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.commands |= {ADD: add, REMOVE: remove}
        self.floor.location_clicked.connect(lambda _, location: self.choose(location))
        self.crossings = CrossAisleDragging(workspace, self.state, [self.floor])
        self.crossings.told.connect(self.about.setText)
        for signal in (self.crossings.clicked, self.crossings.dropped):
            signal.connect(self._choose_cross_aisle)

    def _choose_cross_aisle(self, depth: float) -> None:
        self.state.chosen_cross_aisle = depth
        self.show_row(NONE)

    def _add_cross_aisle(self) -> None:
        if not (self.commands[ADD].isEnabled() and (geometry := self.state.geometry)):
            return
        present, depths = geometry.layout.cross_aisles, geometry.layout.depth
        free = np.setdiff1d(geometry.between_bays, present)
        if self.state.chosen != NONE:
            depth = float(free[free > depths[self.state.chosen]][0])
        else:
            ends = np.unique([0, *present, depths.max()])
            longest = np.diff(ends).argmax()
            depth = float(free[abs(free - ends[longest : longest + 2].mean()).argmin()])
        if self._change(ADD, [*present, depth], rebuilding.with_cross_aisle(self.workspace.draft, depth)):
            self._choose_cross_aisle(depth)

    def _remove_cross_aisle(self) -> None:
        if self.commands[REMOVE].isEnabled() and (depth := self.state.chosen_cross_aisle) is not None:
            others = [each for each in self.state.cross_aisles if each != depth]
            self._change(REMOVE, others, rebuilding.without_cross_aisle(self.workspace.draft, depth))

    def _change(self, title: str, depths: list[float], draft: Draft) -> bool:
        """Takes the draft that has cross aisles at these depths, or says why the route could not walk it."""
        assert self.workspace.site
        if faults := faults_with(self.workspace.site, depths):
            dialogs.show_error(self, InputError(faults[0].message))
        else:
            self.workspace.edit(f"'{title}'", draft)
        return not faults

    def show_row(self, number: int) -> None:
        state, site = self.state, self.workspace.site
        if number != NONE:
            state.chosen_cross_aisle = None
        super().show_row(number)
        chosen = state.chosen_cross_aisle
        self._beside.setVisible(state.geometry is not None)
        self.commands[ADD].setEnabled(bool(site and state.geometry))
        self.commands[REMOVE].setEnabled(bool(site and "Cross aisles" in site.tables and chosen is not None))
        if site and chosen is not None and chosen in state.cross_aisles:
            self.about.setText(state.describe_cross_aisle(chosen).splitlines()[0])

    def choose(self, place: int) -> None:
        self.state.chosen_cross_aisle = None
        super().choose(place)

    def choose_at(self, drawing: QWidget, point: QPointF) -> None:
        crossing = self.floor.cross_aisle_at(point)
        self._choose_cross_aisle(crossing[1]) if crossing else super().choose_at(drawing, point)

    def _aisle(self, draft: Draft, position: int) -> str:
        return draft[self.sheet].text(position, "aisle")

    def draw(self, site: Site) -> Longs:
        self.state.load(site, None)
        if self.state.chosen_cross_aisle not in self.state.cross_aisles.tolist():
            self.state.chosen_cross_aisle = None
        self.floor.load()
        return self.state.geometry.layout.table.index.to_numpy() if self.state.geometry else np.arange(0)

    def show_place(self, place: int) -> str:
        self.state.chosen = place
        self.floor.update()
        if place == NONE:
            return ""
        self.floor.reveal(self.floor.rect_of(place))
        return self.state.describe(TODAY, place).replace("\n", "; ").replace("; ", "\n", 1)

    def place_at(self, drawing: QWidget, point: QPointF) -> int:
        return self.floor.location_at(point)
