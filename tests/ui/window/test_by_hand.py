import numpy as np
from PySide6.QtCore import Qt

from engine import Options, plan_sequence
from engine.planners.pods import evaluate
from tests.builders import WORKED_ORDERS, pod_site


def centre(page, slot):
    return page.floor.on_screen(page.floor.slot_rect(slot)).center()


def drag(driver, widget, start, end):
    driver.qtbot.mousePress(widget, Qt.MouseButton.LeftButton, pos=start.toPoint())
    driver.qtbot.mouseMove(widget, end.toPoint())
    widget.grab()
    driver.qtbot.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=end.toPoint())
    driver.until(lambda: not driver.workspace.edits.busy)


def test_a_dragged_placement_moves_locks_and_survives_a_run(planned):
    page = planned.page("pods")
    before = page.plan
    source = int(before.timeline.slots[0])
    target = next(
        slot for slot in np.flatnonzero(before.filling < 0)[::-1].tolist() if not before.objection(source, slot)
    )
    drag(planned, page.floor, centre(page, source), centre(page, target))
    assert (page.plan.filling[target], page.plan.filling[source]) == (before.filling[source], -1)
    assert page.plan.figures == evaluate.figures(before.problem, page.plan.filling) != before.figures
    assert (page.state.selected, page.lock_button.text()) == (target, "Unlock")
    planned.finish()
    assert "sequence" in planned.workspace.outdated

    page.settings.seconds.setValue(1)
    planned.click(page.run_button)
    planned.finish()
    assert (page.plan.filling[target], page.plan.locked) == (before.filling[source], {target})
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
    assert not page.lock_button.isEnabled()
    slot = int(page.plan.timeline.slots[3])
    planned.click(page.floor, centre(page, slot))
    planned.click(page.lock_button)
    assert (planned.workspace.plans["pods"].locked, planned.workspace.outdated) == ({slot}, {})


def test_a_frozen_beginning_stays_and_the_rest_improves(planned, sample, sample_plans):
    begun = plan_sequence(sample, Options(method="random"), pod_plan=sample_plans["pods"])
    planned.workspace.adopt({"sequence": begun})
    page = planned.page("sequence")
    page.pallets.selectRow(12)
    assert page.freeze_button.text() == "Freeze up to step 10"
    planned.click(page.freeze_button)
    assert not page.buffers.isEnabled()
    page.settings.seconds.setValue(1)
    planned.command("run")
    planned.finish()
    assert planned.workspace.plans["pods"].filling is sample_plans["pods"].filling
    assert page.plan.schedule.entering[:13].tolist() == begun.schedule.entering[:13].tolist()
    assert page.plan.figures["unit_trips"] < begun.figures["unit_trips"]
    planned.click(page.thaw_button)
    assert (page.plan.frozen_steps, page.buffers.isEnabled()) == (0, True)


def test_a_published_method_runs_with_its_own_parameters(driver):
    page = driver.page("pods")
    settings = page.settings
    driver.click(settings.disclosure)
    for method in ("vns", "alns"):
        settings.method.setCurrentIndex(settings.method.findData(method))
    assert settings.parameters["cooling"].text() in ("0.998", "0,998")
    settings.parameters["runs"].setValue(1)
    settings.parameters["intervals"].setValue(2)
    settings.seconds.setValue(3600)
    driver.click(page.run_button)
    driver.finish()
    assert sum(sum(row.values()) for row in page.plan.details["operator_use"].values()) == 200
