"""Builds a schedule pallet by pallet, keeping the most promising beginnings (beam search).

A unit is *open* while a pallet that it needs is at the station and has not served it yet. A pallet that
enters saves a trip for each open unit that needs it. A pallet that leaves closes the units that wait on it.
A beginning is worth the trips that it has saved, plus an `Outlook` on the savings still to be had.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, NONE, Floats, Ints, Longs, grouped, ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.solving.jit import as_int64, inline, kernel

BUCKETS = 1024
CHOICES_A_STATE = 24  # room for candidates, on average
Words = NDArray[np.uint64]


class Outlook(NamedTuple):
    """The trips that a unit is expected to save with the needs whose pallets have not come yet."""

    later: float  # for each such need but the first
    open: float  # for the first, if the unit is open

    def table(self, most_needs: int) -> Floats:
        """By needs to come, and by whether the unit is open."""
        to_come = np.arange(most_needs + 1)
        closed = self.later * np.maximum(to_come - 1, 0)
        return np.column_stack((closed, closed + self.open * (to_come > 0)))


class States(NamedTuple):
    """Two layers of beginnings, the current and the next; the first index is the layer."""

    bits: Words  # a bit a SKU: it has entered; then a bit a need: its unit waits on it
    present: Ints
    worth: Floats
    key: Longs  # a hash of what has entered and what is present
    cursor: Ints  # all SKUs before this place in `fresh_starts` have entered


class Choices(NamedTuple):
    worth: Floats
    parent: Ints
    sku: Ints
    ranking: Ints
    buckets: Ints
    taken: Longs  # hash table of the keys in the next layer


class Beam(NamedTuple):
    needs: CSR
    needs_of: CSR  # by SKU: its places in `needs.values`
    unit_of: Ints
    buffers: int
    opening: int
    outlook: Floats
    fresh_starts: Ints
    keys: Longs  # by SKU: for entering, for leaving
    is_leaving: NDArray[np.bool_]  # by turn
    states: States
    choices: Choices
    trail: Ints  # by turn and state: its parent and its SKU
    offered: Longs  # by SKU: the last state to which it was offered
    counters: Longs  # the turn, the states in its layer, the states expanded


def beam_for(problem: RefillProblem, outlook: Outlook, width: int, random: np.random.Generator) -> Beam:
    skus, needs = problem.sku_count, problem.needs
    turns = np.arange(2 * skus - problem.buffers)
    words = (skus + len(needs.values)) // 64 + 1
    room = width * CHOICES_A_STATE + skus
    beam = Beam(
        needs=needs,
        needs_of=grouped(needs.values, np.arange(len(needs.values)), skus),
        unit_of=needs.owners,
        buffers=problem.buffers,
        opening=problem.opening,
        outlook=outlook.table(int(needs.sizes.max(initial=1))),
        fresh_starts=ints(np.lexsort((random.random(skus), problem.units_of.sizes))),
        keys=random.integers(1, 2**62, size=(skus, 2)),
        is_leaving=(turns >= problem.buffers) & ((turns - problem.buffers) % 2 == 0),
        states=States(
            np.zeros((2, width, words), np.uint64),
            np.full((2, width, problem.buffers), NONE, np.int32),
            np.zeros((2, width)),
            np.zeros((2, width), np.int64),
            np.zeros((2, width), np.int32),
        ),
        choices=Choices(
            np.zeros(room),
            np.zeros(room, np.int32),
            np.zeros(room, np.int32),
            np.zeros(room, np.int32),
            np.zeros(BUCKETS + 1, np.int32),
            np.zeros(4 * width, np.int64),
        ),
        trail=np.zeros((len(turns), width, 2), np.int32),
        offered=np.zeros(skus, np.int64),
        counters=np.zeros(16, np.int64),
    )
    beam.counters[1] = 1
    return beam


def schedule_of(beam: Beam) -> tuple[int, Schedule]:
    """The trips and the schedule of a finished beam's best state."""
    layer = len(beam.trail) % 2
    best = int(np.argmax(beam.states.worth[layer, : beam.counters[1]]))
    path = np.zeros(len(beam.trail), np.int32)
    _trace(beam.trail, best, path)
    leaving = np.concatenate((path[beam.is_leaving], beam.states.present[layer, best]))
    saved = beam.states.worth[layer, best] + beam.outlook[beam.needs.sizes, 0].sum()
    return len(beam.unit_of) - round(saved), Schedule(path[~beam.is_leaving], leaving)


