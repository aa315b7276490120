"""Searches the XML of an xlsx or xlsm file as text, as parsing it would take five times as long as reading it."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from engine.errors import InputError
from engine.progress import Monitor
from engine.reading.cell_scan.scan import UNCALCULATED, Survey, pads
from engine.reading.grid import column_position
from engine.site.cells.column import Shown
from engine.site.cells.values import error_fault

CHUNK_BYTES = 1 << 20
_PLACE = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_FAR_RIGHT = re.compile(rb""" r=["']([A-Z]{2,3})\d+["'][^>/]*>""")


def part(archive: ZipFile, name: str) -> str:
    """Programs differ in the case and the slashes of these names."""
    return {each.lower().replace("\\", "/"): each for each in archive.namelist()}[name.lower()]


def linked_parts(archive: ZipFile, workbook: str) -> dict[str, str]:
    """By the id of each link and, for such as the styles, by its kind."""
    folder, name = posixpath.split(workbook)
    parts = {}
    for link in fromstring(archive.read(part(archive, posixpath.join(folder, "_rels", f"{name}.rels")))):
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        parts[link.attrib["Id"]] = parts[link.get("Type", "").rpartition("/")[2]] = target
    return parts


def survey(path: Path, monitor: Monitor) -> dict[str, Survey]:
    with ZipFile(path) as archive:
        workbook = linked_parts(archive, "")["officeDocument"]
        book, parts = fromstring(archive.read(part(archive, workbook))), linked_parts(archive, workbook)
        formats = _padding_styles(fromstring(archive.read(part(archive, parts["styles"])))) if "styles" in parts else {}
        # Such a file's writer has not calculated it, and may have put 0 for every formula.
        stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
        surveys = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next(value for name, value in sheet.items() if name.endswith("}id"))
            search = _Search(f"{path.name}, sheet {sheet.attrib['name']}", formats, stale)
            with archive.open(part(archive, parts[link])) as stream:
                for chunk in _whole_rows(stream):
                    monitor.checkpoint(f"Reading {path.name}")
                    search.through(chunk)
            surveys[sheet.attrib["name"]] = search.found
        return surveys


def _padding_styles(styles: Element) -> dict[bytes, str]:
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    by_style = (codes.get(each.get("numFmtId"), "") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % style: code for style, code in enumerate(by_style) if pads(code)}


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    waiting: list[bytes] = []
    while data := stream.read(CHUNK_BYTES):
        if (end := data.rfind(b"row>")) >= 0:
            yield b"".join((*waiting, data[:end]))
            waiting, data = [], data[end:]
        waiting.append(data)
    yield b"".join(waiting)


class _Search:
    def __init__(self, label: str, formats: dict[bytes, str], stale: bool) -> None:
        self.found, self._label, self._formats, self._stale = Survey(), label, formats, stale
        self._prefix: bytes | None = None
        self._chunk = b""

    def through(self, chunk: bytes) -> None:
        if self._prefix is None and (start := re.search(rb"<(\w+:|)sheetData", chunk)):
            self._prefix = start[1]
        self._chunk, found = chunk, self.found
        self._measure()
        for match in self._matches(rb""" t=["']e["'][^>]*>(?:(?!</~c>).)*?<~v>([^<]+)"""):
            found.put(*self._place(match), error_fault(match[1].decode(errors="replace")))
        no_value = rb"\s*(?:<~v\s*/>|<~v>" + b"0?" * self._stale + rb"</~v>)?\s*</~c>"
        for match in (*self._matches(rb"</~f>" + no_value), *self._matches(rb"<~f[^>]*/>" + no_value)):
            if not (re.search(rb"""t=["']str""", self._tag(match)) and b"v" in match[0] and not self._stale):
                found.put(*self._place(match), UNCALCULATED)
        for match in self._matches(rb"<~v>(\d{15}0*[1-9]\d*)</~v>"):  # more digits than a float holds
            if not re.search(rb"""t=["'][^n]""", self._tag(match)):
                found.put(*self._place(match), Shown(float(match[1]), match[1].decode()))
        for match in self._matches(rb""" s=["'](%b)["'][^>/]*>""" % b"|".join(self._formats)) if self._formats else ():
            if not self._chunk.startswith(b"<%brow" % (self._prefix or b""), self._chunk.rfind(b"<", 0, match.start())):
                row, column = self._place(match)
                found.padded[column, self._formats[match[1]]].append(row)

    def _measure(self) -> None:
        """How far the values reach. The size that a sheet declares is often wrong."""
        for letters in set(_FAR_RIGHT.findall(self._chunk)):
            self.found.reach(0, column_position(letters.decode()))
        last = self._chunk.rfind(b"</%bc>" % (self._prefix or b""))
        if last >= 0 and (places := _PLACE.findall(self._chunk, max(0, last - 5000), last)):
            self.found.reach(int(places[-1][1]) - 1, column_position(places[-1][0].decode()))

    def _matches(self, pattern: bytes) -> Iterator[re.Match[bytes]]:
        """A tilde stands for the prefix of the sheet's tags."""
        return re.finditer(pattern.replace(b"~", self._prefix or b""), self._chunk, re.DOTALL)

    def _tag(self, match: re.Match[bytes]) -> bytes:
        """The opening tag of the cell that it lies in."""
        start = self._chunk.rfind(b"<%bc" % (self._prefix or b""), 0, match.start())
        return self._chunk[start : self._chunk.find(b">", start)]

    def _place(self, match: re.Match[bytes]) -> tuple[int, int]:
        if not (place := _PLACE.search(self._tag(match))):
            raise InputError(
                f"{self._label} has errors, formulas or formatted codes in cells without an address. "
                "Open it in Excel and save it again."
            )
        return int(place[2]) - 1, column_position(place[1].decode())
