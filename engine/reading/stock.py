"""Fills Pods or Locations from a list of the stock by location."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from engine.errors import Finding, Severity
from engine.site.cells.codes import natural_key
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import as_text
from engine.site.cells.values import code_key
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.layouts.aisles import with_aisles
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH, SHELF_LEVELS
from engine.site.schema import LOCATIONS, PODS, Column, Kind, Sheet
from engine.wording import counted

_COMMON = (
    Column("location", Kind.CODE, "Where the stock is.", required=True),
    Column("sku", Kind.SKU, "What is there. Blank: nothing.", required=True, may_be_blank=True),
    Column("quantity", Kind.NUMBER, "0 or less: the place is empty."),
)
POD_STOCK = Sheet(
    "Pod stock",
    "Stock by location, to fill the Pods sheet.",
    (*_COMMON, Column("pod", Kind.CODE, "Blank: the location up to its last dash, as in P01-3.")),
)
AISLE_STOCK = Sheet(
    "Aisle stock",
    "Stock by location, to fill the Locations sheet.",
    (
        *_COMMON,
        Column("aisle", Kind.CODE, "Blank: the location up to its first dash, as in A01-07-2."),
        Column("bay", Kind.NUMBER, "Counted from the aisle's front. Blank: the location's next number.", least=0),
    ),
)
STOCK_LISTS = {sheet.name: sheet for sheet in (POD_STOCK, AISLE_STOCK)}
TARGET_SHEETS = {POD_STOCK: PODS, AISLE_STOCK: LOCATIONS}
_BREAK = r"[-_./ :]+"


def with_stock(draft: Draft, stock: DraftSheet, keep_unlisted: bool) -> Draft:
    """Puts a stock list's SKUs into their places, and adds the places that the draft lacks."""
    target = draft[TARGET_SHEETS[stock.schema].name]
    if target.assumption:
        target = EMPTY_SHEETS[target.schema.name]
    if draft["Aisles"].assumption and target.schema is LOCATIONS:
        draft = draft.with_sheets(EMPTY_SHEETS["Aisles"])
    notes = [replace(note, sheet=target.schema.name, row=None) for note in stock.notes]
    listing = _listing(stock, target, notes)
    left_out = target.left_out + stock.left_out + len(stock) - len(listing)
    known = pd.Index(_keys({name: target.columns[name].to_array() for name in target.schema.key}))
    positions = pd.Series(np.arange(len(known)), known).groupby(level=0).first().reindex(listing["key"]).to_numpy()
    found = ~np.isnan(positions)
    if not keep_unlisted:
        target = target.with_value("sku", np.arange(len(target)), "")
    target = target.with_cells("sku", positions[found].astype(int), Cells.of(listing["sku"][found].to_numpy()))
    new = listing[~found]
    if target.schema is LOCATIONS and len(new):
        new = _placed_in_aisles(new)
        draft = draft.with_sheets(with_aisles(draft["Aisles"], new["aisle"]))
        said = f"Their depths assume bays of {BAY_LENGTH:g} m, and new aisles lie {AISLE_PITCH:g} m apart: check both."
        notes.append(Finding("warning", f"The stock list added {counted(len(new), 'location')}. {said}", "Locations"))
    elif len(new):
        said = "Add any empty ones that it leaves out."
        notes.append(Finding("notice", f"The stock list added {counted(len(new), 'slot')}. {said}", "Pods"))
    added = DraftSheet.of(target.schema, {name: new[name].to_numpy() for name in new if name in target.columns})
    return draft.with_sheets(replace(target.extended(added), notes=(*target.notes, *notes), left_out=left_out))


def _keys(columns: dict[str, Any]) -> list[str]:
    """Returns, for each row, one key made of its codes in these columns."""
    return ["\n".join(code_key(as_text(code)) for code in codes) for codes in zip(*columns.values(), strict=True)]


