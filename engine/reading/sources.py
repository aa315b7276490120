"""A grid together with how it is to be read."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engine.errors import Finding
from engine.reading.grid import Grid
from engine.reading.headers import NO_HEADER, SEARCHED_ROWS, Header
from engine.reading.options import Reading
from engine.reading.recognition.columns import likeliest
from engine.reading.recognition.evidence import KnownSkus
from engine.reading.recognition.header_rows import find_header
from engine.reading.recognition.samples import ColumnSample, Sample
from engine.site.cells.notation import Notation
from engine.site.schema import NEXT_WAVE, ORDERS, Sheet

GUIDE_SHEET = "Guide"  # the template's own explanations


@dataclass(frozen=True, eq=False)
class Source:
    """A source is a grid together with how to read it. One without a sheet is not read."""

    grid: Grid
    sheet: Sheet | None = None
    header: Header = field(default_factory=lambda: Header(NO_HEADER, [], {}))
    notation: Notation = field(default_factory=Notation)
    known_skus: KnownSkus = frozenset
    copies: tuple[str, ...] = ()  # the worksheets that look like the same sheet, if the user must say which to read
    other_sheets: tuple[Sheet, ...] = ()  # what it may just as well be, if the user must say which it is
    notes: tuple[Finding, ...] = ()  # about the choice of its sheet

    def read_as(self, sheet: Sheet | None, reading: Reading) -> "Source":
        """Returns the source as this sheet, with its header found afresh."""
        source = replace(self.confirmed(), sheet=sheet, notes=())
        if sheet is None:
            return source
        row = None if reading.header_row is None else reading.header_row - 1
        header = find_header(self.grid, sheet, reading.mapping(sheet), row, self.known_skus)
        if sheet is NEXT_WAVE and "sku" not in header.settled - reading.mapping(sheet).keys():
            # The order's number helps to tell the other columns, so a next wave that has one is read as orders are.
            lines = find_header(self.grid, ORDERS, reading.mapping(sheet), row, self.known_skus)
            header = header if lines.missing(ORDERS) else lines.only_for(sheet)
        return replace(source, header=header)

    def confirmed(self) -> "Source":
        """Returns the source with no doubt left about its sheet."""
        return replace(self, copies=(), other_sheets=())

    @property
    def is_usable(self) -> bool:
        """Tells whether each required column has been found, or at least candidates for it."""
        return bool(self.sheet and not self.header.missing(self.sheet))

    @cached_property
    def is_empty(self) -> bool:
        """Tells whether the grid holds at most a header."""
        grid = self.grid
        if grid.name == grid.file.name and not grid.columns:  # a folder's file that was not opened
            return False
        if any(len(cells.distinct) > SEARCHED_ROWS for cells in grid.columns):
            return False
        filled = np.flatnonzero(~np.logical_and.reduce([cells.blank() for cells in grid.columns]))
        return bool(filled.max(initial=-1) <= self.header.row if self.is_usable else len(filled) <= 1)

    @cached_property
    def sample(self) -> Sample:
        return Sample(self.grid, self.header.row)

    def position(self, name: str) -> int | None:
        """Returns where a column is or, if that is in doubt, where it most likely is."""
        return self.header.positions.get(name, self.header.doubts.get(name, (None,))[0])

    def column(self, name: str) -> ColumnSample | None:
        return None if (position := self.position(name)) is None else self.sample[position]

    def candidates(self, name: str) -> list[int]:
        """Returns the positions to offer the user for a column that is missing or in doubt, the likeliest first."""
        assert self.sheet
        doubted = self.header.doubts.get(name)
        return list(doubted or likeliest(self.grid, self.sheet, self.header, name, self.known_skus))
