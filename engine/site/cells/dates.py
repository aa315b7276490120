"""Dates in their many spellings, as whole seconds since 1970."""

import math
import re
import unicodedata
import warnings
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from engine.arrays import Floats
from engine.site.cells.column import Fault, FormattedNumber
from engine.site.cells.notation import DAY_FIRST, MONTH_FIRST, AmbiguousValue, Notation, as_text

EPOCH, EXCEL_EPOCH = datetime(1970, 1, 1), datetime(1899, 12, 30)
DAY = 86_400  # seconds
DAYS_TO_1904 = 1_462  # from Excel's usual epoch
EARLIEST, LATEST = ((datetime(year, 1, 1) - EPOCH).total_seconds() for year in (1950, 2200))
BLOCK = 5_000  # parsed at a time, so that other threads get their turn
# How each month's name begins in English, German, Spanish and French, without accents.
MONTHS = {
    **{"jan": "jan|ene", "feb": "feb|fev", "mar": "mar|mae|mrz", "apr": "apr|abr|avr", "may": "may|mai"},
    **{"jun": "jun|juin", "jul": "jul|juil", "aug": "aug|ago|aou", "sep": "sep|set", "oct": "oct|okt"},
    **{"nov": "nov", "dec": "dec|dez|dic"},
}

_Date = TypeVar("_Date", bound=date)
_MONTH = re.compile("|".join(rf"(?P<{name}>(?<![a-z])(?:{starts})[a-z]*\.?)" for name, starts in MONTHS.items()), re.I)
_PLAIN = re.compile(  # the common spellings, which need no more than their zone taken off
    r"((?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4})(?:$|[ T][\d:.]+(?: [AP]M)?))"
    r"(?:Z| ?[-+]\d\d:?\d\d| UTC)?",
    re.ASCII,
)
_DAY_AND_MONTH = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})[-/.] ?(\d{4}|\d{2})(?!\d),?(.*)")
_CHINESE = re.compile(r"(\d{4}) ?年 ?(\d+) ?月 ?(\d+) ?日")
_SHORT_YEAR = re.compile(
    rf"(\d\d?[-/. ]*(?:{'|'.join(MONTHS)})[-/, ]*|(?:{'|'.join(MONTHS)})[-/ ]*\d\d?[-/, ]+)(\d\d)(?![\d:])"
)
_HALF_OF_DAY = re.compile(r"(?<=\d) ?([AaPp])\.? ?[Mm](?![a-z])\.?")
_TIME_AND_ZONE = re.compile(
    r"""(\d:\d\d(?:[.,]\d+)?(?:\ ?[AP]M)? | \dT\d{4,6} | ^\d{4}-\d\d-\d\d(?=[+Z]))
    (?:\ ?(?:[A-Z][a-z]+/[\w/]+ | (?![AP]M)[A-Z]{1,5}\b | [-+]\d\d?(?::?\d\d)?(?![-/.\d]) | \(.*\) | \[.*\]))+""",
    re.VERBOSE,
)
_NO_DATE = re.compile(r"0[-0./: T]*")  # as SAP and MySQL write it


class _HalfConversion(NamedTuple):
    """A half conversion is what Excel makes of dates that are written in the other order than its own.

    Days up to 12 become real dates with day and month swapped, and the rest stay text.
    """

    order: str  # that of the dates that stayed text
    swapped_back: bool  # else it is only suspected
    example: date  # as it is stored


def moment_of(seconds: float) -> datetime:
    return EPOCH + timedelta(seconds=seconds)


def date_text(seconds: float) -> str:
    return moment_of(seconds).isoformat(" ").removesuffix(" 00:00:00")


def parse_dates(cells: Sequence[Any], notation: Notation) -> list[Any]:
    """Parses a column's dates. The column as a whole decides whether the day or the month comes first."""
    seconds = np.array([_stored_date(cell, notation) for cell in cells], dtype=float)
    if (conversion := _half_conversion(cells, notation)) and conversion.swapped_back:
        stored = ~np.isnan(seconds)
        seconds[stored] = [(_swapped(moment_of(each)) - EPOCH).total_seconds() for each in seconds[stored].tolist()]
    written = np.flatnonzero(np.isnan(seconds))
    texts = [_tidy(cells[index], notation) for index in written.tolist()]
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


def date_caution(cells: Sequence[Any], notation: Notation) -> str:
    """Returns the warning that a column's distinct raw cells call for, or ""."""
    if not (conversion := _half_conversion(cells, notation)):
        return ""
    order, swapped_back, stored = conversion
    other = DAY_FIRST if order == MONTH_FIRST else MONTH_FIRST
    if swapped_back:
        return (
            f"Excel swapped day and month in the dates up to the 12th, and left the others as text. They were swapped "
            f"back, so {stored} is read as {_swapped(stored)}. To keep them as they are, give --dates {other}."
        )
    return (
        f"Some dates are text, and Excel may have swapped day and month in the others: {stored} may mean "
        f"{_swapped(stored)}. They were kept as they are. To swap them back, give --dates {order}."
    )


