import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.arrays import ints
from engine.planners.zones.geometry import AisleGeometry
from engine.planners.zones.layout import Layout
from engine.planners.zones.routing import route_for
from engine.site.picking import route_faults
from engine.site.routes import ROUTES
from tests.engine.planners.zones.builders import picking, zone_cases, zone_site

cross_aisles = st.lists(st.sampled_from((0.2, 1, 1.5, 2, 2.1, 3.5, 4, 7)), max_size=3, unique=True)


def overlaps_a_location(geometry, left, top, width, height):
    x, y, across, down = geometry.cells.T + np.array([[1e-6], [1e-6], [-2e-6], [-2e-6]])
    return ((x < left + width) & (left < x + across) & (y < top + height) & (top < y + down)).any()


@given(zone_cases(), cross_aisles)
def test_each_location_has_its_own_place_on_the_floor_clear_of_the_cross_aisles(case, depths):
    geometry = AisleGeometry(Layout(zone_site(*case, **picking(cross_aisles=depths))))
    centres = geometry.cells[:, :2] + geometry.cells[:, 2:] / 2
    assert [geometry.location_at(x, y) for x, y in centres] == list(range(len(centres)))
    assert geometry.cross_aisles.tolist() == sorted(depths)
    lanes = [geometry.lane(wing, depth) for wing in geometry.wings for depth in depths]
    assert not any(overlaps_a_location(geometry, *lane) for lane in lanes)
    assert (np.diff(geometry.along(np.arange(0, 9, 0.1))) > 0).all()


@given(zone_cases(), cross_aisles, st.sampled_from(list(ROUTES)))
def test_no_path_runs_through_a_rack(case, depths, route):
    site = zone_site(*case, **picking(cross_aisles=depths, pickers="one"))
    layout = Layout(site if route_faults(site, route) else site.with_setting("route", route))
    geometry, path = AisleGeometry(layout), route_for(layout).path(ints(np.arange(len(layout))))
    corners = np.column_stack((path.offset, geometry.y_of(path.aisle, path.depth)))
    for at in np.flatnonzero(np.diff(geometry.base[path.aisle]) == 0):  # a storey is left by a line across the page
        one, other = corners[at : at + 2]
        assert not overlaps_a_location(geometry, *np.minimum(one, other), *abs(one - other))


def test_an_aisle_of_reserve_gives_way_to_the_one_that_is_walked():
    aisles, reserve = [(2, "x", "A"), (2, "x", "A"), (6, "x", "B")], {"reserve": ["yes", "", ""]}
    geometry = AisleGeometry(Layout(zone_site(aisles, ["AB"], reserve, **picking("s-shape"))))
    assert geometry.direction.tolist() == [1, -1, -1]


def test_a_rack_has_its_levels_in_natural_order_and_takes_sides_in_turn():
    locations = {"depth": [1] * 6, "level": ["10", "9", "", "10", "9", "B"]}
    geometry = AisleGeometry(Layout(zone_site([(2, "x", "ABCDEF")], ["A"], locations)))
    left, right = geometry.rack_of(0), geometry.rack_of(3)
    assert (left.locations.tolist(), left.shelf.tolist()) == ([0, 1, 2, 5], [2, 1, 0, 3])
    assert (right.locations.tolist(), right.shelf.tolist()) == ([3, 4], [1, 0])
