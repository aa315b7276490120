"""Paints the crews' lists, for the printer and for the report alike."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPen

from engine.planners.crew_list import Content, ListLine, printed
from engine.writing.paging import DONE, SIGNATURE, Handout, column_widths, page_starts
from ui.app.theme import LIGHT
from ui.report.pdf_layout import PADDING, POINT, WRAP, PageLayout

LINE, BOX, DONE_WIDTH = 19 * POINT, 10 * POINT, 34 * POINT
SHADE, CAUTION = QColor("#E8ECF2"), QColor("#FFF3CD")
STYLE_OF = {
    Content.CODE: "line",
    Content.PLACE: "place",
    Content.PLACES: "place",
    Content.NUMBER: "line",
    Content.WORDS: "cell",
}
MIDDLE = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft


class CrewPages:
    """A list starts a page of its own, and each of its pages has the whole head, so that it can go out alone."""

    def __init__(self, layout: PageLayout, handout: Handout, subtitle: str = "") -> None:
        self._layout, self._handout, self._work = layout, handout, handout.work
        self._title = f"{handout.work.title} ({subtitle})" if subtitle else handout.work.title
        self._styles = [STYLE_OF[each.content] for each in self._work.columns]
        self._heights: dict[tuple[int, str], float] = {}
        self._widths = self._fitted_widths()

    def paint(self) -> None:
        layout, work = self._layout, self._work
        layout.fresh_page()
        self._head()
        top = layout.y
        for warning in work.warnings:
            self._banner(warning, CAUTION)
        heights = [list(map(self._height, block.lines)) for block in work.blocks]
        headed = (
            [own[0] + LINE * bool(block.heading), *own[1:]] for block, own in zip(work.blocks, heights, strict=True)
        )
        starts = page_starts(headed, layout.height - top, layout.y - top)
        pages = {start: page for page, start in enumerate(starts, 2)}
        self._number(1, len(pages) + 1)
        for at, block in enumerate(work.blocks):
            for number, line in enumerate(block.lines):
                if page := pages.get((at, number)):
                    layout.new_page()
                    self._head()
                    self._number(page, len(pages) + 1)
                if block.heading and not number:
                    self._banner(block.heading, SHADE, LINE)
                self._line(line, heights[at][number], is_last=number == len(block.lines) - 1)

    def _fitted_widths(self) -> list[float]:
        """Shares the page among the columns. Words give way first, and then all is set smaller, but never cut."""
        metrics, room = {}, self._layout.width - DONE_WIDTH
        for content, style in STYLE_OF.items():
            self._layout.use(style)
            metrics[content] = self._layout.painter.fontMetrics()
        widths = column_widths(
            self._work, lambda text, kind: metrics[kind].horizontalAdvance(text) + 2.2 * PADDING, room
        )
        self._scale = min(1, (room + 1) / sum(widths))
        return [width * self._scale for width in widths]

    def _head(self) -> None:
        layout, (work, _, origin, mark) = self._layout, self._handout
        layout.text(self._title, "title")
        layout.text(origin, "note")
        if mark:
            layout.y += PADDING
            self._banner(mark, CAUTION)
        layout.text(work.instructions)
        layout.y += 1.5 * PADDING
        self._cells([each.title for each in work.columns], ["place"] * len(work.columns), LINE)
        layout.use("place")
        layout.painter.drawText(self._done_cell(LINE), Qt.AlignmentFlag.AlignCenter, DONE)
        self._rule(LINE, LIGHT.text, 5)

    def _number(self, page: int, pages: int) -> None:
        self._layout.footer = f"{self._title}, page {page:,} of {pages:,}", SIGNATURE

    def _banner(self, text: str, colour: QColor, height: float = 0) -> None:
        layout = self._layout
        layout.use("place")
        height = height or layout.height_of(text, layout.width - 2 * PADDING) + 2 * PADDING
        area = QRectF(0, layout.y, layout.width, height)
        layout.painter.fillRect(area, colour)
        layout.painter.drawText(area.adjusted(PADDING, 0, -PADDING, 0), MIDDLE | WRAP, text)
        layout.y += height

    def _height(self, line: ListLine) -> float:
        keys = [
            (at, printed(cell)) for at, cell in enumerate(line.cells) if cell and self._work.columns[at].content.wraps
        ]
        for at, text in keys:
            if (at, text) not in self._heights:
                self._layout.use(self._styles[at], self._scale)
                self._heights[at, text] = self._layout.height_of(text, self._inner(self._widths[at])) + 1.5 * PADDING
        return max([LINE, *(self._heights[key] for key in keys)])

    def _inner(self, width: float) -> float:
        return width - 2 * PADDING * self._scale

    def _line(self, line: ListLine, height: float, is_last: bool) -> None:
        layout = self._layout
        if line.stands_out:
            layout.painter.fillRect(QRectF(0, layout.y, layout.width, height), SHADE)
        self._cells(list(map(printed, line.cells)), self._styles, height)
        box = QRectF(0, 0, BOX, BOX)
        box.moveCenter(self._done_cell(height).center())
        layout.painter.setPen(QPen(QColor(LIGHT.text), 3))
        layout.painter.drawRect(box)
        self._rule(height, LIGHT.muted if is_last else LIGHT.line, 3 if is_last else 2)

    def _cells(self, texts: Sequence[str], styles: Sequence[str], height: float) -> None:
        layout, left = self._layout, PADDING * self._scale
        for text, style, width, column in zip(texts, styles, self._widths, self._work.columns, strict=True):
            side = Qt.AlignmentFlag.AlignCenter if column.content.is_centred else MIDDLE
            flow = WRAP if column.content.wraps else Qt.TextFlag.TextDontClip
            layout.use(style, self._scale)
            layout.painter.drawText(QRectF(left, layout.y, self._inner(width), height), side | flow, text)
            left += width

    def _done_cell(self, height: float) -> QRectF:
        return QRectF(self._layout.width - DONE_WIDTH, self._layout.y, DONE_WIDTH, height)

    def _rule(self, below: float, colour: str, thickness: float) -> None:
        layout = self._layout
        layout.y += below
        layout.painter.fillRect(QRectF(0, layout.y - thickness, layout.width, thickness), QColor(colour))
