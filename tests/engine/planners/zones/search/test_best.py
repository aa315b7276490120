from dataclasses import replace
from itertools import permutations

from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Options, plan_zones
from tests.engine.planners.zones.builders import distance_by_definition, zone_cases, zone_site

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


@given(zone_cases(), st.sampled_from([0, 50, 2000]))
def test_best_is_never_worse_than_today(case, iterations):
    plan = plan_zones(zone_site(*case), replace(QUICK, iterations=iterations))
    assert plan.figures["distance"] <= plan.baseline["distance"]


def test_best_beats_the_other_methods_on_the_samples_held_out_orders(sample):
    best, *others = (
        plan_zones(sample, Options(method=method, iterations=1_000_000, threads=2)).held_out["distance"]
        for method in ("best", "model-e", "frequency", "class-based")
    )
    assert best < min(others)
