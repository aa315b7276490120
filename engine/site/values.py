"""Turns the distinct cells of a column into text, numbers, dates or flags.

Each parser returns the values and, by position, a complaint about each cell that it cannot use.
"""

import math
import re
import unicodedata
import warnings
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.arrays import Flags, Floats
from engine.site.schema import Column, Kind

Complaints = dict[int, str]

YES = {"yes", "y", "true", "1", "x"}
NO = {"no", "n", "false", "0", ""}
EXCEL_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!"}
EXCEL_EPOCH = datetime(1899, 12, 30)
LARGEST_NUMBER = 1e15

_POINT = re.compile(r"[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_DIGIT_GROUPS = re.compile(r"(?<=\d)[\s'’](?=\d{3})")
_DAY_AND_MONTH = re.compile(r"(\d{1,2})([-/.])(\d{1,2})[-/.](\d{4}|\d{2})(?!\d),?(.*)")


def as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    # Excel stores the code 123 as the number 123.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def code_key(code: str) -> str:
    """What two spellings of one code have in common."""
    return code.lower() if code.isascii() else unicodedata.normalize("NFC", code).casefold()


def parse_codes(cells: Sequence[Any]) -> tuple[list[str], Complaints]:
    complaints = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, (date, time, timedelta)):
            complaints[index] = f"Excel made a date of this code ({cell}). Format the column as Text and retype it."
        elif cell in EXCEL_ERRORS:
            complaints[index] = f"{cell} is an Excel error. Mend the formula or type the code."
    return [as_text(cell) for cell in cells], complaints


def parse_flags(cells: Sequence[Any]) -> tuple[Flags, Complaints]:
    words = [as_text(cell).casefold() for cell in cells]
    complaints = {
        index: f"'{cells[index]}' is unclear. Write yes or no."
        for index, word in enumerate(words)
        if word not in YES and word not in NO
    }
    return np.array([word in YES for word in words], dtype=bool), complaints


def parse_numbers(cells: Sequence[Any], column: Column, comma_separated: bool) -> tuple[Floats, Complaints]:
    """Blank cells become NaN. The column as a whole decides whether a comma is the decimal mark."""
    with_point = np.array([_number(cell, decimal_comma=False) for cell in cells])
    with_comma = np.array([_number(cell, decimal_comma=True) for cell in cells])
    only_point = int(np.sum(~np.isnan(with_point) & np.isnan(with_comma)))
    only_comma = int(np.sum(np.isnan(with_point) & ~np.isnan(with_comma)))
    values = with_comma if only_comma > only_point else with_point
    complaints = {}
    for index, (cell, value) in enumerate(zip(cells, values.tolist(), strict=True)):
        if cell == "":
            continue
        if not abs(value) < LARGEST_NUMBER:
            complaints[index] = f"'{cell}' is not a number like the others. Write a plain number, such as 12."
        elif only_point == only_comma == 0 and value != with_comma[index] and not (comma_separated and "." in cell):
            readings = f"{value:g} or {with_comma[index]:g}"
            complaints[index] = f"'{cell}' could mean {readings}. Write it without a thousands separator."
        elif complaint := out_of_range(value, column):
            complaints[index] = complaint
    return values, complaints


def out_of_range(value: float, column: Column) -> str | None:
    if column.kind is Kind.WHOLE and value != int(value):
        return f"{value:g} is not a whole number. Round it."
    if column.least is not None and value < column.least:
        return f"{value:g} is too small. Write {column.least:g} or more."
    if column.most is not None and value > column.most:
        return f"{value:g} is too large. Write {column.most:,} or less."
    return None


def _number(cell: Any, decimal_comma: bool) -> float:
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, (int, float)) else math.nan
    text = _DIGIT_GROUPS.sub("", cell).replace("−", "-")
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):  # negatives in accounting style
        text = "-" + text.strip("()").removesuffix("-")
    if decimal_comma:
        text = text.translate(_SWAP_MARKS)
    return float(text.replace(",", "")) if _POINT.fullmatch(text) else math.nan


def parse_dates(cells: Sequence[Any]) -> tuple[NDArray[np.datetime64], Complaints]:
    """Blank cells become NaT. The column as a whole decides whether the day or the month comes first."""
    texts = [_date_text(cell) for cell in cells]
    matches = [_DAY_AND_MONTH.fullmatch(text) for text in texts]
    dates = _moments(texts, matches, day_first=True)
    complaints = {}
    if any(matches):
        month_first = _moments(texts, matches, day_first=False)
        failures = int(np.isnat(dates).sum() - np.isnat(month_first).sum())
        dotted = all(match[2] == "." for match in matches if match)  # only day-first countries write dots
        if failures > 0:
            dates = month_first
        elif (
            failures == 0 and not dotted and (unsure := np.flatnonzero((dates != month_first) & ~np.isnat(dates))).size
        ):
            complaints[int(unsure[0])] = (
                f"In '{cells[unsure[0]]}' either the day or the month could come first, and no other date "
                "settles it. Write the dates as 2025-04-03, or save the file as a workbook."
            )
    for index in np.flatnonzero(np.isnat(dates)).tolist():
        if cells[index] != "":
            complaints[index] = f"'{cells[index]}' is not a date like the others. Write it as 2025-04-03."
    return dates, complaints


def _date_text(cell: Any) -> str:
    text = as_text(cell)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):  # a date whose cell lost its format
        return str(EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400)))
    # Without a year, the parser would fill in today's.
    return text if len(re.findall(r"\d", text)) >= 3 and not re.match(r"\d\d?:", text) else ""


def _moments(texts: list[str], matches: list[re.Match[str] | None], day_first: bool) -> NDArray[np.datetime64]:
    def year_first(match: re.Match[str]) -> str:
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        year = match[4] if len(match[4]) == 4 else "20" + match[4]
        return f"{year}-{month:0>2}-{day:0>2}{match[5]}" if int(month) <= 12 else ""

    column = pd.Series([year_first(m) if m else text for text, m in zip(texts, matches, strict=True)], dtype=object)
    dates = pd.to_datetime(column, format="ISO8601", errors="coerce", utc=True).dt.as_unit("us")
    unread = dates.isna() & (column != "")
    if unread.any():
        with warnings.catch_warnings(action="ignore"):  # about time zone names that it does not know
            dates[unread] = pd.to_datetime(column[unread], format="mixed", errors="coerce", utc=True).dt.as_unit("us")
    return np.array(dates.dt.tz_localize(None), dtype="datetime64[s]")
