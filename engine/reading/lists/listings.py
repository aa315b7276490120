"""Turns a list that was read into its bins and its stock."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.errors import Finding, InputError, Severity, row_findings
from engine.site.bins.compartments import frame_of
from engine.site.bins.model import METRES_PER_UNIT, TEXT_FACTS, bin_table, keys_of
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import as_text
from engine.site.draft import DraftSheet
from engine.site.schema import Sheet
from engine.wording import counted

_UNIT = re.compile(r"(?i)(?<![a-z])[cm]?m(?![a-z])")


class Listing(NamedTuple):
    """A listing has a `location` and a `sku` in each of its `rows`, and what reading it left out."""

    rows: pd.DataFrame
    notes: list[Finding]
    left_out: int


def stock_listing(stock: DraftSheet, target: Sheet) -> Listing:
    """Returns a row for each SKU in each place, and one with a blank for each empty place."""
    _refuse_faulty_codes(stock)
    rows, notes = frame_of(stock).set_axis(stock.rows), notes_for(target, stock)
    rows["sku"] = list(map(_held, rows["sku"], rows["quantity"])) if "sku" in rows else ""

    def without(unwanted: Any, severity: Severity, reason: str) -> pd.DataFrame:
        if unwanted.any():
            message = f"Left out {counted(int(unwanted.sum()), 'row')} of the {stock.schema.name.lower()} {reason}"
            notes.append(Finding(severity, f"{message}, from its row {rows.index[unwanted][0]} on.", target.name))
        return rows[~unwanted]

    rows = without((rows["location"] == "").to_numpy(), "warning", "without a location")
    places = keys_of(rows["location"]) + "\n" + (keys_of(rows["pod"]) if "pod" in rows else "")
    is_blank = (rows["sku"] == "").to_numpy()
    again = (places + "\n" + keys_of(rows["sku"].map(as_text))).duplicated()
    rows = without(again | (is_blank & places.isin(places[~is_blank])), "notice", "with a place that is listed already")
    return Listing(rows, notes, stock.left_out + len(stock) - len(rows))


def notes_for(target: Sheet, source: DraftSheet) -> list[Finding]:
    """Restates a list's notes as the target sheet's. Their rows are not that sheet's, so they go into the message."""
    name = source.schema.name.lower()
    messages = (note.message + f" (Row {note.row} of the {name}.)" * bool(note.row) for note in source.notes)
    pairs = zip(source.notes, messages, strict=True)
    return [replace(note, message=message, sheet=target.name, row=None) for note, message in pairs]


def _refuse_faulty_codes(stock: DraftSheet) -> None:
    """Raises InputError for a place whose code is lost, as no layout can be made without it."""
    found = []
    for name in [name for name in ("location", "pod") if name in stock.columns]:
        faulty = np.flatnonzero(stock.columns[name].where(lambda value: isinstance(value, Fault)))
        complaints = (stock.columns[name].at(at).complaint for at in faulty)
        found += row_findings("error", stock.schema.name, name, stock.rows[faulty], complaints)
    if found:
        raise InputError([stock.located_in_file(each) for each in found])


def _held(sku: Any, quantity: Any) -> Any:
    """Returns the SKU if the quantity shows that it is in stock, else a blank, or a Fault if that is unclear."""
    if isinstance(quantity, Fault):
        complaint = f"Is it in stock? The list's quantity reads '{quantity.text}'. Retype or clear the SKU."
        return Fault(as_text(sku), complaint)
    return sku if quantity == "" or quantity > 0 else ""


def bins_of(sheet: DraftSheet) -> pd.DataFrame:
    """Returns the bins that a list names, each with the last that it says of them. A faulty cell says nothing."""
    indices, codes = sheet.columns["location"].take(slice(None))
    pairs = sheet.columns["coordinates"].mapped(_point)
    columns = {name: sheet.columns[name].mapped(_text_or_none).to_array() for name in TEXT_FACTS}
    for axis, name in enumerate("xy"):
        own, paired = sheet.columns[name].to_floats(), Cells(pairs.indices, [each[axis] for each in pairs.distinct])
        columns[name] = np.where(np.isnan(own), paired.to_floats(), own)
    facts = pd.DataFrame(columns).groupby(indices).last()
    bins = bin_table(pd.Series(codes, facts.index, object), facts)
    return bins[(bins.index != "") & ~bins.index.duplicated()]


def unit_in_titles(sheet: DraftSheet) -> str | None:
    """Returns the unit that the coordinates' headers name, as "X (mm)" does."""
    found = _UNIT.search(" ".join(sheet.titles.get(name, "") for name in ("x", "y", "coordinates")))
    return found[0].lower() if found and found[0].lower() in METRES_PER_UNIT else None


def _text_or_none(cell: Any) -> str | None:
    return cell if cell and isinstance(cell, str) else None


def _point(cell: Any) -> tuple[float, float]:
    """Reads [19.5, 21], (19,5; 21) or 19.5 21. A third number, the height, is passed over."""
    inner = as_text(cell).strip("[](){} ")
    parts = next((each for mark in (";", "|", "/", ", ", " ", ",") if len(each := inner.split(mark)) > 1), [])
    try:
        x, y = (float(part.strip().replace(",", ".")) for part in parts[: 2 if len(parts) <= 3 else 0])
    except ValueError:
        return np.nan, np.nan
    return (x, y) if np.isfinite([x, y]).all() else (np.nan, np.nan)
