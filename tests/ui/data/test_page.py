import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import rows_of
from ui.data import sheet_table
from ui.widgets import dialogs

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier
SELECT = QItemSelectionModel.SelectionFlag.ClearAndSelect


def sheet(driver, name):
    page = driver.page("data")
    page.show_sheet(name)
    QApplication.processEvents()
    return page, page.table, page.table.sheet_model


def type_into(driver, table, row, column, text, key=Key.Key_Return):
    table.go_to_cell(row, column)
    driver.qtbot.keyClick(table, text[0])
    driver.qtbot.keyClicks(editor := QApplication.focusWidget(), text[1:])
    if key:
        driver.qtbot.keyClick(editor, key)
        QApplication.processEvents()
        driver.finish()


def column_of(model, column):
    return [model.text(row, column) for row in range(len(model.rows))]


@pytest.mark.parametrize("at_once", [0, 10**9])
def test_rows_are_filtered_sorted_found_and_copied(driver, qtbot, monkeypatch, at_once):
    monkeypatch.setattr(sheet_table, "MAX_ROWS_WITHOUT_JOB", at_once)
    page, table, model = sheet(driver, "SKUs")
    qtbot.keyClicks(page.search, "BATH TOWEL")
    driver.until(lambda: len(model.rows) == 4)
    table.horizontalHeader().setSortIndicator(1, Qt.SortOrder.DescendingOrder)
    driver.finish()
    assert column_of(model, 1) == [f"Bath towel, {name}" for name in ("white", "rose", "navy", "grey")]
    table.selectRow(3)
    qtbot.keyClick(table, Key.Key_C, CONTROL)
    assert QGuiApplication.clipboard().text().startswith("BTH-112\tBath towel, grey\t")

    driver.click(page.all_button)
    driver.finish()
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: ">= 8")
    page.commands.filter(3)
    driver.finish()
    assert len(model.rows) == (driver.workspace.site.tables["SKUs"]["required_slots"] >= 8).sum() > 0

    page.show_sheet("Orders")
    driver.click(page.filter_button)
    qtbot.keyClicks(page.search, "so-29000")
    qtbot.keyClick(page.search, Key.Key_Return)
    driver.finish()
    assert (table.currentIndex().data(), len(model.rows)) == ("SO-29000", len(table.sheet))


def test_a_fault_is_shown_as_it_is_typed_listed_found_again_and_undone(planned, qtbot):
    page, table, _ = sheet(planned, "Orders")
    type_into(planned, table, 500, 2, "<b>x", key=None)
    assert "'<b>x' is not a number" in page.complaint.text()
    qtbot.keyClick(QApplication.focusWidget(), Key.Key_Return)
    planned.until(lambda: page.problems.findings)
    assert (table.currentIndex().row(), planned.workspace.current_plans) == (501, {})
    assert planned.page("zones").lacking.data_button.isVisible()

    sheet(planned, "Pods")
    planned.click(page.problems.viewport(), page.problems.visualItemRect(page.problems.item(0, 4)).center().toPointF())
    here = table.currentIndex()
    assert (page.sheet_name, here.row(), here.column(), here.data()) == ("Orders", 500, 2, "<b>x")
    assert "<b>" not in here.data(Qt.ItemDataRole.ToolTipRole)
    planned.command("undo")
    planned.finish()
    assert (page.problems.findings, len(planned.workspace.current_plans)) == ([], 4)
    planned.command("redo")
    assert table.currentIndex().data() == "<b>x"


def test_an_edit_marks_the_plans_that_it_outdates(planned):
    _, table, _ = sheet(planned, "Aisles")
    type_into(planned, table, 0, 1, "-50")
    assert "The Aisles sheet has changed" in planned.page("zones").strip.text.text()
    assert not planned.page("pods").strip.outdated


def test_a_skus_new_code_reaches_every_sheet_and_plan(planned):
    _, table, model = sheet(planned, "SKUs")
    old = model.text(0, 0)
    type_into(planned, table, 0, 0, "007")
    assert ("007" in planned.workspace.site.skus, old in planned.workspace.site.skus) == (True, False)
    assert "007" in planned.page("zones").tables["Slotting"].frame_model.frame["sku"].tolist()
    assert planned.workspace.outdated == {}


