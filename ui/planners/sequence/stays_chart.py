"""Each pallet's stay at the station as a still chart, for comparing runs."""

import numpy as np
import pyqtgraph
from PySide6.QtCore import QPointF

from engine.arrays import Flags
from engine.planners.sequence.plan import SequencePlan
from ui.app.theme import ink, sku_colour
from ui.drawing.still_charts import StillChart


class StaysChart(StillChart):
    def __init__(self, plan: SequencePlan, alike: Flags) -> None:
        self._plan, self._alike, self._buffer = plan, alike, plan.problem.buffers_taken(plan.schedule) + 1
        self._first, self._last = plan.problem.stays(plan.schedule)
        super().__init__()

    def draw(self) -> None:
        if len(self._first):
            brushes = [
                ink("floor") if same else sku_colour(self._plan.needs.code(sku)) for sku, same in enumerate(self._alike)
            ]
            pen = pyqtgraph.mkPen(ink("panel") if len(brushes) < 300 else None)
            bars = pyqtgraph.BarGraphItem(
                x0=self._first + 0.5, x1=self._last + 1.5, y=self._buffer, height=0.8, brushes=brushes, pen=pen
            )
            self.chart.addItem(bars)
            buffers = np.unique(self._buffer).tolist()
            self.chart.getAxis("left").setTicks([[(each, str(each)) for each in buffers[:: 1 + len(buffers) // 10]]])

    def describe(self, point: QPointF) -> str:
        if (spot := self.in_chart(point)) is None:
            return ""
        step = round(spot.x()) - 1
        here = np.flatnonzero((self._buffer == round(spot.y())) & (self._first <= step) & (step <= self._last))
        return "".join(
            f"{self._plan.needs.label(sku)}\nSteps {self._first[sku] + 1} to {self._last[sku] + 1}"
            for sku in here.tolist()
        )
