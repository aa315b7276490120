"""Parts a source's rows into those of data and those left out. Every row is either used or has its reason."""

import re
from itertools import repeat
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Longs
from engine.errors import Finding, InputError, Severity, row_findings
from engine.reading.formats.text_files import TOO_MANY_CELLS
from engine.reading.headers import NO_HEADER
from engine.reading.lists.sheets import has_lines_to_pick
from engine.reading.recognition.evidence import on_first_line_only
from engine.reading.sources import Source
from engine.reading.tables.totals import find_totals, unlabelled_totals
from engine.site.cells.column import Cells, joined_text
from engine.site.cells.dates import DAY
from engine.site.cells.values import name_key, parse
from engine.site.schema import DELIVERIES, NEXT_WAVE, ORDERS, Kind
from engine.wording import counted

# The columns that a report may give on the first row of a group only. The first one names the group.
GROUP_COLUMNS = {
    **dict.fromkeys(("Orders", "Pick list"), ("order", "date", "wave")),
    "Next wave": ("order",),
    "Pods": ("pod",),
    "Refill": ("unit",),
    "Locations": ("aisle",),
}
RETURNS = "with returns or cancellations (a quantity of 0 or less)"

_RULE = re.compile(r"----+|====+|____+")  # a line drawn across a printed list


class LeftOut(NamedTuple):
    reason: str  # completes "Left out 3 rows"
    rows: Longs  # counted from 0


