"""A site's sheets as the user edits them. They may hold faults; each edit makes a new draft."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags, Longs
from engine.errors import Finding
from engine.site.bins.model import BinLayout
from engine.site.cells.column import Cells, Fault
from engine.site.cells.notation import Notation
from engine.site.cells.typed import TypedSheet, typed_sheet
from engine.site.cells.values import code_key, name_key, parse, value_text
from engine.site.schema import SETTINGS, SHEETS, Sheet
from engine.site.settings import DEFAULTS, SETTING_COLUMNS, value_as_text

Columns = Mapping[str, Sequence[Any] | NDArray[Any]]
FIRST_ROW = 2  # below the header, as in Excel
PLAIN_NOTATION = Notation(comma_separated=True)


@dataclass(frozen=True, eq=False)
class DraftSheet:
    """A draft sheet has clean values (see `cells.values`) in every column of its schema.

    A row has a *position*, its index in the columns, and a *number*, which the user sees and which outlasts edits.
    """

    schema: Sheet
    rows: Longs  # each row's number in its file, in rising order
    columns: Mapping[str, Cells]
    titles: Mapping[str, str] = field(default_factory=dict)  # the file's own headers, by our column names
    origins: tuple[
        tuple[int, str], ...
    ] = ()  # if joined from files: the offset of each one's row numbers, and its label
    notes: tuple[Finding, ...] = ()  # what reading it left out
    assumption: str = ""  # if Slotwise generated the sheet, what it assumed
    left_out: int = 0  # how many rows of its files were not read
    listing: Mapping[str, str] = field(default_factory=dict)  # the SKUs that Slotwise listed, each with its name

    @classmethod
    def of(cls, schema: Sheet, given: Columns, assumption: str = "") -> "DraftSheet":
        """Parses the given columns into a sheet, whose other columns are blank."""
        height = len(next(iter(given.values()), ()))
        columns = {column.name: Cells.constant(height) for column in schema.columns}
        for name, values in given.items():
            cells = Cells.of(values)
            columns[name] = Cells(cells.indices, parse(cells.distinct, schema.column(name), PLAIN_NOTATION))
        return cls(schema, np.arange(height) + FIRST_ROW, columns, assumption=assumption)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def typed(self) -> TypedSheet:
        return typed_sheet(self.schema, self.rows, self.columns)

    def text(self, position: int | np.integer[Any], name: str) -> str:
        return value_text(self.columns[name].at(position), self.schema.column(name).kind)

    def rows_with(self, name: str, code: str) -> Flags:
        """Flags the rows that have this code in the named column, whatever its case."""
        key = code_key(code)
        return self.columns[name].where(lambda value: isinstance(value, str) and code_key(value) == key)

    def keys(self, name: str) -> set[str]:
        """Returns the `code_key` of each code in the named column."""
        codes = self.columns[name].take(slice(None)).distinct
        return {code_key(code) for code in codes if code and not isinstance(code, Fault)}

    def same_as(self, other: "DraftSheet") -> bool:
        """Tells whether two sheets have the same cells."""
        return self is other or all(cells.equals(other.columns[name]) for name, cells in self.columns.items())

    def with_cells(self, name: str, positions: NDArray[Any], cells: Cells) -> "DraftSheet":
        return replace(self, columns={**self.columns, name: self.columns[name].put(positions, cells)})

    def with_value(self, name: str, positions: NDArray[Any], value: Any) -> "DraftSheet":
        return self.with_cells(name, positions, Cells.constant(1, value))

    def with_column(self, name: str, rows: NDArray[Any], values: NDArray[Any]) -> "DraftSheet":
        """Sets a column's values in the rows with these numbers."""
        return self.with_cells(name, np.searchsorted(self.rows, rows), Cells.of(values))

    def select_rows(self, kept: NDArray[Any]) -> "DraftSheet":
        """Returns a sheet of only the rows that these positions, or this mask, select."""
        return replace(
            self, rows=self.rows[kept], columns={name: self.columns[name].take(kept) for name in self.columns}
        )

    def without(self, positions: NDArray[Any]) -> "DraftSheet":
        kept = np.ones(len(self), bool)
        kept[positions] = False
        return self.select_rows(kept)

    @property
    def last_row(self) -> int:
        return int(self.rows[-1]) if len(self) else FIRST_ROW - 1

    def extended(self, below: "DraftSheet") -> "DraftSheet":
        """Appends another sheet's rows, and numbers them on from the last row."""
        return replace(
            self,
            rows=np.append(self.rows, self.last_row + 1 + np.arange(len(below))),
            columns={name: cells.joined(below.columns[name]) for name, cells in self.columns.items()},
        )

    def located_in_file(self, finding: Finding) -> Finding:
        """Restates a finding with the file's own header and, in a joined sheet, the file's own row number."""
        origin = next((each for each in reversed(self.origins) if each[0] < (finding.row or 0)), None)
        if origin and origin[1] and finding.row:
            finding = replace(finding, message=f"{finding.message} (Row {finding.row - origin[0]} of {origin[1]}.)")
        return replace(finding, column=self.titles.get(finding.column or "", finding.column))

    def column_for_title(self, title: str | None) -> str | None:
        """Returns our name for a finding's column, which may go by the file's own header."""
        names = {name: name for name in self.columns} | {theirs: ours for ours, theirs in self.titles.items()}
        return names.get(title or "")


