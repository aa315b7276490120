"""The Pods page."""

from dataclasses import replace
from functools import partial

import numpy as np

from engine import Options
from engine.arrays import NONE, Ints
from engine.planners.pods.plan import PodPlan
from engine.site.deliveries import REST_SHEET, has_rest, skus_sized_by_default
from engine.site.settings import SETTING_COLUMNS
from engine.wording import counted
from ui.app.workspace import Workspace
from ui.planners.delivery_offer import SETTING, SETTING_TITLE, DeliveryOffer, import_button
from ui.planners.page import PlannerPage
from ui.planners.pods.dragging import PlacementDragging
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.front import PodFront
from ui.planners.pods.state import PodViewMode, PodViewState
from ui.widgets.basics import button, column, framed, row
from ui.widgets.fields import combo_box, set_value, setting_box, show_settings

OBJECTIVES = (
    ("Fewest pod visits", "visits"),
    ("Most correlation", "correlation"),
    ("Most pairing", "pairing"),
)
SITE_SETTINGS = (
    ("station_orders", "Open orders", " a station"),
    ("visit_seconds", "A visit takes", " s"),
    ("orders_a_week", "Orders a week", ""),
    (SETTING, SETTING_TITLE, ""),
)
IN_SIGHT = ("station_orders", SETTING)