def _half_conversion(cells: Sequence[Any], notation: Notation) -> _HalfConversion | None:
    """Finds a half conversion in distinct cells, which stand in the order of their first rows."""
    if all(isinstance(cell, str) for cell in cells) or not (found := _days_if_split_at_12(cells, notation)):
        return None
    order, days = found
    moved, texts = [day for day in days if day.day <= 12 and day.day != day.month], [d for d in days if d.day > 12]
    if not moved or notation.dates not in (None, order):
        return None
    # The true dates lie near those that stayed text, and often run in order.
    gap, gap_swapped = (_mean_gap(each, texts) for each in (moved, [*map(_swapped, moved)]))
    runs, runs_swapped = (each in (sorted(each), sorted(each)[::-1]) for each in (days, [*map(_swapped, days)]))
    if min(len(moved), len(texts)) >= 10 and gap_swapped < 1.5 * gap:  # so many don't part at the 12th by chance
        sure = True
    elif runs != runs_swapped and len(days) >= 5:
        sure = runs_swapped and gap_swapped < max(2 * gap, 31)
    else:
        sure = gap_swapped < min(gap / 2, 31) and runs_swapped >= runs
    if not sure and 2 * gap < gap_swapped:
        return None
    return _HalfConversion(order, sure or notation.dates == order, moved[0])


def _days_if_split_at_12(cells: Sequence[Any], notation: Notation) -> tuple[str, list[date]] | None:
    """Returns the text's order and the distinct days, if all real dates are up to the 12th and all text ones later."""
    days, orders = dict[date, None](), set()
    for cell in cells:
        if not isinstance(cell, str):
            if not math.isnan(seconds := _stored_date(cell, notation)):
                if (day := moment_of(seconds).date()).day > 12:
                    return None
                days[day] = None
        elif (match := _DAY_AND_MONTH.match(cell)) and (first := int(match[1])) and (second := int(match[3])):
            if max(first, second) <= 12:
                return None
            with suppress(ValueError):
                days[date(int(_full_year(match[4])), min(first, second), max(first, second))] = None
                orders.add(DAY_FIRST if first > second else MONTH_FIRST)
    return (orders.pop(), list(days)) if len(orders) == 1 else None


def _swapped(day: _Date) -> _Date:
    return day.replace(month=day.day, day=day.month) if day.day <= 12 else day


def _mean_gap(days: list[date], others: list[date]) -> float:
    """Returns how many days lie, on average, between one of `days` and the nearest of `others`."""
    ordinals = np.array([other.toordinal() for other in others])
    return float(np.mean([abs(ordinals - day.toordinal()).min() for day in days]))


def _full_year(year: str) -> str:
    return year if len(year) == 4 else ("19" if int(year) >= 50 else "20") + year


def _value(cell: Any, seconds: float, ambiguous: bool) -> Any:
    """Returns a cell's clean value: its seconds, a blank, or a Fault."""
    if ambiguous:
        return AmbiguousValue(cell, f"In '{cell}' either the day or the month could come first.", "dates")
    if EARLIEST <= seconds < LATEST:
        return seconds + 0.0
    if cell == "" or isinstance(cell, Fault):
        return cell
    if _NO_DATE.fullmatch(as_text(cell)):
        return ""
    return Fault(as_text(cell), f"'{as_text(cell)}' is not a date like the others. Write it as 2025-04-03.")


def _stored_date(cell: Any, notation: Notation) -> float:
    """Returns the seconds of a cell that a workbook stores as a date or as a date's serial number, or else NaN."""
    if not isinstance(cell, date):
        cell = cell.number if isinstance(cell, FormattedNumber) else cell
        if type(cell) not in (int, float) or not 10_000 <= cell < 100_000:
            return math.nan
        return float((cell + DAYS_TO_1904 * notation.date_1904 - (EPOCH - EXCEL_EPOCH).days) * DAY)
    return ((cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - EPOCH).total_seconds()


def _tidy(cell: Any, notation: Notation) -> str:
    """Rewrites a date so that pandas can parse it, or returns "" if it is not a whole date."""
    text = as_text(cell.number if isinstance(cell, FormattedNumber) else cell)
    if plain := _PLAIN.fullmatch(text):
        return plain[1]
    if re.fullmatch(r"[1-9]\d{4}([.,]\d+)?", text):  # a date whose cell lost its format
        return str(moment_of(_stored_date(float(text.replace(",", ".")), notation)))
    text = _CHINESE.sub(r"\1-\2-\3 ", unicodedata.normalize("NFKD", text).removeprefix("'"))
    text = re.sub("[\u0300-\u036f]| de(?= )", "", text)
    text = _MONTH.sub(lambda month: month.lastgroup or "", text).strip()
    text = _HALF_OF_DAY.sub(lambda half: f" {half[1].upper()}M", text)
    text = _TIME_AND_ZONE.sub(r"\1", text)  # the warehouse goes by the clock as written
    if short := _SHORT_YEAR.match(text):
        text = short[1] + _full_year(short[2]) + text[short.end() :]
    # The parser would make up a year or a day that is not there.
    digits = re.findall(r"\d+", re.sub(r"\d+:[\d:.]+", "", text))
    whole = len(digits) >= 3 or (len(digits) == 2 and _MONTH.search(text)) or (digits and len(digits[0]) >= 8)
    return text if whole else ""


def _seconds(texts: list[str], matches: list[re.Match[str] | None], day_first: bool) -> Floats:
    def year_first(match: re.Match[str]) -> str:
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        return f"{_full_year(match[4])}-{month:0>2}-{day:0>2}{match[5]}" if int(month) <= 12 else ""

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
