"""The destroy and repair operators of ALNS (Li, Deng and Ma, 2024, Algorithms 3 to 7).

A destroy operator chooses the slots to empty: at random, one a pod, or those that add least. A repair operator puts
their items back one at a time, each where it gains most, and decides only which item goes next. The paper's pods
have no slots to spare. Ours may, so a few spare slots are offered to the repair as well.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Floats, Ints, Longs, ints, padded
from engine.planners.pods.search.state import DRY_RUN, PodSearchState, insertion_gain, is_compatible, removal_loss
from engine.solving.jit import inline
from engine.solving.rng import RngState, random_below, uniform

DESTROY_NAMES, REPAIR_NAMES = ("random", "pod", "worst"), ("max correlation", "regret")
RANDOM, POD, WORST = range(3)
MAX_CORRELATION, REGRET = range(2)
MIN_REMOVED = 2  # L min


class Removal(NamedTuple):
    """A removal holds the items that one iteration has taken out, and the vacancies that they may go back into.

    Item i came out of vacancy i, and any further vacancies are spare slots. During a repair, `gains` holds each
    item's gain in each vacancy (the paper's Δ), or minus infinity where it cannot go.
    """

    most_items: int  # L max
    slot_pool: Ints  # the open slots, in the order that the last draws left them
    pod_pool: Ints  # the pods with open slots, likewise
    item_count: Longs
    vacancy_count: Longs
    slots: Ints  # by vacancy
    skus: Ints  # by vacancy: what it held
    losses: Floats  # by item: the paper's ∇, for `worst_destroy`
    inserted: Flags  # by item
    gains: Floats


def new_removal(state: PodSearchState, most_removed: int) -> Removal:
    """Makes the operators' working space. If `most_removed` is 0, L max is the paper's (Algorithm 3, line 3)."""
    pods = ints(np.flatnonzero(state.layout.open_slots.sizes))
    most = max(MIN_REMOVED, most_removed) if most_removed else max(math.ceil(math.sqrt(len(pods))), 10)
    return Removal(
        most_items=most,
        slot_pool=ints(state.layout.open_slots.values),
        pod_pool=pods,
        item_count=padded(0, np.int64),
        vacancy_count=padded(0, np.int64),
        slots=np.zeros(2 * most, np.int32),
        skus=np.zeros(2 * most, np.int32),
        losses=np.zeros(most),
        inserted=np.zeros(most, bool),
        gains=np.zeros((most, 2 * most)),
    )


@inline
def destroy(state: PodSearchState, removal: Removal, operator: int) -> None:
    """Removes a random number of items, which the operator chooses."""
    wanted = MIN_REMOVED + math.ceil((removal.most_items - MIN_REMOVED) * uniform(state.rng))  # L
    if operator == RANDOM:
        chosen = random_destroy(state, removal, wanted)
    elif operator == POD:
        chosen = pod_destroy(state, removal, wanted)
    else:  # WORST
        chosen = worst_destroy(state, removal, wanted)
    remove_items(state, removal, chosen, wanted)


@inline
def random_destroy(state: PodSearchState, removal: Removal, wanted: int) -> int:
    """Chooses items at random (Algorithm 3).

    Like each destroy operator, it lists up to `wanted` slots in `removal.slots`, and returns their number.
    """
    chosen, _ = _draw_items(state, removal, 0, 0, wanted)
    return chosen


@inline
def pod_destroy(state: PodSearchState, removal: Removal, wanted: int) -> int:
    """Chooses one random item from each of some random pods (Algorithm 4)."""
    open_slots, chosen = state.layout.open_slots, 0
    for drawn in range(len(removal.pod_pool)):
        pod, seen = _draw(state.rng, removal.pod_pool, drawn), 0
        for slot in open_slots.values[open_slots.starts[pod] : open_slots.starts[pod + 1]]:
            if state.assignment[slot] != NONE:
                seen += 1
                if random_below(state.rng, seen) == 0:  # reservoir sampling
                    removal.slots[chosen] = slot
        chosen += seen > 0
        if chosen == wanted:
            break
    return chosen


@inline
def worst_destroy(state: PodSearchState, removal: Removal, wanted: int) -> int:
    """Chooses the half of a random sample that adds least, and the rest at random from outside it (Algorithm 5)."""
    sampled, drawn = _draw_items(state, removal, 0, 0, wanted)
    losses, slots, half = removal.losses, removal.slots, (sampled + 1) // 2
    for item in range(sampled):
        losses[item] = removal_loss(state, slots[item])
    for item in range(half):
        for later in range(item + 1, sampled):
            if losses[later] < losses[item]:
                losses[item], losses[later] = losses[later], losses[item]
                slots[item], slots[later] = slots[later], slots[item]
    chosen, _ = _draw_items(state, removal, half, drawn, wanted)
    return chosen


@inline
def remove_items(state: PodSearchState, removal: Removal, chosen: int, spare_draws: int) -> None:
    """Empties the chosen slots, and adds to these vacancies any spare slots that so many random draws find."""
    vacancies = chosen
    for drawn in range(min(spare_draws, len(removal.slot_pool))):
        removal.slots[vacancies] = _draw(state.rng, removal.slot_pool, drawn)
        vacancies += state.assignment[removal.slots[vacancies]] == NONE
    for vacancy in range(vacancies):
        removal.skus[vacancy] = state.assignment[removal.slots[vacancy]]
    for item in range(chosen):
        state.objective[0] -= removal_loss(state, removal.slots[item])
        state.assignment[removal.slots[item]], removal.inserted[item] = NONE, False
    removal.item_count[0], removal.vacancy_count[0] = chosen, vacancies


@inline
def _draw(rng: RngState, pool: Ints, drawn: int) -> int:
    """Draws without replacement, by swapping the value in behind the `drawn` earlier ones (Fisher and Yates)."""
    at = drawn + random_below(rng, len(pool) - drawn)
    pool[drawn], pool[at] = pool[at], pool[drawn]
    return int(pool[drawn])


@inline
def _draw_items(state: PodSearchState, removal: Removal, chosen: int, drawn: int, wanted: int) -> tuple[int, int]:
    """Lists further random filled slots until there are `wanted`. Returns the new `chosen` and `drawn`."""
    while chosen < wanted and drawn < len(removal.slot_pool):
        removal.slots[chosen] = _draw(state.rng, removal.slot_pool, drawn)
        chosen += state.assignment[removal.slots[chosen]] != NONE
        drawn += 1
    return chosen, drawn


@inline
def repair(state: PodSearchState, removal: Removal, operator: int) -> bool:
    """Inserts the items in the order that the operator chooses. Returns False if one is left without a slot."""
    pod_of, vacancies = state.layout.pod_of, removal.vacancy_count[0]
    for vacancy in range(vacancies):
        _update_gains(state, removal, vacancy)
    for _ in range(removal.item_count[0]):
        item = regret_repair(state, removal) if operator == REGRET else max_correlation_repair(removal)
        if item == NONE:
            return False
        best = _best_vacancy(removal, item)
        state.objective[0] += removal.gains[item, best]
        state.assignment[removal.slots[best]], removal.inserted[item] = removal.skus[item], True
        for vacancy in range(vacancies):
            if pod_of[removal.slots[vacancy]] == pod_of[removal.slots[best]]:  # no other pod's gains have changed
                _update_gains(state, removal, vacancy)
    return True


@inline
def max_correlation_repair(removal: Removal) -> int:
    """Chooses the item that gains most in its best vacancy (Algorithm 6).

    Like each repair operator, it returns the item to insert next, or NONE if some item can go nowhere.
    """
    chosen, highest = NONE, -math.inf
    for item in range(removal.item_count[0]):
        if not removal.inserted[item]:
            gain = removal.gains[item, _best_vacancy(removal, item)]
            if gain == -math.inf:
                return NONE
            if gain > highest:
                chosen, highest = item, gain
    return chosen


@inline
def regret_repair(state: PodSearchState, removal: Removal) -> int:
    """Chooses the item that would lose most if it had to go to its second-best pod (Algorithm 7 and Eq. 18)."""
    chosen, highest = NONE, -math.inf
    for item in range(removal.item_count[0]):
        if not removal.inserted[item]:
            best = _best_vacancy(removal, item)
            if removal.gains[item, best] == -math.inf:
                return NONE
            regret = removal.gains[item, best] - _best_gain_elsewhere(state, removal, item, best)
            if regret > highest:
                chosen, highest = item, regret
    return chosen


@inline
def _update_gains(state: PodSearchState, removal: Removal, vacancy: int) -> None:
    slot = removal.slots[vacancy]
    for item in range(removal.item_count[0]):
        sku = removal.skus[item]
        possible = not removal.inserted[item] and state.assignment[slot] == NONE and is_compatible(state, slot, sku)
        removal.gains[item, vacancy] = insertion_gain(state, slot, sku, DRY_RUN) if possible else -math.inf


@inline
def _best_vacancy(removal: Removal, item: int) -> int:
    gains, best = removal.gains[item], 0
    for vacancy in range(1, removal.vacancy_count[0]):
        if gains[vacancy] > gains[best]:
            best = vacancy
    return best


@inline
def _best_gain_elsewhere(state: PodSearchState, removal: Removal, item: int, best: int) -> float:
    """Returns the item's highest gain outside the pod of its best vacancy, within which the regret would be 0."""
    gains, pod_of, second = removal.gains[item], state.layout.pod_of, -math.inf
    for vacancy in range(removal.vacancy_count[0]):
        if gains[vacancy] > second and pod_of[removal.slots[vacancy]] != pod_of[removal.slots[best]]:
            second = gains[vacancy]
    return second


@inline
def undo(state: PodSearchState, removal: Removal, objective: float) -> None:
    """Restores the assignment as it was before the removal, and its objective."""
    state.objective[0] = objective
    for vacancy in range(removal.vacancy_count[0]):
        state.assignment[removal.slots[vacancy]] = removal.skus[vacancy]
