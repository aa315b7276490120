"""Lays out and fills the Locations sheet from lists of bins, stock and picks."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import reduce

import pandas as pd

from engine.errors import Finding
from engine.reading.lists.listings import bins_of, stock_listing, unit_in_titles
from engine.reading.lists.picks import in_use, pick_spans
from engine.reading.lists.sheets import BIN_LIST, PICK_LIST
from engine.site.assumptions import confirmed
from engine.site.bins.compartments import frame_of, place_keys, with_rows, with_stock
from engine.site.bins.laying_out import has_own_edits, redrawn, with_aisles, with_left_out, with_places
from engine.site.bins.model import BinLayout, keys_of
from engine.site.bins.neighbours import placed_like_neighbours
from engine.site.bins.pick_locations import picked_places, with_pick_locations
from engine.site.bins.pod_slots import known_slots
from engine.site.bins.stock_facts import with_stock_names, with_stock_quantities
from engine.site.cells.values import code_key
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.schema import AISLE_SHEETS, AISLES, LOCATIONS, ORDERS, PODS, Sheet
from engine.wording import counted, listed


def with_lists(draft: Draft, lists: Sequence[DraftSheet], replacing: bool, given: Collection[Sheet]) -> Draft:
    """Reads lists of bins, stock and picks into the draft. The `given` sheets have come with them, and so stay.

    Today's slotting is that of a stock list. It is that of a pick list only where nothing better is known.
    """
    others = [each for each in lists if each.schema is not PICK_LIST]
    picks = _picks_to_read(draft, [each for each in lists if each.schema is PICK_LIST], others)
    if not (lists := [*others, *picks]):
        return draft
    bins = reduce(_updated, map(bins_of, lists))
    draft = _without_other_warehouse(draft, bins, replacing, given)
    is_own = bool(len(draft[LOCATIONS.name]) and draft.layout.bins.empty)
    was_edited = not is_own and not draft.layout.bins.empty and has_own_edits(draft)
    earlier, old_bins, draft = picked_places(draft), draft.layout.bins, with_left_out(draft)
    stock_lists = [each for each in others if each.schema is not BIN_LIST]
    for each in sorted(others, key=lambda each: each.schema is not BIN_LIST):
        draft = _with_listing(draft, each, keep_unlisted=not replacing or [each] != stock_lists[:1])
    if picks:
        draft = _with_picks(draft, reduce(DraftSheet.extended, picks), bool(stock_lists), is_own)
    layout, choices = draft.layout, draft.layout.choices
    choices = choices._replace(unit=choices.unit or next(filter(None, map(unit_in_titles, lists)), None))
    if not is_own:
        filled = tuple(code for code in layout.filled if code_key(code) not in bins.index)
        draft = replace(draft, layout=replace(layout, bins=_updated(old_bins, bins), filled=filled))
    keeps_places = is_own or (was_edited and draft.layout.bins.loc[old_bins.index].equals(old_bins))
    draft = _with_new_bins(draft, _updated(old_bins, bins)) if keeps_places else redrawn(draft, choices)
    return with_pick_locations(draft, earlier)


def _updated(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Joins two tables of bins. What the new one says of a bin holds, but for the spelling of its code."""
    both = pd.concat((old, new))
    facts = both.where(both != "").groupby(level=0, sort=False)
    table = facts.last().assign(code=facts["code"].first())
    return table.fillna(dict.fromkeys(table.select_dtypes(object), "")).set_axis(table.index.astype(object))


def _picks_to_read(draft: Draft, picks: list[DraftSheet], others: list[DraftSheet]) -> list[DraftSheet]:
    """Leaves out a pick list whose places are pod slots, or are none of those that the site's stock is in."""
    sheet, pods = draft[LOCATIONS.name], draft[PODS.name]
    is_stocked = not (sheet.assumption or draft.layout.from_picks or sheet.columns["sku"].blank().all())
    known = set().union(*(each.keys("location") for each in (*others, *[sheet] * is_stocked)))

    def is_of_these_aisles(each: DraftSheet) -> bool:
        keys = each.keys("location")
        in_pods = 0 if pods.assumption else len(known_slots(pods, list(keys)))
        return 2 * in_pods < len(keys) and not (known and known.isdisjoint(keys))

    return list(filter(is_of_these_aisles, picks))


