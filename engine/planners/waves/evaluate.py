"""The plain evaluator behind every figure of a wave plan. Each evaluation starts from today's stock."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags, Floats, Longs
from engine.errors import NoFeasiblePlan
from engine.planners.waves.demand import WaveDemand
from engine.planners.waves.equipment import StoreRates
from engine.planners.waves.problem import Packing, WaveProblem
from engine.wording import counted


class Workload(NamedTuple):
    """The workload is what refills ask of the two stores, by entry of a demand or summed by wave."""

    crane_tasks: NDArray[Any]
    shuttle_tasks: NDArray[Any]
    totes_added: NDArray[Any]  # by the refill
    totes_freed: NDArray[Any]  # by the picking that follows


class Refills(NamedTuple):
    """The refills are by entry of a demand. An entry that the stock covers is sent no cases."""

    cases: Longs
    workload: Workload


class WaveEvaluation(NamedTuple):
    """An evaluation has the tasks and totes that some lots cause in each wave of a demand."""

    demand: WaveDemand
    rates: StoreRates
    crane_tasks: Floats
    shuttle_tasks: Floats
    totes: Floats  # once the wave's refill is in
    totes_added: Floats

    @property
    def crane_hours(self) -> Floats:
        return self.crane_tasks / self.rates.crane

    @property
    def shuttle_hours(self) -> Floats:
        return self.shuttle_tasks / self.rates.shuttle

    @property
    def hours(self) -> Floats:
        return np.maximum(self.crane_hours, self.shuttle_hours)

    @property
    def figures(self) -> dict[str, float]:
        return {
            "hours": float(self.hours.sum()),
            "peak_totes": int(self.totes.max()),
            "crane_tasks": int(self.crane_tasks.sum()),
            "shuttle_tasks": int(self.shuttle_tasks.sum()),
        }


def _ceil_div(cases: Longs, size: Longs) -> Longs:
    return -(-cases // size)


def stock_left(net_demand: Longs, lots: Longs) -> Longs:
    """Returns the cases left once the fewest whole lots have covered a demand, taken net of the opening stock."""
    return _ceil_div(np.maximum(net_demand, 0), lots) * lots - net_demand


def refills(packing: Packing, demand: WaveDemand, lots: Longs) -> Refills:
    """Counts each entry's refill (Eq. 31, 33, 34). A SKU's stock follows from its demand so far, so no loop is run."""
    sku, running = demand.waves.row_indices, np.append(0, np.cumsum(demand.cases))
    tote, pallet, lot = packing.tote[sku], packing.pallet[sku], lots[sku]
    net_so_far = running[1:] - running[demand.waves.starts[sku]] - packing.stock[sku]
    before, after = stock_left(net_so_far - demand.cases, lot), stock_left(net_so_far, lot)
    cases, totes = after + demand.cases - before, _ceil_div(after + demand.cases, tote)
    workload = Workload(
        crane_tasks=_ceil_div(cases, pallet) + (cases % pallet > 0),
        shuttle_tasks=2 * _ceil_div(cases, tote),
        totes_added=totes - _ceil_div(before, tote),
        totes_freed=totes - _ceil_div(after, tote),
    )
    return Refills(cases, workload)


def from_workload(problem: WaveProblem, demand: WaveDemand, by_wave: Workload) -> WaveEvaluation:
    crane_tasks, shuttle_tasks, added, freed = by_wave
    totes = _ceil_div(problem.packing.stock, problem.packing.tote).sum() + np.cumsum(added - freed) + freed
    return WaveEvaluation(demand, problem.equipment.rates, crane_tasks, shuttle_tasks, totes, added)


def evaluation_of(problem: WaveProblem, lots: Longs, demand: WaveDemand | None = None) -> WaveEvaluation:
    """Evaluates the lots on the waves searched, unless others are given."""
    demand = demand or problem.demand
    by_entry = refills(problem.packing, demand, lots).workload
    by_wave = Workload(*(np.bincount(demand.waves.values, each, demand.wave_count) for each in by_entry))
    return from_workload(problem, demand, by_wave)


def evaluations_of(problem: WaveProblem, lots: Longs) -> list[WaveEvaluation]:
    """Evaluates the lots on the waves searched, and then on those held out, if there are any."""
    return [evaluation_of(problem, lots, demand) for demand in (problem.demand, problem.held_out) if demand]


def hours(problem: WaveProblem, lots: Longs) -> float:
    return evaluation_of(problem, lots).figures["hours"]


def overflow(problem: WaveProblem, evaluation: WaveEvaluation) -> str | None:
    """Says in which waves the totes exceed the positions, and by how much, or returns None if they fit (Eq. 38)."""
    excess = evaluation.totes - problem.positions
    return _violation(excess, evaluation.demand, "overflows the tote store", lambda totes: counted(int(totes), "tote"))


def overrun(problem: WaveProblem, evaluation: WaveEvaluation) -> str | None:
    """Says which waves take longer than the limit, and by how much, or returns None if none does (Eq. 36, 37)."""
    excess = evaluation.hours - problem.hours_limit
    return _violation(excess, evaluation.demand, "takes longer than a wave may", "{:,.3g} hours".format)


def fits(problem: WaveProblem, evaluation: WaveEvaluation) -> bool:
    """Tells whether every wave is within both the tote positions and the limit on its hours."""
    return not (_over(evaluation.totes - problem.positions) | _over(evaluation.hours - problem.hours_limit)).any()


def require_feasible(problem: WaveProblem, lots: Longs, policy: str) -> Longs:
    """Returns the lots if they are within the limits, or else raises NoFeasiblePlan about the `policy`."""
    evaluation, positions = evaluation_of(problem, lots), f"{problem.positions:,} positions"
    if violation := overflow(problem, evaluation):
        remedy = "use the method best" if (lots > 1).any() else "make the waves smaller"
        raise NoFeasiblePlan(f"{policy} {violation}. Add to its {positions}, or {remedy}.")
    if violation := overrun(problem, evaluation):
        raise NoFeasiblePlan(f"{policy} {violation}. Raise wave_hours, add equipment, or make the waves smaller.")
    return lots


def _over(excess: Floats) -> Flags:
    return excess > 1e-9


def _violation(excess: Floats, demand: WaveDemand, what: str, amount: Callable[[float], str]) -> str | None:
    if not (waves := np.flatnonzero(_over(excess))).size:
        return None
    first, worst = (f"wave {demand.codes[at]} by {amount(excess[at])}" for at in (waves[0], excess.argmax()))
    more = f", and in {counted(len(waves) - 1, 'more wave')}" if len(waves) > 1 else ""
    return f"{what} in {first}{more}{f' (at worst in {worst})' if worst != first else ''}"
