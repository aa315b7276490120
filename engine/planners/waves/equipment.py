"""The two stores' racks and vehicles, and their throughput (Zhang et al., Eq. 1 to 18)."""

import math
from collections.abc import Mapping
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats


class MachineKind(Enum):
    """A kind's value begins the names of its settings."""

    CRANE = "crane"
    RGV = "rgv"
    SHUTTLE = "shuttle"
    LIFT = "lift"


class Spot(NamedTuple):
    """A spot is so many metres along the aisle, and up. An RGV's is along its rail, from the workstations."""

    along: float = 0
    up: float = 0


class Drive(NamedTuple):
    """A drive moves a machine along one axis. It speeds up and brakes at the same rate."""

    speed: float
    acceleration: float

    def seconds(self, metres: Any) -> Floats:
        """Returns how long a trip takes from rest to rest (Eq. 3)."""
        speed, acceleration, metres = self.speed, self.acceleration, np.abs(metres)
        reaches_top = metres > speed**2 / acceleration
        cruising, sprinting = metres / speed + speed / acceleration, 2 * np.sqrt(metres / acceleration)
        return np.asarray(np.where(reaches_top, cruising, sprinting))

    def trip_seconds(self, metres: float) -> float:
        """Returns the `seconds` of a single trip, which the simulation asks for too often to make arrays."""
        speed, acceleration, metres = self.speed, self.acceleration, abs(metres)
        reaches_top = metres > speed**2 / acceleration
        return metres / speed + speed / acceleration if reaches_top else 2 * math.sqrt(metres / acceleration)

    def covered(self, metres: float, seconds: float) -> float:
        """Returns how far a trip of so many metres, which may be negative, has come after so many seconds."""
        whole = self.trip_seconds(metres)
        ramp, seconds = min(self.speed / self.acceleration, whole / 2), min(max(seconds, 0), whole)
        speeding, braking = min(seconds, ramp), max(0.0, seconds - whole + ramp)
        done = self.acceleration * (speeding**2 / 2 + ramp * (seconds - speeding) - braking**2 / 2)
        return done if metres >= 0 else -done


class StoreRacks(NamedTuple):
    """A store has racks on both sides of each aisle. The width, depth and height are a position's, in metres."""

    aisles: int
    tiers: int
    columns: int
    width: float
    depth: float
    height: float

    @property
    def positions(self) -> int:
        return 2 * self.aisles * self.tiers * self.columns

    def locate(self, position: int) -> tuple[int, int, int, Spot]:
        """Returns a position's aisle, side, tier and spot."""
        row, column = divmod(position, self.columns)
        face, tier = divmod(row, self.tiers)
        aisle, side = divmod(face, 2)
        return aisle, side, tier, Spot((column + 1) * self.width, tier * self.height)


class Fleet(NamedTuple):
    """A fleet is all the machines of one kind."""

    store: str
    vehicle: str
    vehicles: int
    cycle: float  # seconds

    @property
    def rate(self) -> float:
        """Gives the tasks that the whole fleet gets through in an hour."""
        return 3600 * self.vehicles / self.cycle


class StoreRates(NamedTuple):
    """The stores get through so many crane tasks and shuttle tasks in an hour (Eq. 1 and 13)."""

    crane: float
    shuttle: float


def _dual_cycle(racks: StoreRacks, along: Drive, up: Drive) -> float:
    """Returns the mean seconds to one position, on to another, and back. Pairs are counted by their difference."""
    tiers, columns = np.arange(racks.tiers)[:, None], np.arange(racks.columns)
    climbs = up.seconds(tiers * racks.height)
    out = np.maximum(climbs, along.seconds((columns + 1) * racks.width))
    between = np.maximum(climbs, along.seconds(columns * racks.width))
    pairs = (racks.tiers - tiers) * (1 + (tiers > 0)) * (racks.columns - columns) * (1 + (columns > 0))
    return float(2 * out.mean() + (pairs * between).sum() / max(1, out.size * (out.size - 1)))


class Equipment:
    """The equipment is the pallet store and the tote store, as a site's settings describe them."""

    def __init__(self, settings: Mapping[str, float]) -> None:
        self.settings = settings
        self.pallets, self.totes = (self._racks(load) for load in ("pallet", "tote"))

    def _racks(self, load: str) -> StoreRacks:
        aisles, tiers, columns, *metres = (self.settings[f"{load}_{part}"] for part in StoreRacks._fields)
        return StoreRacks(int(aisles), int(tiers), int(columns), *metres)

    def _drive(self, name: str) -> Drive:
        return Drive(self.settings[f"{name}_speed"], self.settings[f"{name}_acceleration"])

    def drives(self, kind: MachineKind) -> tuple[Drive, Drive]:
        """Returns a machine's drives along and up. Only a crane has two; the others move on one axis."""
        return self._drive(kind.value), self._drive("hoist" if kind is MachineKind.CRANE else kind.value)

    def handling(self, kind: MachineKind) -> float:
        """Returns the seconds that a machine takes to load, or to unload."""
        return self.settings[f"{kind.value}_handling"]

    @cached_property
    def fleets(self) -> dict[MachineKind, Fleet]:
        """Gives each fleet with its mean cycle: cranes by Eq. 2, RGVs by 11, shuttles by 14 and lifts by 17."""
        pallets, totes, handling = self.pallets, self.totes, self.handling
        crane, rgv, shuttle, lift = MachineKind
        crane_travel = _dual_cycle(pallets, *self.drives(crane))
        rgv_travel = float(self._drive("rgv").seconds(self.settings["rgv_travel"]))
        shuttle_travel = _dual_cycle(totes._replace(tiers=1), *self.drives(shuttle))
        lift_travel = 2 * float(self._drive("lift").seconds(np.arange(totes.tiers) * totes.height).mean())
        return {
            crane: Fleet("pallet", "crane", pallets.aisles, crane_travel + 4 * handling(crane)),
            rgv: Fleet("pallet", "RGV", int(self.settings["rgvs"]), rgv_travel + 2 * handling(rgv)),
            shuttle: Fleet("tote", "shuttle", totes.aisles * totes.tiers, shuttle_travel + 4 * handling(shuttle)),
            lift: Fleet("tote", "lift", totes.aisles, lift_travel + 2 * handling(lift)),
        }

    def bottleneck(self, store: str) -> Fleet:
        return min((fleet for fleet in self.fleets.values() if fleet.store == store), key=lambda fleet: fleet.rate)

    @property
    def rates(self) -> StoreRates:
        return StoreRates(self.bottleneck("pallet").rate, self.bottleneck("tote").rate)

    def table(self) -> pd.DataFrame:
        rows = [(*fleet, fleet.rate, fleet == self.bottleneck(fleet.store)) for fleet in self.fleets.values()]
        columns = ["store", "vehicle", "count", "cycle_seconds", "tasks_an_hour", "bottleneck"]
        return pd.DataFrame(rows, columns=columns).round(3)

    def describe(self) -> str:
        pallet, tote = self.bottleneck("pallet"), self.bottleneck("tote")
        return (
            f"The {pallet.vehicle}s hold the pallet store to {pallet.rate:,.0f} tasks an hour, and the "
            f"{tote.vehicle}s the tote store to {tote.rate:,.0f}. It has {self.totes.positions:,} positions."
        )
