"""What the window shows of the sequence planner."""

from functools import partial

import numpy as np
from PySide6.QtCore import QObject

from engine import Options, Plan, Site, plan_sequence
from engine.arrays import Flags
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.evaluate import trips_by_unit
from engine.planners.sequence.plan import SequencePlan
from engine.site.building import site_from_columns
from ui.drawing.canvas import Drawing
from ui.drawing.still_charts import BeforeAfterBars
from ui.planners.sequence.page import SequencePage
from ui.planners.sequence.state import SequenceViewState
from ui.planners.sequence.station import Station
from ui.planners.sequence.stays_chart import StaysChart
from ui.planners.views import PlannerViews, Preview, SelfTestDriver


class SequenceViews(PlannerViews[SequencePlan, SequencePage]):
    planner = icon = "sequence"
    page = SequencePage
    still_caption = "How many pods or totes come to the station once, twice, and so on."
    difference_caption = "Each pallet's stay at the station: the steps run to the right, and each row is a buffer."

    def preview(self, owner: QObject) -> Preview[SequencePlan]:
        station = Station(state := SequenceViewState(owner))

        def show(site: Site, plan: SequencePlan | None) -> None:
            state.load(site, plan)
            if timeline := state.timeline:
                state.move_to(int(timeline.trip_event[timeline.trips.served.sizes.argmax()]) + 1)
            station.load()

        return Preview(station, show)

    def still(self, plan: SequencePlan, before: bool) -> Drawing:
        schedules = first_need(plan.problem), plan.schedule
        return BeforeAfterBars([np.bincount(trips_by_unit(plan.problem, each))[1:] for each in schedules], before)

    def difference(self, plan: SequencePlan, alike: Flags) -> Drawing:
        return StaysChart(plan, alike)

    def self_test(self, page: SequencePage, driver: SelfTestDriver) -> None:
        """Shows that CP-SAT is installed, on a refill whose simple bound is 4 trips and whose optimum is 5."""
        needs = {"Refill": {"unit": list("11223344"), "sku": list("ABBCACCD")}}
        site, plans = site_from_columns("proof", needs).with_setting("buffers", 2), list[Plan]()
        prove = partial(plan_sequence, site, Options(method="exact", time_limit=60))
        page.workspace.jobs.start("Proving", prove, plans.append)
        driver.expect("the exact solver proves its plan", lambda: plans[0].optimal and plans[0].bound == 5)
