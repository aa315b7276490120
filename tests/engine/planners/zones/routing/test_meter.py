import weakref

from engine.arrays import CSR, ints
from engine.planners.zones.layout import Layout
from engine.planners.zones.routing import measuring, route_for
from engine.planners.zones.routing.meter import meter_for
from engine.site.routes import ROUTES
from tests.engine.planners.zones.builders import picking, zone_site


def meter_of(route):
    site = zone_site([(2, "x", "A"), (4, "x", ".B"), (6, "x", "C")], ["A"], **picking(route, cross_aisles=[10]))
    return meter_for(route_for(Layout(site)).new_tables())


def test_one_compiled_loop_serves_all_routes_side_by_side():
    meters = {route: meter_of(route) for route in ROUTES}
    metres = {route: measuring.lengths_of(meter, CSR(ints([0, 2]), ints([0, 3])))[0] for route, meter in meters.items()}
    assert (metres["return"], metres["shortest"], metres["s-shape"]) == (12 + 4, 12 + 4, 12 + 20)
    assert len(measuring._measure_all.signatures) == 1


def test_a_meter_keeps_the_arrays_that_it_has_the_addresses_of():
    meter = meter_of("shortest")
    working_space = weakref.ref(meter.tables.reach)
    assert working_space().ctypes.data in meter.packed
    del meter
    assert working_space() is None
