from hypothesis import given

from engine.planners.zones.geometry import AisleGeometry
from engine.planners.zones.layout import Layout
from tests.engine.planners.zones.builders import (
    zone_cases,
    zone_site,
)


@given(zone_cases())
def test_each_location_has_its_own_place_on_the_floor(case):
    geometry = AisleGeometry(Layout(zone_site(*case)))
    centres = geometry.cells[:, :2] + geometry.cells[:, 2:] / 2
    assert [geometry.location_at(x, y) for x, y in centres] == list(range(len(centres)))
