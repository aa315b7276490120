"""A wave plan in four charts: hours and totes against the share of pallets, the load by wave, and a heat map."""

import numpy as np
import pandas as pd
import pyqtgraph
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.planners.waves.plan import WavePlan
from ui.app.theme import HEAT_COLOURS, heat, ink
from ui.drawing.plot import Plot

SHARE_FORMAT = "{:g}%"


class _WavePlot(Plot):
    plan: WavePlan | None = None

    @property
    def shares(self) -> pd.DataFrame:
        return self.plan.sweeps.shares if self.plan and self.plan.sweeps else pd.DataFrame()


class ShareChart(_WavePlot):
    def __init__(self, key: str, name: str) -> None:
        super().__init__(SHARE_FORMAT)
        self._key = key
        limit = ", - - positions" if key == "peak_totes" else ", × over a limit"
        self.title.setText(f"{name} by share of pallets (◆ this plan{limit})")

    @property
    def _rows(self) -> pd.DataFrame:
        assert self.plan and self.plan.sweeps
        return self.shares[self.shares["wave_size"] == self.plan.sweeps.own_size]

    def draw(self) -> None:
        if not (self.plan and len(self.shares)):
            return
        rows, problem = self._rows, self.plan.problem
        xs, ys, over = rows["share_percent"].to_numpy(), rows[self._key].to_numpy(), ~rows["fits"].to_numpy()
        self.line(xs, ys)
        self.marks(xs[over], ys[over], "bad", 10, "x")
        if self._key == "peak_totes":
            self.line([0, 100], [problem.positions] * 2, "muted", style=Qt.PenStyle.DashLine)
        share = 100 * np.mean((self.plan.lots == problem.packing.pallet)[problem.ranked_skus])
        self.line([0, 100], [self.plan.figures[self._key]] * 2, "caution", style=Qt.PenStyle.DotLine)
        self.marks([share], [self.plan.figures[self._key]], "caution", 14, "d")

    def describe(self, point: QPointF) -> str:
        if not len(self.shares) or (spot := self.in_chart(point)) is None:
            return ""
        return _describe(self._rows.iloc[(self._rows["share_percent"] - spot.x()).abs().argmin()])


def _describe(row: pd.Series) -> str:
    return (
        f"Pallets for {row['share_percent']}% of the SKUs, waves of {row['wave_size']:,} orders\n"
        f"{row['hours']:,.1f} hours, {row['peak_totes']:,} totes{'' if row['fits'] else ': over a limit'}"
    )


class HeatChart(_WavePlot):
    def __init__(self) -> None:
        super().__init__(SHARE_FORMAT)
        self.title.setText("Hours by share and wave size (red: most, grey: no fit)")

    def draw(self) -> None:
        if not len(rows := self.shares):
            return
        sizes, places = np.unique(rows["wave_size"], return_inverse=True)
        edges = np.geomspace(max(rows["hours"].min(), 1e-9), max(rows["hours"].max(), 1e-9), len(HEAT_COLOURS) + 1)
        levels = np.searchsorted(edges[1:-1], rows["hours"]).tolist()
        brushes = [heat(level)[0] if fits else ink("stock") for level, fits in zip(levels, rows["fits"], strict=True)]
        xs, pen = rows["share_percent"].to_numpy(), pyqtgraph.mkPen(ink("panel"))
        self.chart.addItem(pyqtgraph.BarGraphItem(x=xs, y=places, width=5, height=1, brushes=brushes, pen=pen))
        self.chart.getAxis("left").setTicks([[(place, f"{size:,}") for place, size in enumerate(sizes)]])

    def describe(self, point: QPointF) -> str:
        if not len(rows := self.shares) or (spot := self.in_chart(point)) is None:
            return ""
        places = np.unique(rows["wave_size"], return_inverse=True)[1]
        return _describe(rows.iloc[(abs(rows["share_percent"] - spot.x()) / 5 + abs(places - spot.y())).argmin()])


class LoadChart(_WavePlot):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.title.setText("Hours by wave (— pallets, ··· totes; click to play)")
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def draw(self) -> None:
        first = 1
        for evaluation in self.plan.evaluations if self.plan else ():
            waves = np.arange(evaluation.demand.wave_count) + first
            self.line(waves, evaluation.crane_hours)
            self.line(waves, evaluation.shuttle_hours, "good", style=Qt.PenStyle.DotLine)
            if first > 1:
                self.chart.addLine(
                    x=first - 0.5,
                    pen=ink("faint"),
                    label="held out",
                    labelOpts={"position": 0.9, "color": ink("muted")},
                )
            first += evaluation.demand.wave_count

    def _wave_at(self, point: QPointF) -> int | None:
        if not self.plan or (spot := self.in_chart(point)) is None:
            return None
        return min(max(round(spot.x()), 1), len(self.plan.problem.history.codes)) - 1

    def describe(self, point: QPointF) -> str:
        if (wave := self._wave_at(point)) is None or not self.plan:
            return ""
        code, hours, crane, shuttle, totes, _ = self.plan.sheets()["Wave loads"].iloc[wave]
        return f"Wave {code}: {hours:,.2f} hours\n{crane:,} crane tasks, {shuttle:,} shuttle tasks, {totes:,} totes"

    def click(self, point: QPointF) -> None:
        if (wave := self._wave_at(point)) is not None:
            self.chosen.emit(wave)


class WaveCharts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.hours, self.totes = ShareChart("hours", "Hours"), ShareChart("peak_totes", "Totes")
        self.loads, self.heat = LoadChart(), HeatChart()
        self._charts = self.hours, self.totes, self.loads, self.heat
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 4, 4, 0)
        for place, chart in enumerate(self._charts):
            grid.addWidget(chart, *divmod(place, 2))
            grid.setColumnStretch(place % 2, 1)
            grid.setRowStretch(place // 2, 1)

    def show_plan(self, plan: WavePlan | None) -> None:
        for chart in self._charts:
            chart.plan = plan
            chart.redraw()
