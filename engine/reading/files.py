"""Opens workbooks, web pages, text files and folders of CSV files as grids."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.reading import limits
from engine.reading.formats.markup import is_markup, read_markup
from engine.reading.formats.text_files import read_text
from engine.reading.formats.workbooks import COMPOUND, ZIP, read_workbook
from engine.reading.grid import Grid
from engine.reading.headers import sheet_named

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".xml", ".html", ".htm", ".mhtml", ".mht")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


@contextmanager
def explain_os_errors(path: Path) -> Iterator[None]:
    """Turns an OSError into an InputError that says why the file cannot be opened, and what to do."""
    try:
        yield
    except FileNotFoundError as error:
        raise InputError(f"There is no file or folder {path}. Check its name.") from error
    except OSError as error:
        remedy = "Close it in other programs, and check that you may read it."
        raise InputError(f"{error.filename or path} cannot be opened: {error.strerror}. {remedy}") from error


def read_grids(paths: Sequence[Path], monitor: Monitor, code_page: str | None = None) -> list[Grid]:
    """Returns a grid for each text file and worksheet, or raises InputError with the faults of all the files."""
    grids: list[Grid] = []
    faults: list[Finding] = []
    for path in dict.fromkeys(path.resolve() for path in paths):
        try:
            with explain_os_errors(path):
                grids += (_read_folder if path.is_dir() else _read_file)(path, monitor, code_page)
        except InputError as error:
            faults += error.findings
    if faults:
        raise InputError(faults)
    return grids


def _read_file(path: Path, monitor: Monitor, code_page: str | None) -> list[Grid]:
    limits.check_bytes(path.name, path.stat().st_size)
    with path.open("rb") as file:
        signature = file.read(4)
    if signature in (ZIP, COMPOUND):
        return read_workbook(path, signature, code_page, monitor)
    if is_markup(data := path.read_bytes()):
        return read_markup(path, data, code_page, monitor)
    return [read_text(path, data, code_page, monitor)]


def _read_folder(folder: Path, monitor: Monitor, code_page: str | None) -> list[Grid]:
    files = sorted(file for file in folder.iterdir() if file.suffix.lower() in TEXT_SUFFIXES)
    if not any(sheet_named(file.stem) for file in files):
        raise InputError(
            f"The folder {folder} has no orders.csv, pods.csv or refill.csv. "
            "Name each file after its sheet, or open a single file."
        )
    grids = []
    for file in files:  # the others stay unopened; an empty grid gets each its notice
        grids += _read_file(file, monitor, code_page) if sheet_named(file.stem) else [Grid(file.name, file, [], ",")]
    return grids
