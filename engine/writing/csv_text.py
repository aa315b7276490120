"""A table as a CSV file that Excel opens, in the notation of any region."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from engine.formula_guard import guarded_table

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


class CsvDialect(NamedTuple):
    """A dialect has the marks between cells and before decimals. The defaults are those that programs expect."""

    separator: str = ","
    decimal: str = "."


PLAIN_CSV = CsvDialect()


def write_csv(table: pd.DataFrame, file: Path, dialect: CsvDialect) -> None:
    def regional(cell: Any) -> Any:
        if not isinstance(cell, float) or pd.isna(cell):
            return cell
        text = f"{cell:.15g}"
        # With one more digit, no reader can take 1,125 for a thousand and more.
        return (text + "0" * bool(_LIKE_THOUSANDS.fullmatch(text))).replace(".", dialect.decimal)

    table = guarded_table(table, dialect.separator)
    if dialect != PLAIN_CSV:
        table = table.astype(object).apply(lambda cells: pd.Series(map(regional, cells), cells.index, object))
    # Excel takes a CSV file for UTF-8 only if it has the byte-order mark.
    table.to_csv(
        file, sep=dialect.separator, index=False, encoding="utf-8-sig", lineterminator="\r\n", float_format="%.15g"
    )
