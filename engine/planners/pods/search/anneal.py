"""Simulated annealing on the pair worth, by exchanging two open slots' contents."""

from engine.arrays import Floats
from engine.planners.pods.search.state import (
    Shelves,
    any_open_slot,
    can_exchange,
    exchange,
    exchange_gain,
    slot_near_partner,
)
from engine.solving.jit import inline, kernel
from engine.solving.rng import metropolis_accepts, random_below


@inline
def propose(shelves: Shelves) -> tuple[int, int]:
    one = any_open_slot(shelves)
    return one, slot_near_partner(shelves, shelves.filling[one]) if random_below(shelves.rng, 2) else any_open_slot(
        shelves
    )


@kernel
def anneal(shelves: Shelves, moves: int, temperature: float) -> None:
    for _ in range(moves):
        one, other = propose(shelves)
        if can_exchange(shelves, one, other):
            gain = exchange_gain(shelves, one, other, False)
            if metropolis_accepts(shelves.rng, -gain, temperature):
                exchange(shelves, one, other, gain)


@kernel
def sample_gains(shelves: Shelves, gains: Floats) -> None:
    """The gains of exchanges that are proposed but not made; 0 for one that cannot be."""
    for sample in range(len(gains)):
        one, other = propose(shelves)
        gains[sample] = exchange_gain(shelves, one, other, False) if can_exchange(shelves, one, other) else 0.0
