"""A small, still chart in the theme's colours."""

from collections.abc import Callable
from typing import Any

import pyqtgraph
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QShowEvent
from PySide6.QtWidgets import QFrame

from ui.app.theme import colours
from ui.drawing.canvas import Drawing
from ui.widgets.basics import column, label


class Plot(Drawing):
    """A plot is a chart whose subclass keeps the data, and adds items to `chart` in `draw`.

    The formats of the ticks are for `str.format`.
    """

    def __init__(self, x_format: str = "{:,.8g}", y_format: str = "{:,.8g}") -> None:
        super().__init__()
        self._is_stale = False
        self.title = label(role="muted", wrap=True)
        self.view = pyqtgraph.PlotWidget(enableMenu=False)
        self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.view.setMinimumSize(120, 80)
        self.view.setFrameShape(QFrame.Shape.NoFrame)
        self.chart = self.view.getPlotItem()
        self.chart.hideButtons()
        self.chart.layout.setContentsMargins(0, 8, 12, 0)  # room for the outermost labels
        for side, text in (("bottom", x_format), ("left", y_format)):
            axis = self.chart.getAxis(side)
            axis.tickStrings = _formatter(text)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickLength=3)
            axis.setTickDensity(0.9)
        self.rows = column(self.title, self.view, spacing=2)
        self.rows.setStretchFactor(self.view, 1)
        self.setLayout(self.rows)

    def draw(self) -> None:
        raise NotImplementedError

    def click(self, point: QPointF) -> None:
        """Handles a click, which does nothing unless the chart offers a choice."""

    def redraw(self) -> None:
        """Draws the chart anew, or once it is shown, as that takes a while."""
        self._is_stale = not self.isVisible()
        if self._is_stale:
            return
        self.view.setBackground(colours().panel)
        for side in ("left", "bottom"):
            self.chart.getAxis(side).setPen(colours().line)
            self.chart.getAxis(side).setTextPen(colours().muted)
        self.chart.clear()
        self.draw()

    def line(self, xs: Any, ys: Any, colour: str = "accent", **style: Any) -> None:
        self.chart.plot(xs, ys, pen=pyqtgraph.mkPen(getattr(colours(), colour), width=2, **style), antialias=True)

    def marks(self, xs: Any, ys: Any, colour: str = "accent", size: int = 7, symbol: str = "o") -> None:
        brush = getattr(colours(), colour)
        self.chart.addItem(
            pyqtgraph.ScatterPlotItem(xs, ys, size=size, symbol=symbol, pen=colours().panel, brush=brush)
        )

    def bars(self, xs: Any, heights: Any, colour: str = "accent", width: float = 0.8) -> None:
        """Draws bars in a colour of the theme, by its name, or in any other as #rrggbb."""
        brush = getattr(colours(), colour, colour)
        self.chart.addItem(
            pyqtgraph.BarGraphItem(x=xs, height=heights, width=width, brush=brush, pen=pyqtgraph.mkPen(None))
        )

    def note(self, x: float, y: float, text: str) -> None:
        self.chart.addItem(item := pyqtgraph.TextItem(text, colours().muted, anchor=(0.5, 0.5)))
        item.setPos(x, y)

    def on_screen(self, x: float, y: float) -> QPointF:
        return QPointF(self.view.mapFromScene(self.chart.vb.mapViewToScene(QPointF(x, y))) + self.view.pos())

    def in_chart(self, point: QPointF) -> QPointF | None:
        """Converts a point of the widget to the chart's coordinates, or returns None if it is outside."""
        spot = self.view.mapToScene(point.toPoint() - self.view.pos())
        inside = QRectF(self.chart.vb.sceneBoundingRect()).adjusted(-8, -8, 8, 8).contains(spot)
        return QPointF(self.chart.vb.mapSceneToView(spot)) if inside else None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.click(event.position())

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self.redraw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and self.layout():
            self.redraw()


def _formatter(text: str) -> Callable[..., list[str]]:
    return lambda values, *_: [text.format(value) for value in values]
