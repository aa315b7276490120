"""The plain evaluator behind every figure of a wave plan. Each replay starts from today's stock."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Longs
from engine.errors import NoFeasiblePlan
from engine.planners.waves.demand import Demand
from engine.planners.waves.problem import Packing, WaveProblem
from engine.wording import counted


class Refills(NamedTuple):
    """By entry of a Demand."""

    cases: Longs
    crane: Longs
    shuttle: Longs
    totes_added: Longs  # by the refill
    totes_freed: Longs  # by the picking that follows


def _up(cases: Longs, size: Longs) -> Longs:
    return -(-cases // size)


def refills(packing: Packing, demand: Demand, lots: Longs) -> Refills:
    """All that a SKU has been sent is the least number of lots that covers its demand so far."""
    sku, running = demand.waves.owners, np.append(0, np.cumsum(demand.cases))
    tote, pallet, lot = packing.tote[sku], packing.pallet[sku], lots[sku]
    short = running[1:] - running[demand.waves.starts[sku]] - packing.stock[sku]
    after, before = (_up(np.maximum(each, 0), lot) * lot - each for each in (short, short - demand.cases))
    cases, most = after + demand.cases - before, _up(after + demand.cases, tote)
    crane = _up(cases, pallet) + (cases % pallet > 0)
    return Refills(cases, crane, 2 * _up(cases, tote), most - _up(before, tote), most - _up(after, tote))


class Replay(NamedTuple):
    """The first four are by wave."""

    crane: Floats
    shuttle: Floats
    totes: Floats  # once the wave's refill is in
    totes_added: Floats
    rates: tuple[float, float]

    @property
    def store_hours(self) -> tuple[Floats, Floats]:
        return self.crane / self.rates[0], self.shuttle / self.rates[1]

    @property
    def hours(self) -> Floats:
        return np.maximum(*self.store_hours)

    @property
    def figures(self) -> dict[str, float]:
        return {
            "hours": float(self.hours.sum()),
            "peak_totes": int(self.totes.max()),
            "crane_tasks": int(self.crane.sum()),
            "shuttle_tasks": int(self.shuttle.sum()),
        }


def by_wave(problem: WaveProblem, demand: Demand, sums: Floats) -> Replay:
    """From the sums of crane tasks, shuttle tasks, totes added and totes freed, a row each."""
    crane, shuttle, added, freed = sums
    totes = _up(problem.packing.stock, problem.packing.tote).sum() + np.cumsum(added - freed) + freed
    return Replay(crane, shuttle, totes, added, problem.equipment.rates)


def replay(problem: WaveProblem, lots: Longs, demand: Demand | None = None) -> Replay:
    """Of the waves searched, unless others are given."""
    demand = demand or problem.demand
    each = refills(problem.packing, demand, lots)[1:]
    return by_wave(problem, demand, np.array([np.bincount(demand.waves.values, x, demand.wave_count) for x in each]))


def hours(problem: WaveProblem, lots: Longs) -> float:
    return replay(problem, lots).figures["hours"]


def overflow(problem: WaveProblem, found: Replay, demand: Demand) -> str | None:
    """In which wave the totes first overflow, and by how much."""
    return _breach(
        found.totes - problem.positions, demand, "overflows the tote store", lambda totes: counted(int(totes), "tote")
    )


def overrun(problem: WaveProblem, found: Replay, demand: Demand) -> str | None:
    return _breach(found.hours - problem.most_hours, demand, "takes longer than a wave may", "{:,.3g} hours".format)


def fits(problem: WaveProblem, found: Replay) -> bool:
    return not (_over(found.totes - problem.positions) | _over(found.hours - problem.most_hours)).any()


def required_to_fit(problem: WaveProblem, lots: Longs, policy: str) -> Longs:
    """Raises NoFeasiblePlan, with a sentence about the `policy`, unless its lots are within the limits."""
    found, positions = replay(problem, lots), f"{problem.positions:,} positions"
    if breach := overflow(problem, found, problem.demand):
        remedy = "use the method best" if (lots > 1).any() else "make the waves smaller"
        raise NoFeasiblePlan(f"{policy} {breach}. Add to its {positions}, or {remedy}.")
    if breach := overrun(problem, found, problem.demand):
        raise NoFeasiblePlan(f"{policy} {breach}. Raise wave_hours, add equipment, or make the waves smaller.")
    return lots


def _over(excess: Floats) -> Flags:
    return excess > 1e-9


def _breach(excess: Floats, demand: Demand, what: str, amount: Callable[[float], str]) -> str | None:
    if not (waves := np.flatnonzero(_over(excess))).size:
        return None
    first, worst = (f"wave {demand.codes[at]} by {amount(excess[at])}" for at in (waves[0], excess.argmax()))
    more = f", and in {counted(len(waves) - 1, 'more wave')}" if len(waves) > 1 else ""
    return f"{what} in {first}{more}{f' (at worst in {worst})' if worst != first else ''}"
