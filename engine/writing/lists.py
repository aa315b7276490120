"""Writes the crews' lists as a workbook to print: a short summary, then a sheet for each crew."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from engine.errors import OutputError
from engine.planners.crew_list import Content, ListLine, printed
from engine.planners.plan import Plan
from engine.progress import Monitor
from engine.site.assumptions import assumptions_text
from engine.site.draft import Draft
from engine.wording import without_flags
from engine.writing.paging import DONE, SIGNATURE, Handout, column_widths, handouts_of, page_starts
from engine.writing.plans import check_destination, is_workbook
from engine.writing.streaming import BLOCK_ROWS, cell_writer, rows_xml
from engine.writing.summary import SummarySheet
from engine.writing.workbook import PORTRAIT_WIDTH, cell, new_sheet, new_workbook

PAGE_WIDTH, DONE_WIDTH, MARGIN = 104, 7, 2  # in characters
CHARACTER, TEXT_LINE, PADDING = 5.25, 14.5, 5  # in points
# The points within the margins: as wide as the wider of A4 and Letter, and as high as the lower, less a reserve.
PORTRAIT, LANDSCAPE = (540, 675), (770, 480)
SMALL = 9 / 11  # words are set this much smaller than codes
MAX_BREAKS = 1023  # that Excel takes on a sheet
HEADING, BOX = ("strong", "shaded"), ("middle", "boxed")
SETTING = {
    Content.CODE: (),
    Content.PLACE: ("strong",),
    Content.PLACES: ("strong", "middle"),
    Content.NUMBER: ("middle",),
    Content.WORDS: ("flowing", "small"),
}


def check_lists_destination(draft: Draft, path: Path) -> None:
    if not is_workbook(path):
        raise OutputError(f"The work lists are a workbook, and {path} is no workbook's name. Let it end in .xlsx.")
    check_destination(draft, path)


def write_lists(plans: Iterable[Plan], path: Path, monitor: Monitor) -> None:
    plans = sorted(plans, key=lambda plan: plan.example)
    check_lists_destination(plans[0].site.draft, path)
    handouts = {plan: handouts_of([plan]) for plan in plans}
    with new_workbook(path) as book:
        summary = SummarySheet(book, f"Work lists for {plans[0].site.name}")
        for plan, own in handouts.items():
            _summarise(summary, plan, own)
        for handout in (each for own in handouts.values() for each in own):
            ListSheet(book, handout).write(monitor)


def _summarise(summary: SummarySheet, plan: Plan, handouts: Sequence[Handout]) -> None:
    summary.heading(plan.title)
    summary.paragraph(plan.answer(), "strong")
    for caution in filter(None, (*plan.warnings(), assumptions_text(plan.assumed))):
        summary.paragraph(without_flags(caution), "caution")
    for each in handouts:
        summary.paragraph(f"Sheet {each.work.title}: {each.work.about}.")
    if not handouts:
        summary.paragraph("This plan has no work for a crew, and so no sheet.", "note")


class ListSheet:
    """A list's sheet sets the height of each row itself, as it could not tell otherwise where its pages end."""

    def __init__(self, book: Workbook, handout: Handout) -> None:
        widths = column_widths(handout.work, _width_needed, PAGE_WIDTH - DONE_WIDTH)
        self._handout, self._widths, self._rows = handout, [*(min(each, PAGE_WIDTH) for each in widths), DONE_WIDTH], 0
        self._sheet = new_sheet(book, handout.work.title, self._widths)
        self._sheet.sheet_view.showGridLines = False
        self._writers: dict[tuple[bool, bool], list[Callable[[Any], str]]] = {}

    def write(self, monitor: Monitor) -> None:
        work, sheet = self._handout.work, self._sheet
        room = self._page_height() - self._head()
        warned = sum(self._paragraph(warning, "caution") for warning in work.warnings)
        heights = []
        for at, block in enumerate(work.blocks):
            monitor.checkpoint(f"Laying out {work.title}", at / len(work.blocks))
            heights.append(list(map(self._height, block.lines)))
        headed = (
            [own[0] + (TEXT_LINE + PADDING) * bool(block.heading), *own[1:]]
            for block, own in zip(work.blocks, heights, strict=True)
        )
        above = list(accumulate((len(block.lines) + bool(block.heading) for block in work.blocks), initial=0))
        for at, number in page_starts(headed, room, warned)[:MAX_BREAKS]:
            within = number and number + bool(work.blocks[at].heading)
            sheet.row_breaks.append(Break(self._rows + above[at] + within))
        sheet.stream(self._blocks(self._body(heights), above[-1], monitor), above[-1], len(self._widths))

    def _blocks(self, rows: Iterator[tuple[list[str], float]], count: int, monitor: Monitor) -> Iterator[str]:
        for done in range(0, count, BLOCK_ROWS):
            monitor.checkpoint(f"Writing {self._handout.work.title}", done / count)
            cells, heights = zip(*islice(rows, BLOCK_ROWS), strict=True)
            yield rows_xml(self._rows + done + 1, list(zip(*cells, strict=True)), heights)

    def _body(self, heights: Sequence[Sequence[float]]) -> Iterator[tuple[list[str], float]]:
        """Yields the cells and the height of each row below the head and the warnings."""
        work = self._handout.work
        heading, box = (cell_writer(cell(self._sheet, None, *styles)) for styles in (HEADING, BOX))
        for block, own in zip(work.blocks, heights, strict=True):
            if block.heading:
                yield [heading(block.heading), *[heading(None)] * len(work.columns)], TEXT_LINE + PADDING
            for number, (line, height) in enumerate(zip(block.lines, own, strict=True), 1):
                yield [*self._line(line, is_last=number == len(own)), box(None)], height

    def _page_height(self) -> float:
        width, height = LANDSCAPE if sum(self._widths) > PORTRAIT_WIDTH else PORTRAIT
        return height * max(1, sum(self._widths) * CHARACTER / width)  # a wide sheet is printed smaller

    def _head(self) -> float:
        """Writes the rows that every page repeats, and returns their height."""
        (work, _, origin, mark), sheet = self._handout, self._sheet
        rows = 4 + bool(mark)
        sheet.freeze_panes, sheet.print_title_rows = f"A{rows + 1}", f"1:{rows}"
        sheet.oddFooter.center.text = SIGNATURE
        height = self._row([cell(sheet, work.title, "title")], 24) + self._paragraph(origin, "note")
        if mark:
            height += self._paragraph(mark, "caution", "strong")
        height += self._paragraph(work.instructions)
        titles = [
            cell(sheet, each.title, "header", "middle" if each.content.is_centred else "flowing")
            for each in work.columns
        ]
        return height + self._row([*titles, cell(sheet, DONE, "header", "middle")], TEXT_LINE + PADDING)

    def _paragraph(self, text: str, *styles: str) -> float:
        row = self._rows + 1
        self._sheet.merged_cells.add(f"A{row}:{get_column_letter(len(self._widths))}{row}")
        height = _text_lines(text, sum(self._widths)) * TEXT_LINE + PADDING
        return self._row([cell(self._sheet, text, "flowing", *styles)], height)

    def _height(self, line: ListLine) -> float:
        cells = zip(line.cells, self._handout.work.columns, self._widths, strict=False)
        wrapped = ((text, width - MARGIN, _size(each.content)) for text, each, width in cells if each.content.wraps)
        heights = (_text_lines(text, width / size) * TEXT_LINE * size for text, width, size in wrapped)
        return max([TEXT_LINE, *heights]) + PADDING

    def _line(self, line: ListLine, is_last: bool) -> list[str]:
        if (kind := (is_last, line.stands_out)) not in self._writers:
            shared = ("level", "closing" if is_last else "ruled", *["shaded"] * line.stands_out)
            models = (cell(self._sheet, None, *shared, *SETTING[each.content]) for each in self._handout.work.columns)
            self._writers[kind] = list(map(cell_writer, models))
        cells = zip(self._writers[kind], line.cells, strict=True)
        return [write(printed(value) if isinstance(value, str) else value) for write, value in cells]

    def _row(self, cells: Sequence[Any], height: float) -> float:
        self._rows += 1
        self._sheet.row_dimensions[self._rows].height = height
        self._sheet.append(cells)
        return height


def _size(content: Content) -> float:
    return SMALL if content is Content.WORDS else 1


def _width_needed(text: str, content: Content) -> float:
    return _span(text) * _size(content) + MARGIN


def _span(text: str) -> float:
    """Estimates a text's width in digits. Capitals are wider than those, and Chinese characters twice as wide."""
    return sum(2 if letter >= "\u2e80" else 1.25 if letter.isupper() else 1 for letter in text)


@lru_cache(4096)
def _text_lines(text: str, width: float) -> int:
    letters = width * len(text) / _span(text) if text else width
    return max(1, len(textwrap.wrap(text, max(1, int(letters + 1e-6)))))
