"""Reads the tables of a web page, which many programs save under the suffix .xls."""

import codecs
import re
import sys
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import Any

from engine.errors import Finding, InputError
from engine.reading import limits
from engine.reading.cell_scan.sheet_scan import SheetScan
from engine.reading.formats.encodings import RESAVE
from engine.reading.formats.text_files import unwrapped
from engine.reading.formats.worksheets import CellList
from engine.site.cells.column import FormattedNumber
from engine.site.cells.notation import as_text
from engine.wording import counted

BREAKS = {"br", "p", "div", "li"}
SECTIONS = {"thead", "tbody", "tfoot"}
CUT_SHORT = "The file ends within this table, so it may be cut short. Check it, or export it again."


def scan_page(name: str, chunks: Iterator[bytes]) -> list[SheetScan]:
    """Returns a scan with its columns for each table of a page in UTF-8. A table that goes on in another is one."""
    parser, decoder = _TableParser(name), codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in chunks:
            parser.feed(decoder.decode(chunk))
        parser.close()
    except (AssertionError, ValueError) as error:  # the parser's complaints about marked sections and long numbers
        raise InputError(f"{name} is a damaged web page. {RESAVE}") from error
    return [table.finished() for table in _joined(parser.tables)]


class _Table:
    """A table places the cells of one <table> as they come."""

    def __init__(self, name: str) -> None:
        self.cells, self.width, self.height, self.parts = CellList(name), 0, 0, 1
        self.texts: list[str] | None = None  # of the open cell
        self._column, self._next_column, self._in_row, self._number = 0, 0, False, ""
        self._taken_until: dict[int, int] = {}  # by column, the last row of a cell that spans rows
        self._earlier_merged = 0  # the merged cells of the sections that have ended

    def start_row(self) -> None:
        self.end_cell()
        self.height, self._next_column, self._in_row = self.height + 1, 0, True

    def end_row(self) -> None:
        self.end_cell()
        self._in_row = False

    def start_cell(self, attributes: dict[str, str | None]) -> None:
        self.end_cell()
        if not self._in_row:
            self.start_row()
        row, column = self.height - 1, self._next_column
        while self._taken_until.get(column, -1) >= row:
            column += 1
        across, down = (_span(attributes.get(key)) for key in ("colspan", "rowspan")) if attributes else (1, 1)
        self._column, self._next_column = column, column + min(across, limits.MAX_COLUMNS)
        if down > 1 and column < limits.MAX_COLUMNS:
            self.cells.scan.merged.append(((row, column), (row + down - 1, self._next_column - 1)))
            self._taken_until.update(dict.fromkeys(range(column, self._next_column), row + down - 1))
        self.width, self.texts, self._number = max(self.width, self._next_column), [], attributes.get("x:num") or ""

    def end_cell(self) -> None:
        if self.texts and (text := " ".join("".join(self.texts).split())):
            self.cells.put(self.height - 1, self._column, _value(text, self._number))
        self.texts = None

    def end_section(self) -> None:
        """Ends the table, or its head, body or foot. No cell spans rows beyond that."""
        self.end_row()
        merged, last = self.cells.scan.merged, self.height - 1
        own = slice(self._earlier_merged, None)
        merged[own] = [(first, (min(bottom, last), right)) for first, (bottom, right) in merged[own]]
        self._taken_until, self._earlier_merged = {}, len(merged)

    @property
    def first_row(self) -> list[str]:
        rows, values = self.cells.rows[: self.width], self.cells.values
        return [as_text(values[at]) for at, row in enumerate(rows) if row == rows[0]]

    def extend(self, below: "_Table") -> None:
        shift, cells = self.height, below.cells
        for row, column, value in zip(cells.rows, cells.columns, cells.values, strict=True):
            self.cells.put(row + shift, column, value)
        self.cells.scan.merged += [
            ((top + shift, left), (end + shift, right)) for (top, left), (end, right) in cells.scan.merged
        ]
        self.cells.scan.notes += cells.scan.notes
        self.height, self.parts = shift + below.height, self.parts + 1

    def finished(self) -> SheetScan:
        if self.parts > 1:
            message = f"Read {counted(self.parts, 'table')} with the same columns as one."
            self.cells.scan.notes.append(Finding("notice", message, self.cells.label))
        return self.cells.finished()


class _TableParser(HTMLParser):
    """This parser fills `tables`. As in a browser, the next cell or row ends the one before it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._name, self._open, self._in_code = name, list[_Table](), False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._open.append(_Table(self._name))
        elif tag in ("script", "style"):
            self._in_code = True
        elif self._open:
            if tag in ("td", "th"):
                self._open[-1].start_cell(dict(attrs))
            elif tag == "tr":
                self._open[-1].start_row()
            elif tag in SECTIONS:
                self._open[-1].end_section()
            elif tag in BREAKS:
                self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("script", "style"):
            self._in_code = False
        elif self._open:
            if tag in ("td", "th"):
                self._open[-1].end_cell()
            elif tag == "tr":
                self._open[-1].end_row()
            elif tag == "table":
                self._end_table()
            elif tag in BREAKS:
                self.handle_data(" ")
            while tag == "html" and self._open:
                self._end_table()

    def handle_data(self, data: str) -> None:
        if self._open and not self._in_code and (texts := self._open[-1].texts) is not None:
            texts.append(data)

    def close(self) -> None:
        self.rawdata = self.rawdata.partition("<")[0]  # half a tag is no text
        super().close()
        while self._open:
            self._open[-1].cells.scan.notes.append(Finding("warning", CUT_SHORT, self._name))
            self._end_table()

    def _end_table(self) -> None:
        table = self._open.pop()
        table.end_section()
        if len(table.cells.values) == 1 and self._open:  # it only lays out the text of the cell round it
            self.handle_data(f" {as_text(table.cells.values[0])} ")
        elif table.cells.values:
            self.tables.append(table)


def _joined(tables: list[_Table]) -> list[_Table]:
    """Joins each table to an earlier one as wide, if it repeats that one's header or has none, as a page does."""
    by_header: dict[tuple[str, ...], _Table] = {}
    by_width: dict[int, _Table] = {}
    for table in tables:
        first = table.first_row
        with_digits = [cell for cell in first if re.search(r"\d", cell)]
        headless = 2 * len(with_digits) >= len(first) or any(re.fullmatch(r"[\W\d]+", cell) for cell in with_digits)
        above = by_width.get(table.width) if headless and (table.height > 1 or len(first) > 2) else None
        if above := above or by_header.get(tuple(first)):
            above.extend(table)
        else:
            by_header[tuple(first)] = above = table
        if table.height > 1 or len(first) > 1:
            by_width[table.width] = above
    return list(by_header.values())


def _span(text: str | None) -> int:
    digits = re.match(r"\s*(\d{1,7})", text or "")
    return max(int(digits[1]), 1) if digits else 1


def _value(text: str, number: str) -> Any:
    """Returns a cell's text, together with the exact number if Excel has stored one beside it."""
    if number and re.fullmatch(r"-?\d+(\.\d+)?(E[-+]?\d\d?)?", number):
        return float(number) if re.search(r"E\+|^#+$", text) else FormattedNumber(float(number), text)
    return sys.intern(unwrapped(text))
