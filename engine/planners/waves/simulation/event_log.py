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
    topping: int = 0  # of its cases, those that top up the last tote of the pallet before it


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


class Haul(NamedTuple):
    """In a haul, a machine comes for a load, picks it up, carries it and puts it down."""

    kind: MachineKind
    machine: int
    source: Spot
    target: Spot
    called: float
    reached: float
    loaded: float
    arrived: float
    unloaded: float


class ToteRecord(NamedTuple):
    """A tote comes empty by shuttle and lift, is filled, and goes back by lift and shuttle."""

    coming: tuple[Haul, Haul]
    started: float
    filled: float
    going: tuple[Haul, Haul]


@dataclass
class PalletRecord:
    """A pallet comes by crane and RGV, and stands at a workstation. A broken one goes back by RGV and crane."""

    hauls: list[Haul] = field(default_factory=list)
    station: int = 0
    docked: float = 0
    released: float = 0
    totes: list[ToteRecord] = field(default_factory=list)  # in the order in which they were shelved


@dataclass
class EventLog:
    """Each list is in the order of time; `waits` by their ends."""

    legs: dict[MachineKind, list[list[MachineLeg]]]  # for each machine of a kind
    pallets: list[PalletRecord]  # for each visit
    events: list[RefillEvent] = field(default_factory=list)
    waits: list[Wait] = field(default_factory=list)
    stored: list[StoredTote] = field(default_factory=list)
