"""One wave's refill as the machines do it, with real travel times and first-come queues."""

from collections import deque
from collections.abc import Generator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import simpy

from engine.arrays import NONE
from engine.planners.waves.equipment import Equipment, Racks

TOTES_AHEAD = 3  # a lift: the empty totes that may be on their way to one pallet, or waiting beside it

Process = Generator[simpy.Event, Any, Any]


class Kind(IntEnum):
    CRANE = 0
    RGV = 1
    SHUTTLE = 2
    LIFT = 3


class Stop(IntEnum):
    """Where a load waits between two machines."""

    CRANE_END = 0
    QUEUE = 1
    STATION = 2
    TIER_END = 3
    TOTE_QUEUE = 4
    FILLING = 5


class Event(IntEnum):
    PALLET_OUT = 0
    EMPTY_IN = 1
    FILLED = 2
    STORED = 3
    RETURNED = 4


class Visit(NamedTuple):
    """A pallet at a workstation."""

    sku: int
    cases: int
    totes: int
    broken: bool


class Load(NamedTuple):
    visit: int = NONE
    full: bool = True  # false for an empty tote


class Spot(NamedTuple):
    """In metres along the aisle, and up. For an RGV: along its rail, from the workstations."""

    along: float = 0
    up: float = 0


class Leg(NamedTuple):
    """A machine travels from `start`, and then loads or unloads until `end`."""

    start: float
    end: float
    source: Spot
    target: Spot
    load: Load
    aisle: int  # for an RGV: that of the crane that it serves


class Wait(NamedTuple):
    start: float
    end: float
    stop: Stop
    place: int  # the aisle, the workstation, or the shuttle
    load: Load


class Shelved(NamedTuple):
    """From this moment a tote stands in this position of the tote store."""

    time: float
    position: int
    visit: int


@dataclass
class Machine:
    queue: simpy.Resource
    at: Spot = field(default_factory=Spot)
    legs: list[Leg] = field(default_factory=list)


def locate(racks: Racks, position: int) -> tuple[int, int, int, Spot]:
    """The aisle, the side, the tier and the spot."""
    aisle, side, tier, column = map(int, np.unravel_index(position, (racks.aisles, 2, racks.tiers, racks.columns)))
    return aisle, side, tier, Spot((column + 1) * racks.width, tier * racks.height)


