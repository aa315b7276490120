"""What the window shows of the waves planner."""

from PySide6.QtCore import QObject

from engine import Site
from engine.arrays import Flags
from engine.planners.waves.plan import WavePlan
from ui.drawing.canvas import Drawing
from ui.drawing.still_charts import BeforeAfterBars
from ui.planners.views import PlannerViews, Preview, SelfTestDriver
from ui.planners.waves.close_up.drawing import CloseUp
from ui.planners.waves.lots_chart import LotsChart
from ui.planners.waves.page import WavesPage, WaveViewMode
from ui.planners.waves.state import WaveViewState


class WavesViews(PlannerViews[WavePlan, WavesPage]):
    planner = icon = "waves"
    page = WavesPage
    still_caption = "The hours of each wave. The first ones are long if they must fill the totes."
    difference_caption = "Each SKU's lot in totes, from the most demanded to the least."

    def preview(self, owner: QObject) -> Preview[WavePlan]:
        close_up = CloseUp(state := WaveViewState(owner))

        def show(site: Site, plan: WavePlan | None) -> None:
            state.load(site, plan.ready_timeline if plan else None)
            close_up.load()
            state.follow_to(state.timeline.journeys.first_steps[1] / 2 if state.timeline else 0)

        return Preview(close_up, show)

    def still(self, plan: WavePlan, before: bool) -> Drawing:
        return BeforeAfterBars([plan.before.once.hours, plan.after.once.hours], before)

    def difference(self, plan: WavePlan, alike: Flags) -> Drawing:
        return LotsChart(plan, alike)

    def self_test(self, page: WavesPage, driver: SelfTestDriver) -> None:
        driver.click(page.view_buttons[WaveViewMode.STORES])
        driver.expect("waves: the whole stores show", page.stores.isVisible)
        driver.screenshot("waves-stores")
        driver.click(page.view_buttons[WaveViewMode.CHARTS])
        driver.expect("waves: the charts show", page.charts.isVisible)
        driver.screenshot("waves-charts")
