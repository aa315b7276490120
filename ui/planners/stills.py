"""A whole plan in one still drawing: before it, after it, or with only what differs from another in full colour."""

from typing import Any

import numpy as np
import pandas as pd
import pyqtgraph
from numpy.typing import NDArray
from PySide6.QtCore import QPointF

from engine import Plan
from engine.arrays import Flags
from engine.planners.pods.plan import PodPlan
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.evaluate import trips_by_unit
from engine.planners.sequence.plan import SequencePlan
from engine.planners.waves import evaluate
from engine.planners.waves.plan import WavePlan
from engine.planners.zones.plan import ZonePlan
from engine.project.kept_runs import Runs, difference_table
from engine.wording import counted
from ui.app.theme import ink, sku_colour
from ui.drawing.canvas import Drawing
from ui.drawing.plot import Plot
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.state import PodState, View
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.state import PLAN, TODAY, ZoneState

CAPTIONS = {
    "pods": "The pods from above. Stored stock is grey, and incoming stock has a colour.",
    "sequence": "How many pods or totes come to the station once, twice, and so on.",
    "zones": "The aisles from above. The darker a location, the more picks it has.",
    "waves": "The hours of each wave. The first of all, and the first that is held out, start from today's stock.",
}
DIFFERENCE_CAPTIONS = CAPTIONS | {
    "sequence": "Each pallet's stay at the station: the steps run to the right, and each row is a buffer.",
    "waves": "Each SKU's lot in totes, from the most demanded to the least.",
}


def still(plan: Plan, before: bool = False) -> Drawing:
    return _drawing(plan, before, None)


def greyed_out_note(differences: int) -> str:
    return f"What the runs share is greyed out: there are {counted(differences, 'difference')}."


def differing_stills(runs: Runs) -> dict[str, Drawing]:
    """What all the runs agree on is greyed out."""
    differing = difference_table(runs).index
    return {
        name: _drawing(plan, False, ~plan.decisions().index.isin(differing) & (len(runs) > 1))
        for name, plan in runs.items()
    }


def _drawing(plan: Plan, before: bool, alike: Flags | None) -> Drawing:
    if isinstance(plan, PodPlan):
        return _pods(plan, before, alike)
    if isinstance(plan, ZonePlan):
        return _zones(plan, before, alike)
    if isinstance(plan, SequencePlan):
        return _Bars(_units_by_trips(plan), before) if alike is None else _Stays(plan, alike)
    assert isinstance(plan, WavePlan)
    return _Bars(_hours_by_wave(plan), before) if alike is None else _Lots(plan, alike)


def _pods(plan: PodPlan, before: bool, alike: Flags | None) -> Drawing:
    floor = PodFloor(state := PodState(None))
    state.setParent(floor)
    state.load(plan.site, plan)
    state.view, state.position = View.BEFORE if before else View.AFTER, len(plan.timeline)
    state.refresh()
    floor.load()
    floor.alike = alike
    return floor


def _zones(plan: ZonePlan, before: bool, alike: Flags | None) -> Drawing:
    floor = ZoneFloor(state := ZoneState(None), TODAY if before else PLAN)
    state.setParent(floor)
    state.position = len(plan.timeline)
    state.load(plan.site, plan)
    floor.load()
    floor.veiled = floor.veiled if alike is None or not state.floor else state.floor.cells[alike]
    return floor


class _Still(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.title.hide()
        self.redraw()


class _Stays(_Still):
    def __init__(self, plan: SequencePlan, alike: Flags) -> None:
        self._plan, self._alike, self._buffer = plan, alike, plan.problem.buffers_taken(plan.schedule) + 1
        self._first, self._last = plan.problem.stays(plan.schedule)
        super().__init__()

    def draw(self) -> None:
        if len(self._first):
            brushes = [
                ink("floor") if same else sku_colour(self._plan.needs.code(sku)) for sku, same in enumerate(self._alike)
            ]
            pen = pyqtgraph.mkPen(ink("panel") if len(brushes) < 300 else None)
            bars = pyqtgraph.BarGraphItem(
                x0=self._first + 0.5, x1=self._last + 1.5, y=self._buffer, height=0.8, brushes=brushes, pen=pen
            )
            self.chart.addItem(bars)
            buffers = np.unique(self._buffer).tolist()
            self.chart.getAxis("left").setTicks([[(each, str(each)) for each in buffers[:: 1 + len(buffers) // 10]]])

    def describe(self, point: QPointF) -> str:
        if (spot := self.in_chart(point)) is None:
            return ""
        step = round(spot.x()) - 1
        here = np.flatnonzero((self._buffer == round(spot.y())) & (self._first <= step) & (step <= self._last))
        return "".join(
            f"{self._plan.needs.label(sku)}\nSteps {self._first[sku] + 1} to {self._last[sku] + 1}"
            for sku in here.tolist()
        )


def _units_by_trips(plan: SequencePlan) -> list[NDArray[Any]]:
    return [np.bincount(trips_by_unit(plan.problem, each))[1:] for each in (first_need(plan.problem), plan.schedule)]


def _hours_by_wave(plan: WavePlan) -> list[NDArray[Any]]:
    on_demand = [evaluate.replay(plan.problem, plan.problem.by_share(0), demand).hours for demand, _ in plan.parts]
    return [np.concatenate(on_demand), np.concatenate([found.hours for _, found in plan.parts])]


class _Bars(_Still):
    """Before or after, on one scale for both."""

    def __init__(self, both: list[NDArray[Any]], before: bool) -> None:
        self._both, self._heights = both, both[not before]
        super().__init__()

    def draw(self) -> None:
        count = max(map(len, self._both))
        if len(self._heights):
            self.bars(np.arange(len(self._heights)) + 1, self._heights, width=0.8 if count < 50 else 1)
        self.chart.setRange(xRange=(0.5, count + 0.5), yRange=(0, np.concatenate(self._both).max(initial=0) or 1))
        if count < 12:
            self.chart.getAxis("bottom").setTicks([[(each, str(each)) for each in range(1, count + 1)]])


class _Lots(_Still):
    def __init__(self, plan: WavePlan, alike: Flags) -> None:
        self._lots: pd.DataFrame = plan.sheets()["Lots"]
        self._alike = alike
        super().__init__()

    def draw(self) -> None:
        for chosen, colour in ((self._alike, "stock"), (~self._alike, "accent")):
            if chosen.any():
                self.bars(np.flatnonzero(chosen) + 1, self._lots["totes"].to_numpy()[chosen], colour, 1)

    def describe(self, point: QPointF) -> str:
        if (spot := self.in_chart(point)) is None or not 1 <= round(spot.x()) <= len(self._lots):
            return ""
        return "{sku} {name}\n{lot:,} cases: {policy}".format(**self._lots.iloc[round(spot.x()) - 1])
