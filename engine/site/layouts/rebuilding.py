"""Edits that add and remove pods, slots, aisles and locations.

An aisle is given by its code. The others are given by the position of one of their rows.
"""

from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.site.cells.codes import natural_key, next_code
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import Notation
from engine.site.cells.values import code_key, parse
from engine.site.draft import Draft, DraftSheet
from engine.site.editing import without_rows
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH, SHELF_LEVELS, empty_aisles, pod_columns
from engine.site.schema import AISLES, LOCATIONS, PODS
from engine.site.settings import DEFAULTS


class WarehouseShape(NamedTuple):
    """A shape gives the size of a warehouse to lay out. `pods` or `aisles` may be 0."""

    pods: int = 100
    slots: int = int(DEFAULTS["starter_slots"])
    aisles: int = 8
    bays: int = 10
    levels: int = SHELF_LEVELS
    zones: int = int(DEFAULTS["starter_zones"])
    pitch: float = AISLE_PITCH
    bay_length: float = BAY_LENGTH

    @property
    def locations(self) -> int:
        return self.aisles * self.bays * 2 * self.levels


def with_layout(draft: Draft, shape: WarehouseShape) -> Draft:
    """Replaces the draft's pods and aisles with empty ones of this shape."""
    sheets = empty_aisles(shape.aisles, shape.bays, shape.zones, shape.levels, shape.pitch, shape.bay_length)
    sheets["Pods"] = pod_columns(shape.pods, shape.slots)
    return draft.with_sheets_from(sheets).with_all_settings()


def _with_empty_copies(sheet: DraftSheet, rows: NDArray[Any], **changes: Any) -> DraftSheet:
    """Appends copies of these rows, without SKUs or pins. A change gives a column one value, or a list of them."""
    copy = sheet.select_rows(rows)
    changes = {name: "" for name in ("sku", "pinned") if name in sheet.columns} | changes
    columns = {
        name: Cells.of(value) if isinstance(value, list) else Cells.constant(len(copy), value)
        for name, value in changes.items()
    }
    return sheet.extended(replace(copy, columns={**copy.columns, **columns}))


def _rows_with_same(sheet: DraftSheet, position: int, name: str) -> NDArray[Any]:
    """Returns the positions of the rows that have the same code in the named column as this row."""
    return np.flatnonzero(sheet.rows_with(name, sheet.text(position, name)))


def _highest_code(sheet: DraftSheet, name: str, rows: NDArray[Any] | slice = slice(None)) -> str:
    return str(
        max((code for code in sheet.columns[name].take(rows).distinct if isinstance(code, str)), key=natural_key)
    )


def with_pod(draft: Draft, like: int | None) -> Draft:
    """Adds an empty pod with the slots of another, in the first free cell to the right if the other has a cell."""
    pods = draft[PODS.name]
    if not len(pods):
        return draft.with_sheets_from({PODS.name: pod_columns(1, WarehouseShape().slots)})
    rows = _rows_with_same(pods, len(pods) - 1 if like is None else like, "pod")
    places = list(zip(pods.columns["row"].to_array(), pods.columns["column"].to_array(), strict=True))
    changes: dict[str, Any] = {"pod": next_code(_highest_code(pods, "pod"), pods.keys("pod"))}
    if own := [places[at] for at in rows if all(isinstance(part, float) for part in places[at])]:
        (row, column), taken = own[0], set(places)
        changes |= {"row": row, "column": next(each for each in count(column) if (row, each) not in taken)}
    return draft.with_sheets(_with_empty_copies(pods, rows, **changes))


def without_pod(draft: Draft, position: int) -> Draft:
    return draft.with_sheets(without_rows(draft[PODS.name], _rows_with_same(draft[PODS.name], position, "pod")))


def with_slot(draft: Draft, like: int) -> Draft:
    """Adds an empty slot like another, to the same pod."""
    pods = draft[PODS.name]
    rows = _rows_with_same(pods, like, "pod")
    return draft.with_sheets(
        _with_empty_copies(
            pods,
            np.array([like]),
            slot=next_code(_highest_code(pods, "slot", rows), pods.select_rows(rows).keys("slot")),
        )
    )


def with_aisle(draft: Draft, like: str | None) -> Draft:
    """Adds an empty aisle like another, beyond the outermost on that side of the depot."""
    aisles, locations = draft[AISLES.name], draft[LOCATIONS.name]
    if not len(aisles):
        return draft.with_sheets_from(empty_aisles(1, WarehouseShape().bays, 1))
    like = like or aisles.text(len(aisles) - 1, "aisle")
    model = np.flatnonzero(aisles.rows_with("aisle", like))[:1]
    code = next_code(_highest_code(aisles, "aisle"), aisles.keys("aisle"))
    offsets = np.unique(aisles.columns["offset"].to_array().astype(float))
    pitch = float(np.median(np.diff(offsets))) if len(offsets) > 1 else AISLE_PITCH
    offset = offsets[0] - pitch if aisles.columns["offset"].at(model[0]) < 0 else offsets[-1] + pitch
    rows, taken, codes = np.flatnonzero(locations.rows_with("aisle", like)), locations.keys("location"), list[str]()
    for old in (locations.text(at, "location") for at in rows):
        rest = old[len(like) :] if code_key(old).startswith(code_key(like)) else f"-{len(codes) + 1:03}"
        codes.append(next_code(code + rest, taken) if code_key(code + rest) in taken else code + rest)
        taken.add(code_key(codes[-1]))
    return draft.with_sheets(
        _with_empty_copies(aisles, model, aisle=code, offset=round(float(offset), 6)),
        _with_empty_copies(locations, rows, aisle=code, location=codes),
    )


def without_aisle(draft: Draft, code: str) -> Draft:
    sheets = (draft[AISLES.name], draft[LOCATIONS.name])
    return draft.with_sheets(*(without_rows(sheet, np.flatnonzero(sheet.rows_with("aisle", code))) for sheet in sheets))


def with_location(draft: Draft, like: int) -> Draft:
    """Adds an empty location in the same bay and on the same side as another, a level higher if there are levels."""
    sheet = draft[LOCATIONS.name]
    stack = _rows_with_same(sheet, like, "aisle")
    for name in ("depth", "side"):
        stack = stack[sheet.columns[name].to_array()[stack] == sheet.columns[name].at(like)]
    level = sheet.text(like, "level") and next_code(
        _highest_code(sheet, "level", stack), sheet.select_rows(stack).keys("level")
    )
    code = next_code(sheet.text(like, "location"), sheet.keys("location"))
    return draft.with_sheets(_with_empty_copies(sheet, np.array([like]), location=code, level=level))


def with_sku(draft: Draft, sheet_name: str, position: int, code: str) -> Draft:
    """Puts a SKU into a place, or empties the place if the code is blank.

    A SKU has only one picking location, so it leaves the one that it had.
    """
    sheet = draft[sheet_name]
    (value,) = parse([code], sheet.schema.column("sku"), Notation())
    if isinstance(value, Fault):
        raise InputError(value.complaint)
    if sheet.schema is LOCATIONS and value and not sheet.rows_with("sku", value)[position]:
        sheet = sheet.with_value("sku", np.flatnonzero(sheet.rows_with("sku", value))[:1], "")
    return draft.with_sheets(sheet.with_value("sku", np.array([position]), value))
