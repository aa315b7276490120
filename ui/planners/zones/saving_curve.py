"""The walking saved against the SKUs moved. A click, or the arrows and Enter, picks one of its plans."""

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QSizePolicy

from engine.planners.zones.plan import ZonePlan
from engine.wording import counted
from ui.drawing.plot import Plot

STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Down: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: 1}


class SavingCurve(Plot):
    chosen = Signal(int)
    told = Signal(str)
    _plan: ZonePlan | None = None
    _marked = 0  # the point that Enter takes

    def __init__(self) -> None:
        super().__init__(y_format="{:.0%}")
        self.view.setMinimumHeight(84)
        self.setMaximumHeight(230)
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName("Saving by SKUs moved")

    def show_plan(self, plan: ZonePlan | None) -> None:
        self._plan = plan
        gaps = [abs(each.moves - plan.moves) for each in plan.saving_points] if plan else [0]
        self._marked = gaps.index(min(gaps))
        self.setVisible(plan is not None)
        star = ", ★ recommended" if plan and plan.recommended else ""
        self.title.setText(f"Saving by SKUs moved: ◆ this plan{star}.")
        self.redraw()

    def draw(self) -> None:
        if not (plan := self._plan):
            return
        curve = plan.saving_curve
        moves, savings, *edges = ([point[key] for point in curve] for key in ("moves", "saving", "low", "high"))
        for edge in edges:
            if None not in edge:
                self.line(moves, edge, "line")
        if self.hasFocus():
            self.marks([moves[self._marked]], [savings[self._marked]], "text", 19)
        self.line(moves, savings)
        self.marks(moves, savings, size=9)
        if recommended := plan.recommended:
            self.marks([recommended.moves], [recommended.saving], "good", 22, "star")
        self.marks([plan.moves], [plan.point.saving], "caution", 11 if recommended else 14, "d")

    def _nearest(self, point: QPointF) -> int:
        spots = (
            [self.on_screen(each["moves"], each["saving"]) for each in self._plan.saving_curve] if self._plan else []
        )
        return min(range(len(spots)), key=lambda at: (spots[at] - point).manhattanLength(), default=0)

    def describe(self, point: QPointF) -> str:
        if not (self._plan and self.in_chart(point) is not None):
            return ""
        return "\n".join([*self._about(self._nearest(point)), "Click to take that plan."])

    def _about(self, point: int) -> list[str]:
        assert self._plan
        near = self._plan.saving_points[point]
        said = f"Moving {counted(near.moves, 'SKU')} saves {near.saving:.1%} on {self._plan.judged_on}"
        return [said, near.trial.saving.text] if near.trial and near.moves else [said]

    def click(self, point: QPointF) -> None:
        if self._plan and self.in_chart(point) is not None:
            self.chosen.emit(self._nearest(point))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and event.key() in STEPS:
            event.accept()  # or the playback would take the arrows
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in STEPS:
            self._mark(self._marked + STEPS[event.key()])
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit(self._marked)
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._mark(self._marked)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.told.emit("")
        self.redraw()

    def _mark(self, point: int) -> None:
        if self._plan:
            self._marked = min(max(point, 0), len(self._plan.saving_points) - 1)
            self.told.emit(f"{self._about(self._marked)[0]}. Enter takes that plan; the arrows choose another.")
            self.redraw()
