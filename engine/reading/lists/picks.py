"""What a pick list shows: its order lines, how often each bin was picked from, and where each SKU is today."""

from dataclasses import replace

import numpy as np
import pandas as pd

from engine.reading.lists.sheets import PICK_LIST
from engine.site.bins.model import keys_of, stock_key
from engine.site.cells.column import Cells
from engine.site.draft import DraftSheet
from engine.site.schema import ORDERS


def order_lines(picks: DraftSheet) -> DraftSheet:
    """Returns a pick list as an Orders sheet."""
    names = [column.name for column in ORDERS.columns]
    notes = (replace(note, sheet=ORDERS.name) if note.sheet == PICK_LIST.name else note for note in picks.notes)
    columns, titles = ({name: own[name] for name in names if name in own} for own in (picks.columns, picks.titles))
    return replace(picks, schema=ORDERS, columns=columns, titles=titles, notes=tuple(notes))  # type: ignore[arg-type]


def _keys(cells: Cells) -> pd.Index:
    return keys_of(pd.Series(cells.distinct, dtype=object))[cells.indices]


def pick_spans(picks: DraftSheet) -> pd.DataFrame:
    """Returns a row for each SKU and bin, by `stock_key`, with its `picks` and the turns of its `first` and `last`."""
    dates = pd.Series(picks.columns["date"].to_floats()).ffill().bfill().fillna(0).to_numpy()
    rows = np.arange(len(picks)) * (-1 if len(dates) and dates[0] > dates[-1] else 1)  # the newest may come first
    lines = pd.DataFrame({"place": _keys(picks.columns["location"]), "item": _keys(picks.columns["sku"])})
    lines = lines.assign(turn=np.argsort(np.lexsort((rows, dates))), date=dates, row=np.arange(len(picks)))
    spans = lines[(lines["place"] != "") & (lines["item"] != "")].groupby(["place", "item"], as_index=False, sort=False)
    table = spans.agg(
        picks=("turn", "size"), first=("turn", "min"), last=("turn", "max"), date=("date", "max"), row=("row", "first")
    )
    codes = {name: picks.columns[name].take(table["row"].to_numpy()).to_array() for name in ("location", "sku")}
    return table.assign(**codes).set_axis(pd.Index(list(map(stock_key, table["place"], table["item"])), dtype=object))


def in_use(spans: pd.DataFrame, orders: DraftSheet) -> pd.DataFrame:
    """Keeps each SKU's latest bin, and those that it was still picked from after that one came into use.

    A SKU that has later orders than these picks is left out, as it may have moved since.
    """
    latest = spans.sort_values("last").groupby("item").last()
    ordered = pd.Series(orders.columns["date"].to_floats()).groupby(_keys(orders.columns["sku"])).max()
    is_recent = ~(ordered.reindex(latest.index) > latest["date"]) | (latest["date"] == 0)
    return spans[(spans["last"] >= spans["item"].map(latest["first"])) & spans["item"].map(is_recent)]
