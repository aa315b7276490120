"""Works out where bins and aisles lie, in metres from the depot."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.site.bins.addresses import Addresses, addresses_of
from engine.site.bins.coordinates import known_coordinates, survey
from engine.site.bins.model import BY_CODE, END, MIDDLE, START, LayoutChoices
from engine.site.cells.codes import natural_key
from engine.site.cells.values import code_key
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH
from engine.site.picking import REAR_CLEARANCE

ALL_AISLES = "All aisles"
CROSS_AISLE_WIDTH = 3.0  # metres


class Placement(NamedTuple):
    """A placement has the `aisle`, `depth`, `side` and `level` of each bin that could be placed, by its key."""

    places: pd.DataFrame
    addresses: Addresses
    cross_aisles: list[float]  # their depths, with the rear one if there are others
    across: pd.Series | None = None  # these two if it is by coordinates: the metres to each aisle, and their unit
    unit: str = ""


def place_bins(bins: pd.DataFrame, choices: LayoutChoices) -> Placement:
    addresses = addresses_of(bins, choices.pattern)
    points = known_coordinates(bins, addresses.table)
    return _by_bays(addresses, choices) if points is None else _by_coordinates(bins, addresses, points, choices)


def _by_bays(addresses: Addresses, choices: LayoutChoices) -> Placement:
    table = addresses.table
    table, length = table[(table["aisle"] != "") & table["bay"].notna()], choices.bay_length or BAY_LENGTH
    bays, sides, crossings = table["bay"], table["side"], np.array(choices.cross_aisles, float)
    if choices.facing:
        sides = sides.where(sides != "", np.where(bays % 2 == 1, "L", "R"))
        bays, crossings = (bays + 1) // 2, (crossings + 1) // 2
    last = bays.max()
    crossings = np.unique(crossings[(crossings >= 1) & (crossings < last)] // 1)
    if choices.alternating:
        bays = bays.where(~table["aisle"].isin(in_order(table["aisle"])[1::2]), last + 1 - bays)
    if choices.depot_at_rear:
        bays, crossings = last + 1 - bays, last - crossings[::-1]
    depths = np.maximum(bays - 0.5, 0) * length + CROSS_AISLE_WIDTH * np.searchsorted(crossings, bays)
    between = crossings * length + CROSS_AISLE_WIDTH * (np.arange(len(crossings)) + 0.5)
    places = table.assign(depth=depths.round(6), side=sides).drop(columns="bay")
    return Placement(places, addresses, _with_rear(between.tolist(), places))


def _by_coordinates(
    bins: pd.DataFrame, addresses: Addresses, points: pd.DataFrame, choices: LayoutChoices
) -> Placement:
    bins, named = bins.loc[points.index], addresses.table.loc[points.index]
    are_listed = bool(choices.pattern and (named["aisle"] != "").any()) or (bins["aisle"] != "").mean() > 0.5
    table, unit = survey(points, bins["code"], named["aisle"], bool(are_listed), choices.unit)
    along = -table["along"] if choices.depot_at_rear else table["along"]
    # The origin may be anywhere in the building, so it counts as the front only if the bins start right behind it.
    front = 0 if 0 <= along.min() <= REAR_CLEARANCE else along.min() - REAR_CLEARANCE
    sides = named["side"].where(named["side"] != "", table["side"])
    places = table[["aisle"]].assign(depth=(along - front).round(6), side=sides, level=named["level"])
    between = sorted({depth for depth in choices.cross_aisles if 0 < depth < places["depth"].max()})
    return Placement(places, addresses, _with_rear(between, places), table.groupby("aisle")["across"].first(), unit)


def _with_rear(between: list[float], places: pd.DataFrame) -> list[float]:
    return [*between, float(places["depth"].max()) + REAR_CLEARANCE] if between else []


def in_order(aisles: pd.Series) -> list[str]:
    """Lists the distinct aisles by their codes, each as it is first spelled."""
    spellings = {code_key(aisle): aisle for aisle in aisles.unique()[::-1] if aisle and isinstance(aisle, str)}
    return sorted(spellings.values(), key=natural_key)


def place_aisles(
    aisles: pd.Series, measured: pd.Series | None, listed_zones: pd.Series, choices: LayoutChoices
) -> pd.DataFrame:
    """Returns each aisle's `offset` and `zone`, in their order. Those that are not `measured` lie beyond the others."""
    spacing, known = choices.aisle_spacing or AISLE_PITCH, pd.Series(dtype=float) if measured is None else measured
    others = [aisle for aisle in in_order(aisles) if aisle not in known.index]
    first = known.max() + spacing if len(known) else 0
    positions = known.sort_values().to_dict() | {aisle: first + spacing * at for at, aisle in enumerate(others)}
    across = pd.Series(positions, dtype=float)
    depots = {
        START: across.min() - spacing / 2,
        MIDDLE: (across.min() + across.max()) / 2,
        END: across.max() + spacing / 2,
        **{code_key(aisle): metres for aisle, metres in positions.items()},
    }
    offsets = (across - depots.get(code_key(choices.depot or START), depots[START])).round(6)
    zones = _zones(list(positions), listed_zones, choices.zones)
    return pd.DataFrame({"aisle": list(positions), "offset": offsets.to_numpy(), "zone": zones})


def _zones(aisles: list[str], listed: pd.Series, count: int) -> list[str]:
    if count == BY_CODE:
        return coded_zones(aisles, listed)
    count = min(count, len(aisles))
    return [f"Z{at * count // len(aisles) + 1}" if count > 1 else ALL_AISLES for at in range(len(aisles))]


def coded_zones(aisles: list[str], listed: pd.Series) -> list[str]:
    """Returns each aisle's zone as the list gives it, or else its code without the last part, as B of B-03."""
    heads = (re.sub(r"[\W_]*(\d+|[^\W\d_]+)$", "", aisle) for aisle in aisles)
    return [listed.get(aisle) or head or ALL_AISLES for aisle, head in zip(aisles, heads, strict=True)]
