import pytest
from hypothesis import given

from engine import Options, plan_zones
from engine.planners.zones import evaluate
from engine.planners.zones.evaluate_kernels import split_into_trips
from tests.engine.planners.zones.builders import (
    distance_by_definition,
    picking,
    problem_of,
    slotting_from,
    stock_in,
    stock_of,
    zone_cases,
    zone_site,
)

TODAY = Options(method="today", holdout=0)


@pytest.mark.parametrize(("zones", "metres", "trips"), [("xy", 28, 2), ("xx", 24, 1)])
def test_the_worked_example(zones, metres, trips):
    plan = plan_zones(zone_site([(2, zones[0], "..A.B"), (6, zones[1], "C")], ["ABC"]), TODAY)
    assert plan.figures == {
        "distance": metres,
        "pick_hours": pytest.approx(metres / 3600),
        "zone_trips": trips,
        "lines_per_trip": 3 / trips,
    }


def test_a_cart_takes_the_next_orders_and_goes_once_to_each_of_their_zones():
    site = zone_site([(1, "x", "AC"), (4, "y", "B")], ["A", "AC", "B", "AB", "C"], **picking(cart_orders=2))
    plan = plan_zones(site, TODAY)
    assert (plan.figures["distance"], plan.figures["zone_trips"]) == (6 + (10 + 4) + 6, 4)
    assert plan.figures["lines_per_trip"] == 7 / 4


def test_one_picker_walks_all_zones_in_one_trip():
    site = zone_site([(2, "x", "..A.B"), (6, "y", "C")], ["ABC"], **picking(pickers="one"))
    assert plan_zones(site, TODAY).figures["distance"] == 24


def test_each_line_of_a_cart_takes_its_levels_seconds():
    sheets = picking(cart_orders=2, levels={"low": 7, "top": 10}, walking_speed=0.5)
    plan = plan_zones(zone_site([(1, "x", "AB")], ["A", "AB"], {"level": ["LOW", "top"]}, **sheets), TODAY)
    assert (plan.goal, plan.figures["distance"]) == ("pick_hours", 6)
    assert plan.figures["pick_hours"] == pytest.approx((6 / 0.5 + 7 + 7 + 10) / 3600)


def test_the_saving_and_its_hours_count_the_levels_and_the_held_out_carts():
    sheets = picking(cart_orders=2, levels={"top": 10, "waist": 1}, walking_speed=2, orders_a_week=3600)
    site = zone_site([(1, "x", "A.")], ["A"] * 20, {"level": ["top", "waist"]}, **sheets)
    plan = plan_zones(site, Options(method="frequency", holdout=0.25))
    before, after = 3 * 4 / 2 + 5 * 10, 3 * 6 / 2 + 5 * 1  # seconds, for five orders on three carts
    assert plan.saving["percent"] == pytest.approx(100 * (1 - after / before))
    assert plan.estimate["hours_saved_a_week"] == pytest.approx((before - after) / 5)


@pytest.mark.parametrize("method", ["best", "frequency", "random"])
def test_a_reserve_location_is_never_picked_from_filled_or_emptied(method):
    site = zone_site([(1, "x", "A.BA.")], ["A", "A", "B"], {"reserve": ["yes", "yes", "yes", "", ""]})
    plan = plan_zones(site, Options(method=method, holdout=0, iterations=1000))
    assert plan.baseline["distance"] == 2 * 10 + 12  # B is new, and goes to the last location
    assert (stock_of(plan)[:3], sorted(stock_of(plan)[3:])) == ("A.B", ["A", "B"])
    assert plan.applied()["Locations"].columns["location"].to_array().tolist() == plan.problem.layout.codes.tolist()
    assert "is a reserve location" in plan.objection(0, 1)


def test_a_zone_waits_for_the_slowest_of_each_order():
    table = plan_zones(zone_site([(1, "x", "A"), (4, "y", "B")], ["AB", "A"]), TODAY).sheets()["Zone replay"]
    today = table[table["slotting"] == "today"]
    assert today["distance"].tolist() == [8, 10]
    assert today["utilisation_percent"].tolist() == [57.1, 71.4]  # of 10 + 4 m


