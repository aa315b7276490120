"""The pickers of one cart on their paths."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.arrays import Floats
from engine.planners.zones.geometry import AISLE_SHARE, CROSS_AISLE, AisleGeometry
from engine.planners.zones.routing.route import TripPath
from ui.app.theme import ink
from ui.drawing.legend import Key
from ui.drawing.paint import box, centred

ARROW_SPACING = 70  # pixels
FEW_PICKS = 60
WIDEST_FILL = 28  # pixels; in a close-up, more would cover the SKU's code


class Trail:
    """A trail is a path in pixels. It keeps to one side, so that a stretch walked twice shows as two lines.

    `keep` is how far: along an aisle, and along a cross aisle. `arrow` is the size of the arrowheads.
    """

    def __init__(self, corners: Floats, keep: tuple[float, float], arrow: float) -> None:
        steps = np.diff(corners, axis=0)
        lengths = np.hypot(*steps.T)
        self._legs = np.flatnonzero(lengths > 0)  # by the corner that each starts from
        self._corners, lengths = corners, lengths[self._legs]
        ahead = steps[self._legs] / lengths[:, None]
        right = ahead[:, ::-1] * (-1, 1)
        aside = right * keep * (-1 if corners[:, 0].mean() > corners[0, 0] else 1)  # so the way home crosses least
        starts, ends = corners[self._legs] + aside, corners[self._legs + 1] + aside
        turns = np.flatnonzero(abs((ahead[1:] * ahead[:-1]).sum(axis=1)) < 0.5)
        starts[turns + 1] = ends[turns] = ends[turns] + aside[turns + 1]
        self._ends = np.hstack((starts, ends))
        # Each leg has its line, and one that joins it to the next: that is the bend where the picker turns back.
        points = self._ends.reshape(-1, 2)
        self._lines = [QLineF(*line) for line in np.hstack((points[:-1], points[1:])).tolist()]

        counts = np.where(lengths < 4 * arrow, 0, np.ceil(lengths / ARROW_SPACING)).astype(int)
        leg = np.repeat(np.arange(len(counts)), counts)
        share = (np.arange(len(leg)) - (np.cumsum(counts) - counts)[leg] + 0.62) / counts[leg]  # so that two never meet
        tips = starts[leg] + (ends - starts)[leg] * share[:, None]
        barbs = [np.hstack((tips, tips + (side * 0.7 * right - ahead)[leg] * arrow)) for side in (-1, 1)]
        self._arrows_at = leg + share
        self._arrows = [QLineF(*line) for line in np.hstack(barbs).reshape(-1, 4).tolist()]

    def paint(self, painter: QPainter, colour: QColor, weight: float) -> None:
        _draw_lines(painter, self._lines + self._arrows, colour, weight)

    def paint_until(self, painter: QPainter, corner: int, point: QPointF, colour: QColor, weight: float) -> QPointF:
        """Paints the trail as far as a point on the way from a corner to the next. Returns that point on the trail."""
        if (leg := int(np.searchsorted(self._legs, corner, "right")) - 1) < 0:
            return point
        start, end = self._corners[self._legs[leg] : self._legs[leg] + 2]
        share = min(1.0, float(np.hypot(*(point.toTuple() - start)) / np.hypot(*(end - start))))
        line = self._lines[2 * leg]
        last = QLineF(line.p1(), line.pointAt(share))
        arrows = self._arrows[: 2 * np.searchsorted(self._arrows_at, leg + share)]
        _draw_lines(painter, [*self._lines[: 2 * leg], last, *arrows], colour, weight)
        return last.p2()


def _draw_lines(painter: QPainter, lines: list[QLineF], colour: QColor, weight: float) -> None:
    painter.setPen(QPen(colour, weight))
    if lines:
        painter.drawLines(lines)


class CartOnFloor:
    """This holds a cart's trips in the pixels of one view, so that a frame has little left to work out."""

    def __init__(self, geometry: AisleGeometry, paths: Sequence[TripPath], scale: float, origin: QPointF) -> None:
        self._geometry, self._paths, self._scale, self._origin = geometry, paths, scale, origin
        lane = AISLE_SHARE * geometry.pitch * scale
        keep, self._weight = float(np.clip(lane / 4, 0.8, 5)), float(np.clip(lane / 6, 1, 2.5))
        apart = min(keep + 1, 0.42 * CROSS_AISLE * scale / len(paths))  # the pickers share the cross aisles
        self._trails = []
        for place, path in enumerate(paths):
            corners = np.column_stack((path.offset, geometry.y_of(path.aisle, path.depth))) * scale + origin.toTuple()
            self._trails.append(Trail(corners, (keep, apart * (place + 1)), float(np.clip(lane / 3, 2.5, 6))))
        picked_at = np.concatenate([path.picked_at for path in paths])
        in_turn = np.argsort(picked_at)
        cells = geometry.cells[np.concatenate([path.picks for path in paths])[in_turn]] * scale
        least = 6 if len(cells) <= FEW_PICKS else 3  # pixels: from afar, many large marks would hide the path
        centres, sizes = cells[:, :2] + cells[:, 2:] / 2 + origin.toTuple(), np.maximum(cells[:, 2:], least)
        self._picked_at, self._edge = picked_at[in_turn], 2 if sizes.min() > 5 else 1
        self._rings = [QRectF(*rect) for rect in np.hstack((centres - sizes / 2, sizes)).tolist()]

    def shows(self, paths: Sequence[TripPath], scale: float, origin: QPointF) -> bool:
        return paths is self._paths and (scale, origin) == (self._scale, self._origin)

    def paint(self, painter: QPainter, metres: float) -> None:
        """Paints each picker so many metres along, or back at the depot, and marks the picks made and to come."""
        made = int(np.searchsorted(self._picked_at, metres, "right"))
        _paint_picks(painter, self._rings[made:], False, self._edge)
        _paint_picks(painter, self._rings[:made], True, self._edge)
        for trail in self._trails:
            trail.paint(painter, ink("faint"), 1)
        pickers = [
            trail.paint_until(painter, *self._reached(path, metres), ink("accent_text"), self._weight)
            for path, trail in zip(self._paths, self._trails, strict=True)
        ]
        for picker in pickers:
            paint_picker(painter, centred(picker, 12, 12))

    def _reached(self, path: TripPath, metres: float) -> tuple[int, QPointF]:
        """Returns the last corner that a picker has passed, and where they are."""
        corner = int(np.searchsorted(path.metres, metres, "right")) - 1
        x, depth = (float(np.interp(metres, path.metres, each)) for each in (path.offset, path.depth))
        y = float(self._geometry.y_of(path.aisle[corner : corner + 1], np.array([depth]))[0])
        return corner, QPointF(x, y) * self._scale + self._origin


def _paint_picks(painter: QPainter, rects: list[QRectF], made: bool, edge: int = 2) -> None:
    """Outlines the locations to pick from, and fills them once the pick is `made`."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(ink("accent"), edge, j=Qt.PenJoinStyle.MiterJoin))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if rects:
        painter.drawRects(rects)
    for rect in rects if made else ():
        painter.fillRect(rect.adjusted(max(0, rect.width() - WIDEST_FILL), 0, 0, 0), ink("accent"))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


TO_PICK = Key("To pick", lambda painter, rect: _paint_picks(painter, [rect], False), 13)
PICKED = Key("Picked", lambda painter, rect: _paint_picks(painter, [rect], True), 13)


def paint_picker(painter: QPainter, rect: QRectF) -> None:
    size = rect.height()
    box(painter, centred(rect.center(), size, size), ink("text"), ink("panel"), size / 2, 1.5)
