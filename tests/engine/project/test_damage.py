import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

from engine import InputError, Monitor, read_site
from engine.project.file import read_project, write_project
from engine.project.integrity import CHANGED_OUTSIDE
from tests.engine.reading.builders import archived, rewritten, written

FIXTURES = Path(__file__).parents[2] / "fixtures"
DAMAGE = {
    "a slotting lacks a SKU": ("2", rb'"slotting": \["[^"]+"', b'"slotting": [""'),
    "a slotting is too long": ("2", rb'"slotting": \[', b'"slotting": ["", '),
    "pods lack a SKU": ("2", rb'"filling": \["[^"]+"', b'"filling": [""'),
    "a saving curve is empty": ("1", rb'"choices": \[\[.*?\]\]', b'"choices": []'),
    "a unit's code is a list": ("2", rb'"units": \["[^"]+"', b'"units": [[]'),
    "a need's slots are a number": ("2", rb'"slots": \["[^"]+"', b'"slots": [1'),
    "too many steps are frozen": ("2", rb'"frozen_steps": \d+', b'"frozen_steps": 999999'),
    "a locked slot is not there": ("2", rb'"locked": \[[^]]*', b'"locked": [999999'),
    "a pinned location is not there": ("2", rb'"pins": \[[^]]*', b'"pins": [-1'),
    "a lot is empty": ("2", rb'"lots": \[\d+', b'"lots": [0'),
    "a sweep's hours are text": ("2", rb'"hours": \[[\d.]+', b'"hours": ["x"'),
    "the plans are no mapping": ("2", rb'"plans": ', b'"plans": 7, "x": '),
    "a plan is of another planner": ("2-daily", rb'"waves": \{"planner"', b'"zones": {"planner"'),
    "a plan's time is text": ("2", rb'"seconds": [\d.e-]+', b'"seconds": "x"'),
    "a bound is no number": ("2", rb'"bound": null', b'"bound": NaN'),
    "a layout's note is a number": ("2-layout", rb'"left_out": \[\["DOCK", "K3"', b'"left_out": [["DOCK", 3'),
    "a sheet is not listed": ("2-layout", rb'"data": \[0, ', b'"data": ['),
    "a row number is huge": ("2-layout", rb'"rows": \[\[2,', b'"rows": [[%d,' % 10**30),
    "a column has lost its name": ("2-layout", rb"order,sku,", b"order,,"),
    "a header runs on": ("2-layout", rb"order,sku,[^\r\n]*", rb"\g<0>" + b"".join(b",%d" % at for at in range(1000))),
    "a chart lacks its column": ("2-daily", rb'"chart": \[\["trips"', b'"chart": [["x"'),
}


def fixture(name, folder):
    return Path(shutil.copy(FIXTURES / f"format-{name}.slotwise", folder / "site.slotwise"))


@pytest.mark.parametrize("damage", DAMAGE)
def test_an_older_project_that_makes_no_sense_is_refused(damage, tmp_path):
    name, *change = DAMAGE[damage]
    with pytest.raises(InputError, match=r"site\.slotwise is damaged"):
        read_project(rewritten(fixture(name, tmp_path), change), Monitor())


def test_a_refused_option_names_the_project(tmp_path):
    with pytest.raises(InputError, match=r"site\.slotwise has a plan that cannot be opened.*\nThe seed"):
        read_project(rewritten(fixture("2", tmp_path), (b'"seed": 0', b'"seed": -1')), Monitor())


@pytest.mark.parametrize("change", [(b"K3,", b"K4,"), (b'"name": "', b'"name": "x')])
def test_a_change_from_outside_is_told_but_mere_repacking_is_not(change, tmp_path):
    path = fixture("2-layout", tmp_path)
    write_project(read_project(path, Monitor()), path, Monitor())
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in reversed(archive.namelist())}
    assert CHANGED_OUTSIDE not in read_site(archived(path, parts | {"layouts/": b""})).findings
    assert CHANGED_OUTSIDE in read_project(rewritten(path, change), Monitor()).draft.notes


def test_an_archive_of_an_unknown_version_is_refused(tmp_path):
    data = bytearray(fixture("2", tmp_path).read_bytes())
    data[data.index(b"PK\x01\x02") + 6] = 255
    with pytest.raises(InputError, match=r"site\.bak is cut short, damaged"):
        read_site(written(tmp_path, bytes(data), "site.bak"))
