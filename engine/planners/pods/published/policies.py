"""One-pass storage policies (Li, Deng and Ma, 2024): greedy (Algorithm 2), dedicated and class-based (V-C)."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from engine.arrays import NONE, Ints, grouped, ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.pair_weights import Pairs, strongest_pairs
from engine.solving.search import Search


class _Placer:
    """Starts from a random fill that fits, and settles SKUs by exchanges that keep it fitting.

    What a policy never settles thus ends up "randomly in the other pods", as the paper has it.
    """

    def __init__(self, problem: PodProblem, start: Ints) -> None:
        self._problem, self.filling = problem, start.copy()
        self.room: dict[int, list[int]] = defaultdict(list)  # by pod: its unsettled slots
        self.unsettled: dict[int, dict[int, None]] = defaultdict(dict)  # by SKU: where it lies for now
        for slot in problem.open_slots.tolist():
            self.room[int(problem.slots.pod_of[slot])].append(slot)
            self.unsettled[int(start[slot])][slot] = None
        held = np.flatnonzero(problem.fixed != NONE)
        stored_in = grouped(problem.fixed[held], problem.slots.pod_of[held], problem.sku_count)
        self.pods_with = [stored_in.row(sku).tolist() for sku in range(problem.sku_count)]

    def settle(self, sku: int, pod: int) -> bool:
        if not self.unsettled[sku]:
            return False
        source, compatibility = next(reversed(self.unsettled[sku])), self._problem.compatibility
        for slot in self.room[pod]:
            other = int(self.filling[slot])
            if other != sku:
                if not (compatibility.admits(slot, sku) and (other == NONE or compatibility.admits(source, other))):
                    continue
                self.filling[slot], self.filling[source] = sku, other
                del self.unsettled[other][slot], self.unsettled[sku][source]
                self.unsettled[other][source] = None
            else:
                del self.unsettled[sku][slot]
            self.room[pod].remove(slot)
            self.pods_with[sku].append(pod)
            return True
        return False

    def settle_all(self, sku: int, pods: Iterable[int]) -> None:
        """As much as fits into the first pod, then the next."""
        for pod in pods:
            while self.settle(sku, pod):
                pass
            if not self.unsettled[sku]:
                return


def correlation_pairs(problem: PodProblem, search: Search[Ints]) -> Pairs | None:
    """What the paper's methods search on, whatever the objective; None if there is nothing to do."""
    if not len(problem.incoming):
        return None
    if problem.objective == "visits":
        search.notes.append("As in its paper, this method seeks correlation; pod visits are only counted.")
    return strongest_pairs(problem.correlation.rows, problem.incoming, problem.sku_count, lambda: search.stopped)


def solve_greedy(problem: PodProblem, search: Search[Ints]) -> Ints:
    start, pairs = random_fill(problem, search.options.seed), correlation_pairs(problem, search)
    return greedy(problem, pairs, start) if pairs else start


def greedy(problem: PodProblem, pairs: Pairs, start: Ints) -> Ints:
    """Each SKU joins the one that it correlates with most: once a pod, as a second slot there adds no pair."""
    placer = _Placer(problem, start)
    roomy = [pod for pod, slots in placer.room.items() if len(slots) > 1]
    for sku in np.unique(problem.incoming).tolist():
        for partner in pairs.partners.row(sku)[:1].tolist():
            for pod in dict.fromkeys(placer.pods_with[partner]):  # step 1
                if pod not in placer.pods_with[sku]:
                    placer.settle(sku, pod)
            while placer.unsettled[sku] and placer.unsettled[partner] and roomy:  # step 2
                pod = roomy.pop()
                if len(placer.room[pod]) > 1 and placer.settle(sku, pod):
                    placer.settle(partner, pod)
                if len(placer.room[pod]) > 1 and pod in placer.pods_with[sku]:
                    roomy.insert(0, pod)
    return placer.filling


def solve_dedicated(problem: PodProblem, search: Search[Ints]) -> Ints:
    """Each SKU in as few pods as can be: those that hold it already, then the emptiest."""
    placer = _Placer(problem, random_fill(problem, search.options.seed))
    skus = sorted(np.unique(problem.incoming).tolist(), key=lambda sku: -len(placer.unsettled[sku]))
    for sku in skus:
        placer.settle_all(sku, list(placer.pods_with[sku]))
    _settle_in_turn(placer, skus, sorted(placer.room, key=lambda pod: -len(placer.room[pod])))
    return placer.filling


def solve_class_based(problem: PodProblem, search: Search[Ints]) -> Ints:
    """Best sellers go at random into the pods whose stock has most of them, which leaves the others to the rest."""
    placer, slots = _Placer(problem, random_fill(problem, search.options.seed)), problem.slots
    sells = problem.required > search.parameters["best_seller_slots"]
    leaning = np.bincount(slots.pod_of, np.where(problem.fixed == NONE, 0, np.where(sells[problem.fixed], 1, -1)))
    pods = ints(np.lexsort((search.random.random(slots.pod_count), -leaning))).tolist()
    items = search.random.permutation(problem.incoming).tolist()
    for wanted, order in ((True, pods), (False, pods[::-1])):
        _settle_in_turn(placer, [sku for sku in items if sells[sku] == wanted], order, one_slot=True)
    return placer.filling


def _settle_in_turn(placer: _Placer, skus: list[int], pods: list[int], one_slot: bool = False) -> None:
    """Each SKU goes to the first few of these pods that still have room."""
    waiting = pods[::-1]
    for sku in skus:
        while waiting and not placer.room[waiting[-1]]:
            waiting.pop()
        nearest = waiting[: -50 - len(placer.unsettled[sku]) : -1]
        if one_slot:
            any(placer.settle(sku, pod) for pod in nearest)
        else:
            placer.settle_all(sku, nearest)
