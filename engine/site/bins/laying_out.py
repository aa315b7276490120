"""Writes the Aisles, Locations and Cross aisles sheets from a draft's bins and the choices about them."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from engine.site.bins.compartments import frame_of, place_keys, with_rows
from engine.site.bins.gaps import gaps_in
from engine.site.bins.model import LayoutChoices, keys_of
from engine.site.bins.notes import assumed_of, with_layout_notes
from engine.site.bins.pick_locations import with_pick_locations
from engine.site.bins.placing import Placement, in_order, place_aisles, place_bins
from engine.site.bins.pod_slots import with_pod_pattern
from engine.site.cells.column import Cells
from engine.site.cells.notation import as_text
from engine.site.draft import Draft, DraftSheet
from engine.site.layouts.starter import AISLE_PITCH
from engine.site.schema import AISLES, CROSS_AISLES, LOCATIONS, Sheet

GEOMETRY = {
    LOCATIONS.name: ("location", "aisle", "depth", "side", "level"),
    AISLES.name: ("aisle", "offset", "zone"),
    CROSS_AISLES.name: ("depth",),
}


def with_choices(draft: Draft, choices: LayoutChoices) -> Draft:
    """Lays the warehouse out anew as far as these choices differ from the draft's, and keeps them."""
    old = draft.layout.choices
    if choices.pod_pattern != old.pod_pattern and draft.layout.has_pods:
        draft = with_pod_pattern(draft, choices)
    if draft.layout.has_aisles and choices._replace(pod_pattern=old.pod_pattern, checked=old.checked) != old:
        draft = redrawn(draft, choices)
        draft = draft if choices.pattern == old.pattern else with_pick_locations(draft)
    return with_layout_notes(replace(draft, layout=replace(draft.layout, choices=choices)))


def has_own_edits(draft: Draft, only: Sheet | None = None) -> bool:
    """Tells whether aisles or locations were changed by hand in a way that laying them out again would undo."""
    fresh = redrawn(draft, draft.layout.choices)

    def rows(each: Draft, sheet: str) -> set[tuple[str, ...]]:
        return set(zip(*(map(as_text, each[sheet].columns[name].to_array()) for name in GEOMETRY[sheet]), strict=True))

    return any(not rows(draft, sheet) <= rows(fresh, sheet) for sheet in ([only.name] if only else GEOMETRY))


def with_left_out(draft: Draft) -> Draft:
    """Returns the bins that were left out to the Locations sheet, without aisles."""
    rows = pd.DataFrame(list(draft.layout.left_out), columns=["location", "sku"], dtype=object)
    sheet = draft[LOCATIONS.name]
    sheet = with_rows(sheet, rows[~keys_of(rows["location"]).isin(sheet.keys("location"))])
    return replace(draft.with_sheets(sheet), layout=replace(draft.layout, left_out=()))


def redrawn(draft: Draft, choices: LayoutChoices) -> Draft:
    """Places all the listed bins, and the aisles unless those are the user's own. Other locations stay as they are."""
    old, draft = draft.layout.choices, _without_empty_gaps(with_left_out(draft))
    placement = None if draft.layout.bins.empty else place_bins(draft.layout.bins, choices)
    if placement and choices.fill_gaps:
        draft, placement = _with_gaps(draft, placement, choices)
    if placement:
        unmatched = draft.layout.bins.index.difference(placement.places.index)
        if choices.keep_unmatched and old.keep_unmatched and choices.pattern == old.pattern:
            unmatched = unmatched[:0]  # they may have been completed by hand
        draft = with_places(draft, placement.places, unmatched, choices.keep_unmatched)
    draft = draft.with_sheets(_aisles(draft, placement, choices))
    if choices.cross_aisles or old.cross_aisles:
        draft = draft.with_sheets_from({CROSS_AISLES.name: {"depth": placement.cross_aisles if placement else []}})
    return replace(draft, layout=replace(draft.layout, choices=choices, assumed=assumed_of(draft, placement, choices)))


