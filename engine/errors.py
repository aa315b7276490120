"""What can be wrong with the input, and the exceptions that carry it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.arrays import Longs
from engine.wording import counted

Severity = Literal["error", "warning", "notice"]
LISTED_ROWS = {"error": 100, "warning": 20, "notice": 20}  # of one fault in one column; the rest are counted


@dataclass(frozen=True)
class Finding:
    """A finding is one thing to tell the user about their data.

    Attributes:
        severity: An "error" stops planning. A "warning" looks wrong, and a "notice" says what was assumed or left out.
        message: What was found, and its remedy.
        sheet: The sheet that it is about, if any.
        row: The row, counted from 1 as Excel does.
        column: The column's title.

    Example:
        >>> str(Finding("error", "Type a number.", "Orders", 7, "quantity"))
        'Orders, row 7, column quantity: Type a number.'
    """

    severity: Severity
    message: str
    sheet: str | None = None
    row: int | None = None
    column: str | None = None

    @property
    def place(self) -> str:
        parts = (self.sheet, self.row and f"row {self.row}", self.column and f"column {self.column}")
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def row_findings(
    severity: Severity, sheet: str, column: str | None, rows: Longs, messages: Iterable[str]
) -> list[Finding]:
    """Makes a finding for each of the first rows, and one that counts the others. Later messages are not read."""
    most = LISTED_ROWS[severity]
    found = [Finding(severity, text, sheet, row, column) for row, text in zip(rows[:most].tolist(), messages)]  # noqa: B905
    if len(rows) > most:
        message = f"The same goes for {counted(len(rows) - most, 'more row')}, from this one on."
        found.append(Finding(severity, message, sheet, int(rows[most]), column))
    return found


class SlotwiseError(Exception):
    """This is the base of Slotwise's own errors, whose messages are written for the user."""


class InputError(SlotwiseError):
    """A file, a cell or an option is unusable. `findings` has each place and its remedy."""

    def __init__(self, findings: str | Iterable[Finding]) -> None:
        self.findings = (Finding("error", findings),) if isinstance(findings, str) else tuple(findings)
        super().__init__("\n".join(str(found) for found in self.findings if found.severity == "error"))


class NoFeasiblePlan(SlotwiseError):
    """The data is sound, but no plan obeys it."""


class TooLittleRoom(NoFeasiblePlan):
    """Only a part of the work finds room, which the option `what_fits` would plan. `shortage` says what is short."""

    def __init__(self, shortage: str) -> None:
        super().__init__(f"{shortage}\nTo plan what fits and list the rest, give --what-fits.")
        self.shortage = shortage


class OutputError(SlotwiseError):
    """A file could not be written; what was there before is untouched."""


class Cancelled(SlotwiseError):
    """The work was stopped on request, before there was anything to keep."""