def _without_other_warehouse(draft: Draft, bins: pd.DataFrame, replacing: bool, given: Collection[Sheet]) -> Draft:
    """Clears aisles that are invented, or that have none of these bins, so that they never mix with the listed ones."""
    sheet, layout = draft[LOCATIONS.name], draft.layout
    shared, is_empty = bins.index.isin(place_keys(sheet)).mean(), sheet.columns["sku"].blank().all()
    if sheet.assumption and is_empty and shared > 0.5:  # the bins were labelled as Slotwise laid them out
        return confirmed(draft, LOCATIONS.name)
    if len(sheet) and (LOCATIONS in given or not (sheet.assumption or (not shared and (is_empty or replacing)))):
        return draft
    if not len(sheet) and not layout.bins.empty and bins.index.isin(layout.bins.index).any():
        return draft
    stale = [each for each in AISLE_SHEETS if each not in given and (len(sheet) or draft[each.name].assumption)]
    draft = without_bins(draft.with_sheets(*(EMPTY_SHEETS[each.name] for each in stale)))
    if len(sheet) and not (sheet.assumption or is_empty):
        message = f"The list has none of the {counted(len(sheet), 'location')} that were here, and took their place."
        draft = draft.with_sheets(replace(draft[LOCATIONS.name], notes=(Finding("warning", message, LOCATIONS.name),)))
    return replace(draft, layout=replace(draft.layout, places_aisles=not len(draft[AISLES.name])))


def without_bins(draft: Draft) -> Draft:
    """Forgets the lists that the aisles were laid out from, but not the choices."""
    old = draft.layout
    kept = BinLayout(old.choices, names=old.names, pod_slots=old.pod_slots, pods_left_out=old.pods_left_out)
    return replace(draft, layout=kept)


def _with_listing(draft: Draft, source: DraftSheet, keep_unlisted: bool) -> Draft:
    (rows, notes, left_out), sheet, layout = stock_listing(source, LOCATIONS), draft[LOCATIONS.name], draft.layout
    if source.schema is BIN_LIST:
        sheet = with_rows(sheet, rows.loc[~keys_of(rows["location"]).isin(place_keys(sheet)), ["location"]])
    else:
        sheet, layout = with_stock(sheet, rows, keep_unlisted), replace(layout, from_picks=False)
        listed_rows = frame_of(source)  # with those that repeat a place
        layout = with_stock_quantities(with_stock_names(layout, listed_rows), listed_rows, keep_unlisted)
    if "reserve" in source.titles:
        marked = keys_of(rows["location"][rows["reserve"] != ""])
        places = place_keys(sheet)
        sheet = sheet.with_value("reserve", places.isin(keys_of(rows["location"])), "")
        sheet = sheet.with_value("reserve", places.isin(marked), True)
        layout = replace(layout, reserve=tuple(code for code in layout.reserve if code_key(code) not in marked))
    layout = replace(layout, shows_empty_bins=layout.shows_empty_bins or bool((rows["sku"] == "").any()))
    sheet = replace(sheet, notes=(*sheet.notes, *notes), left_out=sheet.left_out + left_out)
    return replace(draft.with_sheets(sheet), layout=layout)


def _with_picks(draft: Draft, picks: DraftSheet, has_stock_list: bool, is_own: bool) -> Draft:
    """Counts the picks from each bin, adds the bins that are new, and may move each SKU to its latest."""
    sheet, layout, spans = draft[LOCATIONS.name], draft.layout, pick_spans(picks)
    from_picks = not has_stock_list and (layout.from_picks or bool(sheet.columns["sku"].blank().all()))
    if from_picks:
        spans, rows = in_use(spans, draft[ORDERS.name]), frame_of(sheet).assign(place=place_keys(sheet))
        rows["location"] = rows.groupby("place")["location"].transform("first")
        stays = rows[(rows["sku"] != "") & ~keys_of(rows["sku"]).isin(spans["item"])]
        sheet = with_stock(sheet, pd.concat((stays, spans))[["location", "sku"]], keep_unlisted=False)
    if from_picks or not is_own:
        codes = bins_of(picks)["code"].rename("location")
        sheet = with_rows(sheet, codes[~codes.index.isin(place_keys(sheet))].to_frame())
    counted_skus = set(spans["item"])
    counts = {key: count for key, count in layout.picks.items() if key.partition("\n")[2] not in counted_skus}
    counts |= {str(key): int(count) for key, count in spans["picks"].items()}
    return replace(draft.with_sheets(sheet), layout=replace(layout, from_picks=from_picks, picks=counts))


def _with_new_bins(draft: Draft, bins: pd.DataFrame) -> Draft:
    """Places the bins that have no aisle yet, and leaves all others where the user has put them."""
    sheet, choices = draft[LOCATIONS.name], draft.layout.choices
    new = bins[bins.index.isin(place_keys(sheet)[sheet.columns["aisle"].blank()])]
    places = placed_like_neighbours(sheet, new, choices)
    draft = with_places(draft, places, new.index.difference(places.index), choices.keep_unmatched)
    if places.empty:
        return draft
    sheet, codes = draft[LOCATIONS.name], listed(new["code"][places.index].tolist(), 3)
    message = (
        f"The list added {counted(len(places), 'location')}: {codes}. Their aisles and depths are guessed from the "
        "locations with similar codes. Check them."
    )
    aisles = with_aisles(draft[AISLES.name], places["aisle"]) if len(draft[AISLES.name]) else draft[AISLES.name]
    return draft.with_sheets(aisles, replace(sheet, notes=(*sheet.notes, Finding("warning", message, LOCATIONS.name))))
