"""The search's incremental costs against the evaluator and the drawn paths."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.arrays import ints
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.search.aisle_pair import delta_cost, estimated_delta_cost, open_pair, pair_for
from engine.planners.zones.search.pair_annealing import PairAnnealing
from engine.planners.zones.search.return_tables import return_costs, tables_for, visited_aisles
from engine.planners.zones.search.state import ExchangeAcceptance, new_search_state
from engine.planners.zones.walks import Walks
from engine.solving.jit import kernel
from engine.solving.rng import new_rng_state
from tests.builders import seeds
from tests.engine.planners.zones.builders import distance_of, problem_of, zone_cases, zone_site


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

    tables = tables_for(layout, return_costs(problem.layout), problem.orders, np.ones(len(problem.orders)))
    state, pair = new_search_state(problem, before, new_rng_state(np.random.default_rng(0))), pair_for(tables)
    visited = visited_aisles(tables, layout.aisle_of, before)
    open_pair(tables, problem.closed.copy(), state, visited, pair, *layout.aisle_of[locations])
    items = [pair.items.location.tolist().index(location) for location in locations]
    assert exact_and_estimated(tables, pair, *items) == pytest.approx((drawn[1] - drawn[0],) * 2)


def annealed_change(problem, seed):
    """Anneals, and returns the change in distance as the search counts it and as the evaluator does."""
    start = todays_slotting(problem)
    state = new_search_state(problem, start, new_rng_state(np.random.default_rng(seed)))
    anneal = PairAnnealing(
        problem, return_costs(problem.layout), problem.orders, np.ones(len(problem.orders)), 1
    ).loop_for(state, 0)
    acceptance = ExchangeAcceptance(5.0, np.ones(len(problem.picks)), 0.0, len(start))
    anneal(ints(range(len(problem.layout.offset))), acceptance, 30_000)
    assert state.moved[0] == problem.layout.moved(state.slotting)
    assert state.loads.tolist() == problem.loads(state.slotting).tolist()
    return state.cost_change[0], distance_of(problem, state.slotting) - distance_of(problem, start)


@given(zone_cases(), seeds)
def test_the_search_loop_keeps_the_evaluators_distance(case, seed):
    running, counted = annealed_change(problem_of(zone_site(*case)), seed)
    assert running == pytest.approx(counted)


def test_it_does_so_too_with_more_aisles_than_bits_in_a_word():
    random, codes = np.random.default_rng(0), [f"S{number}" for number in range(150)]
    aisles = [(number - 10, "xy"[number > 140], [code]) for number, code in enumerate(codes)]
    site = zone_site(aisles, [random.choice(codes, 4).tolist() for _ in range(200)])
    running, counted = annealed_change(problem_of(site), 0)
    assert running == pytest.approx(counted) != 0
