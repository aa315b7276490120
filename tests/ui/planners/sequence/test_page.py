import numpy as np
import pytest
from PySide6.QtCore import QPointF

from engine import Options, plan_sequence
from tests.engine.planners.sequence.builders import refill_site
from tests.ui.driver import picture, selected_row


def test_the_counter_and_the_gantt_chart_follow_the_playback(planned):
    page = planned.page("sequence")
    assert page.counter.counts() == (0, 0)
    planned.click(page.gantt, QPointF(page.gantt.x_of(9.5), 30))
    assert page.playback.position == 10
    planned.click(page.bar.buttons["last"])
    assert page.counter.counts() == (page.plan.figures["unit_trips"], page.plan.baseline["unit_trips"])


def test_clicking_a_waiting_pallet_goes_to_its_step(planned):
    page = planned.page("sequence")
    sku = int(page.plan.schedule.entering[5])
    planned.click(page.station, page.station.on_screen(page.station.pallet_rects()[sku]).center())
    assert selected_row(page.pallets).sku == page.plan.needs.code(sku)
    assert "takes its place" in page.bar.caption.text()


def test_other_buffers_outdate_the_sequence_until_it_is_run_again(planned):
    page, pods = planned.page("sequence"), planned.workspace.plans["pods"]
    page.buffers.setValue(7)
    planned.finish()
    assert page.strip.outdated
    page.settings.seconds.setValue(1)
    planned.click(page.run_button)
    planned.finish()
    assert (page.plan.problem.buffers, page.strip.outdated) == (7, "")
    assert planned.workspace.plans["pods"].assignment is pods.assignment


@pytest.mark.parametrize("buffers", [1, 3, 40])
def test_every_moment_of_a_small_refill_can_be_drawn(driver, buffers):
    site = refill_site(["AB", "BCDE", "A"], buffers)
    driver.load(site)
    driver.workspace.adopt({"sequence": plan_sequence(site, Options(iterations=100))})
    page, frames = driver.page("sequence"), set()
    for position in np.arange(0, page.playback.length + 0.1, 0.25):
        page.playback.seek(position)
        frames.add(picture(page).tobytes())
    assert len(frames) == 4 * page.playback.length + 1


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
    assert planned.workspace.plans["pods"].assignment is sample_plans["pods"].assignment
    assert page.plan.schedule.entering[:13].tolist() == begun.schedule.entering[:13].tolist()
    assert page.plan.figures["unit_trips"] < begun.figures["unit_trips"]
    planned.click(page.unfreeze_button)
    assert (page.plan.frozen_steps, page.buffers.isEnabled()) == (0, True)
