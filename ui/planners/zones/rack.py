"""One side of an aisle from the front, today above the plan."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent

from engine.arrays import NONE, Floats, Ints
from engine.planners.zones.geometry import Rack
from ui.app.theme import ink
from ui.drawing.canvas import MARGIN, Canvas
from ui.drawing.paint import box, grown, ring, write
from ui.planners.zones.cells import GAPS_FROM, paint_cells
from ui.planners.zones.floor import CLOSE_UP
from ui.planners.zones.state import PLAN, TODAY, ZoneViewState
from ui.widgets.basics import LEFT, RIGHT

GUTTER, HEADER, GAP = 148, 18, 7  # pixels: for the levels' names, for the depths, and below each rack
SHELF, TALLEST_SHELF = 18, 44  # pixels


class RackFront(Canvas):
    """The drawing zooms and pans along the aisle only, so that all levels and their names stay in sight."""

    location_clicked = Signal(int, int)  # the side, and the location

    def __init__(self, state: ZoneViewState) -> None:
        super().__init__()
        self.state = state
        self.rack: Rack | None = None
        self._drawn = list(state.slottings)
        self.setMinimumHeight(40)
        self.setAccessibleName("The rack from the front")
        state.changed.connect(self._follow_state)

    @property
    def sides(self) -> list[int]:
        return [TODAY, PLAN] if self.state.plan else [TODAY]

    @property
    def wanted_height(self) -> int:
        return HEADER + len(self.sides) * (GAP + SHELF * (len(self.rack.levels) if self.rack else 1))

    def _follow_state(self) -> None:
        if self.rack is not self.state.rack:
            self.rack = self.state.rack
            self._fit_world()
        if any(old is not new for old, new in zip(self._drawn, self.state.slottings, strict=True)):
            self.redraw()
        self.update()

    def _fit_world(self) -> None:
        if rack := self.rack:
            first, end = float(rack.start.min()), float((rack.start + rack.length).max())
            gutter = (end - first) * GUTTER / max(1, self.width() - GUTTER - 2 * MARGIN)
            self.set_world(QRectF(first - gutter, 0, end - first + gutter, 1e-6))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_world()
        super().resizeEvent(event)

    def _frame(self, side: int) -> QRectF:
        """Returns the band of the widget that today's rack or the plan's has."""
        assert self.rack
        height = min((self.height() - HEADER) / len(self.sides) - GAP, TALLEST_SHELF * len(self.rack.levels))
        return QRectF(0, HEADER + side * (height + GAP), self.width(), height)

    def cells(self, side: int) -> Floats:
        """Returns the left, top, width and height of each of the rack's locations, in pixels."""
        assert self.rack
        rack, frame = self.rack, self._frame(side)
        height = np.full(len(rack.shelf), frame.height() / len(rack.levels))
        left, top = rack.start * self.scale + self.origin.x(), frame.bottom() - (rack.shelf + 1) * height
        return np.column_stack((left, top, rack.length * self.scale, height))

    def location_at(self, point: QPointF) -> tuple[int, int]:
        """Returns the side and the location under a point. The location may be NONE."""
        x, y = point.x(), point.y()
        for side in self.sides if self.rack and x >= GUTTER else ():
            left, top, width, height = self.cells(side).T
            if self.rack and len(
                hits := np.flatnonzero((left <= x) & (x < left + width) & (top <= y) & (y < top + height))
            ):
                return side, int(self.rack.locations[hits[0]])
        return TODAY, NONE

    def paint_backdrop(self, painter: QPainter) -> None:
        self._drawn = list(self.state.slottings)
        if not (rack := self.rack):
            return
        self._paint_names(painter, rack)
        painter.setClipRect(self.rect().adjusted(GUTTER, 0, 0, 0))
        for side in self.sides:
            cells, frame = self.cells(side), self._frame(side)
            seen = (cells[:, 0] + cells[:, 2] > GUTTER) & (cells[:, 0] < self.width())
            gaps = bool(np.median(cells[:, 2:].min(axis=1)) >= GAPS_FROM)
            paint_cells(painter, self.state, side, rack.locations[seen], cells[seen], gaps)
            left, right = cells[:, 0].min(), (cells[:, 0] + cells[:, 2]).max()
            painter.fillRect(QRectF(left, frame.bottom(), right - left, 2), ink("faint"))
        self._paint_depths(painter, rack)
        painter.setClipping(False)

    def _paint_names(self, painter: QPainter, rack: Rack) -> None:
        assert self.state.geometry
        geometry, first = self.state.geometry, int(rack.locations[0])
        aisle = geometry.layout.aisle_codes[geometry.layout.aisle_of[first]]
        title = f"Aisle {aisle}, {('left', 'right')[geometry.side[first]]}"
        write(painter, QRectF(4, 0, GUTTER - 8, HEADER), title, 12, ink("text"), True, LEFT)
        for side in self.sides:
            frame = self._frame(side)
            height = frame.height() / len(rack.levels)
            write(
                painter, QRectF(4, frame.y(), 42, frame.height()), ("Today", "Plan")[side], 12, ink("text"), align=LEFT
            )
            for shelf, location in enumerate(rack.levels.tolist()):
                line = QRectF(46, frame.bottom() - (shelf + 1) * height, GUTTER - 46, height)
                name = self.state.level_text(location) or "no level"
                write(painter, line, name, min(11, height), ink("muted"), align=RIGHT)

    def _paint_depths(self, painter: QPainter, rack: Rack) -> None:
        assert self.state.geometry
        depths, cells, free = self.state.geometry.layout.depth[rack.locations], self.cells(TODAY), 0.0
        for depth in np.unique(depths).tolist():
            bay = cells[depths == depth]
            middle = (bay[:, 0].min() + (bay[:, 0] + bay[:, 2]).max()) / 2
            if free <= middle - 24 < self.width():
                write(painter, QRectF(middle - 24, 0, 48, HEADER), f"{depth:g} m", 10, ink("muted"))
                free = middle + 24

    def update_backdrop(self, painter: QPainter) -> None:
        """Does nothing, as a rack is small enough to be drawn anew."""

    def paint_moving(self, painter: QPainter) -> None:
        if not (rack := self.rack):
            return
        painter.setClipRect(self.rect().adjusted(GUTTER, 0, 0, 0))
        for side in self.sides:
            marks: tuple[tuple[Ints | int, str, bool], ...] = (
                (self.state.places[side][self.state.found], "text", True),
                (self.state.marked(side), self.state.selection_colour, False),
            )
            for locations, colour, dashed in marks:
                for cell in self.cells(side)[np.isin(rack.locations, locations)].tolist():
                    box(painter, grown(QRectF(*cell), -1), None, ink("panel"), weight=2)
                    ring(painter, grown(QRectF(*cell), -1), colour, dashed)
        painter.setClipping(False)

    def describe(self, point: QPointF) -> str:
        side, location = self.location_at(point)
        return "" if location == NONE else self.state.describe(side, location)

    def click(self, point: QPointF) -> None:
        self.location_clicked.emit(*self.location_at(point))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.rack:
            centre = QPointF(self.in_world(event.position()).x(), 0)
            self.look_at(centre, max(self.scale, CLOSE_UP / float(np.median(self.rack.length))))
