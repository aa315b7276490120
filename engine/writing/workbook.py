"""Sheets that are fit to print, in which the user's text stays text."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from engine.progress import Monitor
from engine.reading import limits
from engine.writing.safe_files import replacing
from engine.writing.streaming import BLOCK_ROWS, StreamedSheet, cell_writer, escaped, rows_xml, save_streamed

INK = "1F3A5F"
_DARK = Side(style="thin", color="595959")
STYLES: dict[str, dict[str, Any]] = {
    "title": {"font": Font(name="Calibri", size=16, bold=True, color=INK)},
    "heading": {"font": Font(name="Calibri", size=13, bold=True, color=INK)},
    "header": {
        "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor=INK),
    },
    "note": {"font": Font(name="Calibri", size=10, color="595959")},
    "good": {"font": Font(name="Calibri", size=11, bold=True, color="1B7A43")},
    "caution": {"fill": PatternFill("solid", fgColor="FFF3CD")},
    "ruled": {"border": Border(bottom=Side(style="thin", color="D0D5DD"))},
    "closing": {"border": Border(bottom=_DARK)},
    "boxed": {"border": Border(_DARK, _DARK, _DARK, _DARK)},
    "strong": {"font": Font(name="Calibri", size=11, bold=True)},
    "small": {"font": Font(name="Calibri", size=9)},
    "shaded": {"fill": PatternFill("solid", fgColor="E8ECF2")},
    "level": {"alignment": Alignment(horizontal="left", vertical="center")},
    "middle": {"alignment": Alignment(horizontal="center", vertical="center", wrap_text=True)},
    "flowing": {"alignment": Alignment(wrap_text=True, vertical="center")},
    "left": {"alignment": Alignment(horizontal="left")},
    "right": {"alignment": Alignment(horizontal="right")},
    "centred": {"alignment": Alignment(horizontal="center")},
    "wrapped": {"alignment": Alignment(wrap_text=True, vertical="top")},
}
PORTRAIT_WIDTH = 125  # in characters


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    """Yields an empty workbook, and saves it to the path if the block ends without an error.

    The rows of tables are written only then, so that is when their monitor hears of them.
    """
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Slotwise"
    with replacing(path) as temporary:
        yield book
        save_streamed(book, temporary)


def new_sheet(book: Workbook, name: str, widths: Sequence[float]) -> Any:
    """Adds a worksheet with these column widths, set up to print one page wide."""
    sheet: Any = StreamedSheet(book, name)
    book._add_sheet(sheet)  # type: ignore[attr-defined]
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.8, footer=0.4)
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "landscape" if sum(widths) > PORTRAIT_WIDTH else "portrait"
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    return sheet


def cell(sheet: Any, value: Any, *styles: str, number_format: str | None = None) -> Any:
    """Returns a cell with the named STYLES, in which text is never taken for a formula."""
    if isinstance(value, str):
        made = WriteOnlyCell(sheet, escaped(value))
        made.data_type = "s"  # or openpyxl would make a formula of =... and an error of #N/A
    else:
        made = WriteOnlyCell(sheet, value)
    for style in styles:
        for attribute, setting in STYLES[style].items():
            setattr(made, attribute, setting)
    if number_format:
        made.number_format = number_format
    return made


def add_table(
    book: Workbook, name: str, table: pd.DataFrame, monitor: Monitor, text_columns: Sequence[str] = ()
) -> None:
    """Adds a table as a worksheet, whose header row is frozen, has filters and repeats on each printed page.

    What is too long for Excel carries on in "Name (2)" and so on. `text_columns` are formatted as Text, so that
    Excel leaves codes typed into them alone.
    """
    room = limits.EXCEL_ROWS - 1
    for part, first in enumerate(range(0, max(1, len(table)), room), 1):
        _add_part(book, f"{name} ({part})" if first else name, table[first : first + room], monitor, text_columns)


def _add_part(book: Workbook, name: str, table: pd.DataFrame, monitor: Monitor, text_columns: Sequence[str]) -> None:
    sheet = new_sheet(book, name, [_width(title, column) for title, column in table.items()])
    for position, title in enumerate(table.columns, 1):
        if title in text_columns:
            sheet.column_dimensions[get_column_letter(position)].number_format = "@"
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True
    sheet.auto_filter.ref = f"A1:{get_column_letter(table.shape[1])}{len(table) + 1}"
    counters = [pd.api.types.is_integer_dtype(column) for _, column in table.items()]
    titles = zip(table.columns, counters, strict=True)
    sheet.append([cell(sheet, title, "header", "centred" if counter else "left") for title, counter in titles])
    sheet.stream(_table_blocks(sheet, table, counters, monitor), *table.shape)


def _table_blocks(sheet: Any, table: pd.DataFrame, counters: Sequence[bool], monitor: Monitor) -> Iterator[str]:
    writers = [cell_writer(cell(sheet, None, *["centred"] * counter)) for counter in counters]
    for done in range(0, len(table), BLOCK_ROWS):
        monitor.checkpoint(f"Writing {sheet.title}", done / len(table))
        block = table[done : done + BLOCK_ROWS]
        values = (column.astype(object).to_numpy(na_value=None).tolist() for _, column in block.items())
        yield rows_xml(done + 2, [list(map(write, own)) for write, own in zip(writers, values, strict=True)])


def _width(title: str, column: pd.Series) -> float:
    longest = max(
        (len(str(value)) for value in column[:: 1 + len(column) // 50_000].dropna().unique()[:5000]), default=8
    )
    return min(60, max(len(title) + 6, longest * 1.15 + 2))  # the header also holds its filter button
