"""The CP-SAT model of a pod refill.

An integer variable says how much of each SKU goes into each kind of slot of each pod, so that slots with the same
limits are never told apart. Booleans say which SKUs a pod then holds, and each objective is written in those.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import combinations

import numpy as np
from ortools.sat.python import cp_model

from engine.arrays import NONE, Ints, ints
from engine.planners.pods.problem import PodProblem
from engine.site.orders import Orders

PRECISION = 1e8  # of the largest correlation, as CP-SAT takes whole numbers only

Literal = cp_model.IntVar | bool


def model_size(problem: PodProblem) -> int:
    """Estimates the model's variables and constraints from above, without building it."""
    skus, copies = len(np.unique(problem.incoming)), int(np.bincount(problem.incoming).max(initial=1))
    room = np.bincount(problem.slots.pod_of[problem.open_slots]).astype(np.int64)
    room = room[room > 0]
    levels = np.minimum(room, copies) if problem.objective == "pairing" else np.ones_like(room)
    size = int((skus * (2 + 3 * levels)).sum())
    if problem.objective == "visits" and problem.orders:
        incoming_lines = int(problem.orders.frequency[np.unique(problem.incoming)].sum())
        return size + 2 * len(problem.orders.lines.values) + 4 * incoming_lines * len(room)
    return size + int((3 * skus * (skus - 1) // 2 * levels * (room > 1)).sum())


class PodModel:
    """The model starts with the rules alone. `maximise_pairs` or `minimise_covers` gives it an objective."""

    def __init__(self, problem: PodProblem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        self.scale, self.rounding = 1.0, 0.0  # of the objective; how far rounding can have moved it
        self._incoming = Counter(problem.incoming.tolist())
        self._fixed: list[Counter[int]] = [
            Counter(problem.fixed[problem.slots.of_pod(pod)].tolist()) for pod in range(problem.slots.pod_count)
        ]
        alike = defaultdict(list)
        for slot in problem.open_slots.tolist():
            alike[(int(problem.slots.pod_of[slot]), *(limit[slot] for limit in problem.compatibility.places))].append(
                slot
            )
        self._amounts: list[tuple[int, list[int], cp_model.IntVar]] = []  # SKU, slots alike, how many it gets
        self._added: dict[tuple[int, int], list[cp_model.IntVar]] = defaultdict(list)  # by pod and SKU
        by_sku = defaultdict(list)
        for (pod, *_), slots in alike.items():
            skus = [sku for sku in self._incoming if problem.compatibility.admits(slots[0], sku)]
            amounts = [self.model.new_int_var(0, min(len(slots), self._incoming[sku]), "") for sku in skus]
            self.model.add(sum(amounts) <= len(slots))
            for sku, amount in zip(skus, amounts, strict=True):
                self._amounts.append((sku, slots, amount))
                self._added[pod, sku].append(amount)
                by_sku[sku].append(amount)
        for sku, count in self._incoming.items():
            self.model.add(sum(by_sku[sku]) == count)
        self._levels: dict[tuple[int, int, int], Literal] = {}

    def holds(self, pod: int, sku: int, level: int = 1) -> Literal:
        """Returns a literal for whether the pod ends up with at least `level` slots of the SKU."""
        missing = level - self._fixed[pod][sku]
        if missing <= 0 or (pod, sku) not in self._added or missing > min(self._incoming[sku], self._fixed[pod][NONE]):
            return missing <= 0
        if (pod, sku, level) not in self._levels:
            flag = self._levels[pod, sku, level] = self.model.new_bool_var("")
            added = sum(self._added[pod, sku])
            self.model.add(added >= missing * flag)
            self.model.add(added <= missing - 1 + self._incoming[sku] * flag)
        return self._levels[pod, sku, level]

    def maximise_pairs(self, is_stopped: Callable[[], bool]) -> None:
        """Maximises the correlation that is added to the fixed stock (Li, Deng and Ma, Eq. 2 or 21)."""
        skus = ints(sorted(self._incoming))
        rows = self.problem.correlation.rows(skus).tolil()
        weights = {sku: dict(zip(rows.rows[at], rows.data[at], strict=True)) for at, sku in enumerate(skus.tolist())}
        self.scale = PRECISION / max(
            (abs(value) for row in weights.values() for value in row.values() if value), default=1
        )
        terms: list[tuple[float, cp_model.IntVar]] = []
        for pod, fixed in enumerate(self._fixed):
            if is_stopped():
                return
            size = len(self.problem.slots.of_pod(pod))
            levels = range(1, size // 2 + 1) if self.problem.objective == "pairing" else [1]
            for level in levels if fixed[NONE] else ():
                terms += self._pairs_in(pod, level, weights)
            self.rounding += size * (size - 1) / 2 / self.scale
        self.model.maximize(
            cp_model.LinearExpr.weighted_sum(
                [flag for _, flag in terms], [round(weight * self.scale) for weight, _ in terms]
            )
        )

    def _pairs_in(
        self, pod: int, level: int, weights: dict[int, dict[int, float]]
    ) -> list[tuple[float, cp_model.IntVar]]:
        """Returns the objective's terms for the pairs whose SKUs both come to have `level` slots in this pod."""
        model, room = self.model, self._fixed[pod][NONE]
        there = [sku for sku, count in self._fixed[pod].items() if sku != NONE and count >= level]
        flags = {sku: flag for sku in weights if not isinstance(flag := self.holds(pod, sku, level), bool)}
        terms = [(sum(weights[sku].get(other, 0) for other in there), flag) for sku, flag in flags.items()]
        pairs_of = defaultdict(list)
        for one, other in combinations(flags, 2) if room > 1 else ():
            if weight := weights[one].get(other, 0):
                both = model.new_bool_var("")
                model.add_bool_and([flags[one], flags[other]]).only_enforce_if(both)
                if weight < 0:
                    model.add_bool_or([both, ~flags[one], ~flags[other]])
                terms.append((weight, both))
                pairs_of[one].append(both)
                pairs_of[other].append(both)
        for sku, pairs in pairs_of.items():  # redundant, but without it the bound is all but useless
            model.add(sum(pairs) <= (room - 1) * flags[sku])
        return terms

    def minimise_covers(self, orders: Orders, is_stopped: Callable[[], bool]) -> cp_model.LinearExprT:
        """Minimises the pods that cover each order, a number that the greedy rule of pod visits can only exceed."""
        model, stocked = self.model, self.problem.required > 0
        pods_with = defaultdict(list)
        for pod, sku in {*self._added, *((pod, sku) for pod, fixed in enumerate(self._fixed) for sku in fixed)}:
            pods_with[sku].append(pod)
        total: list[cp_model.LinearExprT] = []
        stocked_orders = (tuple(skus[stocked[skus]].tolist()) for skus in map(orders.lines.row, range(len(orders))))
        for skus, times in Counter(stocked_orders).items():
            if len(skus) < 2 or is_stopped():
                total.append(times * min(1, len(skus)))
                continue
            fetched: dict[int, cp_model.IntVar] = defaultdict(lambda: model.new_bool_var(""))
            for sku in skus:
                model.add_bool_or([self._picked(fetched[pod], self.holds(pod, sku)) for pod in sorted(pods_with[sku])])
            total.append(times * sum(fetched.values()))
        model.minimize(covers := cp_model.LinearExpr.sum(total))
        return covers

    def _picked(self, fetched: cp_model.IntVar, holds: Literal) -> cp_model.IntVar:
        if holds is True:
            return fetched
        picked = self.model.new_bool_var("")
        self.model.add_bool_and([fetched, holds]).only_enforce_if(picked)
        return picked

    def hint(self, assignment: Ints) -> None:
        for sku, slots, amount in self._amounts:
            self.model.add_hint(amount, int(np.sum(assignment[slots] == sku)))

    def forbid(self, assignment: Ints) -> None:
        """Cuts off every assignment in which the pods hold the same SKUs as in this one."""
        differences = []
        for pod, sku in self._added:
            if not isinstance(flag := self.holds(pod, sku), bool):
                differences.append(~flag if sku in assignment[self.problem.slots.of_pod(pod)] else flag)
        self.model.add_bool_or(differences)

    def assignment(self, values: cp_model.CpSolverSolutionCallback) -> Ints:
        assignment = self.problem.fixed.copy()
        for sku, slots, amount in self._amounts:
            if count := values.value(amount):
                assignment[[slot for slot in slots if assignment[slot] == NONE][:count]] = sku
        return assignment
