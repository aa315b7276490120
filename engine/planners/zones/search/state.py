"""A slotting as the search loops hold it, and the rules that an exchange must obey. Nothing here depends on the route.

An *exchange* swaps the contents of two locations, either of which may be empty.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, Longs, padded
from engine.planners.zones.problem import Rules, ZoneProblem
from engine.solving.jit import inline
from engine.solving.rng import RngState
from engine.solving.search import Search

LINES_PER_MOVE = 8  # so that an iteration takes about as long as in the other planners
MOVES_PER_SECOND = 1e7  # roughly; it only shapes the schedule


class ZoneConstraints(NamedTuple):
    """These are the problem's rules and its cap on a zone's picks, in a form that compiled code can read."""

    rules: Rules
    closed: Flags  # these two by location
    zone_of: Ints
    picks: Floats  # by SKU, and 0 for NONE
    max_picks: float
    demand: Floats  # like `picks`, but weighted
    level_costs: Floats  # by location


class ZoneSearchState(NamedTuple):
    """This is one thread's slotting. `loads` and `moved` always agree with it, as only `exchange` changes it."""

    slotting: Ints
    loads: Floats  # by zone: its picks
    moved: Longs  # one element, like the next two: the stored SKUs that are away from home
    cost_change: Floats  # in the weighted cost, by all annealing since the state was made
    work_done: Longs  # in order lines read
    rng: RngState


class ExchangeAcceptance(NamedTuple):
    """These numbers decide whether annealing accepts an exchange."""

    temperature: float
    temperature_factor: Floats  # by SKU, and for NONE; an exchange takes the larger of its two SKUs' factors
    move_penalty: float  # counted for each stored SKU that is away from home
    max_moved: int


Anneal = Callable[[ExchangeAcceptance, int], None]  # it goes on until the state's work done reaches the number


class AnnealingLoop(Protocol):
    """A loop is all that the annealer knows of what an exchange costs. Work is counted in order lines read."""

    heat: float  # the share of the usual temperatures that suits it
    min_rounds: int  # of a run that has time for them
    round_work: float  # what it takes to start a thread on a round

    @property
    def sweep_work(self) -> float:
        """Estimates the work of going through the exchanges once."""

    def begin_run(self, slotting: Ints) -> None:
        """Readies the loop for a run, which may start far from where the last one ended."""

    def begin_round(self, slotting: Ints, work: float) -> None:
        """Readies the loop for a round. Each thread has done so much work in the one before."""

    def loop_for(self, state: ZoneSearchState, aisles: Ints, thread: int) -> Anneal:
        """Returns a function that anneals this state within these aisles, which are listed from the nearest."""


def moves_left(search: Search[Ints]) -> float:
    counted = search.iterations_left
    return max(0, counted if counted < math.inf else MOVES_PER_SECOND * search.seconds_left)


def constraints_for(problem: ZoneProblem) -> ZoneConstraints:
    return ZoneConstraints(
        problem.rules,
        problem.closed.copy(),
        problem.layout.zone_of,
        problem.picks,
        float(problem.max_picks),
        problem.demand,
        problem.level_costs,
    )


def new_search_state(problem: ZoneProblem, slotting: Ints, rng: RngState) -> ZoneSearchState:
    return ZoneSearchState(
        slotting=slotting.copy(),
        loads=problem.loads(slotting),
        moved=padded(problem.layout.moved(slotting), np.int64),
        cost_change=padded(0),
        work_done=padded(0, np.int64),
        rng=rng,
    )


@inline
def delta_moved(home: Ints, sku: int, source: int, other: int, target: int) -> int:
    """Returns how many more SKUs are away from home once `sku` at `source` and `other` at `target` change places."""
    delta = 0 if sku == NONE else int(home[sku] == source) - int(home[sku] == target)
    return delta + (0 if other == NONE else int(home[other] == target) - int(home[other] == source))


@inline
def delta_level_cost(constraints: ZoneConstraints, sku: int, source: int, other: int, target: int) -> float:
    """Returns what it adds at the shelves if `sku` at `source` and `other` at `target` change places."""
    demand, costs = constraints.demand, constraints.level_costs
    return float((demand[sku] - demand[other]) * (costs[target] - costs[source]))


@inline
def within_load_cap(constraints: ZoneConstraints, state: ZoneSearchState, source: int, target: int) -> bool:
    """Tells whether an exchange of these two locations leaves both their zones within the cap on picks."""
    zone, other_zone = constraints.zone_of[source], constraints.zone_of[target]
    shift = constraints.picks[state.slotting[source]] - constraints.picks[state.slotting[target]]
    shift *= zone != other_zone
    return bool(max(state.loads[zone] - shift, state.loads[other_zone] + shift) <= constraints.max_picks)


@inline
def exchange(constraints: ZoneConstraints, state: ZoneSearchState, source: int, target: int) -> None:
    sku, other = state.slotting[source], state.slotting[target]
    shift = constraints.picks[sku] - constraints.picks[other]
    state.loads[constraints.zone_of[source]] -= shift
    state.loads[constraints.zone_of[target]] += shift
    state.moved[0] += delta_moved(constraints.rules.home, sku, source, other, target)
    state.slotting[source], state.slotting[target] = other, sku
