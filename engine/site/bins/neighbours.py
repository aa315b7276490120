"""Places new bins among locations whose aisles and depths are the user's own."""

import numpy as np
import pandas as pd

from engine.site.bins.addresses import addresses_of
from engine.site.bins.compartments import frame_of, place_keys
from engine.site.bins.model import LayoutChoices, bin_table
from engine.site.draft import DraftSheet
from engine.site.layouts.starter import BAY_LENGTH


def placed_like_neighbours(sheet: DraftSheet, new: pd.DataFrame, choices: LayoutChoices) -> pd.DataFrame:
    """Returns the `aisle`, `depth`, `side` and `level` of those `new` bins whose codes can be read, by their keys.

    A bin goes into the aisle of the locations whose codes name the same one, as deep as their bays suggest.
    """
    rows = frame_of(sheet).set_axis(place_keys(sheet))
    rows = rows[~rows.index.duplicated() & ~rows.index.isin(new.index) & (rows.index != "")]
    table = addresses_of(pd.concat((bin_table(rows["location"]), new)), choices.pattern).table
    table = table[(table["aisle"] != "") & table["bay"].notna()]
    known = table.join(rows[["aisle", "depth"]].add_prefix("own_"), how="inner")
    known = known[known["own_depth"].map(lambda depth: isinstance(depth, float)).astype(bool)]
    places = table[table.index.isin(new.index)].assign(depth=0.0)
    for aisle, own in places.groupby("aisle"):
        beside = known[known["aisle"] == aisle]
        model = beside if beside["bay"].nunique() > 1 else known
        places.loc[own.index, "depth"] = _depths(own["bay"], model, choices.bay_length or BAY_LENGTH)
        if len(beside):
            places.loc[own.index, "aisle"] = beside["own_aisle"].iloc[0]
    return places.drop(columns="bay")


def _depths(bays: pd.Series, known: pd.DataFrame, bay_length: float) -> pd.Series:
    """Reads the bays' depths off those of the known ones, and goes on at their mean pitch beyond them."""
    depths = known["own_depth"].astype(float).groupby(known["bay"]).median()
    if depths.empty:
        return (bays - 0.5).clip(lower=0) * bay_length
    low, high = depths.index[0], depths.index[-1]
    pitch = (depths.iloc[-1] - depths.iloc[0]) / (high - low) if high > low else bay_length
    return (np.interp(bays, depths.index, depths) + (bays - bays.clip(low, high)) * pitch).clip(lower=0).round(6)
