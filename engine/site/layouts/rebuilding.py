"""Adding and removing pods, slots, aisles and locations. Each is named by the position of one of its rows."""

from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.site.cells.codes import natural_key, next_code
from engine.site.cells.column import Cells, Fault
from engine.site.cells.spelling import Spelling
from engine.site.cells.values import code_key, parse
from engine.site.draft import Draft, DraftSheet
from engine.site.editing import without_rows
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH, SHELVES, empty_aisles, pod_columns
from engine.site.schema import AISLES, LOCATIONS, PODS, SHEETS
from engine.site.settings import DEFAULTS


class Shape(NamedTuple):
    """A warehouse in a few numbers. Without pods or aisles, it has none of them."""

    pods: int = 100
    slots: int = int(DEFAULTS["starter_slots"])
    aisles: int = 8
    bays: int = 10
    levels: int = SHELVES
    zones: int = int(DEFAULTS["starter_zones"])
    pitch: float = AISLE_PITCH
    bay_length: float = BAY_LENGTH

    @property
    def locations(self) -> int:
        return self.aisles * self.bays * 2 * self.levels


def laid_out(draft: Draft, shape: Shape) -> Draft:
    """With empty pods and aisles in place of its own."""
    sheets = empty_aisles(shape.aisles, shape.bays, shape.zones, shape.levels, shape.pitch, shape.bay_length)
    sheets["Pods"] = pod_columns(shape.pods, shape.slots)
    return draft.having(*(DraftSheet.of(SHEETS[name], columns) for name, columns in sheets.items())).with_all_settings()


def _copies(sheet: DraftSheet, rows: NDArray[Any], **changes: Any) -> DraftSheet:
    """With empty copies of these rows at its end. A change is one value, or a list."""
    copy = sheet.only(rows)
    changes = {name: "" for name in ("sku", "pinned") if name in sheet.columns} | changes
    columns = {
        name: Cells.of(value) if isinstance(value, list) else Cells.alike(len(copy), value)
        for name, value in changes.items()
    }
    return sheet.extended(replace(copy, columns={**copy.columns, **columns}))


def _fellows(sheet: DraftSheet, position: int, name: str) -> NDArray[Any]:
    return np.flatnonzero(sheet.holding(name, sheet.text(position, name)))


def _last(sheet: DraftSheet, name: str, rows: NDArray[Any] | slice = slice(None)) -> str:
    return str(
        max((code for code in sheet.columns[name].take(rows).distinct if isinstance(code, str)), key=natural_key)
    )


def with_pod(draft: Draft, like: int | None) -> Draft:
    """An empty one with the slots of another, and on the first free cell to its right if that has a place."""
    pods = draft[PODS.name]
    if not len(pods):
        return draft.having(DraftSheet.of(PODS, pod_columns(1, Shape().slots)))
    rows = _fellows(pods, len(pods) - 1 if like is None else like, "pod")
    places = list(zip(pods.columns["row"].spread(), pods.columns["column"].spread(), strict=True))
    changes: dict[str, Any] = {"pod": next_code(_last(pods, "pod"), pods.keys("pod"))}
    if own := [places[at] for at in rows if all(isinstance(part, float) for part in places[at])]:
        (row, column), taken = own[0], set(places)
        changes |= {"row": row, "column": next(each for each in count(column) if (row, each) not in taken)}
    return draft.having(_copies(pods, rows, **changes))


def without_pod(draft: Draft, position: int) -> Draft:
    return draft.having(without_rows(draft[PODS.name], _fellows(draft[PODS.name], position, "pod")))


def with_slot(draft: Draft, like: int) -> Draft:
    pods = draft[PODS.name]
    rows = _fellows(pods, like, "pod")
    return draft.having(
        _copies(pods, np.array([like]), slot=next_code(_last(pods, "slot", rows), pods.only(rows).keys("slot")))
    )


def with_aisle(draft: Draft, like: str | None) -> Draft:
    """An empty one like another, beyond the outermost on that side of the depot."""
    aisles, locations = draft[AISLES.name], draft[LOCATIONS.name]
    if not len(aisles):
        first = empty_aisles(1, Shape().bays, 1)
        return draft.having(*(DraftSheet.of(SHEETS[name], columns) for name, columns in first.items()))
    like = like or aisles.text(len(aisles) - 1, "aisle")
    model, code = (
        np.flatnonzero(aisles.holding("aisle", like))[:1],
        next_code(_last(aisles, "aisle"), aisles.keys("aisle")),
    )
    offsets = np.unique(aisles.columns["offset"].spread().astype(float))
    pitch = float(np.median(np.diff(offsets))) if len(offsets) > 1 else AISLE_PITCH
    offset = offsets[0] - pitch if aisles.columns["offset"].at(model[0]) < 0 else offsets[-1] + pitch
    rows, taken, codes = np.flatnonzero(locations.holding("aisle", like)), locations.keys("location"), list[str]()
    for old in (locations.text(at, "location") for at in rows):
        rest = old[len(like) :] if code_key(old).startswith(code_key(like)) else f"-{len(codes) + 1:03}"
        codes.append(next_code(code + rest, taken) if code_key(code + rest) in taken else code + rest)
        taken.add(code_key(codes[-1]))
    return draft.having(
        _copies(aisles, model, aisle=code, offset=round(float(offset), 6)),
        _copies(locations, rows, aisle=code, location=codes),
    )


def without_aisle(draft: Draft, code: str) -> Draft:
    sheets = (draft[AISLES.name], draft[LOCATIONS.name])
    return draft.having(*(without_rows(sheet, np.flatnonzero(sheet.holding("aisle", code))) for sheet in sheets))


def with_location(draft: Draft, like: int) -> Draft:
    """An empty one in the same bay and on the same side, a level higher where there are levels."""
    sheet = draft[LOCATIONS.name]
    stack = _fellows(sheet, like, "aisle")
    for name in ("depth", "side"):
        stack = stack[sheet.columns[name].spread()[stack] == sheet.columns[name].at(like)]
    level = sheet.text(like, "level") and next_code(_last(sheet, "level", stack), sheet.only(stack).keys("level"))
    code = next_code(sheet.text(like, "location"), sheet.keys("location"))
    return draft.having(_copies(sheet, np.array([like]), location=code, level=level))


def with_sku(draft: Draft, sheet_name: str, position: int, code: str) -> Draft:
    """A SKU has one picking location, so it leaves the one that it had. No code empties the place."""
    sheet = draft[sheet_name]
    (value,) = parse([code], sheet.schema.column("sku"), Spelling())
    if isinstance(value, Fault):
        raise InputError(value.complaint)
    if sheet.schema is LOCATIONS and value and not sheet.holding("sku", value)[position]:
        sheet = sheet.with_value("sku", np.flatnonzero(sheet.holding("sku", value))[:1], "")
    return draft.having(sheet.with_value("sku", np.array([position]), value))
