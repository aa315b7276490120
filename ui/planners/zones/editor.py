"""Today's aisles as a drawing beside their two sheets, in which they can be changed."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QWidget

from engine import Site
from engine.arrays import NONE, Longs
from engine.site.draft import Draft
from engine.site.layouts import rebuilding
from ui.app.workspace import Workspace
from ui.planners.layout_editor import Change, LayoutEditor
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.state import TODAY, ZoneViewState


class AisleEditor(LayoutEditor):
    sheet = "Locations"
    shown_beside = ("Aisles", "Locations")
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
        self.assemble(self.floor, None, changes)
        self.floor.location_clicked.connect(lambda _, location: self.choose(location))

    def _aisle(self, draft: Draft, position: int) -> str:
        return draft[self.sheet].text(position, "aisle")

    def draw(self, site: Site) -> Longs:
        self.state.load(site, None)
        self.floor.load()
        return self.state.geometry.layout.table.index.to_numpy() if self.state.geometry else np.arange(0)

    def show_place(self, place: int) -> str:
        self.floor.chosen = place
        self.floor.update()
        if place == NONE:
            return ""
        self.floor.reveal(self.floor.rect_of(place))
        return self.state.describe(TODAY, place).replace("\n", "; ").replace("; ", "\n", 1)

    def place_at(self, drawing: QWidget, point: QPointF) -> int:
        return self.floor.location_at(point)
