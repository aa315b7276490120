import numpy as np
import pytest
from hypothesis import given

from engine.planners.sequence import evaluate
from engine.planners.sequence.baselines import first_need, random_schedule
from engine.planners.sequence.exact.bound import lower_bound
from tests.builders import seeds
from tests.engine.planners.sequence.builders import (
    WORKED_NEEDS,
    groups_of,
    refill_problem,
    refill_problems,
    schedule_of,
    trips_by_definition,
)


def test_the_worked_example_takes_five_trips_and_eight_one_by_one():
    assert evaluate.unit_trips(refill_problem(WORKED_NEEDS, 2), schedule_of("ABCD", "ABCD")) == 5
    assert evaluate.unit_trips(refill_problem(WORKED_NEEDS, 1), schedule_of("ABCD", "ABCD")) == 8


def test_a_unit_waits_until_one_of_its_pallets_is_about_to_leave():
    # The steps hold AB, BC and CD. U1 must come for A at step 0, and U2 for B at step 1.
    # U3 comes for A at step 0 and for C at step 2, as does U4 for both of its SKUs.
    problem, schedule = refill_problem(WORKED_NEEDS, 2), schedule_of("ABCD", "ABCD")
    assert evaluate.service_steps(problem, schedule).tolist() == [0, 0, 1, 1, 0, 2, 2, 2]
    assert evaluate.trips_by_unit(problem, schedule).tolist() == [1, 1, 2, 1]
    assert evaluate.figures(problem, schedule) == {"unit_trips": 5, "needs_per_trip": 8 / 5}


def test_with_buffers_to_spare_there_is_one_step():
    problem = refill_problem(WORKED_NEEDS, 6)
    assert (problem.steps, evaluate.unit_trips(problem, first_need(problem))) == (1, 4)


@pytest.mark.parametrize(
    ("entering", "leaving", "preloaded", "fault"),
    [
        ("ABCC", "ABCD", 0, "twice"),
        ("ABCD", "ABCC", 0, "twice"),
        ("ABC", "ABC", 0, "missing"),
        ("ABCD", "CABD", 0, "before it comes"),  # C would leave after step 0, and comes for step 1
        ("ACBD", "ACBD", 2, "comes later"),  # B is preloaded, and comes for step 1
    ],
)
def test_a_faulty_schedule_gets_no_figures(entering, leaving, preloaded, fault):
    for judge in (evaluate.check, evaluate.figures):
        with pytest.raises(AssertionError, match=fault):
            judge(refill_problem(WORKED_NEEDS, 2, preloaded), schedule_of(entering, leaving))


@given(refill_problems(), seeds)
def test_trips_are_the_fewest_and_lie_within_the_bounds(problem, seed):
    made = random_schedule(problem, np.random.default_rng(seed))
    trips = evaluate.unit_trips(problem, made)
    assert trips == trips_by_definition(problem, groups_of(problem, made))
    assert lower_bound(problem) <= trips <= len(problem.needs.values)
