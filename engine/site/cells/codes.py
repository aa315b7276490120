"""Numbering codes, whichever way they are spelled."""

import re

import numpy as np
import pandas as pd

from engine.arrays import Ints, ints
from engine.site.cells.column import Cells, objects
from engine.site.cells.values import code_key


class Codebook:
    """A codebook numbers codes as it meets them. Case doesn't matter, and the first spelling is kept."""

    def __init__(self) -> None:
        self._keys = [""]  # so that a blank gets NONE
        self.spellings: list[str] = []

    def number(self, codes: list[str]) -> Ints:
        """Returns each code's number, and gives new codes the next ones. A blank gets NONE."""
        keys = Cells.of([*self._keys, *(map(str.lower if "".join(codes).isascii() else code_key, codes))])
        firsts = np.unique(keys.indices, return_index=True)[1][len(self._keys) :] - len(self._keys)
        self.spellings += objects(codes)[firsts].tolist()
        numbers, self._keys = keys.indices[len(self._keys) :] - 1, keys.distinct
        return ints(numbers)

    def column(self, numbers: Ints) -> pd.Categorical:
        """Returns these numbers as a categorical column of their codes."""
        return pd.Categorical.from_codes(numbers, pd.Index(self.spellings, dtype=object))


def natural_key(code: str) -> str:
    """Returns a sort key that puts P2 before P10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), code.casefold())


def next_code(like: str, taken: set[str]) -> str:
    """Counts up the last number in `like` until the code's `code_key` is not in `taken`."""
    found = re.fullmatch(r"(.*?)(\d+)(\D*)", like, re.DOTALL)
    head, digits, tail = found.groups() if found else (like, "1", "")
    number = int(digits)
    while code_key(code := f"{head}{number:0{len(digits)}}{tail}") in taken:
        number += 1
    return code
