"""The usual ways to slot, none of which looks at what is ordered together."""

import numpy as np

from engine.arrays import Floats, Ints
from engine.planners.zones.construction.caps import capped, least_change
from engine.planners.zones.construction.placement import placed_in_order
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.problem import ZoneProblem
from engine.solving.search import Search


def _in_turn(problem: ZoneProblem, skus: Ints, locations: Ints) -> Ints:
    """Returns today's slotting after each SKU in turn has taken the first of the locations that it can."""
    return placed_in_order(problem.layout, problem.rules, todays_slotting(problem), skus, locations)


def by_frequency(problem: ZoneProblem, picks: Floats, pick_costs: Floats | None = None) -> Ints:
    """Puts the SKUs with the most of these picks where a pick costs least, or else nearest, whatever the caps."""
    skus, locations = problem.movable[np.argsort(-picks[problem.movable], kind="stable")], problem.open_locations
    if pick_costs is not None:
        locations = locations[np.argsort(pick_costs[locations].round(6), kind="stable")]
    return _in_turn(problem, skus, locations)


def solve_today(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    return least_change(problem)


def solve_frequency(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    return capped(problem, by_frequency(problem, problem.picks))


def solve_class_based(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    """Fills the locations from the depot outwards with classes A, B and C, each in a random order."""
    shares = np.cumsum([search.parameters["a_share"], search.parameters["b_share"]])
    classes = np.split(problem.movable, np.rint(shares * len(problem.movable)).astype(int))
    skus = np.concatenate([search.random.permutation(each) for each in classes])
    return capped(problem, _in_turn(problem, skus, problem.open_locations))


def solve_random(problem: ZoneProblem, search: Search[Ints]) -> Ints:
    skus, locations = (search.random.permutation(each) for each in (problem.movable, problem.open_locations))
    return capped(problem, _in_turn(problem, skus, locations))
