"""Remembers how files with the same headers were read before."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.reading.headers import NO_HEADER, READABLE_SHEETS, SEARCHED_ROWS, sheet_named
from engine.reading.options import Reading
from engine.reading.sources import Source
from engine.site.cells.values import name_key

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
                }

    def apply_to(self, source: Source) -> Source:
        """Returns the source as a file with its headers was last read.

        A source that is skipped or ambiguous stays so, as it may be a copy of another.
        """
        for row in range(min(source.grid.height, SEARCHED_ROWS)) if source.sheet else ():
            with suppress(KeyError, TypeError):
                known = self._by_header[_header_key(source, row)]
                if sheet_named(source.grid.name, other_names=False) in (None, READABLE_SHEETS[known["sheet"]]):
                    return _with_mapping(source, row, known)
        return source


def _with_mapping(source: Source, row: int, known: dict[str, Any]) -> Source:
    read = source.read_as(READABLE_SHEETS[known["sheet"]], Reading(header_row=row + 1))
    return replace(
        read,
        header=read.header._replace(positions=known["columns"], repeated=()),
        notation=read.notation._replace(dates=known["dates"], decimal=known["decimal"]),
        ambiguity=source.ambiguity,
    )


def _header_key(source: Source, row: int) -> str:
    return "|".join(map(name_key, source.grid.row(row))).rstrip("|")
