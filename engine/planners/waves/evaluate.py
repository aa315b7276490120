"""The plain evaluator behind every figure of a wave plan.

Each evaluation starts from today's stock. Lots stay in force for months, and over a few waves the first fill of the
totes would outweigh all else. So the *long run* plays the waves ten times in a row, and takes the mean.
"""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags, Floats, Longs
from engine.caching import cached_by_first
from engine.errors import NoFeasiblePlan
from engine.planners.waves.demand import WaveDemand
from engine.planners.waves.equipment import StoreRates
from engine.planners.waves.problem import Packing, WaveProblem, totes_in_stock
from engine.wording import counted

PLAYS = 10
ENTRIES_AT_ONCE = 16_000  # so few stay in the processor's cache, which makes a long run much quicker


class Workload(NamedTuple):
    """The workload is what refills ask of the two stores, by entry of a demand or summed by wave."""

    crane_tasks: NDArray[Any]
    shuttle_tasks: NDArray[Any]
    totes_added: NDArray[Any]  # by the refill
    totes_freed: NDArray[Any]  # by the picking that follows


class Refills(NamedTuple):
    """The refills are by entry of a demand. An entry that the stock covers is sent no cases."""

    cases: NDArray[Any]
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


class LongRun(NamedTuple):
    """The long run has an evaluation for each play of the same waves. Each starts from what the last one left."""

    plays: list[WaveEvaluation]

    @property
    def demand(self) -> WaveDemand:
        return self.plays[0].demand

    @property
    def mean_hours(self) -> Floats:
        return np.asarray(np.mean([play.hours for play in self.plays], axis=0))

    @property
    def hours(self) -> Floats:
        """Gives each wave's hours in the play in which it took longest, as a limit holds in every play."""
        return np.asarray(np.max([play.hours for play in self.plays], axis=0))

    @property
    def totes(self) -> Floats:
        return np.asarray(np.max([play.totes for play in self.plays], axis=0))

    @property
    def figures(self) -> dict[str, float]:
        by_play = [play.figures for play in self.plays]
        means = {key: sum(figures[key] for figures in by_play) / PLAYS for key in by_play[0]}
        return means | {"peak_totes": int(self.totes.max())}


def _ceil_div(cases: NDArray[Any], size: NDArray[Any]) -> Floats:
    """Divides whole numbers and rounds up. Floats hold them exactly, and divide several times faster."""
    return np.asarray(np.ceil(cases / size))


def stock_left(net_demand: NDArray[Any], lots: NDArray[Any]) -> Floats:
    """Returns the cases left once the fewest whole lots have covered a demand, taken net of the opening stock."""
    return np.asarray(_ceil_div(np.maximum(net_demand, 0), lots) * lots - net_demand)


def _refills_by_play(packing: Packing, demand: WaveDemand, lots: Longs) -> Iterator[Refills]:
    """Counts each entry's refill (Eq. 31, 33, 34). A SKU's stock follows from its demand so far, so no loop is run."""
    sku, running = demand.waves.row_indices, np.append(0, np.cumsum(demand.cases))
    tote, pallet, lot, a_play = (
        each.astype(float)[sku] for each in (packing.tote, packing.pallet, lots, demand.totals)
    )
    wanted = demand.cases.astype(float)
    net_so_far = (running[1:] - running[demand.waves.starts[sku]] - packing.stock[sku]).astype(float)
    while True:
        before, after = stock_left(net_so_far - wanted, lot), stock_left(net_so_far, lot)
        cases, totes = after + wanted - before, _ceil_div(after + wanted, tote)
        workload = Workload(
            crane_tasks=2 * _ceil_div(cases, pallet) - np.floor(cases / pallet),  # a broken pallet goes back
            shuttle_tasks=2 * _ceil_div(cases, tote),
            totes_added=totes - _ceil_div(before, tote),
            totes_freed=totes - _ceil_div(after, tote),
        )
        yield Refills(cases, workload)
        net_so_far += a_play


def _in_parts(packing: Packing, demand: WaveDemand, lots: Longs) -> Iterator[tuple[Packing, WaveDemand, Longs]]:
    """Yields a few SKUs at a time."""
    starts = demand.waves.starts
    firsts = np.unique(np.searchsorted(starts, np.arange(0, starts[-1], ENTRIES_AT_ONCE))).tolist()
    for first, end in pairwise([*firsts, len(starts) - 1]):
        yield Packing(*(each[first:end] for each in packing)), demand.of_skus(first, end), lots[first:end]


