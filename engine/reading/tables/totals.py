"""Tells the rows that sum others from the rows of data, even where a product is named "Total"."""

import re
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Longs
from engine.reading.recognition.words import UNKNOWN, words_of
from engine.site.cells.column import Cells, joined_text

_LABEL_PARTS = ("tot", "sum", "somme", "gesamt", "ergebnis", "计", "汇总", "*")
_MAY_BE_LABEL = re.compile("|".join(map(re.escape, _LABEL_PARTS)))
_CODE_OR_COUNT = re.compile(r"\S*\d\S*(\s+(items?|lines?|rows?)\b)?", re.IGNORECASE)


class _Label(IntEnum):
    NONE = 0
    MENTION = 1  # among other words, as in "Total for Acme" and "Total care spray"
    WORD = 2  # alone, or beside a code that may be a product's
    PHRASE = 3  # such as "Order total", which a product is hardly called


class Totals(NamedTuple):
    certain: Flags
    possible: Flags  # read as data, with a warning


def find_totals(
    required: Sequence[Cells], sku: Cells, names: Cells, others: Sequence[Cells], amounts: Callable[[], list[Floats]]
) -> Totals:
    """Flags the rows that are labelled as totals, and that lack a required cell, sum those above, or stand last."""
    incomplete = np.logical_or.reduce([cells.blank() for cells in required])
    in_codes, in_names, in_sku = _labels(required), _labels([names]), _labels([sku])
    elsewhere = np.zeros_like(in_codes)
    if others and incomplete.any():
        elsewhere[incomplete] = _labels([cells.take(incomplete) for cells in others])
    label = np.maximum.reduce([in_codes, in_names, elsewhere])
    if not label.any():
        return Totals(label > 0, label > 0)
    # Without its order number or its code, a line of "Total care spray" is still a line.
    names_product = (in_names == _Label.MENTION) | (in_sku == _Label.MENTION) | (~sku.blank() & (in_codes == 0))
    certain = incomplete & (label > 0) & ~(names_product & (label == _Label.MENTION))
    certain |= _closing_each_group(required[0], in_codes)
    plain, mentions, numbers = ~certain & (label >= _Label.WORD), ~certain & (in_codes == _Label.MENTION), amounts()
    certain |= (in_codes == _Label.PHRASE) & np.logical_and.reduce([np.isnan(each) for each in numbers])
    for each in numbers:
        certain |= plain & (_summing_rows(each, certain | plain) >= np.where(in_codes > 0, 1, 2))
        lines = _summing_rows(each, certain | mentions)
        # A product's quantity may happen to be such a sum, but not nearly always.
        if (lines[mentions] > 1).any() and np.mean(lines[mentions] > 0) >= 0.9:
            certain |= mentions & (lines > 0)
    possible = ~certain & (in_codes >= _Label.WORD)
    certain[-1] |= possible.sum() == 1 and _labels(required[:1])[-1] >= _Label.WORD
    return Totals(certain, possible & ~certain)


def _closing_each_group(groups: Cells, labels: Longs) -> Flags:
    """Flags the labelled rows at the end of an order if nearly all orders end so, whatever those rows sum."""
    is_last = np.append(np.diff(groups.indices) != 0, True)
    closing = (labels > 0) & (is_last | np.append(labels[1:] > 0, False))
    enough = 3 if (labels[closing] == _Label.PHRASE).all() else 10
    return np.asarray(closing & (np.count_nonzero(closing & is_last) >= max(enough, 0.8 * is_last.sum())))


def unlabelled_totals(starts: Flags, amounts: Floats) -> Flags:
    """Flags the last row of each group if nearly all of them sum their group. `starts` flags each first row."""
    is_last = np.append(starts[1:], True) & ~starts
    lines = _summing_rows(amounts, is_last)
    is_layout = np.count_nonzero(lines) >= max(3, 0.9 * starts.sum()) and (lines > 1).any()
    return (lines > 0) & is_layout


def _labels(columns: Sequence[Cells]) -> Longs:
    labels = np.zeros(len(columns[0].indices), np.int64)
    for indices, cells in columns:
        text = joined_text(cells).lower()
        if any(part in text for part in _LABEL_PARTS):
            labels = np.maximum(labels, np.fromiter(map(_label, cells), np.int64)[indices])
    return labels


def _label(cell: Any) -> _Label:
    if not (isinstance(cell, str) and _MAY_BE_LABEL.search(cell.lower())):
        return _Label.NONE
    if not cell.strip("*"):  # as SAP marks its sums
        return _Label.WORD
    meanings = [word.meaning for word in words_of(_CODE_OR_COUNT.sub(" ", cell))]
    if "total" not in meanings:
        return _Label.NONE
    is_like_code = re.search(r"\w[-_]\w", cell) and " " not in cell and "grand" not in meanings
    if UNKNOWN in meanings or is_like_code:
        return _Label.MENTION
    return _Label.PHRASE if len(set(meanings)) > 1 else _Label.MENTION if re.search(r"\d", cell) else _Label.WORD


def _summing_rows(amounts: Floats, labelled: Flags) -> Longs:
    """Counts, for each labelled row, the rows that it sums: those since the last labelled one, or all above."""
    rows, amounts = np.flatnonzero(labelled), np.nan_to_num(amounts)
    sums, counts = np.cumsum(amounts * ~labelled)[rows], np.cumsum(~labelled & (amounts != 0))[rows]
    lines = np.zeros(len(amounts), np.int64)
    lines[rows] = np.where(np.isclose(amounts[rows], np.diff(sums, prepend=0)), np.diff(counts, prepend=0), 0)
    lines[rows] = np.where(np.isclose(amounts[rows], sums), counts, lines[rows])
    return lines
