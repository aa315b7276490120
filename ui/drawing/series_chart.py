"""A chart of several series, as lines or bars, each with its own colour and shape."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd
import pyqtgraph
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from engine.project.kept_runs import Runs
from ui.app.theme import SKU_COLOURS, colours
from ui.drawing.legend import Key, Legend
from ui.drawing.paint import write
from ui.drawing.plot import Plot
from ui.widgets.headings import heading

SHAPES = {"o": "●", "s": "■", "t1": "▲", "d": "◆", "t": "▼", "star": "★"}
MAX_MARKS = 15  # on one line
Series = Mapping[str, tuple[Any, Any]]  # by name: its xs and its ys


def _colour(at: int) -> str:
    return SKU_COLOURS[at % len(SKU_COLOURS)]


class SeriesChart(Plot):
    series: Series = MappingProxyType({})
    names: Sequence[str] = ()  # of the groups of bars; lines have none

    def __init__(self, x_format: str = "{:,.8g}") -> None:
        super().__init__(x_format)
        self.legend = Legend(wraps=True)
        self.rows.addWidget(self.legend)

    def show_series(self, title: str, series: Series, names: Sequence[str] = ()) -> None:
        """Shows the series as lines or, if `names` labels their groups, as bars."""
        self.series, self.names = series, names
        self.title.setText(title)
        self.legend.show_keys([Key(name, self._legend_symbol(at)) for at, name in enumerate(series)])
        self.legend.setVisible(len(series) > 1)
        self.redraw()

    def show_frame(self, title: str, frame: pd.DataFrame, columns: Sequence[str], bars: bool) -> None:
        """Plots these columns of a frame against its first column."""
        first = frame.iloc[:, 0]
        xs = np.arange(len(frame)) if bars else first.to_numpy(dtype=float)
        series = {heading(name): (xs, frame[name].to_numpy(dtype=float)) for name in columns}
        self.show_series(f"{title} by {str(first.name).replace('_', ' ')}", series, list(map(str, first)) * bars)

    def _legend_symbol(self, at: int) -> Any:
        def paint(painter: QPainter, rect: QRectF) -> None:
            shape = str(at + 1) if self.names else list(SHAPES.values())[at % len(SHAPES)]
            if self.names:  # bars stand in the legend's order
                painter.fillRect(rect, QColor(_colour(at)))
            write(painter, rect.adjusted(-4, 0, 4, 0), shape, 11, QColor("white" if self.names else _colour(at)), True)

        return paint

    def draw(self) -> None:
        axis, width = self.chart.getAxis("bottom"), 0.8 / max(1, len(self.series))
        axis.setTicks([list(enumerate(self.names))[:: self._tick_step]] if self.names else None)
        for at, pair in enumerate(self.series.values()):
            xs, ys = (np.asarray(each, dtype=float)[np.isfinite(np.asarray(pair[1], dtype=float))] for each in pair)
            if not len(xs):
                continue
            if self.names:
                self.bars(xs - 0.4 + (at + 0.5) * width, ys, _colour(at), width * 0.92)
                continue
            self.chart.plot(xs, ys, pen=pyqtgraph.mkPen(_colour(at), width=2), antialias=True)
            step, symbol = -(-len(xs) // MAX_MARKS), list(SHAPES)[at % len(SHAPES)]
            marks = pyqtgraph.ScatterPlotItem(
                xs[::-step], ys[::-step], size=9, symbol=symbol, pen=colours().panel, brush=_colour(at)
            )
            self.chart.addItem(marks)

    @property
    def _tick_step(self) -> int:
        needed = (max(map(self.fontMetrics().horizontalAdvance, self.names)) + 8) * len(self.names)
        return int(needed // max(200, self.width() - 70)) + 1

    def resizeEvent(self, event: Any) -> None:
        if self.names:
            self.redraw()

    def describe(self, point: QPointF) -> str:
        if (spot := self.in_chart(point)) is None:
            return ""
        lines = []
        for name, (xs, ys) in self.series.items():
            if len(xs) and np.isfinite(ys[at := int(np.abs(np.asarray(xs) - spot.x()).argmin())]):
                lines.append(f"{name} at {self.names[at] if self.names else f'{xs[at]:,.4g}'}: {ys[at]:,.7g}")
        return "\n".join(lines)


def show_curves(chart: SeriesChart, runs: Runs) -> SeriesChart:
    """Draws the progress curves of those runs that searched on the same figure as the first."""
    first = next(iter(runs.values()))
    curves = {name: np.reshape(plan.curve, (-1, 2)) for name, plan in runs.items() if plan.goal == first.goal}
    chart.show_series(
        f"{first.goal_figure.title} during the search", {name: (own[:, 0], own[:, 1]) for name, own in curves.items()}
    )
    return chart
