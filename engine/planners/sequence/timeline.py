"""A schedule as events to replay: each step brings its pallets, then its units come one by one."""

from typing import NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Ints, ints, starts_of
from engine.planners.sequence.evaluate import service_steps
from engine.planners.sequence.needs import Needs
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.site.deliveries import pieces_text
from engine.wording import counted, listed


class ScheduleTrips(NamedTuple):
    """The arrays list a schedule's trips in the order in which they are made."""

    step: Ints
    unit: Ints
    served: CSR  # by trip: places in the problem's `needs.values`


def trips_of(problem: RefillProblem, schedule: Schedule) -> ScheduleTrips:
    steps, units = service_steps(problem, schedule), problem.needs.row_indices
    order = np.lexsort((units, steps))
    firsts = np.flatnonzero((np.diff(steps[order], prepend=-1) != 0) | (np.diff(units[order], prepend=-1) != 0))
    return ScheduleTrips(steps[order[firsts]], units[order[firsts]], CSR(ints([*firsts, len(order)]), ints(order)))


class SequenceTimeline:
    """The timeline lists the refill's events, each of which is a pallet's arrival or a unit's trip.

    `pallet`, `trip` and `step` are by event, with NONE where the event is of the other kind. `arrives` and `departs`
    give each SKU's events.
    """

    def __init__(self, needs: Needs, problem: RefillProblem, schedule: Schedule, baseline: Schedule) -> None:
        self.needs, self.problem, self.schedule = needs, problem, schedule
        self.trips = trips = trips_of(problem, schedule)
        self._baseline_served = trips_of(problem, baseline).served.starts
        self.first_step, _ = problem.stays(schedule)
        buffers, skus = problem.buffers, problem.sku_count

        self.replaces = np.full(skus, NONE, np.int32)
        self.replaces[schedule.entering[buffers:]] = schedule.leaving[: skus - buffers]
        self.buffer_of = problem.buffers_taken(schedule)

        steps = np.concatenate((self.first_step[schedule.entering], trips.step))
        order = np.argsort(steps, kind="stable")
        self.pallet = ints(np.concatenate((schedule.entering, np.full(len(trips.step), NONE)))[order])
        self.trip = ints(np.maximum(order - skus, NONE))
        self.step = ints(steps[order])
        self.trips_before = starts_of(self.trip != NONE)
        self.trip_event = ints(np.flatnonzero(self.trip != NONE))

        self.arrives = np.zeros(skus, np.int32)
        self.arrives[schedule.entering] = np.flatnonzero(self.pallet != NONE)
        self.departs = np.full(skus, len(order), np.int32)
        self.departs[schedule.leaving[: skus - buffers]] = self.arrives[schedule.entering[buffers:]]
        self.served_at = np.zeros(len(problem.needs.values), np.int32)  # by need: its event
        self.served_at[trips.served.values] = self.trip_event[trips.served.row_indices]
        self.last_served = np.zeros(skus, np.int32)  # by SKU: the event that empties its pallet
        np.maximum.at(self.last_served, problem.needs.values, self.served_at)

    def __len__(self) -> int:
        return len(self.pallet)

    def baseline_trips(self, events: int) -> int:
        """Counts the trips that the baseline takes to serve as many needs as the first `events` do."""
        return int(np.searchsorted(self._baseline_served, self.trips.served.starts[self.trips_before[events]]))

    def skus_of_trip(self, trip: int) -> Ints:
        return self.problem.needs.values[self.trips.served.row(trip)]

    def caption(self, event: int) -> str:
        needs, step = self.needs, f"Step {self.step[event] + 1:,} of {self.problem.steps:,}"
        if (sku := self.pallet[event]) != NONE:
            buffer, old = f"buffer {self.buffer_of[sku] + 1}", self.replaces[sku]
            pallet = _with_pieces(needs.label(sku), needs.pallet_pieces[sku])
            if old == NONE:
                return f"{step}: the pallet of {pallet} comes to {buffer}."
            return f"{step}: {needs.code(old)} is empty and leaves {buffer}. {pallet} takes its place."
        unit, skus = self.trips.unit[self.trip[event]], self.skus_of_trip(self.trip[event])
        labels = map(needs.label if len(skus) < 3 else needs.code, skus)
        names = listed(list(map(_with_pieces, labels, needs.pieces[self.trips.served.row(self.trip[event])])), most=8)
        later = int(
            np.sum(self.served_at[self.problem.needs.starts[unit] : self.problem.needs.starts[unit + 1]] > event)
        )
        afterwards = f"It comes back for {counted(later, 'more SKU')}." if later else "It is then complete."
        return f"{step}: {needs.unit_word} {needs.units[unit]} comes for {names}. {afterwards}"


def _with_pieces(label: str, pieces: float) -> str:
    return label if np.isnan(pieces) else f"{label} ({pieces_text(pieces)})"
