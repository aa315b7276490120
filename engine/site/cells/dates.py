"""Dates in their many spellings, as whole seconds since 1970."""

import math
import re
import unicodedata
import warnings
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Floats
from engine.site.cells.column import Fault, FormattedNumber
from engine.site.cells.notation import MONTH_FIRST, AmbiguousValue, Notation, as_text

EPOCH, EXCEL_EPOCH = datetime(1970, 1, 1), datetime(1899, 12, 30)
EARLIEST, LATEST = ((datetime(year, 1, 1) - EPOCH).total_seconds() for year in (1950, 2200))
BLOCK = 5_000  # parsed at a time, so that other threads get their turn
# How each month's name begins in English, German, Spanish and French, without accents.
MONTHS = {
    **{"jan": "jan|ene", "feb": "feb|fev", "mar": "mar|mae|mrz", "apr": "apr|abr|avr", "may": "may|mai"},
    **{"jun": "jun|juin", "jul": "jul|juil", "aug": "aug|ago|aou", "sep": "sep|set", "oct": "oct|okt"},
    **{"nov": "nov", "dec": "dec|dez|dic"},
}

_MONTH = re.compile("|".join(rf"(?P<{name}>(?<![a-z])(?:{starts})[a-z]*\.?)" for name, starts in MONTHS.items()), re.I)
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T][\d:.]+)?", re.ASCII)
_DAY_AND_MONTH = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})[-/.] ?(\d{4}|\d{2})(?!\d),?(.*)")
_CHINESE = re.compile(r"(\d{4}) ?年 ?(\d+) ?月 ?(\d+) ?日")


def moment_of(seconds: float) -> datetime:
    return EPOCH + timedelta(seconds=seconds)


def date_text(seconds: float) -> str:
    return moment_of(seconds).isoformat(" ").removesuffix(" 00:00:00")


def parse_dates(cells: Sequence[Any], notation: Notation) -> list[Any]:
    """Parses a column's dates. The column as a whole decides whether the day or the month comes first."""
    seconds = np.array([_stored_date(cell) for cell in cells], dtype=float)
    written = np.flatnonzero(np.isnan(seconds))
    texts = [_tidy(cells[index]) for index in written.tolist()]
    matches = [_DAY_AND_MONTH.fullmatch(text) for text in texts]
    seconds[written], ambiguous = _seconds(texts, matches, day_first=True), np.zeros(len(cells), bool)
    if any(matches):
        month_first = _seconds(texts, matches, day_first=False)
        # How many more cells can be read with the month first.
        fewer_faults = int(np.isnan(seconds).sum() - np.isnan(month_first).sum())
        dotted = all(match[2] == "." for match in matches if match)  # only day-first countries write dots
        if fewer_faults > 0 or (fewer_faults == 0 and notation.dates == MONTH_FIRST):
            seconds[written] = month_first
        elif not (fewer_faults or notation.dates or dotted):
            ambiguous[written] = abs(seconds[written] - month_first) > 0
    return [_value(*each) for each in zip(cells, np.rint(seconds).tolist(), ambiguous.tolist(), strict=True)]


def _value(cell: Any, seconds: float, ambiguous: bool) -> Any:
    """Returns a cell's clean value: its seconds, a blank, or a Fault."""
    if ambiguous:
        return AmbiguousValue(cell, f"In '{cell}' either the day or the month could come first.", "dates")
    if EARLIEST <= seconds < LATEST:
        return seconds + 0.0
    if cell == "" or isinstance(cell, Fault):
        return cell
    return Fault(as_text(cell), f"'{as_text(cell)}' is not a date like the others. Write it as 2025-04-03.")


def _stored_date(cell: Any) -> float:
    """Returns the seconds of a cell that a workbook stores as a date, or else NaN."""
    if not isinstance(cell, date):
        return math.nan
    return ((cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - EPOCH).total_seconds()


def _tidy(cell: Any) -> str:
    """Rewrites a date so that pandas can parse it, or returns "" if it is not a whole date."""
    text = as_text(cell.number if isinstance(cell, FormattedNumber) else cell)
    if _ISO.fullmatch(text):
        return text
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):  # a date whose cell lost its format
        return str(EXCEL_EPOCH + timedelta(days=float(text.replace(",", "."))))
    text = _CHINESE.sub(r"\1-\2-\3 ", unicodedata.normalize("NFKD", text).removeprefix("'"))
    text = re.sub("[\u0300-\u036f]| de(?= )", "", text)
    text = _MONTH.sub(lambda month: month.lastgroup or "", text).strip()
    # The parser would make up a year or a day that is not there.
    digits = re.findall(r"\d+", re.sub(r"\d+:[\d:.]+", "", text))
    whole = len(digits) >= 3 or (len(digits) == 2 and _MONTH.search(text)) or (digits and len(digits[0]) >= 8)
    return text if whole else ""


def _seconds(texts: list[str], matches: list[re.Match[str] | None], day_first: bool) -> Floats:
    def year_first(match: re.Match[str]) -> str:
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        year = match[4] if len(match[4]) == 4 else "20" + match[4]
        return f"{year}-{month:0>2}-{day:0>2}{match[5]}" if int(month) <= 12 else ""

    texts = [year_first(match) if match else text for text, match in zip(texts, matches, strict=True)]
    blocks = (pd.Series(texts[start : start + BLOCK], dtype=object) for start in range(0, len(texts), BLOCK))
    return np.concatenate([np.zeros(0), *map(_block_seconds, blocks)])


def _block_seconds(texts: pd.Series) -> Floats:
    def read(part: pd.Series, form: str) -> Floats:
        moments = pd.to_datetime(part, format=form, errors="coerce", utc=True).dt.as_unit("ms").dt.tz_localize(None)
        return np.array((moments - EPOCH).dt.total_seconds(), dtype=float)

    seconds = read(texts, "ISO8601")
    if (unread := np.isnan(seconds) & (texts != "").to_numpy()).any():
        with warnings.catch_warnings(action="ignore"):  # about time zone names that it does not know
            seconds[unread] = read(texts[unread], "mixed")
    return seconds
