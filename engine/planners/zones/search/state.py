"""A slotting as the search loops hold it, and the rules that an exchange must obey. Nothing here depends on the route.

An *exchange* swaps the contents of two locations, either of which may be empty.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, Longs, padded
from engine.planners.zones.problem import Rules, ZoneProblem
from engine.solving.jit import inline
from engine.solving.rng import RngState


class ZoneConstraints(NamedTuple):
    """These are the problem's rules and its cap on a zone's picks, in a form that compiled code can read."""

    rules: Rules
    closed: Flags  # these two by location
    zone_of: Ints
    picks: Floats  # by SKU, and 0 for NONE
    max_picks: float


class ZoneSearchState(NamedTuple):
    """This is one thread's slotting. `loads` and `moved` always agree with it, as only `exchange` changes it."""

    slotting: Ints
    loads: Floats  # by zone: its picks
    moved: Longs  # one element, like the next two: the stored SKUs that are away from home
    cost_change: Floats  # in the weighted distance, by all annealing since the state was made
    work_done: Longs  # in order lines read
    rng: RngState


class ExchangeAcceptance(NamedTuple):
    """These numbers decide whether annealing accepts an exchange."""

    temperature: float
    temperature_factor: Floats  # by SKU, and for NONE; an exchange takes the larger of its two SKUs' factors
    move_penalty: float  # counted for each stored SKU that is away from home
    max_moved: int


def constraints_for(problem: ZoneProblem) -> ZoneConstraints:
    return ZoneConstraints(
        problem.rules, problem.closed.copy(), problem.layout.zone_of, problem.picks, float(problem.max_picks)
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
