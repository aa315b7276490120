"""Dragging a placement to another slot, within or between the floor plan and the front view."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QCursor, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QApplication

from engine.arrays import NONE
from ui.scenes.pod_floor import PodFloor
from ui.scenes.pod_front import PodFront
from ui.scenes.pod_state import PodState

CARRIED_SIZE = (84, 22)


class PlacementDragging(QObject):
    """Watches both drawings' mouse events. A press that doesn't become a drag stays a click."""

    dropped = Signal(int, int)
    told = Signal(str)

    def __init__(
        self,
        state: PodState,
        floor: PodFloor,
        front: PodFront,
        objection: Callable[[int, int], str | None],
        allowed: Callable[[], bool],
    ) -> None:
        super().__init__(state)
        self._state, self._floor, self._front = state, floor, front
        self._objection, self._allowed = objection, allowed
        self._source, self._pressed_at = NONE, QPointF()
        floor.installEventFilter(self)
        front.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QMouseEvent) and isinstance(watched, (PodFloor, PodFront))):
            return False
        if event.type() == QEvent.Type.MouseButtonPress and self._source == NONE:
            return self._press(watched, event)
        if self._source == NONE:
            return False
        if event.type() == QEvent.Type.MouseMove:
            self._move(watched, event)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._release(watched, event)
        return True

    def _press(self, drawing: PodFloor | PodFront, event: QMouseEvent) -> bool:
        slot = drawing.slot_at(event.position())
        exact = drawing is self._front or self._floor.shows_slots  # from afar, a drag pans
        if exact and event.button() == Qt.MouseButton.LeftButton and self._state.is_placement(slot) and self._allowed():
            self._source, self._pressed_at = slot, event.position()
        return self._source != NONE

    def _move(self, drawing: PodFloor | PodFront, event: QMouseEvent) -> None:
        state = self._state
        if state.carried == NONE:
            if (event.position() - self._pressed_at).manhattanLength() < QApplication.startDragDistance():
                return
            state.carried = self._source
            drawing.setCursor(self._cursor(drawing))
        assert state.slots
        state.target = self._slot_under(drawing, event.position())
        objection = None if state.target == NONE else self._objection(self._source, state.target)
        state.target_refuses = objection is not None
        where = "another pod's empty or incoming slot" if state.target == NONE else state.slots.place(state.target)
        self.told.emit(objection or f"Drop it on {where}. The wheel still zooms.")
        state.changed.emit()

    def _release(self, drawing: PodFloor | PodFront, event: QMouseEvent) -> None:
        state, source, target, dragged = self._state, self._source, self._state.target, self._state.carried != NONE
        self._source = state.carried = state.target = NONE
        drawing.unsetCursor()
        state.changed.emit()
        if not dragged or target in (NONE, source) or event.button() != Qt.MouseButton.LeftButton:
            drawing.slot_clicked.emit(source)
        elif not state.target_refuses and self._allowed():
            self.dropped.emit(source, target)

    def _slot_under(self, origin: PodFloor | PodFront, point: QPointF) -> int:
        for drawing in (self._floor, self._front):
            within = drawing.mapFromGlobal(origin.mapToGlobal(point))
            if not QRectF(drawing.rect()).contains(within) or (slot := drawing.slot_at(within)) == NONE:
                continue
            if drawing is self._front or self._floor.shows_slots:
                return slot
            assert self._state.slots
            in_pod = self._state.slots.of_pod(self._state.slots.pod_of[slot])
            return min(
                in_pod, key=lambda each: (bool(self._objection(self._source, each)), self._state.filling[each] != NONE)
            )
        return NONE

    def _cursor(self, drawing: PodFloor | PodFront) -> QCursor:
        ratio, (width, height) = drawing.devicePixelRatioF(), CARRIED_SIZE
        picture = QPixmap(round(width * ratio), round(height * ratio))
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._state.paint_incoming(painter, QRectF(0, 0, width, height), self._source)
        return QCursor(picture, 0, 0)
