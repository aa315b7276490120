"""Sheets as a folder of CSV files."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from engine.formula_guard import guarded_table
from engine.progress import Monitor
from engine.writing.safe_files import replacing


def file_name(sheet: str) -> str:
    return sheet.lower().replace(" ", "_") + ".csv"


def write_folder(folder: Path, sheets: Mapping[str, pd.DataFrame], monitor: Monitor) -> None:
    with replacing([folder / file_name(name) for name in sheets]) as temporaries:
        for done, (temporary, (name, table)) in enumerate(zip(temporaries, sheets.items(), strict=True)):
            monitor.checkpoint(f"Writing {name}", done / len(sheets))
            # Excel takes a CSV file for UTF-8 only if it has the byte-order mark.
            guarded_table(table).to_csv(
                temporary, index=False, encoding="utf-8-sig", lineterminator="\r\n", float_format="%.15g"
            )
