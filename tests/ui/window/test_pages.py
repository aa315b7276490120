import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent

from engine import Options, plan_sequence
from tests.builders import refill_site
from ui.planners.pods.state import View


def picture(widget):
    image = widget.grab().toImage()
    return np.array(image.constBits()).astype(int)


def selected_row(table):
    (row,) = table.selectionModel().selectedRows()
    return table.frame_model.frame.iloc[table.frame_model.rows[row.row()]]


@pytest.mark.parametrize("name", ["pods", "sequence"])
def test_the_drawing_follows_from_the_position_alone(planned, name):
    page = planned.page(name)
    page.playback.seek(20.5)
    page.canvas.redraw()
    fresh = picture(page.canvas)
    for detour in (3, 90.25):
        page.playback.seek(detour)
        assert np.mean(abs(picture(page.canvas) - fresh) > 60) > 0.002
        page.playback.seek(20.5)
        assert np.mean(abs(picture(page.canvas) - fresh) > 60) < 0.0002  # amended edges are smoothed twice


@pytest.mark.parametrize("name", ["pods", "sequence"])
def test_keys_play_pause_and_step(planned, qtbot, name):
    page = planned.page(name)
    playback = page.playback
    playback.seek(5)
    for key, position in ((Qt.Key.Key_Right, 6), (Qt.Key.Key_Left, 5), (Qt.Key.Key_Home, 0)):
        qtbot.keyClick(page.canvas, key)
        planned.until(lambda: not playback.moving)
        assert playback.position == position
    qtbot.keyClick(page.canvas, Qt.Key.Key_Space)
    planned.until(lambda: playback.position > 0)
    qtbot.keyClick(page.canvas, Qt.Key.Key_Space)
    assert not playback.playing
    page.search.setFocus()
    qtbot.keyClicks(page.search, "a b")
    assert (page.search.text(), playback.playing) == ("a b", False)


def test_before_after_and_changes_differ(planned):
    page, pictures = planned.page("pods"), []
    for view, filling in zip(View, (page.state.slots.stored, page.plan.filling, page.plan.filling), strict=True):
        planned.click(page.view_buttons[view])
        assert np.array_equal(page.state.filling, filling)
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
    assert f"Incoming: {slots.site.label(page.plan.filling[slot])}" in page.floor.describe(point)

    page.table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    page.table.selectRow(0)
    assert slots.site.skus[page.plan.filling[page.state.selected]] == max(page.plan.sheets()["Pod plan"]["sku"])


def test_the_wheel_zooms_about_the_pointer(planned):
    floor, point = planned.page("pods").floor, QPointF(200, 100)
    spot, scale = floor.in_world(point), floor.scale
    buttons, keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    floor.wheelEvent(
        QWheelEvent(point, point, QPoint(), QPoint(0, 960), buttons, keys, Qt.ScrollPhase.NoScrollPhase, False)
    )
    floor.grab()
    assert floor.scale > 4 * scale
    assert (floor.in_world(point) - spot).manhattanLength() < 1e-6
    planned.command("fit")
    planned.until(lambda: floor.scale == pytest.approx(scale))


def test_search_leads_to_the_sku(planned, qtbot):
    page = planned.page("pods")
    qtbot.keyClicks(page.search, "french press, st")
    qtbot.keyClick(page.search, Qt.Key.Key_Return)
    assert page.state.slots.site.names[page.state.filling[page.state.selected]] == "French press, steel"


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
    assert page.banner.isVisible()
    page.settings.seconds.setValue(1)
    planned.click(page.run_button)
    planned.finish()
    assert (page.plan.problem.buffers, page.banner.isVisible()) == (7, False)
    assert planned.workspace.plans["pods"].filling is pods.filling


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


def test_a_click_on_the_slider_goes_straight_there(planned):
    page = planned.page("pods")
    slider = page.bar.slider
    planned.click(slider, QPointF(slider.width() / 4, slider.height() / 2))
    assert page.playback.position == pytest.approx(page.playback.length / 4, rel=0.05)
