"""Two ways to tell CP-SAT which pallets can be at the station together.

Both give a literal for "this pallet is present when that one enters". The one for few SKUs decides only the order of
entries. It grows with the cube of the SKUs, but its proofs are far shorter. The other gives each pallet an interval.
"""

from itertools import combinations, permutations
from typing import Protocol

import numpy as np
from ortools.sat.python import cp_model

from engine.arrays import ints
from engine.planners.sequence.problem import RefillProblem, Schedule

MAX_SKUS_BY_ORDER = 36


class Presence(Protocol):
    def present(self, sku: int, entering: int) -> cp_model.LiteralT:
        """Returns a literal that is true only if the SKU's pallet is at the station when the other one enters."""

    def schedule(self, values: cp_model.CpSolverSolutionCallback) -> Schedule:
        """Reads the schedule from a solution. A stay that ends early is drawn out until its buffer is needed."""


def presence_size(skus: int) -> int:
    """Estimates the number of variables and constraints."""
    return 4 * skus**3 // 3 if skus <= MAX_SKUS_BY_ORDER else 6 * skus


def presence_for(model: cp_model.CpModel, problem: RefillProblem, start: Schedule) -> Presence:
    if problem.sku_count <= MAX_SKUS_BY_ORDER:
        return _PresenceByOrder(model, problem, start)
    return _PresenceByIntervals(model, problem, start)


class _PresenceByOrder:
    """This model has a literal for which of each two pallets enters first, and no times."""

    def __init__(self, model: cp_model.CpModel, problem: RefillProblem, start: Schedule) -> None:
        self._skus = skus = range(problem.sku_count)
        ranks = np.argsort(start.entering)
        self._before: dict[tuple[int, int], cp_model.LiteralT] = {}
        self._present = {pair: model.new_bool_var("") for pair in permutations(skus, 2)}
        before, present = self._before, self._present
        for a, b in combinations(skus, 2):
            earlier = model.new_bool_var("")
            before[a, b], before[b, a] = earlier, ~earlier
            model.add_hint(earlier, bool(ranks[a] < ranks[b]))
            if a < problem.preloaded:
                model.add_bool_or([earlier])
        for pair, flag in present.items():
            model.add_implication(flag, before[pair])
        for a, b, c in permutations(skus, 3):
            if a < min(b, c):
                model.add_bool_or([before[b, a], before[c, b], before[a, c]])  # the order has no cycle
            model.add_bool_or([~present[a, c], before[b, a], before[c, b], present[a, b]])  # a pallet never returns
        for b in skus:
            model.add(sum(present[a, b] for a in skus if a != b) < problem.buffers)

    def present(self, sku: int, entering: int) -> cp_model.LiteralT:
        return self._present[sku, entering]

    def schedule(self, values: cp_model.CpSolverSolutionCallback) -> Schedule:
        skus = self._skus
        ranks = np.array([sum(values.boolean_value(self._before[a, b]) for a in skus if a != b) for b in skus])
        entries_seen = [sum(values.boolean_value(self._present[a, b]) for b in skus if a != b) for a in skus]
        return Schedule(ints(np.argsort(ranks)), ints(np.argsort(ranks + entries_seen, kind="stable")))


class _PresenceByIntervals:
    """This model has an interval for each SKU, under a cumulative limit. Time counts entries."""

    def __init__(self, model: cp_model.CpModel, problem: RefillProblem, start: Schedule) -> None:
        self._model, skus = model, problem.sku_count
        self._start = [model.new_int_var(0, skus - 1, "") for _ in range(skus)]
        self._end = [model.new_int_var(problem.buffers, skus, "") for _ in range(skus)]
        times = zip(self._start, self._end, strict=True)
        stays = [model.new_interval_var(first, model.new_int_var(1, skus, ""), end, "") for first, end in times]
        model.add_all_different(self._start)
        model.add_cumulative(stays, [1] * skus, problem.buffers)
        for rank, (entering, leaving) in enumerate(zip(start.entering.tolist(), start.leaving.tolist(), strict=True)):
            model.add_hint(self._start[entering], rank)
            model.add_hint(self._end[leaving], min(rank + problem.buffers, skus))
        for sku in range(problem.preloaded):
            model.add(self._start[sku] < problem.buffers)
        self._present: dict[tuple[int, int], cp_model.IntVar] = {}

    def present(self, sku: int, entering: int) -> cp_model.LiteralT:
        if (sku, entering) not in self._present:
            flag = self._present[sku, entering] = self._model.new_bool_var("")
            self._model.add(self._start[sku] < self._start[entering]).only_enforce_if(flag)
            self._model.add(self._start[entering] < self._end[sku]).only_enforce_if(flag)
        return self._present[sku, entering]

    def schedule(self, values: cp_model.CpSolverSolutionCallback) -> Schedule:
        starts, ends = ([values.value(time) for time in times] for times in (self._start, self._end))
        return Schedule(ints(np.argsort(starts)), ints(np.argsort(ends, kind="stable")))
