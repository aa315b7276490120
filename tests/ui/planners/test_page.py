import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent

from tests.ui.driver import picture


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


@pytest.mark.parametrize("name", ["pods", "sequence", "waves"])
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


def test_a_click_on_the_slider_goes_straight_there(planned):
    page = planned.page("pods")
    slider = page.bar.slider
    planned.click(slider, QPointF(slider.width() / 4, slider.height() / 2))
    assert page.playback.position == pytest.approx(page.playback.length / 4, rel=0.05)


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
    settings.disclosure.panel.hide()
    driver.click(page.run_button)
    driver.finish()
    assert sum(sum(row.values()) for row in page.plan.details["operator_use"].values()) == 200
