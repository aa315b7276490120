"""The states and transitions of the dynamic programme for the shortest tour. They depend only on the number of blocks.

A *block* is here what lies between two neighbouring cross aisles. A tour is built from left to right, as a set of
edges: for each aisle, a step for each of its blocks from the front, and then a step across to the next aisle.
Of the edges so far, the rest of the tour need only know the *state* of the last junction on each cross aisle.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, ints

# The ways to serve a block of an aisle. The first four leave out a stretch, which is all of it if it has no stops.
SKIP, FROM_FRONT, FROM_REAR, FROM_BOTH, ONCE, TWICE = WAYS = range(6)


class Junction(NamedTuple):
    part: int  # which of the tour's connected parts it lies on, counted from 1, or 0 for none
    odd: bool  # whether an odd number of edges meet there


State = tuple[Junction, ...]
UNUSED = Junction(0, False)


class Step(NamedTuple):
    """A step leads from some states to others. State 0 before an aisle's first block is the empty tour.

    The way of a step across is the number of times that the tour goes there and back.
    """

    source: Ints  # these three by transition, in the order of their targets
    target: Ints
    way: Ints
    states: list[State]  # by target


@cache
def steps_for(blocks: int) -> list[Step]:
    """Lists the steps of one aisle, with all states that a tour can reach: one for each block, and the one across."""
    rules: list[Callable[[State], Iterator[tuple[int, State]]]]
    rules = [*(partial(_along, block) for block in range(blocks)), _across]
    empty = (UNUSED,) * (blocks + 1)
    numbers = [{empty: 0}, *({} for _ in range(blocks))]  # of the states before each step
    transitions: list[list[tuple[int, int, int]]] = [[] for _ in rules]
    waiting = [(0, empty)]
    for step, state in waiting:
        after = (step + 1) % len(rules)
        for way, reached in rules[step](state):
            if reached not in numbers[after]:
                numbers[after][reached] = len(numbers[after])
                waiting.append((after, reached))
            transitions[step].append((numbers[after][reached], numbers[step][state], way))
    columns = (np.transpose(sorted(each)) for each in transitions)
    return [
        Step(ints(source), ints(target), ints(way), list(states))
        for (target, source, way), states in zip(columns, [*numbers[1:], numbers[0]], strict=True)
    ]


@cache
def whole_tours(blocks: int) -> Ints:
    """Returns the states after an aisle's last block in which the edges are one closed tour."""
    states = steps_for(blocks)[blocks - 1].states
    return ints([number for number, state in enumerate(states) if {*state} - {UNUSED} == {Junction(1, False)}])


def edges_across(state: State) -> list[int]:
    """Counts the edges on each cross aisle that have led across to this state."""
    return [0 if junction == UNUSED else 2 - junction.odd for junction in state]


def _along(block: int, state: State) -> Iterator[tuple[int, State]]:
    """Yields the ways to serve a block, each with the state after it, except those that another always matches."""
    front, rear = state[block : block + 2]
    at_front, at_rear = front.part or -1, rear.part or -2  # an unused junction starts a new part

    def with_ends(*ends: Junction, joined: bool = False) -> State:
        junctions = (*state[:block], *ends, *state[block + 2 :])
        return _renumbered([(at_front if joined and part == at_rear else part, odd) for part, odd in junctions])

    used_front, used_rear = Junction(at_front, front.odd), Junction(at_rear, rear.odd)
    # To be free to enter from a junction that the tour has anyway can only help.
    if not front.part and not rear.part:
        yield SKIP, state
    if not rear.part:
        yield FROM_FRONT, with_ends(used_front, rear)
    if not front.part:
        yield FROM_REAR, with_ends(front, used_rear)
    yield FROM_BOTH, with_ends(used_front, used_rear)
    yield ONCE, with_ends(Junction(at_front, not front.odd), Junction(at_rear, not rear.odd), joined=True)
    if at_front != at_rear:
        yield TWICE, with_ends(used_front, used_rear, joined=True)


def _across(state: State) -> Iterator[tuple[int, State]]:
    """Yields the ways to the next aisle. An odd junction needs one edge, and an even one may have two or none.

    Every part has to go on, as the next aisle has a stop.
    """
    parts = {junction.part for junction in state} - {0}
    choices = ([junction] if junction.odd or not junction.part else [junction, UNUSED] for junction in state)
    for kept in product(*choices):
        if parts and parts <= {junction.part for junction in kept}:
            yield sum(edges_across(kept)) // 2, _renumbered(list(kept))


def _renumbered(junctions: list[tuple[int, bool]]) -> State:
    """Numbers the parts from the front, so that equal states look the same."""
    numbers = {0: 0}
    return tuple(Junction(numbers.setdefault(part, len(numbers)), odd) for part, odd in junctions)
