"""A simulated wave, told pallet by pallet.

Several pallets are under way at once, so each journey has a clock of its own. It counts beats: it keeps the order
of all that happens to that pallet and its totes, but lingers on the filling and hurries through the waits.
"""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats
from engine.planners.waves.equipment import Spot, StoreRacks
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.simulation.event_log import PalletRecord, PalletVisit
from engine.progress import Monitor
from engine.wording import counted

OPENING = 8  # beats before anything happens, in which the pallet before gives way to this one
DOCKING = 6  # beats to enter or leave a workstation, which takes no time in the simulation
FILLING, LONGEST_WAIT, SHORTEST_STEP = 14, 2, 8  # beats
TRAVEL_PACE = 0.5  # beats a second


class JourneyStage(Enum):
    FETCH = auto()
    BRING = auto()
    FILL = auto()
    SHELVE = auto()
    RETURN = auto()


class JourneyStep(NamedTuple):
    visit: int
    stage: JourneyStage
    start: float  # beats
    end: float
    tote: int  # the one that is filled


def tier_and_column(racks: StoreRacks, spot: Spot) -> tuple[int, int]:
    """Returns the tier and the column of a spot in the racks, both counted from 0."""
    return round(spot.up / racks.height), round(spot.along / racks.width) - 1


def _within(spans: Floats, times: Floats) -> Flags:
    """Tells for each time whether one of the spans, which are rows of a start and an end, is under way."""
    starts, ends = np.sort(spans, axis=0).T
    return np.searchsorted(starts, times, "right") > np.searchsorted(ends, times, "right")


class PalletJourney:
    """A journey is all that happens to one pallet and its totes. The totes are in the order of their filling."""

    def __init__(self, number: int, visit: PalletVisit, record: PalletRecord, problem: WaveProblem) -> None:
        self.visit, self.record = visit, record
        self.totes = sorted(record.totes, key=lambda tote: tote.filled)
        packing = problem.packing
        self.pallet_cases, self._tote_cases = int(packing.pallet[visit.sku]), int(packing.tote[visit.sku])
        hauls = [*record.hauls, *(haul for tote in self.totes for haul in (*tote.coming, *tote.going))]
        trips = np.array([(haul.called, haul.unloaded) for haul in hauls])
        fills = np.reshape([(tote.started, tote.filled) for tote in self.totes], (-1, 2))
        times = self._times = np.unique(np.concatenate((trips, fills, [(record.docked, record.released)])))
        lengths = np.minimum(TRAVEL_PACE * np.diff(times), np.where(_within(trips, times[:-1]), np.inf, LONGEST_WAIT))
        if len(fills):
            lengths = np.where(_within(fills, times[:-1]), FILLING * np.diff(times) / np.diff(fills[0]), lengths)
        lengths += DOCKING * (times[1:] == record.docked) + DOCKING * (times[:-1] == record.released)
        self._beats = OPENING + np.concatenate(([0], np.cumsum(lengths)))
        self.steps = self._steps(number)

    def _steps(self, number: int) -> list[JourneyStep]:
        record = self.record
        ends = [(record.hauls[0].unloaded, JourneyStage.FETCH, 0), (record.docked, JourneyStage.BRING, 0)]
        ends += [(tote.filled, JourneyStage.FILL, place) for place, tote in enumerate(self.totes)]
        if self.totes:
            ends.append((max(tote.going[1].unloaded for tote in self.totes), JourneyStage.SHELVE, 0))
        if self.visit.broken:
            ends.append((record.hauls[-1].unloaded, JourneyStage.RETURN, 0))
        steps, start = [], 0.0
        for time, stage, tote in sorted(ends, key=lambda end: end[0]):
            steps.append(JourneyStep(number, stage, start, end := self.beat_at(time), tote))
            start = end
        return steps

    def is_under_way(self, time: float) -> bool:
        return bool(self._times[0] <= time <= self._times[-1])

    def beat_at(self, time: float) -> float:
        return float(np.interp(time, self._times, self._beats))

    def time_at(self, beat: float) -> float:
        """Returns the seconds into the wave at a beat of this journey."""
        return float(np.interp(beat, self._beats, self._times))

    def cases_given(self, totes: int) -> int:
        """Counts the cases that the pallet has given up once so many of its totes are filled."""
        return min(self.visit.cases, self.visit.topping + totes * self._tote_cases)

    def cases_in(self, tote: int) -> int:
        return self.cases_given(tote + 1) - self.cases_given(tote)


class PalletJourneys:
    """These are a wave's journeys, one after the other. Step i plays from `moments[i]` to the next, in beats."""

    def __init__(
        self, problem: WaveProblem, visits: list[PalletVisit], records: list[PalletRecord], monitor: Monitor
    ) -> None:
        self._problem, self.pallets = problem, list[PalletJourney]()
        for number, (visit, record) in enumerate(zip(visits, records, strict=True)):
            monitor.checkpoint("Simulating the wave")
            self.pallets.append(PalletJourney(number, visit, record, problem))
        self.steps = [step for journey in self.pallets for step in journey.steps]
        self.first_steps = np.cumsum([0, *(len(journey.steps) for journey in self.pallets)])
        self.moments = np.cumsum([0, *(max(step.end - step.start, SHORTEST_STEP) for step in self.steps)], dtype=float)

    def __len__(self) -> int:
        return len(self.steps)

    def at(self, position: float) -> tuple[int, float]:
        """Returns the pallet that is followed at a position of the playback, and the beat of its journey."""
        step = max(int(np.ceil(position)) - 1, 0)
        visit, _, start, end, _ = self.steps[step]
        return visit, start + (position - step) * (end - start)

    def position_of(self, visit: int, beat: float = OPENING) -> float:
        steps = self.pallets[visit].steps
        within = np.interp(beat, [0, *(step.end for step in steps)], np.arange(len(steps) + 1))
        return float(self.first_steps[visit] + within)

    def caption(self, step: int) -> str:
        visit, stage, _, _, tote = self.steps[step]
        journey, equipment = self.pallets[visit], self._problem.equipment
        sku, cases, totes, _, topping = journey.visit
        name, crane = self._problem.site.label(sku), journey.record.hauls[0]
        if stage is JourneyStage.FETCH:
            tier, column = tier_and_column(equipment.pallets, crane.source)
            empties = " Shuttle and lift bring empty totes meanwhile." * bool(totes)
            place = f"tier {tier + 1}, column {column + 1}"
            return f"Crane {crane.machine + 1} fetches a pallet of {name} from {place}.{empties}"
        if stage is JourneyStage.BRING:
            jobs = [f"top up the last tote with {counted(topping, 'case')}"] * bool(topping)
            jobs += [f"put {counted(cases - topping, 'case')} into {counted(totes, 'tote')}"] * bool(totes)
            return f"A vehicle brings {name} to workstation {journey.record.station + 1}, to {' and '.join(jobs)}."
        if stage is JourneyStage.FILL:
            return f"Tote {tote + 1:,} of {totes:,} is filled with {counted(journey.cases_in(tote), 'case')} of {name}."
        if stage is JourneyStage.SHELVE:
            last = max((each.going[1] for each in journey.totes), key=lambda haul: haul.unloaded)
            tier = last.machine % equipment.totes.tiers + 1
            return f"The lift takes the {'last ' * (totes > 1)}tote of {name} to tier {tier}, and a shuttle shelves it."
        return f"The pallet of {name} goes back to its rack with {counted(journey.pallet_cases - cases, 'case')} left."
