"""The states and transitions of the dynamic programme for the shortest tour. They depend only on the number of blocks.

A *block* is here what lies between two neighbouring cross aisles. A tour is built from left to right, as a set of
edges: for each aisle, a step across to it, and then a step for each of its blocks, from the front.
Of the edges so far, the rest of the tour need only know the *state* of the last junction on each cross aisle.
The states and the ways follow the papers that `shortest_route` cites.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, ints

# The ways to serve a block of an aisle. The first four leave out a stretch, which is all of it if it has no stops.
SKIP, FROM_FRONT, FROM_REAR, FROM_BOTH, ONCE, TWICE = WAYS = range(6)


# A junction has the connected part of the tour that it lies on, from 1, and whether an odd number of edges meet there.
Junction = tuple[int, bool]
State = tuple[Junction, ...]
UNUSED = (0, False)


class TourStep(NamedTuple):
    """A step has the transitions from state to state, in the order of their ways.

    The way of a step across is the number of times that the tour goes there and back.
    """

    way: Ints
    source: Ints
    target: Ints


class Programme(NamedTuple):
    """A programme has all states that a tour can reach, from the empty one, and the steps that each aisle takes."""

    states: list[State]
    steps: list[TourStep]
    closed: Ints  # the states whose edges are one whole tour


@cache
def programme_for(blocks: int) -> Programme:
    """Finds the states by trying every step on each. One to four blocks have 6, 24, 112 and 568."""
    assert blocks + 1 in WAYS, "there are too many cross aisles to go there and back on each"
    rules: list[Callable[[State], Iterator[tuple[int, State]]]]
    rules = [_across, *(partial(_along, block) for block in range(blocks))]
    states: list[State] = [(UNUSED,) * (blocks + 1)]
    numbers = {states[0]: 0}
    transitions: list[list[tuple[int, int, int]]] = [[] for _ in rules]
    for source, state in enumerate(states):  # which grow meanwhile
        for rule, found in zip(rules, transitions, strict=True):
            for way, reached in rule(state):
                if (target := numbers.setdefault(reached, len(states))) == len(states):
                    states.append(reached)
                found.append((way, source, target))
    closed = [number for state, number in numbers.items() if {*state} - {UNUSED} == {(1, False)}]
    return Programme(states, [TourStep(*ints(np.transpose(sorted(found)))) for found in transitions], ints(closed))


def edges_across(state: State) -> list[int]:
    """Counts the edges on each cross aisle that have led across to this state."""
    return [2 - odd if part else 0 for part, odd in state]


def _across(state: State) -> Iterator[tuple[int, State]]:
    """Yields the ways to the next aisle. An odd junction needs one edge, and an even one may have two or none.

    Every part has to go on, as the next aisle has a stop.
    """
    parts = {part for part, _ in state if part}
    for kept in product(*([(part, odd), UNUSED] if part and not odd else [(part, odd)] for part, odd in state)):
        if parts <= {part for part, _ in kept}:
            yield sum(edges_across(kept)) // 2, _renumbered(kept)


def _along(block: int, state: State) -> Iterator[tuple[int, State]]:
    """Yields the ways to serve a block, each with the state after it, except those that another always matches."""
    (front_part, front_odd), (rear_part, rear_odd) = front, rear = state[block : block + 2]
    at_front, at_rear = front_part or -1, rear_part or -2  # an unused junction starts a new part

    def with_ends(*ends: Junction, joined: bool = False) -> State:
        junctions = (*state[:block], *ends, *state[block + 2 :])
        return _renumbered((at_front if joined and part == at_rear else part, odd) for part, odd in junctions)

    # To be free to enter from a junction that the tour has anyway can only help.
    if not front_part and not rear_part:
        yield SKIP, state
    if not rear_part:
        yield FROM_FRONT, with_ends((at_front, front_odd), rear)
    if not front_part:
        yield FROM_REAR, with_ends(front, (at_rear, rear_odd))
    yield FROM_BOTH, with_ends((at_front, front_odd), (at_rear, rear_odd))
    yield ONCE, with_ends((at_front, not front_odd), (at_rear, not rear_odd), joined=True)
    if at_front != at_rear:
        yield TWICE, with_ends((at_front, front_odd), (at_rear, rear_odd), joined=True)


def _renumbered(junctions: Iterable[Junction]) -> State:
    """Numbers the parts from the front, so that equal states look the same."""
    numbers = {0: 0}
    return tuple([(numbers.setdefault(part, len(numbers)), odd) for part, odd in junctions])
