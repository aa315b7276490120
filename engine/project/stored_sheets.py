"""A draft's sheet as a CSV file and an entry of the manifest. It comes back exactly, faults and all."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from engine.errors import Finding
from engine.formula_guard import guarded, unguarded
from engine.progress import Monitor
from engine.project.integrity import check_types, field_types
from engine.project.migration import rows_left_out
from engine.reading import limits
from engine.reading.formats.text_files import text_columns
from engine.site.cells.column import Cells, Fault, objects
from engine.site.cells.values import parse, value_text
from engine.site.draft import PLAIN_NOTATION, DraftSheet
from engine.site.schema import SHEETS

BLOCK_ROWS = 2000  # joining a block holds up the window's thread
COMPLAINTS = "{}_problem"  # a column's complaints stand beside it, if it has any


def entry_of(sheet: DraftSheet, file: str) -> dict[str, Any]:
    firsts = np.flatnonzero(np.diff(sheet.rows, prepend=-1) != 1)
    return {
        "sheet": sheet.schema.name,
        "file": file,
        "rows": np.column_stack((sheet.rows[firsts], np.diff(firsts, append=len(sheet)))).tolist(),  # first, count
        "titles": dict(sheet.titles),
        "origins": sheet.origins,
        "notes": [asdict(note) for note in sheet.notes],
        "assumption": sheet.assumption,
        "left_out": sheet.left_out,
        "listing": dict(sheet.listing),
    }


def csv_blocks(sheet: DraftSheet) -> Iterator[bytes]:
    columns = {}
    for column in sheet.schema.columns:
        indices, values = sheet.columns[column.name].take(slice(None))
        columns[column.name] = indices, objects([_field(value_text(value, column.kind)) for value in values])
        if any(isinstance(value, Fault) for value in values):
            complaints = [_field(value.complaint) if isinstance(value, Fault) else "" for value in values]
            columns[COMPLAINTS.format(column.name)] = indices, objects(complaints)
    yield f"\ufeff{','.join(columns)}\r\n".encode()
    for start in range(0, len(sheet), BLOCK_ROWS):
        fields = (texts[indices[start : start + BLOCK_ROWS]].tolist() for indices, texts in columns.values())
        yield ("\r\n".join(map(",".join, zip(*fields, strict=True))) + "\r\n").encode()


def _field(text: str) -> str:
    text = guarded(text)
    return '"{}"'.format(text.replace('"', '""')) if "," in text or '"' in text or not text.isprintable() else text


def sheet_from(entry: dict[str, Any], data: bytes, monitor: Monitor) -> DraftSheet:
    check_types(entry, field_types(DraftSheet) | {"rows": Sequence[tuple[int, int]], "file": str})
    schema, names = SHEETS[entry["sheet"]], data[: data.index(b"\n")].decode("utf-8-sig").strip().split(",")
    limits.check_rows(entry["file"], sum(abs(count) for _, count in entry["rows"]))
    rows = np.concatenate([np.arange(0), *(np.arange(first, first + count) for first, count in entry["rows"])])
    if len(names) > limits.MAX_COLUMNS:
        raise ValueError(f"{entry['file']} has too many columns")
    read = text_columns(schema.name, data, ",", len(names), monitor)
    if rows.dtype.kind != "i" or (rows < 0).any():
        raise ValueError(f"the rows of {entry['file']} have no proper numbers")
    if len(set(names)) < len(names) or not all(cells.blank().all() for cells in read[len(names) :]):
        raise ValueError(f"{entry['file']} has cells without a column of their own")
    if any(column.required and column.name not in names for column in schema.columns):
        raise ValueError(f"{entry['file']} lacks a column")
    given = {name: cells.take(slice(1, None)).mapped(unguarded) for name, cells in zip(names, read, strict=False)}
    columns = {}
    for column in schema.columns:
        texts = given.get(column.name) or Cells.constant(len(rows))
        if len(texts.indices) != len(rows):
            raise ValueError(f"{entry['file']} has other rows than the manifest says")
        cells = Cells(texts.indices, parse(texts.distinct, column, PLAIN_NOTATION))
        if complaints := given.get(COMPLAINTS.format(column.name)):
            faulty = np.flatnonzero(~complaints.blank())
            cells = cells.put(faulty, Cells.of([Fault(texts.at(at), complaints.at(at)) for at in faulty]))
        columns[column.name] = cells
    origins, notes = tuple(map(tuple, entry["origins"])), tuple(Finding(**note) for note in entry["notes"])
    left_out = entry["left_out"] if "left_out" in entry else rows_left_out(notes)
    listing = entry.get("listing", {})
    return DraftSheet(schema, rows, columns, entry["titles"], origins, notes, entry["assumption"], left_out, listing)
