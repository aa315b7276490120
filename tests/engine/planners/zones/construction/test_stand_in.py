"""The stand-in's costs, where they can be worked out by hand."""

import numpy as np
import pytest

from engine.planners.zones.construction.stand_in import StandIn
from tests.engine.planners.zones.builders import picking, problem_of, zone_site


def measured(aisles, orders, *how, **more):
    problem = problem_of(zone_site(aisles, orders, **picking(*how, **more)))
    stand_in = StandIn(problem, np.random.default_rng(0), thread_count=2)
    stand_in.measure(problem.layout.stored, 1e9)
    return stand_in


def test_a_pick_costs_only_the_way_that_its_cart_does_not_go_anyway():
    # Every cart has B, which lies 2 m into the aisle at 3 m. The last aisle is another picker's.
    stand_in = measured(
        [(1, "x", ".."), (3, "x", ".B."), (7, "x", "."), (-2, "x", "."), (5, "y", ".")], ["B"], "return", 2
    )
    assert stand_in.pick_costs == pytest.approx([2, 4, 0, 0, 2, 8 + 2, 4 + 2, 10 + 2], abs=1e-6)


def test_a_cart_that_goes_there_half_of_the_time_halves_the_cost():
    stand_in = measured([(3, "x", "A"), (3, "y", "B")], ["A", "B"], "return", 2)
    assert stand_in.pick_costs == pytest.approx([4, 4], rel=0.05)


def test_an_aisle_that_is_walked_through_is_free_at_every_depth():
    stand_in = measured([(1, "x", "A..."), (2, "x", "...."), (3, "x", "B...")], ["AB"], "largest-gap", 2, [5])
    assert stand_in.pick_costs == pytest.approx([0, 0, 0, 0, 2, 4, 4, 2, 0, 0, 0, 0], abs=1e-6)
    assert stand_in.costs.lane_of.tolist() == [0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5]


def test_the_spots_between_two_probes_are_interpolated():
    stand_in = measured([(0, "x", "." * 40), (0, "y", "A")], ["A"], "return", 2)
    assert stand_in.pick_costs[:40] == pytest.approx(2 * np.arange(1, 41))
