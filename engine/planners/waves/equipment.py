"""The two stores' racks and vehicles, and their throughput (Zhang et al., Eq. 1 to 18)."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats


class Drive(NamedTuple):
    speed: float
    acceleration: float

    def seconds(self, metres: Any) -> Floats:
        speed, acceleration, metres = self.speed, self.acceleration, np.abs(metres)
        reaches_top = metres > speed**2 / acceleration
        cruising, sprinting = metres / speed + speed / acceleration, 2 * np.sqrt(metres / acceleration)
        return np.asarray(np.where(reaches_top, cruising, sprinting))

    def covered(self, metres: float, seconds: float) -> float:
        """Of a trip of so many metres, which may be negative, after so many seconds."""
        whole = float(self.seconds(metres))
        ramp, seconds = min(self.speed / self.acceleration, whole / 2), min(max(seconds, 0), whole)
        speeding, braking = min(seconds, ramp), max(0.0, seconds - whole + ramp)
        done = self.acceleration * (speeding**2 / 2 + ramp * (seconds - speeding) - braking**2 / 2)
        return done if metres >= 0 else -done


class Racks(NamedTuple):
    aisles: int
    tiers: int
    columns: int
    width: float
    depth: float
    height: float

    @property
    def positions(self) -> int:
        return 2 * self.aisles * self.tiers * self.columns


class Fleet(NamedTuple):
    store: str
    vehicle: str
    vehicles: int
    cycle: float  # seconds

    @property
    def rate(self) -> float:
        """Tasks an hour."""
        return 3600 * self.vehicles / self.cycle


def _dual_cycle(racks: Racks, along: Drive, up: Drive) -> float:
    """Mean travel to one position, on to another, and back. Pairs are counted by their difference."""
    tiers, columns = np.arange(racks.tiers)[:, None], np.arange(racks.columns)
    climbs = up.seconds(tiers * racks.height)
    out = np.maximum(climbs, along.seconds((columns + 1) * racks.width))
    between = np.maximum(climbs, along.seconds(columns * racks.width))
    pairs = (racks.tiers - tiers) * (1 + (tiers > 0)) * (racks.columns - columns) * (1 + (columns > 0))
    return float(2 * out.mean() + (pairs * between).sum() / max(1, out.size * (out.size - 1)))


class Equipment:
    def __init__(self, settings: Mapping[str, float]) -> None:
        self.settings = settings
        self.pallets, self.totes = (self._racks(load) for load in ("pallet", "tote"))

    def _racks(self, load: str) -> Racks:
        aisles, tiers, columns, *metres = (self.settings[f"{load}_{part}"] for part in Racks._fields)
        return Racks(int(aisles), int(tiers), int(columns), *metres)

    def drive(self, name: str) -> Drive:
        return Drive(self.settings[f"{name}_speed"], self.settings[f"{name}_acceleration"])

    def drives(self, vehicle: str) -> tuple[Drive, Drive]:
        """Along, and up."""
        return self.drive(vehicle), self.drive("hoist" if vehicle == "crane" else vehicle)

    def handling(self, vehicle: str) -> float:
        return self.settings[f"{vehicle}_handling"]

    @cached_property
    def fleets(self) -> tuple[Fleet, ...]:
        pallets, totes, drive, handling = self.pallets, self.totes, self.drive, self.handling
        crane = _dual_cycle(pallets, *self.drives("crane")) + 4 * handling("crane")
        rgv = float(drive("rgv").seconds(self.settings["rgv_travel"])) + 2 * handling("rgv")
        shuttle = _dual_cycle(totes._replace(tiers=1), drive("shuttle"), drive("lift")) + 4 * handling("shuttle")
        lift = 2 * float(drive("lift").seconds(np.arange(totes.tiers) * totes.height).mean()) + 2 * handling("lift")
        return (
            Fleet("pallet", "crane", pallets.aisles, crane),
            Fleet("pallet", "RGV", int(self.settings["rgvs"]), rgv),
            Fleet("tote", "shuttle", totes.aisles * totes.tiers, shuttle),
            Fleet("tote", "lift", totes.aisles, lift),
        )

    def bottleneck(self, store: str) -> Fleet:
        return min((fleet for fleet in self.fleets if fleet.store == store), key=lambda fleet: fleet.rate)

    @property
    def rates(self) -> tuple[float, float]:
        """The crane tasks and the shuttle tasks that the stores get through in an hour."""
        return self.bottleneck("pallet").rate, self.bottleneck("tote").rate

    def table(self) -> pd.DataFrame:
        rows = [(*fleet[:3], fleet.cycle, fleet.rate, fleet == self.bottleneck(fleet.store)) for fleet in self.fleets]
        columns = ["store", "vehicle", "count", "cycle_seconds", "tasks_an_hour", "bottleneck"]
        return pd.DataFrame(rows, columns=columns).round(3)

    def describe(self) -> str:
        pallet, tote = self.bottleneck("pallet"), self.bottleneck("tote")
        return (
            f"The {pallet.vehicle}s hold the pallet store to {pallet.rate:,.0f} tasks an hour, and the "
            f"{tote.vehicle}s the tote store to {tote.rate:,.0f}. It has {self.totes.positions:,} positions."
        )