def test_rows_are_pasted_added_and_deleted(driver, qtbot):
    driver.load(pod_site(["A."], "B", ["AB"]))
    _, table, model = sheet(driver, "Orders")
    for text, row in (("7\t00123\r\n7\t'=B\r\n", 1), ("Qty\tItem\tOrder No.\n2\tC\t8\n", 3)):
        QGuiApplication.clipboard().setText(text)
        table.go_to_cell(row, 0)
        qtbot.keyClick(table, Key.Key_V, CONTROL)
    type_into(driver, table, 4, 0, "9", Key.Key_Tab)
    qtbot.keyClicks(QApplication.focusWidget(), "D")
    driver.command("data")  # any command takes what is typed
    driver.finish()
    assert rows_of(driver.workspace.site, "Orders", "order", "sku", "quantity") == [
        *(["O0", "A", 1], ["7", "00123", 1], ["7", "=B", 1], ["8", "C", 2], ["9", "D", 1])
    ]
    table.horizontalHeader().setSortIndicator(1, Qt.SortOrder.DescendingOrder)
    table.selectRow(1)
    qtbot.keyClick(table, Key.Key_Delete, CONTROL)
    assert column_of(model, 1) == ["D", "A", "=B", "00123"]
    driver.command("undo")
    assert column_of(model, 1) == ["D", "C", "A", "=B", "00123"]
    table.selectAll()
    qtbot.keyClick(table, Key.Key_C, CONTROL)
    assert "\t'=B\t" in QGuiApplication.clipboard().text()


@pytest.mark.parametrize(("name", "whole", "part"), [("Pods", "pod", "slot"), ("Locations", "aisle", "location")])
def test_the_drawings_are_edited_and_all_of_it_is_undone(driver, monkeypatch, name, whole, part):
    page, table, _ = sheet(driver, name)
    editor, start = page.editors[name], driver.workspace.draft
    rect = editor.floor.slot_rect(3) if name == "Pods" else editor.floor.rect_of(3)
    driver.click(editor.floor, editor.floor.on_screen(rect).center())
    assert table.currentIndex().row() == 3

    def counts_after(title):
        editor.commands[title].trigger()
        driver.finish()
        rows = driver.workspace.site.tables[name]
        return rows[whole].nunique() - len(start[name].keys(whole)), len(rows) - len(start[name])

    more, size = counts_after(f"Add {whole}")
    assert (more, counts_after(f"Add {part}")) == (1, (1, size + 1))
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: "NEW")
    counts_after("Put a SKU…")
    assert "NEW" in editor.about.text()
    assert counts_after(f"Remove {part}") == (1, size)
    table.go_to_cell(len(start[name]), 0)
    assert counts_after(f"Remove {whole}") == (0, 0)
    for _ in range(5):
        driver.command("undo")
    assert (driver.workspace.draft, driver.window.isWindowModified()) == (start, False)


def test_a_new_warehouse_is_laid_out_round_the_open_orders(driver):
    driver.command("new")
    dialog = driver.dialog()
    driver.click(dialog.files.numbers_button)
    for name, value in {"pods": 3, "slots": 4, "aisles": 2, "bays": 5, "levels": 2}.items():
        dialog.numbers.boxes[name].setValue(value)
    assert "12 pod slots and 40 picking locations" in dialog.numbers.summary.text()
    driver.click(dialog.next_button)
    driver.finish()
    counts = driver.workspace.status.counts
    assert (counts["orders"], counts["empty_slots"], counts["locations"]) == (6000, 12, 40)


def test_ctrl_d_fills_down_and_is_one_step_to_undo(driver, qtbot):
    _, table, model = sheet(driver, "SKUs")
    at = list(table.sheet.columns).index("weight")
    type_into(driver, table, 0, at, "77")
    before = column_of(model, at)
    table.selectionModel().select(QItemSelection(model.index(0, at), model.index(2, at)), SELECT)
    qtbot.keyClick(table, Key.Key_D, CONTROL)
    table.go_to_cell(3, at)
    qtbot.keyClick(table, Key.Key_D, CONTROL)
    assert column_of(model, at) == ["77"] * 4 + before[4:]
    driver.command("undo")
    assert column_of(model, at) == ["77"] * 3 + before[3:]


def test_removing_a_pod_says_what_it_held(driver):
    driver.load(pod_site(["AB.A", "C."], "", ["AB"]))
    page, *_ = sheet(driver, "Pods")
    said = []
    driver.workspace.status_message.connect(said.append)
    page.editors["Pods"].choose(0)
    page.editors["Pods"].commands["Remove pod"].trigger()
    assert said == ["It held A and B. Undo brings it back, with its stock."]


def test_the_keyboard_leaves_the_sheet_and_turns_to_the_next(driver, qtbot):
    page = driver.page("data")
    qtbot.keyClick(page.table, Key.Key_PageDown, CONTROL)
    assert page.sheet_name == "SKUs"
    qtbot.keyClick(page.table, Key.Key_Backtab, CONTROL)
    assert page.filter_button.hasFocus()
    qtbot.keyClick(page.filter_button, Key.Key_Tab)
    assert page.table.hasFocus()
