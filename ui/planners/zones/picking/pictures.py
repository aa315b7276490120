"""Each route's picture: its own path on one example trip."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine import Monitor
from engine.arrays import ints
from engine.planners.zones.layout import Layout
from engine.planners.zones.routing import route_for
from engine.planners.zones.routing.route import TripPath
from engine.site.building import site_from_columns
from engine.site.draft import Columns
from engine.site.routes import ROUTES
from ui.app.theme import ink
from ui.drawing.paint import box, centred, write
from ui.planners.zones.paths import Trail

PITCH, CROSS_AISLES = 4, (8, 16)
PICKS = {2: (5,), 6: (6, 10), 10: (14,), 14: (3, 10)}  # the depths, by the aisle's offset


def example_paths(_: Monitor) -> dict[str, TripPath]:
    """Walks the example by each route. The routes load numba, so this is a job."""
    aisles, depths = zip(*((str(offset), depth) for offset, depths in PICKS.items() for depth in depths), strict=True)
    sheets: dict[str, Columns] = {
        "Aisles": {"aisle": list(map(str, PICKS)), "offset": list(PICKS), "zone": ["all"] * len(PICKS)},
        "Locations": {"location": list(map(str, range(len(depths)))), "aisle": aisles, "depth": depths},
        "Cross aisles": {"depth": CROSS_AISLES},
    }
    layout = Layout(site_from_columns("Example", sheets))
    return {name: route_for(layout, name).path(ints(np.arange(len(layout)))) for name in ROUTES}


def paint_route(painter: QPainter, rect: QRectF, path: TripPath | None, colour: str) -> None:
    """Paints the example's racks and picks, and a path once it is known. A large picture has arrows."""
    across, down = rect.width() / (max(PICKS) + PITCH / 2), rect.height() / CROSS_AISLES[-1]
    scale, depot, large = np.array([across, -down]), np.array([rect.left(), rect.bottom()]), rect.height() > 80
    clear = 12 if large else 2.5
    (steel := QColor(ink("faint"))).setAlpha(110 if large else 60)
    for offset in (min(PICKS) - PITCH, *PICKS):
        for near, far in zip((0, *CROSS_AISLES), CROSS_AISLES, strict=False):
            middle = QPointF(*np.array([offset + PITCH / 2, (near + far) / 2]) * scale + depot)
            rack = centred(middle, 0.4 * PITCH * across, (far - near) * down - 2 * clear)
            box(painter, rack.intersected(rect), steel, radius=1)
    if path:
        keep = 3.5 if large else 1.5
        corners = np.column_stack((path.offset, path.depth)) * scale + depot
        Trail(corners, (keep, keep), 4.5 if large else rect.width()).paint(painter, ink(colour), 1.8 if large else 1.3)
    size = 9 if large else 3
    for offset, depths in PICKS.items():
        for depth in depths:
            spot = QPointF(*np.array([offset, depth]) * scale + depot)
            box(painter, centred(spot, size, size), ink("caution"), radius=size / 2)
    box(painter, centred(rect.bottomLeft(), 1.4 * size, 1.4 * size), ink("text"), radius=1)


class RoutePicture(QWidget):
    """This is a route's picture in the size for the manual, with the metres of its trip."""

    def __init__(self, name: str, path: TripPath) -> None:
        super().__init__()
        self._title, self._path = f"{ROUTES[name].title}: {path.length:g} m", path
        self.setFixedSize(230, 190)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), ink("panel"))
            write(painter, QRectF(0, 2, self.width(), 20), self._title, 13, ink("text"), True)
            paint_route(painter, QRectF(self.rect()).adjusted(14, 34, -10, -12), self._path, "accent_text")
