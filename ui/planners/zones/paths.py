"""The pickers of one order on their paths."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from engine.planners.zones.geometry import AisleGeometry
from engine.planners.zones.routing.route import TripPath
from ui.app.theme import ink
from ui.drawing.canvas import Canvas
from ui.drawing.paint import box, centred, ring


def paint_paths(
    painter: QPainter, canvas: Canvas, geometry: AisleGeometry, paths: list[TripPath], metres: float
) -> None:
    """Paints each picker so many metres along, or back at the depot. A pick is ringed, and filled in once made."""
    pickers = []
    for place, path in enumerate(paths):
        lane = (place - (len(paths) - 1) / 2) * min(3, canvas.scale * 1.6 / len(paths))  # side by side, in pixels
        xs = path.offset * canvas.scale + canvas.origin.x()
        ys = geometry.y_of(path.aisle, path.depth) * canvas.scale + canvas.origin.y() + lane * path.on_cross_aisle
        corners = [QPointF(x, y) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]
        pickers.append(QPointF(*(float(np.interp(metres, path.metres, each)) for each in (xs, ys))))
        painter.setPen(QPen(ink("faint"), 1.5))
        painter.drawPolyline(corners)
        painter.setPen(QPen(ink("accent"), 2.5, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
        painter.drawPolyline([*corners[: np.searchsorted(path.metres, metres, "right")], pickers[-1]])
        for location, picked_at in zip(path.picks.tolist(), path.picked_at.tolist(), strict=True):
            rect = canvas.on_screen(QRectF(*geometry.cells[location]))
            ring(painter, rect, "accent")
            if picked_at <= metres:
                paint_picked(painter, rect)
    for picker in pickers:
        paint_picker(painter, centred(picker, 12, 12))


def paint_picked(painter: QPainter, rect: QRectF) -> None:
    box(painter, centred(rect.center(), 7, 7), ink("accent"), ink("panel"), 3.5)


def paint_picker(painter: QPainter, rect: QRectF) -> None:
    size = rect.height()
    box(painter, centred(rect.center(), size, size), ink("text"), ink("panel"), size / 2, 1.5)
