"""Today's pods as a drawing beside the Pods sheet, in which they can be changed."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QWidget

from engine import Site
from engine.arrays import NONE, Longs
from engine.site.layouts import rebuilding
from ui.app.workspace import Workspace
from ui.planners.layout_editor import Change, LayoutEditor
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.front import PodFront
from ui.planners.pods.state import PodViewState


class PodEditor(LayoutEditor):
    sheet = "Pods"
    shown_beside = ("Pods",)
    hint = "Click a pod to change it. A new pod gets the slots of the one chosen."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.state = PodViewState(self)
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
