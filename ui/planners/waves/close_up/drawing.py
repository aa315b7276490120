"""The close-up: a crane fetches a pallet, its cases go into totes, and the lift and shuttles shelve those."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Signal
from PySide6.QtGui import QPainter, QPen

from engine.arrays import NONE
from engine.planners.waves.equipment import MachineKind, Spot
from engine.planners.waves.simulation.journeys import OPENING, tier_and_column
from engine.wording import counted
from ui.app.theme import ink, sku_colour, sku_tint
from ui.drawing.canvas import Canvas
from ui.drawing.legend import FOUND, Key, ringed, stripes
from ui.drawing.paint import Align, between, box, centred, eased, grown, part, ring, sku_box, write
from ui.planners.waves.close_up import layout as at
from ui.planners.waves.close_up.layout import CloseUpLayout
from ui.planners.waves.close_up.scene import CLOSING, SLIDE, JourneyScene
from ui.planners.waves.state import WaveViewState, clock_text
from ui.planners.waves.symbols import MACHINE_COLOURS, MACHINE_NAMES, paint_empty_tote, paint_tag
from ui.widgets.basics import LEFT, RIGHT

MIN_SCALE_FOR_DETAILS = 0.42  # a smaller drawing has the stores' titles in the place of the list, and no notes
MOST_CASES_FLYING = 6


class CloseUp(Canvas):
    closest_scale = 6.0
    pallet_clicked = Signal(int)  # its number in the wave

    def __init__(self, state: WaveViewState) -> None:
        super().__init__()
        self._state = state
        self._layout: CloseUpLayout | None = None
        self._scene: JourneyScene | None = None
        self.setAccessibleName("Close-up of a pallet's way")
        self.set_world(at.WORLD)
        state.changed.connect(self.update)

    def load(self) -> None:
        self._layout = CloseUpLayout(self._state.equipment) if self._state.equipment else None
        self._scene = None
        self.redraw()

    def legend(self) -> list[Key]:
        loads = [stripes("Cases", True), Key("Empty tote", paint_empty_tote, 14)]
        return [*loads, FOUND if self._state.found else ringed("Followed")]

    def shown(self) -> tuple[JourneyScene, float] | None:
        """Returns the scene and its beat. A journey's first beats show the one before it closing."""
        timeline, visit, beat = self._state.timeline, self._state.visit, self._state.beat
        if not (timeline and self._layout):
            return None
        if visit and beat < CLOSING:
            visit -= 1
            beat += timeline.journeys.pallets[visit].steps[-1].end
        if not self._scene or self._scene.journey is not timeline.journeys.pallets[visit]:
            self._scene = JourneyScene(timeline.journeys.pallets[visit], self._layout)
        return self._scene, beat

    @property
    def _text_size(self) -> float:
        return min(18, max(10, 13.5 * self.scale)) * (self.scale >= MIN_SCALE_FOR_DETAILS)

    def _note(self, painter: QPainter, rect: QRectF, text: str, align: Align = Align.AlignCenter) -> None:
        write(painter, self.on_screen(rect), text, self._text_size, ink("muted"), align=align)

    def _status(self, painter: QPainter, area: QRectF, text: str) -> None:
        self._note(painter, QRectF(area.x() + 128, area.y() + 2, area.width() - 140, at.TITLE_HEIGHT), text, RIGHT)

    def _fill(self, painter: QPainter, rect: QRectF, colour: str) -> None:
        painter.fillRect(self.on_screen(rect), ink(colour))

    def paint_backdrop(self, painter: QPainter) -> None:
        if not (layout := self._layout):
            return
        areas = {"Pallets to fetch": at.PALLET_LIST} if self._text_size else {}
        areas |= {"Pallet store": at.PALLET_STORE, "Workstation": at.WORKSTATION, "Tote store": at.TOTE_STORE}
        box(painter, self.on_screen(at.TRANSPORT), ink("floor"), radius=6)
        for title, area in areas.items():
            box(painter, self.on_screen(area), ink("floor"), radius=6)
            line = QRectF(area.x() + 12, area.y() + (2 if self._text_size else -56), area.width(), at.TITLE_HEIGHT)
            write(painter, self.on_screen(line), title, min(22, max(10, 16 * self.scale)), ink("text"), True, LEFT)
        self._paint_racks(painter, layout)
        for place, name in ((at.PALLET_PLACE, "Pallet place"), (at.TOTE_PLACE, "Filling place")):
            box(painter, self.on_screen(grown(place, 6)), ink("lane"), ink("faint"), 5, dashed=True)
            self._note(painter, place, name)
        self._fill(painter, QRectF(10, at.FLOOR, 550, 2), "faint")
        for stand in (at.CRANE_STAND, at.STATION_STAND):
            for left in (stand.left() - 3, stand.right() - 3):
                self._fill(painter, QRectF(left, stand.bottom(), 6, at.FLOOR - stand.bottom()), "faint")
        for belt in (at.FULL_BELT, at.EMPTY_BELT):
            box(painter, self.on_screen(belt), ink("faint"), radius=2)
        self._note(painter, QRectF(at.FULL_BELT.x(), at.TRANSPORT.y() + 6, 166, 20), "Full totes →", RIGHT)
        self._note(painter, QRectF(at.EMPTY_BELT.x(), at.FLOOR + 5, 200, 20), "← Empty totes", LEFT)

    def _paint_racks(self, painter: QPainter, layout: CloseUpLayout) -> None:
        for lift in range(layout.shafts):
            box(painter, self.on_screen(layout.shaft(lift)), ink("lane"), ink("line"), 0)
        for rack, cell, reach in ((layout.pallets, layout.pallet_cell, 0), (layout.totes, layout.totes.cell, 42)):
            self._fill(painter, area := rack.area.adjusted(-reach, 0, 0, 0), "lane")
            for row in range(rack.tiers):
                for column in range(rack.columns):
                    box(painter, self.on_screen(cell(row, column)), ink("line"), radius=2)
                self._fill(painter, QRectF(area.left(), cell(row, 0).bottom(), area.width(), 1.2), "faint")
        positions = counted(layout.totes.racks.positions, "position")
        self._note(painter, QRectF(at.TOTE_RACK.x(), at.FLOOR + 5, 240, 20), positions, RIGHT)

    def update_backdrop(self, painter: QPainter) -> None:
        """Leaves the backdrop as it is, since all that changes is painted anew."""

    def paint_moving(self, painter: QPainter) -> None:
        if not self._layout:
            return
        shown = self.shown()
        machines = self._machines()
        for kind, _, rect in machines:
            self._paint_machine(painter, kind, rect)
        if shown:
            scene, beat = shown
            if self._text_size:
                self._paint_list(painter)
            presence = eased(beat, CLOSING, OPENING) if scene.journey.steps[0].visit else 1
            presence *= 1 - eased(beat, scene.end, scene.end + CLOSING)
            painter.setOpacity(presence)
            self._paint_counts(painter, scene, beat)
            self._paint_pallet(painter, scene, beat, presence)
            self._paint_totes(painter, scene, beat, presence)
            painter.setOpacity(1)
        self._paint_names(painter, machines)

    def _machines(self) -> list[tuple[MachineKind, int, QRectF]]:
        """Lists the machines with the places of their loads. Those without work are at home, with the number NONE."""
        layout, shown = self._layout, self.shown()
        assert layout
        working = [(*key, track.at(shown[1])) for key, track in shown[0].machines.items()] if shown else []
        homes = [(kind, layout.place(kind, 0, Spot())) for kind in (MachineKind.CRANE, MachineKind.RGV)]
        homes += [(MachineKind.LIFT, layout.place(MachineKind.LIFT, lift, Spot())) for lift in range(layout.shafts)]
        homes += [(MachineKind.SHUTTLE, layout.tier_end(row)) for row in range(layout.totes.tiers)]
        left = {(kind, layout.place(kind, number, Spot()).center().toTuple()) for kind, number, _ in working}
        return [(kind, NONE, rect) for kind, rect in homes if (kind, rect.center().toTuple()) not in left] + working

    def _paint_machine(self, painter: QPainter, kind: MachineKind, load: QRectF) -> None:
        assert self._layout
        colour = MACHINE_COLOURS[kind]
        deck = QRectF(load.left() - 2, load.bottom(), load.width() + 4, 3.5)
        if kind is MachineKind.CRANE:
            top = self._layout.pallets.area.top() - 3
            self._fill(painter, QRectF(load.right() + 1, top, 5, at.FLOOR - top), colour)
            self._fill(painter, QRectF(load.right() - 24, at.FLOOR - 4, 36, 5), colour)
            deck.setHeight(5)
        elif kind is MachineKind.RGV:
            deck = QRectF(load.left() + 5, load.bottom(), load.width() - 10, 12)
            for share in (0.22, 0.78):
                wheel = self.on_screen(centred(QPointF(deck.x() + share * deck.width(), at.FLOOR - 5), 10, 10))
                box(painter, wheel, ink("muted"), radius=wheel.width() / 2)
        elif kind is MachineKind.LIFT:
            rope = self.on_screen(QRectF(load.center().x(), self._layout.totes.area.top(), 0, 0)).topLeft()
            cage = self.on_screen(grown(load, 2.5))
            painter.setPen(QPen(ink(colour), 1.5))
            painter.drawLine(QLineF(rope, QPointF(rope.x(), cage.top())))
            box(painter, cage, None, ink(colour), 1, 1.5)
        box(painter, self.on_screen(deck), ink(colour), radius=2)

    def _paint_names(self, painter: QPainter, machines: list[tuple[MachineKind, int, QRectF]]) -> None:
        """Names the machines on the floor below them, where the names follow them and cover nothing."""
        assert self._layout
        places = {kind: rect.center().x() for kind, _, rect in machines}
        places |= {MachineKind.LIFT: at.SHAFTS.center().x() - 8, MachineKind.SHUTTLE: at.TOTE_RACK.left() + 6}
        for kind, x in places.items():
            several = kind is MachineKind.SHUTTLE or (kind is MachineKind.LIFT and self._layout.shafts > 1)
            centre = self.on_screen(QRectF(x, at.FLOOR + 16, 0, 0)).topLeft()
            size = self._text_size or (9 if kind is not MachineKind.SHUTTLE else 0)
            paint_tag(painter, centre, MACHINE_NAMES[kind] + "s" * several, size, kind)

    def _listed(self) -> Iterator[tuple[int, float]]:
        """Yields the pallets in the list, with their places. They move up as a journey opens."""
        state = self._state
        lag = 1 - eased(state.beat, 0, OPENING) if state.visit else 0
        for visit in range(state.visit - (lag > 0), state.visit + at.LIST_PLACES):
            if state.timeline and visit < len(state.timeline.visits):
                yield visit, visit - state.visit + lag

    def _paint_list(self, painter: QPainter) -> None:
        state, timeline = self._state, self._state.timeline
        assert timeline
        site = timeline.problem.site
        painter.save()
        painter.setClipRect(self.on_screen(grown(at.PALLET_LIST, -4)))
        for visit, place in self._listed():
            sku, rect = timeline.visits[visit].sku, self.on_screen(at.listed(place))
            painter.setOpacity(min(1, 1 + place, at.LIST_PLACES - place))
            sku_box(painter, rect, site.skus[sku], site.names[sku], abs(place) < 0.5)
            if sku in state.found:
                ring(painter, grown(rect, -2), "caution", dashed=True)
        painter.restore()
        ring(painter, grown(self.on_screen(at.listed(0)), 1), "accent_text")
        count = f"pallet {state.visit + 1:,} of {len(timeline.visits):,}"
        self._status(painter, at.PALLET_LIST, f"{count}, {clock_text(state.time)} into the wave")

    def _paint_counts(self, painter: QPainter, scene: JourneyScene, beat: float) -> None:
        assert self._layout
        record, totes = scene.journey.record, len(scene.totes)
        tier, column = tier_and_column(self._layout.pallets.racks, record.hauls[0].source)
        place = f"aisle {record.hauls[0].machine + 1}, tier {tier + 1}, column {column + 1}"
        self._status(painter, at.PALLET_STORE, place)
        self._status(painter, at.WORKSTATION, f"{scene.filled_by(beat):,} of {counted(totes, 'tote')} filled")
        shelved = int((scene.shelved <= beat + 1e-6).sum())
        self._status(painter, at.TOTE_STORE, f"{shelved:,} of {counted(totes, 'tote')} shelved")

    def _paint_pallet(self, painter: QPainter, scene: JourneyScene, beat: float, presence: float) -> None:
        assert self._state.timeline
        journey, site, place = scene.journey, self._state.timeline.problem.site, scene.pallet.at(beat)
        sku, rect, left = journey.visit.sku, self.on_screen(place), scene.cases_left(beat)
        if not journey.visit.broken:
            released = journey.beat_at(journey.record.released)
            painter.setOpacity(presence * (1 - eased(beat, released, released + 3 * SLIDE)))
        painter.fillRect(part(rect, 0, 0.86, 1, 0.06), ink("wood"))
        for foot in (0, 0.44, 0.88):
            painter.fillRect(part(rect, foot, 0.9, 0.12, 0.1), ink("wood"))
        name = site.names[sku] if place.width() > 1.5 * at.CRANE_STAND.width() else ""
        sku_box(painter, part(rect, 0.01, 0, 0.98, 0.85), site.skus[sku], name if left else "empty", left > 0)
        ring(painter, grown(rect, 1), "accent_text")
        if place == at.PALLET_PLACE:
            below = QRectF(place.x(), place.bottom() + 8, place.width(), 20)
            self._note(painter, below, f"{left:,} of {counted(journey.pallet_cases, 'case')} left")
        painter.setOpacity(presence)

    def _paint_totes(self, painter: QPainter, scene: JourneyScene, beat: float, presence: float) -> None:
        assert self._state.timeline
        code = self._state.timeline.problem.site.skus[scene.journey.visit.sku]
        for tote, place in scene.totes_at(beat):
            rect, share = self.on_screen(place), scene.filling(tote, beat)
            if not rect.intersects(QRectF(self.rect())):
                continue
            painter.setOpacity(presence * eased(beat, scene.called[tote] - SLIDE, scene.called[tote]))
            paint_empty_tote(painter, rect)
            if share:
                inside, cases = grown(rect, -min(3, rect.height() / 12)), scene.journey.cases_in(tote)
                box(painter, part(inside, 0, 1 - share, 1, share), sku_colour(code), radius=1)
                if share == 1 and place.width() > 60:
                    sku_box(painter, inside, code)
                if place == at.TOTE_PLACE:
                    below = QRectF(place.x() - 30, place.bottom() + 8, place.width() + 60, 20)
                    self._note(painter, below, f"Tote {tote + 1:,}: {counted(round(share * cases), 'case')}")
                if share < 1:
                    self._paint_cases(painter, code, min(cases, MOST_CASES_FLYING), share)

    def _paint_cases(self, painter: QPainter, code: str, count: int, share: float) -> None:
        """Paints the cases that are on their arc from the pallet into the tote."""
        source, target = (centred(QPointF(x, y), 30, 22) for x, y in ((560, 200), (at.TOTE_PLACE.center().x(), 300)))
        for case in range(count):
            if 0 < (flown := (share * (count + 2) - case) / 3) < 1:
                rect = between(source, target, flown).translated(0, -300 * flown * (1 - flown))
                box(painter, self.on_screen(rect), sku_colour(code), sku_tint(code), 2)

    def _listed_at(self, point: QPointF) -> int:
        return next((visit for visit, place in self._listed() if at.listed(place).contains(self.in_world(point))), NONE)

    def describe(self, point: QPointF) -> str:
        if not self._layout:
            return ""
        spot, timeline, visit = self.in_world(point), self._state.timeline, self._listed_at(point)
        if timeline and (shown := self.shown()):
            (scene, beat), label = shown, timeline.problem.site.label
            if visit != NONE or scene.pallet.at(beat).contains(spot):
                sku, cases, totes, *_ = scene.journey.visit if visit == NONE else timeline.visits[visit]
                return f"{label(sku)}\n{counted(cases, 'case')} into {counted(totes, 'tote')}"
            for tote, rect in scene.totes_at(beat):
                if rect.contains(spot):
                    cases = round(scene.filling(tote, beat) * scene.journey.cases_in(tote))
                    return f"Tote {tote + 1:,} for {label(scene.journey.visit.sku)}\n{counted(cases, 'case')}"
        for kind, number, rect in self._machines():
            if grown(rect, 8).contains(spot):
                return MACHINE_NAMES[kind] + f" {number + 1}" * (number != NONE and kind is not MachineKind.RGV)
        return ""

    def click(self, point: QPointF) -> None:
        if (visit := self._listed_at(point)) != NONE:
            self.pallet_clicked.emit(visit)
