from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Options, plan_zones
from engine.planners.zones import evaluate
from engine.planners.zones.construction import todays_slotting
from engine.planners.zones.planner import METHODS
from engine.planners.zones.problem import zone_problem
from engine.planners.zones.published import models
from engine.planners.zones.published.centroids import Targets, coefficients, objective
from engine.planners.zones.search.aisle_pair import pair_for
from engine.planners.zones.search.anneal import Terms, anneal
from engine.planners.zones.search.state import racks_for, state_for
from engine.site.orders import order_history
from engine.solving.rng import new_rng_state
from tests.builders import seeds
from tests.engine.planners.zones.builders import distance_by_definition, stock_of, zone_cases, zone_site

QUICK = Options(iterations=20_000, threads=2, holdout=0)


def test_the_first_row_of_the_papers_table_1():
    slots, scores, picks = np.array([[45, 49, 54], [38817, 28481, 23475], [13539, 13287, 15543]], float)
    shares = coefficients([55, 30, 15], slots), coefficients([10, 30, 60], slots)
    assert shares[0] * scores.sum() == pytest.approx([38762.52, 28642.56, 23367.91], abs=0.01)
    assert shares[1] * picks.sum() == pytest.approx([8559.68, 13369.14, 20440.18], abs=0.01)
    worth = objective(Targets(*shares, models.ABSOLUTE, models.ABSOLUTE, 2.0), scores, picks)
    assert worth - scores.sum() == pytest.approx(-10831.79, abs=0.01)


@pytest.mark.parametrize(("ranking", "ranks"), [("a", [5, 4, 1]), ("b", [9 / 5, 1, 1]), ("c", [2, 1, 1])])
def test_the_rankings(ranking, ranks):
    orders = order_history(zone_site([(1, "x", "AB"), (2, "y", "C")], ["AB", "ABC", "A"]))
    assert models.ranks(orders, np.array([0, 0, 1]), ranking) == pytest.approx(ranks)


def test_the_models_zone_what_is_ordered_together_within_its_block():
    aisles = [(1, "w", "AC", 1), (2, "x", "BD", 1), (3, "y", "EG", 2), (4, "z", "FH", 2)]
    site = zone_site(aisles, ["AB", "CD", "EF", "GH", "AE"] * 5)
    for method in ("model-a", "model-b", "model-c", "model-d", "model-e"):
        stock = stock_of(plan_zones(site, replace(QUICK, method=method, parameters={"penalty": 1.1})))
        pairs = ["".join(sorted(stock[first : first + 2])) for first in range(0, 8, 2)]
        assert (sorted(pairs[:2]), sorted(pairs[2:])) == (["AB", "CD"], ["EF", "GH"])


def test_frequency_puts_the_most_picked_nearest():
    site = zone_site([(5, "x", "AB"), (-1, "y", "C.")], ["A", "AB", "AB", "C"])
    assert stock_of(plan_zones(site, replace(QUICK, method="frequency"))) == "C.AB"


def annealed_change(problem, seed):
    racks, start = racks_for(problem, np.ones(len(problem.orders))), todays_slotting(problem)
    state = state_for(problem, racks, start, new_rng_state(np.random.default_rng(seed)))
    aisles = np.arange(len(racks.reach), dtype=np.int32)
    anneal(racks, state, pair_for(racks), aisles, Terms(5.0, np.ones(len(problem.picks)), 0.0, len(start)), 30_000)
    assert state.moved[0] == problem.layout.moved(state.slotting)
    assert state.loads.tolist() == problem.loads(state.slotting).tolist()
    return state.change[0], evaluate.distance(problem, state.slotting) - evaluate.distance(problem, start)


@given(zone_cases(), seeds)
def test_the_search_loop_keeps_the_evaluators_distance(case, seed):
    running, counted = annealed_change(zone_problem(zone_site(*case), QUICK), seed)
    assert running == pytest.approx(counted)


def test_it_does_so_too_with_more_aisles_than_bits_in_a_word():
    random, codes = np.random.default_rng(0), [f"S{number}" for number in range(150)]
    aisles = [(number - 10, "xy"[number > 140], [code]) for number, code in enumerate(codes)]
    site = zone_site(aisles, [random.choice(codes, 4).tolist() for _ in range(200)])
    running, counted = annealed_change(zone_problem(site, QUICK), 0)
    assert running == pytest.approx(counted) != 0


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


@pytest.mark.parametrize("method", METHODS.by_name)
def test_every_method_obeys_the_rules_and_repeats_itself(method):
    aisles = [(-2, "x", "AB.", 1), (1, "y", "CDE", 1), (3, "y", "F.G", 2), (5, "z", "H..", 2)]
    limits = {"pinned": ["yes", *[""] * 6, "yes", *[""] * 4], "max_weight": [1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9]}
    site = zone_site(aisles, ["HG", "HGB", "HN", "EH", "BE", "ACDF"] * 3, limits, {"weight": {"H": 5, "N": 5}})
    options = replace(QUICK, method=method, max_moves=4, max_load=1.8, keep_blocks=True)
    plan = plan_zones(site, options)
    stock, today = stock_of(plan), "AB.CDEF.GH.."
    assert (stock[0], stock[7], sorted(stock[:6]), sorted(stock[6:])) == ("A", ".", list(".ABCDE"), list("..FGHN"))
    assert sum(stock.index(sku) != today.index(sku) for sku in "ABCDEFGH") == plan.moves <= 4
    assert plan.problem.loads(plan.slotting).max() <= 1.8 * 45 / 3
    assert stock_of(plan_zones(site, options)) == stock


def test_best_beats_the_other_methods_on_the_samples_held_out_orders(sample):
    best, *others = (
        plan_zones(sample, Options(method=method, iterations=1_000_000, threads=2)).held_out["distance"]
        for method in ("best", "model-e", "frequency", "class-based")
    )
    assert best < min(others)
