"""How a location looks, on the floor and in a rack."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

from engine.arrays import NONE, Floats, Ints
from ui.app.theme import HEAT_COLOURS, heat, ink, sku_colour
from ui.drawing.legend import Key
from ui.drawing.paint import fill_rects, grown, paint_empty, part, write
from ui.planners.zones.state import ZoneViewState
from ui.widgets.basics import LEFT

GAPS_FROM, OUTLINES_FROM, LABELS_FROM = 4, 6, 44  # pixels across a location


def _paint_reserve(painter: QPainter, rects: Floats) -> None:
    for brush in (QBrush(ink("line")), QBrush(ink("faint"), Qt.BrushStyle.BDiagPattern)):
        fill_rects(painter, rects, brush)


RESERVE = Key("Reserve", lambda painter, rect: _paint_reserve(painter, np.array([rect.getRect()])))


def paint_cells(painter: QPainter, state: ZoneViewState, side: int, locations: Ints, cells: Floats, gaps: bool) -> None:
    """Paints locations in the colour of their picks. `cells` has the left, top, width and height of each in pixels."""
    assert state.geometry
    layout, picked = state.geometry.layout, state.slottings[side][locations]
    held = layout.with_reserve(state.slottings[side])[locations]
    reserve = state.reserve[locations]
    levels = np.where(picked == NONE, NONE, state.heat_levels[picked])
    cells = cells + np.array([0.5, 0.5, -1, -1]) * gaps
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for level in range(NONE, len(HEAT_COLOURS)):
        fill_rects(painter, cells[~reserve & (levels == level)], ink("panel") if level == NONE else heat(level)[0])
    _paint_reserve(painter, cells[reserve])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for cell in cells[(held == NONE) & ~reserve & gaps & (cells[:, 2:].min(axis=1) >= OUTLINES_FROM)].tolist():
        paint_empty(painter, QRectF(*cell))
    for at in np.flatnonzero((held != NONE) & (cells[:, 2] >= LABELS_FROM - 1)).tolist():
        _label(painter, state, QRectF(*cells[at]), held[at], levels[at])


def _label(painter: QPainter, state: ZoneViewState, rect: QRectF, sku: int, level: int) -> None:
    """Writes as much about a SKU as there is room for. Reserve stock has no heat level."""
    assert state.geometry
    site, size = state.geometry.layout.site, min(13, max(10, rect.width() / 8), rect.height() * 0.8)
    painter.fillRect(grown(part(rect, 0, 0, 0, 1), -1).normalized().adjusted(2, 0, 4, 0), sku_colour(site.skus[sku]))
    picks, colour = ("reserve", ink("text")) if level == NONE else (f"{state.picks[sku]:,} picks", heat(level)[1])
    lines = [site.skus[sku], picks, *filter(None, [site.names[sku]])][: max(1, int(rect.height() / size / 1.3))]
    for place, text in enumerate(lines):
        top = rect.center().y() + (place - len(lines) / 2) * size * 1.25
        write(painter, QRectF(rect.x() + 7, top, rect.width() - 9, size * 1.25), text, size, colour, place == 0, LEFT)