class PodsPage(PlannerPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "pods", ["Pod plan", REST_SHEET])
        self.state = PodViewState(self)
        self.floor, self.front, self.table = (
            PodFloor(self.state),
            PodFront(self.state),
            self.tables["Pod plan"],
        )
        self.objective, self._had_orders = combo_box(OBJECTIVES), True
        self.settings.add("Aim", self.objective, "Pod visits are what picking costs. The other two need no orders.")
        self.settings.offer_holdout()
        self.boxes = {name: setting_box(SETTING_COLUMNS[name], unit) for name, _, unit in SITE_SETTINGS}
        self.boxes["orders_a_week"].setSpecialValueText("by the dates")
        self.boxes[SETTING].setSpecialValueText("no default")
        for name, title, _ in SITE_SETTINGS:
            self.settings.add(title, self.boxes[name], SETTING_COLUMNS[name].meaning, name not in IN_SIGHT)
            self.boxes[name].valueChanged.connect(lambda value, name=name: workspace.change_settings({name: value}))

        self.view_buttons = self.switches(PodViewMode, self.set_mode)
        self.lock_button, self.unlock_button = (
            button("Lock", self._toggle_lock, "small"),
            button("Unlock all", self._unlock_all, "small"),
        )
        self.lock_button.setToolTip(
            "Run keeps locked placements and plans the rest around them. Dragging one locks it too."
        )
        self.dragging = PlacementDragging(self.state, self.floor, self.front, self._objection, self._may_amend)
        self.dragging.told.connect(self.bar.caption.setText)
        self.dragging.clicked.connect(self.select)
        self.dragging.dropped.connect(self._move_placement)
        self.import_button, self.offer = import_button(workspace), DeliveryOffer(self)
        self.settings.put_first(self.import_button)
        detail = column(self.front, row(self.lock_button, self.unlock_button, spacing=4))
        detail.setStretchFactor(self.front, 1)
        self.assemble(
            self.floor,
            framed(detail),
            [*self.view_buttons.values(), self.edit_button("Pods", "Edit the pods and their stock")],
        )

        self.floor.legend_changed.connect(lambda: self.legend.show_keys(self.floor.legend()))
        self.floor.slot_clicked.connect(self.select)
        self.front.slot_clicked.connect(self.select)
        self.table.row_chosen.connect(self._choose_step)
        self.playback.moved.connect(self._show_position)
        workspace.site_changed.connect(self._update_objective)

    def options(self) -> Options:
        return replace(super().options(), objective=self.objective.currentData())

    def show_options(self, options: Options) -> None:
        super().show_options(options)
        if options.objective:
            set_value(self.objective, options.objective)

    def _update_objective(self) -> None:
        """Sets the objective to correlation when the site loses its orders, and to visits when it gets some."""
        if (site := self.workspace.site) and (has_orders := "Orders" in site.tables) != self._had_orders:
            self._had_orders = has_orders
            set_value(self.objective, "visits" if has_orders else "correlation")

    def show_plan(self) -> None:
        plan = self.plan if isinstance(self.plan, PodPlan) else None
        if site := self.workspace.site:
            show_settings(self.boxes, site.settings)
            self.settings.show_field(self.boxes[SETTING], bool(skus_sized_by_default(site)))
        self.offer.refresh()
        self.tabs.setTabVisible(self.tabs.indexOf(self.tables[REST_SHEET]), bool(plan and plan.leaves_rest))
        self.state.load(self.workspace.site, plan)
        self.floor.load()
        self.legend.show_keys(self.floor.legend())
        for switch in self.view_buttons.values():
            switch.setEnabled(plan is not None)
        steps, selected = len(plan.timeline) if plan else 0, self.state.selected
        self.playback.load(steps, steps)
        self.select(int(plan.timeline.slots[0]) if plan and steps and selected == NONE else selected)
        self.set_mode(PodViewMode.AFTER if plan else PodViewMode.BEFORE)

    def show_amended(self) -> None:
        assert isinstance(self.plan, PodPlan)
        position = self.playback.position
        self.state.load(self.workspace.site, self.plan)
        self.floor.redraw()
        self.legend.show_keys(self.floor.legend())
        selected = self.state.selected
        step = int(self.plan.timeline.step_of[selected]) if selected != NONE else NONE
        self.playback.seek(max(position, step + 1))
        self.select(selected)

    def _may_amend(self) -> bool:
        return self.workspace.can_amend("pods")

    def show_controls(self) -> None:
        state = self.state
        self.lock_button.setText("Unlock" if state.selected in state.locked else "Lock")
        self.lock_button.setEnabled(self._may_amend() and state.is_placement(state.selected))
        self.unlock_button.setText(f"Unlock all ({len(state.locked):,})" if state.locked else "Unlock all")
        self.unlock_button.setEnabled(self._may_amend() and bool(state.locked))

    def _toggle_lock(self) -> None:
        assert isinstance(self.plan, PodPlan)
        self.workspace.commit_amended(self.plan.with_locks(self.plan.locked ^ {self.state.selected}))

    def _unlock_all(self) -> None:
        assert isinstance(self.plan, PodPlan)
        self.workspace.commit_amended(self.plan.with_locks(frozenset()))

    def _objection(self, source: int, target: int) -> str | None:
        assert isinstance(self.plan, PodPlan)
        return self.plan.objection(source, target)

    def move_selected(self) -> None:
        plan, slots, source = self.plan, self.state.slots, self.state.selected
        if not (plan and slots and self._may_amend() and self.state.is_placement(source)):
            self.bar.caption.setText("First choose incoming stock in an up-to-date plan: on the work list, or by Find.")
            return
        free = np.flatnonzero(slots.stored == NONE).tolist()
        at = self.ask_place(plan.site.label(int(self.state.assignment[source])), [slots.place(each) for each in free])
        if at == NONE or free[at] == source:
            return
        if objection := self._objection(source, free[at]):
            self.bar.caption.setText(objection)
        else:
            self._move_placement(source, free[at])

    def _move_placement(self, source: int, target: int) -> None:
        assert isinstance(self.plan, PodPlan)
        self.state.selected = target
        self.workspace.amend(self.plan, partial(self.plan.moved, source, target))

    def set_mode(self, mode: PodViewMode) -> None:
        self.state.mode = mode
        self.view_buttons[mode].setChecked(True)
        if mode is PodViewMode.BEFORE:
            self.playback.pause()
        elif self.playback.position == 0 and not self.playback.moving:
            self.playback.seek(self.playback.length)
        self.state.refresh()
        self.floor.redraw()
        self.show_controls()
        self.bar.caption.setText(self._overall_caption())

    def _show_position(self, position: float) -> None:
        self.state.position = position
        if self.state.mode is PodViewMode.BEFORE and position > 0:
            self.set_mode(PodViewMode.AFTER)
        self.state.refresh()

    def _overall_caption(self) -> str:
        if not self.plan and has_rest(self.workspace.draft["Deliveries"]):
            return "What did not fit waits on the Deliveries sheet. Import a fresh stock list, with the next delivery."
        if not self.plan:
            return "The pods as they are today. Press Run to place the incoming stock."
        if self.state.mode is PodViewMode.BEFORE or self.playback.position == 0:
            return "The pods as they are today, before the refill. Press Play to watch it."
        if self.playback.position < self.playback.length and self.state.timeline:
            return self.state.timeline.caption(self.playback.step)
        return "The pods after the refill. Press Play to watch it, click a pod to look inside, or drag a + to move it."

    def show_step(self, step: int) -> str:
        if step < 0 or not self.state.timeline:
            self.table.follow(None)
            return self._overall_caption()
        self.select(int(self.state.timeline.slots[step]), reveal=self.playback.moving)
        return self.state.timeline.caption(step)

    def select(self, slot: int, reveal: bool = False) -> None:
        state = self.state
        state.selected = slot
        step = int(state.timeline.step_of[slot]) if state.timeline and slot != NONE else NONE
        self.table.follow(None if step == NONE else step)
        if state.timeline and step != NONE and state.mode is not PodViewMode.BEFORE and not self.playback.moving:
            self.bar.caption.setText(state.timeline.caption(step))
        if reveal and state.slots:
            self.floor.reveal(self.floor.pod_rect(state.slots.pod_of[slot]))
        state.refresh()
        self.show_controls()

    def _choose_step(self, step: int) -> None:
        assert self.state.timeline
        self.playback.seek(max(self.playback.position, step + 1))
        self.select(int(self.state.timeline.slots[step]), reveal=True)

    def _found_slots(self) -> np.ndarray:
        return np.flatnonzero(np.isin(self.state.assignment, self.state.found))

    def show_found(self, skus: Ints) -> str:
        self.state.found = skus
        self.state.refresh()
        self.legend.show_keys(self.floor.legend())
        return f"in {counted(len(self._found_slots()), 'slot')}"

    def go_to_found(self) -> None:
        if self.state.slots and len(slots := self._found_slots()):
            self.select(int(slots[np.searchsorted(slots, self.state.selected, "right") % len(slots)]))
            self.floor.close_up(self.state.slots.pod_of[self.state.selected])
