"""Decides which grid is which sheet."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache, partial

from engine.errors import InputError
from engine.reading.grid import Grid
from engine.reading.headers import names_next_wave, sheet_named
from engine.reading.options import Reading, column_meant
from engine.reading.recognition.deliveries import names_delivery
from engine.reading.recognition.kinds import Company, as_pick_list, best_reading, has_sure_titles
from engine.reading.recognition.samples import loose_key
from engine.reading.sources import GUIDE_SHEET, Source
from engine.site.cells.values import name_key
from engine.site.draft import EMPTY_SHEETS, Draft
from engine.site.schema import DELIVERIES, LEVELS, NEXT_WAVE, ORDERS, PODS, Sheet
from engine.wording import listed


def recognise(grids: Sequence[Grid], reading: Reading, joining: Draft | None = None) -> list[Source]:
    """Decides which sheet each grid is: as `reading` says, else by its name, else by its headers and cells.

    `joining` is the site that the grids may be added to.
    """
    notations = (grid.notation._replace(dates=reading.dates, decimal=reading.decimal) for grid in grids)
    sources = [Source(grid, notation=notation) for grid, notation in zip(grids, notations, strict=True)]
    unnamed = [at for at, grid in enumerate(grids) if _is_unnamed(grid, grids, reading)]
    filled = [at for at, grid in enumerate(grids) if grid.has_cells and grid.name != GUIDE_SHEET]
    joining = joining or Draft("")
    pods = EMPTY_SHEETS[PODS.name] if joining[PODS.name].assumption else joining[PODS.name]
    # Each is read in the light of those before it, and then once more in the light of all.
    for at in filled + filled[:-1]:
        others = [each for each in sources if each.sheet and each is not sources[at]]
        source = replace(sources[at], known_skus=cache(partial(_sku_keys, others, joining)))
        if at in unnamed:
            is_alone = sum(grids[other].file == grids[at].file for other in filled) == 1
            has_orders = ORDERS.name in joining.filled or any(
                each.sheet is ORDERS and not each.other_sheets and _differ(each, source) for each in others
            )
            company = Company(has_orders, is_alone, pods, bool(joining.layout.picks))
            sources[at] = source if source.grid.hidden else best_reading(source, reading, company)
        else:
            sources[at] = source.read_as(_given_sheet(source.grid, grids, reading, sources[at - 1]), reading)
    for file in dict.fromkeys(grid.file for grid in grids):
        _resolve_guesses(sources, [at for at in unnamed if at in filled and grids[at].file == file], reading)
    for at, source in enumerate(sources):
        if source.sheet is ORDERS and source.is_usable and not _chosen_names(source.grid, grids, reading):
            sources[at] = as_pick_list(source, reading)
    _check_options_met(sources, reading)
    return sources


def _sku_keys(sources: Sequence[Source], joining: Draft) -> frozenset[str]:
    columns = [each.grid.columns[at] for each in sources if (at := each.position("sku")) is not None]
    columns += [sheet.columns["sku"] for sheet in joining.sheets.values() if "sku" in sheet.columns]
    return frozenset(loose_key(code) for cells in columns for code in cells.distinct) - {""}


def _differ(one: Source, other: Source) -> bool:
    """Tells whether two grids are of different kinds, unlike the exports of two months."""
    row = one.header.row
    return not 0 <= row < other.grid.height or one.grid.row(row) != other.grid.row(row)


def _keys(grid: Grid, grids: Sequence[Grid]) -> list[str]:
    """Returns the names by which `Reading.sheet` may refer to a grid."""
    alone = sum(other.file == grid.file and other.has_cells for other in grids) == 1
    return [name_key(name) for name in (grid.name, *((grid.file.name, grid.file.stem) if alone else ()))]


def _chosen_names(grid: Grid, grids: Sequence[Grid], reading: Reading) -> list[str]:
    chosen = {name_key(name): sheet for name, sheet in reading.sheet.items()}
    keys = _keys(grid, grids)  # only its name tells a next wave from orders, so that counts as a choice
    return [chosen[key] for key in keys if key in chosen] or [NEXT_WAVE.name] * any(map(names_next_wave, keys))


def _is_unnamed(grid: Grid, grids: Sequence[Grid], reading: Reading) -> bool:
    if _chosen_names(grid, grids, reading) or grid.continues_previous:
        return False
    named = sheet_named(grid.name, other_names=False)
    if named is DELIVERIES:  # many a program calls its outbound order lines so
        return Source(grid).read_as(ORDERS, reading).is_usable
    # Stock has levels too, so this name counts only with the sheet's columns.
    return named is None or (named is LEVELS and not Source(grid).read_as(LEVELS, reading).is_usable)


def _given_sheet(grid: Grid, grids: Sequence[Grid], reading: Reading, previous: Source) -> Sheet | None:
    if names := _chosen_names(grid, grids, reading):
        return sheet_named(names[0])
    return sheet_named(grid.name, other_names=False) or previous.sheet


def _resolve_guesses(sources: list[Source], unnamed: list[int], reading: Reading) -> None:
    """Drops or questions the guesses for one file's worksheets, where one may be a copy or a summary of another."""
    if not unnamed:
        return
    file = sources[unnamed[0]].grid.file
    named = {each.sheet for at, each in enumerate(sources) if each.grid.file == file and at not in unnamed} - {None}
    guesses = [sources[at] for at in unnamed]
    if any(guess.sheet is ORDERS and has_sure_titles(guess) for guess in guesses):
        # Beside those, a worksheet with only a "Document No." is more likely one of receipts or credit notes.
        guesses = [
            each.read_as(None, reading) if each.sheet is ORDERS and not has_sure_titles(each) else each
            for each in guesses
        ]
    for at, guess in zip(unnamed, guesses, strict=True):
        sources[at] = guess
        rivals = tuple(other.grid.name for other in guesses if other.sheet is guess.sheet)
        by_name = guess.sheet is ORDERS or guess.sheet is sheet_named(guess.grid.name)
        by_name |= guess.sheet is DELIVERIES and names_delivery(guess.grid.name)
        if guess.sheet in named or (named and not by_name):
            sources[at] = guess.read_as(None, reading)
        elif guess.sheet and len(rivals) > 1:
            sources[at] = replace(guess, copies=rivals)
    if not named and not any(guess.sheet for guess in guesses):
        longest = max(unnamed, key=lambda at: (not sources[at].grid.hidden, sources[at].grid.height))
        # The complaint about its headers will say what is missing.
        sources[longest] = sources[longest].read_as(sheet_named(sources[longest].grid.name) or ORDERS, reading)


def _check_options_met(sources: Sequence[Source], reading: Reading) -> None:
    """Raises InputError if `reading` names a file, a worksheet or a header that is not there."""
    grids = [source.grid for source in sources]
    for name in reading.sheet:
        if not any(name_key(name) in _keys(grid, grids) for grid in grids):
            raise InputError(f"No file or sheet is named '{name}'. There are {listed([g.name for g in grids], 12)}.")
    for key, title in reading.map.items():
        meant = [(each, ours) for each in sources if each.sheet and (ours := column_meant(key, each.sheet))]
        if title and not any(name in each.header.settled for each, name in meant):
            titles = [each for source, _ in meant for each in source.header.titles if each]
            nearest = sorted(titles, key=lambda each: -SequenceMatcher(None, name_key(title), name_key(each)).ratio())
            found = listed([f"'{each}'" for each in (titles if len(titles) <= 12 else nearest)], 12)
            raise InputError(
                f"No column is headed '{title}', to be read as {key}. The headers read {found or 'otherwise'}."
            )
