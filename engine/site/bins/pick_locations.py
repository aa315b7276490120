"""Chooses the bin that a SKU is picked from, where it has several, and marks the others as reserve."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from engine.errors import Finding
from engine.site.bins.compartments import frame_of, place_keys
from engine.site.bins.model import keys_of, stock_key
from engine.site.cells.codes import natural_key
from engine.site.cells.notation import as_text
from engine.site.draft import Draft
from engine.site.schema import LOCATIONS
from engine.wording import counted


def picked_places(draft: Draft) -> set[str]:
    """Returns the `stock_key` of each SKU in a place that is no reserve."""
    sheet = draft[LOCATIONS.name]
    picked = sheet.columns["reserve"].blank()
    return set(map(stock_key, place_keys(sheet)[picked], keys_of(frame_of(sheet)["sku"])[picked]))


def with_pick_locations(draft: Draft, earlier: Collection[str] = ()) -> Draft:
    """Takes each SKU's bin that is most picked from, else the one of the `earlier` picked places, else the lowest.

    The user's own marks of reserve stay, and so does an empty reserve bin.
    """
    sheet, layout = draft[LOCATIONS.name], draft.layout
    rows = frame_of(sheet)
    skus, was_marked = keys_of(rows["sku"]), keys_of(rows["location"]).isin(keys_of(pd.Series(layout.reserve)))
    is_open = (skus != "") & (was_marked | (rows["reserve"] == ""))
    keys = list(map(stock_key, place_keys(sheet), skus))
    ranks = pd.DataFrame(
        {
            "picks": [-layout.picks.get(key, 0) for key in keys],
            "is_new": [key not in earlier for key in keys],
            **{name: [natural_key(as_text(each)) for each in rows[name]] for name in ("level", "location")},
        }
    )[is_open & skus.duplicated(keep=False)]
    ranked = ranks.sort_values(list(ranks)).index.to_numpy()
    is_reserve = was_marked & (skus == "") & (rows["reserve"] != "").to_numpy()
    is_reserve[ranked[skus[ranked].duplicated()]] = True
    sheet = sheet.with_value("reserve", np.flatnonzero(is_open), "").with_value("reserve", is_reserve, True)
    marked = tuple(map(as_text, rows["location"][is_reserve]))
    return replace(draft.with_sheets(sheet), layout=replace(layout, reserve=marked))


def reserve_notice(draft: Draft) -> list[Finding]:
    sheet = draft[LOCATIONS.name]
    rows = frame_of(sheet)
    marked = rows[rows["location"].isin(draft.layout.reserve) & (rows["reserve"] != "") & (rows["sku"] != "")]
    if marked.empty:
        return []
    count, others = marked["sku"].nunique(), len(marked)
    rule = "the one most picked from, or else the lowest" if draft.layout.picks else "the lowest"
    rest = "other bin is" if others == 1 else f"other {others:,} bins are"
    message = (
        f"{counted(count, 'SKU')} {'is' if count == 1 else 'are'} in several bins. Each counts as picked from {rule}. "
        f"The {rest} marked as reserve, which no plan changes."
    )
    return [Finding("notice", message, LOCATIONS.name, int(sheet.rows[marked.index[0]]), "reserve")]
