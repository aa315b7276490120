"""What the window shows of the zones planner."""

from functools import partial

from PySide6.QtCore import QObject

from engine import Site
from engine.arrays import NONE, Flags
from engine.planners.zones.plan import ZonePlan
from engine.project.kept_runs import with_kept_run
from ui.app.jobs import JobRunner
from ui.drawing.canvas import Drawing
from ui.drawing.legend import EMPTY, Key, heat_scale, ringed
from ui.planners.views import PlacesView, PlannerViews, Preview, SelfTestDriver, SettingsChange
from ui.planners.zones.cells import RESERVE
from ui.planners.zones.editor import AisleEditor
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.page import ZonesPage
from ui.planners.zones.picking.pictures import RoutePicture
from ui.planners.zones.picking.question import PickingQuestion
from ui.planners.zones.state import PLAN, TODAY, ZonePlaybackMode, ZoneViewState


class ZonesViews(PlannerViews[ZonePlan, ZonesPage]):
    planner = icon = "zones"
    page = ZonesPage
    editor = AisleEditor
    places = "Locations"
    still_caption = difference_caption = "The aisles from above. The darker a location, the more picks it has."

    def preview(self, owner: QObject) -> Preview[ZonePlan]:
        floor = ZoneFloor(ZoneViewState(owner), PLAN)
        return Preview(floor, partial(_show_whole, floor))

    def places_view(self, owner: QObject) -> PlacesView:
        floor = ZoneFloor(ZoneViewState(owner), TODAY)
        return PlacesView(floor, partial(_show_today, floor))

    def working_question(self, jobs: JobRunner, change: SettingsChange) -> PickingQuestion:
        return PickingQuestion(jobs, change)

    def still(self, plan: ZonePlan, before: bool) -> ZoneFloor:
        floor = ZoneFloor(state := ZoneViewState(None), TODAY if before else PLAN)
        state.setParent(floor)
        _show_whole(floor, plan.site, plan)
        return floor

    def difference(self, plan: ZonePlan, alike: Flags) -> Drawing:
        floor = self.still(plan, before=False)
        if floor.state.geometry:
            floor.greyed_out = floor.state.geometry.cells[alike]
        return floor

    def self_test(self, page: ZonesPage, driver: SelfTestDriver) -> None:
        driver.click(page.mode_buttons[ZonePlaybackMode.ORDERS])
        page.playback.seek(page.playback.position - 0.4)
        driver.expect("zones: the pickers walk a cart", lambda: page.state.walked(TODAY) > 0)
        driver.screenshot("zones-order")
        _try_picking(page, driver)
        workspace = page.workspace  # this leaves two runs for the Compare page
        workspace.commit("keeping", with_kept_run(workspace.project, "Pays back in 13 weeks", workspace.plans["zones"]))
        page.rules.show_cap(100)
        workspace.run(["zones"])
        driver.expect("zones: a cap on the moves is kept", lambda: page.plan and page.plan.moves <= 100)


def _try_picking(page: ZonesPage, driver: SelfTestDriver) -> None:
    buttons, workspace = page.picking.routes.buttons, page.workspace
    driver.click(page.picking_button)
    driver.expect("zones: each route has its picture", lambda: all(button.path for button in buttons.values()))
    for name, button in buttons.items():
        assert button.path
        driver.screenshot(f"route-{name}", RoutePicture(name, button.path))
    page.picking_button.panel.hide()
    driver.click(page.mode_buttons[ZonePlaybackMode.MOVES])
    driver.click(page.rack_button)
    driver.expect("zones: a rack shows its levels", lambda: page.rack.rack and len(page.rack.rack.levels) > 1)
    driver.screenshot("zones-rack")
    driver.click(page.rack_button)
    driver.click(next(button for button in buttons.values() if not button.isChecked()))
    driver.expect("zones: another route outdates the plan", lambda: "zones" in workspace.outdated)
    workspace.undo()
    driver.expect("zones: Undo takes the route back", lambda: "zones" not in workspace.outdated)


def _show_today(floor: ZoneFloor, site: Site | None, code: str) -> list[Key]:
    state = floor.state
    state.load(site, None)
    codes = list(state.geometry.layout.codes) if state.geometry else []
    state.chosen = codes.index(code) if code in codes else NONE
    floor.load()
    if not state.geometry:
        return []
    picks = [heat_scale(f"0 to {state.picks.max():,} picks")] * bool(state.picks.any())
    return [*picks, EMPTY, *[RESERVE] * bool(state.reserve.any()), *[ringed(code)] * (state.chosen != NONE)]


def _show_whole(floor: ZoneFloor, site: Site, plan: ZonePlan | None) -> None:
    floor.state.position = len(plan.timeline) if plan else 0
    floor.state.load(site, plan)
    floor.load()
