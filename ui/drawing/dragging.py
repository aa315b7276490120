"""Dragging a SKU from one place of a drawing to another."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QCursor, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from engine.arrays import NONE
from ui.drawing.paint import ring

CURSOR_SIZE = (84, 22)


class DragState(QObject):
    """This is the part of a view's state that a drag changes."""

    changed = Signal()

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.dragged = self.target = NONE  # the places that the SKU comes from and is over
        self.target_invalid = False

    def paint_drag(self, painter: QPainter, rect_of: Callable[[int], QRectF | None]) -> None:
        if self.dragged != NONE and (rect := rect_of(self.dragged)):
            ring(painter, rect, "text", dashed=True)
        if self.target != NONE and (rect := rect_of(self.target)):
            ring(painter, rect, "bad" if self.target_invalid else "good", dashed=self.target_invalid)


class Dragging(QObject):
    """This event filter turns the drawings' mouse events into drags. A press that doesn't move stays a click.

    `objection` says why a SKU may not go from one place to another, or returns None.
    """

    clicked = Signal(int)
    dropped = Signal(int, int)
    told = Signal(str)

    def __init__(
        self,
        state: DragState,
        drawings: Sequence[QWidget],
        objection: Callable[[int, int], str | None],
        allowed: Callable[[], bool],
    ) -> None:
        super().__init__(state)
        self._drag, self.objection, self._allowed = state, objection, allowed
        self.source, self._pressed_at = NONE, QPointF()
        for drawing in drawings:
            drawing.installEventFilter(self)

    def place_to_drag(self, drawing: QWidget, point: QPointF) -> int:
        """Returns the place whose SKU a press here picks up, or NONE."""
        raise NotImplementedError

    def place_under(self, drawing: QWidget, point: QPointF) -> int:
        raise NotImplementedError

    def name_of(self, target: int) -> str:
        """Names a place for the hint "Drop it on ...". For NONE, it says where the SKU could go."""
        raise NotImplementedError

    def paint_dragged(self, painter: QPainter, rect: QRectF) -> None:
        """Paints the dragged SKU, which serves as the cursor."""
        raise NotImplementedError

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QMouseEvent) and isinstance(watched, QWidget)):
            return False
        if self.source == NONE:
            pressed = event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton
            if pressed and self._allowed():
                self.source, self._pressed_at = self.place_to_drag(watched, event.position()), event.position()
            return self.source != NONE
        if event.type() == QEvent.Type.MouseMove:
            self._move(watched, event)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._release(watched, event)
        return True

    def _move(self, drawing: QWidget, event: QMouseEvent) -> None:
        drag = self._drag
        if drag.dragged == NONE:
            if (event.position() - self._pressed_at).manhattanLength() < QApplication.startDragDistance():
                return
            drag.dragged = self.source
            drawing.setCursor(self._cursor(drawing))
        drag.target = self.place_under(drawing, event.position())
        objection = None if drag.target == NONE else self.objection(self.source, drag.target)
        drag.target_invalid = objection is not None
        self.told.emit(objection or f"Drop it on {self.name_of(drag.target)}. The wheel still zooms.")
        drag.changed.emit()

    def _release(self, drawing: QWidget, event: QMouseEvent) -> None:
        drag, source, target, dragged = self._drag, self.source, self._drag.target, self._drag.dragged != NONE
        self.source = drag.dragged = drag.target = NONE
        drawing.unsetCursor()
        drag.changed.emit()
        if not dragged or target in (NONE, source) or event.button() != Qt.MouseButton.LeftButton:
            self.clicked.emit(source)
        elif not drag.target_invalid and self._allowed():
            self.dropped.emit(source, target)

    def _cursor(self, drawing: QWidget) -> QCursor:
        ratio, (width, height) = drawing.devicePixelRatioF(), CURSOR_SIZE
        picture = QPixmap(round(width * ratio), round(height * ratio))
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_dragged(painter, QRectF(0, 0, width, height))
        return QCursor(picture, 0, 0)
