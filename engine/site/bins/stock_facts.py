"""Keeps the names and quantities of stock lists, which no plan depends on, for the crews' lists."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from engine.site.bins.model import BinLayout, keys_of, stock_key
from engine.site.cells.values import code_key


def with_stock_names(layout: BinLayout, rows: pd.DataFrame) -> BinLayout:
    """Adds the names in a list's `sku` and `name` columns. A SKU that the list leaves out keeps the one it had."""
    pairs = zip(keys_of(rows["sku"]), rows["name"], strict=True)
    names = {sku: name for sku, name in pairs if sku and name and isinstance(name, str)}
    return replace(layout, names={**layout.names, **names})


def with_stock_quantities(layout: BinLayout, rows: pd.DataFrame, keep_unlisted: bool) -> BinLayout:
    """Takes each listed bin's quantities from the list. The rows of a SKU in one bin, such as its lots, add up."""
    bins, skus = keys_of(rows["location"]), keys_of(rows["sku"])
    amounts = pd.Series([each if isinstance(each, float) else None for each in rows["quantity"]], dtype=float)
    keys = pd.Series(list(map(stock_key, bins, skus)), dtype=object)
    # One row without a quantity leaves the sum unknown.
    sums = amounts[(bins != "") & (skus != "") & ~keys.isin(keys[amounts.isna()])].groupby(keys).sum().round(6)
    listed = set(bins)
    kept = {key: each for key, each in layout.quantities.items() if key.partition("\n")[0] not in listed}
    new = {str(key): float(each) for key, each in sums[sums > 0].items()}
    return replace(layout, quantities=kept | new if keep_unlisted else new)


def with_respelled_stock(layout: BinLayout, spellings: Mapping[str, str]) -> BinLayout:
    """Follows SKUs to their new codes, which `spellings` has under the `code_key` of the old."""
    keys = {old: code_key(new) for old, new in spellings.items()}
    places = ((key.partition("\n"), each) for key, each in layout.quantities.items())
    return replace(
        layout,
        names={keys.get(sku, sku): name for sku, name in layout.names.items()},
        quantities={stock_key(place, keys.get(sku, sku)): each for (place, _, sku), each in places},
    )


def stock_quantity(layout: BinLayout, bin_code: str, sku_code: str) -> float | None:
    return layout.quantities.get(stock_key(code_key(bin_code), code_key(sku_code)))
