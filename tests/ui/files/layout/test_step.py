import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from engine import Monitor, Reading, read_site
from engine.project.opening import open_files
from engine.site.bins.model import BY_CODE, LayoutChoices
from tests.engine.reading.builders import written
from tests.ui.driver import choose, drag, picture
from tests.ui.files.exports import COMPACT, bins, order_export, pick_list, stock_report
from ui.files.document import checked


@pytest.fixture
def layout_of(driver):
    def layout_of(*paths):
        if paths:
            driver.window.document.take(checked(open_files(paths, Reading(), Monitor()), Monitor()))
        driver.command("layout")
        return driver.dialog()

    return layout_of


def mark(driver, pane, first, last, role):
    cells = pane.marker.cells()
    drag(driver, pane.marker, cells[first].center(), cells[last].center())
    assert pane.marker.menu.isVisible()
    next(action for action in pane.marker.menu.actions() if action.text() == f"&{role}").trigger()
    pane.marker.menu.close()
    driver.finish()


def test_a_choice_redraws_the_aisles_and_only_what_was_touched_is_kept(driver, layout_of, tmp_path):
    dialog = layout_of(order_export(tmp_path), stock_report(tmp_path, bins()))
    pane = dialog.layout_step.aisles
    form, before = pane.form, picture(pane.view.canvas)
    assert [name for name, tag in form.assumed.items() if tag.isVisible()] == ["bay_length", "aisle_spacing", "depot"]
    assert not form.unit.isVisible()
    form.bay_length.setFocus()
    form.bay_length.selectAll()
    driver.qtbot.keyClicks(form.bay_length, "2\r")
    form.facing.click()
    choose(form.zones, 3)
    driver.finish()
    assert dialog.isVisible() and pane.summary.text().startswith("3 aisles up to 6 m long")
    assert not form.assumed["bay_length"].isVisible() and not np.array_equal(before, picture(pane.view.canvas))
    driver.click_through()
    layout = driver.workspace.draft.layout
    assert layout.choices == LayoutChoices(bay_length=2, facing=True, zones=3)
    assert layout.assumed.keys() == {"pattern", "aisle_spacing", "depot"}

    form = layout_of().layout_step.aisles.form
    assert (form.bay_length.value(), form.facing.isChecked(), form.zones.currentData()) == (2, True, 3)
    form.checked.click()
    driver.finish()
    assert not any(tag.isVisible() for tag in form.assumed.values())
    driver.click_through()
    assert driver.workspace.draft.layout.choices == layout.choices._replace(checked=True)


def test_the_depot_the_cross_aisles_and_the_zones_reach_the_sheets(driver, layout_of, tmp_path):
    dialog = layout_of(stock_report(tmp_path, [*bins(), *bins("B-0{}-{:02}-{}")]))
    pane = dialog.layout_step.aisles
    choose(pane.form.depot, "A-02")
    choose(pane.form.zones, BY_CODE)
    driver.qtbot.keyClicks(pane.form.cross_aisles, "3, x")
    driver.finish()
    assert "numbers with commas" in pane.form.complaint.text() and not dialog.next_button.isEnabled()
    driver.qtbot.keyClick(pane.form.cross_aisles, Qt.Key.Key_Backspace)
    driver.qtbot.keyClicks(pane.form.cross_aisles, "40")
    driver.finish()
    assert "between two bays" in pane.cautions.text()
    driver.click_through()
    tables = driver.workspace.site.tables
    assert tables["Aisles"]["offset"].tolist() == [-4, 0, 4, 8, 12, 16]
    assert (tables["Aisles"]["zone"].tolist(), tables["Cross aisles"]["depth"].iloc[0]) == (list("AAABBB"), 10.5)


def test_a_click_marks_a_whole_part_and_the_guess_comes_back(driver, layout_of, tmp_path):
    pane = layout_of(stock_report(tmp_path, bins("R{0}-0{2}-{1:02}"))).layout_step.aisles  # the level comes first
    guessed = pane.summary.text()
    assert guessed.startswith("3 aisles up to 6 m long") and not pane.guess_button.isVisible()
    mark(driver, pane, 4, 4, "Level")
    mark(driver, pane, 6, 6, "Bay")
    assert pane.summary.text().startswith("3 aisles up to 18 m long")
    driver.click(pane.guess_button)
    driver.finish()
    assert (pane.summary.text(), pane.marker.marks[4]) == (guessed, "bay")


