"""Fills the Pods sheet from a list of the stock by slot."""

import re
from dataclasses import replace

import pandas as pd

from engine.errors import Finding
from engine.reading.lists.listings import stock_listing
from engine.site.bins.compartments import frame_of, place_keys, row_keys, with_stock
from engine.site.bins.patterns import BREAK
from engine.site.bins.pod_slots import Slot, known_slots, pod_codes, pod_pattern, slot_of
from engine.site.bins.stock_facts import with_stock_names
from engine.site.cells.notation import as_text
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.schema import PODS
from engine.wording import counted


def with_pod_stock(draft: Draft, stock: DraftSheet, keep_unlisted: bool) -> Draft:
    """Puts a list's SKUs into their slots, and adds the slots that the draft lacks."""
    (rows, notes, left_out), pods, layout = stock_listing(stock, PODS), draft[PODS.name], draft.layout
    codes = rows["location"][rows["pod"] == ""].unique().tolist()
    known, is_empty = known_slots(pods, codes), pods.columns["sku"].blank().all()
    if pods.assumption and not (is_empty and 2 * len(known) > len(codes)):
        pods, known = EMPTY_SHEETS[PODS.name], {}
    known = {code: (pod, slot) for code, pod, slot in layout.pod_slots if len(pods)} | known
    pattern = pod_pattern([*pod_codes(layout), *codes], layout.choices)
    slots = [
        _in_pod(code, pod) if pod else known.get(code) or slot_of(code, pattern)
        for code, pod in zip(rows["location"], rows["pod"], strict=True)
    ]
    is_read = pd.Series([slot is not None for slot in slots], rows.index, bool)
    unread = [(code, as_text(sku)) for code, sku in rows.loc[~is_read, ["location", "sku"]].to_numpy()]
    rows = rows[is_read].assign(**{name: [each[at] for each in slots if each] for at, name in enumerate(PODS.key)})
    keys = row_keys(rows, pods)
    is_new = ~keys.isin(place_keys(pods))
    if len(pods) and is_new.all() and (is_empty or not keep_unlisted):  # it is the list of another store
        pods, layout = EMPTY_SHEETS[PODS.name], replace(layout, pod_slots=())
    if is_new.any():
        message = f"The stock list added {counted(keys[is_new].nunique(), 'slot')}."
        notes.append(Finding("notice", f"{message} Add any empty ones that it leaves out.", PODS.name))
    new = rows.loc[is_new & rows["location"].isin(codes), ["location", *PODS.key]].drop_duplicates()
    earlier = [each for each in layout.pods_left_out if keep_unlisted and each[0] not in set(codes)]
    layout = replace(
        layout, pod_slots=(*layout.pod_slots, *map(tuple, new.to_numpy())), pods_left_out=(*earlier, *unread)
    )
    pods = with_stock(pods, _without_repeats(rows, keys), keep_unlisted)
    pods = replace(pods, notes=(*pods.notes, *notes), left_out=pods.left_out + left_out, assumption="")
    return replace(draft.with_sheets(pods), layout=with_stock_names(layout, frame_of(stock)))


def _in_pod(code: str, pod: str) -> Slot:
    return pod, re.sub(f"(?i)^{re.escape(pod)}{BREAK.pattern}", "", code)


def _without_repeats(rows: pd.DataFrame, keys: pd.Index) -> pd.DataFrame:
    """Leaves out the rows that say nothing new of a slot that the list spells in two ways."""
    is_blank = (rows["sku"] == "").to_numpy()
    again = (keys + "\n" + rows["sku"].map(as_text).str.casefold().to_numpy(object)).duplicated()
    return rows[~again & ~(is_blank & keys.isin(keys[~is_blank]))]
