import numpy as np
import pytest
from hypothesis import given

from engine import Options, plan_pods
from engine.planners.pods import evaluate
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.search.anneal import anneal
from engine.planners.pods.search.open_orders import rarity_weighted_rows
from engine.planners.pods.search.pair_weights import strongest_pairs
from engine.planners.pods.search.state import new_search_state
from engine.site.building import site_from_columns
from tests.builders import seeds
from tests.engine.planners.pods.builders import pod_cases, pod_site


@given(pod_cases(), seeds)
def test_the_running_objective_and_loads_are_those_of_a_fresh_state(case, seed):
    problem, random = pod_problem(pod_site(*case)), np.random.default_rng(seed)
    pairs = strongest_pairs(problem.correlation.rows, problem.incoming, problem.sku_count, lambda: False)
    demand = random.random(problem.sku_count)
    state = new_search_state(problem, pairs, random_fill(problem, seed), random, 0.5, demand=demand)
    anneal(state, 200, 1.0)
    fresh, plain = (new_search_state(problem, pairs, state.assignment, random, 0.5, demand=d) for d in (demand, None))
    loads = [
        sum(demand[sku] for sku in state.assignment[problem.slots.of_pod(pod)] if sku >= 0)
        for pod in range(len(case[0]))
    ]
    assert state.balance.loads == pytest.approx(loads)
    assert [state.objective[0], fresh.objective[0]] == pytest.approx([plain.objective[0] - np.square(loads).sum()] * 2)


def test_a_pair_weighs_less_the_more_its_skus_are_ordered():
    problem = pod_problem(pod_site(["ABCD"], "", ["AB", "CD", "A", "A", "B", "B"]))
    weights = rarity_weighted_rows(problem.orders, np.ones(6))(np.arange(4)).toarray()
    assert (weights[0, 1], weights[2, 3]) == pytest.approx((0.5 / 4, 0.5 / 2))


def baskets(station_orders):
    """A few best sellers are in most orders, whatever else those hold."""
    random = np.random.default_rng(0)
    shares = 1 / np.arange(1, 101)
    required = np.maximum(1, np.rint(10 * np.sqrt(shares))).astype(int)
    slots = np.arange(8 * -(-required.sum() // 8))
    sheets = {
        "Orders": {"order": np.arange(16_000) // 4, "sku": random.choice(100, 16_000, p=shares / shares.sum())},
        "SKUs": {"sku": np.arange(100), "required_slots": required},
        "Pods": {"pod": slots // 8, "slot": slots % 8},
        "Settings": {"setting": ["station_orders"], "value": [station_orders]},
    }
    return site_from_columns("baskets", sheets)


def test_a_plan_for_the_station_beats_one_for_single_orders_and_a_random_fill_there():
    options = Options(iterations=1_000_000, threads=2)
    single, shared = (plan_pods(baskets(places), options) for places in (1, 8))
    theirs = evaluate.visit_figures(shared.problem, single.trial_assignment, shared.problem.held_out)
    assert shared.held_out["pod_visits"] < shared.baseline_held_out["pod_visits"] < theirs["pod_visits"]
    assert shared.assignment.tolist() == plan_pods(shared.site, options).assignment.tolist()
