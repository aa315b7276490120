"""Tells the mark of a reserve location from the quantities and codes that exports head "Reserve" too."""

from itertools import repeat

from engine.arrays import Longs
from engine.errors import Finding, row_findings
from engine.reading.recognition.words import meanings_of
from engine.site.cells.column import Cells, Fault
from engine.site.schema import LOCATIONS


def usable_reserve(parsed: Cells, rows: Longs, title: str) -> tuple[Cells | None, list[Finding]]:
    """Returns the marks with the unclear ones blank, or None if they are something else, and what to tell the user."""
    faulty = parsed.where(lambda value: isinstance(value, Fault))
    has_numbers = parsed.where(lambda value: isinstance(value, Fault) and any(map(str.isdigit, value.text))).any()
    if (
        has_numbers
        or meanings_of(title) & {"quantity", "pieces", "cases"}
        or 2 * faulty.sum() > (~parsed.blank()).sum()
    ):
        message = (
            "Not read, as it holds other things than yes and no, so every location counts as one to pick from. "
            "To mark reserve locations, write yes in a column headed reserve."
        )
        return None, [Finding("warning", message, LOCATIONS.name, column=title)]
    message = "This is no clear yes or no, so the location counts as one to pick from. Write yes if it is a reserve."
    findings = row_findings("warning", LOCATIONS.name, title, rows[faulty], repeat(message))
    return parsed.mapped(lambda value: "" if isinstance(value, Fault) else value), findings
