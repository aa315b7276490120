"""How a file writes what can be read in two ways, and its cells as text."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.site.cells.column import Fault, Shown

DAY_FIRST, MONTH_FIRST, POINT, COMMA = "day-first", "month-first", "point", "comma"
ANSWERS = {"dates": (DAY_FIRST, MONTH_FIRST), "decimal": (POINT, COMMA)}


class Spelling(NamedTuple):
    """`dates` and `decimal` settle only what a column's own cells leave open."""

    dates: str | None = None
    decimal: str | None = None
    comma_separated: bool = False  # then 1.250 has a decimal point, unless `decimal` says otherwise


@dataclass(frozen=True)
class Unsure(Fault):
    question: str  # the field of Spelling that would settle it


def as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, (Fault, Shown)):
        return cell.text
    # Excel stores the code 123 as the number 123.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
