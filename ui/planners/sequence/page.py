"""The Sequence page."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker

from engine.arrays import NONE, Ints
from engine.planners.sequence.plan import SequencePlan
from engine.site.settings import SETTING_COLUMNS
from engine.wording import counted
from ui.app.workspace import Workspace
from ui.planners.delivery_offer import DeliveryOffer
from ui.planners.page import PlannerPage
from ui.planners.sequence.gantt import Gantt
from ui.planners.sequence.state import SequenceViewState
from ui.planners.sequence.station import Station
from ui.planners.sequence.trip_counter import TripCounter
from ui.widgets.basics import button, column, framed, label
from ui.widgets.fields import count_box


class SequencePage(PlannerPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "sequence", ["Pallet sequence", "Unit trips"])
        self.state = SequenceViewState(self)
        self.station, self.gantt = Station(self.state), Gantt(self.state)
        self.counter = TripCounter(self.state, SequencePlan.baseline_title)
        self.pallets, self.trips = self.tables.values()
        setting = SETTING_COLUMNS["buffers"]
        self.buffers = count_box(setting.range, int(setting.default or 1))
        self.settings.add("Buffers", self.buffers, setting.meaning)
        self.freeze_button, self.unfreeze_button = (
            button("Freeze", self._freeze),
            button("Unfreeze", partial(self._freeze_steps, 0)),
        )
        self.frozen_note, self.offer = label(role="muted", wrap=True), DeliveryOffer(self)
        controls = (label("Already under way?", "strong"), self.frozen_note, self.freeze_button, self.unfreeze_button)
        drawings = column(self.station, self.gantt, spacing=2)
        drawings.setStretchFactor(self.station, 1)
        self.assemble(
            self.station, framed(column(self.counter, None, *controls, spacing=4)), [], frame=framed(drawings)
        )

        self.buffers.valueChanged.connect(lambda buffers: workspace.change_settings({"buffers": buffers}))
        self.station.legend_changed.connect(lambda: self.legend.show_keys(self.station.legend()))
        self.station.pallet_clicked.connect(self._go_to_pallet)
        self.station.unit_clicked.connect(self._go_to_unit)
        self.gantt.sought.connect(self.playback.seek)
        self.pallets.row_chosen.connect(self._choose_pallet)
        self.trips.row_chosen.connect(self._choose_need)
        self.playback.moved.connect(self.state.move_to)

    def show_plan(self) -> None:
        site, plan = self.workspace.site, self.plan if isinstance(self.plan, SequencePlan) else None
        if site:
            with QSignalBlocker(self.buffers):
                self.buffers.setValue(int(site.settings["buffers"]))
        self.offer.refresh()
        self._bring_quantity_forward()
        self.state.load(self.site, plan)
        self.station.load()
        self.gantt.load()
        self.legend.show_keys(self.station.legend())
        self.playback.load(len(self.state.timeline) + 1 if self.state.timeline else 0, self.state.frozen_events)

    def _bring_quantity_forward(self) -> None:
        """Shows the trips' quantity beside the SKU. It is their last column, which a small screen has no room for."""
        header, names = self.trips.horizontalHeader(), list(self.trips.frame_model.frame)
        if "quantity" in names:
            names.insert(names.index("sku") + 1, names.pop())
        for place, name in enumerate(names):
            header.moveSection(header.visualIndex(list(self.trips.frame_model.frame).index(name)), place)

    def show_amended(self) -> None:
        assert isinstance(self.plan, SequencePlan)
        self._bring_quantity_forward()
        self.state.frozen_steps = self.plan.frozen_steps
        self.state.changed.emit()
        self.show_step(self.playback.step)

    @property
    def _steps_played(self) -> int:
        """Counts the steps played that can be frozen, which the last cannot: it leaves nothing to plan."""
        timeline = self.state.timeline
        if not timeline or self.playback.step < 0:
            return 0
        return min(int(timeline.step[min(self.playback.step, len(timeline) - 1)]) + 1, timeline.problem.steps - 1)

    def show_controls(self) -> None:
        frozen, steps, free = self.state.frozen_steps, self._steps_played, self.workspace.can_amend("sequence")
        self.freeze_button.setText(f"Freeze up to step {steps:,}" if steps else "Freeze up to here")
        self.freeze_button.setEnabled(free and steps not in (0, frozen))
        self.unfreeze_button.setVisible(frozen > 0)
        self.unfreeze_button.setEnabled(free)
        self.buffers.setEnabled(not (frozen and "sequence" in self.workspace.current_plans))
        advice = "Go to the step that the crew has reached and freeze it. Run then plans only the rest."
        self.frozen_note.setText(f"Frozen up to step {frozen:,}. Run plans only the rest." if frozen else advice)

    def _freeze(self) -> None:
        self._freeze_steps(self._steps_played)

    def _freeze_steps(self, steps: int) -> None:
        assert isinstance(self.plan, SequencePlan)
        self.workspace.commit_amended(self.plan.frozen(steps))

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
            self.legend.show_keys(self.station.legend())
        return f"on {counted(int(self.state.found.sum()), 'pallet')}"

    def go_to_found(self) -> None:
        if self.state.timeline:
            self._go_to_next(np.sort(self.state.timeline.arrives[self.state.found]))