class DataRows:
    """These are the rows of a source that hold data. `left_out` has the others, and `notes` tells of them."""

    def __init__(self, source: Source) -> None:
        assert source.sheet
        self._source, self._sheet, self._header, self._grid = source, source.sheet, source.header, source.grid
        self._columns = {name: self._grid.columns[at] for name, at in self._header.positions.items()}
        self.rows: Longs = np.arange(self._header.row + 1, self._grid.height)
        self.left_out: list[LeftOut] = []
        self.notes: list[Finding] = []
        self._leave_out_layout()
        self._check_extra_cells()
        self._fill_groups()
        if has_lines_to_pick(self._sheet):
            self._leave_out_unpicked()
        elif self._sheet is DELIVERIES:  # a note has lines of text, and lines of what did not come
            self._leave_out(self._rough("sku").blank(), "warning", "without a SKU")
            self._leave_out(self._rough("quantity").blank(), "warning", "without a quantity")

    def cells(self, name: str) -> Cells:
        """Returns a column's raw cells in the rows of data."""
        return self._rough(name).take(slice(None))

    def _rough(self, name: str) -> Cells:
        """Returns the same cells faster, with the values of other rows still among the distinct ones."""
        indices, distinct = self._columns.get(name) or Cells.constant(self._grid.height)
        return Cells(indices[self.rows], distinct)

    def amounts(self, name: str) -> Floats:
        """Returns a column's numbers in the rows of data, with NaN where there is none."""
        indices, cells = self.cells(name)
        return Cells(indices, parse(cells, ORDERS.column("quantity"), self._source.notation)).to_floats()

    def _leave_out(self, unwanted: Flags, severity: Severity, reason: str, advice: str = "") -> None:
        if unwanted.any():
            rows = self.rows[unwanted]
            message = f"Left out {counted(len(rows), 'row')} {reason}{', the first of them here' * (len(rows) > 1)}."
            self.notes.append(Finding(severity, f"{message} {advice}".strip(), self._sheet.name, int(rows[0]) + 1))
            self.left_out.append(LeftOut(reason, rows))
            self.rows = self.rows[~unwanted]

    def _leave_out_layout(self) -> None:
        """Leaves out titles, empty rows, repeated headers, the rest of merged records, and totals."""
        header, columns = self._header, self._grid.columns
        blanks = [cells.blank() for cells in columns]
        filled = ~np.logical_and.reduce(blanks)
        if len(titles := np.flatnonzero(filled[: header.row + 1 - header.height])):
            self.notes.append(
                Finding("notice", f"Left out {counted(len(titles), 'row')} above the header.", self._sheet.name, 1)
            )
            self.left_out.append(LeftOut("above the header", titles))
        self.rows = self.rows[self.rows <= np.flatnonzero(filled).max(initial=0)]
        self._leave_out(~filled[self.rows], "notice", "with nothing in")
        used = [at for name, at in header.positions.items() if not self._sheet.column(name).ambiguous]
        if header.row != NO_HEADER:
            repeats = [columns[at].indices[self.rows] == columns[at].indices[header.row] for at in used]
            self._leave_out(np.logical_and.reduce(repeats), "notice", "repeating the header")
            self._check_one_header()
        self._leave_out_rules()
        self._leave_out_merged(blanks, [at for at in used if at != header.positions.get("name")])
        self._leave_out_totals()
        unused = np.logical_and.reduce([blanks[at][self.rows] for at in used])
        self._leave_out(unused, "notice", "with cells only in columns that are not read")

    def _check_one_header(self) -> None:
        """Refuses a table that goes on below another header, as two exports pasted together may."""
        titles, required = set(self._header.titles) - {""}, self._sheet.required
        if len(required) < 2 or not titles:
            return
        is_header = np.ones(len(self.rows), bool)
        for name in reversed(required):  # the SKUs are fewer than the orders
            is_header[is_header] = self._columns[name].take(self.rows[is_header]).where(titles.__contains__)
        is_header[is_header] = [
            len(titles.intersection(cells := self._grid.row(row))) > 0.6 * sum(cell != "" for cell in cells)
            for row in self.rows[is_header]
        ]
        if is_header.any():
            message = (
                "This row is another header, with other columns. Put the rows from here on into a file of their own."
            )
            raise InputError([Finding("error", message, self._sheet.name, int(self.rows[is_header][0]) + 1)])

    def _leave_out_rules(self) -> None:
        ruled = [cells for cells in self._grid.columns[:2] if _RULE.search(joined_text(cells.distinct))]
        if ruled and self._grid.separator:
            drawn = np.logical_or.reduce([cells.where(_RULE.fullmatch)[self.rows] for cells in ruled])
            self._leave_out(drawn & ~self.cells("sku").where(name_key), "notice", "with only a line across")

    def _leave_out_merged(self, blanks: list[Flags], positions: list[int]) -> None:
        """Leaves out the rows that add nothing to cells merged down from above. A name may go on in them."""
        if not len(self._grid.merged):
            return
        carried = [self._grid.carried(at)[self.rows] for at in positions]
        adds_nothing = [own | blanks[at][self.rows] for own, at in zip(carried, positions, strict=True)]
        continued = np.logical_and.reduce(adds_nothing) & np.logical_or.reduce(carried)
        if "sku" in self._header.positions and has_lines_to_pick(self._sheet):
            continued &= self._grid.carried(self._header.positions["sku"])[self.rows] | self._rough("sku").blank()
        self._leave_out(continued, "notice", "continuing a merged record")

    def _leave_out_totals(self) -> None:
        sheet, positions = self._sheet, self._header.positions
        codes = [each.name for each in sheet.columns if each.required and each.kind in (Kind.SKU, Kind.CODE)]
        if sheet is NEXT_WAVE and "order" in positions:  # a total stands out by its order as it does in the history
            codes = list(ORDERS.required)
        codes = codes or list(sheet.required)  # a sheet of numbers alone has its label among them, or beside them
        numbers = [each.name for each in sheet.columns if each.kind in (Kind.WHOLE, Kind.NUMBER)]
        taken = [positions.get(name) for name in (*codes, "name")]
        others = [cells for at, cells in enumerate(self._grid.columns) if at not in taken]
        totals = find_totals(
            [self._rough(name) for name in codes],
            self._rough("sku"),
            self._rough("name"),
            [Cells(cells.indices[self.rows], cells.distinct) for cells in others],
            lambda: [self.amounts(name) for name in numbers if name in positions],
        )
        message = "This row may be a total, but was read as data. Delete it if it is one."
        self.notes += row_findings("warning", sheet.name, None, self.rows[totals.possible] + 1, repeat(message))
        self._leave_out(totals.certain, "notice", "with totals")

    def _check_extra_cells(self) -> None:
        """Refuses a text file with a few cells past its last header, which mean that a separator split a cell."""
        last = max((at for at, title in enumerate(self._header.titles) if title), default=len(self._grid.columns) - 2)
        if not self._grid.separator or max(last, *self._header.positions.values()) > last:
            return
        if last + 1 == len(self._grid.columns):  # the header runs on beyond the sample that gave the width
            return
        overlong = self.rows[~self._grid.columns[last + 1].blank()[self.rows]]
        if len(overlong) and (self._grid.separator == "," or 2 * len(overlong) <= len(self.rows)):
            raise InputError(row_findings("error", self._sheet.name, None, overlong + 1, repeat(TOO_MANY_CELLS)))

    def _fill_groups(self) -> None:
        """Gives each row the order, or other group, that a report names on its first row only."""
        names = [name for name in GROUP_COLUMNS.get(self._sheet.name, ()) if name in self._columns]
        if not names:
            return
        key, indices = names[0], self._columns[names[0]].indices[self.rows]
        given = ~self._columns[key].blank()[self.rows]
        if given.all() or not on_first_line_only(indices, given):
            return
        firsts = self.rows[np.maximum.accumulate(np.where(given, np.arange(len(given)), 0))]
        below = ~given & (np.cumsum(given) > 0)
        if not below.any() or self._has_other_days(firsts, below):
            return
        # Many gaps, and a second column with just the same, show a report's layout rather than missing numbers.
        is_layout = (
            below.mean() > 0.25
            and sum(np.array_equal(cells.blank()[self.rows], ~given) for cells in self._grid.columns) > 1
        )
        for name in names:
            gaps = below & self._columns[name].blank()[self.rows]
            self._columns[name] = self._columns[name].put(self.rows[gaps], self._columns[name].take(firsts[gaps]))
        message = f"Read {counted(int(below.sum()), 'row')} with no {key} as part of the {key} above."
        advice = "" if is_layout else f" If that is wrong, fill in each one's {key}, and import the file again."
        row, title = int(self.rows[below][0]) + 1, self._header.title(self._header.positions[key])
        self.notes.append(Finding("notice" if is_layout else "warning", message + advice, self._sheet.name, row, title))
        if has_lines_to_pick(self._sheet):
            self._leave_out_frames(given, below)

    def _leave_out_frames(self, given: Flags, below: Flags) -> None:
        """Leaves out the rows that open or sum each order, where its number stands on its first row only."""
        amounts = self.amounts("quantity")
        has_no_line = self._rough("sku").blank() | (np.isnan(amounts) & ~np.isnan(amounts[below]).all())
        opening = given & np.append(below[1:], False) & has_no_line
        opening &= 2 * opening.sum() > given.sum()
        totals = unlabelled_totals(given, amounts)[~opening]
        self._leave_out(opening, "notice", "opening an order, with no line of their own")
        self._leave_out(totals, "warning", "summing the lines of their order")

    def _has_other_days(self, firsts: Longs, below: Flags) -> bool:
        """Tells whether most rows without an order number have another day than the order above them."""
        if "date" not in self._columns:
            return False
        indices, cells = self._columns["date"]
        days = Cells(indices, parse(cells, ORDERS.column("date"), self._source.notation)).to_floats() // DAY
        return bool(np.mean(abs(days[self.rows[below]] - days[firsts[below]]) > 0) > 0.5)

    def _leave_out_unpicked(self) -> None:
        self._leave_out(self._rough("sku").blank(), "warning", "without a SKU")
        returns = self.amounts("quantity") <= 0
        if 2 * returns.sum() <= len(returns):
            self._leave_out(returns, "notice", RETURNS)
            return
        advice = "That is most of the file. If it shows what was picked as negative, remove the minus signs in Excel."
        self._leave_out(returns, "warning", RETURNS, advice)
