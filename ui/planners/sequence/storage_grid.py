"""The units in storage, each showing what it still needs."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from engine.arrays import NONE, Ints
from engine.planners.sequence.timeline import SequenceTimeline
from ui.app.theme import ink
from ui.drawing.paint import SMALLEST_TEXT, box, grown, part, sku_box, text_width, write
from ui.widgets.basics import RIGHT

MIN_PIXELS_FOR_NEEDS = 17  # a unit that is drawn smaller shows only how far it is refilled
LARGEST_PITCH = 70
MIN_PIXELS_FOR_CODE, SIGN_TEXT, WIDEST_SIGN = 20, 10, 90


def grid_cells(area: QRectF, count: int, aspect: float) -> list[QRectF]:
    """Divides the area into `count` cells, as near to this ratio of width to height as can be."""
    columns = max(
        range(1, count + 1),
        key=lambda n: min(area.width() / n / aspect, area.height() / math.ceil(count / n)),
    )
    rows = math.ceil(count / columns)
    return [part(area, at % columns / columns, at // columns / rows, 1 / columns, 1 / rows) for at in range(count)]


def need_rects(rect: QRectF, count: int) -> list[QRectF]:
    """Returns where a unit drawn in this rectangle shows each of its needs."""
    face = part(rect, 0.03, 0.35, 0.94, 0.6)
    return [grown(cell, -min(2, rect.height() / 45)) for cell in grid_cells(face, count, 2.2)]


def paint_unit(painter: QPainter, rect: QRectF, timeline: SequenceTimeline, unit: int, events: int) -> None:
    """Paints the unit after so many events: a need that is served is solid, one that waits is pale."""
    needs, places = timeline.needs, range(*timeline.problem.needs.starts[unit : unit + 2])
    served = (timeline.served_at[places] < events).tolist()
    box(painter, rect, ink("panel"), ink("good" if all(served) else "faint"), min(5, rect.height() / 10))
    title, size = (
        f"{needs.units[unit]}{' ✓' * (all(served) and rect.width() > 48)}",
        min(14, max(SMALLEST_TEXT, rect.height() * 0.33)),
    )
    # Half a code would name nothing.
    if rect.height() >= MIN_PIXELS_FOR_CODE and text_width(title, SMALLEST_TEXT, True) <= 0.94 * rect.width():
        write(painter, part(rect, 0.03, 0.02, 0.94, 0.33), title, size, ink("good" if all(served) else "text"), True)
    for need, cell, is_served in zip(places, need_rects(rect, len(places)), served, strict=True):
        sku = needs.site_skus[needs.by_unit.values[need]]
        sku_box(painter, cell, needs.site.skus[sku], needs.site.names[sku], strong=is_served)
        if not is_served and rect.height() > 60:
            box(painter, cell, None, ink("faint"), dashed=True)


class StorageGrid:
    def __init__(self, area: QRectF, timeline: SequenceTimeline) -> None:
        self._timeline, self._codes = timeline, timeline.needs.units
        longest = max(self._codes, key=len)
        self._side_for_codes = max(MIN_PIXELS_FOR_CODE, text_width(longest, SMALLEST_TEXT, True) / 0.94)
        self._gutter = 0.0
        self._lay_out(area)
        if self.side < self._side_for_codes:  # a laptop draws the world at about a pixel a unit
            self._gutter = min(WIDEST_SIGN, 1.2 * text_width(longest, SIGN_TEXT) + 4)
            self._lay_out(area.adjusted(self._gutter - 6, 0, 0, 0))

    def _lay_out(self, area: QRectF) -> None:
        count = len(self._codes)
        self._columns = max(
            math.ceil(math.sqrt(count * area.width() / area.height())), int(area.width() // LARGEST_PITCH)
        )
        self._pitch = min(area.width() / self._columns, area.height() / math.ceil(count / self._columns))
        self._corner = area.topLeft() + QPointF((area.width() - self._columns * self._pitch) / 2, 0)
        rows, columns = np.divmod(np.arange(count), self._columns)
        self._lefts, self._tops = (
            start + (place + 0.07) * self._pitch
            for start, place in ((self._corner.x(), columns), (self._corner.y(), rows))
        )
        self.side = 0.86 * self._pitch

    def rect(self, unit: int) -> QRectF:
        return QRectF(self._lefts[unit], self._tops[unit], self.side, self.side)

    def unit_at(self, point: QPointF) -> int:
        within = (point - self._corner) / self._pitch
        unit = math.floor(within.y()) * self._columns + math.floor(within.x())
        return unit if 0 <= within.x() < self._columns and 0 <= unit < len(self._lefts) else NONE

    def served_counts(self, events: int) -> Ints:
        return np.add.reduceat(
            self._timeline.served_at < events, self._timeline.problem.needs.starts[:-1], dtype=np.int32
        )

    def paint_signs(self, painter: QPainter, scale: float, origin: QPointF) -> None:
        """Writes the code of the first unit beside every row, or every few, while the units cannot show their own."""
        if self.side * scale >= self._side_for_codes:
            return
        right, rows = self._corner.x() * scale + origin.x() - 2, math.ceil((SIGN_TEXT + 6) / (self._pitch * scale))
        width = self._gutter * scale
        for unit in range(0, len(self._codes), rows * self._columns):
            if text_width(self._codes[unit], SMALLEST_TEXT) <= width:
                line = QRectF(right - width, self._tops[unit] * scale + origin.y(), width, self.side * scale)
                write(painter, line, self._codes[unit], SIGN_TEXT, ink("text"), align=RIGHT)

    def paint(self, painter: QPainter, units: Ints, events: int, scale: float, origin: QPointF, erase: bool) -> None:
        side, size = self.side * scale, painter.device().width()
        lefts, tops = self._lefts[units] * scale + origin.x(), self._tops[units] * scale + origin.y()
        seen = (lefts > -side) & (tops > -side) & (lefts < size) & (tops < painter.device().height())
        served, needed = self.served_counts(events)[units], self._timeline.problem.needs.sizes[units]
        for unit, left, top, done, wanted in zip(
            *(each[seen].tolist() for each in (units, lefts, tops, served, needed)), strict=True
        ):
            rect = QRectF(left, top, side, side)
            if erase:
                painter.fillRect(grown(rect, 0.08 * side), ink("floor"))
            if side >= MIN_PIXELS_FOR_NEEDS:
                paint_unit(painter, rect, self._timeline, unit, events)
            else:
                painter.fillRect(rect, ink("good" if done == wanted else "faint"))
                if 0 < done < wanted:
                    painter.fillRect(part(rect, 0, 0.5, 1, 0.5), ink("good"))
