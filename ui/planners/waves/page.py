"""The Waves page."""

from enum import Enum
from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QStackedWidget

from engine.arrays import NONE, Ints
from engine.planners.waves.next_refill import NEXT_REFILL
from engine.planners.waves.plan import NEXT, WavePlan
from engine.planners.waves.timeline import WaveTimeline
from engine.site.packing import PACK_SIZES
from engine.site.schema import NEXT_WAVE
from engine.site.settings import SETTING_COLUMNS
from engine.wording import counted
from ui.app.workspace import Workspace
from ui.planners.page import PlannerPage
from ui.planners.stage import Arrangement
from ui.planners.waves.charts import WaveCharts
from ui.planners.waves.close_up.drawing import CloseUp
from ui.planners.waves.equipment_dialog import EquipmentDialog
from ui.planners.waves.machine_panel import MachinePanel
from ui.planners.waves.pack_sizes import TITLES, PackSizeOffer, pack_size_boxes
from ui.planners.waves.state import WaveViewState, clock_text
from ui.planners.waves.stores import Stores
from ui.widgets.basics import button, column, framed, label
from ui.widgets.fields import setting_box, show_settings, spin_box

SECONDS_PER_STEP = 10  # of the wave, or beats of a pallet's journey, at the playback's usual pace
SHEETS = NEXT_REFILL, "Wave tasks", "Lots", "Wave loads", "Positions curve", "Wave sizes", "Throughput"
SETTING_TITLES = {"wave_size": "Wave size", "wave_hours": "A wave takes", **TITLES}


class WaveViewMode(Enum):
    CLOSE_UP = "Close-up"
    STORES = "Whole stores"
    CHARTS = "Charts"


