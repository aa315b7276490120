"""Today's aisles beside the plan's, showing the same part of the floor; and dragging on the plan's."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from engine.arrays import NONE
from ui.drawing.dragging import Dragging
from ui.drawing.legend import EMPTY, Key, heat_scale, ringed
from ui.drawing.paint import paint_lock, sku_box
from ui.planners.zones.cells import RESERVE
from ui.planners.zones.floor import GRIP_FROM, ZoneFloor
from ui.planners.zones.paths import PICKED, TO_PICK, paint_picker
from ui.planners.zones.state import PLAN, TODAY, ZonePlaybackMode, ZoneViewState
from ui.widgets.basics import column, framed, label, row


class ZoneFloors(QWidget):
    def __init__(self, state: ZoneViewState) -> None:
        super().__init__()
        self._state = state
        self.today, self.plan = ZoneFloor(state, TODAY), ZoneFloor(state, PLAN)
        self.today.follow(self.plan)
        self.plan.follow(self.today)
        self.titles = label(role="strong"), label(role="strong")
        self._halves = [
            framed(column(title, floor, spacing=0))
            for title, floor in zip(self.titles, (self.today, self.plan), strict=True)
        ]
        self._layout = row(*self._halves, spacing=8)
        for place, (half, title) in enumerate(zip(self._halves, self.titles, strict=True)):
            self._layout.setStretch(place, 1)
            half.setMinimumWidth(200)
            title.setFixedHeight(title.sizeHint().height() + 2)
            title.setIndent(8)
        self.setLayout(self._layout)
        state.changed.connect(self._show_titles)

    def load(self) -> None:
        self._halves[TODAY].setVisible(self._state.plan is not None)
        for floor in (self.today, self.plan):
            floor.load()
        self._arrange()
        self._show_titles()

    def legend(self) -> list[Key]:
        state = self._state
        walking = [Key("Picker", paint_picker, 12), TO_PICK, PICKED]
        marks = [*walking * (state.mode is ZonePlaybackMode.ORDERS), ringed("Selected", state.selection_colour)]
        pinned = [Key("Pinned", paint_lock)] * bool(state.geometry and len(state.pinned(PLAN)))
        reserve = [RESERVE] * bool(state.geometry and state.reserve.any())
        found = [ringed("Found", "text", dashed=True)] * bool(len(state.found))
        scale = heat_scale(f"0 to {state.picks.max(initial=0):,} picks")
        return [scale, EMPTY, *reserve, *marks, *pinned, *found]

    def _show_titles(self) -> None:
        state, texts = self._state, ["Today", "This plan" if self._state.plan else "Today"]
        if state.paths[TODAY]:
            texts = [f"{text}: {state.walked(side):,.0f} m" for side, text in enumerate(texts)]
        elif state.plan and not state.shows_whole_plan:
            texts[PLAN] = "On the way to this plan"
        for title, text in zip(self.titles, texts, strict=True):
            title.setText(text)

    def _arrange(self) -> None:
        """Puts the two floor plans side by side or one above the other, whichever draws them larger."""
        across, down = self.width() / self.plan.world.width(), (self.height() - 40) / self.plan.world.height()
        stacked = min(across, down / 2) > 1.15 * min(across / 2, down)
        self._layout.setDirection(QBoxLayout.Direction.TopToBottom if stacked else QBoxLayout.Direction.LeftToRight)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()


class SkuDragging(Dragging):
    def __init__(
        self,
        state: ZoneViewState,
        floor: ZoneFloor,
        objection: Callable[[int, int], str | None],
        allowed: Callable[[], bool],
    ) -> None:
        self._state, self._floor = state, floor
        super().__init__(state, [floor], objection, allowed)

    def place_to_drag(self, drawing: QWidget, point: QPointF) -> int:
        """Returns the location whose SKU a drag would carry, or NONE. From afar, only the selected SKU is carried."""
        state, location = self._state, self._floor.location_at(point)
        if location == NONE or not state.shows_whole_plan or (sku := state.slottings[PLAN][location]) == NONE:
            return NONE
        return location if self._floor.cell_pixels >= GRIP_FROM or sku == state.selected else NONE

    def place_under(self, drawing: QWidget, point: QPointF) -> int:
        return self._floor.location_at(point) if QRectF(drawing.rect()).contains(point) else NONE

    def name_of(self, target: int) -> str:
        assert self._state.geometry
        return (
            "another location, and the two change places"
            if target == NONE
            else self._state.geometry.layout.describe(target)
        )

    def paint_dragged(self, painter: QPainter, rect: QRectF) -> None:
        assert self._state.geometry
        sku_box(painter, rect, self._state.geometry.layout.site.skus[self._state.slottings[PLAN][self.source]])
