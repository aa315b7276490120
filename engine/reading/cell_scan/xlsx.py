"""Searches the XML of an xlsx or xlsm file as text, as parsing it would take five times as long as reading it."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from engine.errors import InputError
from engine.progress import Monitor
from engine.reading.cell_scan.sheet_scan import (
    MOST_DAYS,
    UNCALCULATED,
    SheetScan,
    StoredCell,
    pads_with_zeros,
    shows_time,
)
from engine.reading.grid import column_position
from engine.site.cells.column import FormattedNumber
from engine.site.cells.values import error_fault

CHUNK_BYTES = 1 << 20
_PLACE = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_CELL = re.compile(rb"<(\w+:|)c(\s[^>]*)(?<!/)>(?!</)((?:[^<]++|<(?!/?\1c[\s>]))*+)</\1c>")
_LARGE = re.compile(rb"v>(-?\d{10,}(?:\.\d*)?|-?\d+(?:\.\d*)?[eE]\+?\d+)<")
_NO_NUMBER = rb"""t=["'][^n]"""
_FAR_RIGHT = re.compile(rb""" r=["']([A-Z]{2,3})\d+["'][^>/]*>""")


def part_name(archive: ZipFile, name: str) -> str:
    """Returns a part's name as this archive writes it, since programs differ in case and slashes."""
    return {each.lower().replace("\\", "/"): each for each in archive.namelist()}[name.lower()]


def linked_parts(archive: ZipFile, workbook: str) -> dict[str, str]:
    """Returns the parts that a part links to, both by each link's id and by its kind, such as "styles"."""
    folder, name = posixpath.split(workbook)
    parts = {}
    for link in fromstring(archive.read(part_name(archive, posixpath.join(folder, "_rels", f"{name}.rels")))):
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        parts[link.attrib["Id"]] = parts[link.get("Type", "").rpartition("/")[2]] = target
    return parts


def scan_workbook(path: Path, monitor: Monitor) -> dict[str, SheetScan]:
    with ZipFile(path) as archive:
        workbook = linked_parts(archive, "")["officeDocument"]
        book, parts = fromstring(archive.read(part_name(archive, workbook))), linked_parts(archive, workbook)
        codes = _formats(fromstring(archive.read(part_name(archive, parts["styles"])))) if "styles" in parts else []
        formats = {b"%d" % style: code for style, (_, code) in enumerate(codes) if pads_with_zeros(code)}
        time_styles = frozenset(style for style, code in enumerate(codes) if shows_time(*code))
        # Such a file's writer has not calculated it, and may have put 0 for every formula.
        stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
        date_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        scans = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next(value for name, value in sheet.items() if name.endswith("}id"))
            scanner = _XmlScanner(f"{path.name}, sheet {sheet.attrib['name']}", formats, stale)
            scan = scans[sheet.attrib["name"]] = scanner.scan
            scan.part, scan.date_1904, scan.time_styles = part_name(archive, parts[link]), date_1904, time_styles
            try:
                with archive.open(scan.part) as stream:
                    for chunk in _whole_rows(stream):
                        monitor.checkpoint(f"Reading {path.name}")
                        scanner.feed(chunk)
            except InputError as error:
                scan.fault = str(error)
        return scans


def stored_cells(data: bytes, name: str, scan: SheetScan) -> Iterator[StoredCell]:
    for cell in _CELL.finditer(data):
        if place := _PLACE.search(cell[2]):
            large = _LARGE.search(cell[3]) if scan.time_styles else None
            style = large and abs(float(large[1])) > MOST_DAYS and re.search(rb"""\ss=["'](\d+)""", cell[2])
            overflows = bool(style and int(style[1]) in scan.time_styles and not re.search(_NO_NUMBER, cell[2]))
            yield StoredCell(int(place[2]) - 1, _position(place[1]), *cell.span(), overflows=overflows)


@cache
def _position(letters: bytes) -> int:
    return column_position(letters.decode())


def _formats(styles: Element) -> list[tuple[int, str]]:
    """Returns the id of each cell style's number format and, unless it is built in, its code."""
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    ids = (each.get("numFmtId", "") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return [(int(each) if each.isdecimal() else 0, codes.get(each, "")) for each in ids]


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """Yields a worksheet's XML in chunks that never end within a row."""
    waiting: list[bytes] = []
    while data := stream.read(CHUNK_BYTES):
        if (end := data.rfind(b"row>")) >= 0:
            yield b"".join((*waiting, data[:end]))
            waiting, data = [], data[end:]
        waiting.append(data)
    yield b"".join(waiting)


class _XmlScanner:
    """This scanner is fed a worksheet's XML a chunk at a time, and fills `scan`."""

    def __init__(self, label: str, formats: dict[bytes, str], stale: bool) -> None:
        self.scan, self._label, self._formats, self._stale = SheetScan(), label, formats, stale
        self._prefix: bytes | None = None
        self._chunk = b""

    def feed(self, chunk: bytes) -> None:
        if self._prefix is None and (start := re.search(rb"<(\w+:|)sheetData", chunk)):
            self._prefix = start[1]
        self._chunk, scan = chunk, self.scan
        self._measure()
        for match in self._matches(rb""" t=["']e["'][^>]*>(?:(?!</?~c[\s>]).)*?<~v>([^<]+)"""):
            scan.put(*self._place(match), error_fault(match[1].decode(errors="replace")))
        no_value = rb"\s*(?:<~v\s*/>|<~v>" + b"0?" * self._stale + rb"</~v>)?\s*</~c>"
        for match in (*self._matches(rb"</~f>" + no_value), *self._matches(rb"<~f[^>]*/>" + no_value)):
            if not (re.search(rb"""t=["']str""", self._tag(match)) and b"v" in match[0] and not self._stale):
                scan.put(*self._place(match), UNCALCULATED)
        for match in self._matches(rb"<~v>(\d{15}0*[1-9]\d*)</~v>"):  # more digits than a float holds
            if not re.search(_NO_NUMBER, self._tag(match)):
                scan.put(*self._place(match), FormattedNumber(float(match[1]), match[1].decode()))
        for match in self._matches(rb""" s=["'](%b)["'][^>/]*>""" % b"|".join(self._formats)) if self._formats else ():
            if not self._chunk.startswith(b"<%brow" % (self._prefix or b""), self._chunk.rfind(b"<", 0, match.start())):
                row, column = self._place(match)
                scan.padded[column, self._formats[match[1]]].append(row)

    def _measure(self) -> None:
        """Records how far the values reach, since the size that a worksheet declares is often wrong."""
        for letters in set(_FAR_RIGHT.findall(self._chunk)):
            self.scan.extend_to(0, _position(letters))
        last = self._chunk.rfind(b"</%bc>" % (self._prefix or b""))
        if last >= 0 and (places := _PLACE.findall(self._chunk, max(0, last - 5000), last)):
            self.scan.extend_to(int(places[-1][1]) - 1, _position(places[-1][0]))

    def _matches(self, pattern: bytes) -> Iterator[re.Match[bytes]]:
        """Finds a pattern in the chunk. A tilde in it stands for the namespace prefix of the worksheet's tags."""
        return re.finditer(pattern.replace(b"~", self._prefix or b""), self._chunk, re.DOTALL)

    def _tag(self, match: re.Match[bytes]) -> bytes:
        """Returns the opening tag of the cell that a match lies in."""
        start = self._chunk.rfind(b"<%bc" % (self._prefix or b""), 0, match.start())
        return self._chunk[start : self._chunk.find(b">", start)]

    def _place(self, match: re.Match[bytes]) -> tuple[int, int]:
        if not (place := _PLACE.search(self._tag(match))):
            raise InputError(
                f"{self._label} has errors, formulas or formatted codes in cells without an address. "
                "Open it in Excel and save it again."
            )
        return int(place[2]) - 1, _position(place[1])
