"""Numbers, with either decimal mark and any grouping of thousands."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from engine.ranges import number_text
from engine.site.cells.column import Fault, FormattedNumber
from engine.site.cells.notation import COMMA, AmbiguousValue, Notation, as_text
from engine.site.schema import MAX_CASES, Column, Kind
from engine.wording import listed

SMALLEST = 1e-300
# Each line has the spellings of one unit. A word that is not here may be a factor, as in 2k, and is refused.
COUNTS = (
    "x ea each pc pcs pce pces piece pieces pièce pièces item items unit units unité unités u un und unid unidad "
    "unidades ud uds pz pza pzas pzs pieza piezas st stk stck stück stueck stuks szt ks nos шт 个 個 件 只 支 개",
    "cs case cases ct ctn ctns carton cartons kar kart karton kartons krt bx box boxes caja cajas colis 箱 盒",
    "pk pks pkg pkgs pkt pack packs pak pac packet packets packung packungen pck ve paq paquete paquetes уп 包",
    "pal pl plt plts pallet pallets palette paletten palettes palet palets 托",
    "bag bags bg sack sacks beutel sac sacs bolsa bolsas 袋",
    "bt btl btls bot bottle bottles fl flasche flaschen bouteille bouteilles botella botellas 瓶",
    "rl rol roll rolls rolle rollen rouleau rouleaux rollo rollos 卷",
    "pr prs pair pairs paar paa paire paires par pares 双 对",
    "set sets kit kits satz juego juegos 套",
    *("can cans tin tins dose dosen 罐", "tray trays", "tube tubes", "drum drums", "sheet sheets 张", "台", "条", "本"),
)
MEASURES = (
    *("kg kgs kilo kilos кг 公斤 千克", "g gr 克", "t to 吨", "lb lbs", "oz", "l lt ltr 升", "ml", "gal"),
    *("m mtr 米", "cm", "mm", "ft", "yd", "m2", "m3"),
)
UNITS = {word: unit for unit in COUNTS + MEASURES for word in unit.split()}

_POINT = re.compile(r"[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_DIGIT_GROUPS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
# 2m may be two million, and 2 m is not.
_WITH_UNIT = re.compile(
    r"x ?(?P<times>\d[\d.,]*)|(?P<number>[-+−]?[\d.,'’ ]*\d-?)(?!m$) *(?P<unit>[^\W\d]+[23]?)(\.|\(s\))?"
)


def parse_numbers(cells: Sequence[Any], column: Column, notation: Notation) -> list[Any]:
    """Parses a column's numbers. The column as a whole decides whether a comma is the decimal mark."""
    units = COUNTS + MEASURES if column.name == "quantity" else COUNTS if column.most == MAX_CASES else ()
    bare = (
        [number if unit in units else cell for cell in cells for number, unit in [_split_unit(cell)]]
        if units
        else cells
    )
    with_point, with_comma = np.array([_both_values(cell) for cell in bare]).reshape(-1, 2).T
    # How many more cells can be read with a decimal comma.
    fewer_faults = int(np.isnan(with_point).sum() - np.isnan(with_comma).sum())
    numbers = with_comma if fewer_faults > 0 or (fewer_faults == 0 and notation.decimal == COMMA) else with_point
    values: list[Any] = []
    for cell, digits, number, other in zip(cells, bare, numbers.tolist(), with_comma.tolist(), strict=True):
        if cell == "" or isinstance(cell, Fault):
            values.append(cell)
        elif not math.isfinite(number):
            text = as_text(cell)
            values.append(Fault(text, f"'{text}' is not a number like the others. Write a plain number, such as 12."))
        elif not (
            fewer_faults
            or notation.decimal
            or math.isnan(other)
            or number == other
            or _point_is_implied(digits, notation)
        ):
            values.append(AmbiguousValue(cell, f"'{cell}' could mean {number:g} or {other:g}.", "decimal"))
        elif complaint := out_of_range(number := _at_excel_precision(number), column):
            values.append(Fault(as_text(cell), complaint))
        else:
            values.append(number)
    return values


def unit_caution(cells: Sequence[Any]) -> str:
    """Returns the warning that a column's distinct raw cells call for if they mix units, or else ""."""
    examples: dict[str, Any] = {}
    for cell in cells:
        if unit := _split_unit(cell)[1]:
            examples.setdefault(unit, cell)
    if examples and COUNTS[0] not in examples:  # a plain number counts pieces
        plain = (cell for cell in cells if not _split_unit(cell)[1] and any(value > 0 for value in _both_values(cell)))
        examples.update((COUNTS[0], cell) for cell in islice(plain, 1))
    if len(examples) < 2:
        return ""
    shown = listed([f"'{as_text(cell)}'" for cell in examples.values()], 3)
    return f"This column mixes units, as in {shown}. Only the numbers were read, so convert them to one unit."


def _split_unit(cell: Any) -> tuple[Any, str]:
    """Splits a cell such as "2 EA" into its number and its line of UNITS. Any other cell comes back with ""."""
    if not isinstance(cell, str) or (cell[:1].isdigit() and cell[-1].isdigit() and not cell[-2:-1].isalpha()):
        return cell, ""
    match = _WITH_UNIT.fullmatch(unicodedata.normalize("NFKC", cell).lower().replace("×", "x"))
    if match and (unit := UNITS.get(match["unit"] or "x")):
        return match["number"] or match["times"], unit
    return cell, ""


def _point_is_implied(text: str, notation: Notation) -> bool:
    return notation.comma_separated and "." in text


def _at_excel_precision(number: float) -> float:
    """Rounds to Excel's 15 digits, so that the number comes back from a workbook unchanged."""
    return number + 0.0 if number.is_integer() else 0.0 if abs(number) < SMALLEST else float(f"{number:.15g}")


def out_of_range(value: float, column: Column) -> str | None:
    """Says which of the column's rules a number breaks, or returns None."""
    if column.kind is Kind.WHOLE and value != int(value):
        return f"{value:g} is not a whole number. Round it."
    if value < (allowed := column.range).least:
        return f"{value:.15g} is too small. Write {number_text(allowed.least)} or more."
    if value > allowed.most:
        return f"{value:.15g} is too large. Write {number_text(allowed.most)} or less."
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