class WavesPage(PlannerPage):
    """The close-up plays the pallets' journeys one after another, and the whole stores play the wave's events."""

    plan: WavePlan | None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "waves", SHEETS)
        self.state, self.charts, self._views = WaveViewState(self), WaveCharts(), QStackedWidget()
        self.stores, self.view_buttons = Stores(self.state), self.switches(WaveViewMode, self.set_view)
        self.close_up, self._is_close = CloseUp(self.state), True
        self._wants_to_play = False  # once the wave is simulated
        for view in (self.close_up, self.stores, self.charts):
            self._views.addWidget(view)
        self.boxes = {"wave_size": setting_box(SETTING_COLUMNS["wave_size"], " orders")}
        self.boxes["wave_hours"] = setting_box(SETTING_COLUMNS["wave_hours"], " h")
        self.boxes["wave_hours"].setSpecialValueText("no limit")
        self.boxes |= pack_size_boxes()
        for name, box in self.boxes.items():
            self.settings.add(SETTING_TITLES[name], box, SETTING_COLUMNS[name].meaning, advanced=name == "wave_hours")
            box.valueChanged.connect(lambda value, name=name: workspace.change_settings({name: value}))
        self.settings.offer_holdout()
        self.wave, self.machines = spin_box(1, 1, 1), MachinePanel()
        self.wave.setToolTip("The wave that is played.")
        self.wave.setAccessibleName("Wave to play")
        self.wave.setPrefix("Wave ")
        self.equipment_button = button("Racks and equipment…", self._edit_equipment)
        self.size_button = button("", self._plan_recommended_size)
        self.import_button = button("Import the next wave…", lambda: workspace.import_wanted.emit(NEXT_WAVE.name))
        self.import_button.setToolTip("Reads the order lines to be picked next, and lists what to send to the totes.")
        self.settings.put_first(self.import_button)
        self.offer, self.refill_warnings = PackSizeOffer(workspace), label(role="banner", wrap=True)
        self.lacking.remedies.addWidget(self.offer)
        buttons = (self.size_button, self.equipment_button)
        self.refill_remarks = label(role="muted", wrap=True)
        detail = column(self.machines, self.refill_remarks, None, *buttons)
        tools = [*self.view_buttons.values(), self.wave]
        self.assemble(self.close_up, framed(detail), tools, [self.refill_warnings], self._views)
        self.tabs.setTabVisible(0, False)
        self.set_view(WaveViewMode.CLOSE_UP)

        self.wave.valueChanged.connect(lambda number: self.play_wave(number - 1))
        self.charts.loads.chosen.connect(self.play_wave)
        self.tables["Wave loads"].row_chosen.connect(self.play_wave)
        self.tables["Wave tasks"].row_chosen.connect(self._choose_task)
        self.tables[NEXT_REFILL].row_chosen.connect(self._choose_refill)
        self.tables["Lots"].row_chosen.connect(self._choose_lot)
        self.stores.sku_clicked.connect(self.select)
        self.close_up.pallet_clicked.connect(self._follow)
        self.stage.arranged.connect(self._show_legend)
        self.playback.moved.connect(self._move_to)

    def set_view(self, view: WaveViewMode) -> None:
        self.view_buttons[view].setChecked(True)
        self._views.setCurrentIndex(list(WaveViewMode).index(view))
        self.bar.setVisible(view is not WaveViewMode.CHARTS)
        self._show_legend()
        if view is WaveViewMode.CHARTS:
            self.playback.pause()
        elif self._is_close != (view is WaveViewMode.CLOSE_UP):
            position, was_playing = self._position_in_other_view(), self.playback.playing
            self._is_close = not self._is_close
            self.canvas = self.close_up if self._is_close else self.stores
            self.setFocusProxy(self.canvas)
            self._load_playback(position)
            if was_playing:
                self.playback.toggle()

    def _position_in_other_view(self) -> float:
        """Returns the same moment of the wave. The close-up keeps its pallet, or else takes the last event's."""
        state, timeline = self.state, self.state.timeline
        if not (timeline and self.playback.position):
            return 0
        if self._is_close:
            return timeline.position_at(state.time)
        visit = timeline.log.events[self.playback.step].visit
        if timeline.journeys.pallets[state.visit].is_under_way(state.time):
            visit = state.visit
        return timeline.journeys.position_of(visit, timeline.journeys.pallets[visit].beat_at(state.time))

    def _load_playback(self, position: float = 0) -> None:
        timeline = self.state.timeline
        steps = timeline.journeys if timeline and self._is_close else timeline
        self.playback.noun = "step" if self._is_close else "event"
        self.playback.moments = steps.moments / SECONDS_PER_STEP if steps else None
        self.playback.load(len(steps or ()), position)
        self._show_legend()

    def _show_legend(self) -> None:
        self.legend.show_keys(self.close_up.legend() if self._is_close else self.stores.legend())
        is_narrow = self.stage.arrangement in (Arrangement.LIST, Arrangement.DETAILS)  # the tools then fill the line
        self.legend.setVisible(not is_narrow and self._views.currentWidget() is not self.charts)

    def watch(self) -> None:
        self._leave_charts()
        super().watch()
        self._wants_to_play = self.state.timeline is None

    def _leave_charts(self) -> None:
        self.set_view(WaveViewMode.CLOSE_UP if self._is_close else WaveViewMode.STORES)

    def _edit_equipment(self) -> None:
        assert self.workspace.site
        dialog = EquipmentDialog(self, self.workspace.site.settings)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(lambda: self.workspace.change_settings(dialog.values))
        dialog.open()

    @property
    def _recommended_size(self) -> int | None:
        sweeps = self.plan.sweeps if self.plan and self.boxes["wave_size"].isEnabled() else None
        return sweeps.recommended if sweeps and sweeps.recommended != sweeps.own_size else None

    def _plan_recommended_size(self) -> None:
        self.boxes["wave_size"].setValue(self._recommended_size or 1)
        self.workspace.run(["waves"])

    def show_plan(self) -> None:
        if (site := self.workspace.site) and "Orders" in site.tables:
            show_settings(self.boxes, site.settings)
            self.boxes["wave_size"].setEnabled(bool(site.tables["Orders"]["wave"].isna().all()))
            for name in PACK_SIZES:
                self.settings.show_field(self.boxes[name], bool(np.isnan(site.sku_values(name)).any()))
        self.lacking.data_button.setVisible(not self.offer.refresh())
        self._show_refill()
        self.charts.show_plan(self.plan)
        self.view_buttons[WaveViewMode.CHARTS].setEnabled(self.plan is not None)
        self.state.selected = NONE
        if not self.plan:
            self._leave_charts()
        plan = self.plan
        self._load(plan, plan.first_shown_wave if plan else 0, NONE, plan.ready_timeline if plan else None)
        if plan and self.state.timeline is None:
            self.play_wave(plan.first_shown_wave)

    def _show_refill(self) -> None:
        """Puts the next refill in front, with its warnings, or hides its tab if there is none."""
        refill = self.plan.next_refill if self.plan else None
        is_new = refill and not self.tabs.isTabVisible(0) and self.state.timeline is not None
        if is_new and not self.stage_switches.list.isChecked():
            self.stage_switches.list.click()  # a wave has come to lots in force, and its list is the day's job
        self.tabs.setTabVisible(0, refill is not None)
        if refill:
            self.tabs.setCurrentIndex(0)
        self.refill_warnings.setText("\n".join(refill.warnings() if refill else ()))
        self.refill_remarks.setText(" ".join(refill.remarks() if refill else ()))
        for each in (self.refill_warnings, self.refill_remarks):
            each.setVisible(bool(each.text()))

    def show_controls(self) -> None:
        size, idle = self._recommended_size, not self.workspace.jobs.busy
        self.size_button.setText(f"Plan waves of {size or 0:,} orders")
        self.size_button.setVisible(size is not None)
        self.size_button.setEnabled(self.workspace.can_amend("waves"))
        self.equipment_button.setEnabled(idle)
        self.import_button.setEnabled(idle)

    def play_wave(self, wave: int, sku: int = NONE) -> None:
        """Simulates a wave and shows it, from the start of the SKU's first pallet if one is given."""
        if plan := self.plan:
            self._leave_charts()
            self.bar.caption.setText("Simulating the wave…")
            self.workspace.view_jobs.start(
                "Simulating", partial(plan.timeline_of, wave), partial(self._load, plan, wave, sku)
            )

    def _load(self, plan: WavePlan | None, wave: int, sku: int, timeline: WaveTimeline | None) -> None:
        if plan is not self.plan:
            return
        self.state.load(self.site, timeline)
        self.close_up.load()
        self.stores.load()
        with QSignalBlocker(self.wave):
            has_next = bool(plan and plan.next_refill)
            self.wave.setRange(NEXT + 1 if has_next else 1, len(plan.problem.history.codes) if plan else 1)
            self.wave.setSpecialValueText(NEXT_WAVE.name * has_next)
            self.wave.setValue(wave + 1)
        self.wave.setVisible(plan is not None)
        self.machines.show_wave(timeline, self.state.equipment.describe() if self.state.equipment else "")
        self.tables["Wave loads"].follow(wave)
        self._load_playback()
        if self._wants_to_play and self.isVisible():
            self.playback.toggle()
        self._wants_to_play = False
        if sku != NONE:
            self.select(sku)
            self._go_to_pallet({sku}, from_start=True)

    def _move_to(self, position: float) -> None:
        (self.state.follow_to if self._is_close else self.state.move_to)(position)

    def show_step(self, step: int) -> str:
        if (timeline := self.state.timeline) is None or not self.plan:
            return "Cases go from pallets into totes. Press Run to choose how many each SKU is sent at a time."
        refill = self.plan.next_refill if self.wave.value() - 1 == NEXT else None
        name = "The next wave" if refill else f"Wave {timeline.code}"
        if not timeline.visits:
            return f"{name} needs no refill."
        sku = timeline.visits[self.state.visit].sku if self._is_close else timeline.sku_of(max(step, 0))
        if refill:
            self.tables[NEXT_REFILL].follow(int(np.argmax(refill.skus == sku)))
        else:
            self.tables["Wave tasks"].follow(self._task_row(sku))
        if step < 0 and not timeline.complete:
            return f"{name} is too large to play whole. Press Play to watch its first {len(timeline.visits):,} pallets."
        if step < 0:
            return f"{name} needs {counted(len(timeline.visits), 'pallet')}. Press Play to watch it."
        if self._is_close:
            return timeline.journeys.caption(step)
        return f"{clock_text(timeline.moments[step + 1])}  {timeline.caption(step)}"

    def _task_row(self, sku: int) -> int:
        assert self.plan
        waves, skus = self.plan.task_keys
        first, end = np.searchsorted(waves, [self.wave.value() - 1, self.wave.value()])
        return int(first + np.searchsorted(skus[first:end], sku))

    def _choose_task(self, place: int) -> None:
        assert self.plan
        self._show_pallet(*(int(keys[place]) for keys in self.plan.task_keys))

    def _choose_refill(self, place: int) -> None:
        assert self.plan and self.plan.next_refill
        self._show_pallet(NEXT, int(self.plan.next_refill.skus[place]))

    def _show_pallet(self, wave: int, sku: int) -> None:
        if wave == self.wave.value() - 1:
            self._leave_charts()
            self.select(sku)
            self._go_to_pallet({sku}, from_start=True)
        else:
            self.play_wave(wave, sku)

    def _choose_lot(self, place: int) -> None:
        assert self.plan
        self.select(int(self.plan.problem.ranked_skus[place]))

    def select(self, sku: int) -> None:
        self.state.selected = sku
        self.state.changed.emit()
        if self.plan:
            self.tables["Lots"].follow(next(iter(np.flatnonzero(self.plan.problem.ranked_skus == sku).tolist()), None))

    def _go_to_pallet(self, skus: set[int], from_start: bool = False) -> bool:
        """Goes to the next of these SKUs' pallets in this wave, or to the first, and tells whether there is one."""
        visits = self.state.timeline.visits if self.state.timeline else []
        pallets = [number for number, visit in enumerate(visits) if visit.sku in skus]
        passed = NONE if from_start or not self.playback.position else self.state.visit
        if pallets:
            self._follow(next((number for number in pallets if number > passed), pallets[0]))
        return bool(pallets)

    def _follow(self, visit: int) -> None:
        """Goes to where a pallet's journey begins or, in the whole stores, to where it reaches a workstation."""
        timeline, self.state.visit = self.state.timeline, visit
        assert timeline
        self.playback.seek(timeline.journeys.position_of(visit) if self._is_close else timeline.arrival_of(visit) + 1)

    def _waves_with(self, skus: set[int]) -> Ints:
        waves, of_tasks = self.plan.task_keys if self.plan else (np.zeros(0, np.int32),) * 2
        return np.unique(waves[np.isin(of_tasks, list(skus))])

    def show_found(self, skus: Ints) -> str:
        self.state.found = set(skus.tolist())
        self.state.changed.emit()
        self._show_legend()
        is_due = bool(self.plan and self.plan.next_refill and self.plan.next_refill.cases[skus].any())
        return f"refilled {'now, and ' * is_due}in {counted(len(self._waves_with(self.state.found)), 'wave')}"

    def go_to_found(self) -> None:
        found = self.state.found
        if not self._go_to_pallet(found) and self.plan and len(waves := self._waves_with(found)):
            wave = int(waves[np.searchsorted(waves, self.wave.value()) % len(waves)])
            tasks, skus = self.plan.task_keys
            self.play_wave(wave, min(found & set(skus[tasks == wave].tolist())))
