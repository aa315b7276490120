"""Remembers how files with the same headers were read before."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.reading.headers import NO_HEADER, READABLE_SHEETS, SEARCHED_ROWS, sheet_named
from engine.reading.lists.sheets import has_order_lines
from engine.reading.options import Reading
from engine.reading.sources import Source
from engine.site.cells.values import name_key
from engine.site.schema import DELIVERIES, NEXT_WAVE, SKUS

MAX_MAPPINGS = 200


class SavedMappings:
    """These record, for each header row seen, the sheet, the columns and the notation that it was read with."""

    def __init__(self, text: str = "") -> None:
        self._by_header: dict[str, Any] = {}
        with suppress(ValueError, TypeError):
            self._by_header = dict(json.loads(text))

    @property
    def text(self) -> str:
        """Gives the latest mappings as JSON, which the preferences store and the constructor takes."""
        return json.dumps(dict(list(self._by_header.items())[-MAX_MAPPINGS:]))

    def remember(self, sources: Sequence[Source]) -> None:
        for source in sources:
            if source.sheet and source.header.row != NO_HEADER:
                self._by_header.pop(key := _header_key(source, source.header.row), None)
                self._by_header[key] = {
                    "sheet": source.sheet.name,
                    "columns": dict(source.header.positions),
                    "dates": source.notation.dates,
                    "decimal": source.notation.decimal,
                    "chosen": sorted(source.header.settled),
                }

    def apply_to(self, source: Source) -> Source:
        """Returns the source as a file with its headers was last read.

        A source that is skipped or ambiguous stays so, as it may be a copy of another.
        """
        for row in range(min(source.grid.height, SEARCHED_ROWS)) if source.sheet else ():
            with suppress(KeyError, TypeError):
                known = self._by_header[_header_key(source, row)]
                named, sheet = sheet_named(source.grid.name, other_names=False), READABLE_SHEETS[known["sheet"]]
                if {source.sheet, sheet} == {SKUS, DELIVERIES} and not source.other_sheets:
                    return source  # the two may well have the same headers, and this one is plain without them
                if named in (None, sheet) or (has_order_lines(named) and has_order_lines(sheet)):
                    return _with_mapping(source, row, known)
        return source


def _with_mapping(source: Source, row: int, known: dict[str, Any]) -> Source:
    """Applies the user's own choices. The other columns are chosen afresh, by the cells of this file."""
    read = source.read_as(READABLE_SHEETS[known["sheet"]], Reading(header_row=row + 1))
    header, columns = read.header, known["columns"]
    for name in known.get("chosen", ()):
        header = header.with_choice(name, columns.get(name))
    for name, position in [] if "chosen" in known else columns.items():
        # An older entry does not tell the user's choices from guesses, which went by the titles alone.
        if header.positions.get(name, position) == position:
            header = header.with_choice(name, position)
        else:
            others = {other: at for other, at in header.positions.items() if other != name}
            header = header._replace(
                positions=others, doubts={**header.doubts, name: (header.positions[name], position)}
            )
    notation = read.notation._replace(dates=known["dates"], decimal=known["decimal"])
    return replace(read, header=header, notation=notation, copies=source.copies)


def _header_key(source: Source, row: int) -> str:
    apart = "next wave:" * (source.sheet is NEXT_WAVE)  # as it often has the very headers of the history
    return apart + "|".join(map(name_key, source.grid.row(row))).rstrip("|")
