"""Lays text, pictures and tables out on the pages of a PDF or a printer. It paints plain text, so nothing is markup."""

from collections.abc import Sequence

import pandas as pd
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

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
    "line": (9.5, False, LIGHT.text, 0),
    "place": (9.5, True, LIGHT.text, 0),
    "cell": (8, False, LIGHT.text, 0),
    "header": (8, True, LIGHT.text, 6),
}
ROW, PADDING, FOOTER = 13 * POINT, 4 * POINT, 20 * POINT
WRAP = Qt.TextFlag.TextWordWrap


def pdf_writer(title: str, buffer: QBuffer) -> QPdfWriter:
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Slotwise")
    writer.setResolution(DOTS)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    return writer


class PageLayout:
    """A layout fills pages from the top. It measures in DOTS, whatever the device's own resolution."""

    def __init__(self, device: QPagedPaintDevice, title: str, monitor: Monitor, margin: float = 17) -> None:
        self._device, self._monitor, self._page, self._is_numbered = device, monitor, 1, bool(title)
        device.setPageMargins(QMarginsF(margin, 15, margin, 12), QPageLayout.Unit.Millimeter)
        self.painter, scale = QPainter(device), device.logicalDpiX() / DOTS
        self.painter.scale(scale, scale)
        self.width, self.height, self.y = device.width() / scale, device.height() / scale - FOOTER, 0.0
        self.footer = title[:90], ""  # on the left, and on the right of pages that have no title and so no number

    def finish(self) -> None:
        self._footer()
        self.painter.end()

    def use(self, style: str, scale: float = 1) -> None:
        points, bold, colour, _ = STYLES[style]
        font = QFont()
        font.setPixelSize(max(1, int(points * POINT * scale)))
        font.setBold(bold)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))

    def _footer(self) -> None:
        self.use("note")
        line = QRectF(0, self.height, self.width, FOOTER).adjusted(0, ROW / 2, 0, 0)
        self.painter.drawText(line, LEFT, self.footer[0])
        self.painter.drawText(line, RIGHT, f"Page {self._page}" if self._is_numbered else self.footer[1])

    def new_page(self) -> None:
        self._monitor.checkpoint(f"Writing page {self._page}")
        self._footer()
        self._device.newPage()
        self.y, self._page = 0, self._page + 1

    def fresh_page(self) -> None:
        if self.y:
            self.new_page()

    def _make_room(self, height: float) -> bool:
        """Starts a new page if this height would not fit, and tells whether it did."""
        if turning := self.y > 0 and self.y + height > self.height:
            self.new_page()
        return turning

    def height_of(self, text: str, width: float) -> float:
        return self.painter.boundingRect(QRectF(0, 0, width, 1e6), WRAP, text).height()

    def text(self, text: str, style: str = "text") -> None:
        self.use(style)
        height = self.height_of(text, self.width)
        self._make_room(height + 6 * ROW * style.endswith("heading"))  # a heading stays with what follows
        self.use(style)
        self.y += STYLES[style][3] * POINT * (self.y > 0)
        self.painter.drawText(QRectF(0, self.y, self.width, height), WRAP, text)
        self.y += height

    def pictures(self, pictures: Sequence[tuple[str, QImage]], across: int = 2) -> None:
        width = (self.width - (across - 1) * ROW) / across
        for first in range(0, len(pictures), across):
            line = pictures[first : first + across]
            height = max(image.height() * width / image.width() for _, image in line)
            self._make_room(height + 2 * ROW)
            self.use("header")
            for at, (title, image) in enumerate(line):
                left = at * (width + ROW)
                self._cell(QRectF(left - PADDING, self.y + ROW / 2, width, ROW), title, LEFT)
                self.painter.drawImage(
                    QRectF(left, self.y + 1.6 * ROW, width, image.height() * width / image.width()), image
                )
            self.y += height + 1.8 * ROW

    def _cell(self, rect: QRectF, text: str, alignment: Qt.AlignmentFlag) -> None:
        inner = rect.adjusted(PADDING, 0, -PADDING, 0)
        fitted = self.painter.fontMetrics().elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, round(inner.width()) + 2
        )
        self.painter.drawText(inner, alignment | Qt.TextFlag.TextDontClip, fitted)

    def table(self, frame: pd.DataFrame, figures: bool = False) -> None:
        """Prints a table with its header on each page. With `figures`, all but the first column are set right."""
        titles, columns = list(map(str, frame.columns)), [list(map(cell_text, cells)) for _, cells in frame.items()]
        sides = [
            RIGHT if (figures and at) or pd.api.types.is_numeric_dtype(kind) else LEFT
            for at, kind in enumerate(frame.dtypes)
        ]
        widths = self._widths(titles, columns)
        self.y += ROW / 2
        self._make_room(3 * ROW)
        self._row(titles, widths, sides, "header")
        for texts in zip(*columns, strict=True):
            if self._make_room(ROW):
                self._row(titles, widths, sides, "header")
            self._row(texts, widths, sides, "cell")

    def _widths(self, titles: list[str], columns: list[list[str]]) -> list[float]:
        """Shares the page among the columns. If it is short, the widest give way, which are names, not codes."""
        self.use("header")
        measure = self.painter.fontMetrics().horizontalAdvance
        longest = ((title, *sorted(set(texts), key=len)[-20:]) for title, texts in zip(titles, columns, strict=True))
        widths = [max(map(measure, texts)) + 2 * PADDING for texts in longest]
        while sum(widths) > self.width:
            widths = [min(width, 0.97 * max(widths)) for width in widths]
        return [width + (self.width - sum(widths)) / len(widths) for width in widths]

    def _row(self, texts: Sequence[str], widths: list[float], sides: list[Qt.AlignmentFlag], style: str) -> None:
        if style == "header":
            self.painter.fillRect(QRectF(0, self.y, self.width, ROW), QColor(LIGHT.accent_soft))
        self.painter.fillRect(QRectF(0, self.y + ROW - 1, self.width, 2), QColor(LIGHT.line))
        self.use(style)
        left = 0.0
        for text, width, side in zip(texts, widths, sides, strict=True):
            self._cell(QRectF(left, self.y, width, ROW), text, side)
            left += width
        self.y += ROW
