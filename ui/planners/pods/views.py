"""What the window shows of the pods planner."""

from functools import partial

from PySide6.QtCore import QObject

from engine import Site
from engine.arrays import Flags
from engine.planners.pods.plan import PodPlan
from ui.drawing.canvas import Drawing
from ui.drawing.legend import Key
from ui.planners.pods.editor import PodEditor
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.page import PodsPage
from ui.planners.pods.state import PodViewMode, PodViewState
from ui.planners.views import PlacesView, PlannerViews, Preview, SelfTestDriver


class PodsViews(PlannerViews[PodPlan, PodsPage]):
    planner = icon = "pods"
    page = PodsPage
    editor = PodEditor
    places = "Pods"
    still_caption = difference_caption = "The pods from above. Stored stock is grey, and incoming stock has a colour."

    def preview(self, owner: QObject) -> Preview[PodPlan]:
        floor = PodFloor(PodViewState(owner))
        return Preview(floor, partial(_show_whole, floor, PodViewMode.AFTER))

    def places_view(self, owner: QObject) -> PlacesView:
        floor = PodFloor(PodViewState(owner))

        def show(site: Site | None, _: str) -> list[Key]:
            _show_whole(floor, PodViewMode.BEFORE, site, None)
            return []

        return PlacesView(floor, show)

    def still(self, plan: PodPlan, before: bool) -> PodFloor:
        floor = PodFloor(state := PodViewState(None))
        state.setParent(floor)
        _show_whole(floor, PodViewMode.BEFORE if before else PodViewMode.AFTER, plan.site, plan)
        return floor

    def difference(self, plan: PodPlan, alike: Flags) -> Drawing:
        floor = self.still(plan, before=False)
        floor.alike = alike
        return floor

    def before_title(self, plan: PodPlan) -> str:
        return "today, without the incoming stock"  # the baseline is a refill too, which the picture doesn't show

    def self_test(self, page: PodsPage, driver: SelfTestDriver) -> None:
        page.floor.close_up(0)
        driver.screenshot("pods-close")


def _show_whole(floor: PodFloor, mode: PodViewMode, site: Site | None, plan: PodPlan | None) -> None:
    state = floor.state
    state.load(site, plan)
    state.mode, state.position = mode, len(state.timeline or ())
    state.refresh()
    floor.load()
