"""The walking saved against the SKUs moved. A click picks one of its plans."""

from PySide6.QtCore import QPointF, Qt, Signal

from engine.planners.zones.plan import ZonePlan
from engine.wording import counted
from ui.drawing.plot import Plot


class SavingCurve(Plot):
    chosen = Signal(int)
    _plan: ZonePlan | None = None

    def __init__(self) -> None:
        super().__init__(y_format="{:.0%}")
        self.view.setFixedHeight(124)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.title.setText("Saving by SKUs moved. Click a point to take that plan.")

    def show_plan(self, plan: ZonePlan | None) -> None:
        self._plan = plan
        self.setVisible(plan is not None)
        self.redraw()

    def draw(self) -> None:
        if plan := self._plan:
            moves, savings = ([point[key] for point in plan.saving_curve] for key in ("moves", "saving"))
            self.line(moves, savings)
            self.marks(moves, savings, size=9)
            self.marks([plan.moves], [-(plan.comparisons()[0].change or 0)], "caution", 14, "d")

    def _nearest(self, point: QPointF) -> int:
        spots = (
            [self.on_screen(each["moves"], each["saving"]) for each in self._plan.saving_curve] if self._plan else []
        )
        return min(range(len(spots)), key=lambda at: (spots[at] - point).manhattanLength(), default=0)

    def describe(self, point: QPointF) -> str:
        if not (self._plan and self.in_chart(point) is not None):
            return ""
        near = self._plan.saving_curve[self._nearest(point)]
        return f"Moving {counted(near['moves'], 'SKU')} saves {near['saving']:.1%} on the {self._plan.judged_on}"

    def click(self, point: QPointF) -> None:
        if self._plan and self.in_chart(point) is not None:
            self.chosen.emit(self._nearest(point))
