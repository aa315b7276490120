"""Numbers and dates as this computer's Excel writes them, for typing, copying and pasting."""

from functools import cache
from typing import Any

from PySide6.QtCore import QLocale

from engine.site.cells.notation import COMMA, DAY_FIRST, MONTH_FIRST, POINT, Notation
from engine.site.cells.values import value_text
from engine.site.schema import Kind


@cache
def regional_notation() -> Notation:
    locale = QLocale()
    dates = locale.dateFormat(QLocale.FormatType.ShortFormat)
    order = MONTH_FIRST if dates.find("M") < dates.find("d") else DAY_FIRST
    return Notation(order, COMMA if locale.decimalPoint() == "," else POINT)


def shown_text(value: Any, kind: Kind) -> str:
    """Returns a clean value as the table shows it, with this computer's decimal mark."""
    return value_text(value, kind, "," if regional_notation().decimal == COMMA else ".")
