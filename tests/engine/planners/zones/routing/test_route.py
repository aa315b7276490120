"""What holds for every route."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Options, plan_zones
from engine.arrays import CSR, ints
from engine.planners.zones.layout import Layout
from engine.planners.zones.routing import route_for
from engine.site.routes import ROUTES
from tests.engine.planners.zones.builders import picking, zone_site

AISLES = [
    (2, "x", "..A..............B"),
    (6, "x", "...C....D.E"),
    (10, "x", "..................F"),
    (14, "x", ".G"),
    (18, "x", "....H"),
]


def todays_plan(route, aisles, order, cross_aisles=(20,)):
    site = zone_site(aisles, [order], **picking(route, cross_aisles=cross_aisles))
    return plan_zones(site, Options(method="today", holdout=0))


# All walk 2 × 18 m across. Returns add 2 × (18 + 11 + 19 + 2 + 5) m, and the S-shape 4 × 20 + 2 × 5 m. The next two
# add 2 × 20 m, 2 × (1 + 2) m in the third and fourth aisle, and 2 × (9 + 9) or 2 × 11 m in the second.
@pytest.mark.parametrize(
    ("route", "metres"), [("return", 146), ("s-shape", 126), ("midpoint", 118), ("largest-gap", 104), ("shortest", 100)]
)
def test_the_figures_and_the_playback_follow_the_sites_route(route, metres):
    plan = todays_plan(route, AISLES, "ABCDEFGH")
    (path,) = plan.walks.paths(0, 1)
    assert (plan.figures["distance"], plan.walks.table["metres_in_plan"][0], path.length) == (metres,) * 3
    assert f"{metres} m in 1 trip" in plan.walks.caption(0)


def test_a_path_can_cross_at_the_rear_and_pick_on_its_way_down():
    (path,) = todays_plan("s-shape", AISLES[:2], "ABCDE").walks.paths(0, 1)
    assert list(zip(path.offset, path.depth, strict=True)) == [(0, 0), (2, 0), (2, 20), (6, 20), (6, 0), (0, 0)]
    assert path.on_cross_aisle.all()
    # The first aisle is entered after 2 m, and the second from the rear after 26 m.
    assert path.picked_at.tolist() == [2 + 3, 2 + 18, 26 + 16, 26 + 11, 26 + 9]


def test_a_return_picks_on_its_way_in_and_starts_on_the_depots_left():
    layout = Layout(zone_site([(2, "x", "ABC"), (-3, "x", "D"), (-1, "x", "E")], ["A"]))
    path = route_for(layout).path(ints([0, 2, 3, 4]))
    assert path.offset.tolist() == [0, -1, -1, -1, -3, -3, -3, 2, 2, 2, 0]
    assert path.depth[~path.on_cross_aisle].tolist() == [1, 1, 3]
    assert path.picked_at.tolist() == [12 + 1, 12 + 3, 5 + 1, 1 + 1]


def test_the_midpoint_itself_is_served_from_the_front():
    aisles = [(1, "x", "A"), (2, "x", "B.C"), (3, "x", "D")]
    assert todays_plan("midpoint", aisles, "ABCD", [6]).figures["distance"] == 2 * 3 + 2 * 6 + 2 * 3
    assert todays_plan("midpoint", aisles, "ABCD", [5.5]).figures["distance"] == 2 * 3 + 2 * 5.5 + 2 * (1 + 2.5)


def test_without_a_sheet_the_rear_cross_aisle_lies_behind_the_deepest_location():
    assert todays_plan("s-shape", [(1, "x", "A..."), (2, "x", "B")], "AB", []).figures["distance"] == 4 + 2 * 5.5


@pytest.mark.parametrize("name", ROUTES)
@given(offsets=st.lists(st.integers(-6, 9), min_size=1, max_size=6, unique=True), data=st.data())
def test_a_path_is_as_long_as_its_trip_and_passes_every_pick(name, offsets, data):
    cross_aisles = [*data.draw(st.sets(st.integers(1, 5), max_size=2)), data.draw(st.integers(6, 8))]
    aisles, depths = [(offset, "x", "." * 7) for offset in offsets], {"depth": [*range(7)] * len(offsets)}
    route = route_for(layout := Layout(zone_site(aisles, ["A"], depths, **picking(name, cross_aisles=cross_aisles))))
    picks = ints(data.draw(st.lists(st.integers(0, len(layout) - 1), min_size=1, max_size=10)))  # with repeats
    path = route.path(picks)
    assert [path.length] == route.lengths(CSR(ints([0, len(picks)]), picks)).tolist()
    assert not (np.diff(path.offset) * np.diff(path.depth)).any()
    assert set(path.depth[1:][np.diff(path.offset) != 0]) <= {0, *cross_aisles}
    assert np.interp(path.picked_at, path.metres, path.depth) == pytest.approx(layout.depth[picks])
    assert np.interp(path.picked_at, path.metres, path.offset) == pytest.approx(layout.offset[layout.aisle_of[picks]])
