"""The search's incremental costs against the evaluator and the drawn paths."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.search.lane_pair import delta_cost, estimated_delta_cost, open_pair, pair_for
from engine.planners.zones.search.pair_annealing import PairAnnealing
from engine.planners.zones.search.return_tables import demand_table, tables_for, visited_lanes
from engine.planners.zones.search.state import new_search_state
from engine.planners.zones.walks import Walks
from engine.solving.jit import kernel
from engine.solving.rng import new_rng_state
from tests.builders import seeds
from tests.engine.planners.zones.builders import (
    annealed_change,
    distance_of,
    picking_sites,
    problem_of,
    zone_cases,
    zone_site,
)


@kernel
def exact_and_estimated(tables, pair, one, other):
    return delta_cost(tables, pair, one, other), estimated_delta_cost(pair.items, pair.estimates, one, other)


@given(zone_cases().filter(lambda case: sum(len(aisle[2]) for aisle in case[0]) > 1), st.data())
def test_an_exchange_changes_the_paths_the_figure_and_the_searchs_cost_alike(case, data):
    problem = problem_of(zone_site(*case))
    layout, before = problem.layout, todays_slotting(problem)
    locations = data.draw(st.permutations(range(len(layout))))[:2]
    after = before.copy()
    after[locations] = before[locations[::-1]]

    walks = Walks(problem, before, after)
    drawn = [sum(path.length for order in range(len(walks)) for path in walks.paths(order, side)) for side in (0, 1)]
    assert drawn == [distance_of(problem, before), distance_of(problem, after)]

    tables = tables_for(StandIn(problem, np.random.default_rng(0)).costs, demand_table(problem.orders, problem.weights))
    state, pair = new_search_state(problem, before, new_rng_state(np.random.default_rng(0))), pair_for(tables)
    visited = visited_lanes(tables, layout.aisle_of, before)
    open_pair(tables, problem.closed.copy(), state, visited, pair, *layout.aisle_of[locations])
    items = [pair.items.location.tolist().index(location) for location in locations]
    assert exact_and_estimated(tables, pair, *items) == pytest.approx((drawn[1] - drawn[0],) * 2)


def pair_loop(problem):
    return PairAnnealing(
        problem, StandIn(problem, np.random.default_rng(0)), problem.orders, np.ones(len(problem.orders))
    )


@given(picking_sites(routes=["return"], most_cart_orders=1), seeds)
def test_the_search_loop_keeps_the_evaluators_cost(site, seed):
    running, counted = annealed_change(problem := problem_of(site), pair_loop(problem), seed)
    assert running == pytest.approx(counted)


def test_it_does_so_too_with_more_aisles_than_bits_in_a_word():
    random, codes = np.random.default_rng(0), [f"S{number}" for number in range(150)]
    aisles = [(number - 10, "xy"[number > 140], [code]) for number, code in enumerate(codes)]
    problem = problem_of(zone_site(aisles, [random.choice(codes, 4).tolist() for _ in range(200)]))
    running, counted = annealed_change(problem, pair_loop(problem), 0)
    assert running == pytest.approx(counted) != 0
