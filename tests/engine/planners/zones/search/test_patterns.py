import numpy as np

from engine import Monitor, Options
from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.running import goal_of
from engine.planners.zones.search.patterns import best_pattern
from engine.solving.search import Search
from tests.engine.planners.zones.builders import picking, problem_of, zone_site


def aisles_of_best_sellers(route):
    """Returns the aisles in which the pattern has the 20 SKUs of every order. The other 30 are in one order each."""
    codes = [f"S{number}" for number in range(50)]
    aisles = [(number, "x", codes[number::5]) for number in range(5)]
    problem = problem_of(zone_site(aisles, [[*codes[:20], code] for code in codes[20:]], **picking(route, 15)))
    search = Search(goal_of(problem), Options(iterations=1_000_000, threads=1), Monitor())
    pattern = best_pattern(problem, search, StandIn(problem, np.random.default_rng(0)))
    assert search.iterations_left == 900_000
    return set(problem.layout.aisle_of[problem.picks[pattern.slotting] > 1].tolist())


def test_best_sellers_fill_whole_aisles_for_an_s_shape():
    assert aisles_of_best_sellers("s-shape") == {0, 1}


def test_they_line_the_outside_of_a_loop_that_every_cart_walks():
    assert aisles_of_best_sellers("largest-gap") == {0, 4}
