"""Charts that are drawn once, for the report and the Compare page."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ui.drawing.plot import Plot


class StillChart(Plot):
    """A still chart has no title, and draws itself as it is made."""

    def __init__(self) -> None:
        super().__init__()
        self.title.hide()
        self.redraw()


class BeforeAfterBars(StillChart):
    """This chart draws bars for before or for after a plan, on a scale that suits both."""

    def __init__(self, both: list[NDArray[Any]], before: bool) -> None:
        self._both, self._heights = both, both[not before]
        super().__init__()

    def draw(self) -> None:
        count = max(map(len, self._both))
        if len(self._heights):
            self.bars(np.arange(len(self._heights)) + 1, self._heights, width=0.8 if count < 50 else 1)
        self.chart.setRange(xRange=(0.5, count + 0.5), yRange=(0, np.concatenate(self._both).max(initial=0) or 1))
        if count < 12:
            self.chart.getAxis("bottom").setTicks([[(each, str(each)) for each in range(1, count + 1)]])
