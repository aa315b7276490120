"""The fewest trips, proved by CP-SAT: an interval a SKU, under the limit of the buffers."""

import math
from collections import Counter
from itertools import combinations

import numpy as np
from ortools.sat.python import cp_model

from engine.arrays import ints
from engine.exact import HEAD_START, refuse_if_large, solve_model
from engine.search import Search
from engine.sequence import best
from engine.sequence.evaluate import unit_trips
from engine.sequence.problem import RefillProblem, Schedule
from engine.wording import counted

LARGEST_BY_SUBSETS = 7  # needs of a unit
HEAD_START_MOVES = 100_000  # a SKU


def model_size(problem: RefillProblem) -> int:
    sizes = problem.needs.sizes.astype(np.int64)
    by_unit = np.where(sizes <= LARGEST_BY_SUBSETS, 2 ** np.minimum(sizes, LARGEST_BY_SUBSETS), 4 * sizes**2)
    return int(6 * problem.sku_count + (by_unit + 3 * sizes * (sizes - 1) // 2).sum())


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    job = f"{counted(problem.needs.row_count, 'unit')} and {counted(problem.sku_count, 'SKU')}"
    refuse_if_large(model_size(problem), job)
    with search.portion(HEAD_START, HEAD_START_MOVES * problem.sku_count):
        search.keep(best.solve(problem, search))
    if problem.steps > 1 and not search.over:
        trips, start = search.kept
        model = _Model(problem)
        for skus, units in Counter(
            tuple(sorted(problem.needs.row(unit).tolist())) for unit in range(problem.needs.row_count)
        ).items():
            if search.stopped:
                return start
            model.add_units(skus, units)
        # The goal also counts the trips of frozen steps; the model does not.
        made_before = round(trips) - unit_trips(problem, start)
        model.finish(start, round(trips) - made_before)
        outcome = solve_model(model.model, model.schedule, search)
        proved = (
            search.kept[0] if outcome.finished else min(trips, math.ceil((outcome.bound or 0) - 1e-6) + made_before)
        )
        search.bound = max(search.bound or 0, round(proved))
    return search.kept[1]


class _Model:
    """Asks for fewer trips than the start has, so that no solution at all proves the start optimal.

    Time counts entries: the SKU of rank r enters at r, and stays up to its `end`.
    """

    def __init__(self, problem: RefillProblem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        model, skus, buffers = self.model, problem.sku_count, problem.buffers
        self.start = [model.new_int_var(0, skus - 1, "") for _ in range(skus)]
        self.end = [model.new_int_var(buffers, skus, "") for _ in range(skus)]
        stays = [
            model.new_interval_var(start, model.new_int_var(1, skus, ""), end, "")
            for start, end in zip(self.start, self.end, strict=True)
        ]
        model.add_all_different(self.start)
        model.add_cumulative(stays, [1] * skus, buffers)
        for sku in range(problem.opening):
            model.add(self.start[sku] == sku)
        self._meetings: dict[tuple[int, int], cp_model.IntVar] = {}
        self._trips: list[cp_model.LinearExprT] = []

    def _meet(self, one: int, other: int) -> cp_model.IntVar:
        """True only if both pallets are at the station together at some step."""
        if (one, other) not in self._meetings:
            meet = self._meetings[one, other] = self.model.new_bool_var("")
            self.model.add(self.start[one] < self.end[other]).only_enforce_if(meet)
            self.model.add(self.start[other] < self.end[one]).only_enforce_if(meet)
        return self._meetings[one, other]

    def add_units(self, skus: tuple[int, ...], units: int) -> None:
        model = self.model
        trips = model.new_int_var(math.ceil(len(skus) / self.problem.buffers), len(skus), "")
        self._trips.append(units * trips)
        if len(skus) <= LARGEST_BY_SUBSETS:
            # A unit's fewest trips are the most of its pallets of which no two meet.
            for size in range(2, len(skus) + 1):
                for subset in combinations(skus, size):
                    model.add(trips >= size - sum(self._meet(*pair) for pair in combinations(subset, 2)))
            return
        # Each need is served just before some pallet of the unit leaves.
        leads = {sku: model.new_bool_var("") for sku in skus}
        model.add(trips >= sum(leads.values()))
        for sku in skus:
            joins = {other: model.new_bool_var("") for other in skus if other != sku}
            model.add_bool_or([leads[sku], *joins.values()])
            for other, joined in joins.items():
                model.add_bool_and([leads[other], self._meet(min(sku, other), max(sku, other))]).only_enforce_if(joined)
                model.add(self.end[other] <= self.end[sku]).only_enforce_if(joined)

    def finish(self, start: Schedule, trips: int) -> None:
        problem, model = self.problem, self.model
        company = problem.buffers - 1  # that each pallet finds on entering, but for the first few
        model.add(sum(self._meetings.values()) <= company * problem.sku_count - company * (company + 1) // 2)
        model.add(sum(self._trips) < trips)
        model.minimize(sum(self._trips))
        for rank, sku in enumerate(start.entering.tolist()):
            model.add_hint(self.start[sku], rank)
        for rank, sku in enumerate(start.leaving.tolist()):
            model.add_hint(self.end[sku], min(rank + problem.buffers, problem.sku_count))

    def schedule(self, values: cp_model.CpSolverSolutionCallback) -> Schedule:
        """A stay that ends early is drawn out until its buffer is needed."""
        starts, ends = ([values.value(time) for time in times] for times in (self.start, self.end))
        return Schedule(ints(np.argsort(starts)), ints(np.argsort(ends, kind="stable")))
