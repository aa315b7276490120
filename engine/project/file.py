"""The .slotwise file: a site's folder of CSV files, zipped, with its plans and a manifest."""

import json
import math
import os
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from itertools import count
from lzma import LZMAError
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, is_zipfile

import numpy as np

from engine.errors import Finding, InputError, NoFeasiblePlan, OutputError
from engine.planners.plan import RECORD, Plan
from engine.planners.registry import PLANNERS
from engine.progress import Monitor
from engine.project.integrity import CHANGED_OUTSIDE, CHECKSUM, MANIFEST, check_types, checksum_of, field_types
from engine.project.migration import restored_from_format_1, with_older_layout
from engine.project.model import Project
from engine.project.stored_layouts import layout_entry, layout_from
from engine.project.stored_sheets import csv_blocks, entry_of, sheet_from
from engine.project.stored_studies import study_entry, study_from
from engine.reading import limits
from engine.reading.files import explain_os_errors
from engine.site.bins.model import BinLayout
from engine.site.building import site_of
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.model import Site
from engine.solving.options import Options
from engine.version import VERSION
from engine.writing.folder_contents import file_name
from engine.writing.safe_files import NO_FILE, fingerprint, flush, replacing

SUFFIX = ".slotwise"
FORMAT = 2
_MANIFEST_TYPES = {
    "name": str,
    "sources": Sequence[str],
    "notes": Sequence[Finding],
    "data": Sequence[int],
    "layout": str,
    "options": Mapping[str, Options],
    **dict.fromkeys(("plans", "scenarios", "studies"), Mapping[str, Any]),
}
# The evaluators refuse a solution with an AssertionError, and zipfile a strange member with a RuntimeError.
_BAD_ARCHIVE = (BadZipFile, zlib.error, LZMAError, EOFError, RuntimeError)
_BAD_CONTENT = (LookupError, ValueError, TypeError, OverflowError, AssertionError, NoFeasiblePlan)


def is_project(path: Path) -> bool:
    """Tells whether a file is a project, even under another name such as a backup's."""
    if path.suffix.lower() == SUFFIX:
        return not path.is_dir()
    try:
        with ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except (OSError, ValueError, *_BAD_ARCHIVE):
        return False


class ChangedMeanwhile(OutputError):
    """The file is no longer the one that was opened or last saved. `found` is its fingerprint now."""

    def __init__(self, path: Path, found: str) -> None:
        super().__init__(f"{path} was changed by somebody else meanwhile, and is left as it is.")
        self.found = found


def project_fingerprint(path: Path) -> str:
    """Returns what `write_project` is to expect there. Take it before reading, so that no change slips between."""
    with explain_os_errors(path):
        return fingerprint(path)


