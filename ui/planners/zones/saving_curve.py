"""The walking saved against the SKUs moved. A click picks one of its plans."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtWidgets import QSizePolicy

from engine.planners.zones.plan import ZonePlan
from engine.wording import counted
from ui.drawing.plot import Plot


class SavingCurve(Plot):
    chosen = Signal(int)
    _plan: ZonePlan | None = None

    def __init__(self) -> None:
        super().__init__(y_format="{:.0%}")
        self.view.setMinimumHeight(84)
        self.setMaximumHeight(230)
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_plan(self, plan: ZonePlan | None) -> None:
        self._plan = plan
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
        near = self._plan.saving_points[self._nearest(point)]
        said = f"Moving {counted(near.moves, 'SKU')} saves {near.saving:.1%} on {self._plan.judged_on}"
        spread = [near.trial.saving.text] if near.trial and near.moves else []
        return "\n".join([said, *spread, "Click to take that plan."])

    def click(self, point: QPointF) -> None:
        if self._plan and self.in_chart(point) is not None:
            self.chosen.emit(self._nearest(point))
