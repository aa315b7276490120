"""Tells a file of baskets, which has an order on each row and its SKUs side by side, from a table."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from engine.errors import Finding, InputError

SAMPLE_ROWS = 1000
SHARED = 0.5  # of the cells further right, which also occur in the second column
BASKETS = (
    "This file seems to have a whole order on each row, with its SKUs side by side. Slotwise needs a row for each "
    "order line, with the order's number and one SKU. Export it so or, in Excel, number the rows, choose "
    "Data → From Table/Range, and use Unpivot Other Columns on that number."
)


def are_baskets(rows: Iterable[Sequence[Any]]) -> bool:
    """Tells whether the rows have many lengths and no gaps, and their columns share values that no row repeats."""
    baskets = [_trimmed(row) for row in islice(rows, SAMPLE_ROWS)]
    lengths = Counter(len(basket) for basket in baskets if basket)
    if len(lengths) < 3 or max(lengths.values()) > 0.6 * lengths.total():
        return False
    if sum("" in basket or len(set(basket[1:])) < len(basket[1:]) for basket in baskets) > 0.1 * len(baskets):
        return False
    seconds, later = {cell for each in baskets for cell in each[1:2]}, [cell for each in baskets for cell in each[2:]]
    return sum(cell in seconds for cell in later) >= SHARED * len(later)


def check_not_baskets(name: str, rows: Sequence[Sequence[Any]]) -> None:
    """Raises InputError for baskets without a header. With one, the user can still choose the columns."""
    if are_baskets(rows):
        others = {cell for row in rows[1:SAMPLE_ROWS] for cell in _trimmed(row)} - {""}
        if others.intersection(_trimmed(rows[0])):
            raise InputError([Finding("error", BASKETS, name)])


def _trimmed(row: Sequence[Any]) -> list[str]:
    cells = [str(cell).strip() for cell in row]
    return cells[: max((at + 1 for at, cell in enumerate(cells) if cell), default=0)]
