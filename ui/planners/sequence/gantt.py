"""Which pallet stands on which buffer over the course of the refill, with the playhead."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent

from engine.arrays import NONE
from engine.planners.sequence.timeline import SequenceTimeline
from ui.app.theme import ink, sku_colour
from ui.drawing.canvas import Drawing
from ui.drawing.paint import box, centred, grown, ring, sku_box, write
from ui.planners.sequence.state import SequenceViewState
from ui.widgets.basics import LEFT

NAMES_WIDTH, AXIS_HEIGHT, TRIPS_HEIGHT = 58, 14, 11  # in pixels
ROW_HEIGHT, MAX_ROWS_HEIGHT = 17, 136
PIXELS_PER_EVENT = 22
MAX_EVENTS = 3000


class Gantt(Drawing):
    """The chart's time runs in events. It scrolls with the playhead; the wheel zooms, and a click or drag seeks."""

    sought = Signal(float)

    def __init__(self, state: SequenceViewState) -> None:
        super().__init__()
        self._state = state
        self._pixels = float(PIXELS_PER_EVENT)
        self._held_left: float | None = None  # the chart stands still under the pointer
        self.setAccessibleName("Gantt chart of the buffers")
        state.changed.connect(self.update)

    def load(self) -> None:
        self.setFixedHeight(min(MAX_ROWS_HEIGHT, ROW_HEIGHT * self._state.buffers) + AXIS_HEIGHT + TRIPS_HEIGHT + 2)

    @property
    def _span(self) -> float:
        """Gives the number of events in view."""
        return min((self.width() - NAMES_WIDTH) / self._pixels, len(self._state.timeline or ()) + 1)

    @property
    def _left(self) -> float:
        """Gives the position on the timeline at the chart's left edge."""
        if self._held_left is not None:
            return self._held_left
        return max(0, min(self._state.position - self._span / 3, len(self._state.timeline or ()) + 1 - self._span))

    @property
    def _row_height(self) -> float:
        return (self.height() - AXIS_HEIGHT - TRIPS_HEIGHT - 2) / self._state.buffers

    def x_of(self, position: float) -> float:
        return NAMES_WIDTH + (position - self._left) / self._span * (self.width() - NAMES_WIDTH)

    def _position_at(self, x: float) -> float:
        return self._left + (x - NAMES_WIDTH) / (self.width() - NAMES_WIDTH) * self._span

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            height = self._row_height
            write(painter, QRectF(4, 0, NAMES_WIDTH, AXIS_HEIGHT), "Step", 10, ink("muted"), align=LEFT)
            write(
                painter,
                QRectF(4, self.height() - TRIPS_HEIGHT - 1, NAMES_WIDTH, TRIPS_HEIGHT),
                "Trips",
                10,
                ink("muted"),
                align=LEFT,
            )
            for buffer in range(self._state.buffers):
                line = QRectF(4, AXIS_HEIGHT + buffer * height, NAMES_WIDTH - 6, height)
                write(painter, line, f"Buffer {buffer + 1}", min(11, height), ink("muted"), align=LEFT)
                painter.fillRect(QRectF(NAMES_WIDTH, line.y() + 0.5, self.width(), height - 1), ink("lane"))
            if timeline := self._state.timeline:
                painter.setClipRect(QRectF(NAMES_WIDTH - 1, 0, self.width(), self.height()))
                self._paint_stays(painter, timeline)
                self._paint_frozen(painter)
                self._paint_marks(painter, timeline)

    def _paint_stays(self, painter: QPainter, timeline: SequenceTimeline) -> None:
        left, height, now = self._left, self._row_height, self._state.position
        pixels = (self.width() - NAMES_WIDTH) / self._span
        for sku in np.flatnonzero((timeline.departs > left) & (timeline.arrives < left + self._span)).tolist():
            start = max(NAMES_WIDTH + (timeline.arrives[sku] - left) * pixels, NAMES_WIDTH - 3)
            end = min(NAMES_WIDTH + (timeline.departs[sku] - left) * pixels, self.width() + 3)
            bar = QRectF(
                start, AXIS_HEIGHT + timeline.buffer_of[sku] * height + 0.5, max(end - start - 1, 0.5), height - 1
            )
            if pixels < 3:
                painter.fillRect(bar, sku_colour(timeline.needs.code(sku)))
            else:
                sku_box(
                    painter,
                    bar,
                    timeline.needs.code(sku),
                    strong=timeline.arrives[sku] < now <= timeline.departs[sku],
                )
            if self._state.found[sku]:
                ring(painter, grown(bar, -2), "caution", dashed=True)

    def _paint_frozen(self, painter: QPainter) -> None:
        if (edge := min(self.x_of(self._state.frozen_events), self.width())) > NAMES_WIDTH:
            area = QRectF(NAMES_WIDTH, AXIS_HEIGHT, edge - NAMES_WIDTH, self.height() - AXIS_HEIGHT - TRIPS_HEIGHT - 2)
            painter.fillRect(area, QBrush(ink("faint"), Qt.BrushStyle.BDiagPattern))
            tag = QRectF(edge - 50, area.top(), 48, 15)
            box(painter, tag, ink("text"))
            write(painter, tag, "frozen", 10, ink("panel"), True)

    def _paint_marks(self, painter: QPainter, timeline: SequenceTimeline) -> None:
        left, free_from = self._left, -100.0
        pixels = (self.width() - NAMES_WIDTH) / self._span
        for event in range(int(left), min(len(timeline), int(left + self._span) + 1)):
            x = NAMES_WIDTH + (event - left) * pixels
            if timeline.trip[event] != NONE:
                mark = centred(QPointF(x + pixels / 2, self.height() - TRIPS_HEIGHT / 2 - 1), min(7, pixels), 7)
                box(
                    painter,
                    mark,
                    ink("accent_text" if event < self._state.position else "stock"),
                    radius=min(3.5, pixels / 2),
                )
            elif (event == 0 or timeline.step[event] != timeline.step[event - 1]) and x >= free_from:
                number = f"{timeline.step[event] + 1:,}"
                write(painter, QRectF(x + 1, 0, 60, AXIS_HEIGHT), number, 10, ink("muted"), align=LEFT)
                free_from = x + 6 * len(number) + 8
        x = self.x_of(self._state.position)
        painter.setPen(QPen(ink("text"), 2))
        painter.drawLine(QLineF(x, AXIS_HEIGHT - 3, x, self.height()))

    def describe(self, point: QPointF) -> str:
        timeline, position = self._state.timeline, self._position_at(point.x())
        if not timeline or point.x() < NAMES_WIDTH:
            return ""
        buffer = (point.y() - AXIS_HEIGHT) // self._row_height
        stays = np.flatnonzero(
            (timeline.buffer_of == buffer) & (timeline.arrives <= position) & (position < timeline.departs)
        )
        if len(stays):
            return self._state.describe_pallet(int(stays[0]))
        trip = self._state.trip_at(int(position))
        return "" if trip == NONE else self._state.describe_unit(int(timeline.trips.unit[trip]))

    def wheelEvent(self, event: QWheelEvent) -> None:
        fewest = (self.width() - NAMES_WIDTH) / min(MAX_EVENTS, len(self._state.timeline or ()) + 1)
        self._pixels = min(max(self._pixels * 1.25 ** (event.angleDelta().y() / 120), fewest), 120)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_left = self._left
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.sought.emit(self._position_at(event.position().x()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.sought.emit(float(np.ceil(self._state.position)))
        self._held_left = None
        self.update()
