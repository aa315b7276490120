"""Parses an OpenDocument spreadsheet, which stores beside each value the text that it shows."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat
from zipfile import ZipFile

from engine.errors import InputError
from engine.progress import Monitor
from engine.reading import limits
from engine.reading.cell_scan.sheet_scan import UNCALCULATED, SheetScan, StoredCell
from engine.site.cells.column import Fault, FormattedNumber
from engine.site.cells.values import error_fault

CHUNK_BYTES = 1 << 18
CORRECTION_BYTES = 1000  # what a corrected cell counts as, since it is slow as well as large
PART = "content.xml"
CELLS = ("table:table-cell", "table:covered-table-cell")

_END_TAG = re.compile(rb"</table:(covered-)?table-cell\s*>")


def scan_workbook(path: Path, monitor: Monitor) -> dict[str, SheetScan]:
    handler = _ContentHandler(path.name)
    with ZipFile(path) as archive, archive.open(PART) as stream:
        while chunk := stream.read(CHUNK_BYTES):
            monitor.checkpoint(f"Reading {path.name}")
            handler.parser.Parse(chunk)
    return handler.scans


def stored_cells(data: bytes, name: str, scan: SheetScan) -> Iterator[StoredCell]:
    handler = _ContentHandler(name, listed_sheet=name)
    for start in range(0, len(data), CHUNK_BYTES):
        handler.parser.Parse(data[start : start + CHUNK_BYTES])
        for cell in handler.stored:  # the parser stands at an end tag's start, or past a tag that needs none
            closing = _END_TAG.match(data, cell.end)
            yield cell._replace(end=closing.end()) if closing else cell
        handler.stored.clear()


class _ContentHandler:
    """This handler takes the XML parser's events for content.xml, and fills `scans`, and `stored` for one sheet."""

    def __init__(self, name: str, listed_sheet: str | None = None) -> None:
        self.scans: dict[str, SheetScan] = {}
        self.stored: list[StoredCell] = []
        self.parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self.text
        self._listed_sheet, self._listing, self._cell_start, self._filled = listed_sheet, False, 0, 0
        self._name, self._scan, self._date_1904 = name, SheetScan(), False
        self._row = self._column = self._repeats = self._repeated_bytes = 0
        self._cell: dict[str, str] = {}
        self._display_text, self._in_paragraph = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in CELLS:
            self._cell, self._cell_start = attributes, self.parser.CurrentByteIndex
        elif tag == "text:p":  # the last one, as a comment's come first
            self._display_text, self._in_paragraph = "", True
        elif tag == "table:table-row":
            self._column, self._repeats = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self._row, self._scan = 0, self.scans.setdefault(attributes.get("table:name", ""), SheetScan())
            self._scan.part, self._scan.date_1904, self._filled = PART, self._date_1904, 0
            self._listing = attributes.get("table:name", "") == self._listed_sheet
        elif tag == "table:null-date":
            self._date_1904 = attributes.get("table:date-value", "").startswith("1904")

    def text(self, text: str) -> None:
        if self._in_paragraph:
            self._display_text += text

    def end(self, tag: str) -> None:
        if tag in CELLS:
            columns = range(self._column, self._column + int(self._cell.get("table:number-columns-repeated", 1)))
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._record_cell(range(self._row, self._row + self._repeats), columns)
            self._column, self._display_text = columns.stop, ""
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag == "table:table-row":
            self._row += self._repeats

    def _record_cell(self, rows: range, columns: range) -> None:
        scan = self._scan
        scan.extend_to(rows[-1], columns[-1])
        self._filled += (repeats := len(rows) * len(columns))
        if self._listing:
            self.stored.append(
                StoredCell(rows[-1], columns[-1], self._cell_start, self.parser.CurrentByteIndex, repeats)
            )
        if self._filled > limits.MAX_SHEET_CELLS:  # the sheet will be refused, and must not fill the memory first
            return
        if (span := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            right = columns[0] + int(self._cell.get("table:number-columns-spanned", 1)) - 1
            scan.merged.append(((rows[0], columns[0]), (rows[0] + span - 1, right)))
        hidden = self._hidden_value()
        self._repeated_bytes += (repeats - 1) * (len(self._display_text) + CORRECTION_BYTES * bool(hidden))
        if self._repeated_bytes > limits.MAX_BYTES:  # calamine would copy the text until the process is ended
            raise InputError(
                f"{self._name} repeats cells down to row {rows.stop:,}, which is more than can be held. "
                "Delete the rows and columns that are not needed."
            )
        if hidden:
            for column in columns:
                scan.cells[column].update(dict.fromkeys(rows, hidden))

    def _hidden_value(self) -> Fault | FormattedNumber | None:
        """Returns what calamine would miss in the current cell, or None."""
        cell, kind = self._cell, self._cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error" or (
            "table:formula" in cell and self._display_text.startswith("#")
        ):
            return error_fault(self._display_text)
        if kind == "float" and re.fullmatch(r"0[\d -]+|[A-Za-z]+[ -]?\d[\d -]*|\d+(-\d+)+", self._display_text):
            return FormattedNumber(float(cell["office:value"]), self._display_text)
        return UNCALCULATED if kind is None and not self._display_text and "calcext:value-type" not in cell else None
