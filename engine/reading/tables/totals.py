"""Tells the rows that sum others from the rows of data, even where a product is named "Total"."""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Longs
from engine.reading.recognition.words import UNKNOWN, words_of
from engine.site.cells.column import Cells

_MAY_BE_LABEL = re.compile(r"(?i)tot|sum|somme|gesamt|ergebnis|计|汇总|^\*+$")
_CODE_OR_COUNT = re.compile(r"\S*\d\S*(\s+(items?|lines?|rows?)\b)?", re.IGNORECASE)


class _Label(IntEnum):
    NONE = 0
    MENTION = 1  # among other words, as in "Total for Acme" and "Total care spray"
    WORD = 2  # alone, or beside a code that may be a product's
    PHRASE = 3  # such as "Order total", which no product is called


class Totals(NamedTuple):
    certain: Flags
    possible: Flags  # read as data, with a warning


def find_totals(
    required: Sequence[Cells], names: Cells, others: Sequence[Cells], amounts: Sequence[Floats], sku: Cells
) -> Totals:
    """Flags the rows that are labelled as totals, and that lack a required cell, sum those above, or stand last."""
    in_codes, in_names, elsewhere = _labels(required), _labels([names]), _labels(others or [names])
    label = np.maximum.reduce([in_codes, in_names, elsewhere])
    if not label.any():
        return Totals(label > 0, label > 0)
    incomplete = np.logical_or.reduce([cells.blank() for cells in required])
    # Without its order number, a line of "Total care spray" is still a line.
    is_product = ~sku.blank() & (_labels([sku]) == _Label.NONE) & (label == _Label.MENTION) & (in_codes == 0)
    is_product |= (in_names == _Label.MENTION) & (in_codes == 0) & (elsewhere <= _Label.MENTION)
    certain = (in_codes == _Label.PHRASE) | (
        incomplete & (label > 0) & ~is_product & (_labels([sku]) != _Label.MENTION)
    )
    plain = ~certain & (label >= _Label.WORD)
    mentions = ~certain & (in_codes == _Label.MENTION)
    sums = [_summing_rows(each, certain | plain) for each in amounts]
    for lines in sums:
        certain |= plain & (lines >= np.where(in_codes > 0, 1, 2))
    for lines in (_summing_rows(each, certain | mentions) for each in amounts if mentions.any()):
        # A product's quantity may happen to be such a sum, but not nearly always.
        if np.mean(lines[mentions] > 0) >= 0.9 and (lines[mentions] > 1).any():
            certain |= mentions & (lines > 0)
    possible = ~certain & (in_codes == _Label.WORD)
    certain[-1] |= possible.sum() == 1 and _labels(required[:1])[-1] == _Label.WORD
    return Totals(certain, possible & ~certain)


def _labels(columns: Sequence[Cells]) -> Longs:
    labels = [np.fromiter(map(_label, each.distinct), np.int8)[each.indices] for each in columns]
    return np.asarray(np.maximum.reduce(labels))


def _label(cell: Any) -> _Label:
    if not (isinstance(cell, str) and _MAY_BE_LABEL.search(cell)):
        return _Label.NONE
    if not cell.strip("*"):  # as SAP marks its sums
        return _Label.WORD
    meanings = [word.meaning for word in words_of(_CODE_OR_COUNT.sub(" ", cell))]
    if "total" not in meanings:
        return _Label.NONE
    if UNKNOWN in meanings or "other" in meanings:
        return _Label.MENTION
    return _Label.PHRASE if len(meanings) > 1 else _Label.MENTION if re.search(r"\d", cell) else _Label.WORD


def _summing_rows(amounts: Floats, labelled: Flags) -> Longs:
    """Counts, for each labelled row, the rows that it sums: those since the last labelled one, or all above."""
    rows, amounts = np.flatnonzero(labelled), np.nan_to_num(amounts)
    sums, counts = np.cumsum(amounts * ~labelled)[rows], np.cumsum(~labelled & (amounts != 0))[rows]
    lines = np.zeros(len(amounts), np.int64)
    lines[rows] = np.where(np.isclose(amounts[rows], np.diff(sums, prepend=0)), np.diff(counts, prepend=0), 0)
    lines[rows] = np.where(np.isclose(amounts[rows], sums), counts, lines[rows])
    return lines
