"""One wave of a plan as events to replay, and where everything is at any moment."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Longs
from engine.planners.waves import evaluate
from engine.planners.waves.demand import WaveDemand
from engine.planners.waves.equipment import MachineKind, Spot
from engine.planners.waves.evaluate import WaveEvaluation
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.simulation.event_log import Load, PalletVisit, RefillEvent, RefillEventKind, Wait
from engine.planners.waves.simulation.journeys import PalletJourneys
from engine.planners.waves.simulation.machines import WaveSimulation
from engine.progress import Monitor
from engine.wording import counted

MAX_TOTES = 10_000  # a larger wave is played only this far
MAX_DRAWN = 200_000  # totes in stock


class Pose(NamedTuple):
    """A pose is where a machine is at one moment, and what it carries."""

    spot: Spot
    load: Load
    aisle: int  # for an RGV: that of the crane that it serves


class WaveTimeline:
    """The timeline plays one wave of an evaluation. Step i ends with event i, `moments[i + 1]` seconds in."""

    def __init__(
        self, problem: WaveProblem, lots: Longs, evaluation: WaveEvaluation, wave: int, monitor: Monitor
    ) -> None:
        self.problem, self.equipment, self.code = problem, problem.equipment, evaluation.demand.codes[wave]
        self.formula_hours = float(evaluation.hours[wave])
        visits = list(islice(_visits(problem, evaluation.demand, lots, wave), MAX_TOTES))
        self.visits = visits[: np.searchsorted(np.cumsum([each.totes for each in visits]), MAX_TOTES, "right")]
        totes = sum(each.totes for each in self.visits)
        self.complete = 2 * totes == evaluation.shuttle_tasks[wave]
        random, positions = np.random.default_rng(wave), problem.positions
        held = min(int(evaluation.totes[wave] - evaluation.totes_added[wave]), positions - 1, MAX_DRAWN)
        places = random.choice(positions, min(positions, held + totes + 1), replace=False)
        self.stock = places[:held]  # the positions that are taken when the wave begins
        simulation = WaveSimulation(self.equipment, self.visits, places[held:].tolist(), random)
        while simulation.run(500):
            monitor.checkpoint("Simulating the wave")
        self.log, self._seconds = simulation.log, simulation.now
        # Events at the same time are set a little apart, so that the moments rise strictly.
        self.moments = np.array([0, *(event.time for event in self.log.events)]) + 1e-6 * np.arange(len(self) + 1)
        self._wait_starts = np.array([wait.start for wait in self.log.waits])
        self._wait_ends = np.array([wait.end for wait in self.log.waits])
        self.journeys = PalletJourneys(problem, self.visits, self.log.pallets, monitor)

    def __len__(self) -> int:
        return len(self.log.events)

    @property
    def hours(self) -> float:
        return self._seconds / 3600

    def poses(self, kind: MachineKind, time: float) -> list[Pose]:
        along, up = self.equipment.drives(kind)
        poses = []
        for legs in self.log.legs[kind]:
            if (at := bisect_right(legs, time, key=lambda leg: leg.start) - 1) < 0:
                poses.append(Pose(Spot(), Load(), 0))
                continue
            start, end, source, target, load, _ = legs[at]
            spot = (
                target
                if time >= end
                else Spot(
                    source.along + along.covered(target.along - source.along, time - start),
                    source.up + up.covered(target.up - source.up, time - start),
                )
            )
            # An RGV leaves the cranes' end of its rail from the aisle that it last served.
            leaving = at > 0 and target.along < source.along and load.visit == NONE
            poses.append(Pose(spot, load if time < end else Load(), legs[at - leaving].aisle))
        return poses

    def waiting(self, time: float) -> list[Wait]:
        """Lists the loads that are waiting at this time, the longest waiting first."""
        now = np.flatnonzero((self._wait_starts <= time) & (time < self._wait_ends))
        return sorted(self.log.waits[each] for each in now.tolist())

    def stored_by(self, time: float) -> int:
        """Counts the totes that have been stored by this time."""
        return bisect_right(self.log.stored, time, key=lambda each: each.time)

    def busy_share(self, kind: MachineKind) -> float:
        machines = self.log.legs[kind]
        return sum(leg.end - leg.start for legs in machines for leg in legs) / len(machines) / (self._seconds or 1)

    def position_at(self, time: float) -> float:
        return float(np.interp(time, self.moments, np.arange(len(self.moments))))

    def arrival_of(self, visit: int) -> int:
        """Returns the step in which a pallet reaches its workstation."""
        return self.log.events.index(RefillEvent(self.log.pallets[visit].docked, RefillEventKind.PALLET_OUT, visit))

    def sku_of(self, step: int) -> int:
        return self.visits[self.log.events[step].visit].sku

    def caption(self, step: int) -> str:
        event = self.log.events[step]
        sku, cases, totes, *_ = self.visits[event.visit]
        name, left = self.problem.site.label(sku), int(self.problem.packing.pallet[sku]) - cases
        job = f"{counted(cases, 'case')} into {counted(totes, 'tote')}"
        return {
            RefillEventKind.PALLET_OUT: f"A pallet of {name} comes out, to put {job}.",
            RefillEventKind.EMPTY_IN: f"An empty tote arrives for {name}.",
            RefillEventKind.FILLED: f"Cases of {name} move from the pallet into a tote.",
            RefillEventKind.STORED: f"A tote of {name} goes up to its tier, and a shuttle shelves it.",
            RefillEventKind.RETURNED: f"The broken pallet of {name} returns to its rack with {counted(left, 'case')}.",
        }[event.kind]


def _visits(problem: WaveProblem, demand: WaveDemand, lots: Longs, wave: int) -> Iterator[PalletVisit]:
    """Yields the wave's pallets. A tote that one leaves part full is topped up from the next, and counts once."""
    sent = evaluate.refills(problem.packing, demand, lots).cases
    entries = np.flatnonzero((demand.waves.values == wave) & (sent > 0))
    for sku, cases in zip(demand.waves.row_indices[entries].tolist(), sent[entries].tolist(), strict=True):
        tote, pallet = int(problem.packing.tote[sku]), int(problem.packing.pallet[sku])
        for before in range(0, cases, pallet):
            after = min(cases, before + pallet)
            taken, totes = after - before, -(-after // tote) + (-before // tote)
            yield PalletVisit(sku, taken, totes, taken < pallet, min(taken, -before % tote))
