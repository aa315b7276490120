"""Simulated annealing on the pair weights.

A move exchanges the contents of two open slots. Half of the moves are blind, and half send a SKU to a pod that holds
one of its strongest partners, which blind moves seldom find in a large warehouse.
"""

from engine.arrays import Floats
from engine.planners.pods.search.state import (
    DRY_RUN,
    PodSearchState,
    can_exchange,
    commit_exchange,
    exchange_gain,
    random_open_slot,
    slot_near_partner,
)
from engine.solving.jit import inline, kernel
from engine.solving.rng import metropolis_accepts, random_below


@inline
def propose(state: PodSearchState) -> tuple[int, int]:
    """Draws two open slots to exchange."""
    one = random_open_slot(state)
    if random_below(state.rng, 2):
        return one, slot_near_partner(state, state.assignment[one])
    return one, random_open_slot(state)


@kernel
def anneal(state: PodSearchState, moves: int, temperature: float) -> None:
    for _ in range(moves):
        one, other = propose(state)
        if can_exchange(state, one, other):
            gain = exchange_gain(state, one, other, DRY_RUN)
            if metropolis_accepts(state.rng, -gain, temperature):
                commit_exchange(state, one, other, gain)


@kernel
def sample_gains(state: PodSearchState, gains: Floats) -> None:
    """Fills `gains` with those of exchanges that are proposed but not made, and 0 for one that cannot be made."""
    for sample in range(len(gains)):
        one, other = propose(state)
        gains[sample] = exchange_gain(state, one, other, DRY_RUN) if can_exchange(state, one, other) else 0.0
