"""The pallet store and the tote store, to scale, with their machines at work."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPen

from engine.arrays import NONE
from engine.planners.waves.equipment import MachineKind, Spot
from engine.planners.waves.simulation.event_log import Load, WaitingPoint
from engine.planners.waves.timeline import Pose
from engine.wording import counted
from ui.app.theme import ink, sku_colour
from ui.drawing.canvas import Canvas
from ui.drawing.legend import FOUND, Key, patch, ringed, stripes
from ui.drawing.paint import between, box, centred, eased, grown, ring, sku_box, write
from ui.planners.waves.state import WaveViewState
from ui.planners.waves.store_layout import StoreLayout, StoreProjections
from ui.planners.waves.symbols import MACHINE_COLOURS, MACHINE_NAMES, paint_empty_tote, paint_tag
from ui.widgets.basics import LEFT

TEXT_SIZE, TAG_SIZE, TITLE_WIDTH = 12, 11, 110  # pixels
GRID_FROM = 3  # pixels from line to line
HANDOVER_SECONDS = 2
COMES_FROM = {WaitingPoint.STATION: WaitingPoint.PALLET_QUEUE, WaitingPoint.FILLING: WaitingPoint.TOTE_QUEUE}


def paint_machine(painter: QPainter, rect: QRectF, kind: MachineKind) -> None:
    radius = rect.height() / 2 if kind in (MachineKind.RGV, MachineKind.SHUTTLE) else 1
    box(painter, rect, ink(MACHINE_COLOURS[kind]), radius=radius)


def _at_least(rect: QRectF, pixels: float) -> QRectF:
    return centred(rect.center(), max(rect.width(), pixels), max(rect.height(), pixels))


class Stores(Canvas):
    sku_clicked = Signal(int)
    closest_scale = 160.0

    def __init__(self, state: WaveViewState) -> None:
        super().__init__()
        self._state, self._totes_painted = state, 0
        self._layout: StoreLayout | None = None
        state.changed.connect(self._follow_state)

    def load(self) -> None:
        self._layout = StoreLayout(self._state.equipment) if self._state.equipment else None
        if self._layout:
            self.set_world(self._layout.world)

    def legend(self) -> list[Key]:
        machines = [Key(MACHINE_NAMES[kind], partial(paint_machine, kind=kind), 12) for kind in MachineKind]
        loads = [stripes("Load", True), Key("Empty tote", paint_empty_tote, 11), patch("In stock", "stock")]
        return [*machines, *loads, FOUND if self._state.found else ringed("Selected")]

    def _follow_state(self) -> None:
        timeline = self._state.timeline
        if timeline and timeline.stored_by(self._state.time) < self._totes_painted:
            self.redraw()
        self.update()

    def paint_backdrop(self, painter: QPainter) -> None:
        if not (layout := self._layout):
            return
        belt = layout.totes.lane(0)
        box(painter, bench := self.on_screen(layout.bench), ink("floor"))
        title = QRectF(bench.right() - max(bench.width(), TITLE_WIDTH), bench.bottom(), 0, 18)
        title.setRight(bench.right())
        write(painter, title, "Workstations", TEXT_SIZE, ink("text"), True)
        feeder = QRectF(-2.9 * layout.unit, belt, layout.unit, layout.totes.lane(layout.totes.racks.aisles - 1) - belt)
        conveyor = QRectF(
            layout.bench.left() + layout.unit, belt - 0.55 * layout.unit, 17 * layout.unit, 1.1 * layout.unit
        )
        for way in (layout.rail, layout.spur, feeder, conveyor):
            box(painter, self.on_screen(way), ink("line"), radius=2)
        for number in range(int(layout.equipment.settings["workstations"])):
            box(painter, self.on_screen(layout.station(number)), ink("panel"), ink("line"))
        for name, store in (("Pallet", layout.pallets), ("Tote", layout.totes)):
            self._paint_store(painter, store)
            sizes = counted(store.racks.aisles, "aisle"), f"{store.racks.positions:,} positions"
            for view, side, size in zip((store.above, store.side), ("above", "the side"), sizes, strict=True):
                corner = self.on_screen(view).topLeft()
                line = QRectF(corner.x(), corner.y() - 16, self.width(), 16)
                write(painter, line, f"{name} store from {side}: {size}", TEXT_SIZE, ink("text"), True, LEFT)
        if (timeline := self._state.timeline) is not None:
            self._paint_stock(painter, layout.totes, timeline.stock)
        self._totes_painted = 0
        self.update_backdrop(painter)

    def _paint_store(self, painter: QPainter, store: StoreProjections) -> None:
        racks = store.racks
        painter.fillRect(self.on_screen(store.above), ink("lane"))
        faces = [(store.rack(aisle, side), 1) for aisle in range(racks.aisles) for side in (0, 1)]
        for face, rows in (*faces, (store.side, racks.tiers)):
            rect = self.on_screen(face)
            if not rect.intersects(QRectF(self.rect())):
                continue
            box(painter, rect, ink("floor"), ink("line"), 0)
            xs, ys = (
                np.linspace(rect.left(), rect.right(), racks.columns + 1),
                np.linspace(rect.top(), rect.bottom(), rows + 1),
            )
            xs = xs[(xs > 0) & (xs < self.width()) & (racks.width * self.scale >= GRID_FROM)]
            lines = [QLineF(x, rect.top(), x, rect.bottom()) for x in xs.tolist()]
            lines += [QLineF(rect.left(), y, rect.right(), y) for y in ys.tolist() if rect.height() / rows >= GRID_FROM]
            painter.setPen(QPen(ink("panel"), 0.8))
            painter.drawLines(lines)

    def _paint_stock(self, painter: QPainter, store: StoreProjections, positions: np.ndarray) -> None:
        racks = store.racks
        tiers, columns = np.divmod(np.unique(positions % (racks.tiers * racks.columns)), racks.columns)
        first = grown(self.on_screen(store.from_side(Spot(racks.width))), -0.4 * (racks.width * self.scale > GRID_FROM))
        xs, ys = columns * racks.width * self.scale, -tiers * racks.height * self.scale
        seen = (xs + first.right() > 0) & (xs + first.left() < self.width())
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink("stock"))
        painter.drawRects([first.translated(x, y) for x, y in zip(xs[seen].tolist(), ys[seen].tolist(), strict=True)])

    def _tote_rects(self, first: int, end: int) -> Iterator[tuple[QRectF, int]]:
        """Yields where on screen these of the stored totes are in each view, with their SKUs."""
        timeline, layout = self._state.timeline, self._layout
        assert timeline is not None and layout
        for _, position, visit in timeline.log.stored[first:end]:
            aisle, side, _, spot = layout.totes.racks.locate(position)
            for rect in (layout.totes.from_above(aisle, spot, side), layout.totes.from_side(spot)):
                yield self.on_screen(rect), timeline.visits[visit].sku

    def update_backdrop(self, painter: QPainter) -> None:
        if timeline := self._state.timeline:
            done, self._totes_painted = self._totes_painted, timeline.stored_by(self._state.time)
            for rect, sku in self._tote_rects(done, self._totes_painted):
                sku_box(painter, rect, timeline.problem.site.skus[sku])

    def _machines(self) -> Iterator[tuple[MachineKind, int, Pose, QRectF]]:
        layout, timeline = self._layout, self._state.timeline
        assert layout
        view = grown(self.view, layout.unit)
        for kind in MachineKind:
            count = layout.equipment.fleets[kind].vehicles
            poses = timeline.poses(kind, self._state.time) if timeline else [Pose(Spot(), Load(), 0)] * count
            for number, pose in enumerate(poses):
                for rect in layout.machine(kind, number, pose):
                    if rect.intersects(view):
                        yield kind, number, pose, self.on_screen(rect)

    def _waiting(self) -> Iterator[tuple[Load, QRectF]]:
        layout, timeline, time = self._layout, self._state.timeline, self._state.time
        assert layout
        turns = Counter[tuple[WaitingPoint, int]]()
        for start, _, point, place, load in timeline.waiting(time) if timeline else ():
            for rect in layout.waiting(point, place, turns[point, place]):
                source = layout.waiting(COMES_FROM[point], 0, 0)[0] if point in COMES_FROM else rect
                yield load, self.on_screen(between(source, rect, eased(time - start, 0, HANDOVER_SECONDS)))
            turns[point, place] += 1

    def paint_moving(self, painter: QPainter) -> None:
        if not (layout := self._layout):
            return
        loads, masts = list(self._waiting()), self.on_screen(layout.pallets.side)
        machines = list(self._machines())
        for kind, _, pose, rect in machines:
            if kind is MachineKind.CRANE and rect.center().y() > masts.top():
                painter.setPen(QPen(ink("text"), 1.5))
                painter.drawLine(QLineF(rect.center().x(), masts.top(), rect.center().x(), masts.bottom()))
            carrying = pose.load.visit != NONE
            rect = _at_least(rect, 6 if carrying else 3)
            paint_machine(painter, grown(rect, 2 if carrying or kind is not MachineKind.SHUTTLE else 0), kind)
            loads += [(pose.load, rect)] * carrying
        for load, rect in loads:
            self._paint_load(painter, load, _at_least(rect, 5))
        self._paint_names(painter, layout)

    def _paint_names(self, painter: QPainter, layout: StoreLayout) -> None:
        """Names each kind of machine beside the place where it takes over, as tags on all would hide the racks."""
        places = {
            MachineKind.CRANE: QPointF(-layout.unit, layout.pallets.side.center().y()),
            MachineKind.RGV: layout.rail.topLeft(),
            MachineKind.LIFT: QPointF(-2 * layout.unit, layout.totes.side.bottom()),
            MachineKind.SHUTTLE: QPointF(-2 * layout.unit, layout.totes.side.bottom()),
        }
        for kind, place in places.items():
            name = MACHINE_NAMES[kind] + "s" * (layout.equipment.fleets[kind].vehicles > 1)
            above = {MachineKind.LIFT: 8, MachineKind.SHUTTLE: 28}.get(kind, 0)
            paint_tag(painter, place * self.scale + self.origin - QPointF(42, above), name, TAG_SIZE, kind)

    def _paint_load(self, painter: QPainter, load: Load, rect: QRectF) -> None:
        state = self._state
        assert state.timeline
        sku = state.timeline.visits[load.visit].sku
        if load.full:
            code = state.timeline.problem.site.skus[sku]
            box(painter, rect, sku_colour(code), ink("panel"), 1)
            sku_box(painter, grown(rect, -0.5), code)
        else:
            paint_empty_tote(painter, rect)
        if load.full and (sku in state.found or sku == state.selected):
            ring(painter, grown(rect, 2), "caution" if sku in state.found else "accent_text", sku in state.found)

    def _sku_at(self, point: QPointF) -> int:
        if not (timeline := self._state.timeline):
            return NONE
        loads = [*self._waiting(), *((pose.load, rect) for _, _, pose, rect in self._machines())]
        moving = [(rect, timeline.visits[load.visit].sku) for load, rect in loads if load.visit != NONE and load.full]
        everything = (*moving, *self._tote_rects(0, self._totes_painted))
        return next((sku for rect, sku in everything if _at_least(rect, 7).contains(point)), NONE)

    def describe(self, point: QPointF) -> str:
        if not self._layout:
            return ""
        under = (
            f"{MACHINE_NAMES[kind]} {n + 1}"
            for kind, n, _, rect in self._machines()
            if _at_least(rect, 9).contains(point)
        )
        sku, timeline = self._sku_at(point), self._state.timeline
        return "\n".join(
            filter(None, (next(under, ""), timeline.problem.site.label(sku) if timeline and sku != NONE else ""))
        )

    def click(self, point: QPointF) -> None:
        self.sku_clicked.emit(self._sku_at(point))
