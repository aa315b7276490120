"""Routes, carts, cross aisles, racks and reserve, through the widgets."""

import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF, Qt

from engine import Options
from engine.site.picking import cross_aisle_depths
from engine.site.routes import ROUTES
from tests.engine.planners.zones.builders import picking, zone_site
from tests.ui.driver import drag, picture, selected_row
from ui.planners.zones.cells import RESERVE
from ui.planners.zones.state import PLAN, TODAY, ZonePlaybackMode

AISLES, ORDERS = [(2, "x", "ABCD"), (6, "y", "EFGH")], ["AH", "DE", "H", "CG", "HD"]
FACING = [(2, "x", "AB"), (2, "y", "CD")]


def zones_page(driver, site, method=None):
    driver.load(site)
    if method:
        driver.workspace.options["zones"] = Options(method=method, holdout=0)
        driver.workspace.run(["zones"])
        driver.finish()
    page = driver.page("zones")
    driver.finish()
    return page


@pytest.fixture
def user(start_window):
    return start_window()


def chosen_routes(page):
    return [name for name, button in page.picking.routes.buttons.items() if button.isChecked()]


def at_depth(floor, depth):
    """Gives a point of the first aisle's lane."""
    geometry = floor.state.geometry
    y = geometry.y_of(np.array([0]), np.array([float(depth)]))[0]
    return floor.on_screen(QRectF(geometry.layout.offset[0], y, 0, 0)).center()


def depths(driver):
    driver.finish()
    return cross_aisle_depths(driver.workspace.site).tolist()


def aisle_editor(driver, site):
    driver.load(site)
    driver.page("data").show_sheet("Locations")
    driver.finish()
    return driver.window.data.editors["Locations"]


def test_the_panel_sets_the_picking_and_undo_takes_it_back(user):
    page, workspace = zones_page(user, zone_site(AISLES, ORDERS), "today"), user.workspace
    user.click(page.picking_button)
    user.click(page.picking.routes.buttons["midpoint"])
    user.qtbot.keyClick(page.picking.cart_orders, Qt.Key.Key_Up)
    user.qtbot.keyClick(page.picking.pickers, Qt.Key.Key_Down)
    user.finish()
    assert [workspace.site.settings[name] for name in ("route", "cart_orders", "pickers")] == ["midpoint", 2, "one"]
    assert page.strip.outdated and chosen_routes(page) == ["midpoint"]
    assert page.picking_button.text() == "How do you pick? Midpoint, 2 orders a cart ▾"
    for _ in range(3):
        user.command("undo")
    user.finish()
    assert not page.strip.outdated and chosen_routes(page) == ["return"]
    assert (page.picking.cart_orders.text(), page.picking.pickers.currentText()) == ("1 order a cart", "By zone")


def test_space_chooses_the_route_that_has_the_keyboard(user):
    page = zones_page(user, zone_site(AISLES, ORDERS), "frequency")
    user.click(page.picking_button)
    (button := page.picking.routes.buttons["s-shape"]).setFocus()
    user.qtbot.keyClick(button, Qt.Key.Key_Space)
    assert not page.playback.playing
    user.finish()
    assert (user.workspace.site.settings["route"], button.accessibleName()) == ("s-shape", "Route: S-shape")


def test_tab_goes_along_the_settings_as_they_are_shown(user):
    page = zones_page(user, zone_site(AISLES, ORDERS))
    page.picking_button.setFocus()
    user.qtbot.keyClick(page.picking_button, Qt.Key.Key_Space)
    for control in (*page.picking.routes.buttons.values(), page.picking.cart_orders, page.picking.pickers):
        assert control.hasFocus()
        user.qtbot.keyClick(control, Qt.Key.Key_Tab)
    user.qtbot.keyClick(page.picking_button.panel, Qt.Key.Key_Escape)
    fields = page.picking_button, page.rules.max_moves, page.settings.seconds
    for control in (*fields, page.settings.disclosure, page.run_button):
        assert control.hasFocus()
        user.qtbot.keyClick(control, Qt.Key.Key_Tab)


