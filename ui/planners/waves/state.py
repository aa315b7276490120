"""What the close-up and the drawing of the whole stores show."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from engine import Site
from engine.arrays import NONE
from engine.planners.waves.equipment import Equipment
from engine.planners.waves.timeline import WaveTimeline


class WaveViewState(QObject):
    """The view is `time` seconds into a wave. The close-up is at a `beat` of the journey of the pallet `visit`."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.equipment: Equipment | None = None
        self.timeline: WaveTimeline | None = None
        self.time, self.visit, self.beat = 0.0, 0, 0.0
        self.selected = NONE  # a SKU
        self.found: set[int] = set()  # the SKUs that match the search box

    def load(self, site: Site | None, timeline: WaveTimeline | None) -> None:
        self.equipment = timeline.equipment if timeline is not None else Equipment(site.settings) if site else None
        self.timeline, self.time, self.visit, self.beat = timeline, 0.0, 0, 0.0

    def follow_to(self, position: float) -> None:
        """Goes to a position among the steps of the pallets' journeys."""
        if self.timeline:
            self.visit, self.beat = self.timeline.journeys.at(position)
            self.time = self.timeline.journeys.pallets[self.visit].time_at(self.beat)
        self.changed.emit()

    def move_to(self, position: float) -> None:
        """Goes to a position among the events of the whole wave."""
        if self.timeline is not None:
            self.time = float(np.interp(position, np.arange(len(self.timeline) + 1), self.timeline.moments))
        self.changed.emit()


def clock_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
