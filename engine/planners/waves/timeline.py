"""One wave of a plan as events to replay, and where everything is at any moment."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Longs
from engine.planners.waves import evaluate
from engine.planners.waves.demand import Demand
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.simulation import Event, Kind, Load, Simulation, Spot, Visit, Wait
from engine.progress import Monitor
from engine.wording import counted

MOST_TOTES = 10_000  # a larger wave is played only this far
MOST_DRAWN = 200_000  # totes in stock


class Pose(NamedTuple):
    spot: Spot
    load: Load
    aisle: int


class WaveTimeline:
    """Step i ends with event i, `moments[i + 1]` seconds into the wave."""

    def __init__(self, problem: WaveProblem, demand: Demand, lots: Longs, wave: int, monitor: Monitor) -> None:
        self.problem, self.equipment, self.code = problem, problem.equipment, demand.codes[wave]
        found = evaluate.replay(problem, lots, demand)
        self.formula_hours = float(found.hours[wave])
        visits = list(islice(_visits(problem, demand, lots, wave), MOST_TOTES))
        self.visits = visits[: np.searchsorted(np.cumsum([each.totes for each in visits]), MOST_TOTES, "right")]
        totes = sum(each.totes for each in self.visits)
        self.whole = 2 * totes == found.shuttle[wave]
        random, positions = np.random.default_rng(wave), problem.positions
        held = min(int(found.totes[wave] - found.totes_added[wave]), positions - 1, MOST_DRAWN)
        places = random.choice(positions, min(positions, held + totes + 1), replace=False)
        self.stock = places[:held]  # the positions that are taken when the wave begins
        self._run = run = Simulation(self.equipment, self.visits, places[held:].tolist(), random)
        while run.run(500):
            monitor.checkpoint("Simulating the wave")
        self.events, self.shelved = run.events, run.shelved
        self.moments = np.array([0, *(time for time, _, _ in run.events)]) + 1e-6 * np.arange(len(run.events) + 1)
        self._spans = np.array([wait[:2] for wait in run.waits]).reshape(-1, 2)

    def __len__(self) -> int:
        return len(self.events)

    @property
    def hours(self) -> float:
        return self._run.now / 3600

    def poses(self, kind: Kind, time: float) -> list[Pose]:
        along, up = self.equipment.drives(kind.name.lower())
        found = []
        for machine in self._run.machines[kind]:
            if (at := bisect_right(machine.legs, time, key=lambda leg: leg.start) - 1) < 0:
                found.append(Pose(Spot(), Load(), 0))
                continue
            start, end, source, target, load, _ = machine.legs[at]
            spot = Spot(
                source.along + along.covered(target.along - source.along, time - start),
                source.up + up.covered(target.up - source.up, time - start),
            )
            # An RGV leaves the cranes' end of its rail from the aisle that it last served.
            leaving = at > 0 and target.along < source.along and load.visit == NONE
            found.append(Pose(spot, load if time < end else Load(), machine.legs[at - leaving].aisle))
        return found

    def waiting(self, time: float) -> list[Wait]:
        """The longest waiting first."""
        now = np.flatnonzero((self._spans[:, 0] <= time) & (time < self._spans[:, 1]))
        return sorted(self._run.waits[each] for each in now.tolist())

    def shelved_by(self, time: float) -> int:
        return bisect_right(self.shelved, time, key=lambda each: each.time)

    def busy_share(self, kind: Kind) -> float:
        machines = self._run.machines[kind]
        return sum(leg.end - leg.start for each in machines for leg in each.legs) / len(machines) / (self._run.now or 1)

    def sku_of(self, step: int) -> int:
        return self.visits[self.events[step][2]].sku

    def caption(self, step: int) -> str:
        _, event, visit = self.events[step]
        sku, cases, totes, _ = self.visits[visit]
        name, left = self.problem.site.label(sku), int(self.problem.packing.pallet[sku]) - cases
        job = f"{counted(cases, 'case')} into {counted(totes, 'tote')}"
        return {
            Event.PALLET_OUT: f"A pallet of {name} comes out, to put {job}.",
            Event.EMPTY_IN: f"An empty tote arrives for {name}.",
            Event.FILLED: f"Cases of {name} move from the pallet into a tote.",
            Event.STORED: f"A tote of {name} goes up to its tier, and a shuttle shelves it.",
            Event.RETURNED: f"The broken pallet of {name} returns to its rack with {counted(left, 'case')}.",
        }[event]


def _visits(problem: WaveProblem, demand: Demand, lots: Longs, wave: int) -> Iterator[Visit]:
    """A tote that one pallet leaves part full is topped up from the next, and counts with the first."""
    sent = evaluate.refills(problem.packing, demand, lots).cases
    entries = np.flatnonzero((demand.waves.values == wave) & (sent > 0))
    for sku, cases in zip(demand.waves.owners[entries].tolist(), sent[entries].tolist(), strict=True):
        tote, pallet = int(problem.packing.tote[sku]), int(problem.packing.pallet[sku])
        for before in range(0, cases, pallet):
            after = min(cases, before + pallet)
            yield Visit(sku, after - before, -(-after // tote) + (-before // tote), after - before < pallet)
