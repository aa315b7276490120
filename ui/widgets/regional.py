"""Numbers and dates as this computer's Excel writes them, for typing, copying, pasting and exporting."""

import sys
from contextlib import suppress
from functools import cache
from typing import Any

from PySide6.QtCore import QLocale

from engine.reading.formats.text_files import SEPARATORS
from engine.site.cells.notation import COMMA, DAY_FIRST, MONTH_FIRST, POINT, Notation
from engine.site.cells.values import value_text
from engine.site.schema import Kind
from engine.writing.csv_text import CsvDialect


@cache
def regional_notation() -> Notation:
    locale = QLocale()
    dates = locale.dateFormat(QLocale.FormatType.ShortFormat)
    order = MONTH_FIRST if dates.find("M") < dates.find("d") else DAY_FIRST
    return Notation(order, COMMA if locale.decimalPoint() == "," else POINT)


def regional_dialect() -> CsvDialect:
    """Returns the marks with which this computer's Excel opens a CSV file."""
    decimal, separator = "," if regional_notation().decimal == COMMA else ".", _list_separator()
    if separator not in set(SEPARATORS) - {decimal}:
        separator = ";" if decimal == "," else ","
    return CsvDialect(separator, decimal)


def _list_separator() -> str:
    """Returns the list separator of Windows' regional settings, which Qt does not tell."""
    with suppress(OSError):
        if sys.platform == "win32":
            import winreg

            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
                return str(winreg.QueryValueEx(key, "sList")[0])
    return ""


def shown_text(value: Any, kind: Kind) -> str:
    """Returns a clean value as the table shows it, with this computer's decimal mark."""
    return value_text(value, kind, "," if regional_notation().decimal == COMMA else ".")
