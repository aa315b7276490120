"""Tells web pages, web archives and XML spreadsheets from plain text, and decodes them for their readers."""

import email
import re
from collections.abc import Iterator
from pathlib import Path

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.reading.cell_scan.sheet_scan import SheetScan
from engine.reading.formats.encodings import RESAVE, as_utf8, guess_warning, usable_code_page
from engine.reading.formats.html_tables import scan_page
from engine.reading.formats.worksheets import worksheet_grids
from engine.reading.formats.xml_2003 import scan_spreadsheet
from engine.reading.grid import Grid

HEAD_BYTES, CHUNK_BYTES = 8_000, 1 << 17

_ARCHIVE = re.compile(rb"([\w-]+:.*\n([ \t].*\n)*){0,20}?MIME-Version:", re.I)
_TAGS = rb"html|head|body|meta|title|link|style|script|table|div|span|center|font|form|br|p|b|h\d|(\w+:)?Workbook"
_MARKUP = re.compile(rb"<(\?xml|\?mso|!doctype|!--|(%b)[\s>/])" % _TAGS, re.I)
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^>]*(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)


def is_markup(data: bytes) -> bool:
    return bool(_MARKUP.match(head := _head(data)) or _ARCHIVE.match(head))


def read_markup(path: Path, data: bytes, code_page: str | None, monitor: Monitor) -> list[Grid]:
    """Returns a grid for each worksheet or table. The only table of a page is named after the file."""
    scans: dict[str, SheetScan] = {}
    tables, notes, used, has_frames = list[SheetScan](), list[Finding](), "", False
    for document, charset in _documents(path.name, data):
        declared = _DECLARED.search(head := _head(document))
        known = code_page or usable_code_page(charset or (declared[1].decode() if declared else ""), document)
        text, taken = as_utf8(path.name, document, known)
        if taken and not known:
            notes = [guess_warning(path.name, taken)]
        chunks, used = _chunks(text.lstrip(b"\xef\xbb\xbf \t\r\n"), f"Reading {path.name}", monitor), taken or used
        if (root := re.search(rb"<(?:\w+:)?(\w+)", head)) and root[1] == b"Workbook":
            scans |= scan_spreadsheet(path.name, chunks)
        else:
            tables += scan_page(path.name, chunks)
            has_frames |= not tables and re.search(rb"(?i)<i?frame", text) is not None
    scans |= {f"Table {at}" if len(tables) > 1 else path.stem: scan for at, scan in enumerate(tables, 1)}
    if not scans and has_frames:
        raise InputError(
            f"{path.name} is only the frame of a web page, and its rows lie in other files. Open the one with the "
            f"rows, such as sheet001.htm in the folder {path.stem}_files, or save it in Excel as a workbook."
        )
    if not scans:
        raise InputError(f"{path.name} is a web page or XML with no table in it, whatever its name. {RESAVE}")
    for scan in scans.values():
        scan.notes += notes
    return worksheet_grids(path, scans, used)


def _head(data: bytes) -> bytes:
    """Returns the start of the data, so that ASCII can be searched for even in UTF-16."""
    return data[:HEAD_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")


def _documents(name: str, data: bytes) -> Iterator[tuple[bytes, str]]:
    """Yields the file itself, or else the pages of a web archive (MHTML), each with the charset given for it."""
    if not _ARCHIVE.match(_head(data)):
        yield data, ""
        return
    if b"\0" in data[:100]:
        data = as_utf8(name, data, None)[0]
    try:
        parts = list(email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \t\r\n")).walk())
    except RecursionError as error:
        raise InputError(f"{name} is a damaged web archive. {RESAVE}") from error
    for part in parts:
        is_page = part.get_content_maintype() != "image" and "tabstrip" not in str(part["Content-Location"])
        if (
            is_page
            and isinstance(page := part.get_payload(decode=True), bytes)
            and re.search(rb"(?i)<table|<frame|<Workbook", page)
        ):
            yield page, part.get_content_charset("")


def _chunks(text: bytes, task: str, monitor: Monitor) -> Iterator[bytes]:
    for start in range(0, len(text), CHUNK_BYTES):
        monitor.checkpoint(task, start / len(text))
        yield text[start : start + CHUNK_BYTES]
