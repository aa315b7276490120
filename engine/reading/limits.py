"""Limits on the size of a file, checked before reading it could fill the memory."""

from engine.errors import InputError

EXCEL_ROWS = 1_048_576
MAX_BYTES = 2_000_000_000  # of a file, unpacked
MAX_ROWS = 20_000_000
MAX_COLUMNS = 1_000
MAX_TEXT_CELLS = 400_000_000
MAX_SHEET_CELLS = 60_000_000  # of the rectangle round a worksheet's values, which is all held in memory


def check_bytes(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB. "
            "Export a shorter period, or fewer columns."
        )


def check_rows(name: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name} has {rows:,} rows, and the limit is {MAX_ROWS:,}. Export a shorter period.")


def is_within(rows: int, columns: int, most_cells: int) -> bool:
    return rows <= MAX_ROWS and columns <= MAX_COLUMNS and rows * columns <= most_cells


def too_large(name: str, rows: int, columns: int, most_cells: int) -> InputError:
    return InputError(
        f"{name} reaches to row {rows:,} and column {columns:,}. The limits are {MAX_ROWS:,} rows, {MAX_COLUMNS:,} "
        f"columns and {most_cells:,} cells. Delete stray cells and the columns that are not needed."
    )


def check_extent(name: str, rows: int, columns: int, most_cells: int) -> None:
    check_rows(name, rows)
    if not is_within(rows, columns, most_cells):
        raise too_large(name, rows, columns, most_cells)
