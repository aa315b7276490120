"""Each SKU's lot as a still chart, for comparing runs."""

import numpy as np
import pandas as pd
from PySide6.QtCore import QPointF

from engine.arrays import Flags
from engine.planners.waves.plan import WavePlan
from ui.drawing.still_charts import StillChart


class LotsChart(StillChart):
    def __init__(self, plan: WavePlan, alike: Flags) -> None:
        self._lots: pd.DataFrame = plan.sheets()["Lots"]
        self._alike = alike
        super().__init__()

    def draw(self) -> None:
        for chosen, colour in ((self._alike, "stock"), (~self._alike, "accent")):
            if chosen.any():
                self.bars(np.flatnonzero(chosen) + 1, self._lots["totes"].to_numpy()[chosen], colour, 1)

    def describe(self, point: QPointF) -> str:
        if (spot := self.in_chart(point)) is None or not 1 <= round(spot.x()) <= len(self._lots):
            return ""
        return "{sku} {name}\n{lot:,} cases: {policy}".format(**self._lots.iloc[round(spot.x()) - 1])
