"""What the simulation of a wave records, and the timeline plays back. All times are seconds into the wave."""

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from engine.arrays import NONE
from engine.planners.waves.equipment import MachineKind, Spot


class WaitingPoint(IntEnum):
    """A load waits at one of these points between two machines."""

    CRANE_END = auto()
    PALLET_QUEUE = auto()
    STATION = auto()
    TIER_END = auto()
    TOTE_QUEUE = auto()
    FILLING = auto()


class RefillEventKind(Enum):
    PALLET_OUT = auto()
    EMPTY_IN = auto()
    FILLED = auto()
    STORED = auto()
    RETURNED = auto()


class PalletVisit(NamedTuple):
    """In a visit, a pallet comes to a workstation and gives up so many cases to so many totes."""

    sku: int
    cases: int
    totes: int
    broken: bool  # it has cases left, and goes back


class Load(NamedTuple):
    """A load is the pallet of a visit, or one of its totes. The default stands for no load."""

    visit: int = NONE
    full: bool = True  # false for an empty tote


class RefillEvent(NamedTuple):
    time: float
    kind: RefillEventKind
    visit: int


class MachineLeg(NamedTuple):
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
    point: WaitingPoint
    place: int  # the aisle, the workstation, or the shuttle
    load: Load


class StoredTote(NamedTuple):
    """From this moment a tote stands in this position of the tote store."""

    time: float
    position: int
    visit: int


@dataclass
class EventLog:
    """Each list is in the order of time; `waits` by their ends."""

    legs: dict[MachineKind, list[list[MachineLeg]]]  # for each machine of a kind
    events: list[RefillEvent] = field(default_factory=list)
    waits: list[Wait] = field(default_factory=list)
    stored: list[StoredTote] = field(default_factory=list)
