"""A filling as the search loops hold it, with the price of exchanging two slots' contents."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, NONE, Flags, Floats, Ints, grouped, ints, starts_of
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.pair_weights import Pairs, place
from engine.site.compatibility import Compatibility
from engine.solving.jit import admits, as_int64, inline, kernel
from engine.solving.rng import RngState, new_rng_state, random_below, random_choice

UNCAPPED = 2**30
MOST_SHARED = 255  # pods that one pair is counted in


class Shelves(NamedTuple):
    """`worth[0]` is the pair worth added to the fixed stock, and every `exchange` keeps the rest in step.

    A pair is worth its weight in each pod, times the slots of its scarcer SKU there, up to `cap`. If
    `fading` is not empty, the n-th pod that a pair shares gives only `fading[n - 1]` of that.
    """

    compatibility: Compatibility
    limited: bool  # whether any SKU is barred from any slot
    pod_starts: Ints
    pod_of: Ints
    open_slots: CSR  # by pod
    pairs: Pairs
    cap: int
    fading: Floats
    filling: Ints
    slots_of: CSR  # by SKU
    listed_at: Ints  # by slot: its place in `slots_of.values`
    shared: NDArray[np.uint8]  # by pair: the pods with both, if `fading` needs it
    tally: Ints  # scratch, by SKU: its slots in the one pod and in the other
    worth: Floats
    rng: RngState


def shelves_for(
    problem: PodProblem,
    pairs: Pairs,
    filling: Ints,
    random: np.random.Generator,
    fade: float = 1,
    pods: Flags | None = None,
) -> Shelves:
    """If `pods` is given, only their slots are open."""
    held = np.flatnonzero(filling != NONE)
    slots_of = grouped(filling[held], held, problem.sku_count)
    listed_at = np.full(len(filling), NONE, np.int32)
    listed_at[slots_of.values] = np.arange(len(held))
    open_slots = (
        problem.open_slots if pods is None else problem.open_slots[pods[problem.slots.pod_of[problem.open_slots]]]
    )
    open_counts = np.bincount(problem.slots.pod_of[open_slots], minlength=problem.slots.pod_count)
    shelves = Shelves(
        compatibility=problem.compatibility,
        limited=problem.compatibility.limited,
        pod_starts=problem.slots.pod_starts,
        pod_of=problem.slots.pod_of,
        open_slots=CSR(starts_of(open_counts), open_slots),
        pairs=pairs,
        cap=UNCAPPED if problem.objective == "pairing" else 1,
        fading=fade ** np.arange(MOST_SHARED + 1.0) if fade < 1 else np.zeros(0),
        filling=ints(problem.fixed),
        slots_of=slots_of,
        listed_at=listed_at,
        shared=np.zeros(len(pairs.weights) if fade < 1 else 0, np.uint8),
        tally=np.zeros((problem.sku_count + 1, 2), np.int32),  # NONE indexes the spare last row
        worth=np.zeros(16),
        rng=new_rng_state(random),
    )
    _stock(shelves, filling, len(np.unique(problem.incoming)))
    return shelves


@inline
def fits(shelves: Shelves, slot: int, sku: int) -> bool:
    return bool(sku == NONE or not shelves.limited or admits(shelves.compatibility, slot, sku))


@inline
def can_exchange(shelves: Shelves, one: int, other: int) -> bool:
    a, b = shelves.filling[one], shelves.filling[other]
    return bool(a != b and fits(shelves, one, b) and fits(shelves, other, a))


@inline
def _pair_change(shelves: Shelves, one: int, other: int, change: int, commit: bool) -> float:
    """The worth of counting a pair once more (+1) or once less (-1)."""
    at = place(shelves.pairs, one, other)
    weight = shelves.pairs.weights[at]
    if len(shelves.fading) == 0 or weight == 0:
        return float(change * weight)
    before = as_int64(shelves.shared[at])
    after = min(max(before + change, 0), MOST_SHARED)
    if commit:
        shelves.shared[at] = after
    return float((after - before) * weight * shelves.fading[min(before, after)])


@inline
def _tally_pod(shelves: Shelves, slot: int, side: int) -> None:
    """Counts the SKUs in the other slots of this slot's pod."""
    pod = shelves.pod_of[slot]
    for neighbour in range(shelves.pod_starts[pod], shelves.pod_starts[pod + 1]):
        shelves.tally[shelves.filling[neighbour], side] += neighbour != slot


@inline
def _worth_with_pod(shelves: Shelves, slot: int, a: int, b: int, own: tuple[int, int, int, int], commit: bool) -> float:
    """What the tallied SKUs of this slot's pod gain when `a` goes from side 0 to side 1, and `b` back.

    `own` has the further slots of `a` on each side, then those of `b`. Clears the tallies that it uses.
    """
    gain, pod = 0.0, shelves.pod_of[slot]
    for neighbour in range(shelves.pod_starts[pod], shelves.pod_starts[pod + 1]):
        sku = shelves.filling[neighbour]
        here, there = min(shelves.tally[sku, 0], shelves.cap), min(shelves.tally[sku, 1], shelves.cap)
        shelves.tally[sku, 0] = shelves.tally[sku, 1] = 0
        if sku == NONE or sku == a or sku == b:
            continue
        with_a, with_b = (own[1] < there) - (own[0] < here), (own[2] < here) - (own[3] < there)
        if a != NONE and with_a != 0:
            gain += _pair_change(shelves, a, sku, with_a, commit)
        if b != NONE and with_b != 0:
            gain += _pair_change(shelves, b, sku, with_b, commit)
    return gain


