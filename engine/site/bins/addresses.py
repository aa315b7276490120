"""Each bin's address: its aisle, bay, level and side, from the list's own columns or else from its code."""

import math
import re
from functools import reduce
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.site.bins.guessing import guess_bin_pattern
from engine.site.bins.model import keys_of
from engine.site.bins.patterns import BIN_ROLES, CodePattern
from engine.site.cells.codes import natural_key

BINS_PER_BAY = 6  # where nothing tells a bin's bay
MAX_BAY = 9999
RARE = 0.2  # a kind of bay or aisle that fewer bins have is taken for a stray code

_WORD = re.compile(r"[^\W\d_]{4}")


class Addresses(NamedTuple):
    """The `table` has a row for each bin. Where its aisle is blank or its bay is NaN, that is not known."""

    table: pd.DataFrame
    pattern: CodePattern | None
    counts_bays: bool = False  # no bay is given, so the bins were taken in the order of their codes


def addresses_of(bins: pd.DataFrame, pattern_text: str | None) -> Addresses:
    codes = bins["code"].tolist()
    pattern = _fitted(pattern_text, codes) if pattern_text else guess_bin_pattern(codes, bins["aisle"].tolist())
    parts = [pattern.parts(code) or {} for code in codes] if pattern else [{}] * len(codes)
    coded = pd.DataFrame({role: [each.get(role, "") for each in parts] for role in BIN_ROLES}, bins.index, dtype=object)
    if pattern and not pattern_text:
        coded = _without_strays(coded, bins["aisle"])
    given = bins[list(BIN_ROLES)]
    table = coded.where(coded != "", given) if pattern_text else given.where(given != "", coded)
    if not pattern_text and _is_finer(coded["aisle"], table["aisle"]):  # each zone has an aisle 1
        table["aisle"] = coded["aisle"].where(coded["aisle"] != "", table["aisle"])
    table["aisle"] = table["aisle"].groupby(keys_of(table["aisle"])).transform("first")
    if (table["bay"] == "").all() and (table["aisle"] != "").any():
        turns = bins["code"].map(natural_key).groupby(table["aisle"]).rank(method="first") - 1
        return Addresses(table.assign(bay=turns // BINS_PER_BAY + 1), pattern, counts_bays=True)
    return Addresses(table.assign(bay=_bay_numbers(table["bay"])), pattern)


def _fitted(text: str, codes: list[str]) -> CodePattern:
    """Returns the user's pattern. If it suits no code, it may leave out a path, as in WH/Stock/A-01-1."""
    pattern = CodePattern(text)
    if any(map(pattern.spans, codes)) or not all("/" in code for code in codes[:: 1 + len(codes) // 100]):
        return pattern
    return CodePattern("{}/" * max((code.count("/") for code in codes[len(codes) // 2 :][:1]), default=0) + text)


def _without_strays(coded: pd.DataFrame, given_aisles: pd.Series) -> pd.DataFrame:
    """Blanks what a guess makes of such codes as DOCK-01-1, and all of it if it disagrees with the listed aisles."""
    is_word = coded["aisle"].map(lambda aisle: bool(_WORD.search(aisle))).astype(bool)
    both = (coded["aisle"] != "") & (given_aisles != "")
    disagrees = both.any() and (given_aisles[both].groupby(coded["aisle"][both]).nunique() > 1).mean() > RARE
    coded.loc[is_word & (is_word.mean() < RARE) | disagrees] = ""
    return coded


def _is_finer(coded: pd.Series, given: pd.Series) -> bool:
    pairs = {(one, other) for one, other in zip(keys_of(coded), keys_of(given), strict=True) if one}
    return len(pairs) > len({other for _, other in pairs}) and all(one.endswith(other) for one, other in pairs)


def _bay_numbers(texts: pd.Series) -> pd.Series:
    """Numbers the bays from 1, whether they are written as 1, B01, A, 101 or 10, 20, 30."""
    digits, letters = (
        texts.map({text: number(text) for text in texts.unique()}).astype(float) for number in (_digits, _letters)
    )
    bays = digits if digits.count() >= letters.count() else letters
    bays = bays.where(bays <= MAX_BAY)
    if bays.nunique() > 2 and (bays.dropna() % 10 == 0).all():
        bays /= 10
    if bays.min() >= 100:
        bays -= bays.min() // 100 * 100
    return bays + (bays.min() == 0)


def _digits(text: str) -> float:
    if re.fullmatch(r"\d{1,6}\.\d", text):
        return float(text)
    digits = re.sub(r"\D", "", text)
    return float(digits) if 0 < len(digits) < 10 and not _WORD.search(text) else math.nan


def _letters(text: str) -> float:
    """Counts as Excel does its columns."""
    if not re.fullmatch("[A-Za-z]{1,2}", text):
        return np.nan
    return float(reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, text.upper(), 0))
