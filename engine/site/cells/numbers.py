"""Numbers, with either decimal mark and any grouping of thousands."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.site.cells.column import Fault, Shown
from engine.site.cells.spelling import COMMA, Spelling, Unsure, as_text
from engine.site.schema import Column, Kind

LARGEST, SMALLEST = 1e15, 1e-300

_POINT = re.compile(r"[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_DIGIT_GROUPS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def parse_numbers(cells: Sequence[Any], column: Column, spelling: Spelling) -> list[Any]:
    """The column as a whole decides whether a comma is the decimal mark."""
    with_point, with_comma = np.array([_readings(cell) for cell in cells]).reshape(-1, 2).T
    lead = int(np.isnan(with_point).sum() - np.isnan(with_comma).sum())
    numbers = with_comma if lead > 0 or (lead == 0 and spelling.decimal == COMMA) else with_point
    values: list[Any] = []
    for cell, number, other in zip(cells, numbers.tolist(), with_comma.tolist(), strict=True):
        if cell == "" or isinstance(cell, Fault):
            values.append(cell)
        elif not abs(number) < LARGEST:
            text = as_text(cell)
            values.append(Fault(text, f"'{text}' is not a number like the others. Write a plain number, such as 12."))
        elif not (lead or spelling.decimal or math.isnan(other) or number == other or _implied(cell, spelling)):
            values.append(Unsure(cell, f"'{cell}' could mean {number:g} or {other:g}.", "decimal"))
        elif complaint := out_of_range(number := _as_excel_keeps(number), column):
            values.append(Fault(as_text(cell), complaint))
        else:
            values.append(number)
    return values


def _implied(text: str, spelling: Spelling) -> bool:
    return spelling.comma_separated and "." in text


def _as_excel_keeps(number: float) -> float:
    """So that it comes back from a workbook as the same number."""
    return number + 0.0 if number.is_integer() else 0.0 if abs(number) < SMALLEST else float(f"{number:.15g}")


def out_of_range(value: float, column: Column) -> str | None:
    if column.kind is Kind.WHOLE and value != int(value):
        return f"{value:g} is not a whole number. Round it."
    if column.least is not None and value < column.least:
        return f"{value:g} is too small. Write {column.least:g} or more."
    if column.most is not None and value > column.most:
        return f"{value:g} is too large. Write {column.most:,} or less."
    return None


def _readings(cell: Any) -> tuple[float, float]:
    """With a decimal point, and with a decimal comma; NaN where that makes no sense."""
    if not isinstance(cell, str):
        number = cell.number if isinstance(cell, Shown) else float(cell) if type(cell) in (int, float) else math.nan
        return number, number
    text = _DIGIT_GROUPS.sub("", unicodedata.normalize("NFKC", cell)).replace("−", "-").removeprefix("'")
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):  # negatives in accounting style
        text = "-" + text.strip("()").removesuffix("-")
    return _with_point(text), _with_point(text.translate(_SWAP_MARKS))


def _with_point(text: str) -> float:
    return float(text.replace(",", "")) if _POINT.fullmatch(text) else math.nan
