"""Each kernel's running cost against the evaluator."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.sequence.baselines import random_schedule
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.search.anneal import anneal
from engine.planners.sequence.search.beam import advance, beam_for, beam_result
from engine.planners.sequence.search.beam_nodes import ExpectedSavings
from engine.planners.sequence.search.state import new_search_state
from tests.builders import seeds
from tests.engine.planners.sequence.builders import current_schedule, refill_problems


@given(refill_problems(), seeds)
def test_annealing_keeps_the_evaluators_trips(problem, seed):
    random = np.random.default_rng(seed)
    state = new_search_state(problem, random_schedule(problem, random), random)
    for temperature in (10.0, 0.5, 0.0):
        anneal(state, 300, temperature, 0.5)
        assert state.cost[0] == unit_trips(problem, current_schedule(state))
        assert state.best_cost[0] == unit_trips(problem, state.best) <= state.cost[0]


@given(refill_problems(), seeds, st.integers(1, 20))
def test_the_beam_keeps_the_evaluators_trips(problem, seed, width):
    beam = beam_for(problem, ExpectedSavings(0.45, 0.3), width, np.random.default_rng(seed))
    advance(beam, 3, width)
    advance(beam, beam.depth_left, max(1, width // 2))
    trips, schedule = beam_result(beam)
    assert trips == unit_trips(problem, schedule)
