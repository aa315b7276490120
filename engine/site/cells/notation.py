"""The notation of a file's dates and decimals, and its raw cells as text."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.site.cells.column import Fault, FormattedNumber

DAY_FIRST, MONTH_FIRST, POINT, COMMA = "day-first", "month-first", "point", "comma"
ANSWERS = {"dates": (DAY_FIRST, MONTH_FIRST), "decimal": (POINT, COMMA)}


class Notation(NamedTuple):
    """A notation says how a file writes dates and decimals. It counts only where a column's cells leave that open."""

    dates: str | None = None
    decimal: str | None = None
    comma_separated: bool = False  # then 1.250 has a decimal point, unless `decimal` says otherwise
    date_1904: bool = False  # the workbook counts its days from 1904


@dataclass(frozen=True)
class AmbiguousValue(Fault):
    """This fault marks a date or a number that can be read in two ways."""

    question: str  # the field of Notation that would settle it


def as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, (Fault, FormattedNumber)):
        return cell.text
    # Excel stores the code 123 as the number 123.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
