from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Options, plan_zones
from engine.arrays import ints
from engine.planners.zones.evaluate import figures_of
from engine.site.routes import ROUTES
from tests.engine.planners.zones.builders import (
    distance_by_definition,
    picking,
    picking_sites,
    stock_of,
    zone_cases,
    zone_site,
)

QUICK = Options(iterations=20_000, threads=2, holdout=0)


@settings(max_examples=25)
@given(zone_cases(most_aisles=3, deepest=2, new=False), st.sampled_from([None, 0, 1, 2, 3]))
def test_best_agrees_with_brute_force_under_any_cap(case, cap):
    aisles, orders = case
    today = "".join(aisle[2] for aisle in aisles)
    stocks = {"".join(each) for each in permutations(today)}
    within = [
        each for each in stocks if cap is None or sum(a != b != "." for a, b in zip(each, today, strict=True)) <= cap
    ]
    plan = plan_zones(zone_site(aisles, orders), replace(QUICK, max_moves=cap))
    assert plan.figures["distance"] == min(distance_by_definition(aisles, each, orders) for each in within)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(("cart_orders", "cap"), [(1, None), (3, None), (2, 2)])
def test_it_does_so_too_for_the_pick_hours_under_any_picking(route, cart_orders, cap):
    random, sheets = np.random.default_rng(cart_orders), picking(route, cart_orders, [2, 5], {1: 2, 2: 0})
    orders = [random.choice([*"ABCDE"], 2, p=[0.1, 0.1, 0.2, 0.2, 0.4]).tolist() for _ in range(12)]
    locations = {"depth": [1, 4, 1, 4.5, 3, 3], "level": [1, 2, 2, 1, 1, 2]}
    site = zone_site([(-1, "x", "AB"), (2, "x", "C."), (5, "x", "DE")], orders, locations, **sheets)
    plan = plan_zones(site, replace(QUICK, max_moves=cap, iterations=200_000))
    problem = plan.problem
    within = filter(problem.within_caps, map(ints, permutations(problem.layout.stored)))
    assert plan.figures["pick_hours"] == min(figures_of(problem, each)["pick_hours"] for each in within)


@given(picking_sites(), st.sampled_from([0, 50, 2000]))
def test_best_is_never_worse_than_today(site, iterations):
    plan = plan_zones(site, replace(QUICK, iterations=iterations))
    assert plan.figures["pick_hours"] <= plan.baseline["pick_hours"]


@pytest.mark.parametrize(("speed", "stock"), [(1, ".A"), (0.2, "A.")])
def test_a_quick_level_is_worth_a_longer_walk_only_at_a_good_pace(speed, stock):
    sheets = picking(levels={"top": 6, "waist": 2}, walking_speed=speed)
    assert (
        stock_of(plan_zones(zone_site([(1, "x", "..")], ["A"], {"level": ["top", "waist"]}, **sheets), QUICK)) == stock
    )


def test_a_plan_for_the_sites_own_picking_beats_one_for_single_orders_on_return_routes(sample):
    site, options = sample.with_setting("pickers", "one"), Options(iterations=1_000_000, threads=2, holdout=0)
    own = plan_zones(site, options)
    other = plan_zones(site.with_setting("route", "return").with_setting("cart_orders", 1), options)
    assert own.figures["pick_hours"] < 0.97 * figures_of(own.problem, other.slotting)["pick_hours"]


def test_best_beats_the_other_methods_on_the_samples_held_out_orders(sample):
    best, *others = (
        plan_zones(sample, Options(method=method, iterations=1_000_000, threads=2)).held_out["distance"]
        for method in ("best", "model-e", "frequency", "class-based")
    )
    assert best < min(others)
