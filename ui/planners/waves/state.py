"""What the drawing of the two stores shows."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from engine import Site
from engine.arrays import NONE
from engine.planners.waves.equipment import Equipment
from engine.planners.waves.timeline import WaveTimeline


class WaveViewState(QObject):
    """The view shows the stores `time` seconds into a wave."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.equipment: Equipment | None = None
        self.timeline: WaveTimeline | None = None
        self.time = 0.0
        self.selected = NONE  # a SKU
        self.found: set[int] = set()  # the SKUs that match the search box

    def load(self, site: Site | None, timeline: WaveTimeline | None) -> None:
        self.equipment = timeline.equipment if timeline is not None else Equipment(site.settings) if site else None
        self.timeline, self.time = timeline, 0.0

    def move_to(self, position: float) -> None:
        if self.timeline is not None:
            self.time = float(np.interp(position, np.arange(len(self.timeline) + 1), self.timeline.moments))
        self.changed.emit()


def clock_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
