import numpy as np
import pytest
from hypothesis import given

from engine import Options, plan_zones
from engine.planners.zones import evaluate
from engine.planners.zones.floor import Floor
from engine.planners.zones.layout import Layout
from engine.planners.zones.problem import zone_problem
from tests.engine.planners.zones.builders import distance_by_definition, stock_of, zone_cases, zone_site

TODAY = Options(method="today", holdout=0)


@pytest.mark.parametrize(("zones", "metres", "trips"), [("xy", 28, 2), ("xx", 24, 1)])
def test_the_worked_example(zones, metres, trips):
    plan = plan_zones(zone_site([(2, zones[0], "..A.B"), (6, zones[1], "C")], ["ABC"]), TODAY)
    assert plan.figures == {"distance": metres, "zone_trips": trips, "lines_per_trip": 3 / trips}


def test_a_zone_waits_for_the_slowest_of_each_order():
    table = plan_zones(zone_site([(1, "x", "A"), (4, "y", "B")], ["AB", "A"]), TODAY).sheets()["Zone replay"]
    today = table[table["slotting"] == "today"]
    assert today["distance"].tolist() == [8, 10]
    assert today["utilisation_percent"].tolist() == [57.1, 71.4]  # of 10 + 4 m


@given(zone_cases())
def test_the_evaluator_and_the_drawn_routes_follow_the_definition(case):
    aisles, orders = case
    plan = plan_zones(zone_site(aisles, orders), Options(method="random", holdout=0))
    by_order = [distance_by_definition(aisles, stock_of(plan), [order]) for order in orders]
    assert plan.figures["distance"] == sum(by_order)
    assert plan.walks.table["metres_in_plan"].tolist() == by_order
    assert [sum(route.metres[-1] for route in plan.walks.routes(n, 1)) for n in range(len(orders))] == by_order


@given(zone_cases())
def test_each_location_has_its_own_place_on_the_floor(case):
    floor = Floor(Layout(zone_site(*case)))
    centres = floor.cells[:, :2] + floor.cells[:, 2:] / 2
    assert [floor.location_at(x, y) for x, y in centres] == list(range(len(centres)))


@pytest.mark.parametrize(
    ("slotting", "complaint"),
    [([0, 0, -1], "no location"), ([1, 0, -1], "pinned"), ([0, -1, 1], "does not fit")],
)
def test_a_broken_slotting_is_caught(slotting, complaint):
    limits = {"pinned": ["yes", "", ""], "size": ["", "", 1]}
    site = zone_site([(1, "x", "AB.")], ["AB"], limits, {"size": {"A": 1, "B": 2}})
    with pytest.raises(AssertionError, match=complaint):
        evaluate.check(zone_problem(site, TODAY), np.array(slotting, np.int32))