@kernel
def _trace(trail: Ints, state: int, path: Ints) -> None:
    for turn in range(len(trail) - 1, -1, -1):
        path[turn], state = trail[turn, state, 1], trail[turn, state, 0]


@inline
def _bit(bits: Words, index: int) -> int:
    return as_int64((bits[index >> 6] >> np.uint64(index & 63)) & np.uint64(1))


@inline
def _set_bit(bits: Words, index: int) -> None:
    bits[index >> 6] |= np.uint64(1) << np.uint64(index & 63)


@inline
def _clear_bit(bits: Words, index: int) -> None:
    bits[index >> 6] &= ~(np.uint64(1) << np.uint64(index & 63))


@inline
def _status(beam: Beam, bits: Words, unit: int) -> tuple[int, int]:
    """The unit's needs to come, and 1 if it is open."""
    to_come, is_open = 0, 0
    for need in range(beam.needs.starts[unit], beam.needs.starts[unit + 1]):
        to_come += 1 - _bit(bits, beam.needs.values[need])
        is_open |= _bit(bits, len(beam.offered) + need)
    return to_come, is_open


@inline
def _worth_of_entering(beam: Beam, bits: Words, sku: int) -> float:
    worth = 0.0
    for at in range(beam.needs_of.starts[sku], beam.needs_of.starts[sku + 1]):
        to_come, is_open = _status(beam, bits, beam.unit_of[beam.needs_of.values[at]])
        worth += is_open + beam.outlook[to_come - 1, 1] - beam.outlook[to_come, is_open]
    return worth


@inline
def _worth_of_leaving(beam: Beam, bits: Words, sku: int) -> float:
    worth = 0.0
    for at in range(beam.needs_of.starts[sku], beam.needs_of.starts[sku + 1]):
        need = beam.needs_of.values[at]
        if _bit(bits, len(beam.offered) + need):
            to_come, _ = _status(beam, bits, beam.unit_of[need])
            worth += beam.outlook[to_come, 0] - beam.outlook[to_come, 1]
    return worth


@inline
def _add_choice(choices: Choices, count: int, worth: float, parent: int, sku: int) -> int:
    if count == len(choices.worth):  # the best parents came first
        return count
    choices.worth[count], choices.parent[count], choices.sku[count] = worth, parent, sku
    return count + 1


@inline
def _offer_leaving(beam: Beam, layer: int, state: int, count: int) -> int:
    bits, worth, first = beam.states.bits[layer, state], beam.states.worth[layer, state], count
    for sku in beam.states.present[layer, state]:
        change = _worth_of_leaving(beam, bits, sku)
        if change == 0:  # a pallet that nobody waits on can go at no cost: no other choice is better
            return _add_choice(beam.choices, first, worth, state, sku)
        count = _add_choice(beam.choices, count, worth + change, state, sku)
    return count


@inline
def _offer_entering(beam: Beam, layer: int, state: int, count: int) -> int:
    """Offers every SKU that an open unit needs; failing that, a fresh start."""
    bits, worth, first = beam.states.bits[layer, state], beam.states.worth[layer, state], count
    turn, stamp = beam.counters[0], beam.counters[2]
    if turn < beam.opening:
        return _add_choice(beam.choices, count, worth + _worth_of_entering(beam, bits, turn), state, turn)
    for held in beam.states.present[layer, state]:
        if held == NONE:
            continue
        for at in range(beam.needs_of.starts[held], beam.needs_of.starts[held + 1]):
            need = beam.needs_of.values[at]
            if not _bit(bits, len(beam.offered) + need):
                continue
            unit = beam.unit_of[need]
            for other in range(beam.needs.starts[unit], beam.needs.starts[unit + 1]):
                sku = beam.needs.values[other]
                if not _bit(bits, sku) and beam.offered[sku] != stamp:
                    beam.offered[sku] = stamp
                    count = _add_choice(beam.choices, count, worth + _worth_of_entering(beam, bits, sku), state, sku)
    if count > first:
        return count
    while _bit(bits, beam.fresh_starts[beam.states.cursor[layer, state]]):
        beam.states.cursor[layer, state] += 1
    sku = beam.fresh_starts[beam.states.cursor[layer, state]]
    return _add_choice(beam.choices, count, worth + _worth_of_entering(beam, bits, sku), state, sku)


