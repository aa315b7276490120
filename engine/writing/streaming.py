"""Saves a workbook whose long sheets go straight into the file, a block of rows at a time.

openpyxl writes all but those rows. It would take eight times as long over them, and keep each sheet in a temporary
file. XlsxWriter is not even twice as quick as openpyxl, and needs such files too.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from functools import cache, lru_cache
from io import BytesIO
from itertools import chain
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from openpyxl import Workbook
from openpyxl.cell.cell import Cell, get_time_format
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

BLOCK_ROWS = 2000
COMPRESSION = 2  # the usual 6 takes longer than all the rest
LONGEST_TEXT = 32_767  # that Excel takes in a cell
REMEMBERED_VALUES = 20_000  # of a column
ZIP64_BYTES = 500_000_000  # as expected of a sheet; far below the 2 GB that need it, since the first block may mislead
# What XML cannot hold, Excel writes as _x0007_; so text that looks like that is escaped too.
_ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def escaped(text: str) -> str:
    return _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


class StreamedSheet(Worksheet):
    """A streamed sheet may have more rows below its ordinary ones, which are made only while it is being saved."""

    blocks: Iterable[str] = ()
    streamed_rows = streamed_columns = 0

    def stream(self, blocks: Iterable[str], rows: int, columns: int) -> None:
        """Ends the sheet with these blocks from `rows_xml`, which have so many rows and columns in all."""
        self.blocks, self.streamed_rows, self.streamed_columns = blocks, rows, columns

    def calculate_dimension(self) -> str:
        columns = max(self.max_column, self.streamed_columns)
        return f"A1:{get_column_letter(columns)}{self.max_row + self.streamed_rows}"


def cell_writer(model: Cell) -> Callable[[Any], str]:
    """Returns a function that gives the XML after a cell's address, for any value in the style of the model."""
    style = f' s="{model.style_id}"' if model.has_style else ""

    @cache
    def time_style(kind: Any) -> int:
        timed = Cell(model.parent, 1, 1, style_array=model._style)  # type: ignore[attr-defined]
        timed.number_format = get_time_format(kind)
        return timed.style_id

    @lru_cache(REMEMBERED_VALUES, typed=True)
    def written(value: Any) -> str:
        if isinstance(value, str) and value:
            text = escaped(value[:LONGEST_TEXT]).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
            space = "" if text == text.strip() else ' xml:space="preserve"'
            return f'"{style} t="inlineStr"><is><t{space}>{text}</t></is></c>'
        if isinstance(value, date | time | timedelta):
            days = to_excel(value)  # type: ignore[no-untyped-call]
            return f'" s="{time_style(type(value))}"><v>{days:.16g}</v></c>'  # type: ignore[arg-type]
        if value is None or value == "" or not math.isfinite(value):
            return f'"{style}/>' if style else ""
        kind = ' t="b"' if isinstance(value, bool | np.bool_) else ""
        return f'"{style}{kind}><v>{value:.16g}</v></c>'

    return written


def rows_xml(first_row: int, columns: Sequence[Sequence[str]], heights: Sequence[float] = ()) -> str:
    """Returns the XML of a block of rows, given each column's cells from a `cell_writer`."""
    numbers = list(map(str, range(first_row, first_row + len(columns[0]))))
    sizes = [f' ht="{height:.16g}" customHeight="1"' for height in heights] or [""] * len(numbers)
    parts = [[f'<row r="{number}"{size}>' for number, size in zip(numbers, sizes, strict=True)]]
    for position, cells in enumerate(columns, 1):
        start = f'<c r="{get_column_letter(position)}'
        parts.append([rest and f"{start}{number}{rest}" for number, rest in zip(numbers, cells, strict=True)])
    return "".join(chain.from_iterable(zip(*parts, ["</row>"] * len(numbers), strict=True)))


def save_streamed(book: Workbook, path: Path) -> None:
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=COMPRESSION) as archive:
        _StreamingWriter(book, archive).write_data()


class _StreamingWriter(ExcelWriter):
    _archive: ZipFile

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        frame: Any = WorksheetWriter(ws, BytesIO())
        frame.write()
        ws._rels = frame._rels
        head, end, tail = frame.read().partition(b"</sheetData>")
        blocks: Iterator[bytes] = map(str.encode, ws.blocks)
        first = next(blocks, b"")
        is_huge = len(first) * ws.streamed_rows / BLOCK_ROWS > ZIP64_BYTES  # not every reader takes Zip64
        with self._archive.open(ws.path[1:], "w", force_zip64=is_huge) as member:
            member.writelines(chain((head, first), blocks, (end, tail)))
        self.manifest.append(ws)
