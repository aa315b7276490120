"""Aisles for locations whose files do not say where the aisles lie."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from engine.errors import Finding
from engine.site.cells.codes import natural_key
from engine.site.cells.values import code_key
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.layouts.starter import AISLE_PITCH
from engine.site.schema import AISLES, LOCATIONS
from engine.wording import counted


def with_aisles(sheet: DraftSheet, aisles: Iterable[Any]) -> DraftSheet:
    """Adds the aisles that the sheet lacks, in natural order, beyond its outermost."""
    known, codes = sheet.keys("aisle"), dict[str, str]()
    for code in aisles:
        if code and isinstance(code, str):
            codes.setdefault(code_key(code), code)
    new = sorted((code for key, code in codes.items() if key not in known), key=natural_key)
    first = max(
        (each for each in sheet.columns["offset"].to_array() if isinstance(each, float)), default=-AISLE_PITCH / 2
    )
    return sheet.extended(
        DraftSheet.of(AISLES, {"aisle": new, "offset": first + AISLE_PITCH * (1 + np.arange(len(new)))})
    )


def aisles_of(locations: DraftSheet) -> DraftSheet:
    """Returns an Aisles sheet for these locations, with a warning of what it assumes."""
    aisles = with_aisles(EMPTY_SHEETS[AISLES.name], locations.columns["aisle"].take(slice(None)).distinct)
    message = (
        f"There was no Aisles sheet, so Slotwise added the locations' {counted(len(aisles), 'aisle')} in the order of "
        f"their codes, {AISLE_PITCH:g} m apart on one side of the depot. Check their offsets."
    )
    return replace(aisles, notes=(Finding("warning", message, AISLES.name, column="offset"),) * bool(len(aisles)))


def has_added_aisles(draft: Draft) -> bool:
    """Tells whether the draft's aisles are still as `aisles_of` made them."""
    aisles, added = draft[AISLES.name], aisles_of(draft[LOCATIONS.name])
    return aisles.notes == added.notes and aisles.same_as(added)
