"""The exact loop's incremental costs against the evaluator."""

import numpy as np
import pytest
from hypothesis import given

from engine.planners.zones.search.trip_annealing import TripAnnealing
from tests.builders import seeds
from tests.engine.planners.zones.builders import annealed_change, picking, picking_sites, problem_of, zone_site


@given(picking_sites(), seeds)
def test_the_loop_keeps_the_evaluators_cost_under_any_picking(site, seed):
    problem = problem_of(site)
    running, counted = annealed_change(problem, TripAnnealing(problem, np.random.default_rng(seed)), seed)
    assert running == pytest.approx(counted)


def test_an_exchange_that_is_made_was_costed_on_all_its_carts_and_not_on_a_sample():
    random, codes = np.random.default_rng(0), [*"ABCDEFGHIJKL"]
    aisles = [(3 * number, "x", codes[number::4]) for number in range(4)]
    site = zone_site(aisles, [random.choice(codes, 3).tolist() for _ in range(190)], **picking("largest-gap"))
    running, counted = annealed_change(problem := problem_of(site), TripAnnealing(problem, random), 0)
    assert running == pytest.approx(counted) != 0
