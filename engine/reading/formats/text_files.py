"""Reads CSV and tab-separated text, whatever its separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from engine.errors import Finding, InputError
from engine.formula_guard import GUARDED_SPLIT, unguarded_field
from engine.progress import Monitor
from engine.reading import limits
from engine.reading.formats.baskets import check_not_baskets
from engine.reading.formats.encodings import RESAVE, as_utf8, guess_warning
from engine.reading.formats.quotes import SAMPLE_BYTES, UNCLOSED, mended, sample_rows
from engine.reading.grid import Grid, columns_of
from engine.reading.recognition.words import meanings_of
from engine.site.cells.column import Cells, Objects, joined_text

BLOCK_ROWS = 20_000
SEPARATORS = ",;\t|"
TOO_MANY_CELLS = "This row has more cells than the header. Put quotes round text that holds the separator."
_ONE_COLUMN = re.compile(rb"\s*+([^,;\t|\r\n]+)[\r\n][\d, \r\n]*,\d[\d \r\n]*")  # a title above numbers such as 10,5
OTHER_FILES = {
    rb"%PDF": "is a PDF, which cannot be read. Export the rows as a workbook or as CSV.",
    rb"\x1f\x8b|\xfd7zXZ|7z\xbc|Rar!|BZh\d1AY": "is packed. Unpack it, and open the file inside.",
    rb'\s*(\[\s*)?\{\s*"': "is JSON, which cannot be read. Export the rows as a workbook or as CSV.",
}


def read_text(path: Path, data: bytes, code_page: str | None, monitor: Monitor) -> Grid:
    for opening, complaint in OTHER_FILES.items():
        if re.match(opening, data[:200].removeprefix(b"\xef\xbb\xbf")):
            raise InputError(f"{path.name} {complaint}")
    data, taken = as_utf8(path.name, data, code_page)
    notes = [guess_warning(path.name, taken)] if taken and not code_page else []
    try:
        separator = _separator(path.name, data[:SAMPLE_BYTES], monitor)
        data, strays = mended(path.name, data, separator, monitor)
        if faults := [found for found in strays if found.severity == "error"]:
            raise InputError(faults)
        check_not_baskets(path.name, sample := sample_rows(data, separator))
        width = max(1, *map(len, sample), 1)
        limits.check_extent(path.name, max(data.count(b"\n"), data.count(b"\r")), width, limits.MAX_TEXT_CELLS)
        columns = [_unwrapped_column(cells) for cells in text_columns(path.name, data, separator, width, monitor)]
    except (csv.Error, pd.errors.ParserError) as error:
        raise InputError([_explain(path, str(error))]) from error
    if _ends_within_a_row(data, separator):
        message = "The file ends in the middle of this row, so it may be cut short. Check it, or export it again."
        notes.append(Finding("warning", message, path.name, len(columns[0].indices)))
    return Grid(path.stem, path, columns, separator, taken, notes=(*notes, *strays))


def _unwrapped_column(cells: Cells) -> Cells:
    text = joined_text(cells.distinct)
    return cells.mapped(unwrapped) if '|="' in text or "|'" in text or GUARDED_SPLIT.search(text) else cells


def unwrapped(cell: Any) -> str:
    """Unwraps ="00123", which exports write to keep Excel from dropping the zeros, and removes a formula guard."""
    return str(cell[2:-1] if cell.startswith('="') and re.fullmatch('="[^"]*"', cell) else unguarded_field(cell))


def _ends_within_a_row(data: bytes, separator: str) -> bool:
    *earlier, last = data[-4000:].split(b"\n")
    counts = [line.count(separator.encode()) for line in earlier[-5:]]
    return bool(counts and last.strip()) and last.count(separator.encode()) < min(counts)


def _separator(name: str, sample: bytes, monitor: Monitor) -> str:
    """Returns the separator that the text declares, or else the one that splits the most rows alike."""
    if declared := re.match(rb'"?sep=([\t !#-~])"?\s*[\r\n]', sample, re.IGNORECASE):
        return declared[1].decode()
    if (column := _ONE_COLUMN.fullmatch(sample)) and "depth" in meanings_of(column[1].decode(errors="replace")):
        return ";"  # Excel writes no separator for a single column, so these commas are decimal marks

    def agreement(separator: str) -> tuple[int, int]:
        if separator.encode() not in sample:
            return 0, 0
        widths = Counter(map(len, sample_rows(mended(name, sample, separator, monitor)[0], separator)))
        return max(((rows, width) for width, rows in widths.items() if width > 1), default=(0, 0))

    return max(SEPARATORS, key=agreement)


def text_columns(name: str, data: bytes, separator: str, width: int, monitor: Monitor) -> list[Cells]:
    """Splits UTF-8 text into columns: one more than `width`, as pandas cuts an overlong row that opens a block."""

    def blocks(stream: io.BytesIO) -> Iterator[list[Objects]]:
        # Every cell stays text: pandas would otherwise merge 00123 with 123 and drop NA.
        with pd.read_csv(
            stream,
            sep=separator,
            header=None,
            names=range(width + 1),
            index_col=False,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=separator not in "\t ",
            chunksize=BLOCK_ROWS,
        ) as reader:
            for block in reader:
                monitor.checkpoint(f"Reading {name}", stream.tell() / len(data))
                yield [block[column].to_numpy() for column in block]

    return columns_of(blocks(io.BytesIO(data))) if re.search(rb"\S", data) else []


def _explain(path: Path, complaint: str) -> Finding:
    """Restates a parser's error as a finding with a remedy."""
    if found := re.search(r"in line (\d+), saw", complaint):
        return Finding("error", TOO_MANY_CELLS, path.name, int(found[1]))
    if found := re.search(r"inside string starting at row (\d+)", complaint):
        return Finding("error", UNCLOSED, path.name, int(found[1]) + 1)
    return Finding("error", f"This is not a table of text. {RESAVE}", path.name)
