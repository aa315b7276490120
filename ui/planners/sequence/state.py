"""What the station drawing, the Gantt chart and the trip counter all show."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from engine import Site
from engine.arrays import NONE
from engine.planners.sequence.plan import SequencePlan
from engine.planners.sequence.timeline import SequenceTimeline
from engine.wording import counted, listed
from ui.widgets.playback import phase_of


class SequenceViewState(QObject):
    """The state holds the refill at one position of the playback.

    After the timeline's events, one more takes the last unit home.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.timeline: SequenceTimeline | None = None
        self.buffers, self.frozen_steps = 1, 0
        self.event_now, self.progress = NONE, 1.0
        self.found = np.zeros(0, bool)  # by SKU: whether the search matches it

    def load(self, site: Site | None, plan: SequencePlan | None) -> None:
        self.timeline = plan.timeline if plan and len(plan.timeline) else None
        self.buffers = plan.problem.station_buffers if plan else int(site.settings["buffers"]) if site else 1
        self.found = np.zeros(plan.problem.sku_count if plan else 0, bool)
        self.frozen_steps = plan.frozen_steps if plan else 0
        self.move_to(0)

    def move_to(self, position: float) -> None:
        self.event_now, self.progress = phase_of(position)
        self.changed.emit()

    @property
    def position(self) -> float:
        return self.event_now + self.progress

    @property
    def finished_events(self) -> int:
        return min(int(self.position), len(self.timeline or ()))

    @property
    def frozen_events(self) -> int:
        return int(np.searchsorted(self.timeline.step, self.frozen_steps)) if self.timeline else 0

    def trip_at(self, event: int) -> int:
        return int(self.timeline.trip[event]) if self.timeline and 0 <= event < len(self.timeline) else NONE

    def describe_pallet(self, sku: int) -> str:
        assert self.timeline
        timeline, needs = self.timeline, self.timeline.needs
        first, last = timeline.first_step[sku] + 1, timeline.step[timeline.departs[sku] - 1] + 1
        units = listed(list(needs.units[timeline.problem.units_of.row(sku)]))
        stay = f"step {first:,}" if first == last else f"steps {first:,} to {last:,}"
        return f"{needs.label(sku)}\nBuffer {timeline.buffer_of[sku] + 1}, {stay}\nFor {units}"

    def describe_unit(self, unit: int) -> str:
        assert self.timeline
        timeline, needs = self.timeline, self.timeline.needs
        places = range(*timeline.problem.needs.starts[unit : unit + 2])
        trips = counted(len(set(timeline.served_at[places])), "trip")
        lines = [
            f"Step {timeline.step[timeline.served_at[need]] + 1:,}: {needs.label(needs.by_unit.values[need])}"
            for need in sorted(places, key=lambda need: timeline.served_at[need])[:12]
        ]
        return "\n".join([f"{needs.unit_word.capitalize()} {needs.units[unit]}, {trips}", *lines])