def with_places(draft: Draft, places: pd.DataFrame, unmatched: pd.Index, keep_unmatched: bool) -> Draft:
    """Writes these places into the Locations sheet. The `unmatched` bins are left out, or else kept with blanks."""
    sheet = draft[LOCATIONS.name]
    keys = place_keys(sheet)
    placed, lost = np.flatnonzero(keys.isin(places.index)), np.flatnonzero(keys.isin(unmatched))
    for name in GEOMETRY[LOCATIONS.name][1:]:
        sheet = sheet.with_cells(name, placed, Cells.of(places[name][keys[placed]].to_numpy(object)))
        sheet = sheet.with_value(name, lost, "")
    if keep_unmatched:
        return draft.with_sheets(sheet)
    left_out = tuple((sheet.text(at, "location"), sheet.text(at, "sku")) for at in lost)
    return replace(draft.with_sheets(sheet.without(lost)), layout=replace(draft.layout, left_out=left_out))


def _without_empty_gaps(draft: Draft) -> Draft:
    """Takes out the bins that were made up, but for those that have been given a SKU since."""
    layout, sheet = draft.layout, draft[LOCATIONS.name]
    keys, filled = place_keys(sheet), keys_of(pd.Series(layout.filled))
    empty = filled.difference(keys[~sheet.columns["sku"].blank()])
    layout = replace(layout, bins=layout.bins.drop(empty), filled=tuple(compress(layout.filled, ~filled.isin(empty))))
    return replace(draft.with_sheets(sheet.select_rows(~keys.isin(empty))), layout=layout)


def _with_gaps(draft: Draft, placement: Placement, choices: LayoutChoices) -> tuple[Draft, Placement]:
    layout, sheet = draft.layout, draft[LOCATIONS.name]
    gaps = gaps_in(layout.bins, placement.addresses)
    gaps = gaps[~gaps.index.isin(place_keys(sheet))]
    placement = place_bins(pd.concat((layout.bins, gaps)), choices)
    gaps = gaps[gaps.index.isin(placement.places.index)]
    layout = replace(layout, bins=pd.concat((layout.bins, gaps)), filled=(*layout.filled, *gaps["code"]))
    sheet = with_rows(sheet, gaps[["code"]].set_axis(["location"], axis=1))
    return replace(draft.with_sheets(sheet), layout=layout), placement


def listed_zones(draft: Draft) -> pd.Series:
    """Returns the zone that the lists give for each aisle, where they give one."""
    sheet, zones = draft[LOCATIONS.name], draft.layout.bins["zone"]
    by_row = pd.Series(place_keys(sheet).map(zones[zones != ""].to_dict().get), dtype=object)
    return by_row.groupby(frame_of(sheet)["aisle"].map(as_text)).first().dropna()


def _aisles(draft: Draft, placement: Placement | None, choices: LayoutChoices) -> DraftSheet:
    sheet, aisles = draft[AISLES.name], frame_of(draft[LOCATIONS.name])["aisle"]
    if not draft.layout.places_aisles:
        return with_aisles(sheet, aisles)
    table = place_aisles(aisles, placement and placement.across, listed_zones(draft), choices)
    old = frame_of(sheet)
    blocks = dict(zip(keys_of(old["aisle"]), old["block"], strict=True))
    table["block"] = [blocks.get(key, "") for key in keys_of(table["aisle"])]
    return DraftSheet.of(AISLES, {name: table[name].to_numpy(object) for name in map(str, table)})


def with_aisles(sheet: DraftSheet, aisles: pd.Series) -> DraftSheet:
    """Adds the aisles that the sheet lacks beyond its outermost, and to the zone of that."""
    new, rows = pd.Series(in_order(aisles), dtype=object), frame_of(sheet)
    new, offsets = new[~keys_of(new).isin(sheet.keys("aisle"))], sheet.columns["offset"].to_floats()
    last = np.nanargmax(offsets) if np.isfinite(offsets).any() else None
    first, zone = (-AISLE_PITCH / 2, "") if last is None else (offsets[last], rows["zone"].iloc[last])
    added = pd.DataFrame({"aisle": new, "offset": first + AISLE_PITCH * (1 + np.arange(len(new))), "zone": zone})
    return with_rows(sheet, added)
