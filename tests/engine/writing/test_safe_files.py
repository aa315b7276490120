import errno
import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from engine import OutputError
from engine.site.draft import Draft
from engine.writing import permissions
from engine.writing.plans import check_destination
from engine.writing.safe_files import check_writable, scratch_folder, write_whole
from engine.writing.sites import write_template


def denial(winerror=5):
    error = PermissionError(errno.EACCES, "Access is denied")
    error.winerror = winerror
    return error


def failing(monkeypatch, owner, name, error, times=50):
    """Makes a function fail so many times, and returns the list of its failed calls."""
    real, calls = getattr(owner, name), []

    def call(*arguments, **named):
        if len(calls) == times:
            return real(*arguments, **named)
        calls.append(arguments)
        raise error

    monkeypatch.setattr(owner, name, call)
    return calls


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "plan.xlsx").write_text("old")
    return path


@pytest.mark.parametrize("write", [check_writable, write_template])
def test_a_forbidden_folder_is_named_at_the_first_try(old, monkeypatch, write):
    tries = failing(monkeypatch, os, "open", denial())
    with monkeypatch.context() as windows, pytest.raises(OutputError, match="may not write in that folder") as caught:
        windows.setattr(tempfile, "_os", type("Windows", (), {**vars(os), "name": "nt"}))
        write(old)
    assert (len(tries), "Excel" in str(caught.value), old.read_text()) == (1, False, "old")


def test_a_forbidden_temporary_folder_is_named_at_the_first_try(monkeypatch):
    with scratch_folder() as folder:
        (folder / "file").touch()
    assert not folder.exists()
    tries = failing(monkeypatch, Path, "mkdir", denial())
    with pytest.raises(OutputError, match="TEMP"), scratch_folder():
        pass
    assert len(tries) == 1


@pytest.mark.parametrize(("owner", "name", "code"), [(permissions, "try_opening", 32), (Path, "replace", 5)])
def test_a_file_that_is_held_for_a_moment_is_written(old, monkeypatch, owner, name, code):
    failing(monkeypatch, owner, name, denial(code), times=2)
    write_whole(old, b"new")
    assert [file.read_text() for file in old.parent.iterdir()] == ["new"]


@pytest.mark.parametrize(
    ("owner", "name", "error", "advice"),
    [
        (permissions, "try_opening", denial(32), "open in Excel"),
        (permissions, "try_opening", denial(5), "read-only"),
        (Path, "replace", denial(5), "open in Excel"),
        (Path, "touch", OSError(errno.EROFS, "Read-only file system"), "may not write in that folder"),
        (os, "fsync", OSError(errno.ENOSPC, "No space left"), "Free some space"),
        (os, "fsync", OSError(errno.EIO, "Input/output error"), "drive is connected"),
    ],
)
def test_the_advice_suits_the_cause(old, monkeypatch, owner, name, error, advice):
    failing(monkeypatch, owner, name, error)
    with pytest.raises(OutputError, match=advice):
        write_whole(old, b"new")
    assert [file.read_text() for file in old.parent.iterdir()] == ["old"]


def test_a_source_that_is_out_of_reach_does_not_stop_an_export(old, monkeypatch):
    def stat(path, **named):
        if "forbidden" in path.parts:
            raise denial()
        return real(path, **named)

    real, draft = Path.stat, Draft("Site", sources=(old.parent / "forbidden" / "orders.csv",))
    monkeypatch.setattr(Path, "stat", stat)
    check_destination(draft, old)
    with pytest.raises(OutputError, match="holds the data"):
        check_destination(replace(draft, sources=(*draft.sources, old)), old)
    with pytest.raises(OutputError, match="cannot be written"):
        check_destination(draft, old.parent / "forbidden" / "plan.xlsx")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes, and links need a privilege.")
def test_a_replaced_file_keeps_its_permissions_and_its_links(old):
    old.chmod(0o660)
    (link := old.with_name("link.xlsx")).symlink_to(old)
    write_whole(link, b"new")
    assert (old.read_text(), old.stat().st_mode & 0o777, link.is_symlink()) == ("new", 0o660, True)
