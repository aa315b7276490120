"""The best figure so far against the seconds searched."""

from collections.abc import Sequence

import pyqtgraph
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from ui.theme import colours
from ui.widgets import column, label


class ProgressCurve(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.points: Sequence[tuple[float, float]] = ()
        self._title = label(role="muted", wrap=True)
        self._plot = pyqtgraph.PlotWidget(enableMenu=False)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self._plot.setFixedHeight(116)
        self._plot.getPlotItem().layout.setContentsMargins(0, 8, 8, 0)  # room for the outermost labels
        self._line = self._plot.plot(antialias=True)
        for side, text in (("left", "{:,.8g}"), ("bottom", "{:g} s")):
            axis = self._plot.getAxis(side)
            axis.tickStrings = lambda values, *_, text=text: [text.format(value) for value in values]
            axis.setStyle(maxTickLevel=0, tickLength=3)
            axis.setTickDensity(0.9)
        self.setLayout(column(self._title, self._plot, spacing=2))
        self._recolour()

    def show_points(self, title: str, points: Sequence[tuple[float, float]]) -> None:
        self.points = points
        self._title.setText(title)
        self._line.setData([seconds for seconds, _ in points], [figure for _, figure in points])
        self.setVisible(len(points) > 1 and points[-1][0] > 0.05)

    def _recolour(self) -> None:
        self._plot.setBackground(colours().panel)
        self._line.setPen(colours().accent, width=2)
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setPen(colours().line)
            self._plot.getAxis(side).setTextPen(colours().muted)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and self.layout():
            self._recolour()
