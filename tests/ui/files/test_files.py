import shutil
import sys
import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from engine import read_site
from engine.reading.importing import ImportMode
from engine.writing import safe_files
from tests.engine.reading.builders import rows_of, told, workbook, written
from ui import log
from ui.app.application import report_failures_to

ODD = "Bon;Ding;Datum\n1;A;03/04/2025\n"


def choose(box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


def test_the_import_dialog_maps_asks_and_remembers(driver, tmp_path, pick, answers):
    pick(written(tmp_path, ODD, "week 1.csv"))
    driver.command("open")
    dialog = driver.dialog()
    assert (dialog.import_button.isEnabled(), dialog.form.preview.table.item(0, 2).text()) == (False, "A")
    choose(dialog.form.columns["order"], 0)
    choose(dialog.form.columns["sku"], 1)
    driver.click(dialog.import_button)
    assert "either the day or the month" in driver.dialog().questions.message.text()
    choose(dialog.form.answers["dates"], "month-first")
    driver.click(dialog.import_button)
    driver.finish()

    pick(written(tmp_path, ODD.replace("1;A;03", "2;B;05"), "week 2.csv"))
    driver.command("import")
    assert driver.dialog().mode is ImportMode.APPEND
    driver.click(driver.dialog().import_button)
    driver.finish()
    assert [f"{date:%b}" for (date,) in rows_of(driver.workspace.site, "Orders", "date")] == ["Mar", "May"]
    driver.command("undo")
    assert len(driver.workspace.draft["Orders"]) == 1


def test_the_dialog_asks_with_examples_and_shows_what_is_left_out(driver, tmp_path):
    rows = "1,K1,T7,2\n1,K2,T8,1\n2,K1,T8,-1\n2,K3,T7,4\n3,K2,T9,1\nTotal,,,7\n"
    driver.window.opener.open(written(tmp_path, f"Order,Item,Article,Qty\n{rows}", "export.csv"))
    dialog = driver.dialog()
    answers = dialog.questions.buttons
    assert [each.text() for each in answers] == ["'Item' (K1, K2, K3)", "'Article' (T7, T8, T9)"]
    assert not dialog.import_button.isEnabled()
    assert dialog.form.columns["sku"].itemText(3).endswith("(T7, T8, T9)")

    driver.click(answers[1])
    driver.finish()
    preview = dialog.form.preview
    assert preview.summary.text() == "3 orders, 4 lines, 3 SKUs, 8 pieces, no dates, 2 rows left out"
    preview.tabs.setCurrentIndex(1)
    shown = [(preview.table.verticalHeaderItem(at).text(), preview.table.item(at, 0).text()) for at in range(2)]
    assert shown == [("7", "with totals"), ("4", "with returns or cancellations")]
    driver.click(dialog.import_button)
    driver.finish()
    assert driver.workspace.site.skus.tolist() == ["T7", "T8", "T9"]


def test_the_dialog_asks_whether_a_list_is_stock_or_orders(driver, tmp_path):
    stock = written(tmp_path, "Order,Item,Bin\n7,A,X-01-1\n8,B,X-02-1\n", "list.csv")
    driver.window.opener.start_import([written(tmp_path, "order,sku\n1,A\n1,B\n"), stock])
    dialog = driver.dialog()
    assert (dialog.list.currentRow(), dialog.import_button.isEnabled()) == (1, False)
    driver.click(next(each for each in dialog.questions.buttons if each.text() == "Aisle stock"))
    driver.finish()
    dialog.modes[None].setChecked(True)
    driver.click(dialog.import_button)
    driver.finish()
    assert rows_of(driver.workspace.site, "Locations", "sku") == [["A"], ["B"]]


def test_a_file_with_only_a_header_holds_up_no_import(driver, tmp_path):
    driver.window.opener.start_import([written(tmp_path, "order,sku\n1,A\n"), written(tmp_path, "Bon,Ding\n", "b.csv")])
    driver.click(driver.dialog().import_button)
    driver.finish()
    assert "b.csv has no rows of data" in told(driver.workspace.site)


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
