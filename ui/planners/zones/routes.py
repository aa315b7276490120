"""The pickers of one order on their routes."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from engine.planners.zones.floor import Floor
from engine.planners.zones.walks import Route
from ui.app.theme import ink
from ui.drawing.canvas import Canvas
from ui.drawing.paint import box, centred, ring


def paint_routes(painter: QPainter, canvas: Canvas, floor: Floor, routes: list[Route], reach: float) -> None:
    """Each picker is `reach` metres along, or back at the depot. A pick is ringed, and filled in once it is made."""
    pickers = []
    for place, route in enumerate(routes):
        lane = (place - (len(routes) - 1) / 2) * min(3, canvas.scale * 1.6 / len(routes))  # side by side, in pixels
        xs = route.along * canvas.scale + canvas.origin.x()
        ys = floor.y_of(route.aisles, route.depth) * canvas.scale + canvas.origin.y() + lane * (route.depth == 0)
        corners = [QPointF(x, y) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]
        pickers.append(QPointF(*(float(np.interp(reach, route.metres, each)) for each in (xs, ys))))
        painter.setPen(QPen(ink("faint"), 1.5))
        painter.drawPolyline(corners)
        painter.setPen(QPen(ink("accent"), 2.5, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
        painter.drawPolyline([*corners[: np.searchsorted(route.metres, reach, "right")], pickers[-1]])
        for location, picked_at in zip(route.picks.tolist(), route.picked_at.tolist(), strict=True):
            rect = canvas.on_screen(QRectF(*floor.cells[location]))
            ring(painter, rect, "accent")
            if picked_at <= reach:
                paint_picked(painter, rect)
    for picker in pickers:
        paint_picker(painter, centred(picker, 12, 12))


def paint_picked(painter: QPainter, rect: QRectF) -> None:
    box(painter, centred(rect.center(), 7, 7), ink("accent"), ink("panel"), 3.5)


def paint_picker(painter: QPainter, rect: QRectF) -> None:
    size = rect.height()
    box(painter, centred(rect.center(), size, size), ink("text"), ink("panel"), size / 2, 1.5)