def refills(packing: Packing, demand: WaveDemand, lots: Longs) -> Refills:
    """Counts each entry's refill when the waves are played once."""
    columns, first = np.empty((1 + len(Workload._fields), len(demand.cases)), np.int64), 0
    for part in _in_parts(packing, demand, lots):
        cases, workload = next(_refills_by_play(*part))
        columns[:, first : first + len(cases)] = cases, *workload
        first += len(cases)
    return Refills(columns[0], Workload(*columns[1:]))


def from_workload(
    problem: WaveProblem, demand: WaveDemand, by_wave: Workload, totes_before: float | None = None
) -> WaveEvaluation:
    """Adds up the totes in the store, from those of today's stock unless others are given."""
    crane_tasks, shuttle_tasks, added, freed = by_wave
    if totes_before is None:
        totes_before = totes_in_stock(problem.packing)
    totes = totes_before + np.cumsum(added - freed) + freed
    return WaveEvaluation(demand, problem.equipment.rates, crane_tasks, shuttle_tasks, totes, added)


def _workloads(packing: Packing, lots: Longs, demand: WaveDemand, plays: int) -> list[Workload]:
    """Sums each play's workload by wave."""
    sums = np.zeros((plays, len(Workload._fields), demand.wave_count))
    for sizes, part, own_lots in _in_parts(packing, demand, lots):
        waves = part.waves.values.astype(np.intp)
        for play, (_, by_entry) in enumerate(islice(_refills_by_play(sizes, part, own_lots), plays)):
            sums[play] += [np.bincount(waves, each, demand.wave_count) for each in by_entry]
    return [Workload(*each) for each in sums]


def _plays(problem: WaveProblem, lots: Longs, demand: WaveDemand, count: int) -> list[WaveEvaluation]:
    plays, totes_left = [], None
    for by_wave in _workloads(problem.packing, lots, demand, count):
        plays.append(play := from_workload(problem, demand, by_wave, totes_left))
        totes_left = play.totes[-1] - by_wave.totes_freed[-1]
    return plays


@cached_by_first(1)
def evaluation_of(problem: WaveProblem, lots: Longs) -> WaveEvaluation:
    """Plays the problem's waves once. The last result is kept, as the end of a search asks for it several times."""
    return _plays(problem, lots, problem.demand, 1)[0]


def long_run(problem: WaveProblem, lots: Longs, demand: WaveDemand | None = None) -> LongRun:
    """Plays the problem's waves, or those given, ten times in a row."""
    return LongRun(_plays(problem, lots, demand or problem.demand, PLAYS))


def hours(problem: WaveProblem, lots: Longs) -> float:
    return evaluation_of(problem, lots).figures["hours"]


def least_hours(problem: WaveProblem, demand: WaveDemand, plays: int = 1) -> tuple[float, float]:
    """Returns the hours a play that each store needs at least, whatever the lots: with full pallets, and full totes."""
    (tote, pallet, stock), rates = problem.packing, problem.equipment.rates
    cases = np.maximum(plays * demand.totals - stock, 0)
    pallets, totes = (float(_ceil_div(cases, size).sum()) / plays for size in (pallet, tote))
    return pallets / rates.crane, 2 * totes / rates.shuttle


def overflow(problem: WaveProblem, evaluation: WaveEvaluation | LongRun) -> str | None:
    """Says in which waves the totes exceed the positions, and by how much, or returns None if they fit (Eq. 38)."""
    excess = evaluation.totes - problem.positions
    return _violation(excess, evaluation.demand, "overflows the tote store", lambda totes: counted(int(totes), "tote"))


def overrun(problem: WaveProblem, evaluation: WaveEvaluation | LongRun) -> str | None:
    """Says which waves take longer than the limit, and by how much, or returns None if none does (Eq. 36, 37)."""
    excess = evaluation.hours - problem.hours_limit
    return _violation(excess, evaluation.demand, "takes longer than a wave may", "{:,.3g} hours".format)


def fits(problem: WaveProblem, evaluation: WaveEvaluation | LongRun) -> bool:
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
