"""Remembers how files with the same headers were read before."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.reading.headers import NO_HEADER, READABLE, SEARCHED_ROWS, sheet_named
from engine.reading.sources import Reading, Source
from engine.site.cells.values import plain

MOST_LAYOUTS = 200


class Memory:
    """Its `text` is for the user's preferences."""

    def __init__(self, text: str = "") -> None:
        self._layouts: dict[str, Any] = {}
        with suppress(ValueError, TypeError):
            self._layouts = dict(json.loads(text))

    @property
    def text(self) -> str:
        return json.dumps(dict(list(self._layouts.items())[-MOST_LAYOUTS:]))

    def note(self, sources: Sequence[Source]) -> None:
        for source in sources:
            if source.sheet and source.header.row != NO_HEADER:
                self._layouts.pop(key := _layout(source, source.header.row), None)
                self._layouts[key] = {
                    "sheet": source.sheet.name,
                    "columns": dict(source.header.positions),
                    "dates": source.spelling.dates,
                    "decimal": source.spelling.decimal,
                }

    def recalled(self, source: Source) -> Source:
        """A sheet that was passed over, or is in doubt, stays so: it may be a copy."""
        for row in range(min(source.grid.height, SEARCHED_ROWS)) if source.sheet else ():
            with suppress(KeyError, TypeError):
                known = self._layouts[_layout(source, row)]
                if sheet_named(source.grid.name, other_names=False) in (None, READABLE[known["sheet"]]):
                    return _as_before(source, row, known)
        return source


def _as_before(source: Source, row: int, known: dict[str, Any]) -> Source:
    read = source.read_as(READABLE[known["sheet"]], Reading(header_row=row + 1))
    return replace(
        read,
        header=read.header._replace(positions=known["columns"], repeated=()),
        spelling=read.spelling._replace(dates=known["dates"], decimal=known["decimal"]),
        doubt=source.doubt,
    )


def _layout(source: Source, row: int) -> str:
    return "|".join(map(plain, source.grid.row(row))).rstrip("|")
