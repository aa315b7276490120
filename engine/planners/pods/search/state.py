"""An assignment as the search loops hold it, and what a move gains.

Every search maximises the summed weight of the SKU pairs that share a pod. Its move exchanges the contents of two
open slots, which changes only pairs within their two pods, so the gain takes one pass over each.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import CSR, NONE, Flags, Floats, Ints, grouped, ints, padded, starts_of
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.pair_weights import PairWeights, pair_index
from engine.site.compatibility import Compatibility
from engine.solving.jit import admits, as_int64, inline, kernel
from engine.solving.rng import RngState, new_rng_state, random_below, random_choice

UNCAPPED = 2**30
MAX_SHARED = 255  # pods that one pair is counted in
COMMIT, DRY_RUN = True, False  # whether working out a gain also updates `shared_pods`


class SlotLayout(NamedTuple):
    """The layout says which pod each slot is in, which slots a search may change, and what they admit."""

    pod_starts: Ints
    pod_of: Ints
    open_slots: CSR  # by pod
    compatibility: Compatibility
    limited: bool  # whether any SKU is barred from any slot


class PairCounting(NamedTuple):
    """In each pod, a pair counts as often as its scarcer SKU has slots there, up to `cap`.

    If `discounts` is not empty, the n-th pod that a pair shares gives only `discounts[n - 1]` of its weight.
    """

    cap: int
    discounts: Floats
    shared_pods: NDArray[np.uint8]  # by pair: the pods with both SKUs, if `discounts` needs it


class DemandBalance(NamedTuple):
    """Unless these are empty, the objective loses the square of each pod's load, which is the demand of its slots."""

    demand: Floats  # by SKU, and 0 for NONE
    loads: Floats


class PodTally(NamedTuple):
    """A tally counts each SKU's slots in the two pods of a move. It is all zeros between moves."""

    here: Ints
    there: Ints


class OtherCopies(NamedTuple):
    """While SKU a moves from here to there and b moves back, they keep these other slots in the two pods."""

    a_here: int
    a_there: int
    b_here: int
    b_there: int


class PodSearchState(NamedTuple):
    """`objective[0]` is the pair weight that the assignment adds to the fixed stock, less what `balance` takes.

    `commit_exchange` keeps it, `slots_of`, `listed_at`, the loads and the shared pods in step with the assignment.
    """

    layout: SlotLayout
    pairs: PairWeights
    counting: PairCounting
    balance: DemandBalance
    assignment: Ints
    slots_of: CSR  # by SKU
    listed_at: Ints  # by slot: its index in `slots_of.values`
    tally: PodTally
    objective: Floats
    rng: RngState


def new_search_state(
    problem: PodProblem,
    pairs: PairWeights,
    assignment: Ints,
    random: np.random.Generator,
    discount: float = 1,
    pods: Flags | None = None,
    demand: Floats | None = None,
) -> PodSearchState:
    """Makes the state of an assignment. If `pods` is given, only their slots are open."""
    slots, compatibility = problem.slots, problem.compatibility
    held = np.flatnonzero(assignment != NONE)
    slots_of = grouped(assignment[held], held, problem.sku_count)
    listed_at = np.full(len(assignment), NONE, np.int32)
    listed_at[slots_of.values] = np.arange(len(held))
    open_slots = problem.open_slots if pods is None else problem.open_slots[pods[slots.pod_of[problem.open_slots]]]
    open_starts = starts_of(np.bincount(slots.pod_of[open_slots], minlength=slots.pod_count))
    balance = DemandBalance(np.zeros(0), np.zeros(0))
    if demand is not None:
        demand = np.append(demand, 0.0)
        balance = DemandBalance(demand, np.bincount(slots.pod_of, demand[assignment]).astype(float))
    state = PodSearchState(
        layout=SlotLayout(
            slots.pod_starts, slots.pod_of, CSR(open_starts, open_slots), compatibility, compatibility.limited
        ),
        pairs=pairs,
        counting=PairCounting(
            cap=UNCAPPED if problem.objective == "pairing" else 1,
            discounts=discount ** np.arange(MAX_SHARED + 1.0) if discount < 1 else np.zeros(0),
            shared_pods=np.zeros(len(pairs.weights) if discount < 1 else 0, np.uint8),
        ),
        balance=balance,
        assignment=ints(problem.fixed),
        slots_of=slots_of,
        listed_at=listed_at,
        tally=PodTally(*np.zeros((2, problem.sku_count + 1), np.int32)),  # NONE indexes the spare last count
        objective=padded(0),
        rng=new_rng_state(random),
    )
    _load_assignment(state, assignment, len(np.unique(problem.incoming)))
    state.objective[0] -= np.sum(balance.loads**2)
    return state


