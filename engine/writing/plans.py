"""Writes plans as a workbook or a folder of CSV files."""

import os
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from engine.errors import InputError, OutputError
from engine.planners.plan import Plan
from engine.progress import Monitor
from engine.site.draft import Draft
from engine.writing.csv_text import PLAIN_CSV, CsvDialect
from engine.writing.folder import write_folder
from engine.writing.folder_contents import SUMMARY, earlier_export, source_error
from engine.writing.safe_files import check_writable, explained, is_among, is_file
from engine.writing.summary import add_summary, summary_table
from engine.writing.workbook import add_table, new_workbook

EXAMPLE_MARK = "Example only, not for the floor"


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def check_not_a_source(draft: Draft, path: Path) -> None:
    if is_among(path, draft.sources):
        raise source_error(path)


def check_destination(draft: Draft, path: Path) -> None:
    """Raises OutputError if an export to this path would fail, or overwrite the data that was read."""
    check_not_a_source(draft, path)
    if is_file(path) and not is_workbook(path):
        raise OutputError(f"{path} is a file. Give a name that ends in .xlsx, or a folder for CSV files.")
    check_writable(path if is_workbook(path) else path / SUMMARY)
    if not is_workbook(path):
        with explained(path):
            earlier_export(path, {SUMMARY: ()}, draft.sources)  # only the plan will tell the other names


def _marked_sheets(plan: Plan) -> dict[str, pd.DataFrame]:
    """Marks each row of a work list that is only an example, as the list may travel without its summary."""
    sheets = plan.sheets()
    lists = [name for name in sheets if name in plan.work_lists and plan.example]
    marked = {name: sheets[name].assign(example=EXAMPLE_MARK) for name in lists}
    return sheets | marked


def write_plans(plans: Iterable[Plan], path: str | os.PathLike[str], monitor: Monitor | None = None) -> None:
    """Writes plans' sheets, after a summary of their figures, as one workbook or one folder of CSV files.

    Args:
        plans: The plans of one site, at most one from each planner.
        path: A workbook if it ends in .xlsx, or else a folder. There, the files of an earlier export are
            replaced or removed, and other files stay.
        monitor: Follows the writing, and can stop it.

    Raises:
        InputError: There is no plan.
        OutputError: A file cannot be written, or it is the user's own. Earlier files stay as they were.
        Cancelled: It was stopped. Earlier files stay as they were.

    Example:
        >>> from pathlib import Path
        >>> write_plans([plan_waves(sample_site(), Options(method="share"))], "plan")
        >>> Path("plan/summary.csv").is_file(), Path("plan/lots.csv").is_file()
        (True, True)
    """
    write_tables(plans, Path(path), monitor or Monitor())


def write_tables(plans: Iterable[Plan], path: Path, monitor: Monitor, dialect: CsvDialect = PLAIN_CSV) -> None:
    """Does what `write_plans` does, with any CSV files in this dialect."""
    plans = list(plans)
    if not plans:
        raise InputError("There is no plan to write.")
    check_destination(plans[0].site.draft, path)
    plans.sort(key=lambda plan: plan.example)  # what is for the floor comes first
    sheets = {name: table for plan in plans for name, table in _marked_sheets(plan).items()}
    if not is_workbook(path):
        write_folder(path, {"Summary": summary_table(plans), **sheets}, monitor, dialect, plans[0].site.draft.sources)
        return
    with new_workbook(path) as book:
        add_summary(book, plans)
        for name, table in sheets.items():
            add_table(book, name, table, monitor)
