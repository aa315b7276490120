"""The floor plan of the pods, with more detail the closer one comes."""

from enum import Enum, auto

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPen

from engine.arrays import NONE, Flags, Ints, ints
from engine.planners.pods.floor import PodFloorPlan, floor_plan_of
from engine.site.cells.column import Objects
from ui.app.theme import ink, sku_colour
from ui.drawing.canvas import Canvas
from ui.drawing.legend import EMPTY, FOUND, Key, patch, ringed, stripes
from ui.drawing.paint import (
    SIGN_TEXT,
    between,
    box,
    centred,
    eased,
    fill_rects,
    grown,
    paint_lock,
    part,
    ring,
    text_width,
    write,
)
from ui.planners.pods.state import PodViewMode, PodViewState, slot_grid

GAP, RIM, HEADER = 0.04, 0.035, 0.27  # shares of a cell: round a pod, within it, and for its code
SLOTS_FROM, LABELS_FROM, CLOSE_UP = 17, 84, 150  # pixels to a cell
MAX_SLOTS_DRAWN = 12_000
MAX_RINGS = 1500
SMALLEST_CODE, SIGN_SPACING, SIGNS_FROM = 9, (70, 36), 500  # pixels: of text, between signs, and of the canvas's width


class PodDetail(Enum):
    """The level of detail says what the floor plan draws of each pod."""

    GAUGE = auto()  # only how full it is
    SLOTS = auto()
    LABELS = auto()  # its slots, with their SKUs' codes


