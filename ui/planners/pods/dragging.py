"""Dragging a placement to another slot, within or between the floor plan and the front view."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from engine.arrays import NONE
from ui.drawing.dragging import Dragging
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.front import PodFront
from ui.planners.pods.state import PodViewState


class PlacementDragging(Dragging):
    def __init__(
        self,
        state: PodViewState,
        floor: PodFloor,
        front: PodFront,
        objection: Callable[[int, int], str | None],
        allowed: Callable[[], bool],
    ) -> None:
        self._state, self._floor, self._front = state, floor, front
        super().__init__(state, (floor, front), objection, allowed)

    def place_to_drag(self, drawing: QWidget, point: QPointF) -> int:
        if drawing is self._floor and not self._floor.shows_slots:
            return NONE  # from afar, a drag pans
        slot = (self._floor if drawing is self._floor else self._front).slot_at(point)
        return slot if self._state.is_placement(slot) else NONE

    def place_under(self, drawing: QWidget, point: QPointF) -> int:
        for each in (self._floor, self._front):
            within = each.mapFromGlobal(drawing.mapToGlobal(point))
            if not QRectF(each.rect()).contains(within) or (slot := each.slot_at(within)) == NONE:
                continue
            if each is self._front or self._floor.shows_slots:
                return slot
            assert self._state.slots
            in_pod = self._state.slots.of_pod(self._state.slots.pod_of[slot])
            return min(
                in_pod, key=lambda slot: (bool(self.objection(self.source, slot)), self._state.assignment[slot] != NONE)
            )
        return NONE

    def name_of(self, target: int) -> str:
        assert self._state.slots
        return "another pod's empty or incoming slot" if target == NONE else self._state.slots.place(target)

    def paint_dragged(self, painter: QPainter, rect: QRectF) -> None:
        self._state.paint_incoming(painter, rect, self.source)
