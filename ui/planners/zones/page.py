"""The Zones page."""

import math
from functools import partial

import numpy as np

from engine import Options
from engine.arrays import NONE, Ints, ints
from engine.planners.zones.plan import ZonePlan
from engine.planners.zones.walks import cart_noun
from engine.wording import counted
from ui.app.workspace import Workspace
from ui.planners.page import PlannerPage
from ui.planners.zones.cross_aisles import CrossAisleDragging
from ui.planners.zones.floor_pair import SkuDragging, ZoneFloors
from ui.planners.zones.picking.panel import PickingButton, RouteRemedy
from ui.planners.zones.rack import RackFront
from ui.planners.zones.saving_curve import SavingCurve
from ui.planners.zones.settings import ZoneSettings
from ui.planners.zones.state import PLAN, TODAY, ZonePlaybackMode, ZoneViewState
from ui.widgets.basics import button, column, framed, icon_button, label, row, text_button
from ui.widgets.fields import show_settings
from ui.widgets.table import FrameTable

WALKING_PACE, SHORT_TRIP = 0.3, 80  # of the usual steps a second, for trips of up to so many metres
RACK_SHARE = 0.33  # of the page's height, at most


class ZonesPage(PlannerPage):
    plan: ZonePlan | None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "zones", ["Moves", "Slotting", "Zone replay"])
        self.state, self.rules, self.savings = ZoneViewState(self), ZoneSettings(self.settings), SavingCurve()
        self.floors, self.orders = ZoneFloors(self.state), FrameTable()
        self.picking_button = PickingButton(workspace.runner(), workspace.change_settings)
        self.picking = self.picking_button.picking
        self.remedy, self.rack = RouteRemedy(workspace), RackFront(self.state)
        self.settings.put_first(self.picking_button)
        self.lacking.remedies.addWidget(self.remedy)
        self.tabs.insertTab(1, self.orders, "Orders")
        self.rack_button = text_button("Rack", "segment")
        self.rack_button.setToolTip("Show the chosen location's rack, from the front")
        self.rack.hide()
        self.tables["Moves"].horizontalHeader().setStretchLastSection(True)  # few rows have a note to measure
        self.mode_buttons = self.switches(ZonePlaybackMode, self.set_mode)
        self.mode_buttons[ZonePlaybackMode.MOVES].setToolTip("Play the move list")
        self.mode_buttons[ZonePlaybackMode.ORDERS].setToolTip("Watch the pickers walk, today and in the plan")
        self.about = label(wrap=True)
        self.pin_button, self.keep_button = (
            button("Pin", self._toggle_pin, "small"),
            button("Keep as today", self._keep, "small"),
        )
        self.unpin_button = button("Unpin all", lambda: self._pin(frozenset()), "small")
        self.pin_button.setToolTip("Run keeps pinned SKUs where the plan has them. Dragging one pins it too.")
        self.keep_button.setToolTip("Sends the SKU back to where it is today, and pins it there.")
        pinning = row(self.pin_button, self.keep_button, spacing=4)
        detail = column(self.savings, self.about, None, pinning, self.unpin_button, spacing=4)
        detail.setStretchFactor(self.savings, 100)
        edit = icon_button("edit", "Change the layout", self._edit_layout, "floating")
        self.assemble(
            self.floors.plan,
            framed(detail),
            [*self.mode_buttons.values(), self.rack_button, edit],
            [self.rack],
            frame=self.floors,
        )
        self._connect_drawings()

    def _connect_drawings(self) -> None:
        workspace, floors = self.workspace, (self.floors.today, self.floors.plan)
        self.crossings = CrossAisleDragging(workspace, self.state, floors)
        self.crossings.told.connect(self.bar.caption.setText)
        self.crossings.clicked.connect(lambda depth: self.bar.caption.setText(self.state.describe_cross_aisle(depth)))
        self.dragging = SkuDragging(self.state, self.floors.plan, self._objection, self._may_amend)
        self.dragging.told.connect(self.bar.caption.setText)
        self.dragging.clicked.connect(partial(self._click, PLAN))
        self.dragging.dropped.connect(
            lambda source, target: self._move(int(self.state.slottings[PLAN][source]), target)
        )
        for drawing in (*floors, self.rack):
            drawing.location_clicked.connect(self._click)
        self.rack.location_clicked.connect(self._reveal)
        self.rack_button.toggled.connect(self._show_rack)
        self.tables["Moves"].row_chosen.connect(partial(self._go_to, ZonePlaybackMode.MOVES))
        self.tables["Slotting"].row_chosen.connect(self._choose_location)
        self.orders.row_chosen.connect(self._walk)
        self.savings.chosen.connect(self._choose_point)
        self.savings.told.connect(self.bar.caption.setText)
        self.rules.estimate_changed.connect(lambda name, value: workspace.change_settings({name: value}))
        self.playback.moved.connect(self.state.move_to)
        workspace.site_changed.connect(self._offer_payback)

    def _edit_layout(self) -> None:
        """Goes to the choices that the aisles were laid out with or, if there are none, to their sheet."""
        if self.workspace.draft.layout.has_aisles:
            self.workspace.command_wanted.emit("layout")
        else:
            self.data_wanted.emit("Locations")

    def _offer_payback(self) -> None:
        """Keeps the options fit for the site even while the page is hidden, as the Overview can start a run too."""
        if site := self.workspace.site:
            self.rules.show_site(site)
            self.settings.changed.emit()

    def options(self) -> Options:
        return self.rules.added_to(super().options())

    def show_options(self, options: Options) -> None:
        super().show_options(options)
        self.rules.show_options(options)

    def show_plan(self) -> None:
        for switch in self.mode_buttons.values():
            switch.setEnabled(self.plan is not None)
        self.state.mode, self.state.position = ZonePlaybackMode.MOVES, 0
        self._load()
        self.set_mode(ZonePlaybackMode.MOVES)

    def show_amended(self) -> None:
        if self.state.mode is ZonePlaybackMode.MOVES:
            self.state.position = 0
        selected = self.state.selected
        self._load()
        self.set_mode(self.state.mode, self.playback.position if self.state.mode is ZonePlaybackMode.ORDERS else None)
        self.select(selected)

    def _load(self) -> None:
        if site := self.workspace.site:
            show_settings(self.rules.estimate, site.settings)
            self.picking_button.show_site(site)
        self.remedy.refresh()
        self.state.load(self.workspace.site, self.plan)
        self.floors.load()
        self.savings.show_plan(self.plan)
        self.orders.show_frame(self.plan.walks.table if self.plan else None)
        for name in (self.mode_buttons[ZonePlaybackMode.ORDERS].setText, partial(self.tabs.setTabText, 1)):
            name(f"{self._noun.capitalize()}s")
        geometry = self.state.geometry
        has_levels = bool(geometry and geometry.has_levels)
        if geometry and has_levels and not self.state.rack:
            self.state.show_rack_of(int(self.state.picks[geometry.layout.stored].argmax()))
        self.rack_button.setVisible(has_levels)
        self._show_rack(has_levels and self.rack_button.isChecked())

    @property
    def _noun(self) -> str:
        """Gives what a picker takes along in the site that is drawn."""
        return cart_noun(self.site) if self.site else "order"

    def _show_rack(self, showing: bool) -> None:
        """Shows the rack below the floor plans and marks it on them, or puts it away."""
        self.rack.setVisible(showing)
        if showing:
            self.rack.setFixedHeight(min(self.rack.wanted_height, round(RACK_SHARE * self.height())))
        self.floors.today.marks_rack = self.floors.plan.marks_rack = showing
        self.state.changed.emit()

    def set_mode(self, mode: ZonePlaybackMode, position: float | None = None) -> None:
        """Plays the moves or the orders, by default from the end of the moves or a typical order."""
        plan, state, walking = self.plan, self.state, mode is ZonePlaybackMode.ORDERS
        state.mode, selected = mode, state.selected
        self.mode_buttons[mode].setChecked(True)
        self.playback.noun, self.playback.pace = self._noun if walking else "move", 1
        self.playback.one_step = walking
        if plan and walking:  # a long trip takes longer to watch, though not in proportion
            self.playback.pace = WALKING_PACE * math.sqrt(SHORT_TRIP / max(SHORT_TRIP, plan.walks.usual_trip))
        length = 0 if not plan else len(plan.walks if walking else plan.timeline)
        if opens := position is None:
            position = plan.walks.typical + 1 if plan and walking else length
        self.playback.load(length, position)
        if self.tabs.currentIndex() < 2:
            self.tabs.setCurrentIndex(int(walking))
        self.legend.show_keys(self.floors.legend())
        self.select(selected)
        if plan and not walking and opens:
            self.tables["Moves"].follow(None)
            self.tables["Moves"].scrollToTop()
            moves = "Press Play to watch the moves, or" if length else "Nothing moves. Press"
            self.bar.caption.setText(f"{moves} {self._noun.capitalize()}s to watch the pickers. Drag a SKU to move it.")

    def watch(self) -> None:
        self.set_mode(ZonePlaybackMode.MOVES, 0)
        super().watch()

    def show_step(self, step: int) -> str:
        if not (plan := self.plan):
            return "The aisles as they are today: the darker, the more picks. Press Run to re-slot them."
        if self.state.mode is ZonePlaybackMode.ORDERS:
            self.orders.follow(step)
            return (
                plan.walks.caption(step)
                if step >= 0
                else f"Press Play to watch the {self._noun}s, or take one from the list."
            )
        self.tables["Moves"].follow(step)
        if step < 0:
            return "Nothing has moved yet. Press Play to watch the moves."
        self.select(int(plan.timeline.skus[step]))
        if self.playback.moving:
            self.canvas.reveal(self.floors.plan.rect_of(plan.timeline.targets[step]))
        return plan.timeline.caption(step)

    def select(self, sku: int, location: int = NONE) -> None:
        """Selects a SKU or an empty location. The rack shown is the location's, else the SKU's in the plan."""
        self.state.selected, self.state.chosen = sku, location
        if self.state.geometry and self.state.geometry.has_levels:
            self.state.show_rack_of(
                location if location != NONE else self._planned_place if self.plan else self.state.marked(TODAY)
            )
        self.state.changed.emit()
        self.tables["Slotting"].follow(self._planned_place)
        self.show_controls()

    @property
    def _planned_place(self) -> int:
        plan, sku = self.plan, self.state.selected
        return int(plan.problem.layout.places(plan.slotting)[sku]) if plan and sku != NONE else NONE

    def _may_amend(self) -> bool:
        return self.workspace.can_amend("zones")

    def show_controls(self) -> None:
        plan, sku, place, geometry = self.plan, self.state.selected, self._planned_place, self.state.geometry
        home, text = NONE, "Click a location to see its SKU. Double-click to zoom in."
        if geometry and sku != NONE:
            layout, home = geometry.layout, int(geometry.layout.home[sku])
            today = "New" if home == NONE else f"Today in {layout.codes[home]}"
            planned = "" if place == NONE else "; stays" if place == home else f"; goes to {layout.codes[place]}"
            text = f"{layout.site.label(sku)}\n{counted(int(self.state.picks[sku]), 'pick')}. {today}{planned}."
        elif geometry and self.state.chosen != NONE:
            text = self.state.describe_unpicked(self.state.chosen)
        self.about.setText(text)
        pins = plan.pins if plan else frozenset()
        free = bool(geometry and place != NONE and self._may_amend() and not geometry.layout.pinned[place])
        self.pin_button.setText("Unpin" if place in pins else "Pin")
        self.pin_button.setEnabled(free)
        self.keep_button.setEnabled(free and home not in (NONE, place))
        self.unpin_button.setText(f"Unpin all ({len(pins):,})")
        self.unpin_button.setVisible(bool(pins))
        self.unpin_button.setEnabled(self._may_amend())
        # The curve stays enabled while a change is counted, or it would lose the keyboard.
        self.savings.setEnabled("zones" in self.workspace.current_plans and not self.workspace.jobs.busy)

    def _click(self, side: int, location: int) -> None:
        self.select(NONE if location == NONE else int(self.state.slottings[side][location]), location)
        if self.plan and self.state.selected != NONE and not self.playback.moving:
            self.tables["Moves"].follow(int(self.plan.timeline.step_of[self.state.selected]))

    def _reveal(self, _: int, location: int) -> None:
        if location != NONE:
            self.canvas.reveal(self.floors.plan.rect_of(location))

    def _go_to(self, mode: ZonePlaybackMode, step: int) -> None:
        if mode is self.state.mode:
            self.playback.seek(step + 1)
        else:
            self.set_mode(mode, step + 1)

    def _walk(self, order: int) -> None:
        self._go_to(ZonePlaybackMode.ORDERS, order - 1)
        self.playback.step_by(1)

    def _choose_location(self, location: int) -> None:
        assert self.plan
        self.select(int(self.plan.slotting[location]), location)
        self.tables["Slotting"].follow(location)
        self.canvas.reveal(self.floors.plan.rect_of(location))

    def _pin(self, pins: frozenset[int]) -> None:
        assert self.plan
        self.workspace.commit_amended(self.plan.with_pins(pins))

    def _toggle_pin(self) -> None:
        assert self.plan
        self._pin(self.plan.pins ^ {self._planned_place})

    def _keep(self) -> None:
        assert self.plan
        self._send_selected(int(self.plan.problem.layout.home[self.state.selected]))

    def move_selected(self) -> None:
        if not (self.plan and self._may_amend() and self._planned_place != NONE):
            self.bar.caption.setText("First choose a SKU in an up-to-date plan: on the work list, or by Find.")
            return
        self.playback.pause()  # or it would select another SKU meanwhile
        target = self.ask_place(self.plan.site.label(self.state.selected), list(self.plan.problem.layout.codes))
        if target not in (NONE, self._planned_place):
            self._send_selected(target)

    def _send_selected(self, target: int) -> None:
        assert self.plan
        if objection := self.plan.objection(self.state.selected, target):
            self.bar.caption.setText(objection)
        else:
            self._move(self.state.selected, target)

    def _objection(self, source: int, target: int) -> str | None:
        assert self.plan
        return self.plan.objection(int(self.plan.slotting[source]), target)

    def _move(self, sku: int, target: int) -> None:
        assert self.plan
        self.state.selected = sku
        self.workspace.amend(self.plan, partial(self.plan.moved, sku, target))

    def _choose_point(self, point: int) -> None:
        if not (self.plan and self._may_amend()):
            return
        self.rules.show_cap(self.plan.saving_points[point].moves)
        self.workspace.amend(self.plan, partial(self.plan.at_point, self.plan.saving_points[point]))

    def _found_skus(self) -> Ints:
        found, places = self.state.found, self.state.places
        return ints(found[(places[TODAY][found] != NONE) | (places[PLAN][found] != NONE)])

    def show_found(self, skus: Ints) -> str:
        self.state.found = skus if self.state.geometry else skus[:0]
        self.state.changed.emit()
        self.legend.show_keys(self.floors.legend())
        return f"{counted(len(self._found_skus()), 'SKU')} here"

    def go_to_found(self) -> None:
        if len(skus := self._found_skus()):
            self.select(sku := int(skus[np.searchsorted(skus, self.state.selected, "right") % len(skus)]))
            self.floors.plan.close_up(int(self.state.places[PLAN][sku]))
