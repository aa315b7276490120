import shutil
import sys
import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from engine import read_site
from engine.writing import safe_files
from tests.engine.reading.builders import workbook, written
from ui import log
from ui.app.application import report_failures_to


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

    monkeypatch.setattr(safe_files, "_prepare", lock)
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
