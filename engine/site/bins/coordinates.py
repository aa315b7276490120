"""Finds the aisles among the coordinates of bins, whichever axis they run along."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Floats, Longs
from engine.site.bins.model import METRES_PER_UNIT
from engine.site.cells.codes import natural_key

UNIT_BELOW = {"m": 30, "cm": 750, "mm": np.inf}  # by the usual gap from one face to the next
SAME_FACE = 0.3  # metres; bins that are no farther apart across the aisles lie in one line
UNEVEN = 1.15  # gaps between faces that differ by this factor are those of aisles and of racks


class Survey(NamedTuple):
    """A survey has, for each bin with coordinates, its `aisle`, `side`, and the metres `along` and `across` to it."""

    table: pd.DataFrame
    unit: str


def known_coordinates(bins: pd.DataFrame, addresses: pd.DataFrame) -> pd.DataFrame | None:
    """Returns x and y of the bins that have them or share a bay with one that has, or None unless most bins do."""
    points = bins[["x", "y"]].where(bins[["x", "y"]].notna().all(axis=1))
    at_origin = (points == 0).all(axis=1)
    if len(addresses[at_origin].drop_duplicates(["aisle", "bay"])) > 1:  # a program's way to say "not measured"
        points = points.mask(at_origin)
    if 2 * points["x"].count() < len(bins) or len(points.dropna().drop_duplicates()) < 2:
        return None
    return points.fillna(points.groupby([addresses["aisle"], addresses["bay"]]).transform("first")).dropna()


def survey(points: pd.DataFrame, codes: pd.Series, aisles: pd.Series, are_listed: bool, unit: str | None) -> Survey:
    """Parts the bins into aisles. `aisles` has their names, which hold if they `are_listed` and else are a guess."""
    across, along = (points[axis] for axis in _axes(points, codes, aisles))
    gaps = np.diff(np.unique(across if across.nunique() > 1 else along))
    unit = unit or next(name for name, limit in UNIT_BELOW.items() if np.quantile(gaps, 0.75) < limit)
    across, along = across * METRES_PER_UNIT[unit], along * METRES_PER_UNIT[unit]
    faces = pd.Series(_lines(across.to_numpy()), across.index)
    named = aisles.where(aisles != "").groupby(faces).transform("first")
    names = aisles.where(aisles != "", named)
    widths = faces.groupby(names).nunique()
    if names.notna().all() and (are_listed or (widths.max() <= 2 <= widths.median())):
        groups = pd.Series(_lines(_middles(across, names).to_numpy()), across.index)
    else:
        groups = faces // (2 if _are_paired(across.groupby(faces).mean().to_numpy()) else 1)
    middle = _middles(across, groups)
    side = np.select([across < middle - SAME_FACE / 2, across > middle + SAME_FACE / 2], ["L", "R"], "")
    table = pd.DataFrame({"aisle": _names(groups, names), "side": side.astype(object), "along": along})
    return Survey(table.assign(across=middle), unit)


def _axes(points: pd.DataFrame, codes: pd.Series, aisles: pd.Series) -> list[str]:
    """Returns the axis across the aisles, and the one along them."""
    named = points[aisles != ""].groupby(aisles)
    spread = (named.max() - named.min()).sum()
    if spread["x"] != spread["y"] and (named.ngroups > 1 or points.nunique().min() <= 2):
        return list(spread.sort_values().index)
    # Codes count through one aisle after another, so they jump back along the aisles more than across.
    steps = points.iloc[np.argsort(codes.map(natural_key).to_numpy(), kind="stable")].diff().abs().sum()
    return list(steps.sort_values(kind="stable").index)


def _lines(across: Floats) -> Longs:
    """Numbers the lines in which these places lie, from the lowest."""
    values, of_value = np.unique(across, return_inverse=True)
    return np.append(0, np.cumsum(np.diff(values) > SAME_FACE))[of_value].astype(np.int64)


def _middles(across: pd.Series, groups: pd.Series) -> pd.Series:
    return (across.groupby(groups).transform("min") + across.groupby(groups).transform("max")) / 2


def _are_paired(faces: Floats) -> bool:
    """Tells whether the lines are the aisles' faces, whose gaps are wide and narrow by turns, or their middles."""
    gaps = np.diff(faces)
    if len(gaps) < 3:
        return False
    within, between = gaps[::2], gaps[1::2]
    ratios = within[: len(between)] / between
    return bool(max(np.mean(ratios > UNEVEN), np.mean(ratios < 1 / UNEVEN)) > 0.75)


def _names(groups: pd.Series, names: pd.Series) -> pd.Series:
    """Names each aisle after those that its bins name or, if that would leave two alike, by its number."""
    joined = names.groupby(groups).agg(lambda own: "/".join(sorted(own.dropna().unique(), key=natural_key)))
    if (joined == "").any() or joined.duplicated().any() or joined.str.count("/").max() > 3:
        joined = pd.Series([str(number + 1) for number in joined.index], joined.index)
    return groups.map(joined).astype(object)
