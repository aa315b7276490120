import shutil
import sys
import threading
import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from engine import Monitor, read_site
from engine.project.file import write_project
from engine.project.model import Project
from engine.site.cells.notation import COMMA, POINT, Notation
from engine.writing import permissions
from tests.engine.reading.builders import workbook, written
from ui import log
from ui.app.application import report_failures_to
from ui.files.document import OVERWRITE
from ui.widgets import dialogs, regional


def test_a_file_with_faults_opens_at_the_first_one(driver, tmp_path):
    driver.window.opener.open(workbook(tmp_path, Orders=[["order", "sku"], [1, "A"], [2, "#N/A"]]))
    driver.finish()
    assert (driver.window.data.isVisible(), driver.window.data.table.currentIndex().data()) == (True, "#N/A")
    driver.command("run")
    assert "row 3, column sku" in driver.message()


def test_closing_asks_saves_and_the_project_comes_back(planned, start_window, tmp_path, pick, answers):
    window = planned.window
    window.pages["zones"].rules.max_moves.setValue(12)
    answers.extend(["Cancel", "Save"])
    assert not window.close()
    pick(tmp_path / "mine")
    window.close()
    planned.until(lambda: not window.isVisible())

    again = start_window()
    again.window.opener.open(tmp_path / "mine.slotwise")
    again.finish()
    assert [plan.figures for plan in again.workspace.current_plans.values()] == [
        plan.figures for plan in planned.workspace.plans.values()
    ]
    assert (again.workspace.options["zones"].max_moves, again.window.isWindowModified()) == (12, False)
    assert again.window.close()


def test_a_locked_file_offers_retry_and_another_name(planned, tmp_path, pick, answers, monkeypatch):
    def lock(target):
        if target.name == "locked.slotwise":
            pick(tmp_path / "other.slotwise")
            raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(permissions, "try_opening", lock)
    pick(locked := written(tmp_path, "old", "locked.slotwise"))
    answers.extend(["Retry", "Save As…"])
    planned.command("save")
    planned.finish()
    assert (locked.read_text(), planned.window.document.path.name) == ("old", "other.slotwise")
    assert not planned.window.isWindowModified()


def test_no_export_overwrites_an_imported_workbook(driver, tmp_path, pick, answers):
    pick(path := workbook(tmp_path, Orders=[["order", "sku"], [1, "A"]]))
    before = path.read_bytes()
    driver.command("open")
    for command in ("export-data", "template"):
        driver.finish()
        answers.append("Cancel")
        driver.command(command)
    driver.finish()
    assert path.read_bytes() == before


def test_unsaved_work_is_recovered_after_a_crash_only(planned, start_window, tmp_path, answers):
    planned.workspace.change_settings({"buffers": 9})
    folder = tmp_path / "recovery"
    planned.until(lambda: any(folder.glob("*.txt")))
    again = start_window()
    assert not again.window.recovery.offer()  # its window is still open

    (copy,) = folder.glob("*.slotwise")
    shutil.copy(copy, folder / "crashed.slotwise")
    answers.append("Recover")
    assert again.window.recovery.offer()
    again.finish()
    assert (again.workspace.site.settings["buffers"], len(again.workspace.plans)) == (9, 4)
    answers.append("Don't save")
    again.window.close()
    assert list(folder.glob("*.slotwise")) == [copy]


def test_a_copy_gives_way_to_stop_and_is_written_afterwards(planned, tmp_path, monkeypatch):
    def until_stopped(monitor):
        while True:
            monitor.checkpoint("Waiting")
            time.sleep(0.01)

    with monkeypatch.context() as patch:
        patch.setattr("ui.files.recovery.write_project", lambda project, file, monitor: until_stopped(monitor))
        patch.setattr("ui.files.recovery.MIN_MILLISECONDS", 50)
        planned.window.recovery.write_now()
        planned.workspace.jobs.start("Planning", until_stopped, print, lambda _: None)
        planned.workspace.jobs.stop()
    planned.until(lambda: any((tmp_path / "recovery").glob("*.slotwise")))


