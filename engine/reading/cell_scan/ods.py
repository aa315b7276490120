"""Parses an OpenDocument spreadsheet, which stores beside each value the text that it shows."""

import re
from pathlib import Path
from xml.parsers import expat
from zipfile import ZipFile

from engine.progress import Monitor
from engine.reading import limits
from engine.reading.cell_scan.scan import UNCALCULATED, Survey
from engine.site.cells.column import Fault, Shown
from engine.site.cells.values import error_fault

CHUNK_BYTES = 1 << 18
CELLS = ("table:table-cell", "table:covered-table-cell")


def survey(path: Path, monitor: Monitor) -> dict[str, Survey]:
    walk, parser = _Walk(path.name), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = walk.start, walk.end, walk.text
    with ZipFile(path) as archive, archive.open("content.xml") as stream:
        while chunk := stream.read(CHUNK_BYTES):
            monitor.checkpoint(f"Reading {path.name}")
            parser.Parse(chunk)
    return walk.surveys


class _Walk:
    def __init__(self, name: str) -> None:
        self.surveys: dict[str, Survey] = {}
        self._name, self._found = name, Survey()
        self._row = self._column = self._repeats = 0
        self._cell: dict[str, str] = {}
        self._shown, self._in_paragraph = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in CELLS:
            self._cell = attributes
        elif tag == "text:p":  # the last one, as a comment's come first
            self._shown, self._in_paragraph = "", True
        elif tag == "table:table-row":
            self._column, self._repeats = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self._row, self._found = 0, self.surveys.setdefault(attributes.get("table:name", ""), Survey())

    def text(self, text: str) -> None:
        if self._in_paragraph:
            self._shown += text

    def end(self, tag: str) -> None:
        if tag in CELLS:
            columns = range(self._column, self._column + int(self._cell.get("table:number-columns-repeated", 1)))
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._note(range(self._row, self._row + self._repeats), columns)
            self._column, self._shown = columns.stop, ""
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag == "table:table-row":
            self._row += self._repeats

    def _note(self, rows: range, columns: range) -> None:
        found = self._found
        found.reach(rows[-1], columns[-1])
        limits.check_extent(self._name, found.height, found.width, limits.MOST_SHEET_CELLS)
        if (span := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            found.merged.append(((rows[0], columns[0]), (rows[0] + span - 1, columns[0])))
        if hidden := self._hidden_value():
            for column in columns:
                found.cells[column].update(dict.fromkeys(rows, hidden))

    def _hidden_value(self) -> Fault | Shown | None:
        cell, kind = self._cell, self._cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error" or ("table:formula" in cell and self._shown.startswith("#")):
            return error_fault(self._shown)
        if kind == "float" and re.fullmatch(r"0[\d -]+|[A-Za-z]+[ -]?\d[\d -]*|\d+(-\d+)+", self._shown):
            return Shown(float(cell["office:value"]), self._shown)
        return UNCALCULATED if kind is None and not self._shown and "calcext:value-type" not in cell else None