@inline
def exchange_gain(shelves: Shelves, one: int, other: int, commit: bool) -> float:
    """The worth gained by exchanging two open slots' different contents; only `exchange` commits."""
    if shelves.pod_of[one] == shelves.pod_of[other]:
        return 0.0
    a, b, tally, cap = shelves.filling[one], shelves.filling[other], shelves.tally, shelves.cap
    _tally_pod(shelves, one, 0)
    _tally_pod(shelves, other, 1)
    own = (as_int64(tally[a, 0]), as_int64(tally[a, 1]), as_int64(tally[b, 0]), as_int64(tally[b, 1]))
    gain = _worth_with_pod(shelves, one, a, b, own, commit) + _worth_with_pod(shelves, other, a, b, own, commit)
    if a != NONE and b != NONE:
        before = min(own[0] + 1, own[2], cap) + min(own[1], own[3] + 1, cap)
        after = min(own[0], own[2] + 1, cap) + min(own[1] + 1, own[3], cap)
        for _ in range(abs(after - before)):
            gain += _pair_change(shelves, a, b, 1 if after > before else -1, True)
        if not commit:
            for _ in range(abs(after - before)):
                _pair_change(shelves, a, b, -1 if after > before else 1, True)
    return gain


@inline
def swap_contents(shelves: Shelves, one: int, other: int) -> None:
    """Moves the stock without pricing it."""
    filling, listed_at = shelves.filling, shelves.listed_at
    filling[one], filling[other] = filling[other], filling[one]
    listed_at[one], listed_at[other] = listed_at[other], listed_at[one]
    for slot in (one, other):
        if filling[slot] != NONE:
            shelves.slots_of.values[listed_at[slot]] = slot


@inline
def exchange(shelves: Shelves, one: int, other: int, gain: float) -> None:
    if len(shelves.fading):
        exchange_gain(shelves, one, other, True)
    swap_contents(shelves, one, other)
    shelves.worth[0] += gain


@inline
def joining_gain(shelves: Shelves, slot: int, sku: int, commit: bool, present: bool) -> float:
    """The worth of a SKU in this slot to the rest of its pod, where it is `present` already or would come."""
    _tally_pod(shelves, slot, 0 if present else 1)
    own = (as_int64(shelves.tally[sku, 0]), as_int64(shelves.tally[sku, 1]), as_int64(0), as_int64(0))
    gain = _worth_with_pod(shelves, slot, sku, NONE, own, commit)
    return -gain if present else gain


@kernel
def _stock(shelves: Shelves, filling: Ints, incoming_skus: int) -> None:
    """Counts the pairs that the fixed stock shares, then adds the rest of the filling and its worth."""
    if len(shelves.fading):
        for pod in range(len(shelves.pod_starts) - 1):
            _count_fixed_pairs(shelves, shelves.pod_starts[pod], shelves.pod_starts[pod + 1], incoming_skus)
    for slot in range(len(filling)):
        if filling[slot] != shelves.filling[slot]:
            shelves.worth[0] += joining_gain(shelves, slot, filling[slot], True, False)
            shelves.filling[slot] = filling[slot]


@inline
def _count_fixed_pairs(shelves: Shelves, first: int, end: int, incoming_skus: int) -> None:
    filling, tally, rank = shelves.filling, shelves.tally, shelves.pairs.rank
    for slot in range(first, end):
        sku = filling[slot]
        if sku == NONE or tally[sku, 0]:
            continue
        tally[sku, 0] = slot + 1
        for earlier in range(first, slot):
            other = filling[earlier]
            if other != NONE and tally[other, 0] == earlier + 1 and min(rank[sku], rank[other]) < incoming_skus:
                _pair_change(shelves, sku, other, 1, True)
    for slot in range(first, end):
        tally[filling[slot], 0] = 0


@inline
def any_open_slot(shelves: Shelves) -> int:
    return as_int64(shelves.open_slots.values[random_below(shelves.rng, len(shelves.open_slots.values))])


@inline
def slot_near_partner(shelves: Shelves, sku: int) -> int:
    """An open slot in a pod with one of the SKU's partners, if a few tries find one; else any."""
    partners, slots_of, open_slots, rng = (
        shelves.pairs.partners,
        shelves.slots_of,
        shelves.open_slots,
        shelves.rng,
    )
    count = 0 if sku == NONE else partners.starts[sku + 1] - partners.starts[sku]
    for _ in range(5 if count else 0):
        partner = partners.values[partners.starts[sku] + random_below(rng, random_below(rng, count) + 1)]
        slot = random_choice(rng, slots_of, partner)
        if slot != NONE:
            slot = random_choice(rng, open_slots, shelves.pod_of[slot])
        if slot != NONE:
            return slot
    return any_open_slot(shelves)
