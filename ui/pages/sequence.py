"""The Sequence page."""

import numpy as np
from PySide6.QtCore import QSignalBlocker

from engine.arrays import NONE, Ints
from engine.sequence.planner import SequencePlan
from engine.site.schema import SETTING_COLUMNS
from engine.wording import counted
from ui.pages.planner import PlannerPage
from ui.pages.run_settings import spin_box
from ui.scenes.gantt import Gantt
from ui.scenes.sequence_state import SequenceState
from ui.scenes.station import Station
from ui.scenes.trip_counter import TripCounter
from ui.workspace import Workspace


class SequencePage(PlannerPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "sequence", ["Pallet sequence", "Unit trips"])
        self.state = SequenceState(self)
        self.station, self.gantt = Station(self.state), Gantt(self.state)
        self.counter = TripCounter(self.state, SequencePlan.baseline_title)
        self.pallets, self.trips = self.tables.values()
        setting = SETTING_COLUMNS["buffers"]
        self.buffers = spin_box(1, int(setting.most or 0), int(setting.default or 1))
        self.settings.add("Buffers", self.buffers, setting.meaning)
        self.assemble(self.station, self.counter, [], [self.gantt])

        self.buffers.valueChanged.connect(self._change_buffers)
        self.station.legend_changed.connect(lambda: self.legend.show_keys(self.station.legend()))
        self.station.pallet_clicked.connect(self._go_to_pallet)
        self.station.unit_clicked.connect(self._go_to_unit)
        self.gantt.sought.connect(self.playback.seek)
        self.pallets.row_chosen.connect(self._choose_pallet)
        self.trips.row_chosen.connect(self._choose_need)
        self.playback.moved.connect(self.state.move_to)

    def goal(self) -> str:
        return "unit_trips"

    def _change_buffers(self, buffers: int) -> None:
        self.workspace.change_setting("buffers", buffers, outdates="sequence")
        if not self.plan:
            self.show_plan()

    def show_plan(self) -> None:
        site, plan = self.workspace.site, self.plan if isinstance(self.plan, SequencePlan) else None
        if site:
            with QSignalBlocker(self.buffers):
                self.buffers.setValue(int(site.settings["buffers"]))
        self.state.load(site, plan)
        self.station.load()
        self.gantt.load()
        self.legend.show_keys(self.station.legend())
        self.playback.load(len(self.state.timeline) + 1 if self.state.timeline else 0)

    def show_step(self, step: int) -> str:
        timeline = self.state.timeline
        if not timeline:
            return self.plan.outline() if self.plan else "Press Run to put the pallets in order."
        if not 0 <= step < len(timeline):
            for table in self.tables.values():
                table.follow(None)
            return "The buffers are free. Press Play to watch the refill." if step < 0 else "The refill is complete."
        trip = timeline.trip[step]
        self.pallets.follow(step - int(timeline.trips_before[step + 1]))
        self.trips.follow(None if trip == NONE else int(timeline.trips.served.starts[trip]))
        return timeline.caption(step)

    def _choose_pallet(self, rank: int) -> None:
        assert self.state.timeline
        self._go_to_pallet(int(self.state.timeline.schedule.entering[rank]))

    def _choose_need(self, place: int) -> None:
        timeline = self.state.timeline
        assert timeline
        self.playback.seek(int(timeline.served_at[timeline.trips.served.values[place]]) + 1)
        self.trips.follow(place)

    def _go_to_pallet(self, sku: int) -> None:
        assert self.state.timeline
        self.tabs.setCurrentWidget(self.pallets)
        self.playback.seek(int(self.state.timeline.arrives[sku]) + 1)

    def _go_to_unit(self, unit: int) -> None:
        timeline = self.state.timeline
        assert timeline
        self.tabs.setCurrentWidget(self.trips)
        self._go_to_next(timeline.trip_event[timeline.trips.unit == unit])

    def _go_to_next(self, events: Ints) -> None:
        if len(events):
            self.playback.seek(int(events[np.searchsorted(events, self.playback.step, "right") % len(events)]) + 1)

    def show_found(self, skus: Ints) -> str:
        if self.state.timeline:
            self.state.found = np.isin(self.state.timeline.needs.site_skus, skus)
            self.state.changed.emit()
        return f"on {counted(int(self.state.found.sum()), 'pallet')}"

    def go_to_found(self) -> None:
        if self.state.timeline:
            self._go_to_next(np.sort(self.state.timeline.arrives[self.state.found]))
