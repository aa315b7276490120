"""Recognises sheets by name and columns by header, however they are cased or punctuated."""

from typing import NamedTuple

from engine.site.grid import Grid
from engine.site.schema import SHEETS, Sheet

SEARCHED_ROWS = 30  # titles and notes may stand above the header


class Header(NamedTuple):
    row: int
    positions: dict[str, int]  # our column name -> its place in the grid
    missing: list[str]
    repeated: list[str]


def plain(text: object) -> str:
    return "".join(filter(str.isalnum, str(text).casefold()))


def sheet_named(name: str) -> Sheet | None:
    return next((sheet for sheet in SHEETS.values() if plain(sheet.name) == plain(name)), None)


def find_header(grid: Grid, sheet: Sheet) -> Header:
    """The first row that names every required column, else the one that comes closest."""
    candidates = (_match(grid, row, sheet) for row in range(min(grid.height, SEARCHED_ROWS)))
    return min(candidates, key=lambda header: len(header.missing))


def _match(grid: Grid, row: int, sheet: Sheet) -> Header:
    titles = [plain(cell) for cell in grid.row(row)]
    positions, repeated = {}, []
    for column in sheet.columns:
        title = next((name for name in map(plain, (column.name, *column.aliases)) if name in titles), None)
        if title is not None:
            positions[column.name] = titles.index(title)
            if titles.count(title) > 1:
                repeated.append(column.name)
    return Header(row, positions, [name for name in sheet.required if name not in positions], repeated)