def test_each_route_is_pictured_by_its_own_path_as_the_manual_counts_it(user):
    page = zones_page(user, zone_site(AISLES, ORDERS))
    user.click(page.picking_button)
    user.finish()
    buttons = page.picking.routes.buttons
    assert [button.path.length for button in buttons.values()] == [106, 92, 88, 84, 68]
    pictures = {button.grab().copy(4, 4, 120, 80).toImage().constBits().tobytes() for button in buttons.values()}
    assert len(pictures) == len(ROUTES)


def test_the_pages_load_without_numba():
    code = "import sys, ui.app.window; print('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


def test_a_route_that_cannot_walk_the_layout_says_why_and_changes_nothing(user):
    page = zones_page(user, zone_site(FACING, ["AC"]))
    user.click(page.picking_button)
    user.click(button := page.picking.routes.buttons["s-shape"])
    assert "A0 and A1 both lie at 2 m" in user.message() and "A0 and A1" in button.toolTip()
    assert (chosen_routes(page), user.workspace.history.to_undo) == (["return"], "")


def test_a_route_that_put_the_data_in_error_can_be_changed_on_the_page(user):
    page, workspace = zones_page(user, zone_site(FACING, ["AC"])), user.workspace
    workspace.change_settings({"route": "s-shape"})
    user.finish()
    assert workspace.site is None
    user.click(page.remedy.routes.buttons["return"])
    user.finish()
    assert page.picking_button.isVisible() and chosen_routes(page) == ["return"]
    workspace.change_settings({"cart_orders": -1})
    user.finish()
    assert workspace.site is None and not page.remedy.isVisible()


def test_the_floor_follows_the_route_and_the_pickers(user):
    page = zones_page(user, zone_site(AISLES, ORDERS))
    assert page.state.geometry.cross_aisles.tolist() == []
    user.click(page.picking_button)
    user.click(page.picking.routes.buttons["s-shape"])
    user.finish()
    assert page.state.geometry.cross_aisles.tolist() == [5.5]
    assert "5.5 m in" in page.floors.plan.describe(at_depth(page.floors.plan, 5.5))
    page.picking.pickers.setCurrentIndex(1)
    user.finish()
    assert len(page.state.geometry.layout.zone_codes) == 1


def test_the_close_up_fits_its_panel_with_a_pinned_sku(planned):
    page = planned.page("zones")
    page.select(int(page.plan.timeline.skus[0]))
    planned.click(page.pin_button)
    planned.finish()
    assert all(each.width() >= each.sizeHint().width() for each in (page.pin_button, page.keep_button))
    assert page.unpin_button.isVisible() and planned.window.height() == 728


def test_a_cross_aisle_is_added_dragged_and_removed_in_the_editor(user):
    editor = aisle_editor(user, zone_site(AISLES, ORDERS, **picking("shortest")))
    floor = editor.floor
    user.click(floor, floor.on_screen(floor.rect_of(0)).center())
    editor.commands["Add cross aisle"].trigger()
    assert depths(user) == [1.5, 5.5] and floor.isVisible()
    drag(user, floor, at_depth(floor, 1.5), at_depth(floor, 3.3))
    assert depths(user) == [3.5, 5.5]
    assert "3.5 m in" in editor.about.text() and "Only the route Shortest" in floor.describe(at_depth(floor, 3.5))
    editor.commands["Remove cross aisle"].trigger()
    assert depths(user) == [5.5] and not editor.commands["Remove cross aisle"].isEnabled()
    for before in ([3.5, 5.5], [1.5, 5.5], [5.5]):
        user.command("undo")
        assert depths(user) == before


def test_the_editor_keeps_the_rear_cross_aisle_behind_the_locations_for_a_route_that_needs_it(user):
    editor = aisle_editor(user, zone_site(AISLES, ORDERS, **picking("s-shape", cross_aisles=(1.5, 5))))
    drag(user, editor.floor, at_depth(editor.floor, 5), at_depth(editor.floor, 3.5))
    assert "behind the last cross aisle at 3.5 m" in editor.about.text()
    user.click(editor.floor, at_depth(editor.floor, 5))
    editor.commands["Remove cross aisle"].trigger()
    assert "behind the last cross aisle at 1.5 m" in user.message()
    assert depths(user) == [1.5, 5]


