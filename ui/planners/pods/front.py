"""The selected pod from the front, on its robot."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent

from engine.arrays import NONE, ints
from ui.app.theme import ink
from ui.drawing.canvas import Drawing
from ui.drawing.paint import CENTRE, between, box, centred, eased, grown, ring, write
from ui.planners.pods.state import PodViewState, slot_grid
from ui.widgets.basics import LEFT, RIGHT

TITLE, ROBOT, POST = 26, 30, 4  # pixels
TALLEST_SLOT = 66


class PodFront(Drawing):
    slot_clicked = Signal(int)

    def __init__(self, state: PodViewState) -> None:
        super().__init__()
        self._state = state
        self.setMinimumHeight(150)
        state.changed.connect(self.update)

    def slot_rects(self) -> dict[int, QRectF]:
        state = self._state
        if not state.slots or state.selected == NONE:
            return {}
        slots = state.slots.of_pod(state.slots.pod_of[state.selected])
        left, top, width, height = slot_grid(ints([len(slots)] * len(slots)), ints(np.arange(len(slots))))
        across, down = self.width() - 2 * POST, min(self.height() - TITLE - ROBOT, TALLEST_SLOT / height[0])
        cells = np.column_stack((POST + left * across, TITLE + top * down, width * across, height * down))
        return {slot: QRectF(*cell) for slot, cell in zip(slots, cells.tolist(), strict=True)}

    def slot_at(self, point: QPointF) -> int:
        return next((slot for slot, rect in self.slot_rects().items() if rect.contains(point)), NONE)

    def paintEvent(self, event: QPaintEvent) -> None:
        state, rects = self._state, self.slot_rects()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not (rects and state.slots):
                painter.setPen(ink("muted"))
                hint = "Click a pod to see it from the front. Double-click to zoom in on it."
                painter.drawText(self.rect(), CENTRE | Qt.TextFlag.TextWordWrap, hint)
                return
            title = QRectF(0, 0, self.width(), TITLE - 8)
            write(
                painter,
                title.adjusted(0, 0, -60, 0),
                f"Pod {state.slots.pod_codes[state.slots.pod_of[state.selected]]}",
                14,
                ink("text"),
                True,
                LEFT,
            )
            write(painter, title, f"slot {state.slots.codes[state.selected]}", 12, ink("muted"), align=RIGHT)
            self._paint_frame(painter, list(rects.values()))
            for slot, rect in rects.items():
                state.paint_slot(painter, self._stock_rect(rect), slot)
            ring(painter, self._stock_rect(rects[state.selected]), "text")
            state.paint_marks(painter, lambda slot: self._stock_rect(rects[slot]) if slot in rects else None)
            slot, progress = state.in_flight or (NONE, 0.0)
            if slot in rects:
                goal = self._stock_rect(rects[slot])
                above = goal.translated(0, -goal.bottom())
                state.paint_incoming(painter, between(above, goal, eased(progress)), slot)

    @staticmethod
    def _stock_rect(cell: QRectF) -> QRectF:
        return grown(cell, -min(3.5, cell.height() / 8))

    def _paint_frame(self, painter: QPainter, cells: list[QRectF]) -> None:
        steel, bottom = ink("faint"), cells[-1].bottom()
        for level in {TITLE, *(cell.bottom() for cell in cells)}:
            painter.fillRect(QRectF(0, level - 1, self.width(), 2), steel)
        for left in (0, self.width() - POST):
            box(painter, QRectF(left, TITLE - 3, POST, bottom - TITLE + ROBOT), steel, radius=1.5)
        robot = centred(QPointF(self.width() / 2, bottom + 14), self.width() * 0.55, 15)
        painter.fillRect(centred(QPointF(robot.center().x(), bottom + 4), robot.width() * 0.4, 6), steel)
        box(painter, robot, ink("stock"), radius=6)
        for axle in (robot.left() + 18, robot.right() - 18):
            box(painter, centred(QPointF(axle, robot.bottom()), 11, 11), ink("muted"), radius=5.5)

    def describe(self, point: QPointF) -> str:
        slot = self.slot_at(point)
        return "" if slot == NONE else self._state.describe(slot)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (slot := self.slot_at(event.position())) != NONE:
            self.slot_clicked.emit(slot)
