"""The choice of lots as a CP-SAT model.

A SKU's stock follows from its lot alone, so each lot is a fixed column of tasks and totes by wave. The model picks
one column for each SKU. Each wave lasts at least as long as either store needs, and the sum of the waves is minimised.
"""

import math

import numpy as np
from ortools.sat.python import cp_model

from engine.arrays import Longs
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search.loads import kernel_data, loads_of

TICKS_PER_TASK = 1_000_000  # hours are rounded down to this share of the shorter task
MAX_TICKS = 2**50  # of all candidates together, as CP-SAT needs every sum to fit its whole numbers


class LotModel:
    """The model's objective is in ticks, and its search starts from the lots of `hint`."""

    def __init__(self, problem: WaveProblem, hint: Longs) -> None:
        self.model = model = cp_model.CpModel()
        data, rates = kernel_data(problem), problem.equipment.rates
        self._sku_count = len(hint)
        self._candidates: list[tuple[int, int]] = []  # a SKU and a lot
        self._chosen: list[cp_model.IntVar] = []  # by candidate
        for sku in range(self._sku_count):
            self._choose_one_lot(sku, _lots_to_try(problem, sku), hint[sku])

        columns = [loads_of(data, np.array([lot], np.int64), first_sku=sku) for sku, lot in self._candidates]
        crane_tasks, shuttle_tasks, tote_change = np.stack(columns, axis=1)
        totes, durations = tote_change.cumsum(axis=1), []
        most_hours = np.maximum(crane_tasks.sum(axis=0) / rates.crane, shuttle_tasks.sum(axis=0) / rates.shuttle)
        self.ticks_per_hour = min(TICKS_PER_TASK * max(rates), MAX_TICKS / (float(most_hours.sum()) + 1 / min(rates)))
        for wave in range(data.wave_count):
            model.add(self._sum_of_chosen(totes[:, wave]) <= problem.positions)
            longest = math.ceil(most_hours[wave] * self.ticks_per_hour) + 1
            durations.append(duration := model.new_int_var(0, longest, ""))
            for by_candidate, rate in ((crane_tasks, rates.crane), (shuttle_tasks, rates.shuttle)):
                tasks = self._sum_of_chosen(by_candidate[:, wave])
                model.add(duration >= math.floor(self.ticks_per_hour / rate) * tasks)
                most_tasks = (problem.hours_limit + 1e-10) * rate
                if most_tasks < by_candidate[:, wave].sum():  # a higher limit cannot bind, and may be beyond CP-SAT
                    model.add(tasks <= math.floor(most_tasks))
        model.minimize(sum(durations))

    def _choose_one_lot(self, sku: int, lots: list[int], hinted_lot: int) -> None:
        chosen = [self.model.new_bool_var("") for _ in lots]
        self.model.add_exactly_one(chosen)
        self.model.add_hint(chosen[int(np.abs(np.subtract(lots, hinted_lot)).argmin())], True)
        self._candidates += [(sku, lot) for lot in lots]
        self._chosen += chosen

    def _sum_of_chosen(self, by_candidate: Longs) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(self._chosen, by_candidate.tolist())

    def lots(self, solution: cp_model.CpSolverSolutionCallback) -> Longs:
        lots = np.ones(self._sku_count, np.int64)
        for (sku, lot), chosen in zip(self._candidates, self._chosen, strict=True):
            if solution.boolean_value(chosen):
                lots[sku] = lot
        return lots


def _lots_to_try(problem: WaveProblem, sku: int) -> list[int]:
    if not problem.net_demand[sku]:
        return [1]  # it is never refilled
    whole_totes = problem.packing.tote[sku] * np.arange(1, problem.max_lot_totes[sku] + 1)
    return sorted({1, *whole_totes.tolist(), int(problem.packing.pallet[sku])})