@given(zone_cases())
def test_the_evaluator_and_the_drawn_paths_follow_the_definition(case):
    aisles, orders = case
    plan = plan_zones(zone_site(aisles, orders), Options(method="random", holdout=0))
    by_order = [distance_by_definition(aisles, stock_of(plan), [order]) for order in orders]
    assert plan.figures["distance"] == sum(by_order)
    assert plan.walks.table["metres_in_plan"].tolist() == by_order
    assert [sum(path.length for path in plan.walks.paths(n, 1)) for n in range(len(orders))] == by_order


def test_each_zone_that_an_order_touches_makes_one_trip():
    site = zone_site([(1, "x", "AC"), (2, "y", "B"), (3, "x", "D")], ["ABCD", "B", "BD"])
    problem = problem_of(site)
    trips = split_into_trips(problem.layout, problem.layout.home, problem.orders.lines)
    picked = [stock_in(site, problem.layout.stored[trips.picks.row(trip)]) for trip in range(trips.picks.row_count)]
    assert picked == ["ACD", "B", "B", "B", "D"]
    assert (trips.cart.tolist(), trips.zone.tolist()) == ([0, 0, 1, 2, 2], [0, 1, 1, 1, 0])


@pytest.mark.parametrize("lines_at_once", [1, 4, 100])
def test_the_totals_do_not_depend_on_the_batches(monkeypatch, lines_at_once):
    monkeypatch.setattr(evaluate, "LINES_AT_ONCE", lines_at_once)
    problem = problem_of(zone_site([(1, "x", "AC"), (4, "y", "B")], ["ABC", "A", "B", "C", "AB"]))
    # A trip to A is 4 m, to C (with or without A) 6 m, and to B 10 m.
    evaluation_of = evaluate.evaluation_of(problem, problem.layout.stored)
    assert (evaluation_of.metres.tolist(), evaluation_of.trips.tolist(), evaluation_of.lines.tolist()) == (
        [20, 30],
        [4, 3],
        [5, 3],
    )
    assert evaluation_of.slowest == 10 + 4 + 10 + 6 + 10
    assert evaluation_of.cart_metres.tolist() == [16, 4, 10, 6, 14]


def test_the_held_out_orders_are_counted_apart_and_with_all_others():
    plan = plan_zones(zone_site([(1, "x", "AB")], [*"AAAB"]), Options(method="today", holdout=0.25))
    assert (plan.figures["distance"], plan.held_out["distance"]) == (3 * 4 + 6, 6)
    assert plan.walks.table["held_out"].tolist() == [False, False, False, True]
    assert [[path.length for path in plan.walks.paths(order, 0)] for order in range(4)] == [[4], [4], [4], [6]]


@pytest.mark.parametrize(
    ("options", "allowed", "broken", "complaint"),
    [
        ({}, "ACB.D.", "AB..D.", "no location"),
        ({}, "ACB.D.", "ABCCD.", "or two"),
        ({}, "ACB.D.", "BAC.D.", "pinned"),
        ({}, "AB.CD.", "A.CBD.", "does not fit"),
        ({"keep_blocks": True}, "ACB.D.", "ABD.C.", "its block"),
        ({"max_moves": 2}, "ACB.D.", "ACB..D", "too many SKUs move"),
        ({"max_moves": 0}, "ABC.D.", "ABC..D", "too many SKUs move"),
        # A, B, C and D have 1, 2, 3 and 4 picks. The mean of the two zones is 5, so the cap is 6, and then 5.
        ({"max_load": 1.2}, "ABC.D.", "ABD.C.", "too many picks"),
        ({"max_load": 1.19}, "AD..BC", "ABC.D.", "too many picks"),
    ],
)
def test_the_check_catches_each_broken_rule(options, allowed, broken, complaint):
    limits = {"pinned": ["yes", *[""] * 5], "size": ["", "", "", 1, "", ""]}
    site = zone_site([(1, "x", "ABC.", 1), (2, "y", "D.", 2)], ["ABCD", "BCD", "CD", "D"], limits, {"size": {"B": 2}})
    problem = problem_of(site, **options)
    evaluate.check(problem, slotting_from(site, allowed))
    with pytest.raises(AssertionError, match=complaint):
        evaluate.check(problem, slotting_from(site, broken))


def test_a_sku_may_stay_in_a_location_that_it_does_not_fit():
    site = zone_site([(1, "x", "A.")], ["A"], {"size": [1, 1]}, {"size": {"A": 2}})
    evaluate.check(problem_of(site), slotting_from(site, "A."))
    with pytest.raises(AssertionError, match="does not fit"):
        evaluate.check(problem_of(site), slotting_from(site, ".A"))
