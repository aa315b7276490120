import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile

import pytest

from engine import InputError, Monitor, Options, OutputError, read_site
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.project.plan_status import status_of
from tests.engine.reading.builders import rewritten, written

ROOT = Path(__file__).parents[3]
KILLED_SAVE = """
import sys, time
from pathlib import Path
from engine import Monitor, sample_site
from engine.project.file import write_project
from engine.project.model import Project

reports = []
def pause(progress):
    reports.append(progress)
    if len(reports) == 4:
        print("writing", flush=True)
        time.sleep(60)
write_project(Project(sample_site().draft), Path(sys.argv[1]), Monitor(pause))
"""


def saved(tmp_path, project):
    write_project(project, tmp_path / "site.slotwise", Monitor())
    return tmp_path / "site.slotwise"


def test_plans_come_back_with_their_marks_figures_and_lists(sample, sample_plans, tmp_path):
    pods, sequence, zones, waves = sample_plans.values()
    plans = {
        "pods": pods.with_locks(frozenset(pods.timeline.slots[:2].tolist())),
        "sequence": sequence.frozen(3),
        "zones": zones.at_point(zones.saving_points[1]).with_pins(frozenset({4})),
        "waves": waves,
    }
    options = {"zones": Options(max_moves=9, method="model-a", parameters={"ranking": "b"})}
    back = read_project(saved(tmp_path, Project(sample.draft, plans, options)), Monitor())
    assert (back.options, status_of(back, Monitor()).outdated) == (options, {})
    for name, plan in plans.items():
        assert (back.plans[name].to_dict(), back.plans[name].remarks()) == (plan.to_dict(), plan.remarks())
        assert {sheet: table.to_csv() for sheet, table in back.plans[name].sheets().items()} == {
            sheet: table.to_csv() for sheet, table in plan.sheets().items()
        }
    assert (back.plans["pods"].locked, back.plans["sequence"].frozen_steps, back.plans["zones"].pins) == (
        plans["pods"].locked,
        3,
        {4},
    )


def test_an_outdated_plan_is_kept_with_only_the_sheet_that_differs(sample, sample_plans, tmp_path):
    path = saved(tmp_path, Project(sample.draft.with_sheets(sample.draft["Locations"].without([0])), sample_plans))
    status = status_of(read_project(path, Monitor()), Monitor())
    assert (list(status.outdated), status.plans["zones"].figures) == (["zones"], sample_plans["zones"].figures)
    assert [Path(name).name for name in ZipFile(path).namelist() if name.startswith("earlier")] == ["locations.csv"]


def test_unzipped_it_is_a_sites_folder(sample, tmp_path):
    ZipFile(saved(tmp_path, Project(sample.draft))).extractall(tmp_path / "folder")
    assert all(table.equals(sample.tables[name]) for name, table in read_site(tmp_path / "folder").tables.items())


def test_a_newer_or_damaged_file_is_refused_by_name(sample, tmp_path):
    path = saved(tmp_path, Project(sample.draft))
    with pytest.raises(InputError, match=r"half\.slotwise is cut short"):
        read_site(written(tmp_path, path.read_bytes()[:-99], "half.slotwise"))
    with pytest.raises(InputError, match=r"site\.slotwise is damaged"):
        read_site(rewritten(path, (rb"SO-24001,[^\n]*\n", b"")))
    with pytest.raises(InputError, match=r"site\.slotwise was saved by Slotwise 9\.1, in format 99"):
        read_site(rewritten(path, (rb'"format": \d+, "written_by": "[^"]*"', b'"format": 99, "written_by": "9.1"')))


def test_killing_a_save_leaves_what_was_saved(sample, tmp_path):
    path = saved(tmp_path, Project(replace(sample.draft, name="before")))
    with subprocess.Popen([sys.executable, "-c", KILLED_SAVE, path], cwd=ROOT, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"writing"
        process.kill()
    (remnant,) = tmp_path.glob(".*.part")
    assert read_site(path).name == "before"
    os.utime(remnant, (1e9, 1e9))
    assert [saved(tmp_path, Project(sample.draft))] == list(tmp_path.iterdir())


def test_a_full_disk_leaves_what_was_saved(sample, tmp_path, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    path = saved(tmp_path, Project(replace(sample.draft, name="before")))
    monkeypatch.setattr(ZipFile, "writestr", fill_the_disk)
    with pytest.raises(OutputError, match="Free some space"):
        saved(tmp_path, Project(sample.draft))
    assert (read_site(path).name, list(tmp_path.iterdir())) == ("before", [path])


def test_opening_checks_the_data_once(sample, sample_plans, tmp_path):
    write_project(Project(sample.draft, sample_plans), tmp_path / "site.slotwise", Monitor())
    tasks = []
    monitor = Monitor(lambda progress: tasks.append(progress.task))
    status = status_of(read_project(tmp_path / "site.slotwise", monitor), monitor)
    assert (tasks.count("Checking the sheets against each other"), status.outdated) == (1, {})
    assert status.checked.findings == sample.findings
