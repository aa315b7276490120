"""Where one pallet, its totes and their machines are at each beat of its journey."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from engine.planners.waves.equipment import MachineKind, Spot
from engine.planners.waves.simulation.event_log import Haul, ToteRecord
from engine.planners.waves.simulation.journeys import DOCKING, OPENING, PalletJourney
from ui.drawing.paint import between, eased
from ui.planners.waves.close_up import layout as at
from ui.planners.waves.close_up.layout import CloseUpLayout

CLOSING = OPENING / 2  # beats after the journey, in which its machines go home
SLIDE, QUICKEST = 2.5, 0.5  # beats
CASES_FLY = 0.3, 0.95  # as shares of a tote's filling; before that it slides in


class ToteBelt:
    """The totes on a belt close up whenever one ahead of them leaves."""

    def __init__(self, stays: list[tuple[float, float]], pitch: float, places: int) -> None:
        self._comes, self._leaves = np.reshape(stays, (-1, 2)).T
        self._pitch, self._places = pitch, places

    def shift(self, tote: int, beat: float) -> float:
        gone = np.clip((beat - self._leaves[self._comes < self._comes[tote]]) / SLIDE, 0, 1)
        return self._pitch * min(float(np.sum(1 - gone * gone * (3 - 2 * gone))), self._places - 1)


class Keyframe(NamedTuple):
    beat: float
    rect: QRectF
    belt: ToteBelt | None = None  # if so, `rect` is the head of its queue


class Track:
    """A track is the way of one thing, which glides from each keyframe to the next."""

    def __init__(self, rect: QRectF, tote: int = 0) -> None:
        self._points, self._tote = [Keyframe(0, rect)], tote

    def move(self, start: float, end: float, rect: QRectF, belt: ToteBelt | None = None) -> None:
        last = self._points[-1]
        start = max(start, last.beat)
        self._points += [last._replace(beat=start), Keyframe(max(end, start + QUICKEST), rect, belt)]

    def at(self, beat: float) -> QRectF:
        place = bisect_right(self._points, beat, key=lambda point: point.beat)
        if place == len(self._points):
            return self._rect(self._points[-1], beat)
        one, other = self._points[place - 1 : place + 1]
        return between(self._rect(one, beat), self._rect(other, beat), eased(beat, one.beat, other.beat))

    def _rect(self, point: Keyframe, beat: float) -> QRectF:
        return point.rect.translated(point.belt.shift(self._tote, beat), 0) if point.belt else point.rect


class JourneyScene:
    """The scene has a track for each thing. A machine's work for other pallets is left out: it waits where it is."""

    def __init__(self, journey: PalletJourney, layout: CloseUpLayout) -> None:
        self.journey, self._layout, beat = journey, layout, journey.beat_at
        self.end = journey.steps[-1].end
        self._hauls: list[tuple[Haul, QRectF, QRectF]] = []
        self._shelves: set[tuple[int, int]] = set()
        totes = journey.totes
        self.fills = np.reshape([(beat(tote.started), beat(tote.filled)) for tote in totes], (-1, 2))
        self.shelved = np.array([beat(tote.going[1].unloaded) for tote in totes])
        self.called = np.array([beat(tote.coming[0].called) for tote in totes])
        empty = [(beat(tote.coming[1].arrived), beat(tote.started)) for tote in totes]
        full = [(beat(tote.filled), max(beat(tote.going[0].reached), beat(tote.filled) + SLIDE)) for tote in totes]
        self._empty_belt = ToteBelt(empty, at.EMPTY_PITCH, at.EMPTY_PLACES)
        self._full_belt = ToteBelt(full, at.FULL_PITCH, at.FULL_PLACES)
        self.pallet = self._pallet_track()
        self.totes = [self._tote_track(number, tote) for number, tote in enumerate(totes)]
        self.machines = self._machine_tracks()

    def _carry(self, load: Track, haul: Haul, source: QRectF, target: QRectF) -> None:
        reached, loaded, arrived = map(self.journey.beat_at, (haul.reached, haul.loaded, haul.arrived))
        load.move(reached, loaded, source)
        load.move(loaded, arrived, target)
        self._hauls.append((haul, source, target))

    def _ends(self, haul: Haul) -> tuple[QRectF, QRectF]:
        place = self._layout.place
        return place(haul.kind, haul.machine, haul.source), place(haul.kind, haul.machine, haul.target)

    def _put_down(self, load: Track, haul: Haul, rect: QRectF, belt: ToteBelt | None = None) -> None:
        load.move(self.journey.beat_at(haul.arrived), self.journey.beat_at(haul.unloaded), rect, belt)

    def _pallet_track(self) -> Track:
        record, beat = self.journey.record, self.journey.beat_at
        crane, vehicle, *back = record.hauls
        track = Track(self._ends(crane)[0])
        self._carry(track, crane, *self._ends(crane))
        self._put_down(track, crane, at.CRANE_STAND)
        self._carry(track, vehicle, at.CRANE_STAND, at.STATION_STAND)
        track.move(beat(record.docked) - DOCKING, beat(record.docked), at.PALLET_PLACE)
        if back:
            track.move(beat(record.released), beat(record.released) + DOCKING / 2, at.STATION_STAND)
            self._carry(track, back[0], at.STATION_STAND, at.CRANE_STAND)
            self._carry(track, back[1], *self._ends(back[1]))
        return track

    def _tote_track(self, number: int, tote: ToteRecord) -> Track:
        (fetch, lower), (lift, shelve), (started, filled) = tote.coming, tote.going, self.fills[number].tolist()
        track = Track(self._ends(fetch)[0], number)
        self._carry(track, fetch, *self._ends(fetch))
        self._carry(track, lower, *self._ends(lower))
        self._put_down(track, lower, at.EMPTY_HEAD, self._empty_belt)
        track.move(started, started + CASES_FLY[0] * (filled - started), at.TOTE_PLACE)
        track.move(filled, filled + SLIDE, at.FULL_HEAD, self._full_belt)
        self._carry(track, lift, *self._ends(lift))
        self._put_down(track, lift, tier_end := self._ends(shelve)[0])
        self._carry(track, shelve, tier_end, self._shelf(shelve))
        return track

    def _shelf(self, haul: Haul) -> QRectF:
        """Returns the nearest place on the tier that no other tote of this pallet has, as columns are few here."""
        rack, row = self._layout.totes, self._layout.shuttle_row(haul.machine)
        wanted = rack.column_of(haul.target)
        column = min(range(rack.columns), key=lambda each: ((row, each) in self._shelves, abs(each - wanted)))
        self._shelves.add((row, column))
        return rack.cell(row, column)

    def _machine_tracks(self) -> dict[tuple[MachineKind, int], Track]:
        """Makes a track for each machine that has work. One vehicle stands for whichever comes."""
        tracks, homes, beat = dict[tuple[MachineKind, int], Track](), {}, self.journey.beat_at
        for haul, source, target in sorted(self._hauls, key=lambda each: each[0].called):
            key = haul.kind, 0 if haul.kind is MachineKind.RGV else haul.machine
            home = homes[key] = self._layout.place(*key, Spot())
            track = tracks.setdefault(key, Track(home))
            # The true machine may have been there already, after its work for another pallet.
            track.move(min(beat(haul.called), beat(haul.reached) - SLIDE), beat(haul.reached), source)
            track.move(beat(haul.loaded), beat(haul.arrived), target)
            track.move(beat(haul.arrived), beat(haul.unloaded), target)
        for key, track in tracks.items():
            track.move(self.end, self.end + CLOSING, homes[key])
        return tracks

    def totes_at(self, beat: float) -> Iterator[tuple[int, QRectF]]:
        """Yields the totes that have been called by this beat, with their places."""
        for tote in np.flatnonzero(self.called - SLIDE < beat).tolist():
            yield tote, self.totes[tote].at(beat)

    def filling(self, tote: int, beat: float) -> float:
        """Returns the share of a tote's cases that have left the pallet."""
        started, filled = self.fills[tote].tolist()
        share = (beat - started) / (filled - started)
        return min(max((share - CASES_FLY[0]) / (CASES_FLY[1] - CASES_FLY[0]), 0), 1)

    def filled_by(self, beat: float) -> int:
        return int(np.searchsorted(self.fills[:, 1], beat + 1e-6))

    def cases_left(self, beat: float) -> int:
        journey, done = self.journey, self.filled_by(beat)
        if beat < journey.beat_at(journey.record.docked):
            return journey.pallet_cases
        going = journey.cases_in(done) * self.filling(done, beat) if done < len(self.totes) else 0
        return journey.pallet_cases - journey.cases_given(done) - round(going)
