from itertools import pairwise

import numpy as np
from PySide6.QtCore import Qt

from engine import Options, plan_zones
from engine.planners.zones import evaluate
from engine.site.building import site_of
from tests.engine.planners.zones.builders import zone_site
from tests.ui.driver import drag
from ui.planners.zones.state import PLAN, TODAY, ZonePlaybackMode


def centre(page, location):
    return page.floors.plan.on_screen(page.floors.plan.rect_of(location)).center()


def run(driver, page):
    page.settings.seconds.setValue(1)
    driver.click(page.run_button)
    driver.finish()


def test_a_dragged_sku_changes_the_distance_at_once_and_survives_a_run(planned):
    page = planned.page("zones")
    before = page.plan
    source = int(before.problem.picks[before.slotting].argmax())
    sku = int(before.slotting[source])
    target = next(each for each in np.flatnonzero(before.slotting < 0).tolist() if not before.objection(sku, each))
    drag(planned, page.floors.plan, centre(page, source), centre(page, target))
    assert page.plan.slotting[target] == sku
    assert page.plan.figures == evaluate.figures_of(before.problem, page.plan.slotting)
    assert page.plan.figures["distance"] > before.figures["distance"]
    run(planned, page)
    assert (page.plan.slotting[target], page.plan.pins) == (sku, {target})


def test_a_sku_can_be_kept_as_today(planned):
    page = planned.page("zones")
    timeline = page.plan.timeline
    planned.click(page.floors.plan, centre(page, timeline.targets[1]))
    planned.click(page.keep_button)
    planned.until(lambda: page.plan.pins)
    assert page.plan.slotting[timeline.sources[1]] == timeline.skus[1]


def test_a_click_on_the_saving_curve_takes_that_plan_and_caps_the_next_run(driver, sample, short_runs):
    # Only for single orders and without levels is the distance what a run makes least.
    driver.load(site_of(sample.draft.with_sheets_from({"Levels": {}}).with_setting("cart_orders", 1)))
    driver.workspace.adopt({"zones": plan_zones(driver.workspace.site, Options(iterations=100_000, threads=2))})
    driver.finish()
    page = driver.page("zones")
    point = page.plan.saving_curve[-3]
    driver.click(page.savings, page.savings.on_screen(point["moves"], point["saving"]))
    driver.until(lambda: page.plan.moves == point["moves"])
    assert page.tables["Moves"].model().rowCount() == len(page.plan.timeline)
    run(driver, page)
    assert page.plan.moves <= point["moves"]
    assert page.plan.figures["distance"] <= point["distance"]


def test_the_window_recommends_the_plan_that_pays_back_in_13_weeks(planned):
    page = planned.page("zones")
    run(planned, page)
    assert (page.plan.options.payback_weeks, page.plan.recommended.moves) == (13, page.plan.moves)
    assert 0 < page.plan.moves < page.plan.saving_points[-1].moves
    assert page.plan.estimate["payback_weeks"] < 13


def test_orders_without_dates_are_planned_without_a_payback_time(driver):
    driver.load(zone_site([(1, "x", "AB")], [*"BBBA"]))
    assert driver.workspace.options["zones"].payback_weeks is None
    assert not driver.page("zones").rules.payback.isEnabled()
    driver.workspace.change_settings({"orders_a_week": 500})
    driver.finish()
    assert driver.workspace.options["zones"].payback_weeks == 13


def test_the_metres_of_an_order_count_up_to_its_distance(planned):
    page = planned.page("zones")
    planned.click(page.mode_buttons[ZonePlaybackMode.ORDERS])
    walked = []
    for position in (7.05, 7.2, 8):
        page.playback.seek(position)
        walked.append([page.state.walked(side) for side in (TODAY, PLAN)])
    order = page.plan.walks.table.iloc[7]
    assert 0 < walked[0][TODAY] < walked[1][TODAY] < walked[2][TODAY]
    assert np.round(walked[2], 1).tolist() == [order["metres_today"], order["metres_in_plan"]]


def test_a_setting_changes_the_estimate_and_outdates_nothing(planned):
    page = planned.page("zones")
    weeks = page.plan.estimate["payback_weeks"]
    page.rules.estimate["move_minutes"].setValue(2 * page.plan.site.settings["move_minutes"])
    planned.finish()
    assert (page.plan.estimate["payback_weeks"], planned.workspace.outdated) == (2 * weeks, {})


def test_every_moment_of_a_small_plan_can_be_drawn(driver):
    driver.load(zone_site([(0, "x", "AB"), (0, "x", "C"), (0, "y", "D.")], [*"BBBDN", "ACN"], {"pinned": [*"nnynn"]}))
    driver.workspace.options["zones"] = Options(iterations=2000, holdout=0)
    driver.workspace.run(["zones"])
    driver.finish()
    page = driver.page("zones")
    for mode in ZonePlaybackMode:
        driver.click(page.mode_buttons[mode])
        for position in np.arange(0, page.playback.length + 0.1, 0.5).tolist():
            page.playback.seek(position)
            page.floors.grab()
        assert page.state.slottings[PLAN].tolist() == page.plan.slotting.tolist()


def test_carts_opens_on_one_that_the_plan_shortens_and_play_walks_only_that(planned):
    page = planned.page("zones")
    planned.click(page.mode_buttons[ZonePlaybackMode.ORDERS])
    cart, page.playback.speed = page.playback.step, 50
    assert page.state.walked(PLAN) < page.state.walked(TODAY)
    planned.click(page.bar.buttons["play"])
    assert (page.playback.step, round(page.state.walked(TODAY))) == (cart, 0)
    planned.until(lambda: not page.playback.playing)
    assert page.playback.position == cart + 1


def test_aisles_too_narrow_for_their_codes_have_one_every_few(driver):
    driver.load(zone_site([(3 * aisle, "x", "....") for aisle in range(1, 80)] + [(0, "x", "AB")], ["AB"]))
    signs = [rect for rect, _ in driver.page("zones").floors.plan.aisle_signs()]
    assert 15 < len(signs) < 80 and not any(one.intersects(other) for one, other in pairwise(signs))


def test_the_keyboard_moves_the_selected_sku_and_a_wrong_code_is_asked_again(planned, monkeypatch):
    page = planned.page("zones")
    plan, sku = page.plan, int(page.plan.timeline.skus[0])
    target = next(each for each in np.flatnonzero(plan.slotting < 0).tolist() if not plan.objection(sku, each))
    typed = ["nowhere", plan.problem.layout.codes[target].lower()]
    monkeypatch.setattr("ui.widgets.dialogs.ask_text", lambda *_: typed.pop(0))
    page.select(sku)
    planned.command("move")
    planned.finish()
    assert (page.plan.slotting[target], page.plan.pins, typed) == (sku, {target}, [])


def test_the_arrows_and_enter_take_a_plan_from_the_saving_curve(planned, qtbot):
    page = planned.page("zones")
    moves, position = [each.moves for each in page.plan.saving_points], page.playback.position
    fewer = moves[moves.index(page.plan.moves) - 1]
    page.savings.setFocus()
    qtbot.keyClick(page.savings, Qt.Key.Key_Left)
    assert page.playback.position == position and not page.playback.moving
    qtbot.keyClick(page.savings, Qt.Key.Key_Return)
    planned.finish()
    assert (page.plan.moves, page.savings.hasFocus()) == (fewer, True)
