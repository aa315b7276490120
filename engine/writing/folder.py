"""Sheets as a folder of CSV files, which never holds files of two exports side by side.

No system swaps several files in one step, and the folder itself may be in use. So an export is first written whole into
a subfolder. Then the old files leave, the summary first, and copies of the new ones enter, the summary last. A failure
undoes those moves. After a kill, the folder is whole if it has its summary, and else the subfolder has the new export.
"""

import os
import secrets
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

import pandas as pd

from engine.errors import OutputError
from engine.progress import Monitor
from engine.writing.csv_text import CsvDialect, write_csv
from engine.writing.folder_contents import (
    RECORD,
    SUMMARY,
    UNFINISHED,
    RecordedFile,
    earlier_export,
    file_name,
    record_text,
    unfinished_exports,
)
from engine.writing.permissions import copy_permissions
from engine.writing.safe_files import FORBIDDEN_FOLDER, check_free, explained, fingerprint, flush, move, patiently

KEPT = "earlier"  # the subfolder for files of an earlier export that nothing replaces, or that may have been edited
Moves = list[tuple[Path, Path]]


class _NotUndone(OutputError):
    """The files could neither all be swapped nor be put back."""


def write_folder(
    folder: Path, sheets: Mapping[str, pd.DataFrame], monitor: Monitor, dialect: CsvDialect, sources: Sequence[Path]
) -> None:
    """Puts the sheets, of which one is the Summary, in the place of any earlier export. `sources` stay as they are."""
    stage = folder / f"{UNFINISHED}{secrets.token_hex(3)}"
    with explained(folder, FORBIDDEN_FOLDER):
        stage.mkdir(parents=True)
    try:
        with explained(folder):
            files = _write_stage(stage, sheets, monitor, dialect)
            _swap(_moves(folder, stage, {each.name: each.columns for each in files}, sources), stage)
    except BaseException as error:
        if not isinstance(error, _NotUndone):
            _delete(stage)
        raise
    for each in unfinished_exports(folder):
        if not any(Path(os.path.realpath(each)) in source.parents for source in sources):
            _delete(each)


def _write_stage(
    stage: Path, sheets: Mapping[str, pd.DataFrame], monitor: Monitor, dialect: CsvDialect
) -> list[RecordedFile]:
    files = []
    for done, (name, table) in enumerate(sheets.items()):
        monitor.checkpoint(f"Writing {name}", done / len(sheets))
        write_csv(table, file := stage / file_name(name), dialect)
        files.append(RecordedFile(file.name, fingerprint(file), list(map(str, table.columns))))
    (stage / RECORD).write_text(record_text(files), encoding="utf-8")
    return files


def _moves(folder: Path, stage: Path, coming: Mapping[str, Sequence[str]], sources: Sequence[Path]) -> Moves:
    """Gets all ready, and lists the moves that are then left to make."""
    entering = []
    for name in [*sorted(coming, key=lambda name: name == SUMMARY), RECORD]:
        flush(copy := shutil.copyfile(stage / name, stage / f".{name}.new"))
        copy_permissions(folder / name, copy)
        entering.append((copy, folder / name))
    earlier = earlier_export(folder, coming, sources, stage)
    for name in {*earlier.to_delete, *earlier.to_keep, *coming}:
        check_free(folder / name)
    if earlier.to_keep:
        (folder / KEPT).mkdir(exist_ok=True)
    leaving = [(folder / name, stage / f".{name}.old") for name in earlier.to_delete]
    leaving += [(folder / name, _free_name(folder / KEPT / name)) for name in earlier.to_keep]
    return sorted(leaving, key=lambda each: each[0].name != SUMMARY) + entering


def _free_name(file: Path) -> Path:
    names = (file.with_stem(f"{file.stem} ({number})") if number > 1 else file for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _swap(moves: Moves, stage: Path) -> None:
    begun: Moves = []
    try:
        for source, target in moves:
            begun.append((source, target))
            move(source, target)
    except BaseException as error:
        if isinstance(error, KeyboardInterrupt) and not os.path.lexists(moves[-1][0]):  # it came too late
            return
        try:
            for source, target in reversed(begun):
                if os.path.lexists(target) and not os.path.lexists(source):
                    move(target, source)
        except OSError:
            raise _NotUndone(
                f"{stage.parent} was left incomplete, as its files could not be moved. Export again; until then, the "
                f"whole export is in {stage}."
            ) from error
        with explained(next((each for each in begun[-1] if each.parent == stage.parent), stage.parent)):
            raise


def _delete(stage: Path) -> None:
    with suppress(OSError):
        patiently(lambda: shutil.rmtree(stage))