def _listing(stock: DraftSheet, target: DraftSheet, notes: list[Finding]) -> pd.DataFrame:
    """Returns the stock list with one row for each place, and that place's `key` in the target sheet."""
    listing = pd.DataFrame({name: cells.to_array() for name, cells in stock.columns.items()}, stock.rows, dtype=object)
    listing["sku"] = [_held(*each) for each in zip(listing["sku"], listing["quantity"], strict=True)]

    def leave_out(unwanted: pd.Series, severity: Severity, reason: str) -> pd.DataFrame:
        if unwanted.any():
            rows = f"{counted(int(unwanted.sum()), 'row')} of the stock list {reason}"
            notes.append(
                Finding(severity, f"Left out {rows}, from its row {unwanted.idxmax()} on.", target.schema.name)
            )
        return listing[~unwanted]

    listing = leave_out(listing["location"] == "", "warning", "without a location")
    if target.schema is PODS:
        joined = dict(
            zip(
                _compact_keys(target),
                zip(*(target.columns[name].to_array() for name in PODS.key), strict=True),
                strict=True,
            )
        )
        places = [_pod_and_slot(*each, joined) for each in zip(listing["location"], listing["pod"], strict=True)]
        listing = listing.assign(
            **{
                name: pd.Series([each[at] for each in places], listing.index, object)
                for at, name in enumerate(PODS.key)
            }
        )
    listing = listing.assign(key=_keys({name: listing[name] for name in target.schema.key}))
    stocked = (listing["sku"] != "").groupby(listing["key"]).transform("any")
    again = pd.DataFrame({"key": listing["key"], "sku": _keys({"sku": listing["sku"]})}).duplicated()
    listing = leave_out(again | (stocked & (listing["sku"] == "")), "notice", "with a place that is listed already")
    return leave_out(listing["key"].duplicated(), "warning", "with a second SKU for one place")


def _held(sku: Any, quantity: Any) -> Any:
    """Returns the SKU if the quantity shows that it is in stock, else a blank, or a Fault if that is unclear."""
    if isinstance(quantity, Fault):
        return Fault(
            as_text(sku), f"Is it in stock? The list's quantity reads '{quantity.text}'. Retype or clear the SKU."
        )
    return sku if quantity == "" or quantity > 0 else ""


def _compact_keys(pods: DraftSheet) -> list[str]:
    """Returns the key of each slot's code as written without a separator, such as P013."""
    return [key.replace("\n", "") for key in _keys({name: pods.columns[name].to_array() for name in PODS.key})]


def _pod_and_slot(location: Any, pod: Any, joined: dict[str, tuple[Any, ...]]) -> tuple[Any, ...]:
    """Splits a location's code into its pod and its slot."""
    if isinstance(location, Fault) or isinstance(pod, Fault):
        return pod or location, location
    if pod:
        return pod, re.sub(f"(?i)^{re.escape(pod)}{_BREAK}", "", location)
    if parts := re.fullmatch(rf"(.+?){_BREAK}([^-_./ :]+)", location):
        return parts.groups()
    complaint = f"'{location}' names no pod and slot, as P01-3 does. Type the pod, or import it as a column."
    return joined.get(code_key(location), (Fault("", complaint), location))


def _placed_in_aisles(new: pd.DataFrame) -> pd.DataFrame:
    """Gives new locations an aisle and a depth, from their codes where the list has none."""
    codes = [as_text(code) for code in new["location"]]
    parts = [re.match(rf"(.+?){_BREAK}(\d{{1,3}}(?!\d))?|(\D*)", code) for code in codes]
    heads = [(part[1] or part[3] or "1") if part else "1" for part in parts]
    aisles = pd.Series([given or head for given, head in zip(new["aisle"], heads, strict=True)], new.index, object)
    # Without a bay's number, the codes count up along the aisle.
    turns = pd.Series(list(map(natural_key, codes))).groupby(_keys({"aisle": aisles})).rank(method="first") - 1
    bays = (
        float(part[2]) if part and part[2] else turn // (2 * SHELF_LEVELS) + 1
        for part, turn in zip(parts, turns, strict=True)
    )
    chosen = (bay if given == "" else given for given, bay in zip(new["bay"], bays, strict=True))
    depths = [bay if isinstance(bay, Fault) else max(0.0, bay - 0.5) * BAY_LENGTH for bay in chosen]
    return new.assign(aisle=aisles, depth=pd.Series(depths, new.index, object))
