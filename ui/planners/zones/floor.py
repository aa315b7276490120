"""A floor plan of the picking aisles, to scale, with a heat map of the picks."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPen

from engine.arrays import NONE, Flags, Ints, ints
from engine.planners.zones.construction.chains import STAGED
from engine.planners.zones.geometry import CROSS_AISLE, AisleGeometry
from ui.app.theme import ink
from ui.drawing.canvas import Canvas
from ui.drawing.paint import (
    SIGN_TEXT,
    between,
    box,
    centred,
    eased,
    grown,
    paint_lock,
    part,
    ring,
    sku_box,
    text_width,
    write,
)
from ui.planners.zones.cells import GAPS_FROM, paint_cells
from ui.planners.zones.paths import CartOnFloor
from ui.planners.zones.state import PLAN, ZoneViewState
from ui.widgets.basics import LEFT

GRIP_FROM, CLOSE_UP = 8, 84  # pixels across a location
MAX_MARKS = 1500
LEAST_SIGN_LINE = 7  # pixels; in less, a code would cover the racks
DEPOT, STAGING_PLACE = 0, 1  # in the order in which their boxes are drawn


class ZoneFloor(Canvas):
    location_clicked = Signal(int, int)  # the side, and the location

    def __init__(self, state: ZoneViewState, side: int) -> None:
        super().__init__()
        self.state, self.side = state, side
        self.marks_rack = False
        self._cart: CartOnFloor | None = None
        self._drawn = state.slottings[side]
        self._in_view = np.zeros(0, bool)
        state.changed.connect(self.update)

    def load(self) -> None:
        """Fits the drawing to the state, once that has other aisles or another plan."""
        if geometry := self.state.geometry:
            world = QRectF()
            for rect in (
                *self._bands(geometry).values(),
                *self._front_lanes(geometry),
                self._front_box(geometry, DEPOT),
                self._front_box(geometry, STAGING_PLACE),
            ):
                world = world.united(rect)
            self.set_world(world)
        self.redraw()

    def rect_of(self, location: int) -> QRectF:
        """Returns a location's rectangle in metres. STAGED gives the staging place, as does NONE for a new SKU."""
        assert self.state.geometry
        return (
            self._front_box(self.state.geometry, STAGING_PLACE)
            if location in (NONE, STAGED)
            else QRectF(*self.state.geometry.cells[location])
        )

    def location_at(self, point: QPointF) -> int:
        spot = self.in_world(point)
        return self.state.geometry.location_at(spot.x(), spot.y()) if self.state.geometry else NONE

    def cross_aisle_at(self, point: QPointF) -> tuple[int, float] | None:
        """Returns the wing and the depth of the cross aisle under a point. From afar, it is easier to hit."""
        for depth in self.state.cross_aisles.tolist() if self.state.geometry else ():
            for wing, lane in enumerate(self.lanes(depth)):
                if centred(lane.center(), lane.width(), max(lane.height(), 6)).contains(point):
                    return wing, depth
        return None

    def lanes(self, depth: float) -> list[QRectF]:
        """Returns a cross aisle's rectangle in each wing, in pixels."""
        geometry = self.state.geometry
        assert geometry
        return [self.on_screen(QRectF(*geometry.lane(wing, depth))) for wing in geometry.wings]

    @property
    def cell_pixels(self) -> float:
        return float(self.state.geometry.cells[0, 2] * self.scale) if self.state.geometry else 0

    def close_up(self, location: int) -> None:
        self.look_at(self.rect_of(location).center(), self.scale * max(1, CLOSE_UP / self.cell_pixels))

    @staticmethod
    def _bands(geometry: AisleGeometry) -> dict[tuple[int, int], QRectF]:
        """Returns a rectangle round each run of one zone's aisles and their names, by the zone and its first aisle."""
        bands: dict[tuple[int, int], QRectF] = {}
        key, previous = (NONE, NONE), None
        for aisle in np.lexsort((geometry.layout.offset, geometry.direction, geometry.base)).tolist():
            zone, direction = int(geometry.layout.zone[aisle]), geometry.direction[aisle]
            kind = zone, direction, geometry.base[aisle]
            key, previous = key if kind == previous else (zone, aisle), kind
            names = 2 * geometry.label_height
            strip = QRectF(*geometry.strips[aisle]).adjusted(0, -names * (direction < 0), 0, names * (direction > 0))
            bands[key] = bands.get(key, strip).united(strip)
        return bands

    @staticmethod
    def _front_lanes(geometry: AisleGeometry) -> list[QRectF]:
        left, right = min(0, geometry.layout.offset.min()), max(0, geometry.layout.offset.max())
        width = right - left + geometry.pitch
        return [centred(QPointF((left + right) / 2, y), width, CROSS_AISLE) for y in np.unique(geometry.base).tolist()]

    @staticmethod
    def _front_box(geometry: AisleGeometry, which: int) -> QRectF:
        """Returns the depot's or the staging place's box: below the cross aisle, or at its end if aisles lie there."""
        width, height = 3.4 * geometry.label_height, 1.3 * geometry.label_height
        if (geometry.direction < 0).all():
            return QRectF((1.15 * which - 0.5) * width, CROSS_AISLE / 2, width, height)
        end = min(0, geometry.layout.offset.min() - geometry.pitch / 2)
        return QRectF(end - width, (1.2 * which - 0.5) * height, width, height)

    def paint_backdrop(self, painter: QPainter) -> None:
        if not (geometry := self.state.geometry):
            return
        size = min(13, geometry.label_height * self.scale * 0.8)
        for (zone, aisle), band in self._bands(geometry).items():
            rect, line = grown(self.on_screen(band), -0.5), geometry.label_height / band.height()
            box(painter, rect, ink("floor"), radius=min(4, rect.width() / 6))
            title = part(rect, 0, 0 if geometry.direction[aisle] < 0 else 1 - line, 1, line)
            code = geometry.layout.zone_codes[zone]
            if geometry.layout.site.settings["pickers"] == "one" or len(geometry.layout.zone_codes) == 1:
                write(painter, title, "One picker", size, ink("text"), True)
            elif code != geometry.layout.aisle_codes[aisle] and title.width() > 5 * len(code):
                write(painter, title, f"Zone {code}" if title.width() > 70 else code, size, ink("text"), True)
        for strip in geometry.strips.tolist():
            painter.fillRect(part(self.on_screen(QRectF(*strip)), 0.35, 0, 0.3, 1), ink("lane"))
        for rect, code in self.aisle_signs():
            write(painter, rect, code, max(SIGN_TEXT, size), ink("muted"))
        for lane in self._front_lanes(geometry):
            box(painter, self.on_screen(lane), ink("lane"), ink("line"), 2)
        for depth in geometry.cross_aisles.tolist():
            for lane in self.lanes(depth):
                box(painter, lane, ink("lane"), ink("line"), 2)
        depot, staging = (self.on_screen(self._front_box(geometry, which)) for which in (DEPOT, STAGING_PLACE))
        box(painter, depot, ink("accent_soft"), ink("accent"))
        write(painter, depot, "Depot", size, ink("text"))
        if depot.right() < self.origin.x():  # aisles took its place, so its box is at the end of the cross aisle
            painter.setPen(QPen(ink("accent"), 1, Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(QPointF(depot.right(), self.origin.y()), self.origin))
            box(painter, centred(self.origin, 9, 9), ink("accent_soft"), ink("accent"), 2)
        if self.side == PLAN:
            box(painter, staging, None, ink("faint"), dashed=True)
            write(painter, staging, "Staging", size, ink("muted"))
        (left, top, width, height), view = geometry.cells.T, self.view
        self._in_view = (
            (left + width > view.left()) & (left < view.right()) & (top + height > view.top()) & (top < view.bottom())
        )
        self._paint_cells(painter, self._in_view)

    def aisle_signs(self) -> list[tuple[QRectF, str]]:
        """Returns where the aisles' codes stand. If the aisles are too narrow for them, only every few has one."""
        geometry, signs = self.state.geometry, []
        assert geometry
        line, taken_until = geometry.label_height * self.scale, dict[tuple[float, float], float]()
        if line < LEAST_SIGN_LINE:
            return []
        for aisle in np.argsort(geometry.layout.offset, kind="stable").tolist():
            strip, code = self.on_screen(QRectF(*geometry.strips[aisle])), geometry.layout.aisle_codes[aisle]
            wing, width = (geometry.base[aisle], geometry.direction[aisle]), text_width(code, SIGN_TEXT)
            middle = strip.top() - line / 2 if geometry.direction[aisle] < 0 else strip.bottom() + line / 2
            if strip.center().x() - width / 2 >= taken_until.get(wing, -np.inf):
                signs.append(
                    (centred(QPointF(strip.center().x(), middle), max(width + 1, strip.width() - 2), line), code)
                )
                taken_until[wing] = strip.center().x() + width / 2 + 4
        return signs

    def update_backdrop(self, painter: QPainter) -> None:
        if self.state.geometry and self._drawn is not (slotting := self.state.slottings[self.side]):
            self._paint_cells(painter, self._in_view & (self._drawn != slotting))

    def _paint_cells(self, painter: QPainter, wanted: Flags) -> None:
        assert self.state.geometry
        self._drawn, cells = self.state.slottings[self.side], self.state.geometry.cells
        gaps = bool(np.median(cells[:, 2:].min(axis=1)) * self.scale >= GAPS_FROM)
        pixels = cells[wanted] * self.scale + (self.origin.x(), self.origin.y(), 0, 0)
        paint_cells(painter, self.state, self.side, ints(np.flatnonzero(wanted)), pixels, gaps)

    def _visible_rects(self, locations: Ints) -> list[QRectF]:
        locations = locations[locations != NONE]
        return [self.on_screen(self.rect_of(each)) for each in locations[self._in_view[locations]][:MAX_MARKS].tolist()]

    def paint_moving(self, painter: QPainter) -> None:
        state = self.state
        if not state.geometry:
            return
        places = state.places[self.side]
        for rect in self._visible_rects(state.pinned(self.side)) if self.cell_pixels >= GAPS_FROM else ():
            size = min(14, max(7, rect.height()))
            paint_lock(painter, centred(rect.topRight() + QPointF(-size / 3, size / 3), size, size))
        for rect in self._visible_rects(places[state.found]):
            ring(painter, rect, "text", dashed=self.cell_pixels > 20)
        self._paint_cross_aisles(painter, state.geometry)
        if self.marks_rack and state.rack:
            cells = state.geometry.cells[state.rack.locations]
            rack = QRectF(QPointF(*cells[:, :2].min(axis=0)), QPointF(*(cells[:, :2] + cells[:, 2:]).max(axis=0)))
            box(painter, grown(self.on_screen(rack), 0.5), None, ink("text"), 2)
        if paths := state.paths[self.side]:
            if not (self._cart and self._cart.shows(paths, self.scale, self.origin)):
                self._cart = CartOnFloor(state.geometry, paths, self.scale, self.origin)
            self._cart.paint(painter, state.metres_along)
        for rect in self._visible_rects(ints([state.marked(self.side)])):
            ring(painter, rect, state.selection_colour)
        if self.side == PLAN:
            state.paint_drag(painter, lambda location: self.on_screen(self.rect_of(location)))
            self._paint_move(painter, state.geometry)
        self._paint_scale(painter)

    def _paint_cross_aisles(self, painter: QPainter, geometry: AisleGeometry) -> None:
        """Marks the chosen cross aisle, the one being dragged, and those that lie elsewhere since the plan was made."""
        state = self.state
        marks = dict.fromkeys(np.setdiff1d(state.cross_aisles, geometry.cross_aisles).tolist(), "accent_text")
        if state.chosen_cross_aisle is not None:
            marks[state.chosen_cross_aisle] = "accent_text"
        if state.carried is not None:
            marks[state.carried] = "bad" if state.target_invalid else "good"
        for depth, colour in marks.items():
            for lane in self.lanes(depth):
                built = depth in geometry.cross_aisles
                ring(painter, grown(lane, -2) if built else part(lane, 0, 0.5, 1, 0), colour, not built)
                tag = centred(lane.intersected(QRectF(self.rect())).center(), 56, 18)
                box(painter, tag, ink("panel"), ink(colour), 9)
                write(painter, tag, f"{depth:g} m", 12, ink(colour), True)

    def _paint_move(self, painter: QPainter, geometry: AisleGeometry) -> None:
        state, site = self.state, geometry.layout.site
        if (sku := state.staged) != NONE:
            sku_box(painter, self.on_screen(self.rect_of(STAGED)), site.skus[sku])
        if not (state.plan and state.move_under_way):
            return
        (step, progress), timeline = state.move_under_way, state.plan.timeline
        start, goal = (self.on_screen(self.rect_of(ends[step])) for ends in (timeline.sources, timeline.targets))
        painter.setPen(QPen(ink("accent_text"), 1.5, Qt.PenStyle.DotLine))
        painter.drawLine(QLineF(start.center(), goal.center()))
        ring(painter, goal, "good")
        rect = between(start, goal, eased(progress, 0.1, 0.9))
        lifted = centred(rect.center(), max(rect.width(), 70), max(rect.height(), 20))
        rect = between(rect, lifted, eased(progress, 0, 0.2) - eased(progress, 0.8, 1))
        sku_box(painter, rect, site.skus[timeline.skus[step]])

    def _paint_scale(self, painter: QPainter) -> None:
        metres = max(
            step * 10.0**power
            for power in range(-3, 9)
            for step in (1, 2, 5)
            if power == -3 or step * 10.0**power * self.scale <= 60
        )
        is_clear = self.world.center().x() <= self.world.width() / 4  # of the depot, which may be in that corner
        bar = QRectF(4 if is_clear else self.width() - 64, self.height() - 5, metres * self.scale, 2)
        painter.fillRect(bar, ink("muted"))
        write(painter, QRectF(bar.x(), bar.y() - 13, 60, 12), f"{metres:g} m", 10, ink("muted"), align=LEFT)

    def describe(self, point: QPointF) -> str:
        if (location := self.location_at(point)) != NONE:
            return self.state.describe(self.side, location)
        crossing = self.cross_aisle_at(point)
        return self.state.describe_cross_aisle(crossing[1]) if crossing else ""

    def click(self, point: QPointF) -> None:
        self.location_clicked.emit(self.side, self.location_at(point))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (location := self.location_at(event.position())) != NONE:
            self.close_up(location)
