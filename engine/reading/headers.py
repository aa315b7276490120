"""The sheets that can be read, and the header that says where a grid has their columns."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from engine.reading.grid import column_letters
from engine.reading.lists.sheets import LISTS
from engine.reading.recognition.titles import PLAIN_TITLE, title_scores
from engine.reading.recognition.words import VOCABULARY
from engine.site.cells.values import name_key
from engine.site.schema import NEXT_WAVE, SHEETS, Sheet

SEARCHED_ROWS = 30  # titles and notes may stand above the header
NO_HEADER = -1
READABLE_SHEETS = {**SHEETS, **LISTS}

_OTHER_NAMES = {name: tuple(map(name_key, others.split(","))) for name, others in VOCABULARY["sheets"].items()}


class Header(NamedTuple):
    """A header says where a grid's titles are, and which of our columns each one names."""

    row: int  # the lower row, if it has two
    titles: list[str]  # by position in the grid
    positions: Mapping[str, int]  # by our column's name, as are the following
    height: int = 1
    doubts: Mapping[str, tuple[int, ...]] = MappingProxyType({})  # the positions among which the user must choose
    settled: frozenset[str] = frozenset()  # the columns that the user has chosen, or chosen to leave unread

    def missing(self, sheet: Sheet) -> list[str]:
        """Lists the sheet's required columns for which there is no candidate."""
        return [name for name in sheet.required if name not in self.positions and name not in self.doubts]

    def title(self, position: int) -> str:
        return self.titles[position] or column_letters(position)

    def only_for(self, sheet: Sheet) -> "Header":
        """Returns the header without the columns that this sheet does not have."""
        own = {column.name for column in sheet.columns}
        return self._replace(
            positions={name: at for name, at in self.positions.items() if name in own},
            doubts={name: rivals for name, rivals in self.doubts.items() if name in own},
            settled=self.settled & own,
        )

    def with_choice(self, name: str, position: int | None) -> "Header":
        """Returns the header with the user's choice for a column, which takes that position from any other."""
        positions = {other: at for other, at in self.positions.items() if other != name and at != position}
        return self._replace(
            positions=positions if position is None else {**positions, name: position},
            doubts={other: rivals for other, rivals in self.doubts.items() if other != name},
            settled=self.settled | {name},
        )


def sheet_named(name: str, other_names: bool = True) -> Sheet | None:
    """Finds the sheet with this name or, with `other_names`, with this synonym from headers.toml."""
    wanted = name_key(name)
    others = _OTHER_NAMES if other_names else {}
    return next(
        (sheet for own, sheet in READABLE_SHEETS.items() if wanted in (name_key(own), *others.get(own, ()))), None
    )


def names_next_wave(name: str) -> bool:
    """Tells whether a name holds one of the next wave's. A daily file has a date or a number beside it."""
    return any(each in name_key(name) for each in (name_key(NEXT_WAVE.name), *_OTHER_NAMES[NEXT_WAVE.name]))


def header_positions(titles: list[str], sheet: Sheet) -> Mapping[str, int]:
    """Returns the position among these titles of each of the sheet's columns that they plainly name."""
    scores, positions = title_scores(sheet, [[title] for title in titles]), dict[str, int]()
    ranked = sorted((-score, name, at) for name, own in scores.items() for at, score in own.items())
    for score, name, at in ranked:
        if -score > PLAIN_TITLE and name not in positions and at not in positions.values():
            positions[name] = at
    return positions
