"""The refill station: pallets queue, take a buffer and leave; units come from storage, fill and return."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPen

from engine.arrays import NONE, ints
from engine.planners.sequence.timeline import SequenceTimeline
from ui.app.theme import ink
from ui.drawing.canvas import Canvas
from ui.drawing.legend import FOUND, Key, patch, ringed, stripes
from ui.drawing.paint import between, box, centred, eased, grown, part, ring, sku_box, write
from ui.planners.sequence.state import SequenceViewState
from ui.planners.sequence.storage_grid import MIN_PIXELS_FOR_NEEDS, StorageGrid, grid_cells, need_rects, paint_unit
from ui.widgets.basics import LEFT, RIGHT

WORLD = QRectF(0, 0, 1000, 380)
STORAGE = QRectF(0, 0, 360, 380)
QUEUE = QRectF(390, 0, 610, 100)
STATION = QRectF(390, 110, 610, 270)
BUFFERS = QRectF(400, 138, 590, 110)
DOCK = QRectF(420, 262, 400, 108)
EMPTIES = QRectF(868, 286, 112, 58)
LANE = QRectF(360, 286, 60, 60)
QUEUE_PLACES = 6
TITLE_HEIGHT = 28
MIN_SCALE_FOR_TITLES = 0.42  # in a smaller drawing they would cover what they name

# Each movement starts and ends at these fractions of an event.
LEAVES, ARRIVES, FILLS = (0.0, 0.35), (0.15, 0.55), (0.55, 0.95)
OLD_PALLET, NEW_PALLET = (0.1, 0.6), (0.35, 1.0)


def _queue_rect(place: float) -> QRectF:
    return QRectF(QUEUE.x() + 12 + place * 99, QUEUE.y() + 34, 91, 56)


class Station(Canvas):
    closest_scale = 40.0
    pallet_clicked = Signal(int)
    unit_clicked = Signal(int)
    legend_changed = Signal()

    def __init__(self, state: SequenceViewState) -> None:
        super().__init__()
        self._state = state
        self._storage: StorageGrid | None = None
        self._buffer_areas: list[QRectF] = []
        self._drawn_events, self._detailed = 0, False
        self.set_world(WORLD)
        state.changed.connect(self.update)

    def load(self) -> None:
        """Lays the drawing out again, after the state has got another plan."""
        timeline = self._state.timeline
        self._storage = StorageGrid(STORAGE.adjusted(8, TITLE_HEIGHT + 2, -8, -8), timeline) if timeline else None
        cells = grid_cells(BUFFERS, self._state.buffers, 1.3)
        self._buffer_areas = [
            centred(cell.center(), min(cell.width() * 0.94, 150), cell.height() * 0.94) for cell in cells
        ]
        self.redraw()

    def legend(self) -> list[Key]:
        if self._detailed:
            keys = [stripes("Needed", strong=False), stripes("Refilled, a colour a SKU", strong=True)]
        else:
            keys = [patch("Waiting", "faint"), patch("Complete", "good")]
        return [*keys, ringed("Out on a trip"), *[FOUND] * bool(self._state.found.any())]

    def _write_title(self, painter: QPainter, area: QRectF, text: str, strong: bool = False) -> None:
        """Writes in the area's title line: its name at the left if `strong`, or else its status at the right."""
        line = self.on_screen(QRectF(area.x() + 10, area.y() + 2, area.width() - 20, TITLE_HEIGHT))
        if not strong:
            line.setLeft(line.left() + 52)
        size = min(16, max(10, 15 * self.scale)) * (self.scale >= MIN_SCALE_FOR_TITLES)
        write(painter, line, text, size, ink("text" if strong else "muted"), strong, LEFT if strong else RIGHT)

    def paint_backdrop(self, painter: QPainter) -> None:
        painter.fillRect(self.on_screen(LANE), ink("floor"))
        for area, title in ((STORAGE, "Storage"), (QUEUE, "Next pallets"), (STATION, "Refill station")):
            box(painter, self.on_screen(area), ink("floor"), radius=6)
            self._write_title(painter, area, title, strong=True)
        painter.setPen(QPen(ink("faint"), 1, Qt.PenStyle.DashLine))
        lane = self.on_screen(part(LANE, 0, 0.5, 1, 0))
        painter.drawLine(lane.topLeft(), lane.topRight())
        box(painter, self.on_screen(DOCK), ink("lane"), ink("faint"), 5, dashed=True)
        write(painter, self.on_screen(DOCK), "Filling place", min(14, 16 * self.scale), ink("faint"))
        for buffer, place in enumerate(map(self.on_screen, self._buffer_areas)):
            box(painter, place, ink("lane"), ink("line"))
            title = f"Buffer {buffer + 1}" if place.width() > 56 else str(buffer + 1)
            write(painter, part(place, 0, 0.01, 1, 0.22), title, min(13, place.height() * 0.2), ink("muted"))
        if self._storage and self._state.timeline:
            self._drawn_events = self._state.finished_events
            units = ints(np.arange(self._state.timeline.problem.needs.row_count))
            self._storage.paint(painter, units, self._drawn_events, self.scale, self.origin, erase=False)
            self._storage.paint_signs(painter, self.scale, self.origin)
            if self._detailed != (self._storage.side * self.scale >= MIN_PIXELS_FOR_NEEDS):
                self._detailed = not self._detailed
                self.legend_changed.emit()

    def update_backdrop(self, painter: QPainter) -> None:
        if self._storage and self._drawn_events != (events := self._state.finished_events):
            stale = self._storage.served_counts(events) != self._storage.served_counts(self._drawn_events)
            self._storage.paint(painter, ints(np.flatnonzero(stale)), events, self.scale, self.origin, erase=True)
            self._drawn_events = events

    def _buffer_rect(self, timeline: SequenceTimeline, sku: int) -> QRectF:
        return part(self._buffer_areas[timeline.buffer_of[sku]], 0.06, 0.25, 0.88, 0.69)

    def pallet_rects(self) -> dict[int, QRectF]:
        """Returns where each pallet in sight is now, by SKU."""
        timeline, event, progress = self._state.timeline, self._state.event_now, self._state.progress
        if not timeline:
            return {}
        rects = {
            sku: self._buffer_rect(timeline, sku)
            for sku in np.flatnonzero((timeline.arrives <= event) & (timeline.departs >= event)).tolist()
        }
        for sku in rects:
            if timeline.departs[sku] == event:
                rects[sku] = between(rects[sku], EMPTIES, eased(progress, *OLD_PALLET))
        lag = 0.0
        if 0 <= event < len(timeline) and (sku := int(timeline.pallet[event])) != NONE:
            rects[sku] = between(_queue_rect(0), rects[sku], eased(progress, *NEW_PALLET))
            lag = 1 - eased(progress, *NEW_PALLET)
        arrived = int(np.sum(timeline.arrives <= event))
        for place, sku in enumerate(timeline.schedule.entering[arrived : arrived + QUEUE_PLACES].tolist()):
            rects[sku] = _queue_rect(place + lag)
        return rects

    def paint_moving(self, painter: QPainter) -> None:
        state, timeline = self._state, self._state.timeline
        if not (timeline and self._storage):
            return
        self._paint_counts(painter, timeline)
        if state.found.any():
            for unit in np.unique(timeline.problem.needs.row_indices[state.found[timeline.problem.needs.values]])[
                :1500
            ]:
                ring(painter, self.on_screen(self._storage.rect(unit)), "caution", dashed=self._detailed)
        rects = self.pallet_rects()
        for sku in sorted(rects, key=lambda sku: timeline.arrives[sku] == state.event_now):  # the newcomer on top
            self._paint_pallet(painter, timeline, sku, rects[sku])
        event, progress = state.event_now, state.progress
        if (trip := state.trip_at(event - 1)) != NONE and progress < LEAVES[1]:
            self._paint_moving_unit(painter, timeline, trip, 1 - eased(progress, *LEAVES), event)
        if (trip := state.trip_at(event)) != NONE:
            self._paint_moving_unit(painter, timeline, trip, eased(progress, *ARRIVES), event + (progress >= FILLS[1]))
            if FILLS[0] < progress < FILLS[1]:
                self._paint_cases(painter, timeline, trip, eased(progress, *FILLS))

    def _paint_counts(self, painter: QPainter, timeline: SequenceTimeline) -> None:
        assert self._storage
        state, problem = self._state, timeline.problem
        complete = int(np.sum(self._storage.served_counts(state.finished_events) == problem.needs.sizes))
        self._write_title(
            painter,
            STORAGE,
            f"{complete:,} of {problem.needs.row_count:,} complete",
        )
        self._write_title(painter, QUEUE, f"{int(np.sum(timeline.arrives > state.event_now)):,} waiting")
        if state.event_now >= 0:
            self._write_title(
                painter,
                STATION,
                f"step {timeline.step[min(state.event_now, len(timeline) - 1)] + 1:,} of {problem.steps:,}",
            )
        emptied, stack = int(np.sum(timeline.departs + OLD_PALLET[1] <= state.position)), self.on_screen(EMPTIES)
        for level in range(min(emptied, 4)):
            self._paint_boards(painter, part(stack, 0, 0.82 - 0.2 * level, 1, 0.18))
        write(
            painter,
            part(stack, -0.1, 1.05, 1.2, 0.4),
            f"{emptied:,} emptied",
            min(14, max(9, 14 * self.scale)) * (self.scale >= MIN_SCALE_FOR_TITLES),
            ink("muted"),
        )

    @staticmethod
    def _paint_boards(painter: QPainter, rect: QRectF) -> None:
        painter.fillRect(part(rect, 0, 0, 1, 0.45), ink("wood"))
        for left in (0, 0.44, 0.88):
            painter.fillRect(part(rect, left, 0.4, 0.12, 0.6), ink("wood"))

    def _paint_pallet(self, painter: QPainter, timeline: SequenceTimeline, sku: int, place: QRectF) -> None:
        state, rect, site = self._state, self.on_screen(place), timeline.needs.site
        leaving = eased(state.progress, *OLD_PALLET) if timeline.departs[sku] == state.event_now else 0
        if leaving == 1:
            return
        painter.setOpacity(
            1 - eased(place.x(), _queue_rect(QUEUE_PLACES - 1).x(), WORLD.right() - 60) * (place.y() < QUEUE.bottom())
        )
        self._paint_boards(painter, part(rect, 0, 0.84, 1, 0.16))
        painter.setOpacity(painter.opacity() * (1 - leaving))
        number, emptied = timeline.needs.site_skus[sku], timeline.last_served[sku] + FILLS[0] < state.position
        sku_box(
            painter,
            part(rect, 0.02, 0, 0.96, 0.83),
            site.skus[number],
            "empty" if emptied else site.names[number],
            not emptied,
        )
        if state.found[sku]:
            ring(painter, rect, "caution", dashed=True)
        painter.setOpacity(1)

    def _paint_moving_unit(
        self, painter: QPainter, timeline: SequenceTimeline, trip: int, fraction: float, events: int
    ) -> None:
        """Paints a unit this `fraction` of the way from storage, through the lane, to the filling place."""
        assert self._storage
        unit = int(timeline.trips.unit[trip])
        home, gate = self._storage.rect(unit), centred(LANE.center() - QPointF(20, 0), 50, 50)
        box(painter, self.on_screen(grown(home, home.width() * 0.06)), ink("floor"), radius=0)
        ring(painter, grown(self.on_screen(home), -1.5), "accent_text")
        rect = (
            between(home, gate, fraction / 0.55) if fraction < 0.55 else between(gate, DOCK, (fraction - 0.55) / 0.45)
        )
        paint_unit(painter, self.on_screen(rect), timeline, unit, events)

    def _paint_cases(self, painter: QPainter, timeline: SequenceTimeline, trip: int, fraction: float) -> None:
        needs = timeline.problem.needs
        first, end = needs.starts[timeline.trips.unit[trip] :][:2]
        targets = need_rects(self.on_screen(DOCK), end - first)
        for need in timeline.trips.served.row(trip).tolist():
            source = self.on_screen(part(self._buffer_rect(timeline, needs.values[need]), 0.1, 0.1, 0.8, 0.6))
            sku_box(painter, between(source, targets[need - first], fraction), timeline.needs.code(needs.values[need]))

    def _hit_test(self, point: QPointF) -> tuple[int, int]:
        """Returns the pallet and the unit at this pixel, with NONE for what is not there."""
        spot, timeline = self.in_world(point), self._state.timeline
        if not (timeline and self._storage):
            return NONE, NONE
        pallet = next(
            (sku for sku, rect in self.pallet_rects().items() if rect.contains(spot) and rect != EMPTIES), NONE
        )
        docked = self._state.trip_at(self._state.event_now)
        if docked != NONE and DOCK.contains(spot):
            return NONE, int(timeline.trips.unit[docked])
        return pallet, self._storage.unit_at(spot)

    def describe(self, point: QPointF) -> str:
        pallet, unit = self._hit_test(point)
        if pallet != NONE:
            return self._state.describe_pallet(pallet)
        return "" if unit == NONE else self._state.describe_unit(unit)

    def click(self, point: QPointF) -> None:
        pallet, unit = self._hit_test(point)
        if pallet != NONE:
            self.pallet_clicked.emit(pallet)
        elif unit != NONE:
            self.unit_clicked.emit(unit)
