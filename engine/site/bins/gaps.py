"""The bins that the numbering suggests but no list names, as a stock list has only those that hold something."""

import math

import pandas as pd

from engine.site.bins.addresses import Addresses
from engine.site.bins.model import bin_table

MAX_FILLED = 200_000


def gaps_in(bins: pd.DataFrame, addresses: Addresses) -> pd.DataFrame:
    """Returns the missing bins: in each aisle, every shelf that one bay has, in every bay from its first to its last.

    A new bin takes what the list says of it from the others of its bay and of its shelf.
    """
    known = _templates(bins[addresses.table["bay"].notna()], addresses)
    if known.empty:
        return bins.iloc[:0]
    own = ["aisle", "zone", "bay", "x", "y"]
    shelves = known.drop_duplicates(["in_aisle", "head", "tail"])[
        ["in_aisle", "head", "tail", "digits", "level", "side"]
    ]
    step = math.gcd(*(known["number"] - known["number"].groupby(known["in_aisle"]).transform("min")).unique().tolist())
    ranges = known.groupby("in_aisle")["number"].agg(["min", "max"])
    step = step if step == 10 or (step == 2 and known["number"].nunique() > 3) else 1
    if ((ranges["max"] - ranges["min"]) // step * shelves.groupby("in_aisle").size()).sum() > MAX_FILLED:
        return bins.iloc[:0]
    numbers = pd.Series([range(low, high + 1, step) for low, high in ranges.to_numpy()], ranges.index, name="number")
    every = shelves.merge(numbers.explode().astype(int).reset_index())
    every = every.merge(known.drop_duplicates(["in_aisle", "number"])[["in_aisle", "number", *own]], how="left")
    parts = zip(every["head"], every["number"], every["digits"], every["tail"], strict=True)
    codes = pd.Series([f"{head}{number:0{digits}}{tail}" for head, number, digits, tail in parts], dtype=object)
    table = bin_table(codes, every)
    return table[~table.index.isin(bins.index) & ~table.index.duplicated()]


def _templates(bins: pd.DataFrame, addresses: Addresses) -> pd.DataFrame:
    """Cuts each code round the number of its bay. Codes without one are left out."""
    rows, digits = {}, dict[str, int]()
    for key, code, aisle in zip(bins.index, bins["code"], addresses.table["aisle"][bins.index], strict=True):
        spans = [span for span in (addresses.pattern and addresses.pattern.spans(code)) or () if span.role == "bay"]
        if len(spans) == 1 and aisle:
            text = code[spans[0].start : spans[0].end]
            start = spans[0].end - len(number := text.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"))
            if number.isdecimal():
                rows[key] = (aisle, code[:start], int(number), code[spans[0].end :])
                digits[aisle] = min(digits.get(aisle, len(number)), len(number))
    table = pd.DataFrame(list(rows.values()), list(rows), columns=["in_aisle", "head", "number", "tail"])
    return table.assign(digits=table["in_aisle"].map(digits)).join(bins)
