"""Edits that add and remove pods, slots, aisles, cross aisles and locations.

An aisle is given by its code, and a cross aisle by its depth. The others are given by the position of one of
their rows.
"""

from dataclasses import replace
from itertools import count
from math import isclose
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.site.bins.model import BinLayout
from engine.site.cells.codes import natural_key, next_code
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import Notation
from engine.site.cells.values import code_key, parse
from engine.site.draft import EMPTY_SHEETS, Draft, DraftSheet
from engine.site.editing import without_rows
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH, SHELF_LEVELS, empty_aisles, pod_columns
from engine.site.picking import REAR_CLEARANCE
from engine.site.schema import AISLES, CROSS_AISLES, LEVELS, LOCATIONS, PODS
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
    draft = _with_empty_aisles(draft.with_sheets_from({PODS.name: pod_columns(shape.pods, shape.slots)}), shape)
    invented = {
        PODS.name: "Pods: laid out from numbers, with invented codes.",
        **dict.fromkeys((AISLES.name, LOCATIONS.name), "Aisles: laid out from numbers, with invented codes."),
    }
    sheets = (replace(draft[name], assumption=said) for name, said in invented.items())
    return replace(draft.with_sheets(*sheets), layout=BinLayout()).with_all_settings()


def _with_empty_aisles(draft: Draft, shape: WarehouseShape) -> Draft:
    """Replaces the aisles. The cross aisles go with the old ones, and the new levels take over the old seconds.

    A level that is not listed gets the seconds of the Levels sheet's row of its number, or else of the last row.
    """
    sheets = empty_aisles(shape.aisles, shape.bays, shape.zones, shape.levels, shape.pitch, shape.bay_length)
    draft, old = draft.with_sheets_from(sheets).with_sheets(EMPTY_SHEETS[CROSS_AISLES.name]), draft[LEVELS.name]
    if not (len(old) and shape.aisles):
        return draft
    names = [str(level + 1) for level in range(shape.levels)]
    rows = [
        next(iter(np.flatnonzero(old.rows_with("level", name))), min(at, len(old) - 1)) for at, name in enumerate(names)
    ]
    return draft.with_sheets(EMPTY_SHEETS[LEVELS.name].extended(_copies(old, np.array(rows), level=names)))


def _copies(sheet: DraftSheet, rows: NDArray[Any], **changes: Any) -> DraftSheet:
    """Returns copies of these rows, without SKUs or pins. A change gives a column one value, or a list of them."""
    copy = sheet.select_rows(rows)
    changes = {name: "" for name in ("sku", "pinned") if name in sheet.columns} | changes
    columns = {
        name: Cells.of(value) if isinstance(value, list) else Cells.constant(len(copy), value)
        for name, value in changes.items()
    }
    return replace(copy, columns={**copy.columns, **columns})


def _with_empty_copies(sheet: DraftSheet, rows: NDArray[Any], **changes: Any) -> DraftSheet:
    return sheet.extended(_copies(sheet, rows, **changes))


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
        return _with_empty_aisles(draft, WarehouseShape(aisles=1))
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
    """Adds an empty location in the same bay and on the same side as another, a level higher if there are levels.

    If the Levels sheet lists the level below but not the new one, that gets the same seconds.
    """
    sheet, levels = draft[LOCATIONS.name], draft[LEVELS.name]
    stack = _rows_with_same(sheet, like, "aisle")
    for name in ("depth", "side"):
        stack = stack[sheet.columns[name].to_array()[stack] == sheet.columns[name].at(like)]
    top = sheet.text(like, "level") and _highest_code(sheet, "level", stack)
    level = top and next_code(top, sheet.select_rows(stack).keys("level"))
    if level and code_key(level) not in levels.keys("level"):
        draft = draft.with_sheets(
            _with_empty_copies(levels, np.flatnonzero(levels.rows_with("level", top))[:1], level=level)
        )
    code = next_code(sheet.text(like, "location"), sheet.keys("location"))
    return draft.with_sheets(_with_empty_copies(sheet, np.array([like]), location=code, level=level))


def _depths(sheet: DraftSheet) -> list[float]:
    return [depth for depth in sheet.columns["depth"].take(slice(None)).distinct if isinstance(depth, float)]


def _rows_at(sheet: DraftSheet, depth: float) -> NDArray[Any]:
    return np.flatnonzero(sheet.columns["depth"].where(lambda each: isinstance(each, float) and isclose(each, depth)))


def _with_depth(sheet: DraftSheet, depth: float) -> DraftSheet:
    """Adds a row to a sheet of cross aisles, unless one lies at this depth already."""
    if not depth > 0:
        raise InputError("The front cross aisle lies at 0 m. Give this one a depth above 0.")
    return (
        sheet
        if len(_rows_at(sheet, depth))
        else sheet.extended(DraftSheet.of(CROSS_AISLES, {"depth": [round(float(depth), 6)]}))
    )


def _cross_aisles(draft: Draft) -> DraftSheet:
    """Returns the Cross aisles sheet, with a row for the rear one if that is only implied."""
    sheet, locations = draft[CROSS_AISLES.name], _depths(draft[LOCATIONS.name])
    return sheet if any(_depths(sheet)) or not locations else _with_depth(sheet, max(locations) + REAR_CLEARANCE)


def with_cross_aisle(draft: Draft, depth: float) -> Draft:
    """Adds a cross aisle. An implied rear one is written too, as the new one would else be the last."""
    return draft.with_sheets(_with_depth(_cross_aisles(draft), depth))


def with_cross_aisle_moved(draft: Draft, old: float, new: float) -> Draft:
    """Moves the cross aisle at one depth to another. If there is one already, the two become one."""
    sheet = _cross_aisles(draft)
    return draft.with_sheets(_with_depth(sheet.without(_rows_at(sheet, old)), new))


def without_cross_aisle(draft: Draft, depth: float) -> Draft:
    """Removes the cross aisle at this depth. If it was the only one, a rear one is implied again."""
    sheet = draft[CROSS_AISLES.name]
    return draft.with_sheets(without_rows(sheet, _rows_at(sheet, depth)))


def with_sku(draft: Draft, sheet_name: str, position: int, code: str) -> Draft:
    """Puts a SKU into a place, or empties the place if the code is blank.

    A SKU has only one picking location, so it leaves the one that it had. Reserve stock comes on top of that.
    """
    sheet = draft[sheet_name]
    (value,) = parse([code], sheet.schema.column("sku"), Notation())
    if isinstance(value, Fault):
        raise InputError(value.complaint)
    if sheet.schema is LOCATIONS and value and not sheet.rows_with("sku", value)[position]:
        picking = sheet.columns["reserve"].blank()
        if picking[position]:
            sheet = sheet.with_value("sku", np.flatnonzero(sheet.rows_with("sku", value) & picking)[:1], "")
    return draft.with_sheets(sheet.with_value("sku", np.array([position]), value))