def test_an_unexpected_error_is_shown_and_logged_and_the_work_survives(planned, tmp_path, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    report_failures_to(planned.window)
    QTimer.singleShot(0, lambda: 1 / 0)
    planned.until(lambda: planned.window.findChild(QMessageBox))
    assert str(log.log_file()) in planned.message()
    assert "ZeroDivisionError" in log.log_file().read_text()
    planned.finish()
    assert read_site(next((tmp_path / "recovery").glob("*.slotwise"))).name == "Sample warehouse"


@pytest.fixture
def common(driver, tmp_path):
    """A small project that is open, with a change not yet saved."""
    site = read_site(written(tmp_path, "order,sku\n1,A\n1,B\n", "orders.csv"))
    write_project(Project(site.draft), path := tmp_path / "common.slotwise", Monitor())
    driver.window.opener.open(path)
    driver.finish()
    driver.workspace.change_settings({"buffers": 9})
    driver.finish()
    return path


def save_as_colleague(path, buffers=5):
    write_project(Project(read_site(path).with_setting("buffers", buffers).draft), path, Monitor())


def saved_buffers(driver, *paths):
    driver.command("save")
    driver.finish()
    return [read_site(path).settings["buffers"] for path in paths]


def test_saving_over_a_colleagues_change_asks_and_can_keep_both(driver, common, answers, pick):
    save_as_colleague(common)
    answers.append("Cancel")
    assert (saved_buffers(driver, common), driver.window.document.unsaved) == ([5], True)
    pick(copy := common.with_stem("mine"))
    answers.append("Save mine as a copy…")
    assert (saved_buffers(driver, common, copy), driver.window.document.path) == ([5, 9], copy)


def test_a_colleagues_change_is_overwritten_only_as_often_as_agreed(driver, common, answers):
    save_as_colleague(common)
    answers.append("Overwrite their changes")
    assert saved_buffers(driver, common) == saved_buffers(driver, common) == [9]
    save_as_colleague(common, 6)
    answers.append("Cancel")
    assert saved_buffers(driver, common) == [6]


def test_saving_asks_nothing_if_the_file_was_only_touched_or_deleted_or_saved_twice(driver, common):
    common.write_bytes(common.read_bytes())
    driver.command("save")
    assert saved_buffers(driver, common) == [9]
    common.unlink()
    assert saved_buffers(driver, common) == [9]


def crash(driver, folder):
    driver.window.recovery.write_now()
    driver.finish()
    for file in [each for each in folder.iterdir() if each.suffix != ".lock"]:
        shutil.copy(file, file.with_stem("crashed"))


@pytest.mark.parametrize("changed", [False, True])
def test_recovered_work_still_knows_whether_its_file_has_changed(driver, common, start_window, answers, changed):
    crash(driver, common.parent / "recovery")
    if changed:
        save_as_colleague(common)
    answers.extend(["Recover", *["Cancel"] * changed])
    again = start_window()
    assert again.window.recovery.offer()
    again.finish()
    assert saved_buffers(again, common) == [5 if changed else 9]


def test_a_recovery_copy_of_the_first_release_blames_nobody(driver, common, start_window, answers, monkeypatch):
    crash(driver, common.parent / "recovery")
    (common.parent / "recovery" / "crashed.sha256").unlink()
    answers.append("Recover")
    again = start_window()
    assert again.window.recovery.offer()
    again.finish()
    asked = []
    monkeypatch.setattr(dialogs, "choose", lambda _, headline, *others, **__: asked.append(headline) or OVERWRITE)
    assert saved_buffers(again, common) == saved_buffers(again, common) == [9]
    assert [headline.startswith("Slotwise cannot tell whether") for headline in asked] == [True]


def test_the_window_exports_csv_files_in_the_regional_notation(planned, tmp_path, monkeypatch):
    chosen = (str(tmp_path / "week 1.5.xlsx"), dialogs.CSV_FOLDER)
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getSaveFileName", lambda *_: chosen)
    monkeypatch.setattr(regional, "regional_notation", lambda: Notation(decimal=COMMA))
    planned.command("export-plans")
    planned.finish()
    text = (tmp_path / "week 1.5" / "wave_loads.csv").read_text("utf-8-sig")
    assert text.startswith("wave;hours;") and "," in text and "." not in text


@pytest.mark.parametrize(
    ("decimal", "listed", "marks"), [(POINT, ";", ";."), (POINT, "", ",."), (COMMA, ",", ";,"), (COMMA, "|", "|,")]
)
def test_the_list_separator_is_the_systems_unless_it_cannot_serve(monkeypatch, decimal, listed, marks):
    monkeypatch.setattr(regional, "regional_notation", lambda: Notation(decimal=decimal))
    monkeypatch.setattr(regional, "_list_separator", lambda: listed)
    assert "".join(regional.regional_dialect()) == marks
