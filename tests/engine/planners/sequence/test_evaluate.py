import numpy as np
import pytest
from hypothesis import given

from engine.arrays import ints
from engine.planners.sequence import evaluate
from engine.planners.sequence.baselines import first_need, random_schedule
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.problem import Schedule
from tests.builders import seeds
from tests.engine.planners.sequence.builders import (
    WORKED_NEEDS,
    groups_of,
    refill_problem,
    refill_problems,
    trips_by_definition,
)


def schedule(entering, leaving):
    return Schedule(*(ints(["ABCD".index(sku) for sku in order]) for order in (entering, leaving)))


def test_the_worked_example_takes_five_trips_and_eight_one_by_one():
    assert evaluate.unit_trips(refill_problem(WORKED_NEEDS, 2), schedule("ABCD", "ABCD")) == 5
    assert evaluate.unit_trips(refill_problem(WORKED_NEEDS, 1), schedule("ABCD", "ABCD")) == 8


def test_with_buffers_to_spare_there_is_one_step():
    problem = refill_problem(WORKED_NEEDS, 6)
    assert (problem.steps, evaluate.unit_trips(problem, first_need(problem))) == (1, 4)


@pytest.mark.parametrize(
    ("entering", "leaving", "opening", "fault"),
    [("ABCC", "ABCD", 0, "twice"), ("ABCD", "CABD", 0, "before it comes"), ("ACBD", "ACBD", 2, "comes later")],
)
def test_a_faulty_schedule_gets_no_figures(entering, leaving, opening, fault):
    with pytest.raises(AssertionError, match=fault):
        evaluate.figures(refill_problem(WORKED_NEEDS, 2, opening), schedule(entering, leaving))


@given(refill_problems(), seeds)
def test_trips_are_the_fewest_and_lie_within_the_bounds(problem, seed):
    made = random_schedule(problem, np.random.default_rng(seed))
    trips = evaluate.unit_trips(problem, made)
    assert trips == trips_by_definition(problem, groups_of(problem, made))
    assert lower_bound(problem) <= trips <= len(problem.needs.values)
