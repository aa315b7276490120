"""Finds the row, or the two rows, that head a grid's columns."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate, takewhile
from typing import NamedTuple

from engine.reading.grid import Grid, column_letters
from engine.reading.headers import NO_HEADER, SEARCHED_ROWS, Header
from engine.reading.recognition.columns import with_columns
from engine.reading.recognition.evidence import KnownSkus
from engine.reading.recognition.titles import CONVINCING, IN_BRACKETS, OWN_NAME, title_scores
from engine.reading.recognition.words import UNKNOWN, meanings_of
from engine.site.cells.notation import as_text
from engine.site.cells.values import name_key
from engine.site.schema import Sheet


class _TitleRow(NamedTuple):
    row: int
    height: int
    titles: list[list[str]]  # the possible titles of each position, the fullest first
    is_surely_two: bool = False


def find_header(
    grid: Grid, sheet: Sheet, mapping: Mapping[str, str], row: int | None = None, known_skus: KnownSkus = frozenset
) -> Header:
    """Returns the header in `row`, or else in the first of the rows whose titles suit the sheet best.

    For any of our columns, `mapping` may give its title or its letter in the file, or "" to leave it unread.
    """
    top = [[as_text(cell) for cell in grid.row(at)] for at in range(min(grid.height, 2 * SEARCHED_ROWS))]
    names = [column.name for column in sheet.columns]
    if top and not (row or mapping) and top[0] == names + [""] * (len(top[0]) - len(names)):
        # Slotwise wrote this header, so there is nothing to guess.
        return Header(0, top[0], {name: at for at, name in enumerate(names)}, settled=frozenset(names))
    rows = range(min(grid.height, SEARCHED_ROWS)) if row is None else [min(row, grid.height - 1)]

    def faults(candidate: _TitleRow) -> tuple[int, ...]:
        is_title = _has_header_below(candidate, top)
        named = {} if is_title else _named_columns(sheet, mapping, candidate, top)
        filled = 0 if is_title else sum(bool(titles[0]) for titles in candidate.titles)
        return (
            len(set(sheet.required) - named.keys()),
            -len(named),
            not (named and candidate.is_surely_two),
            -round(sum(named.values())),
            -min(2, filled),
        )

    best = min((each for at in rows for each in _title_rows(grid, at)), key=faults, default=None)
    if best is None:
        return Header(NO_HEADER, [], {})
    mapped = _mapped(mapping, best.titles)
    header = Header(
        best.row,
        [titles[0].strip() for titles in best.titles],
        {name: places[0] for name, places in mapped.items() if len(places) == 1},
        best.height,
        settled=frozenset(mapped) | {name for name, title in mapping.items() if not title},
    )
    header = with_columns(grid, sheet, header, best.titles, known_skus)
    twice = {name: tuple(places) for name, places in mapped.items() if len(places) > 1}
    return header._replace(doubts={**header.doubts, **twice})


def _title_rows(grid: Grid, row: int) -> Iterator[_TitleRow]:
    """Yields the row as a header alone, and as the lower of two rows."""
    if row == NO_HEADER:
        yield _TitleRow(row, 0, [[""] for _ in grid.columns])
        return
    own = [as_text(cell) for cell in grid.row(row)]
    yield _TitleRow(row, 1, [[title] for title in own])
    if row > 0 and all(isinstance(cell, str) and not cell.isdigit() for cell in grid.row(row)):
        above = [as_text(cell) for cell in grid.row(row - 1)]
        groups = accumulate(above, _merged_title)
        continues = _continues_titles(above, own)
        if continues or any(upper and lower in ("", upper) for upper, lower in zip(above, own, strict=True)):
            parts = zip(groups, above, own, strict=True)
            titles = [[f"{group} {low}", low] if low not in ("", top) else [top] for group, top, low in parts]
            yield _TitleRow(row, 2, titles, continues)


def _continues_titles(above: list[str], own: list[str]) -> bool:
    """Tells whether a row is mostly words of titles, as "Number, Code" is below "Order, Item"."""
    known = sum(bool(meanings) and UNKNOWN not in meanings for meanings in map(meanings_of, own))
    return (
        known >= max(2, 0.6 * sum(map(bool, own))) and not _has_digits(above + own) and sum(map(bool, above)) >= known
    )


def _merged_title(left: str, title: str) -> str:
    """Carries a title to the right, as a cell that spans several columns has its text only in the first."""
    return title or left


def _mapped(mapping: Mapping[str, str], titles: list[list[str]]) -> dict[str, list[int]]:
    """Returns the positions that bear each title or letter in `mapping`, where there are any."""

    def places(wanted: str) -> list[int]:
        for shorten in (False, True):  # "Qty (pcs)" counts as "Qty", unless another column is that
            keys = ({name_key(IN_BRACKETS.sub("", each) if shorten else each) for each in own} for own in titles)
            if found := [at for at, own in enumerate(keys) if name_key(wanted) in own - {""}]:
                return found
        return [at for at in range(len(titles)) if column_letters(at) == wanted]

    return {name: found for name, title in mapping.items() if (found := places(title))}


def _named_columns(
    sheet: Sheet, mapping: Mapping[str, str], candidate: _TitleRow, top: list[list[str]]
) -> dict[str, float]:
    """Returns the score of each column that a row names, by its titles alone."""
    mapped = _mapped(mapping, candidate.titles)
    named, taken = dict.fromkeys(mapped, OWN_NAME), {places[0] for places in mapped.values()}
    scores = title_scores(sheet, candidate.titles)
    # A mapping without a sheet's name holds only where its title is found.
    unmapped = [name for name in scores if name not in mapped and mapping.get(name) != ""]
    found = [(score, name, at) for name in unmapped for at, score in scores[name].items()]
    for score, name, at in sorted(found, reverse=True):
        if score >= CONVINCING and name not in named and at not in taken and not _is_data(candidate, at, top):
            named[name] = score
            taken.add(at)
    return named


def _has_header_below(candidate: _TitleRow, top: list[list[str]]) -> bool:
    """Tells whether a longer row of words comes before the data, as it does below "Sorted by: Order, Item"."""
    below = top[candidate.row + 1 :]
    between = list(takewhile(lambda cells: not _has_digits(cells), below))
    width = sum(bool(titles[0]) for titles in candidate.titles)
    return len(between) < min(len(below), 6) and any(sum(map(bool, cells)) > width for cells in between)


def _is_data(candidate: _TitleRow, position: int, top: list[list[str]]) -> bool:
    """Tells whether a cell that reads like a title is a value, as "Order" is in a column of document types."""
    if not 0 <= candidate.row < len(top) or not _has_digits(own := top[candidate.row]):
        return False
    rows = [cells for cells in top if _has_digits(cells) and cells != own]
    if own[position] and sum(cells[position] == own[position] for cells in rows) > len(rows) / 5:
        return True
    above = top[candidate.row - 1] if candidate.row and candidate.height == 1 else []
    # A row of numbers and words stands below a row of only words that is as long.
    return any(map(str.isdigit, own)) and not _has_digits(above) and sum(map(bool, above)) >= sum(map(bool, own))


def _has_digits(cells: list[str]) -> bool:
    return any(re.search(r"\d", cell) for cell in cells)
