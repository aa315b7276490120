"""Lays text, pictures and tables out on the A4 pages of a PDF. It paints plain text, so nothing is markup."""

from collections.abc import Sequence

import pandas as pd
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter

from engine import Monitor
from ui.app.theme import LIGHT
from ui.widgets.basics import LEFT, RIGHT
from ui.widgets.table import cell_text

DOTS = 300  # an inch
POINT = DOTS / 72
STYLES = {  # points, bold, colour, and points of room above
    "title": (20, True, LIGHT.text, 0),
    "heading": (14, True, LIGHT.accent_text, 16),
    "subheading": (10.5, True, LIGHT.text, 10),
    "text": (9.5, False, LIGHT.text, 4),
    "note": (8, False, LIGHT.muted, 3),
    "cell": (8, False, LIGHT.text, 0),
    "header": (8, True, LIGHT.text, 6),
}
ROW, PADDING, FOOTER = 13 * POINT, 4 * POINT, 20 * POINT
WRAP = Qt.TextFlag.TextWordWrap


class PdfLayout:
    def __init__(self, title: str, monitor: Monitor) -> None:
        self._title, self._monitor, self._buffer = title, monitor, QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self._writer = writer = QPdfWriter(self._buffer)
        writer.setTitle(title)
        writer.setCreator("Slotwise")
        writer.setResolution(DOTS)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF(17, 15, 17, 12), QPageLayout.Unit.Millimeter)
        self._painter, self._width, self._height = QPainter(writer), writer.width(), writer.height() - FOOTER
        self._y, self._page = 0.0, 1

    def finish(self) -> bytes:
        self._footer()
        self._painter.end()
        return bytes(self._buffer.data().data())

    def _use(self, style: str) -> None:
        points, bold, colour, _ = STYLES[style]
        font = QFont()
        font.setPointSizeF(points)
        font.setBold(bold)
        self._painter.setFont(font)
        self._painter.setPen(QColor(colour))

    def _footer(self) -> None:
        self._use("note")
        line = QRectF(0, self._height, self._width, FOOTER).adjusted(0, ROW / 2, 0, 0)
        self._painter.drawText(line, LEFT, self._title[:90])
        self._painter.drawText(line, RIGHT, f"Page {self._page}")

    def new_page(self) -> None:
        self._monitor.checkpoint(f"Writing page {self._page}")
        self._footer()
        self._writer.newPage()
        self._y, self._page = 0, self._page + 1

    def _make_room(self, height: float) -> bool:
        """Starts a new page if this height would not fit, and tells whether it did."""
        if turning := self._y > 0 and self._y + height > self._height:
            self.new_page()
        return turning

    def _height_of(self, text: str, width: float) -> float:
        return self._painter.boundingRect(QRectF(0, 0, width, 1e6), WRAP, text).height()

    def text(self, text: str, style: str = "text") -> None:
        self._use(style)
        height = self._height_of(text, self._width)
        self._make_room(height + 6 * ROW * style.endswith("heading"))  # a heading stays with what follows
        self._use(style)
        self._y += STYLES[style][3] * POINT * (self._y > 0)
        self._painter.drawText(QRectF(0, self._y, self._width, height), WRAP, text)
        self._y += height

    def pictures(self, pictures: Sequence[tuple[str, QImage]], across: int = 2) -> None:
        width = (self._width - (across - 1) * ROW) / across
        for first in range(0, len(pictures), across):
            line = pictures[first : first + across]
            height = max(image.height() * width / image.width() for _, image in line)
            self._make_room(height + 2 * ROW)
            self._use("header")
            for at, (title, image) in enumerate(line):
                left = at * (width + ROW)
                self._cell(QRectF(left - PADDING, self._y + ROW / 2, width, ROW), title, LEFT)
                self._painter.drawImage(
                    QRectF(left, self._y + 1.6 * ROW, width, image.height() * width / image.width()), image
                )
            self._y += height + 1.8 * ROW

    def _cell(self, rect: QRectF, text: str, alignment: Qt.AlignmentFlag) -> None:
        inner = rect.adjusted(PADDING, 0, -PADDING, 0)
        fitted = self._painter.fontMetrics().elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, round(inner.width()) + 2
        )
        self._painter.drawText(inner, alignment | Qt.TextFlag.TextDontClip, fitted)

    def table(self, frame: pd.DataFrame, figures: bool = False) -> None:
        """Prints a table with its header on each page. With `figures`, all but the first column are set right."""
        titles, columns = list(map(str, frame.columns)), [list(map(cell_text, cells)) for _, cells in frame.items()]
        sides = [
            RIGHT if (figures and at) or pd.api.types.is_numeric_dtype(kind) else LEFT
            for at, kind in enumerate(frame.dtypes)
        ]
        widths = self._widths(titles, columns)
        self._y += ROW / 2
        self._make_room(3 * ROW)
        self._row(titles, widths, sides, "header")
        for texts in zip(*columns, strict=True):
            if self._make_room(ROW):
                self._row(titles, widths, sides, "header")
            self._row(texts, widths, sides, "cell")

    def _widths(self, titles: list[str], columns: list[list[str]]) -> list[float]:
        """Shares the page among the columns. If it is short, the widest give way, which are names, not codes."""
        self._use("header")
        measure = self._painter.fontMetrics().horizontalAdvance
        longest = ((title, *sorted(set(texts), key=len)[-20:]) for title, texts in zip(titles, columns, strict=True))
        widths = [max(map(measure, texts)) + 2 * PADDING for texts in longest]
        while sum(widths) > self._width:
            widths = [min(width, 0.97 * max(widths)) for width in widths]
        return [width + (self._width - sum(widths)) / len(widths) for width in widths]

    def _row(self, texts: Sequence[str], widths: list[float], sides: list[Qt.AlignmentFlag], style: str) -> None:
        if style == "header":
            self._painter.fillRect(QRectF(0, self._y, self._width, ROW), QColor(LIGHT.accent_soft))
        self._painter.fillRect(QRectF(0, self._y + ROW - 1, self._width, 2), QColor(LIGHT.line))
        self._use(style)
        left = 0.0
        for text, width, side in zip(texts, widths, sides, strict=True):
            self._cell(QRectF(left, self._y, width, ROW), text, side)
            left += width
        self._y += ROW
