"""Turns a grid into a sheet's typed table, whose index holds the rows' numbers in the file."""

from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import NONE, Flags, Ints, Longs, ints
from engine.errors import Finding, Severity
from engine.site import values
from engine.site.grid import Cells, Grid
from engine.site.headers import Header, find_header, plain
from engine.site.schema import ORDERS, Column, Kind, Sheet
from engine.wording import counted, listed

LISTED_ROWS = 20  # of one fault in one column; the rest are counted
TOTAL_WORDS = {"total", "totals", "grandtotal", "sum"}


class Codebook:
    """Numbers codes as they are met. Case doesn't matter, and the first spelling is kept."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {"": NONE}
        self.spellings: list[str] = []

    def number(self, codes: list[str]) -> Ints:
        numbers = []
        for code in codes:
            number = self._numbers.setdefault(values.code_key(code), len(self.spellings))
            if number == len(self.spellings):
                self.spellings.append(code)
            numbers.append(number)
        return ints(numbers)

    def column(self, numbers: Ints) -> pd.Categorical:
        return pd.Categorical.from_codes(numbers, pd.Index(self.spellings, dtype=object))


def report_rows(
    findings: list[Finding],
    severity: Severity,
    sheet: str,
    column: str | None,
    rows: Longs,
    messages: list[str],
) -> None:
    """A finding for each of the first rows, for which `messages` are given, and a count of the others."""
    shown = zip(rows[:LISTED_ROWS].tolist(), messages, strict=True)
    findings.extend(Finding(severity, message, sheet, row, column) for row, message in shown)
    if len(rows) > LISTED_ROWS:
        message = f"The same goes for {counted(len(rows) - LISTED_ROWS, 'more row')}, from this one on."
        findings.append(Finding(severity, message, sheet, int(rows[LISTED_ROWS]), column))


class TableReader:
    """Reads one sheet. SKU columns come out as numbers in `skus`, which all sheets share."""

    def __init__(self, grid: Grid, sheet: Sheet, skus: Codebook, findings: list[Finding]) -> None:
        self._grid, self._sheet, self._skus, self._findings = grid, sheet, skus, findings
        self._header: Header = find_header(grid, sheet)
        self._titles = [values.as_text(cell) for cell in grid.row(self._header.row)]

    def read(self) -> pd.DataFrame | None:
        """None if the header is unusable."""
        if not self._header_is_usable():
            return None
        rows = self._data_rows()
        if self._sheet is ORDERS:
            rows = self._sales(rows)
        columns = {column.name: self._convert(column, rows) for column in self._sheet.columns}
        return pd.DataFrame(columns, index=pd.Index(rows + 1, name="file_row"))

    def _header_is_usable(self) -> bool:
        header, sheet = self._header, self._sheet.name
        found = listed([f"'{title}'" for title in self._titles if title], most=8)
        for name in header.missing:
            message = f"No column is headed '{name}'. The headers read {found}. Rename the right one, or add it."
            self._findings.append(Finding("error", message, sheet, header.row + 1, name))
        for name in header.repeated:
            message = "Two columns have this header. Rename or delete one of them."
            self._findings.append(Finding("error", message, sheet, header.row + 1, self._title(name)))
        return not header.missing and not header.repeated

    def _title(self, name: str) -> str:
        return self._titles[self._header.positions[name]]

    def _cells(self, name: str, rows: Longs) -> Cells:
        if name not in self._header.positions:
            return Cells(np.zeros(len(rows), np.int32), [""])
        return self._grid.columns[self._header.positions[name]].take(rows)

    def _data_rows(self) -> Longs:
        """The rows below the header, less empty ones, repeated headers and totals."""
        used = [self._grid.columns[position] for position in self._header.positions.values()]
        filled = ~np.logical_and.reduce([cells.blank() for cells in self._grid.columns])
        rows = np.flatnonzero(filled[self._header.row + 1 :]) + self._header.row + 1
        repeats = np.logical_and.reduce([cells.which[rows] == cells.which[self._header.row] for cells in used])
        rows = self._leave_out(rows, repeats, "notice", "that repeat the header")
        incomplete = np.logical_or.reduce([self._cells(name, rows).blank() for name in self._sheet.required])
        totals = np.zeros(len(rows), bool)
        for cells in self._grid.columns:
            suspects = cells.take(rows[incomplete])
            says_total = np.array([plain(cell) in TOTAL_WORDS for cell in suspects.distinct], dtype=bool)
            totals[incomplete] |= says_total[suspects.which]
        rows = self._leave_out(rows, totals, "notice", "with totals")
        self._check_overhang(rows)
        return rows

    def _check_overhang(self, rows: Longs) -> None:
        """In a text file, a few cells past the last header mean that a separator split a cell."""
        last = max(position for position, title in enumerate(self._titles) if title)
        if not self._grid.comma_separated or last + 1 == len(self._titles):
            return
        overlong = rows[~self._grid.columns[last + 1].blank()[rows]]
        message = "This row has more cells than the header. Put quotes round text that holds a comma."
        report_rows(
            self._findings,
            "error",
            self._sheet.name,
            None,
            overlong + 1,
            [message] * len(overlong[:LISTED_ROWS]),
        )

    def _sales(self, rows: Longs) -> Longs:
        """The order lines that were really picked."""
        rows = self._leave_out(rows, self._cells("sku", rows).blank(), "warning", "without a SKU")
        cells = self._cells("quantity", rows)
        quantity = next(column for column in ORDERS.columns if column.name == "quantity")
        amounts, _ = values.parse_numbers(cells.distinct, quantity, self._grid.comma_separated)
        reason = "with returns or cancellations (a quantity of 0 or less)"
        return self._leave_out(rows, amounts[cells.which] <= 0, "notice", reason)

    def _leave_out(self, rows: Longs, unwanted: Flags, severity: Severity, reason: str) -> Longs:
        if unwanted.any():
            count, first = int(unwanted.sum()), int(rows[unwanted][0]) + 1
            message = f"Left out {counted(count, 'row')} {reason}{', the first of them here' * (count > 1)}."
            self._findings.append(Finding(severity, message, self._sheet.name, first))
        return rows[~unwanted]

    def _convert(self, column: Column, rows: Longs) -> Any:
        cells = self._cells(column.name, rows)
        converted, complaints = self._parse(column, cells)
        if column.required and "" in cells.distinct:
            complaints[cells.distinct.index("")] = "This cell is empty. Fill it in, or delete the row."
        if complaints:
            faulty = np.flatnonzero(np.isin(cells.which, list(complaints)))
            messages = [complaints[index] for index in cells.which[faulty[:LISTED_ROWS]]]
            report_rows(
                self._findings,
                "error",
                self._sheet.name,
                self._title(column.name),
                rows[faulty] + 1,
                messages,
            )
        return converted

    def _parse(self, column: Column, cells: Cells) -> tuple[Any, values.Complaints]:
        if column.kind in (Kind.SKU, Kind.CODE):
            codes, complaints = values.parse_codes(cells.distinct)
            book = self._skus if column.kind is Kind.SKU else Codebook()
            numbers = book.number(codes)[cells.which]
            return numbers if column.kind is Kind.SKU else book.column(numbers), complaints
        if column.kind is Kind.TEXT:
            texts = pd.Categorical([values.as_text(cell) or None for cell in cells.distinct])
            return texts.take(cells.which), {}
        if column.kind is Kind.DATE:
            dates, complaints = values.parse_dates(cells.distinct)
            return dates[cells.which], complaints
        if column.kind is Kind.FLAG:
            flags, complaints = values.parse_flags(cells.distinct)
            return flags[cells.which], complaints
        amounts, complaints = values.parse_numbers(cells.distinct, column, self._grid.comma_separated)
        if column.default is not None:
            amounts = np.where(np.isnan(amounts), column.default, amounts)
        return amounts[cells.which], complaints
