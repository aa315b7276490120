"""Mends the quotes of a text file, so that a stray one swallows no rows and none is dropped from a name."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, repeat

import numpy as np

from engine.errors import Finding, Severity, row_findings
from engine.progress import Monitor

CHUNK_BYTES = 1 << 20
SAMPLE_BYTES = 1 << 17
SAMPLE_ROWS = 500
JUDGED_LINES = 30  # of those that a quote would swallow
MOST_JUDGED_BYTES = 20_000_000  # of one line, which is read anew for each doubtful quote in it
STRAY = 'A quote (") opens here and does not close in its cell. It was read as part of the text, and no row was lost.'
UNCLOSED = 'A quote (") opens here and never closes in its row. Close it or remove it; or the file is cut short.'
SUSPECT = 'A quote (") here makes one cell of several lines. If those are rows, remove the quote.'
TANGLED = 'This row is very long, and has too many stray quotes (") to tell its cells apart. Export the file again.'
SEVERITIES: dict[str, Severity] = {UNCLOSED: "error", TANGLED: "error", STRAY: "warning", SUSPECT: "warning"}

_QUOTED = rb'"[^"]*+(?:""[^"]*+)*+"'
_LINE, _BREAK = re.compile(rb"[^\r\n]+"), re.compile(rb"[\r\n]|\Z")
_TRAITS = (re.compile(r"\d").search, re.compile(r"[\W\d]+").fullmatch)  # that tell codes and numbers from words


def sample_rows(data: bytes, separator: str) -> list[list[str]]:
    sample = io.StringIO(data[:SAMPLE_BYTES].decode("utf-8", "ignore"), newline="")
    return list(islice(csv.reader(sample, delimiter=separator), SAMPLE_ROWS))


def mended(name: str, data: bytes, separator: str, monitor: Monitor) -> tuple[bytes, list[Finding]]:
    """Returns UTF-8 text with its stray quotes escaped, and findings at their rows, among which may be errors."""
    if b'"' not in data:
        return data, []
    mender, parts, done = _QuoteMender(data, separator), list[bytes](), 0
    rows: dict[str, list[int]] = {message: [] for message in SEVERITIES}
    row, counted = 1, 0
    for start, end, cell, message in mender.repairs(f"Reading {name}", monitor):
        parts.append(data[done:start])
        if message:
            row, counted = row + mender.count_rows(b"".join(parts[counted:])), len(parts)
            rows[message].append(row)
        parts.append(b'"%b"' % cell.replace(b'"', b'""'))
        done = end
    findings = [
        finding
        for message, severity in SEVERITIES.items()
        for finding in row_findings(severity, name, None, np.array(rows[message]), repeat(message))
    ]
    return b"".join((*parts, data[done:])) if parts else data, findings


class _QuoteMender:
    """This mender passes over sound cells, and judges each other opening quote by the file's first rows."""

    def __init__(self, data: bytes, separator: str) -> None:
        self._data, self._separator = data, separator.encode()
        rows = [row for row in sample_rows(data, separator) if len(row) > 1]
        widths = Counter(map(len, rows))
        self._widths = set(widths) or {1}
        self._width = max(self._widths, key=lambda width: (widths[width], width))
        self._traits = [
            (at, trait)
            for at in range(self._width)
            for cells in [[row[at] for row in rows[1:] if len(row) > at and row[at].strip() and row[at].isprintable()]]
            for trait in _TRAITS
            if sum(bool(trait(cell)) for cell in cells) > 0.8 * len(cells)
        ]
        self._spaced = 2 * sum(any(cell.startswith(" ") for cell in row) for row in rows) > len(rows)

        def compiled(pattern: bytes) -> re.Pattern[bytes]:
            return re.compile(pattern.replace(b"~", re.escape(self._separator)))

        self._padding = b"" if separator in "\t " else b" "  # which pandas skips before an opening quote
        opens = rb"(?:(?<![^~\r\n])" + rb"|(?<=[~\r\n ] )" * bool(self._padding) + b")"
        ends, text = rb" *+(?![^~\r\n])", rb'[^"~]*+(?:""[^"~]*+)*+'
        one_line = rb'"[^"\r\n]*+(?:""[^"\r\n]*+)*+"'
        no_row = rb'"%b(?:~%b){0,%d}+"' % (text, text, max(self._width - 2, 0))  # too few separators to hold one
        self._sound = compiled(rb'(?:[^"]++|%b(?:%b|%b)%b|(?!%b)")*+' % (opens, one_line, no_row, ends, opens))
        self._quoted = compiled(rb"(%b)([^~\r\n]*)" % _QUOTED)
        self._opened = compiled(opens + _QUOTED)
        self._loosely_quoted = compiled(rb'"((?:(?!~")[^\r\n])*?)"' + ends)
        self._prose = compiled(rb"~ [A-Za-z\x80-\xff]")
        self._bare = compiled(rb"[^~\r\n]*")
        self._cell = compiled(rb"(?:^|~)( *%b%b|[^~]*)" % (one_line, ends))
        first_lines = data[:SAMPLE_BYTES].splitlines()[:JUDGED_LINES]
        self._quotes_text = 2 * sum(map(bool, map(compiled(opens + one_line + ends).search, first_lines))) > len(
            first_lines
        )

    def count_rows(self, text: bytes) -> int:
        text = self._opened.sub(b"x", text)
        return text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")

    def repairs(self, task: str, monitor: Monitor) -> Iterator[tuple[int, int, bytes, str]]:
        """Yields the start, the end and the true text of each cell to rewrite, and what to say of it."""
        data, at, line_end, length, judged = self._data, 0, 0, 0, 0
        while at < len(data):
            monitor.checkpoint(task)
            stop = self._line_end(at + CHUNK_BYTES)
            if self._is_plain(data[at:stop]):
                at = stop
            while at < stop and (at := _end_of(self._sound, data, at, stop)) < stop:
                if data[self._line_start(at) : at].rstrip(self._padding)[-1:] not in self._separator:
                    at += 1  # within a cell, after two spaces
                    continue
                if at >= line_end:
                    line_end = self._line_end(at)
                    length, judged = line_end - self._line_start(at), 0
                is_tangled, judged = judged > MOST_JUDGED_BYTES, judged + length
                end, cell, message = (line_end, data[at:line_end], TANGLED) if is_tangled else self._judge(at)
                if cell is not None:
                    yield at, end, cell, message
                at = end

    def _is_plain(self, chunk: bytes) -> bool:
        """Tells, faster than a pattern can, whether the quotes all stand in pairs round cells of one line."""
        codes = np.frombuffer(b"\n%b\n" % chunk, np.uint8)
        quotes, edges = np.flatnonzero(codes == ord('"')), np.zeros(256, bool)
        edges[list(b'"\r\n' + self._separator)] = True
        in_pairs = not (np.searchsorted(quotes, np.flatnonzero((codes == 10) | (codes == 13))) % 2).any()
        return bool(in_pairs and edges[codes[quotes[::2] - 1]].all() and edges[codes[quotes[1::2] + 1]].all())

    def _judge(self, start: int) -> tuple[int, bytes | None, str]:
        """Returns where the cell at this quote ends, its text unless it may stay as it is, and what to say of it."""
        data, line_end = self._data, self._line_end(start)
        quoted, before = self._quoted.match(data, start), data[self._line_start(start) : start]
        sound = quoted is not None and not quoted[2].strip()

        def width_if_ending(end: int) -> int:
            return len(self._cell.findall(before + b"x" + data[end:line_end]))

        loose = self._loosely_quoted.match(data, start)  # by a program that doesn't double the quotes within
        if loose and self._quotes_text and not sound and width_if_ending(loose.end()) in self._widths:
            return loose.end(), loose[1], ""
        end = _end_of(self._bare, data, start, line_end)
        if quoted and quoted.end() <= line_end:
            if quoted.end() == end or width_if_ending(end) != self._width:
                return quoted.end(), quoted[0], ""
            return end, data[start:end], STRAY
        return self._judge_lines(start, end, quoted, width_if_ending(end))

    def _judge_lines(
        self, start: int, end: int, quoted: re.Match[bytes] | None, width: int
    ) -> tuple[int, bytes | None, str]:
        """Judges a quote that stays open beyond its line. If stray, its cell stops at `end` in a row this wide."""
        data, line_end, sound = self._data, self._line_end(start), quoted is not None and not quoted[2].strip()
        before, bare = data[self._line_start(start) : start], data[start:end]
        lines = _LINE.finditer(data, line_end, self._line_end(quoted.end()) if quoted else len(data))
        swallowed = [line[0] for line in islice(lines, JUDGED_LINES) if line[0].strip()]
        fitting = [line for line in swallowed if self._fits(line)]
        alike = sum(self._is_alike(line, before) for line in fitting)
        whole_row = width <= max(self._widths) and line_end < len(data)
        column = len(self._cell.findall(before)) - 1
        in_code = b" " not in bare and (self._width <= 2 or column in dict(self._traits))  # which it would falsify
        rows_follow = alike >= (0.8 if sound else 0.5) * len(swallowed) and (swallowed or not quoted)
        if quoted and sound and self._padding and len(swallowed) < 5 and not quoted[1][-2:-1].isdigit():
            # No inch mark closes it, and so few lines may pass for rows by chance.
            rows_follow, fitting = False, fitting[: 0 if b'""' in quoted[1][1:-1] else min(alike, 1)]
        if whole_row and rows_follow:
            return end, bare, UNCLOSED if in_code else STRAY
        if not quoted or len(fitting) >= (3 if sound else 1):
            return end, bare, UNCLOSED
        if sound and fitting:
            return quoted.end(), quoted[1][1:-1].replace(b'""', b'"'), SUSPECT
        return quoted.end(), None, ""

    def _fits(self, line: bytes) -> bool:
        """Tells whether a line has as many cells as a row, and is no prose, which has a space after each comma."""
        if self._padding and not self._spaced and self._prose.search(line):
            return False
        return len(self._cell.findall(line)) in self._widths

    def _is_alike(self, line: bytes, before: bytes) -> bool:
        """Tells whether a line has its numbers, codes and quotes where the rows have theirs."""
        if before.startswith(b'"') and not line.startswith(b'"'):
            return False
        cells = [cell.decode("utf-8", "ignore").strip(' "') for cell in self._cell.findall(line)]
        held = [bool(trait(cells[at])) for at, trait in self._traits if at < len(cells) and cells[at]]
        return 2 * sum(held) >= len(held)

    def _line_start(self, at: int) -> int:
        near = max(0, at - SAMPLE_BYTES)
        feed = self._data.rfind(b"\n", near, at)
        return max(feed, self._data.rfind(b"\r", max(feed, near), at), near - 1) + 1

    def _line_end(self, at: int) -> int:
        found = _BREAK.search(self._data, at)
        return found.start() if found else len(self._data)


def _end_of(pattern: re.Pattern[bytes], data: bytes, start: int, stop: int) -> int:
    found = pattern.match(data, start, stop)
    return found.end() if found else start
