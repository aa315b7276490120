"""The best lots for the waves searched, without headroom, proved by CP-SAT."""

import math

import numpy as np
from ortools.sat.python import cp_model

from engine.arrays import Longs
from engine.planners.waves import evaluate
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.search import best
from engine.planners.waves.search.state import CRANE, SHUTTLE, TOTES, loads_of, store_for
from engine.solving.cp_sat import HEAD_START, refuse_if_large, solve_model
from engine.solving.search import Search
from engine.wording import counted

TICKS_A_TASK = 1_000_000  # hours are rounded down to this share of the shorter task
HEAD_START_MOVES = 20_000  # a SKU


def solve(problem: WaveProblem, search: Search[Longs]) -> Longs:
    skus, waves = np.flatnonzero(problem.needs), problem.demand.wave_count
    job = f"{counted(len(skus), 'SKU')} over {counted(waves, 'wave')}"
    refuse_if_large(int((problem.most_totes[skus] + 2).sum()) * (waves + 1), job)
    with search.budget_share(HEAD_START, HEAD_START_MOVES * max(1, len(skus))):
        lots = best.attempt(problem, search, headroom=0)
    if fits := evaluate.fits(problem, evaluate.replay(problem, lots)):
        search.keep(lots)
    model = LotModel(problem, lots)
    outcome = solve_model(model.model, model.lots, search)
    if outcome.solution is None and not fits:
        opening = "No lots are" if outcome.finished else "No lots were found"
        return evaluate.required_to_fit(problem, lots, f"{opening} within the limits. The nearest plan")
    if outcome.finished:
        search.bound = search.kept[0]
    elif outcome.bound is not None:
        search.bound = max(search.bound or 0, outcome.bound / model.ticks_an_hour)
    return search.kept[1]


class LotModel:
    """A SKU's stock follows from its lot alone, so each lot is a column of tasks and totes by wave."""

    def __init__(self, problem: WaveProblem, hint: Longs) -> None:
        self.model = model = cp_model.CpModel()
        store, waves, (tote, pallet, _) = store_for(problem), problem.demand.wave_count, problem.packing
        self._count, self._offers, self._chosen, columns = len(tote), [], [], []
        for sku in range(len(tote)):
            lots = sorted({1, *(tote[sku] * np.arange(1, problem.most_totes[sku] + 1)), pallet[sku]})
            lots = [int(lot) for lot in (lots if problem.needs[sku] else [1])]
            chosen = [model.new_bool_var("") for _ in lots]
            model.add_exactly_one(chosen)
            model.add_hint(chosen[int(np.abs(np.subtract(lots, hint[sku])).argmin())], True)
            self._offers += [(sku, lot) for lot in lots]
            self._chosen += chosen
            columns += [loads_of(store, np.array([lot], np.int64), waves, first=sku) for lot in lots]
        loads = np.array(columns)
        loads[:, TOTES] = loads[:, TOTES].cumsum(axis=1)
        self.ticks_an_hour = TICKS_A_TASK * max(problem.equipment.rates)
        durations = []
        for wave in range(waves):
            sums = [cp_model.LinearExpr.weighted_sum(self._chosen, each.tolist()) for each in loads[:, :, wave].T]
            model.add(sums[TOTES] <= problem.positions)
            durations.append(model.new_int_var(0, 2**50, ""))
            for kind, rate in zip((CRANE, SHUTTLE), problem.equipment.rates, strict=True):
                model.add(durations[-1] >= math.floor(self.ticks_an_hour / rate) * sums[kind])
                if problem.most_hours < math.inf:
                    model.add(sums[kind] <= math.floor((problem.most_hours + 1e-10) * rate))
        model.minimize(sum(durations))

    def lots(self, found: cp_model.CpSolverSolutionCallback) -> Longs:
        lots = np.ones(self._count, np.int64)
        for (sku, lot), chosen in zip(self._offers, self._chosen, strict=True):
            if found.boolean_value(chosen):
                lots[sku] = lot
        return lots
