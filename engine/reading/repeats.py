"""Tells whether order files are those that a warehouse has already, however they are to be read this time."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Longs
from engine.reading.grid import Grid
from engine.reading.recognition.samples import loose_key
from engine.site.draft import DraftSheet

PROBES, AGREEING = 40, 0.9  # some rows may have been edited since
MAX_FOOTER = 50  # rows that were left out at the end of a file


class Repeats(NamedTuple):
    labels: list[str]  # of the grids that were imported before
    are_all_orders: bool  # so that replacing the orders with them loses none


def repeats_among(grids: Sequence[Grid], orders: DraftSheet) -> Repeats:
    """Finds the grids whose rows are in the Orders sheet. A file's name says nothing, as next week's has the same."""
    offsets = [offset for offset, _ in orders.origins] or [0]
    ends = np.searchsorted(orders.rows, [*offsets, orders.last_row], side="right")
    parts = [(offset, np.arange(*span)) for offset, span in zip(offsets, pairwise(ends), strict=True)]
    found = [[grid.label for grid in grids if _is_from(grid, orders, *part)] for part in parts if len(part[1])]
    return Repeats(list(dict.fromkeys(label for labels in found for label in labels)), bool(found) and all(found))


def _is_from(grid: Grid, orders: DraftSheet, offset: int, positions: Longs) -> bool:
    """Tells whether these rows of the sheet, which keep their file's row numbers, stand at those rows of the grid."""
    if not 0 <= grid.height - (orders.rows[positions[-1]] - offset) <= min(orders.left_out, MAX_FOOTER) + 1:
        return False
    # A report may name an order only on its first line, or on the row above that.
    firsts = positions[np.diff(orders.columns["order"].indices[positions], prepend=-1) != 0]
    agreeing = []
    for at in firsts[:: len(firsts) // PROBES + 1]:
        row = int(orders.rows[at]) - offset - 1
        own, above = (set(map(loose_key, grid.row(max(each, 0)))) for each in (row, row - 1))
        order, sku = (loose_key(orders.text(at, name)) for name in ("order", "sku"))
        agreeing.append(sku in own and order in own | above)
    return bool(np.mean(agreeing) >= AGREEING)
