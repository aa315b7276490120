"""A discrete-event simulation of one wave's refill, with real travel times and first-come queues.

Each pallet and each tote is a SimPy process that asks for the machines on its way. Their positions are drawn at
random, as the paper assumes.
"""

from collections import defaultdict, deque
from collections.abc import Generator
from typing import Any

import numpy as np
import simpy

from engine.planners.waves.equipment import Equipment, MachineKind, Spot
from engine.planners.waves.simulation.event_log import (
    EventLog,
    Haul,
    Load,
    MachineLeg,
    PalletRecord,
    PalletVisit,
    RefillEvent,
    RefillEventKind,
    StoredTote,
    ToteRecord,
    Wait,
    WaitingPoint,
)

TOTES_AHEAD = 3  # per lift: the empty totes that may be on their way to one pallet, or waiting beside it

Process = Generator[simpy.Event, Any, Any]


class WaveSimulation:
    """The simulation fills its `log` as it runs. `free` has the empty positions of the tote store."""

    def __init__(
        self, equipment: Equipment, visits: list[PalletVisit], free: list[int], random: np.random.Generator
    ) -> None:
        self._equipment, self._visits, self._random, self._free = equipment, visits, random, deque(free)
        self._clock = clock = simpy.Environment()
        self._drives = {kind: equipment.drives(kind) for kind in MachineKind}
        self._handling = {kind: equipment.handling(kind) for kind in MachineKind}
        numbers = {kind: range(fleet.vehicles) for kind, fleet in equipment.fleets.items()}
        # Each is made when it is first asked for, as most of 20,000 shuttles would never be.
        self._machines = defaultdict[tuple[MachineKind, int], simpy.Resource](lambda: simpy.Resource(clock))
        self.log = EventLog(
            {kind: [[] for _ in numbers[kind]] for kind in MachineKind}, [PalletRecord() for _ in visits]
        )
        stations = int(equipment.settings["workstations"])
        self._stations, self._idle_rgvs = self._pool(stations), self._pool(len(numbers[MachineKind.RGV]))
        # Enough pallets are under way to keep every crane and workstation busy.
        self._under_way = simpy.Resource(clock, stations + 2 * equipment.pallets.aisles)
        for visit in range(len(visits)):
            clock.process(self._pallet(visit))

    def _pool(self, count: int) -> simpy.Store:
        pool = simpy.Store(self._clock)
        pool.items.extend(range(count))
        return pool

    @property
    def now(self) -> float:
        return float(self._clock.now)

    def run(self, steps: int) -> bool:
        """Takes so many steps of the clock, and tells whether there may be more to do."""
        for _ in range(steps):
            if self._clock.peek() == simpy.core.Infinity:
                return False
            self._clock.step()
        return True

    def _log_event(self, kind: RefillEventKind, visit: int) -> None:
        self.log.events.append(RefillEvent(self.now, kind, visit))

    def _log_wait(self, since: float, point: WaitingPoint, place: int, load: Load) -> None:
        self.log.waits.append(Wait(since, self.now, point, place, load))

    def _leg(self, kind: MachineKind, number: int, target: Spot, load: Load, aisle: int) -> Process:
        """Moves a machine on from where it last stopped, and has it load or unload."""
        legs, (along, up) = self.log.legs[kind][number], self._drives[kind]
        source = legs[-1].target if legs else Spot()
        travel = max(along.trip_seconds(target.along - source.along), up.trip_seconds(target.up - source.up))
        seconds = travel + self._handling[kind]
        legs.append(MachineLeg(self.now, self.now + seconds, source, target, load, aisle))
        yield self._clock.timeout(seconds)

    def _carry(
        self,
        kind: MachineKind,
        number: int,
        source: Spot,
        target: Spot,
        load: Load,
        at: tuple[WaitingPoint, int] | None,
        aisle: int = 0,
    ) -> Process:
        """Carries a load that waits `at` a point, or else stands in a rack, and returns the haul.

        Of the RGVs, the first idle one comes.
        """
        since, handling = self.now, self._handling[kind]
        if kind is MachineKind.RGV:
            number = yield self._idle_rgvs.get()
        with self._machines[kind, number].request() as turn:
            yield turn
            called = self.now
            yield from self._leg(kind, number, source, Load(), aisle)
            loaded = self.now
            if at:
                self._log_wait(since, *at, load)
            yield from self._leg(kind, number, target, load, aisle)
        if kind is MachineKind.RGV:
            self._idle_rgvs.put(number)
        return Haul(kind, number, source, target, called, loaded - handling, loaded, self.now - handling, self.now)

    def _pallet(self, visit: int) -> Process:
        """Brings a pallet to a workstation, holds it there until its totes are filled, and returns what is left."""
        racks, load = self._equipment.pallets, Load(visit)
        rail_end, record = Spot(self._equipment.settings["rgv_travel"] / 2), self.log.pallets[visit]
        crane, rgv, hauls = MachineKind.CRANE, MachineKind.RGV, record.hauls
        with self._under_way.request() as turn:
            yield turn
            aisle, _, _, home = racks.locate(int(self._random.integers(racks.positions)))
            ahead, called = simpy.Resource(self._clock, TOTES_AHEAD * self._equipment.totes.aisles), self._clock.event()
            packer = simpy.Resource(self._clock)
            filled = [self._clock.event() for _ in range(self._visits[visit].totes)]
            for done in filled:
                self._clock.process(self._tote(visit, ahead, called, packer, done))
            crane_end, queue = (WaitingPoint.CRANE_END, aisle), (WaitingPoint.PALLET_QUEUE, 0)
            hauls.append((yield from self._carry(crane, aisle, home, Spot(), load, None)))
            hauls.append((yield from self._carry(rgv, 0, rail_end, Spot(), load, crane_end, aisle)))
            since, station = self.now, (yield self._stations.get())
            self._log_wait(since, *queue, load)
            self._log_event(RefillEventKind.PALLET_OUT, visit)
            record.station, record.docked = station, self.now
            called.succeed(station)
            yield self._clock.all_of(filled)
            record.released = self.now
            self._log_wait(record.docked, WaitingPoint.STATION, station, load)
            self._stations.put(station)
        if self._visits[visit].broken:
            hauls.append((yield from self._carry(rgv, 0, Spot(), rail_end, load, queue, aisle)))
            hauls.append((yield from self._carry(crane, aisle, Spot(), home, load, crane_end)))
            self._log_event(RefillEventKind.RETURNED, visit)

    def _tote(
        self, visit: int, ahead: simpy.Resource, called: simpy.Event, packer: simpy.Resource, filled: simpy.Event
    ) -> Process:
        """Fetches an empty tote, fills it once its pallet has `called` it to a workstation, and stores it."""
        racks, empty, full = self._equipment.totes, Load(visit, False), Load(visit)
        with ahead.request() as turn:
            yield turn
            aisle, _, tier, spot = racks.locate(int(self._random.integers(racks.positions)))
            shuttle = aisle * racks.tiers + tier
            fetched = yield from self._carry(MachineKind.SHUTTLE, shuttle, Spot(spot.along), Spot(), empty, None)
            lowered = yield from self._carry(
                MachineKind.LIFT, aisle, Spot(0, spot.up), Spot(), empty, (WaitingPoint.TIER_END, shuttle)
            )
            self._log_event(RefillEventKind.EMPTY_IN, visit)
            since, station = self.now, (yield called)
            with packer.request() as packing:
                yield packing
                self._log_wait(since, WaitingPoint.TOTE_QUEUE, 0, empty)
                since = self.now
                yield self._clock.timeout(self._equipment.settings["fill_seconds"])
                self._log_wait(since, WaitingPoint.FILLING, station, full)
        self._log_event(RefillEventKind.FILLED, visit)
        filled.succeed()
        filling = since, self.now
        position = self._free[0]
        self._free.rotate(-1)
        aisle, _, tier, spot = racks.locate(position)
        shuttle = aisle * racks.tiers + tier
        raised = yield from self._carry(
            MachineKind.LIFT, aisle, Spot(), Spot(0, spot.up), full, (WaitingPoint.TOTE_QUEUE, 0)
        )
        shelved = yield from self._carry(
            MachineKind.SHUTTLE, shuttle, Spot(), Spot(spot.along), full, (WaitingPoint.TIER_END, shuttle)
        )
        self.log.pallets[visit].totes.append(ToteRecord((fetched, lowered), *filling, (raised, shelved)))
        self.log.stored.append(StoredTote(self.now, position, visit))
        self._log_event(RefillEventKind.STORED, visit)