class Simulation:
    """Positions are drawn at random, as the paper assumes. `free` has the tote store's empty ones."""

    def __init__(self, equipment: Equipment, visits: list[Visit], free: list[int], random: np.random.Generator) -> None:
        self._equipment, self._visits, self._random, self._free = equipment, visits, random, deque(free)
        self._clock = clock = simpy.Environment()
        self.machines = {
            kind: [Machine(simpy.Resource(clock)) for _ in range(equipment.fleets[kind].vehicles)] for kind in Kind
        }
        self.waits: list[Wait] = []
        self.shelved: list[Shelved] = []
        self.events: list[tuple[float, Event, int]] = []
        stations = int(equipment.settings["workstations"])
        self._stations, self._idle_rgvs = self._pool(stations), self._pool(len(self.machines[Kind.RGV]))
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
        """So many steps of the clock; False once all is done."""
        for _ in range(steps):
            if self._clock.peek() == simpy.core.Infinity:
                return False
            self._clock.step()
        return True

    def _note(self, event: Event, visit: int) -> None:
        self.events.append((self.now, event, visit))

    def _waited(self, since: float, stop: Stop, place: int, load: Load) -> None:
        self.waits.append(Wait(since, self.now, stop, place, load))

    def _leg(self, kind: Kind, number: int, target: Spot, load: Load, aisle: int) -> Process:
        machine, name = self.machines[kind][number], kind.name.lower()
        along, up = self._equipment.drives(name)
        travel = max(along.seconds(target.along - machine.at.along), up.seconds(target.up - machine.at.up))
        seconds = float(travel) + self._equipment.handling(name)
        machine.legs.append(Leg(self.now, self.now + seconds, machine.at, target, load, aisle))
        machine.at = target
        yield self._clock.timeout(seconds)

    def _carry(
        self,
        kind: Kind,
        number: int,
        source: Spot,
        target: Spot,
        load: Load,
        at: tuple[Stop, int] | None,
        aisle: int = 0,
    ) -> Process:
        """Fetches a load that waits `at` a stop, or else stands in a rack."""
        since = self.now
        if kind is Kind.RGV:
            number = yield self._idle_rgvs.get()
        with self.machines[kind][number].queue.request() as turn:
            yield turn
            yield from self._leg(kind, number, source, Load(), aisle)
            if at:
                self._waited(since, *at, load)
            yield from self._leg(kind, number, target, load, aisle)
        if kind is Kind.RGV:
            self._idle_rgvs.put(number)

    def _pallet(self, visit: int) -> Process:
        racks, load = self._equipment.pallets, Load(visit)
        rail_end, (_, _, totes, broken) = Spot(self._equipment.settings["rgv_travel"] / 2), self._visits[visit]
        with self._under_way.request() as turn:
            yield turn
            aisle, _, _, home = locate(racks, int(self._random.integers(racks.positions)))
            ahead, called = simpy.Resource(self._clock, TOTES_AHEAD * self._equipment.totes.aisles), self._clock.event()
            packer = simpy.Resource(self._clock)
            filled = [self._clock.event() for _ in range(totes)]
            for done in filled:
                self._clock.process(self._tote(visit, ahead, called, packer, done))
            yield from self._carry(Kind.CRANE, aisle, home, Spot(), load, None)
            yield from self._carry(Kind.RGV, 0, rail_end, Spot(), load, (Stop.CRANE_END, aisle), aisle)
            since, station = self.now, (yield self._stations.get())
            self._waited(since, Stop.QUEUE, 0, load)
            self._note(Event.PALLET_OUT, visit)
            since = self.now
            called.succeed(station)
            yield self._clock.all_of(filled)
            self._waited(since, Stop.STATION, station, load)
            self._stations.put(station)
        if broken:
            yield from self._carry(Kind.RGV, 0, Spot(), rail_end, load, (Stop.QUEUE, 0), aisle)
            yield from self._carry(Kind.CRANE, aisle, Spot(), home, load, (Stop.CRANE_END, aisle))
            self._note(Event.RETURNED, visit)

    def _tote(
        self, visit: int, ahead: simpy.Resource, called: simpy.Event, packer: simpy.Resource, filled: simpy.Event
    ) -> Process:
        racks, empty, full = self._equipment.totes, Load(visit, False), Load(visit)
        with ahead.request() as turn:
            yield turn
            aisle, _, tier, spot = locate(racks, int(self._random.integers(racks.positions)))
            shuttle = aisle * racks.tiers + tier
            yield from self._carry(Kind.SHUTTLE, shuttle, Spot(spot.along), Spot(), empty, None)
            yield from self._carry(Kind.LIFT, aisle, Spot(0, spot.up), Spot(), empty, (Stop.TIER_END, shuttle))
            self._note(Event.EMPTY_IN, visit)
            since, station = self.now, (yield called)
            with packer.request() as packing:
                yield packing
                self._waited(since, Stop.TOTE_QUEUE, 0, empty)
                since = self.now
                yield self._clock.timeout(self._equipment.settings["fill_seconds"])
                self._waited(since, Stop.FILLING, station, full)
        self._note(Event.FILLED, visit)
        filled.succeed()
        position = self._free[0]
        self._free.rotate(-1)
        aisle, _, tier, spot = locate(racks, position)
        shuttle = aisle * racks.tiers + tier
        yield from self._carry(Kind.LIFT, aisle, Spot(), Spot(0, spot.up), full, (Stop.TOTE_QUEUE, 0))
        yield from self._carry(Kind.SHUTTLE, shuttle, Spot(), Spot(spot.along), full, (Stop.TIER_END, shuttle))
        self.shelved.append(Shelved(self.now, position, visit))
        self._note(Event.STORED, visit)
