"""Painting and motion helpers that the drawings share."""

from functools import cache

from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

from engine.arrays import Floats
from ui.app.theme import colours, ink, picture, sku_colour, sku_tint

Align = Qt.AlignmentFlag
CENTRE = Align.AlignCenter
SMALLEST_TEXT = 8  # pixels; less is noise
SIGN_TEXT = 11  # pixels, for the names by which one finds the way in a drawing
EMPTY_EDGE_ALPHA = 150  # of 255


def eased(progress: float, start: float = 0, end: float = 1) -> float:
    """Returns how far a smooth motion between these two moments has got, from 0 to 1."""
    share = min(max((progress - start) / (end - start), 0), 1)
    return share * share * (3 - 2 * share)


def between(one: QRectF, other: QRectF, share: float) -> QRectF:
    """Interpolates between two rectangles."""
    return QRectF(
        one.topLeft() + (other.topLeft() - one.topLeft()) * share,
        one.bottomRight() + (other.bottomRight() - one.bottomRight()) * share,
    )


def centred(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def grown(rect: QRectF, by: float) -> QRectF:
    return rect.adjusted(-by, -by, by, by)


def part(rect: QRectF, left: float, top: float, width: float, height: float) -> QRectF:
    """Returns a rectangle within another, given in shares of its width and height."""
    across, down = rect.width(), rect.height()
    return QRectF(rect.x() + left * across, rect.y() + top * down, width * across, height * down)


def box(
    painter: QPainter,
    rect: QRectF,
    fill: QColor | None,
    outline: QColor | None = None,
    radius: float = 3,
    weight: float = 1,
    dashed: bool = False,
) -> None:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    painter.setPen(Qt.PenStyle.NoPen if outline is None else QPen(outline, weight, style))
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
    painter.drawRoundedRect(rect, radius, radius)


def fill_rects(painter: QPainter, rects: Floats, fill: QColor | QBrush) -> None:
    """Fills rows of left, top, width and height, without making a Python object of each."""
    if len(rects):
        array = PrimitiveArray(QRectF, 4)
        array.resize(len(rects))
        array.ndarray()[:] = rects
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill)
        painter.drawRects(*array.drawargs())


def paint_empty(painter: QPainter, rect: QRectF) -> None:
    """Paints an empty place as a plain outline, which stays calm at any size."""
    (edge := QColor(ink("faint"))).setAlpha(EMPTY_EDGE_ALPHA)
    box(painter, grown(rect, -0.5), ink("panel"), edge, min(2, rect.height() / 8))


def ring(painter: QPainter, rect: QRectF, colour: str, dashed: bool = False) -> None:
    """Outlines something as chosen or found, large enough to be seen when zoomed out."""
    around = centred(rect.center(), max(rect.width() + 3, 9), max(rect.height() + 3, 9))
    box(painter, around, None, ink(colour), weight=2, dashed=dashed)


@cache
def _font(pixels: int, bold: bool) -> tuple[QFont, QFontMetricsF]:
    font = QFont()
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font, QFontMetricsF(font)


def write(
    painter: QPainter,
    rect: QRectF,
    text: str,
    pixels: float,
    colour: QColor,
    bold: bool = False,
    align: Align = CENTRE,
) -> None:
    """Draws one line of text, shrunk a little and then shortened to fit, or nothing if it is too small to read."""
    if pixels < SMALLEST_TEXT or rect.width() < 1.2 * SMALLEST_TEXT:
        return
    font, metrics = _font(int(pixels), bold)
    if (width := metrics.horizontalAdvance(text)) > rect.width():
        font, metrics = _font(int(max(pixels * rect.width() / width, pixels * 0.8, SMALLEST_TEXT)), bold)
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawText(rect, align | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine, text)


def text_width(text: str, pixels: float, bold: bool = False) -> float:
    return _font(int(pixels), bold)[1].horizontalAdvance(text)


def sku_box(painter: QPainter, rect: QRectF, code: str, name: str = "", strong: bool = True, mark: str = "") -> None:
    """Draws a SKU in its colour, with as much of its code and name as there is room for."""
    box(painter, rect, sku_colour(code) if strong else sku_tint(code), radius=min(3, rect.height() / 5))
    colour, inner, height = ink("on_accent" if strong else "text"), rect.adjusted(2, 0, -2, 0), rect.height()
    if inner.width() < 26:
        return
    if not name or height < 27:
        write(painter, inner, mark + code, min(12, height * 0.72), colour, strong)
        return
    size = min(15, height * 0.36, max(11, rect.width() / 9))
    lines = _wrapped(name, inner.width(), int(size * 0.9)) if height > 3.8 * size else [name]
    line = QRectF(inner.x(), rect.center().y() - (len(lines) + 1) * size * 0.6, inner.width(), size * 1.2)
    write(painter, line, mark + code, size, colour, True)
    for text in lines:
        line.translate(0, line.height())
        write(painter, line, text, size * 0.9, colour)


def _wrapped(text: str, width: float, pixels: int) -> list[str]:
    """Breaks text into at most two lines, the first of which fits the width."""
    metrics, words = _font(pixels, False)[1], text.split()
    fitting = max(
        (n for n in range(1, len(words) + 1) if metrics.horizontalAdvance(" ".join(words[:n])) <= width),
        default=1,
    )
    return [line for line in (" ".join(words[:fitting]), " ".join(words[fitting:])) if line]


def paint_lock(painter: QPainter, rect: QRectF) -> None:
    badge = centred(rect.center(), rect.height(), rect.height())
    box(painter, badge, ink("text"), ink("panel"), radius=rect.height() / 2)
    picture("lock", colours().panel).render(painter, grown(badge, -2))
