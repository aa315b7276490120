"""Reads an XML Spreadsheet 2003, which many programs save under the suffix .xls."""

import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time
from functools import cache
from typing import Any
from xml.parsers import expat

from engine.errors import InputError
from engine.reading import limits
from engine.reading.cell_scan.sheet_scan import UNCALCULATED, SheetScan, apply_format, pads_with_zeros
from engine.reading.formats.encodings import RESAVE
from engine.reading.formats.worksheets import CellList
from engine.site.cells.column import FormattedNumber
from engine.site.cells.values import error_fault


def scan_spreadsheet(name: str, chunks: Iterator[bytes]) -> dict[str, SheetScan]:
    """Returns a scan with its columns for each worksheet's name. The chunks are UTF-8, whatever they declare."""
    handler, parser = _SpreadsheetHandler(name), expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = handler.text, handler.refuse_entity
    try:
        for chunk in chunks:
            parser.Parse(chunk)
        parser.Parse(b"", True)
    except (expat.ExpatError, ValueError) as error:
        raise InputError(
            f"{name} is cut short or damaged at line {parser.CurrentLineNumber:,} of its XML. Export it again."
        ) from error
    return {title: sheet.finished() for title, sheet in handler.sheets.items()}


class _SpreadsheetHandler:
    """This handler takes the XML parser's events, and fills `sheets`."""

    def __init__(self, name: str) -> None:
        self.sheets: dict[str, CellList] = {}
        self._name, self._sheet, self._date_1904 = name, CellList(name), False
        self._padding_formats: dict[str, str] = {}  # by style
        self._column_styles: dict[int, str] = {}
        self._style, self._kind, self._in_comment = "", "", False
        self._row = self._next_row = self._column = self._next_column = 0
        self._cell: dict[str, str] = {}
        self._texts: list[str] | None = None

    def refuse_entity(self, *_: object) -> None:
        raise InputError(f"{self._name} defines XML entities, which no spreadsheet needs. {RESAVE}")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, attributes = _local(tag), {_local(key): value for key, value in attributes.items()}
        if tag == "Cell":
            self._column, self._next_column = _extent(attributes, self._next_column, "MergeAcross")
            self._cell, self._kind = attributes, ""
            if down := _count(attributes, "MergeDown"):
                self._sheet.scan.merged.append(((self._row, self._column), (self._row + down, self._next_column - 1)))
        elif tag == "Data" and not self._in_comment:
            self._texts, self._kind = [], attributes.get("Type", "String")
        elif tag == "Row":
            (self._row, self._next_row), self._next_column = _extent(attributes, self._next_row, "Span"), 0
        elif tag == "Column":
            first, self._next_column = _extent(attributes, self._next_column, "Span")
            for column in range(first, min(self._next_column, limits.MAX_COLUMNS)):
                self._column_styles[column] = attributes.get("StyleID", "")
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Worksheet":
            title = attributes.get("Name", "Sheet")
            title += f" ({len(self.sheets) + 1})" * (title in self.sheets)
            scan = SheetScan(date_1904=self._date_1904)
            self._sheet = self.sheets[title] = CellList(f"{self._name}, sheet {title}", scan)
            self._next_row, self._next_column, self._column_styles = 0, 0, {}
        elif tag == "Style":
            self._style = attributes.get("ID", "")
        elif tag == "NumberFormat" and pads_with_zeros(attributes.get("Format", "")):
            self._padding_formats[self._style] = attributes["Format"]
        elif tag == "Visible":
            self._texts = []
        elif tag == "Date1904":
            self._date_1904 = True

    def text(self, text: str) -> None:
        if self._texts is not None:
            self._texts.append(text)

    def end(self, tag: str) -> None:
        tag = _local(tag)
        if tag in ("Data", "Visible") and self._texts is not None:
            text, self._texts = "".join(self._texts).strip(), None
            if tag == "Visible":
                self._sheet.scan.hidden = "Hidden" in text
            elif text:
                value, style = (
                    _typed(text, self._kind),
                    self._cell.get("StyleID", self._column_styles.get(self._column)),
                )
                if style in self._padding_formats:
                    value = apply_format(self._padding_formats[style], value)
                self._sheet.put(self._row, self._column, value)
        elif tag == "Cell" and not self._kind and "Formula" in self._cell:
            self._sheet.put(self._row, self._column, UNCALCULATED)
        elif tag == "Comment":
            self._in_comment = False


@cache
def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _count(attributes: dict[str, str], name: str) -> int:
    if not 0 <= (count := int(attributes.get(name) or 0)) <= limits.MAX_ROWS:
        raise ValueError(name)
    return count


def _extent(attributes: dict[str, str], following: int, further: str) -> tuple[int, int]:
    """Returns the position of a row, a column or a cell, and that of the next one."""
    if not attributes:
        return following, following + 1
    first = (_count(attributes, "Index") or following + 1) - 1
    if first > limits.MAX_ROWS:
        raise ValueError(further)
    return first, first + _count(attributes, further) + 1


def _typed(text: str, kind: str) -> Any:
    """Returns a cell's value as calamine would, or its text if that is not of the declared kind."""
    if kind == "Error":
        return error_fault(text)
    if kind == "Boolean":
        return text.lower() in ("1", "true")
    if kind != "String":
        with suppress(ValueError):
            if kind == "DateTime":
                moment = datetime.fromisoformat(text).replace(tzinfo=None)
                return moment.time() if moment.year < 1900 else moment.date() if moment.time() == time() else moment
            if math.isfinite(number := float(text)):
                exact = text.isdigit() and (text[0] == "0" != text or len(text.rstrip("0")) > 15)
                return FormattedNumber(number, text) if exact else number
    return sys.intern(text)