@inline
def _rank(choices: Choices, count: int) -> None:
    """A counting sort by worth, the best first."""
    best = worst = choices.worth[0]
    for choice in range(count):
        best, worst = max(best, choices.worth[choice]), min(worst, choices.worth[choice])
    buckets = min(BUCKETS, 4 * count)
    scale = (buckets - 1) / max(best - worst, 1e-6)
    for bucket in range(buckets + 1):
        choices.buckets[bucket] = 0
    for choice in range(count):
        choices.buckets[int((best - choices.worth[choice]) * scale) + 1] += 1
    for bucket in range(buckets):
        choices.buckets[bucket + 1] += choices.buckets[bucket]
    for choice in range(count):
        bucket = int((best - choices.worth[choice]) * scale)
        choices.ranking[choices.buckets[bucket]] = choice
        choices.buckets[bucket] += 1


@inline
def _is_new(taken: Longs, size: int, key: int) -> bool:
    at = key % size
    while taken[at] != 0:
        if taken[at] == key:
            return False
        at = at + 1 if at + 1 < size else 0
    taken[at] = key
    return True


@inline
def _follow(beam: Beam, layer: int, parent: int, child: int, sku: int, leaves: bool) -> None:
    """The child becomes its parent after the SKU has entered or left."""
    states, skus = beam.states, len(beam.offered)
    bits, inherited, present = (
        states.bits[1 - layer, child],
        states.bits[layer, parent],
        states.present[1 - layer, child],
    )
    for word in range(len(bits)):
        bits[word] = inherited[word]
    states.cursor[1 - layer, child] = states.cursor[layer, parent]
    changed = NONE
    for buffer in range(beam.buffers):
        present[buffer] = states.present[layer, parent, buffer]
        if present[buffer] == (sku if leaves else NONE):
            changed = buffer
    present[changed] = NONE if leaves else sku
    _set_bit(bits, sku)
    for at in range(beam.needs_of.starts[sku], beam.needs_of.starts[sku + 1]):
        need = beam.needs_of.values[at]
        if not leaves:
            _set_bit(bits, skus + need)
        elif _bit(bits, skus + need):
            unit = beam.unit_of[need]
            for served in range(beam.needs.starts[unit], beam.needs.starts[unit + 1]):
                _clear_bit(bits, skus + served)


@kernel
def advance(beam: Beam, turns: int, width: int) -> None:
    """Takes up to `turns` more turns, in each of which one pallet enters or leaves."""
    states, choices = beam.states, beam.choices
    for turn in range(beam.counters[0], min(beam.counters[0] + turns, len(beam.trail))):
        layer, leaves, count = turn % 2, beam.is_leaving[turn], 0
        for state in range(min(width, beam.counters[1])):
            beam.counters[2] += 1
            count = _offer_leaving(beam, layer, state, count) if leaves else _offer_entering(beam, layer, state, count)
        _rank(choices, count)
        for at in range(4 * width):
            choices.taken[at] = 0
        children = 0
        for choice in choices.ranking[:count]:
            parent, sku = choices.parent[choice], choices.sku[choice]
            key = states.key[layer, parent] ^ beam.keys[sku, 1 if leaves else 0]
            if _is_new(choices.taken, 4 * width, key):
                _follow(beam, layer, parent, children, sku, leaves)
                states.key[1 - layer, children], states.worth[1 - layer, children] = (
                    key,
                    choices.worth[choice],
                )
                beam.trail[turn, children, 0], beam.trail[turn, children, 1] = parent, sku
                children += 1
                if children == width:
                    break
        beam.counters[0], beam.counters[1] = turn + 1, children
