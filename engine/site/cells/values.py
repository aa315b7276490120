"""Turns the distinct cells of a column into clean values, and those back into text.

A clean value is "" for a blank, text for a code or a name, a float for a number, a date as its seconds since 1970,
True for a yes, False for a no if the column keeps that, or a Fault.
"""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import Any

from engine.site.cells.column import Fault, FormattedNumber, joined_text
from engine.site.cells.dates import date_text, parse_dates
from engine.site.cells.notation import Notation, as_text
from engine.site.cells.numbers import parse_numbers
from engine.site.schema import Column, Kind
from engine.wording import listed

YES = {"yes", "y", "true", "1", "x", "ja", "j", "wahr", "sí", "si", "verdadero", "oui", "vrai", "是"}
NO = {"no", "n", "false", "0", "", "nein", "falsch", "falso", "non", "faux", "否"}
EXCEL_ERRORS = {
    *("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!", "#CALC!"),
    *("#NV", "#BEZUG!", "#WERT!", "#ZAHL!", "#N/D", "#¡REF!", "#¡VALOR!", "#¿NOMBRE?", "#VALEUR!", "#NOM?"),
}
LONGEST_TEXT = 4000  # characters; even escaped, they fit into a cell of Excel
EXACT_BELOW = 1e15  # Excel keeps 15 digits
RETYPE = "Format the column as Text, and export or type the code again."

_SHORTENED = re.compile(r"\d([.,]\d+)?E\+[12]\d")
_UNWRITABLE = re.compile("[\0\ud800-\udfff\ufffe\uffff]")


def code_key(code: str) -> str:
    """Returns the key by which codes are compared, which ignores their case."""
    return code.lower() if code.isascii() else unicodedata.normalize("NFC", code).casefold()


def name_key(text: object) -> str:
    """Returns the key by which headers and names are compared, which ignores case, accents and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", as_text(text)).casefold()))


def error_fault(text: str) -> Fault:
    return Fault(text, f"{text} is an Excel error. Mend the formula, or type the value.")


def parse(cells: Sequence[Any], column: Column, notation: Notation) -> list[Any]:
    """Turns a column's raw cells into clean values."""
    text, only_text = joined_text(cells), set(map(type, cells)) <= {str}
    if not (only_text and _is_tidy(text) and max(map(len, cells), default=0) <= LONGEST_TEXT):
        cells, only_text = [_tidy(cell) if isinstance(cell, str) else cell for cell in cells], False
    if column.kind in (Kind.WHOLE, Kind.NUMBER):
        return parse_numbers(cells, column, notation)
    if column.choices:
        return [_choice(cell, column) for cell in cells]
    if column.kind is Kind.DATE:
        return parse_dates(cells, notation)
    if column.kind is Kind.FLAG:
        return [_flag(cell, column.keeps_no) for cell in cells]
    if only_text and "E+" not in text:
        return list(cells)
    if column.kind is Kind.TEXT or column.name == "wave":  # a wave may well be named by its day
        return [cell if isinstance(cell, Fault) else as_text(cell) for cell in cells]
    return [_code(cell) for cell in cells]


def _is_tidy(joined: str) -> bool:
    return joined.isprintable() and not any(part in joined for part in ("| ", " |", "|#"))


def _tidy(text: str) -> str | Fault:
    text = (text if text.isprintable() else _UNWRITABLE.sub("", text)).strip()
    if len(text) > LONGEST_TEXT:
        return Fault(text[:LONGEST_TEXT], f"This cell has over {LONGEST_TEXT:,} characters. Is a quote left open?")
    return error_fault(text) if text in EXCEL_ERRORS else text


def _code(cell: Any) -> str | Fault:
    if isinstance(cell, str):
        if "+" in cell and _SHORTENED.fullmatch(cell):
            return Fault(cell, f"Excel shortened this long code to {cell}. {RETYPE}")
        return cell
    if isinstance(cell, (date, time, timedelta)):
        return Fault(as_text(cell), f"Excel made a date of this code ({as_text(cell)}). {RETYPE}")
    if isinstance(cell, float) and abs(cell) >= EXACT_BELOW:
        return Fault(f"{cell:.15g}", f"Excel kept only 15 digits of this code. {RETYPE}")
    return cell if isinstance(cell, Fault) else as_text(cell)


def _choice(cell: Any, column: Column) -> str | Fault:
    if isinstance(cell, Fault) or cell == "":
        return cell  # type: ignore[no-any-return]
    words = dict(column.synonyms) | {choice: choice for choice in column.choices}
    text, key = as_text(cell), name_key(cell)
    if chosen := next((choice for word, choice in words.items() if name_key(word) == key), None):
        return chosen
    wrong = "is a number, and a word is needed" if key.isdigit() else "is not known"
    return Fault(text, f"'{text}' {wrong}. Write {listed(column.choices, most=99, joint='or')}.")


def _flag(cell: Any, keeps_no: bool) -> bool | str | Fault:
    if isinstance(cell, Fault):
        return cell
    word = as_text(cell.number if isinstance(cell, FormattedNumber) else cell).casefold()
    if word in NO:
        return False if word and keeps_no else ""
    return word in YES or Fault(as_text(cell), f"'{word}' is unclear. Write yes or no.")


def value_text(value: Any, kind: Kind, decimal_mark: str = ".") -> str:
    """Returns the text that `parse` reads back as the same clean value."""
    if isinstance(value, float):
        return date_text(value) if kind is Kind.DATE else f"{value:.15g}".replace(".", decimal_mark)
    return "yes" if value is True else "no" if value is False else as_text(value)
