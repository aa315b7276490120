"""Numbers, with either decimal mark and any grouping of thousands."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.site.cells.column import Fault, FormattedNumber
from engine.site.cells.notation import COMMA, AmbiguousValue, Notation, as_text
from engine.site.schema import Column, Kind

LARGEST, SMALLEST = 1e15, 1e-300

_POINT = re.compile(r"[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_DIGIT_GROUPS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def parse_numbers(cells: Sequence[Any], column: Column, notation: Notation) -> list[Any]:
    """Parses a column's numbers. The column as a whole decides whether a comma is the decimal mark."""
    with_point, with_comma = np.array([_both_values(cell) for cell in cells]).reshape(-1, 2).T
    # How many more cells can be read with a decimal comma.
    fewer_faults = int(np.isnan(with_point).sum() - np.isnan(with_comma).sum())
    numbers = with_comma if fewer_faults > 0 or (fewer_faults == 0 and notation.decimal == COMMA) else with_point
    values: list[Any] = []
    for cell, number, other in zip(cells, numbers.tolist(), with_comma.tolist(), strict=True):
        if cell == "" or isinstance(cell, Fault):
            values.append(cell)
        elif not abs(number) < LARGEST:
            text = as_text(cell)
            values.append(Fault(text, f"'{text}' is not a number like the others. Write a plain number, such as 12."))
        elif not (
            fewer_faults
            or notation.decimal
            or math.isnan(other)
            or number == other
            or _point_is_implied(cell, notation)
        ):
            values.append(AmbiguousValue(cell, f"'{cell}' could mean {number:g} or {other:g}.", "decimal"))
        elif complaint := out_of_range(number := _at_excel_precision(number), column):
            values.append(Fault(as_text(cell), complaint))
        else:
            values.append(number)
    return values


def _point_is_implied(text: str, notation: Notation) -> bool:
    return notation.comma_separated and "." in text


def _at_excel_precision(number: float) -> float:
    """Rounds to Excel's 15 digits, so that the number comes back from a workbook unchanged."""
    return number + 0.0 if number.is_integer() else 0.0 if abs(number) < SMALLEST else float(f"{number:.15g}")


def out_of_range(value: float, column: Column) -> str | None:
    """Says which of the column's rules a number breaks, or returns None."""
    if column.kind is Kind.WHOLE and value != int(value):
        return f"{value:g} is not a whole number. Round it."
    if column.least is not None and value < column.least:
        return f"{value:g} is too small. Write {column.least:g} or more."
    if column.most is not None and value > column.most:
        return f"{value:g} is too large. Write {column.most:,} or less."
    return None


def _both_values(cell: Any) -> tuple[float, float]:
    """Returns a cell's value with a decimal point and with a decimal comma, or NaN where that makes no sense."""
    if not isinstance(cell, str):
        number = (
            cell.number
            if isinstance(cell, FormattedNumber)
            else float(cell)
            if type(cell) in (int, float)
            else math.nan
        )
        return number, number
    text = _DIGIT_GROUPS.sub("", unicodedata.normalize("NFKC", cell)).replace("−", "-").removeprefix("'")
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):  # negatives in accounting style
        text = "-" + text.strip("()").removesuffix("-")
    return _with_point(text), _with_point(text.translate(_SWAP_MARKS))


def _with_point(text: str) -> float:
    return float(text.replace(",", "")) if _POINT.fullmatch(text) else math.nan