class PodFloor(Canvas):
    slot_clicked = Signal(int)
    legend_changed = Signal()

    def __init__(self, state: PodViewState) -> None:
        super().__init__()
        self.state = state
        self.floor: PodFloorPlan | None = None
        self.alike: Flags | None = None  # the slots to grey out
        self._drawn = state.assignment
        self._detail = PodDetail.GAUGE
        self._in_view = np.zeros(0, bool)
        self.signs: list[tuple[QRectF, str]] = []  # of some pods, while the pods are too small for their codes
        self._code_width = 0.0  # of the longest code, at its smallest
        state.changed.connect(self.update)

    def load(self) -> None:
        """Lays the floor out again, once the state has got other pods or another plan."""
        slots = self.state.slots
        self.floor = floor = floor_plan_of(slots) if slots else None
        if slots and floor:
            places = ints(np.arange(len(slots)) - slots.pod_starts[slots.pod_of])
            left, top, width, height = slot_grid(np.diff(slots.pod_starts)[slots.pod_of], places)
            across, down = 1 - 2 * (GAP + RIM), 1 - 2 * GAP - RIM - HEADER
            x, y = floor.columns[slots.pod_of] + GAP + RIM, floor.rows[slots.pod_of] + GAP + HEADER
            self._cells = np.column_stack((x + left * across, y + top * down, width * across, height * down))
            self._code_width = text_width(max(slots.pod_codes, key=len), SMALLEST_CODE, True)
            self._station_depth = max(0.8, floor.width / 30)
            self.set_world(QRectF(0, 0, floor.width, floor.height + self._station_depth))
        self.redraw()

    def pod_rect(self, pod: int) -> QRectF:
        assert self.floor
        return QRectF(self.floor.columns[pod] + GAP, self.floor.rows[pod] + GAP, 1 - 2 * GAP, 1 - 2 * GAP)

    def slot_rect(self, slot: int) -> QRectF:
        return QRectF(*self._cells[slot].tolist())

    def slot_at(self, point: QPointF) -> int:
        """Returns the nearest slot of the pod at this pixel, or NONE."""
        if not (self.floor and self.state.slots):
            return NONE
        x, y = self.in_world(point).x(), self.in_world(point).y()
        pods = np.flatnonzero((self.floor.columns == np.floor(x)) & (self.floor.rows == np.floor(y)))
        if not len(pods):
            return NONE
        slots = self.state.slots.of_pod(pods[0])
        cells = self._cells[slots]
        return slots[int(np.argmin(np.square(cells[:, :2] + cells[:, 2:] / 2 - (x, y)).sum(axis=1)))]

    @property
    def shows_slots(self) -> bool:
        return self._detail is not PodDetail.GAUGE

    @property
    def shows_codes(self) -> bool:
        """Tells whether each pod is large enough for its own code."""
        return self.shows_slots and self._code_size >= SMALLEST_CODE and self._code_width <= 0.88 * self.scale

    @property
    def _code_size(self) -> float:
        return min(16, 0.95 * HEADER * self.scale)

    def _place_signs(self, floor: PodFloorPlan, codes: Objects) -> None:
        """Puts a sign above the first pod of each block, or of every few blocks if they are close together."""
        self.signs = []
        if self.shows_codes or self.width() < SIGNS_FROM:
            return
        first = (
            self._in_view & np.isin(floor.columns - 1, floor.lane_columns) & np.isin(floor.rows - 1, floor.lane_rows)
        )
        across = max(SIGN_SPACING[0], self._code_width * SIGN_TEXT / SMALLEST_CODE + 16)
        for places, spacing in ((floor.columns, across), (floor.rows, SIGN_SPACING[1])):
            kept: list[int] = []
            for place in np.unique(places[first]).tolist():
                if not kept or (place - kept[-1]) * self.scale >= spacing:
                    kept.append(place)
            first &= np.isin(places, kept)
        for pod in np.flatnonzero(first).tolist():
            corner, width = self.on_screen(self.pod_rect(pod)).topLeft(), text_width(codes[pod], SIGN_TEXT) + 6
            self.signs.append((QRectF(corner.x(), corner.y() - SIGN_TEXT - 4, width, SIGN_TEXT + 3), codes[pod]))

    def legend(self) -> list[Key]:
        return [
            stripes("Incoming (+), a colour a SKU", strong=True) if self.shows_slots else patch("Incoming", "accent"),
            stripes("Stored", strong=False) if self._detail is PodDetail.LABELS else patch("Stored", "stock"),
            EMPTY,
            *[Key("Locked", paint_lock)] * bool(self.state.locked),
            ringed("Selected"),
            *[FOUND] * bool(len(self.state.found)),
        ]

    def paint_backdrop(self, painter: QPainter) -> None:
        if not (self.floor and self.state.slots):
            return
        floor, view = self.floor, self.view
        self._in_view = (
            (floor.columns + 1 > view.left())
            & (floor.columns < view.right())
            & (floor.rows + 1 > view.top())
            & (floor.rows < view.bottom())
        )
        crowded = np.diff(self.state.slots.pod_starts)[self._in_view].sum() > MAX_SLOTS_DRAWN
        if self.scale < SLOTS_FROM or crowded:
            detail = PodDetail.GAUGE
        else:
            detail = PodDetail.SLOTS if self.scale < LABELS_FROM else PodDetail.LABELS
        if detail != self._detail:
            self._detail = detail
            self.legend_changed.emit()
        self._paint_lanes(painter, floor)
        self._paint_stations(painter, floor)
        self._paint_pods(painter, self._in_view)
        self._place_signs(floor, self.state.slots.pod_codes)
        if self.alike is not None:  # a gauge shows no slots, so from afar only whole pods are greyed out
            whole = np.bincount(self.state.slots.pod_of, ~self.alike) == 0
            pods = np.column_stack((floor.columns, floor.rows, np.ones((len(whole), 2))))
            self.greyed_out = self._cells[self.alike] if self.shows_slots else pods[whole]

    def update_backdrop(self, painter: QPainter) -> None:
        if self.state.slots and self._drawn is not self.state.assignment:
            stale = np.zeros_like(self._in_view)
            stale[self.state.slots.pod_of[self._drawn != self.state.assignment]] = True
            for pod in np.flatnonzero(stale & self._in_view).tolist():
                painter.fillRect(self.on_screen(grown(self.pod_rect(pod), GAP)), ink("floor"))
            self._paint_pods(painter, stale & self._in_view)

    def _paint_lanes(self, painter: QPainter, floor: PodFloorPlan) -> None:
        painter.fillRect(self.on_screen(QRectF(0, 0, floor.width, floor.height)), ink("floor"))
        lanes = [QRectF(x + 0.08, 0.08, 0.84, floor.height - 0.16) for x in floor.lane_columns.tolist()]
        lanes += [QRectF(0.08, y + 0.08, floor.width - 0.16, 0.84) for y in floor.lane_rows.tolist()]
        lanes = [self.on_screen(lane) for lane in lanes if lane.intersects(self.view)]
        for lane in lanes:
            painter.fillRect(lane, ink("lane"))
        if self.scale > 20:
            painter.setPen(QPen(ink("line"), 1, Qt.PenStyle.DashLine))
            for lane in lanes:
                middle = grown(lane, -0.42 * self.scale)
                painter.drawLine(QLineF(middle.topLeft(), middle.bottomRight()))

    def _station_rect(self, floor: PodFloorPlan, station: int) -> QRectF:
        """Returns where a station stands. Station 0 refills, and the others pick."""
        pitch = floor.width / (floor.picking_stations + 1)
        centre = QPointF((station + 0.5) * pitch, floor.height + self._station_depth * 0.55)
        return centred(centre, min(0.9 * pitch, 4 * self._station_depth), self._station_depth * 0.9)

    def _paint_stations(self, painter: QPainter, floor: PodFloorPlan) -> None:
        for station in range(floor.picking_stations + 1):
            rect = self.on_screen(self._station_rect(floor, station))
            box(
                painter,
                rect,
                ink("hover" if station else "accent_soft"),
                ink("line" if station else "accent"),
            )
            title = f"Picking {station}" if station else "Refill station"
            write(
                painter,
                grown(rect, -2),
                title,
                min(rect.height() * 0.6, max(12, self.scale / 6)),
                ink("text"),
            )

    def _paint_pods(self, painter: QPainter, wanted: Flags) -> None:
        state, slots = self.state, self.state.slots
        assert slots and self.floor
        self._drawn, only_changes = state.assignment, state.mode is PodViewMode.CHANGES
        is_new = state.assignment != slots.stored
        incoming, stored = (
            np.bincount(slots.pod_of[held], minlength=slots.pod_count) / np.diff(slots.pod_starts)
            for held in (is_new, (slots.stored != NONE) & (not only_changes))
        )
        pods, side = np.flatnonzero(wanted), (1 - 2 * GAP) * self.scale
        lefts = (self.floor.columns[pods] + GAP) * self.scale + self.origin.x()
        tops = (self.floor.rows[pods] + GAP) * self.scale + self.origin.y()
        old, new, whole = stored[pods], incoming[pods], np.ones(len(pods))
        if not self.shows_slots:  # a gauge has the stored share at the bottom, and the incoming on top of it
            for colour, top, height in (("panel", whole, whole), ("stock", old, old), ("accent", old + new, new)):
                rects = np.column_stack((lefts, tops + side * (1 - top), side * whole, side * height))
                fill_rects(painter, rects[height > 0], ink(colour))
            return
        columns = (each.tolist() for each in (pods, lefts, tops, (new == 0) & only_changes))
        for pod, left, top, faded in zip(*columns, strict=True):
            rect = QRectF(left, top, side, side)
            box(painter, rect, None if faded else ink("panel"), ink("line" if faded else "faint"), side / 20, 0.8)
            if self.shows_codes:
                header = part(rect, 0.02, 0, 0.96, HEADER / (1 - 2 * GAP))
                write(painter, header, slots.pod_codes[pod], self._code_size, ink("muted"), True)
        shown = wanted[slots.pod_of] & (is_new | (not only_changes))
        self._paint_slots(painter, ints(np.flatnonzero(shown)), is_new)

    def _paint_slots(self, painter: QPainter, slots: Ints, is_new: Flags) -> None:
        assert self.state.slots
        gap = min(1.5, self.scale / 70)
        shift = (self.origin.x() + gap, self.origin.y() + gap, -2 * gap, -2 * gap)
        cells, codes = (self._cells[slots] * self.scale + shift).tolist(), self.state.slots.site.skus
        held, stock = self.state.assignment[slots].tolist(), ink("stock")
        for slot, cell, sku, new in zip(slots.tolist(), cells, held, is_new[slots].tolist(), strict=True):
            if self._detail is PodDetail.LABELS or (sku == NONE and self.scale > 48):
                self.state.paint_slot(painter, QRectF(*cell), slot)
            elif sku != NONE:
                painter.fillRect(QRectF(*cell), sku_colour(codes[sku]) if new else stock)

    def paint_moving(self, painter: QPainter) -> None:
        state = self.state
        if not (state.slots and self.floor):
            return
        for rect, code in self.signs:
            painter.fillRect(rect, ink("lane"))
            write(painter, rect, code, SIGN_TEXT, ink("text"))
        if len(state.found):
            found = np.flatnonzero(np.isin(state.assignment, state.found) & self._in_view[state.slots.pod_of])
            for slot in found[:MAX_RINGS].tolist():
                ring(painter, self.on_screen(self.slot_rect(slot)), "caution", dashed=self.scale > 30)
        if state.selected != NONE:
            ring(painter, self.on_screen(self.pod_rect(state.slots.pod_of[state.selected])), "accent_text")
            if self._detail is PodDetail.LABELS:
                ring(painter, grown(self.on_screen(self.slot_rect(state.selected)), -2), "text")
        state.paint_marks(painter, lambda slot: self.on_screen(self.slot_rect(slot)))
        if state.in_flight:
            self._paint_flight(painter, self.floor, *state.in_flight)

    def _paint_flight(self, painter: QPainter, floor: PodFloorPlan, slot: int, progress: float) -> None:
        """Paints a SKU as it flies from the refill station, or the edge of the view, and drops into its slot."""
        goal, start = (
            grown(self.on_screen(self.slot_rect(slot)), -0.5),
            self.on_screen(self._station_rect(floor, 0)).center(),
        )
        start = QPointF(min(max(start.x(), -40), self.width() + 40), min(max(start.y(), -20), self.height() + 20))
        width, height = max(goal.width() * 1.1, 76), max(goal.height() * 1.1, 20)
        above = centred(goal.center() - QPointF(0, height * 1.2), width, height)
        rect = between(
            between(centred(start, width, height), above, eased(progress, 0, 0.65)), goal, eased(progress, 0.65, 1)
        )
        painter.setPen(QPen(ink("accent_text"), 1, Qt.PenStyle.DotLine))
        painter.drawLine(rect.center(), goal.center())
        self.state.paint_incoming(painter, rect, slot)

    def describe(self, point: QPointF) -> str:
        slot = self.slot_at(point)
        return "" if slot == NONE else self.state.describe(slot)

    def click(self, point: QPointF) -> None:
        self.slot_clicked.emit(self.slot_at(point))

    def close_up(self, pod: int) -> None:
        self.look_at(self.pod_rect(pod).center(), max(self.scale, CLOSE_UP))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.state.slots and (slot := self.slot_at(event.position())) != NONE:
            self.close_up(self.state.slots.pod_of[slot])
