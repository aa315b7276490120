"""Keeps a spreadsheet from taking text in a CSV file, or on the clipboard, for a formula."""

import re
from typing import Any

import pandas as pd

_RISKY = re.compile(r"'*[=+\-@]")
_RISKY_SPLIT = re.compile(r"""[,;\t\r\n](?=['"]*[=+\-@])""")
GUARDED_SPLIT = re.compile(r"""([,;\t\r\n])'(?=['"]*[=+\-@])""")
_NUMBER = re.compile(r"-\d+([.,]\d+)?(e[-+]\d+)?")


def guarded(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _RISKY.match(text) and not _NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Removes the apostrophe that `guarded` adds."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def guarded_field(text: str, separator: str) -> str:
    """Guards text for a CSV file, also against a spreadsheet that splits it at another separator than the file's."""

    def guard(found: re.Match[str]) -> str:
        # Quotes keep the file's own separator harmless, but an apostrophe after it must survive the reading.
        return found[0] if found[0] == separator and text[found.end()] != "'" else f"{found[0]}'"

    return guarded(_RISKY_SPLIT.sub(guard, text))


def unguarded_field(text: str) -> str:
    """Removes the apostrophes that `guarded_field` adds."""
    return GUARDED_SPLIT.sub(r"\1", unguarded(text))


def guarded_table(table: pd.DataFrame, separator: str | None = None) -> pd.DataFrame:
    """Returns the table with all its text guarded: for a CSV file with this separator, or else for the clipboard."""

    def guard(cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        return guarded_field(cell, separator) if separator else guarded(cell)

    texts = table.select_dtypes(exclude=["number", "bool", "datetime"])
    return table.assign(**{name: column.map(guard) for name, column in texts.items()}).rename(columns=guard)