def test_a_cross_aisle_dragged_on_the_page_outdates_the_plan_and_can_be_dragged_on(user):
    page = zones_page(user, zone_site(AISLES, ORDERS, **picking("shortest", cross_aisles=(1.5, 5))), "today")
    floor = page.floors.plan
    for old, new in ((1.5, 2.5), (2.5, 3.5)):
        drag(user, floor, at_depth(floor, old), at_depth(floor, new))
        assert depths(user) == [new, 5] and page.strip.outdated


@pytest.mark.parametrize("route", ROUTES)
def test_a_cart_is_walked_whole_and_called_a_cart(user, route):
    site = zone_site(AISLES, ORDERS, **picking(route, 2, (2.5, 5), pickers="one"))
    page = zones_page(user, site, "frequency")
    user.click(button := page.mode_buttons[ZonePlaybackMode.ORDERS])
    assert (button.text(), page.tabs.tabText(1), page.playback.noun, page.playback.length) == (
        "Carts",
        "Carts",
        "cart",
        3,
    )
    frames = []
    for position in (0.1, 0.5, 1):
        page.playback.seek(position)
        frames.append(picture(page.floors.today).tobytes())
    assert len(set(frames)) == 3 and page.bar.caption.text().startswith("Cart 1 (order ")
    (path,) = page.state.paths[TODAY]
    assert sorted(site.skus[page.plan.today[path.picks]]) == [*"ADEH"]
    row = selected_row(page.orders)
    assert [page.state.walked(side) for side in (TODAY, PLAN)] == [row["metres_today"], row["metres_in_plan"]]


def shelved_site():
    """Has one rack of two bays and three levels. A's reserve lies above it."""
    locations = {"depth": [1, 1, 1, 3, 3, 3], "level": ["10", "9", "11"] * 2, "reserve": ["", "", "yes", "", "", ""]}
    levels = picking(levels={"9": 7, "10": 4, "11": 12})
    return zone_site([(2, "x", "ABACD.")], [*"DDDAB"], locations, **levels)


def test_the_rack_shows_the_levels_in_order_and_shares_the_selection(user):
    page = zones_page(user, shelved_site(), "frequency")
    rack, floor = page.rack, page.floors.plan
    user.click(page.rack_button)
    user.finish()
    centres = [QPointF(x + width / 2, y + height / 2) for x, y, width, height in rack.cells(TODAY).tolist()]
    assert centres[2].y() < centres[0].y() < centres[1].y() and centres[0].x() < centres[3].x()
    assert "level 9, 7 s\nD" in rack.describe(centres[4])
    before = picture(floor)
    user.click(rack, centres[4])
    assert page.about.text().startswith("D\n") and (picture(floor) != before).any()
    before = picture(rack)
    user.click(floor, empty := floor.on_screen(floor.rect_of(5)).center())
    assert (picture(rack) != before).any() and "level 11, 12 s" in floor.describe(empty)
    assert page.about.text() == "A0-6 is empty."


def test_the_rack_follows_a_click_on_the_floor_and_needs_levels(user):
    page = zones_page(user, zone_site(AISLES, ORDERS, {"level": ["1"] * 8}))
    for location, rack in ((6, [4, 5, 6, 7]), (1, [0, 1, 2, 3])):
        user.click(page.floors.plan, page.floors.plan.on_screen(page.floors.plan.rect_of(location)).center())
        assert page.rack.rack.locations.tolist() == rack
    assert page.rack_button.isVisible()
    assert not zones_page(user, zone_site(AISLES, ORDERS)).rack_button.isVisible()


def test_reserve_has_a_look_of_its_own_and_is_never_picked(user):
    page = zones_page(user, shelved_site(), "frequency")
    floor = page.floors.today
    picking_face, reserve = (floor.on_screen(floor.rect_of(location)) for location in (0, 2))
    image = floor.grab().toImage()
    colours = [image.pixelColor((rect.topRight() + QPointF(-3, 3)).toPoint()) for rect in (picking_face, reserve)]
    assert colours[1].saturation() < colours[0].saturation()
    assert RESERVE in page.legend.keys and "Reserve" in floor.describe(reserve.center())
    page.set_mode(ZonePlaybackMode.ORDERS, 4)
    assert page.state.paths[TODAY][0].picks.tolist() == [0] and 2 not in page.state.paths[PLAN][0].picks