@inline
def is_compatible(state: PodSearchState, slot: int, sku: int) -> bool:
    return bool(sku == NONE or not state.layout.limited or admits(state.layout.compatibility, slot, sku))


@inline
def can_exchange(state: PodSearchState, one: int, other: int) -> bool:
    a, b = state.assignment[one], state.assignment[other]
    return bool(a != b and is_compatible(state, one, b) and is_compatible(state, other, a))


@inline
def _pair_gain(state: PodSearchState, one: int, other: int, change: int, commit: bool) -> float:
    """Returns the gain of counting a pair of SKUs once more (+1) or once less (-1)."""
    at, counting = pair_index(state.pairs, one, other), state.counting
    weight = state.pairs.weights[at]
    if len(counting.discounts) == 0 or weight == 0:
        return float(change * weight)
    before = as_int64(counting.shared_pods[at])
    after = min(max(before + change, 0), MAX_SHARED)
    if commit:
        counting.shared_pods[at] = after
    return float((after - before) * weight * counting.discounts[min(before, after)])


@inline
def _tally_pod(state: PodSearchState, slot: int, counts: Ints) -> None:
    """Counts the SKUs in the other slots of this slot's pod."""
    pod = state.layout.pod_of[slot]
    for neighbour in range(state.layout.pod_starts[pod], state.layout.pod_starts[pod + 1]):
        counts[state.assignment[neighbour]] += neighbour != slot


@inline
def _gain_with_pod(state: PodSearchState, slot: int, a: int, b: int, copies: OtherCopies, commit: bool) -> float:
    """Returns what the tallied SKUs of this slot's pod gain when `a` moves from here to there, and `b` back.

    It clears their tallies, so that a SKU counts once though it has several slots or lies in both pods.
    """
    gain, pod, tally, cap = 0.0, state.layout.pod_of[slot], state.tally, state.counting.cap
    for neighbour in range(state.layout.pod_starts[pod], state.layout.pod_starts[pod + 1]):
        sku = state.assignment[neighbour]
        here, there = min(tally.here[sku], cap), min(tally.there[sku], cap)
        tally.here[sku] = tally.there[sku] = 0
        if sku == NONE or sku == a or sku == b:
            continue
        with_a = as_int64(copies.a_there < there) - as_int64(copies.a_here < here)
        with_b = as_int64(copies.b_here < here) - as_int64(copies.b_there < there)
        if a != NONE and with_a != 0:
            gain += _pair_gain(state, a, sku, with_a, commit)
        if b != NONE and with_b != 0:
            gain += _pair_gain(state, b, sku, with_b, commit)
    return gain


@inline
def exchange_gain(state: PodSearchState, one: int, other: int, commit: bool) -> float:
    """Returns the gain of exchanging two open slots' different contents. Only `commit_exchange` may commit."""
    if state.layout.pod_of[one] == state.layout.pod_of[other]:
        return 0.0
    a, b, cap = state.assignment[one], state.assignment[other], state.counting.cap
    here, there = state.tally
    _tally_pod(state, one, here)
    _tally_pod(state, other, there)
    copies = OtherCopies(as_int64(here[a]), as_int64(there[a]), as_int64(here[b]), as_int64(there[b]))
    gain = _gain_with_pod(state, one, a, b, copies, commit) + _gain_with_pod(state, other, a, b, copies, commit)
    if a != NONE and b != NONE:
        before = min(copies.a_here + 1, copies.b_here, cap) + min(copies.a_there, copies.b_there + 1, cap)
        after = min(copies.a_here, copies.b_here + 1, cap) + min(copies.a_there + 1, copies.b_there, cap)
        # The pair of a and b may change twice, and the second discount depends on the first: a dry run undoes both.
        for _ in range(abs(after - before)):
            gain += _pair_gain(state, a, b, 1 if after > before else -1, COMMIT)
        if not commit:
            for _ in range(abs(after - before)):
                _pair_gain(state, a, b, -1 if after > before else 1, COMMIT)
    demand, loads = state.balance
    if len(loads):
        shift = demand[b] - demand[a]
        gain -= 2 * shift * (loads[state.layout.pod_of[one]] - loads[state.layout.pod_of[other]] + shift)
    return gain


