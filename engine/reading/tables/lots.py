"""Tells today's lots from batch numbers, which exports head "Lot" too. Neither keeps a file from being read."""

from itertools import repeat
from typing import Any

import numpy as np

from engine.arrays import Floats, Longs
from engine.errors import Finding, row_findings
from engine.site.cells.column import Cells, Fault, FormattedNumber
from engine.site.schema import SKUS

MAX_PALLETS, MAX_CASES = 2, 10_000  # a larger number is no lot; the second holds where no pallet is given


def usable_lots(
    written: Cells, parsed: Cells, pallets: Floats, rows: Longs, title: str
) -> tuple[Cells | None, list[Finding]]:
    """Returns the lots with the unusable ones blank, or None if most are unlike lots, and what to tell the user."""
    cases = np.nan_to_num(parsed.to_floats())
    faulty = parsed.where(lambda value: isinstance(value, Fault))
    too_large = cases > np.where(np.isnan(pallets), MAX_CASES, MAX_PALLETS * pallets)
    if 2 * (faulty | too_large | written.where(_has_leading_zero)).sum() > (faulty | (cases > 0)).sum():
        message = (
            "Not read, as these look like batch numbers. Slotwise's lot is the cases that are sent to the totes at a "
            "time: a whole number, up to a pallet."
        )
        return None, [Finding("warning", message, SKUS.name, column=title)]
    message = "This is no clear number of cases, and counts as blank. Give today's lot as a whole number."
    findings = row_findings("warning", SKUS.name, title, rows[faulty], repeat(message))
    return parsed.mapped(lambda value: "" if isinstance(value, Fault) else value), findings


def _has_leading_zero(cell: Any) -> bool:
    text = cell.text if isinstance(cell, FormattedNumber) else cell
    return isinstance(text, str) and text.startswith("0") and text.isdigit() and bool(text.strip("0"))
