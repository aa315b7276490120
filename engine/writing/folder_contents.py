"""Tells the files of an earlier export in a folder from the user's own."""

import csv
import json
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from engine.errors import OutputError
from engine.writing.safe_files import fingerprint, is_among, is_file, patiently

SUMMARY, RECORD = "summary.csv", ".slotwise-export.json"
UNFINISHED = "slotwise-unfinished-"  # and six hex digits: the subfolder in which an export is written first
PLAN_SUMMARY, STUDY_SUMMARY = "planner,method,figure,", "table,about"
# How the files began in the releases that kept no record. New tables don't belong here.
UNRECORDED = {
    "pod_plan.csv": "pod,slot,sku,name",
    "not_placed.csv": "sku,quantity,slots,name",
    "pallet_sequence.csv": "step,buffer,sku,replaces",
    "unit_trips.csv": "step,unit,sku,name",
    "moves.csv": "step,sku,from,to",
    "slotting.csv": "location,sku,name,zone",
    "zone_replay.csv": "zone,slotting,distance",
    "saving_curve.csv": "moves,distance,held_out_distance",
    "next_refill.csv": "sku,cases,pallets,totes",
    "lots.csv": "sku,lot,name,policy",
    "wave_tasks.csv": "wave,sku,cases,crane_tasks",
    "wave_loads.csv": "wave,hours,crane_tasks",
    "throughput.csv": "store,vehicle,count",
    "wave_sizes.csv": "wave_size,hours,peak_totes",
    "positions_curve.csv": "positions,hours,lots",
}


class RecordedFile(NamedTuple):
    name: str
    fingerprint: str
    columns: list[str]


class EarlierExport(NamedTuple):
    """These are the names of the files that must make way for a new export."""

    to_delete: list[str]
    to_keep: list[str]  # they may hold somebody's work


def file_name(sheet: str) -> str:
    return sheet.lower().replace(" ", "_") + ".csv"


def record_text(files: Sequence[RecordedFile]) -> str:
    return json.dumps([each._asdict() for each in files], indent=1)


def unfinished_exports(folder: Path) -> list[Path]:
    return list(folder.glob(UNFINISHED + "[0-9a-f]" * 6))


def earlier_export(
    folder: Path, coming: Mapping[str, Sequence[str]], sources: Sequence[Path], stage: Path | None = None
) -> EarlierExport:
    """Finds what an earlier export has left, given the names and the columns of the files to come from `stage`.

    Raises:
        OutputError: One of those names is taken by a file that is not from an export, or that was read as data.
    """
    recorded = [each for place in (folder, *unfinished_exports(folder)) if place != stage for each in _record(place)]
    summary = fingerprint(folder / SUMMARY) if is_file(folder / SUMMARY) else None
    is_recorded = any(each.fingerprint == summary for each in recorded)
    unrecorded, earlier = set() if is_recorded else _unrecorded(folder), EarlierExport([], [])
    # Names from a record or a summary are only looked up among the folder's, so none can lead out of it.
    known = {*coming, *unrecorded, *(each.name for each in recorded)}
    for file in sorted(folder.iterdir()):
        if (name := os.path.normcase(file.name)) not in known or not file.is_file():
            continue
        if is_among(file, sources):
            if name in coming:
                raise source_error(file)
            continue
        versions = [each for each in recorded if each.name == name]
        if versions and fingerprint(file) in [each.fingerprint for each in versions]:
            (earlier.to_delete if name in coming else earlier.to_keep).append(name)
        elif name in unrecorded or any(_resembles(file, each.columns) for each in versions):
            earlier.to_keep.append(name)
        elif name in coming and not file.stat().st_size:
            earlier.to_delete.append(name)
        elif name in coming and _titles(file) == list(coming[name]):
            earlier.to_keep.append(name)
        elif name in coming:
            raise OutputError(
                f"{file} is not from Slotwise, and the export has a file of that name. "
                "Rename it, or choose another folder."
            )
    return earlier


def source_error(file: Path) -> OutputError:
    return OutputError(f"{file} holds the data that was read. Choose another name, so that it is not lost.")


def _record(folder: Path) -> list[RecordedFile]:
    with suppress(OSError, ValueError, TypeError, KeyError):
        entries = json.loads(patiently((folder / RECORD).read_bytes))
        return [RecordedFile(str(each["name"]), each["fingerprint"], list(each["columns"])) for each in entries]
    return []


def _unrecorded(folder: Path) -> set[str]:
    """Names the files of an export that kept no record, going by its summary and by how each file begins."""
    summary = ",".join(_titles(folder / SUMMARY))
    if not summary.startswith((PLAN_SUMMARY, STUDY_SUMMARY)):
        return set()
    names = {name for name, start in UNRECORDED.items() if ",".join(_titles(folder / name)).startswith(start)}
    if summary == STUDY_SUMMARY:
        with suppress(csv.Error), (folder / SUMMARY).open(encoding="utf-8-sig", errors="replace", newline="") as text:
            names |= {"runs.csv", *(file_name(row[0]) for row in list(csv.reader(text))[2:] if row)}
    return {SUMMARY, *names}


def _titles(file: Path) -> list[str]:
    with suppress(OSError), patiently(lambda: file.open(encoding="utf-8-sig", errors="replace")) as text:
        return [title.strip('"') for title in re.split("[,;\t|]", text.readline(10_000).strip())]
    return []


def _resembles(file: Path, columns: Sequence[str]) -> bool:
    titles = _titles(file)
    return 2 * sum(column in titles for column in columns) > len(columns)