@inline
def swap_without_scoring(state: PodSearchState, one: int, other: int) -> None:
    """Exchanges two slots' contents, but leaves the objective and the pairs' counts as they are."""
    assignment, listed_at = state.assignment, state.listed_at
    assignment[one], assignment[other] = assignment[other], assignment[one]
    listed_at[one], listed_at[other] = listed_at[other], listed_at[one]
    for slot in (one, other):
        if assignment[slot] != NONE:
            state.slots_of.values[listed_at[slot]] = slot


@inline
def commit_exchange(state: PodSearchState, one: int, other: int, gain: float) -> None:
    """Makes an exchange whose gain is known from a dry run of `exchange_gain`."""
    if len(state.counting.discounts):
        exchange_gain(state, one, other, COMMIT)
    demand, loads = state.balance
    if len(loads):
        shift = demand[state.assignment[other]] - demand[state.assignment[one]]
        loads[state.layout.pod_of[one]] += shift
        loads[state.layout.pod_of[other]] -= shift
    swap_without_scoring(state, one, other)
    state.objective[0] += gain


@inline
def insertion_gain(state: PodSearchState, slot: int, sku: int, commit: bool) -> float:
    """Returns the gain of putting a SKU into an empty slot."""
    _tally_pod(state, slot, state.tally.there)
    copies = OtherCopies(as_int64(0), as_int64(state.tally.there[sku]), as_int64(0), as_int64(0))
    return _gain_with_pod(state, slot, sku, NONE, copies, commit)


@inline
def removal_loss(state: PodSearchState, slot: int) -> float:
    """Returns what the objective would lose if this filled slot were emptied."""
    sku = state.assignment[slot]
    _tally_pod(state, slot, state.tally.here)
    copies = OtherCopies(as_int64(state.tally.here[sku]), as_int64(0), as_int64(0), as_int64(0))
    return -_gain_with_pod(state, slot, sku, NONE, copies, DRY_RUN)


@kernel
def _load_assignment(state: PodSearchState, assignment: Ints, incoming_skus: int) -> None:
    """Counts the pairs that the fixed stock shares, then inserts the rest of the assignment."""
    pod_starts = state.layout.pod_starts
    if len(state.counting.discounts):
        for pod in range(len(pod_starts) - 1):
            _count_fixed_pairs(state, pod_starts[pod], pod_starts[pod + 1], incoming_skus)
    for slot in range(len(assignment)):
        if assignment[slot] != state.assignment[slot]:
            state.objective[0] += insertion_gain(state, slot, assignment[slot], COMMIT)
            state.assignment[slot] = assignment[slot]


@inline
def _count_fixed_pairs(state: PodSearchState, first: int, end: int, incoming_skus: int) -> None:
    """Adds one pod, given by its range of slots, to `shared_pods`."""
    assignment, rank = state.assignment, state.pairs.rank
    seen_at = state.tally.here  # by SKU: 1 more than its first slot in the pod
    for slot in range(first, end):
        sku = assignment[slot]
        if sku == NONE or seen_at[sku]:
            continue
        seen_at[sku] = slot + 1
        for earlier in range(first, slot):
            other = assignment[earlier]
            if other != NONE and seen_at[other] == earlier + 1 and min(rank[sku], rank[other]) < incoming_skus:
                _pair_gain(state, sku, other, 1, COMMIT)
    for slot in range(first, end):
        seen_at[assignment[slot]] = 0


@inline
def random_open_slot(state: PodSearchState) -> int:
    slots = state.layout.open_slots.values
    return as_int64(slots[random_below(state.rng, len(slots))])


@inline
def slot_near_partner(state: PodSearchState, sku: int) -> int:
    """Draws an open slot in a pod with one of the SKU's partners or, if a few tries find none, any open slot."""
    partners, layout, rng = state.pairs.partners, state.layout, state.rng
    count = 0 if sku == NONE else partners.starts[sku + 1] - partners.starts[sku]
    for _ in range(5 if count else 0):
        partner = partners.values[partners.starts[sku] + random_below(rng, random_below(rng, count) + 1)]
        slot = random_choice(rng, state.slots_of, partner)
        if slot != NONE:
            slot = random_choice(rng, layout.open_slots, layout.pod_of[slot])
        if slot != NONE:
            return slot
    return random_open_slot(state)
