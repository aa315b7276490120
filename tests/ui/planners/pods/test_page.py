import numpy as np
from PySide6.QtCore import Qt

from engine import Options
from engine.planners.pods import evaluate
from tests.engine.planners.pods.builders import WORKED_ORDERS, pod_site
from tests.ui.driver import drag, picture, selected_row
from ui.planners.pods.state import PodViewMode


def centre(page, slot):
    return page.floor.on_screen(page.floor.slot_rect(slot)).center()


def test_a_dragged_placement_moves_locks_and_survives_a_run(planned):
    page = planned.page("pods")
    before = page.plan
    source = int(before.timeline.slots[0])
    target = next(
        slot for slot in np.flatnonzero(before.assignment < 0)[::-1].tolist() if not before.objection(source, slot)
    )
    drag(planned, page.floor, centre(page, source), centre(page, target))
    assert (page.plan.assignment[target], page.plan.assignment[source]) == (before.assignment[source], -1)
    assert page.plan.figures == evaluate.figures(before.problem, page.plan.assignment) != before.figures
    assert (page.state.selected, page.lock_button.text()) == (target, "Unlock")
    planned.finish()
    assert "sequence" in planned.workspace.outdated

    page.settings.seconds.setValue(1)
    planned.click(page.run_button)
    planned.finish()
    assert (page.plan.assignment[target], page.plan.locked) == (before.assignment[source], {target})
    planned.click(page.unlock_button)
    assert not page.plan.locked


def test_a_placement_goes_from_the_front_view_to_the_floor_but_not_onto_stored_stock(driver):
    driver.load(pod_site(["A.", "D.", "."], "BC", WORKED_ORDERS))
    driver.workspace.options["pods"] = Options(iterations=2000, holdout=0)
    driver.workspace.run(["pods"])
    driver.finish()
    page = driver.page("pods")
    page.select(1)
    for target, visits, words in ((2, 6, "stored stock stays put"), (4, 8, "B goes into pod P3")):
        drag(
            driver,
            page.front,
            page.front.slot_rects()[1].center(),
            page.front.mapFromGlobal(page.floor.mapToGlobal(centre(page, target))),
        )
        assert page.plan.figures["pod_visits"] == visits
        assert words in page.bar.caption.text()


def test_locking_changes_no_plan(planned):
    page = planned.page("pods")
    page.select(-1)
    assert not page.lock_button.isEnabled()
    slot = int(page.plan.timeline.slots[3])
    planned.click(page.floor, centre(page, slot))
    planned.click(page.lock_button)
    assert (planned.workspace.plans["pods"].locked, planned.workspace.outdated) == ({slot}, {})


def test_before_after_and_changes_differ(planned):
    page, pictures = planned.page("pods"), []
    for view, assignment in zip(
        PodViewMode, (page.state.slots.stored, page.plan.assignment, page.plan.assignment), strict=True
    ):
        planned.click(page.view_buttons[view])
        assert np.array_equal(page.state.assignment, assignment)
        pictures.append(picture(page.floor).tobytes())
    assert len(set(pictures)) == 3


def test_selecting_in_the_drawing_selects_in_the_table_and_back(planned):
    page = planned.page("pods")
    slots, timeline = page.state.slots, page.plan.timeline
    slot = timeline.slots[40]
    point = page.floor.on_screen(page.floor.slot_rect(slot)).center()
    planned.click(page.floor, point)
    assert f"pod {selected_row(page.table).pod}, slot {selected_row(page.table).slot}" == slots.place(slot)
    assert list(page.front.slot_rects()) == list(slots.of_pod(slots.pod_of[slot]))
    assert f"Incoming: {slots.site.label(page.plan.assignment[slot])}" in page.floor.describe(point)

    page.table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    page.table.selectRow(0)
    assert slots.site.skus[page.plan.assignment[page.state.selected]] == max(page.plan.sheets()["Pod plan"]["sku"])


def test_search_leads_to_the_sku(planned, qtbot):
    page = planned.page("pods")
    qtbot.keyClicks(page.search, "french press, st")
    qtbot.keyClick(page.search, Qt.Key.Key_Return)
    assert page.state.slots.site.names[page.state.assignment[page.state.selected]] == "French press, steel"


def test_pods_show_their_codes_or_else_each_block_has_a_sign(planned):
    floor = planned.page("pods").floor
    floor.grab()
    assert floor.shows_codes and not floor.signs
    floor.zoom(0.1)
    planned.until(lambda: floor.grab() and not floor.shows_codes)
    assert [code for _, code in floor.signs] == [f"P{block}1" for block in range(9)]


def test_the_keyboard_moves_the_selected_placement(planned, monkeypatch):
    page = planned.page("pods")
    plan, source = page.plan, page.state.selected
    target = next(slot for slot in np.flatnonzero(plan.assignment < 0).tolist() if not plan.objection(source, slot))
    monkeypatch.setattr("ui.widgets.dialogs.ask_text", lambda *_: plan.problem.slots.place(target))
    planned.command("move")
    planned.finish()
    assert (page.plan.assignment[target], page.plan.locked) == (plan.assignment[source], {target})
