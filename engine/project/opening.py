"""Opens whatever holds a site: a project, or files to import."""

import os
from collections.abc import Sequence
from pathlib import Path

from engine.errors import InputError
from engine.progress import Monitor
from engine.project.file import is_project, read_project
from engine.reading.files import read_grids
from engine.reading.grid import Grid
from engine.reading.importing import ImportMode, imported
from engine.reading.sources import Reading, recognise
from engine.site.building import site_of
from engine.site.draft import Draft
from engine.site.model import Site

PathName = str | os.PathLike[str]


def read_site(
    path: PathName | Sequence[PathName], monitor: Monitor | None = None, *, reading: Reading | None = None
) -> Site:
    """Reads a project, a workbook, a folder of CSV files or a bare table of order lines; or several, into one site.

    Raises InputError with every problem found.
    """
    paths = [Path(path)] if isinstance(path, (str, os.PathLike)) else [Path(each) for each in path]
    return site_of(read_draft(paths, reading or Reading(), monitor or Monitor()), monitor)


def read_draft(paths: Sequence[Path], reading: Reading, monitor: Monitor, replacing: Sequence[Path] = ()) -> Draft:
    """Files after a project add their rows to it. Then the sheets in `replacing` take the place of those read."""
    if not paths:
        raise InputError("Name at least one file to read.")
    if is_project(paths[0]):
        draft, paths = read_project(paths[0], monitor, with_plans=False).draft, paths[1:]
    else:
        draft = Draft(paths[0].resolve().stem)
    return with_files(draft, paths, replacing, reading, monitor)


def with_files(
    draft: Draft, adding: Sequence[Path], replacing: Sequence[Path], reading: Reading, monitor: Monitor
) -> Draft:
    added, replacements = (grids_of(paths, reading.encoding, monitor) for paths in (adding, replacing))
    if not (added or replacements):
        return draft
    sources = recognise([*added, *replacements], reading)
    for mode, own in ((ImportMode.APPEND, sources[: len(added)]), (ImportMode.REPLACE, sources[len(added) :])):
        draft = imported(draft, own, mode, monitor) if own else draft
    return draft


def grids_of(paths: Sequence[Path], code_page: str | None, monitor: Monitor) -> list[Grid]:
    if projects := [path.name for path in paths if is_project(path)]:
        raise InputError(f"{projects[0]} is a project. Open it first, and then add the other files to it.")
    return read_grids(paths, monitor, code_page)
