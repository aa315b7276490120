import numpy as np
import pytest

from engine import Options, plan_waves
from tests.engine.planners.waves.builders import wave_site
from tests.ui.driver import picture, selected_row
from ui.planners.waves.close_up import layout
from ui.planners.waves.close_up.scene import CLOSING, JourneyScene
from ui.planners.waves.page import WaveViewMode

QUICK_HANDLING = {f"{machine}_handling": 0.01 for machine in ("crane", "rgv", "shuttle", "lift")}


@pytest.mark.parametrize("settings", [{}, {"tote_aisles": 3, "rgvs": 2}, {"rgv_travel": 0, **QUICK_HANDLING}])
def test_nothing_jumps_and_all_ends_where_it_belongs(settings):
    site = wave_site([{"A": 19, "B": 3}], {"A": (2, 25, 0), "B": (1, 4, 0)}, **settings)
    timeline = plan_waves(site, Options(method="demand")).timeline
    places = layout.CloseUpLayout(timeline.equipment)
    for journey in timeline.journeys.pallets:
        scene = JourneyScene(journey, places)
        beats = np.arange(0, scene.end + CLOSING, 0.05).tolist()
        for track in (scene.pallet, *scene.totes, *scene.machines.values()):
            way = np.array([track.at(beat).getRect() for beat in beats])
            assert abs(np.diff(way, axis=0)).max() < 45
        assert scene.pallet.at(journey.steps[1].end) == layout.PALLET_PLACE
        assert scene.pallet.at(beats[-1]) == scene.pallet.at(0)
        assert scene.cases_left(scene.end) == journey.pallet_cases - journey.visit.cases
        for track, (_, filled) in zip(scene.totes, scene.fills, strict=True):
            assert track.at(filled) == layout.TOTE_PLACE
            assert layout.TOTE_RACK.contains(track.at(beats[-1]))


def test_the_close_up_shows_first_and_follows_from_the_position_alone(planned):
    page = planned.page("waves")
    assert page.close_up.isVisible()
    page.playback.seek(20.5)
    first = picture(page.close_up)
    for detour in (3, 90.25):
        page.playback.seek(detour)
        assert (picture(page.close_up) != first).any()
        page.playback.seek(20.5)
        assert (picture(page.close_up) == first).all()


def test_a_row_and_the_followed_pallet_select_each_other(planned):
    page = planned.page("waves")
    table, timeline, skus = page.tables["Next refill"], page.state.timeline, page.plan.site.skus
    table.selectRow(4)
    followed = page.state.visit
    assert skus[timeline.visits[followed].sku] == selected_row(table)["sku"]
    spot = page.close_up.on_screen(layout.listed(2)).center()
    planned.click(page.close_up, spot)
    assert page.state.visit == followed + 2
    assert skus[timeline.visits[followed + 2].sku] == selected_row(table)["sku"]
    assert page.close_up.describe(spot).startswith(skus[timeline.visits[followed + 4].sku])


def test_the_whole_stores_show_the_same_moment(planned):
    page = planned.page("waves")
    page.playback.seek(page.state.timeline.journeys.first_steps[5] + 2.5)
    moment, position = page.state.time, page.playback.position
    planned.click(page.view_buttons[WaveViewMode.STORES])
    assert page.canvas is page.stores and page.state.time == pytest.approx(moment)
    planned.click(page.view_buttons[WaveViewMode.CLOSE_UP])
    assert page.canvas is page.close_up and page.playback.position == pytest.approx(position)
