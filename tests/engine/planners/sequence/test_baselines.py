import numpy as np
import pytest

from engine.planners.sequence.baselines import first_need, random_schedule
from tests.engine.planners.sequence.builders import refill_problem, spelled


@pytest.mark.parametrize(("preloaded", "order"), [(0, "CDAB"), (1, "ACDB")])
def test_pallets_come_and_leave_in_the_order_of_first_need(preloaded, order):
    assert spelled(first_need(refill_problem(["CD", "AD", "B"], 2, preloaded))) == (order, order)


def random_schedules(problem):
    random = np.random.default_rng(0)
    return {spelled(random_schedule(problem, random)) for _ in range(200)}


def test_a_random_schedule_may_have_any_order_and_any_buffer():
    # There are 3! orders, and the third pallet has two buffers to choose from.
    assert len(random_schedules(refill_problem(["ABC"], 2))) == 6 * 2


def test_a_random_schedule_begins_with_the_preloaded_pallets():
    # C takes the buffer of A or of B. The two pallets that stay are listed by buffer.
    assert random_schedules(refill_problem(["ABC"], 2, preloaded=2)) == {("ABC", "ACB"), ("ABC", "BAC")}
