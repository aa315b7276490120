"""A wave plan in three charts: hours against positions, the load by wave, and a heat map of the paper's policy."""

import numpy as np
import pandas as pd
import pyqtgraph
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.planners.waves.plan import WavePlan
from ui.app.theme import HEAT_COLOURS, heat, ink
from ui.drawing.plot import Plot
from ui.planners.waves.positions_chart import PositionsChart

SHARE_FORMAT = "{:g}%"


class _WavePlot(Plot):
    plan: WavePlan | None = None

    @property
    def shares(self) -> pd.DataFrame:
        return self.plan.sweeps.shares if self.plan and self.plan.sweeps else pd.DataFrame()


def _describe(row: pd.Series) -> str:
    return (
        f"Pallets for {row['share_percent']}% of the SKUs, waves of {row['wave_size']:,} orders\n"
        f"{row['hours']:,.1f} hours, {row['peak_totes']:,} totes{'' if row['fits'] else ': over a limit'}"
    )


class HeatChart(_WavePlot):
    def __init__(self) -> None:
        super().__init__(SHARE_FORMAT)
        self.title.setText("Hours by share of SKUs on whole pallets, and by wave size (red: most, grey: no fit)")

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
        if not self.plan:
            return
        evaluation, problem = self.plan.after.once, self.plan.problem
        waves = np.arange(problem.demand.wave_count) + 1
        self.line(waves, evaluation.crane_hours)
        self.line(waves, evaluation.shuttle_hours, "good", style=Qt.PenStyle.DotLine)
        if self.plan.trial:
            options = {"position": 0.9, "color": ink("muted")}
            self.chart.addLine(
                x=problem.first_held_out + 0.5, pen=ink("faint"), label="latest waves", labelOpts=options
            )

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
        self.positions, self.loads, self.heat = PositionsChart(), LoadChart(), HeatChart()
        self._charts: tuple[PositionsChart | _WavePlot, ...] = self.positions, self.loads, self.heat
        grid = self._grid = QGridLayout(self)
        grid.setContentsMargins(4, 4, 4, 0)
        grid.addWidget(self.positions, 0, 0, 1, 2)
        for place, chart in enumerate((self.loads, self.heat)):
            grid.addWidget(chart, 1, place)
            grid.setColumnStretch(place, 1)
        grid.setRowStretch(0, 4)
        grid.setRowStretch(1, 3)

    def show_plan(self, plan: WavePlan | None) -> None:
        """Draws the charts. A plan that was stopped, or has outlasted its stock, has no other lots to show."""
        has_others = bool(plan and plan.sweeps)
        self.positions.setVisible(has_others)
        self.heat.setVisible(has_others)
        self._grid.setRowStretch(0, 4 * has_others)
        self._grid.setColumnStretch(1, int(has_others))
        for chart in self._charts:
            chart.plan = plan
            chart.redraw()
