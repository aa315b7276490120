"""Keeps a spreadsheet from taking text in a CSV file, or on the clipboard, for a formula."""

import re

import pandas as pd

_RISKY = re.compile(r"'*[=+\-@]")
_NUMBER = re.compile(r"-\d+([.,]\d+)?(e[-+]\d+)?")


def guarded(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _RISKY.match(text) and not _NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Removes the apostrophe that `guarded` adds."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def guarded_table(table: pd.DataFrame) -> pd.DataFrame:
    """Returns the table with all its text guarded."""
    texts = table.select_dtypes(exclude=["number", "bool", "datetime"])
    return table.assign(
        **{
            name: column.map(lambda cell: guarded(cell) if isinstance(cell, str) else cell)
            for name, column in texts.items()
        }
    )