def name_for_copy(path: Path) -> Path:
    names = (path.with_name(f"{path.stem} (copy{f' {number}' * (number > 1)}){SUFFIX}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def write_project(project: Project, path: Path, monitor: Monitor, expected: str | None = None) -> str:
    """Saves a project, and returns the file's fingerprint.

    Raises:
        ChangedMeanwhile: A fingerprint is `expected`, and there is a file with another.
    """
    with replacing(path) as temporary:
        _write_archive(project, temporary, f"Saving {path.name}", monitor)
        flush(temporary)  # now, so that nothing slow comes between the check and the replacing
        written = fingerprint(temporary)
        if expected is not None and (found := fingerprint(path)) not in (expected, NO_FILE):
            raise ChangedMeanwhile(path, found)
    return written


def _write_archive(project: Project, file: Path, task: str, monitor: Monitor) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        writer = _ProjectWriter(archive, task, monitor)
        manifest = {
            "format": FORMAT,
            "written_by": VERSION,
            "name": project.draft.name,
            "sources": [str(source) for source in project.draft.sources],
            "notes": [asdict(note) for note in project.draft.notes],
            "data": writer.data(project.draft),
            "layout": writer.layout(project.draft.layout),
            "options": {name: asdict(options) for name, options in project.options.items()},
            "plans": {name: writer.plan(plan, f"plans/{name}.json") for name, plan in project.plans.items()},
            "scenarios": {  # the kept runs
                name: writer.plan(plan, f"scenarios/{at}.json")
                for at, (name, plan) in enumerate(project.kept_runs.items())
            },
            "studies": {name: study_entry(kept, project.draft) for name, kept in project.studies.items()},
            "sheets": writer.entries,
        }
        archive.writestr(MANIFEST, _json(manifest | {CHECKSUM: checksum_of(archive, json.loads(_json(manifest)))}))


def _json(value: Any) -> str:
    def plain(other: np.ndarray | np.generic | Options) -> Any:
        return asdict(other) if isinstance(other, Options) else other.tolist()

    return json.dumps(value, default=plain)


class _ProjectWriter:
    def __init__(self, archive: ZipFile, task: str, monitor: Monitor) -> None:
        self._archive, self._task, self._monitor = archive, task, monitor
        self._written: list[DraftSheet] = []
        self._layouts: dict[BinLayout, str] = {}
        self._has_current = False
        self.entries: list[dict[str, Any]] = []

    def data(self, draft: Draft) -> list[int]:
        """Writes those of a draft's sheets that are new, and returns the numbers of all. Today's draft comes first."""
        sheets = [sheet for sheet in draft.sheets.values() if len(sheet) or sheet.notes or sheet.left_out]
        for sheet in [sheet for sheet in sheets if sheet not in self._written]:
            file = f"earlier/{len(self._written)}/" * self._has_current + file_name(sheet.schema.name)
            with self._archive.open(file, "w", force_zip64=True) as stream:
                for block in csv_blocks(sheet):
                    self._monitor.checkpoint(self._task)
                    stream.write(block)
            self._written.append(sheet)
            self.entries.append(entry_of(sheet, file))
        self._has_current = True
        return [self._written.index(sheet) for sheet in sheets]

    def layout(self, layout: BinLayout) -> str:
        """Writes a layout unless it is written already, and returns the name of its file."""
        if layout not in self._layouts:
            self._layouts[layout] = f"layouts/{len(self._layouts)}.json"
            self._archive.writestr(self._layouts[layout], _json(layout_entry(layout)))
        return self._layouts[layout]

    def plan(self, plan: Plan, file: str) -> dict[str, Any]:
        """Writes a plan and returns its entry. No figure is stored, as the evaluator counts them afresh on opening."""
        record = dict(plan.record())
        record["searched_around"] = record.pop("fixed_by_hand")
        self._archive.writestr(file, _json({"record": record, "solution": plan.solution(plan.site.skus)}))
        draft = plan.site.draft
        return {"planner": plan.planner, "file": file, "data": self.data(draft), "layout": self.layout(draft.layout)}


def read_project(path: Path, monitor: Monitor, with_plans: bool = True) -> Project:
    with explain_os_errors(path), path.open("rb") as file:
        try:
            with ZipFile(file) as archive:
                limits.check_bytes(path.name, sum(member.file_size for member in archive.infolist()))
                reader = _ProjectReader(archive, path, monitor)
                return reader.project() if with_plans else Project(reader.draft)
        except (*_BAD_ARCHIVE, *_BAD_CONTENT) as error:
            state = "damaged" if is_zipfile(path) else "cut short, or is no Slotwise project"
            raise InputError(f"{path.name} is {state}. Open a backup of it, or import the data again.") from error


class _ProjectReader:
    def __init__(self, archive: ZipFile, path: Path, monitor: Monitor) -> None:
        self._archive, self._monitor, self._name = archive, monitor, path.name
        self._manifest = manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] > FORMAT:
            raise InputError(
                f"{path.name} was saved by Slotwise {manifest.get('written_by', 'of a later version')}, in format "
                f"{manifest['format']}. This is Slotwise {VERSION}, which reads up to format {FORMAT}. Update it."
            )
        check_types(manifest, _MANIFEST_TYPES)
        self._is_intact = manifest.get(CHECKSUM) == checksum_of(archive, manifest)
        self._sheets: dict[int, DraftSheet] = {}
        self._sites: dict[tuple[int | str | None, ...], Site] = {}
        sources, notes = tuple(map(Path, manifest["sources"])), tuple(Finding(**note) for note in manifest["notes"])
        if CHECKSUM in manifest and not self._is_intact and CHANGED_OUTSIDE not in notes:
            notes += (CHANGED_OUTSIDE,)
        self.draft = self._with_sheets(Draft(manifest["name"], sources=sources, notes=notes), manifest)
        todays = [at for at, entry in enumerate(manifest["sheets"]) if "/" not in entry["file"]]
        if sorted(manifest["data"]) != todays:
            raise ValueError("the manifest does not list today's sheets")

    def _with_sheets(self, draft: Draft, owner: dict[str, Any]) -> Draft:
        """Returns the draft with the sheets and the layout of the manifest itself, or of a plan's entry."""
        numbers = owner["data"]
        for number in set(numbers) - self._sheets.keys():
            entry = self._manifest["sheets"][number]
            self._sheets[number] = sheet_from(entry, self._archive.read(entry["file"]), self._monitor)
        draft = replace(draft, sheets=EMPTY_SHEETS, layout=BinLayout())
        draft = draft.with_sheets(*(self._sheets[number] for number in numbers))
        if len({self._sheets[number].schema.name for number in numbers}) < len(numbers):
            raise ValueError("two sheets have one name")
        if file := owner.get("layout"):
            return replace(draft, layout=layout_from(json.loads(self._archive.read(file))))
        return with_older_layout(draft)

    def project(self) -> Project:
        try:
            return self._with_plans()
        except InputError as error:
            remedy = Finding("error", f"{self._name} has a plan that cannot be opened. Open a backup of it.")
            raise InputError((remedy, *error.findings)) from error

    def _with_plans(self) -> Project:
        plans, kept_runs = (
            {name: self._plan(entry) for name, entry in self._manifest[part].items()} for part in ("plans", "scenarios")
        )
        if any(name != plan.planner for name, plan in plans.items()):
            raise ValueError("a plan is listed under another planner")
        options = {name: Options(**each) for name, each in self._manifest["options"].items()}
        studies = {name: study_from(name, each, self.draft) for name, each in self._manifest.get("studies", {}).items()}
        return Project(self.draft, plans, options, kept_runs, studies)

    def _plan(self, entry: dict[str, Any]) -> Plan:
        self._monitor.checkpoint(f"Counting the figures of the plan for {entry['planner']}")
        if (data := (*entry["data"], entry.get("layout"))) not in self._sites:
            is_todays = data == (*self._manifest["data"], self._manifest.get("layout"))
            draft = self.draft if is_todays else self._with_sheets(self.draft, entry)
            self._sites[data] = site_of(draft, self._monitor)
        stored = json.loads(self._archive.read(entry["file"]))
        check_types(record := stored["record"], {name: field_types(Plan)[name] for name in RECORD})
        check_types(stored["solution"], PLANNERS[entry["planner"]].plan_type.solution_types)
        if not math.isfinite(record["bound"] or 0):
            raise ValueError("the bound is no number")
        record |= {"options": Options(**record["options"]), "curve": tuple(map(tuple, record["curve"]))}
        record["notes"], record["fixed_by_hand"] = tuple(record["notes"]), record.pop("searched_around")
        if self._manifest["format"] == 1:
            plan = restored_from_format_1(entry["planner"], self._sites[data], stored["solution"], record)
        else:
            plan = PLANNERS[entry["planner"]].restore(self._sites[data], stored["solution"], record)
        plan.prepare()
        if not self._is_intact:  # what the evaluator does not read must fail now, and not once it is shown
            _ = plan.answer(), plan.remarks(), plan.sheets(), plan.to_dict()
        return plan
