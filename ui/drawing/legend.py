"""The line below a drawing that says what its marks mean."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ui.app.theme import HEAT_COLOURS, heat, ink, sku_colour, sku_tint
from ui.drawing.paint import box, grown, paint_empty, part, ring
from ui.widgets.basics import LEFT


class Key(NamedTuple):
    """A key is one entry of a legend: a painted symbol and its meaning."""

    meaning: str
    paint: Callable[[QPainter, QRectF], None]
    width: int = 18


def patch(meaning: str, colour: str) -> Key:
    """Returns a key whose symbol is a box of one colour."""
    return Key(meaning, lambda painter, rect: box(painter, rect, ink(colour), radius=2))


def ringed(meaning: str, colour: str = "accent_text", dashed: bool = False) -> Key:
    """Returns a key whose symbol is an outline."""
    return Key(meaning, lambda painter, rect: ring(painter, grown(rect, -1), colour, dashed))


def stripes(meaning: str, strong: bool) -> Key:
    """Returns a key whose symbol shows several SKUs' colours, strong or pale."""

    def paint(painter: QPainter, rect: QRectF) -> None:
        for place, code in enumerate("ADG"):
            painter.fillRect(part(rect, place / 3, 0, 1 / 3, 1), sku_colour(code) if strong else sku_tint(code))

    return Key(meaning, paint)


def heat_scale(meaning: str) -> Key:
    def paint(painter: QPainter, rect: QRectF) -> None:
        for level in range(len(HEAT_COLOURS)):
            painter.fillRect(part(rect, level / len(HEAT_COLOURS), 0, 1 / len(HEAT_COLOURS), 1), heat(level)[0])

    return Key(meaning, paint, 56)


EMPTY = Key("Empty", paint_empty)
FOUND = ringed("Found", "caution", dashed=True)


class Legend(QWidget):
    """A legend shows its keys in a line. Those that don't fit are left out, unless it `wraps`."""

    def __init__(self, wraps: bool = False) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self._wraps, self._line = wraps, self.fontMetrics().height() + 4
        self.setFixedHeight(self._line)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def show_keys(self, keys: Sequence[Key]) -> None:
        self.keys = keys
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        self.setFixedHeight(max((round(place.bottom()) for place in self._places()), default=self._line))

    def _places(self) -> Iterator[QRectF]:
        left, top = 4, 0
        for key in self.keys:
            width = key.width + 6 + self.fontMetrics().horizontalAdvance(key.meaning)
            if left + width > self.width() and left > 4:
                if not self._wraps:
                    return
                left, top = 4, top + self._line
            yield QRectF(left, top, width + 2, self._line)
            left += width + 16

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for key, place in zip(self.keys, self._places(), strict=False):
                key.paint(painter, QRectF(place.x(), place.center().y() - 5.5, key.width, 11))
                painter.setFont(self.font())
                painter.setPen(ink("muted"))
                painter.drawText(place.adjusted(key.width + 6, 0, 0, 0), LEFT, key.meaning)
