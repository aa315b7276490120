"""One sheet's clean values as typed columns, and the faults among them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import Flags, Longs
from engine.errors import Finding, Severity, row_findings
from engine.site.cells.codes import Codebook
from engine.site.cells.column import Cells, Fault
from engine.site.schema import Column, Kind, Sheet

EMPTY_CELL = "This cell is empty. Fill it in, or delete the row."


class TypedSheet(NamedTuple):
    """A typed sheet has an array for each column, in which a faulty cell is blank.

    Empty rows are left out, and so are those that lack a required code.
    """

    rows: Longs
    columns: dict[str, Any]  # SKU columns are still Cells, as all sheets share their numbering
    findings: list[Finding]


def typed_sheet(schema: Sheet, rows: Longs, columns: Mapping[str, Cells]) -> TypedSheet:
    """Converts a sheet's clean values to arrays, and reports its faulty and missing cells."""
    blanks = {name: cells.blank() for name, cells in columns.items()}
    filled = ~np.logical_and.reduce(list(blanks.values()))
    kept, findings, clean = filled.copy(), [], dict(columns)
    for column in schema.columns:
        cells, faulty = columns[column.name], np.zeros(len(rows), bool)
        if any(issubclass(kind, Fault) for kind in set(map(type, cells.distinct))):  # few columns have any
            faulty = cells.where(lambda value: isinstance(value, Fault))
            clean[column.name] = cells.mapped(lambda value: "" if isinstance(value, Fault) else value)
        if column.required and not column.may_be_blank:
            faulty |= blanks[column.name] & filled
            kept &= ~faulty | (column.kind not in (Kind.SKU, Kind.CODE))
        severity: Severity = "warning" if column.name == "name" else "error"  # no plan depends on a name
        complaints = (getattr(cells.at(position), "complaint", EMPTY_CELL) for position in np.flatnonzero(faulty))
        findings += row_findings(severity, schema.name, column.name, rows[faulty], complaints)
    converted = {column.name: _converted(column, clean[column.name], kept) for column in schema.columns}
    return TypedSheet(rows[kept], converted, findings)


def _converted(column: Column, cells: Cells, kept: Flags) -> Any:
    # Only codes and names are renumbered, so that no category is unused.
    renumber = column.kind in (Kind.SKU, Kind.CODE, Kind.TEXT) and cells.distinct != [""]
    indices, values = cells.take(kept) if renumber else (cells.indices[kept], cells.distinct)
    if column.kind is Kind.SKU:
        return Cells(indices, values)
    if column.kind is Kind.CODE:
        book = Codebook()
        return book.column(book.number(values)[indices])
    if column.kind is Kind.TEXT:
        return pd.Categorical([value or None for value in values]).take(indices)
    if column.kind is Kind.FLAG:
        return np.array([value is True for value in values], dtype=bool)[indices]
    blank = np.nan if column.default is None else column.default
    numbers = np.array([blank if value == "" else value for value in values], dtype=float)
    return (numbers.astype("datetime64[s]") if column.kind is Kind.DATE else numbers)[indices]