def test_a_code_without_separators_is_marked_by_dragging_and_by_the_keys(driver, layout_of, tmp_path):
    pane = layout_of(stock_report(tmp_path, bins("{}{:02}0{}"))).layout_step.aisles
    mark(driver, pane, 3, 4, "Level")
    pane.marker.setFocus()
    for _ in range(3):
        driver.qtbot.keyClick(pane.marker, Qt.Key.Key_Left)
    driver.qtbot.keyClick(pane.marker, Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    driver.qtbot.keyClick(pane.marker, Qt.Key.Key_Space)
    driver.qtbot.keyClick(pane.marker.menu, Qt.Key.Key_B)
    driver.click_through()
    assert driver.workspace.draft.layout.choices.pattern == "{aisle:1}{bay:2}{level}"
    assert driver.workspace.draft["Aisles"].keys("aisle") == {"1", "2", "3"}


def test_codes_that_do_not_match_are_listed_and_gaps_are_filled(driver, layout_of, tmp_path):
    codes = bins(COMPACT)
    pane = layout_of(stock_report(tmp_path, [*codes[:4], *codes[6:], "DOCK"])).layout_step.aisles
    assert [pane.unmatched.item(at).text() for at in range(pane.unmatched.count())] == ["DOCK"]
    assert "shows no empty bins" in pane.gaps_text.text()
    pane.fill_gaps.click()
    pane.leave_out.click()
    driver.finish()
    assert "36 bins (2 empty)" in pane.summary.text() and pane.unmatched.isVisible()
    driver.click_through()
    assert driver.workspace.draft["Locations"].keys("location") == {*codes, "dock"}
    assert driver.window.data.isVisible()  # where it is to be given its aisle


def test_it_cannot_be_confirmed_while_most_codes_have_no_place(driver, layout_of, tmp_path):
    dialog = layout_of(stock_report(tmp_path, [aisle + bay for aisle in "ABC" for bay in "ABCD"]))
    pane = dialog.layout_step.aisles
    assert "most of them" in pane.unmatched_text.text() and not dialog.next_button.isEnabled()
    mark(driver, pane, 0, 0, "Aisle")
    mark(driver, pane, 1, 1, "Bay")
    assert pane.summary.text().startswith("3 aisles up to 12 m long") and dialog.next_button.isEnabled()


def test_coordinates_have_a_unit_and_no_measures(driver, layout_of, tmp_path):
    pane = layout_of(pick_list(tmp_path)).layout_step.aisles
    form = pane.form
    assert (form.unit.currentText(), form.assumed["unit"].isVisible()) == ("millimetres", True)
    assert not any(each.isVisible() for each in (form.bay_length, form.aisle_spacing, form.facing, form.alternating))
    choose(form.unit, "cm")
    driver.finish()
    assert pane.summary.text().startswith("2 aisles up to 45 m long")


def test_the_codes_of_pod_stock_are_marked_too(driver, layout_of, tmp_path):
    rows = "".join(f"P{pod}-{side}-{slot},K{pod}{side}{slot}\n" for pod in "123" for side in "AB" for slot in "12")
    dialog = layout_of(written(tmp_path, f"location,sku\n{rows}", "Pod stock.csv"))
    pane = dialog.layout_step.pods
    assert pane.isVisible() and pane.summary.text() == "6 pods, 12 slots, 12 SKUs"
    mark(driver, pane, 5, 5, "Ignored")
    assert "Mark the pod and the slot" in pane.hint.text() and not dialog.next_button.isEnabled()
    mark(driver, pane, 3, 5, "Slot")
    driver.click_through()
    assert driver.workspace.draft["Pods"].keys("pod") == {"p1", "p2", "p3"}


def test_changes_by_hand_are_replaced_only_after_a_warning(driver, layout_of, tmp_path, answers):
    layout_of(stock_report(tmp_path, bins())).reject()
    draft = driver.workspace.draft
    driver.workspace.edit(
        "typing", edited := draft.with_sheets(draft["Aisles"].with_value("offset", np.array([2]), 40.0))
    )
    dialog = layout_of()
    assert dialog.layout_step.warning.isVisible()
    dialog.layout_step.aisles.form.alternating.click()
    answers.extend(["Cancel", "Replace them"])
    driver.click(driver.dialog().next_button)
    assert dialog.isVisible() and driver.workspace.draft is edited
    driver.click_through()
    assert driver.workspace.site.tables["Aisles"]["offset"].max() == 10


def test_the_pencil_leads_to_the_layout_and_a_change_plans_again(driver, tmp_path, short_runs):
    driver.load(read_site([order_export(tmp_path), stock_report(tmp_path, bins())]))
    driver.click((page := driver.page("zones")).run_button)
    driver.finish()
    before = page.plan.baseline["distance"]
    driver.click(next(each for each in page.findChildren(QToolButton) if each.toolTip() == "Change the layout"))
    dialog = driver.dialog()
    dialog.layout_step.aisles.form.bay_length.setValue(1)
    driver.click(dialog.next_button)
    driver.finish()
    assert (driver.workspace.outdated, page.plan.baseline["distance"] < before) == ({}, True)