EMPTY_SHEETS = {name: DraftSheet.of(schema, {}) for name, schema in SHEETS.items()}


@dataclass(frozen=True, eq=False)
class Draft:
    """A draft is a warehouse's editable data, which may have faults. `building.check_draft` makes a Site of it."""

    name: str
    sheets: Mapping[str, DraftSheet] = field(default_factory=lambda: EMPTY_SHEETS)  # all, in the schema's order
    sources: tuple[Path, ...] = ()  # what was read into it, and must not be overwritten
    notes: tuple[Finding, ...] = ()  # about its files as a whole
    layout: BinLayout = field(default_factory=BinLayout)  # if places were laid out from lists

    def __getitem__(self, name: str) -> DraftSheet:
        return self.sheets[name]

    @property
    def filled(self) -> set[str]:
        """Names the sheets that have rows, leaving out Settings."""
        return {name for name, sheet in self.sheets.items() if len(sheet)} - {SETTINGS.name}

    def with_sheets(self, *sheets: DraftSheet) -> "Draft":
        """Returns a draft in which these sheets replace those of the same names."""
        return replace(self, sheets={**self.sheets, **{sheet.schema.name: sheet for sheet in sheets}})

    def with_sheets_from(self, sheets: Mapping[str, Columns]) -> "Draft":
        """Replaces the named sheets with new ones, parsed from these columns."""
        return self.with_sheets(*(DraftSheet.of(SHEETS[name], columns) for name, columns in sheets.items()))

    def setting_rows(self, name: str) -> Flags:
        """Flags the rows of the Settings sheet that give this setting."""
        return self[SETTINGS.name].columns["setting"].where(lambda given: name_key(given) == name_key(name))

    def setting_text(self, name: str) -> str:
        return "".join(self[SETTINGS.name].text(row, "value") for row in np.flatnonzero(self.setting_rows(name)))

    def with_setting(self, name: str, value: float | str) -> "Draft":
        sheet, rows, text = self[SETTINGS.name], self.setting_rows(name), value_as_text(value)
        if rows.any():
            return self.with_sheets(sheet.with_value("value", rows, text))
        return self.with_sheets(sheet.extended(DraftSheet.of(SETTINGS, {"setting": [name], "value": [text]})))

    def with_all_settings(self) -> "Draft":
        """Adds a row for each missing setting, so that the user can find it and a new default cannot change it."""
        sheet = self[SETTINGS.name]
        given = set(map(name_key, sheet.columns["setting"].to_array()))
        missing = [column for name, column in SETTING_COLUMNS.items() if name_key(name) not in given]
        rows = {
            "setting": [column.name for column in missing],
            "value": [value_as_text(DEFAULTS.get(column.name, "")) for column in missing],
        }
        return self.with_sheets(sheet.extended(DraftSheet.of(SETTINGS, rows))) if missing else self
