"""Puts listed stock into a sheet's places. A place that holds several SKUs gets a row, or *compartment*, for each."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from engine.errors import Finding
from engine.site.bins.model import keys_of
from engine.site.cells.column import Cells
from engine.site.cells.notation import as_text
from engine.site.draft import DraftSheet
from engine.wording import counted, listed

SUFFIX = re.compile(r" \(\d+\)$")


def row_keys(rows: pd.DataFrame, sheet: DraftSheet) -> pd.Index:
    """Returns one key for each row's codes in the sheet's key columns."""
    keys = zip(*(keys_of(rows[name]) for name in sheet.schema.key), strict=True)
    return pd.Index(["\n".join(each) for each in keys], dtype=object)


def frame_of(sheet: DraftSheet) -> pd.DataFrame:
    return pd.DataFrame({name: cells.to_array() for name, cells in sheet.columns.items()}, dtype=object)


def place_keys(sheet: DraftSheet) -> pd.Index:
    """Returns the key of each row's place, which the compartments of a place share."""
    own = row_keys(frame_of(sheet), sheet)
    plain = pd.Index([plain_code(key) for key in own], dtype=object)
    return own.where(~plain.isin(own), plain)


def plain_code(code: str) -> str:
    """Returns the code of the place that a compartment is in."""
    return SUFFIX.sub("", code)


def shared_places(sheet: DraftSheet) -> dict[str, str]:
    """Returns the place of each row that has to share it, by the row's own code."""
    codes = sheet.columns[sheet.schema.key[-1]].to_array()[place_keys(sheet).duplicated(keep=False)]
    return {code: plain_code(code) for code in map(as_text, codes)}


def with_rows(sheet: DraftSheet, rows: pd.DataFrame) -> DraftSheet:
    """Adds rows, with those of their columns that the sheet has."""
    columns = {name: rows[name].to_numpy(object) for name in sheet.columns if name in rows}
    return sheet.extended(DraftSheet.of(sheet.schema, columns)) if len(rows) else sheet


def with_stock(sheet: DraftSheet, stock: pd.DataFrame, keep_unlisted: bool) -> DraftSheet:
    """Gives the places their stock, and adds those that the sheet lacks.

    `stock` has the sheet's key columns and `sku`, in a row for each SKU of a place, or one with a blank.
    """
    places, listed_places = place_keys(sheet), row_keys(stock, sheet)
    is_extra = places != row_keys(frame_of(sheet), sheet)
    sheet = sheet.select_rows(~is_extra | (keep_unlisted & ~places.isin(listed_places)))
    if not keep_unlisted:
        sheet = sheet.with_value("sku", np.arange(len(sheet)), "")
    turns = stock.groupby(listed_places).cumcount().to_numpy()
    sheet = with_rows(sheet, stock.loc[(turns == 0) & ~listed_places.isin(places), list(sheet.schema.key)])
    keys = row_keys(frame_of(sheet), sheet)
    rows = pd.Series(np.arange(len(keys)), keys)[~keys.duplicated()].reindex(listed_places).to_numpy()
    skus, name = stock["sku"].to_numpy(object), sheet.schema.key[-1]
    sheet = sheet.with_cells("sku", rows[turns == 0], Cells.of(skus[turns == 0]))
    extra = sheet.select_rows(rows[turns > 0])
    codes = [
        f"{code} ({turn + 1})" for code, turn in zip(extra.columns[name].to_array(), turns[turns > 0], strict=True)
    ]
    columns = {**extra.columns, name: Cells.of(codes), "sku": Cells.of(skus[turns > 0])}
    return sheet.extended(replace(extra, columns=columns))


def sharing_notice(sheet: DraftSheet, noun: str) -> list[Finding]:
    """Tells of the places that have compartments."""
    places, rows = place_keys(sheet), frame_of(sheet)
    extra = rows[places != row_keys(rows, sheet)]
    if extra.empty:
        return []
    names = [" ".join(map(as_text, codes)) for codes in extra[list(sheet.schema.key)].to_numpy()[:3]]
    count = len(set(places[extra.index]))
    message = (
        f"{counted(count, noun)} {'holds' if count == 1 else 'hold'} several SKUs. Each further one has a place of "
        f"its own there, as in {listed(names)}."
    )
    return [Finding("notice", message, sheet.schema.name, int(sheet.rows[extra.index[0]]))]
