from dataclasses import replace

import numpy as np
import pytest

from engine import Options
from tests.engine.planners.waves.builders import wave_site
from ui.planners.waves.equipment_dialog import EquipmentDialog
from ui.planners.waves.page import WaveViewMode
from ui.planners.waves.state import clock_text


def test_a_click_on_the_load_chart_plays_that_wave(planned):
    page = planned.page("waves")
    planned.click(page.view_buttons[WaveViewMode.CHARTS])
    page.charts.grab()
    planned.click(page.charts.loads, page.charts.loads.on_screen(110, 1))
    planned.until(lambda: page.wave.value() == 110)
    assert page.close_up.isVisible()
    assert page.state.timeline.formula_hours == page.plan.after.once.hours[110 - 1]
    assert f"it takes {clock_text(3600 * page.state.timeline.hours)}" in page.machines.text.text()


def test_the_positions_curve_names_the_plan_and_the_baseline(planned):
    page = planned.page("waves")
    planned.click(page.view_buttons[WaveViewMode.CHARTS])
    page.charts.grab()
    chart = page.charts.positions
    for figures, title in zip(page.plan.long_runs, (page.plan.baseline_title, "This plan"), strict=True):
        said = chart.describe(chart.on_screen(figures["peak_totes"], figures["hours"]))
        assert said == f"{title}\n{figures['hours']:,.1f} hours, {figures['peak_totes']:,} positions"


def test_a_task_leads_to_its_pallet(planned):
    page = planned.page("waves")
    task = page.plan.sheets()["Wave tasks"].iloc[-1]
    page.tables["Wave tasks"].selectRow(task.name)
    planned.until(lambda: page.wave.value() == task["wave"])
    assert f"fetches a pallet of {task['sku']} " in page.bar.caption.text()
    assert page.tables["Wave tasks"].currentIndex().row() == task.name


def test_other_equipment_shows_its_bottleneck_and_outdates_the_plan(planned):
    page = planned.page("waves")
    planned.click(page.equipment_button)
    dialog = page.findChild(EquipmentDialog)
    dialog.boxes["pallet_aisles"].setValue(9)
    assert dialog.verdict.text().startswith("The RGVs hold the pallet store to 270 tasks")
    dialog.accept()
    planned.finish()
    assert (planned.workspace.site.settings["pallet_aisles"], list(planned.workspace.outdated)) == (9, ["waves"])


@pytest.mark.parametrize("view", [WaveViewMode.CLOSE_UP, WaveViewMode.STORES])
def test_every_moment_of_a_small_wave_can_be_drawn(driver, view):
    driver.load(wave_site([{"A": 9, "B": 3}], {"A": (2, 5, 1), "B": (1, 4, 0)}, tote_aisles=2, rgv_travel=0))
    driver.workspace.options["waves"] = Options(method="demand")
    driver.workspace.run(["waves"])
    driver.finish()
    page = driver.page("waves")
    page.set_view(view)
    for position in np.arange(0, page.playback.length + 0.1, 0.5).tolist():
        page.playback.seek(position)
        page.canvas.grab()
    ending = page.canvas.grab().toImage()
    page.playback.seek(0)
    assert page.canvas.grab().toImage() != ending
    page.playback.seek(page.playback.length)
    assert page.canvas.grab().toImage() == ending


def test_watch_plays_from_the_start_even_a_stopped_plan_that_is_not_yet_simulated(planned):
    stopped = replace(planned.workspace.plans["waves"], stopped=True, sweeps=None)
    planned.page("waves").set_view(WaveViewMode.CHARTS)
    planned.page("overview")
    planned.workspace.adopt({"waves": stopped})
    planned.window.watch("waves")
    page = planned.window.pages["waves"]
    assert page.state.timeline is None
    planned.until(lambda: page.playback.position > 0)
    assert page.close_up.isVisible() and page.playback.playing and page.state.visit == 0
