"""A crew's work list, in the form that the workbook, the printout and the report all lay out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from engine.wording import counted


class Content(Enum):
    """The content of a column decides how it is set. A single code is never wrapped, so that it stays whole."""

    CODE = auto()
    PLACE = auto()  # a code that the crew goes to, which stands out
    PLACES = auto()  # several such, with commas
    NUMBER = auto()
    WORDS = auto()

    @property
    def wraps(self) -> bool:
        return self in (Content.PLACES, Content.WORDS)

    @property
    def is_centred(self) -> bool:
        return self in (Content.PLACES, Content.NUMBER)


class ListColumn(NamedTuple):
    title: str
    content: Content = Content.CODE


class ListLine(NamedTuple):
    """A line is one thing to do and to tick off. A cell that has nothing to say is a blank text."""

    cells: tuple[Any, ...]
    stands_out: bool = False


class ListBlock(NamedTuple):
    """A block is lines that belong together, such as a chain of moves. It stays on one page if a page can hold it."""

    lines: Sequence[ListLine]
    heading: str = ""


SKU_COLUMNS = (ListColumn("SKU"), ListColumn("Product", Content.WORDS))
NOTE_COLUMN = ListColumn("Note", Content.WORDS)


@dataclass(frozen=True, kw_only=True)
class CrewList:
    """A crew list tells one crew what to do, line by line, in the warehouse's own codes."""

    title: str  # also the name of its sheet
    crew: str  # who carries it, as in "the movers"
    instructions: str  # stand on every page, as pages are handed out singly
    columns: Sequence[ListColumn]
    blocks: Sequence[ListBlock]
    warnings: Sequence[str] = ()

    @property
    def line_count(self) -> int:
        return sum(len(block.lines) for block in self.blocks)

    @property
    def about(self) -> str:
        return f"{counted(self.line_count, 'line')} for {self.crew}"

    def column_texts(self) -> list[list[str]]:
        """Returns each column's cells as they are printed."""
        rows = (line.cells for block in self.blocks for line in block.lines)
        return [list(map(printed, cells)) for cells in zip(*rows, strict=True)]

    def without_blank_columns(self) -> "CrewList":
        """Leaves out the columns that no line fills, such as quantities that the site does not know."""
        kept = [at for at, texts in enumerate(self.column_texts()) if any(texts)]

        def narrowed(line: ListLine) -> ListLine:
            return ListLine(tuple(line.cells[at] for at in kept), line.stands_out)

        blocks = [ListBlock(list(map(narrowed, block.lines)), block.heading) for block in self.blocks]
        return replace(self, columns=[self.columns[at] for at in kept], blocks=blocks)

    def shortened(self, lines: int) -> "CrewList":
        """Returns the list up to the end of the block in which it reaches so many lines."""
        blocks = []
        for block in self.blocks:
            if lines > 0:
                blocks.append(block)
            lines -= len(block.lines)
        return replace(self, blocks=blocks)


def printed(cell: Any) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:,.12g}"


def lines_of(table: pd.DataFrame) -> list[ListLine]:
    return [ListLine(tuple(row)) for row in table.astype(object).where(table.notna(), "").to_numpy().tolist()]


def blocks_of(lines: Sequence[ListLine], keys: Iterable[Any] | None = None) -> list[ListBlock]:
    """Makes a block of each run of lines with the same key or, without keys, of each line."""
    keyed = zip(range(len(lines)) if keys is None else keys, lines, strict=True)
    return [ListBlock([line for _, line in run]) for _, run in groupby(keyed, key=lambda pair: pair[0])]


def plain_list(title: str, table: pd.DataFrame) -> CrewList:
    """Makes a list of a table as it stands, for a planner that words none of its own."""
    columns = [
        ListColumn(
            str(name).replace("_", " ").capitalize().replace("Sku", "SKU"),
            Content.NUMBER if pd.api.types.is_numeric_dtype(cells) else Content.CODE,
        )
        for name, cells in table.items()
    ]
    instructions = "Work from the top, and tick off each line."
    return CrewList(
        title=title, crew="the crew", instructions=instructions, columns=columns, blocks=blocks_of(lines_of(table))
    )
