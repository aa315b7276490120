"""Each kernel's running cost against the evaluator."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.sequence.baselines import random_schedule
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.problem import Schedule
from engine.planners.sequence.search.anneal import anneal
from engine.planners.sequence.search.beam import Outlook, advance, beam_for, schedule_of
from engine.planners.sequence.search.state import station_for
from tests.builders import seeds
from tests.engine.planners.sequence.builders import refill_problems


@given(refill_problems(), seeds)
def test_annealing_keeps_the_evaluators_trips(problem, seed):
    random = np.random.default_rng(seed)
    station = station_for(problem, random_schedule(problem, random), random)
    for temperature in (10.0, 0.5, 0.0):
        anneal(station, 300, temperature, 0.5)
        now = Schedule(station.enters[: problem.sku_count], station.leaves[problem.buffers :])
        assert station.totals[0] == unit_trips(problem, now)
        assert station.totals[1] == unit_trips(problem, station.best) <= station.totals[0]


@given(refill_problems(), seeds, st.integers(1, 20))
def test_the_beam_keeps_the_evaluators_trips(problem, seed, width):
    beam = beam_for(problem, Outlook(0.45, 0.3), width, np.random.default_rng(seed))
    advance(beam, 3, width)
    advance(beam, len(beam.trail), max(1, width // 2))
    trips, schedule = schedule_of(beam)
    assert trips == unit_trips(problem, schedule)
