"""Opens whatever holds a site: a project, or files to import."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine.errors import Finding, InputError
from engine.progress import Monitor
from engine.project.file import is_project, read_project
from engine.project.model import Project
from engine.reading.files import read_grids
from engine.reading.grid import Grid
from engine.reading.importing import ImportMode, imported
from engine.reading.options import Reading
from engine.reading.recognition.sheets import recognise
from engine.site.assortment.offers import ignoring_skus, matching_codes, skus_named
from engine.site.bins.choices import changed_choices, check_choices_met
from engine.site.bins.laying_out import with_choices
from engine.site.building import site_of
from engine.site.draft import Draft
from engine.site.model import Site

PathName = str | os.PathLike[str]


def read_site(
    path: PathName | Sequence[PathName], monitor: Monitor | None = None, *, reading: Reading | None = None
) -> Site:
    r"""Reads a warehouse's data and checks it. A bare table of order lines gets a starter warehouse to suit it.

    Args:
        path: A project, a workbook, a folder of CSV files or a table of order lines. The rows of several are joined.
        monitor: Follows the reading, and can stop it.
        reading: Settles what the files leave open, such as which column holds the SKU.

    Returns:
        The site, whose `findings` say what was assumed or left out.

    Raises:
        InputError: The data is unusable. Its `findings` have every problem, each with its place and remedy.
        Cancelled: The monitor stopped the reading.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("orders.csv").write_text("order,sku\n1,A\n1,B\n2,A\n")
        >>> read_site("orders.csv").name
        'orders'
    """
    paths = [Path(path)] if isinstance(path, (str, os.PathLike)) else [Path(each) for each in path]
    monitor = monitor or Monitor()
    return site_of(open_files(paths, reading or Reading(), monitor).draft, monitor)


def open_files(
    paths: Sequence[Path], reading: Reading, monitor: Monitor, replacing: Sequence[Path] = (), with_plans: bool = False
) -> Project:
    """Reads files into a project: the first of them, if that is one, or else a new one.

    The other files add their rows to it. Then the sheets in `replacing` take the place of those read.
    """
    if not paths:
        raise InputError("Name at least one file to read.")
    if is_project(paths[0]):
        project, paths = read_project(paths[0], monitor, with_plans), paths[1:]
    else:
        project = Project(Draft(paths[0].resolve().stem))
    return replace(project, draft=with_files(project.draft, paths, replacing, reading, monitor))


def with_files(
    draft: Draft, adding: Sequence[Path], replacing: Sequence[Path], reading: Reading, monitor: Monitor
) -> Draft:
    """Reads files into a draft, and then matches its codes and ignores SKUs as `reading` says."""
    choices = changed_choices(draft.layout.choices, reading.pattern, reading.layout)
    draft = draft if choices == draft.layout.choices else with_choices(draft, choices)
    draft = _with_rows(draft, adding, replacing, reading, monitor)
    check_choices_met(draft, reading.pattern, reading.layout)
    if reading.match_codes:
        draft = matching_codes(draft, monitor)
    if reading.ignore:
        draft = ignoring_skus(draft, dict.fromkeys(skus_named(draft, reading.ignore, monitor), True), monitor)
    return draft


def _with_rows(
    draft: Draft, adding: Sequence[Path], replacing: Sequence[Path], reading: Reading, monitor: Monitor
) -> Draft:
    added, replacements = (grids_of(paths, reading.encoding, monitor) for paths in (adding, replacing))
    if not (added or replacements):
        return draft
    sources = recognise([*added, *replacements], reading, draft)
    notes: tuple[Finding, ...] = ()
    by_mode = {ImportMode.APPEND: sources[: len(added)], ImportMode.REPLACE_WHOLE: sources[len(added) :]}
    for mode, own in by_mode.items():
        if own:
            draft = imported(draft, own, mode, monitor)
            notes += draft.notes
    return replace(draft, notes=notes)


def grids_of(paths: Sequence[Path], code_page: str | None, monitor: Monitor) -> list[Grid]:
    if projects := [path.name for path in paths if is_project(path)]:
        raise InputError(f"{projects[0]} is a project. Open it first, and then add the other files to it.")
    return read_grids(paths, monitor, code_page)
