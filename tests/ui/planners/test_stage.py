"""The bones that every planner's page has."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from engine import Options, plan_site
from engine.planners.registry import PLANNERS
from tests.engine.reading.builders import read
from ui.widgets.headings import heading

HORIZONTAL = Qt.Orientation.Horizontal


def shown(widget, kind):
    return [each for each in widget.findChildren(kind) if each.isVisible()]


def area(widget):
    QApplication.processEvents()
    return widget.width() * widget.height()


def test_each_drawing_has_half_of_a_laptops_window_beside_an_assumption(start_window, sample, tmp_path):
    orders = sample.tables["Orders"][["order", "date", "sku", "quantity"]].to_csv(index=False)
    (driver := start_window()).load(read(tmp_path, orders))
    driver.window.resize(1366, 768)
    driver.workspace.adopt(plan_site(driver.workspace.site, Options(iterations=1000)))
    driver.finish()
    for name in PLANNERS:
        page = driver.page(name)
        assert {page.plan.answer(), "Example only"} <= {each.text() for each in shown(page, QLabel)}
        assert area(page.drawing) >= 1366 * 768 / 2, name
        assert area(driver.window) == 1366 * 768


def test_a_page_has_one_run_and_no_jargon_until_details_are_asked_for(planned):
    def jargon(page):
        return [each for each in shown(page, QLabel) if re.search("held.out|searched|optimal|Cannot go", each.text())]

    for name in PLANNERS:
        page = planned.page(name)
        runs = [each for each in shown(planned.window, QAbstractButton) if each.text() in ("Run", "Stop")]
        assert (runs, jargon(page)) == ([page.run_button], [])
        planned.click(page.stage_switches.details)
        assert jargon(page) or name == "sequence"  # which has nothing held out, and not always a proof


def test_f5_does_what_the_run_in_sight_does(driver, runs):
    for name in ("zones", "overview"):
        driver.page(name)
        driver.command("run")
    assert runs == [["zones"], None]


def test_one_key_gives_the_drawing_the_window_and_leaving_gives_the_bars_back(planned, qtbot):
    page, window = planned.page("zones"), planned.window
    usual = area(page.drawing)
    for way_back in (Qt.Key.Key_F11, Qt.Key.Key_Escape):
        qtbot.keyClick(page.canvas, Qt.Key.Key_F11)
        planned.until(lambda: area(page.drawing) > 0.8 * area(window))
        qtbot.keyClick(page.canvas, way_back)
        planned.until(lambda: area(page.drawing) == usual)
    qtbot.keyClick(page.canvas, Qt.Key.Key_F11)
    planned.page("data")
    assert window.status.isVisible() and planned.page("zones").run_button.isVisible()


def test_the_lists_open_at_their_first_row_with_plain_headings_and_can_take_the_page(planned):
    for name in PLANNERS:
        page = planned.page(name)
        planned.command("list")
        QApplication.processEvents()
        assert page.canvas.isVisible() and page.tabs.currentWidget().rowAt(0) == 0, name
        for model in (table.model() for table in page.tables.values()):
            headings = [model.headerData(at, HORIZONTAL) for at in range(model.columnCount())]
            assert all(each[0].isupper() and "_" not in each for each in headings)
        planned.click(page.stage_switches.whole_list)
        planned.until(lambda page=page: page.tabs.width() > 0.95 * page.width())
        planned.command("whole-list")
        assert page.canvas.isVisible() and page.tabs.isVisible()


@pytest.mark.parametrize(
    ("name", "words"),
    [("crane_tasks", "Crane tasks"), ("seed_sku", "Seed SKU"), ("saved_percent", "Saved (%)"), ("My_run", "My_run")],
)
def test_a_columns_name_is_worded(name, words):
    assert heading(name) == words


def test_watching_plays_from_the_start(planned):
    for name in PLANNERS:
        page = planned.page(name)
        page.playback.seek(5)
        planned.page("overview")
        planned.window.overview.watch_wanted.emit(name)
        assert (page.isVisible(), page.playback.playing, page.playback.position) == (True, True, 0)


def test_tab_reaches_every_button_and_space_presses_it(planned, qtbot):
    for name in PLANNERS:
        page, reached = planned.page(name), set()
        for _ in range(80):
            qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
            reached.add(QApplication.focusWidget())
        buttons = [each for each in shown(page, QAbstractButton) if each.isEnabled() and each.parent() != page.search]
        # Of a group of switches, Tab reaches the one that is down, and the arrows reach the others.
        assert [each.text() for each in buttons if each not in reached and not each.group()] == []
        page.stage_switches.details.setFocus()
        qtbot.keyClick(page.stage_switches.details, Qt.Key.Key_Space)
        assert (page.stage_switches.details.isChecked(), page.playback.playing) == (True, False)


def test_the_arrows_go_between_switches_that_have_the_keyboard(planned, qtbot):
    page = planned.page("pods")
    _, after, changes = page.view_buttons.values()
    after.setFocus()
    qtbot.keyClick(after, Qt.Key.Key_Right)
    assert changes.hasFocus() and not page.playback.moving


def test_a_number_typed_under_advanced_counts_once_the_panel_closes(driver, qtbot):
    settings = driver.page("pods").settings
    driver.click(settings.disclosure)
    settings.seed.selectAll()
    qtbot.keyClicks(settings.seed, "42")
    settings.disclosure.panel.hide()
    assert driver.workspace.options["pods"].seed == 42


def test_many_warnings_leave_the_drawing_its_half_until_they_are_unfolded(planned):
    page, notes = planned.page("zones"), [f"Warning {number} {'is long and ' * 8}ends here." for number in range(6)]
    for count, is_cut in ((2, False), (6, True)):
        page.strip.show_notes([], notes[:count])
        planned.until(lambda: page.strip.height() > page.strip.fontMetrics().height() * 2)
        assert area(page.drawing) >= area(planned.window) / 2
        assert (page.strip.more_button.isVisible(), page.strip.text.text().endswith("…")) == (is_cut, is_cut)
    planned.click(page.strip.more_button)
    assert page.strip.text.text().splitlines() == notes


def test_the_keyboard_pans_a_drawing(planned, qtbot):
    canvas = planned.page("pods").canvas
    canvas.look_at(canvas.world.center(), scale := 3 * canvas.scale)
    planned.until(lambda: canvas.scale == pytest.approx(scale))
    right = canvas.view.right() + 0.2 * canvas.view.width()
    qtbot.keyClick(canvas, Qt.Key.Key_Right, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(canvas, Qt.Key.Key_A)  # or Qt takes Ctrl as held in the tests that follow
    planned.until(lambda: canvas.view.right() > right)


def test_no_page_shows_before_a_warehouse_is_open(start_window, sample):
    driver = start_window()
    assert not driver.window.overview.isVisible()
    driver.load(sample)
    assert driver.window.overview.isVisible()
