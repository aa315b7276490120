"""Calls the kernels of `best` in three parts that share few helpers, so that each can be compiled on its own core."""

import numpy as np

from engine.arrays import CSR, ints
from engine.planners.zones.construction.stand_in import StandIn
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.evaluate import evaluation_of
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.routing.measuring import lengths_of
from engine.planners.zones.routing.meter import meter_for
from engine.planners.zones.search.greedy_start import GreedyStart
from engine.planners.zones.search.pair_annealing import PairAnnealing
from engine.planners.zones.search.state import AnnealingLoop, ExchangeAcceptance, ZoneSearchState, new_search_state
from engine.planners.zones.search.trip_annealing import TripAnnealing
from engine.solving.rng import new_rng_state


def pair_loop(problem: ZoneProblem, random: np.random.Generator) -> None:
    _call(PairAnnealing(problem, StandIn(problem, random), problem.orders, problem.weights), problem, random)


def trip_loop(problem: ZoneProblem, random: np.random.Generator) -> None:
    if not problem.picks_singly_by_return:
        _call(TripAnnealing(problem, random), problem, random)


def starts(problem: ZoneProblem, random: np.random.Generator) -> None:
    evaluation_of(problem, today := todays_slotting(problem))
    if not problem.picks_singly_by_return:
        StandIn(problem, random).measure(today, 0)
        lengths_of(meter_for(problem.route.new_tables()), CSR(ints([0, 1]), ints([0])))
    GreedyStart(problem, _state(problem, random), problem.single_pick_costs).step(0)


def _state(problem: ZoneProblem, random: np.random.Generator) -> ZoneSearchState:
    return new_search_state(problem, todays_slotting(problem), new_rng_state(random))


def _call(loop: AnnealingLoop, problem: ZoneProblem, random: np.random.Generator) -> None:
    anneal = loop.loop_for(_state(problem, random), ints(np.unique(problem.layout.aisle_of)), 0)
    anneal(ExchangeAcceptance(0.0, problem.demand, 0.0, 0), 0)
