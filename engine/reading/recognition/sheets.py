"""Decides which grid is which sheet."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache, partial

import numpy as np

from engine.errors import Finding, InputError
from engine.reading.grid import Grid
from engine.reading.headers import READABLE_SHEETS, sheet_named
from engine.reading.options import Reading, column_meant
from engine.reading.recognition.samples import loose_key
from engine.reading.recognition.titles import PLAIN_TITLE, SURE_TITLE, title_score
from engine.reading.recognition.words import meanings_of
from engine.reading.sources import GUIDE_SHEET, Source
from engine.reading.stock import POD_STOCK, STOCK_LISTS
from engine.site.cells.values import name_key
from engine.site.draft import Draft
from engine.site.schema import ORDERS, SKUS, Sheet
from engine.wording import listed

# How many signs must speak against order lines, where a grid has their columns and those of another sheet too.
SIGNS_TO_ASK, SIGNS_TO_DECIDE = 2, 3
NEARLY_UNIQUE = 0.9


def recognise(grids: Sequence[Grid], reading: Reading, joining: Draft | None = None) -> list[Source]:
    """Decides which sheet each grid is: as `reading` says, else by its name, else by its headers and cells.

    `joining` is the site that the grids may be added to.
    """
    notations = (grid.notation._replace(dates=reading.dates, decimal=reading.decimal) for grid in grids)
    sources = [Source(grid, notation=notation) for grid, notation in zip(grids, notations, strict=True)]
    unnamed = [at for at, grid in enumerate(grids) if _is_unnamed(grid, grids, reading)]
    filled = [at for at, grid in enumerate(grids) if grid.has_cells and grid.name != GUIDE_SHEET]
    joining = joining or Draft("")
    # Each is read in the light of those before it, and then once more in the light of all.
    for at in filled + filled[:-1]:
        others = [each for each in sources if each.sheet and each is not sources[at]]
        source = replace(sources[at], known_skus=cache(partial(_sku_keys, others, joining)))
        if at in unnamed:
            has_orders = ORDERS.name in joining.filled or any(
                each.sheet is ORDERS and not each.other_sheet and _differ(each, source) for each in others
            )
            sources[at] = source if source.grid.hidden else _guessed(source, reading, has_orders)
        else:
            sources[at] = source.read_as(_given_sheet(source.grid, grids, reading, sources[at - 1]), reading)
    for file in dict.fromkeys(grid.file for grid in grids):
        _resolve_guesses(sources, [at for at in unnamed if at in filled and grids[at].file == file], reading)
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
    return [chosen[key] for key in _keys(grid, grids) if key in chosen] if chosen else []


def _is_unnamed(grid: Grid, grids: Sequence[Grid], reading: Reading) -> bool:
    return not (
        _chosen_names(grid, grids, reading) or sheet_named(grid.name, other_names=False) or grid.continues_previous
    )


def _given_sheet(grid: Grid, grids: Sequence[Grid], reading: Reading, previous: Source) -> Sheet | None:
    if names := _chosen_names(grid, grids, reading):
        return sheet_named(names[0])
    return sheet_named(grid.name, other_names=False) or previous.sheet


def _guessed(source: Source, reading: Reading, has_orders: bool) -> Source:
    """Returns the source as the sheet that it suits best, if any. `has_orders` says that another grid holds orders."""
    readings = {sheet: source.read_as(sheet, reading) for sheet in READABLE_SHEETS.values()}
    fitting = {sheet: read for sheet, read in readings.items() if read.is_usable and sheet is not ORDERS}
    orders, named = readings[ORDERS], sheet_named(source.grid.name)
    if POD_STOCK in fitting and "pod" not in fitting[POD_STOCK].header.positions:
        del fitting[POD_STOCK]
    if (
        SKUS in fitting
        and named is not SKUS
        and (len(fitting) > 1 or not _lists_products(fitting[SKUS], orders, has_orders))
    ):
        del fitting[SKUS]
    other = fitting.get(named) if named else None
    other = other or max(fitting.values(), key=lambda read: len(read.header.positions), default=None)
    if other and not orders.is_usable and _may_be_picks(orders, other):
        return replace(orders, other_sheet=other.sheet)
    if not orders.is_usable:
        return other or source.read_as(None, reading)
    if other is None or other.sheet is None or "order" in orders.header.settled:
        return orders
    signs = _signs_against_orders(orders, other) + has_orders
    if signs < SIGNS_TO_DECIDE:
        return replace(orders, other_sheet=other.sheet if signs >= SIGNS_TO_ASK else None)
    title = orders.header.title(orders.position("order") or 0)
    message = (
        f"Read as {other.sheet.name}, though it has the column '{title}'. "
        f'If it holds order lines, import it as Orders (--sheet "{source.grid.name}=Orders").'
    )
    return replace(other, notes=(Finding("warning", message, source.grid.file.name),))


def _may_be_picks(orders: Source, stock: Source) -> bool:
    """Tells whether a list of bins and SKUs may be picks under unknown headers, as its rows come again and again."""
    bins, skus = stock.column("location"), stock.column("sku")
    if not (bins and skus and stock.sheet and stock.sheet.name in STOCK_LISTS):
        return False
    counts_stock = stock.position("quantity") is not None and orders.position("quantity") is None
    later, same = skus.repeats_within(bins.groups)
    # The lots or serial numbers of a bin stand together in a stock list, and its picks do not.
    returns = int(np.count_nonzero(np.diff(bins.groups))) + 1 - len(bins.values)
    return not counts_stock and 2 * same > later and 4 * returns > bins.count


def _lists_products(skus: Source, orders: Source, has_orders: bool) -> bool:
    """Tells a list of products from order lines under unknown headers, which have a SKU column too."""
    codes = skus.column("sku")
    if codes is None or codes.unique_share <= NEARLY_UNIQUE:
        return False
    if any("_" in name for name in skus.header.positions):  # such a column is only ever in a list of products
        return True
    if _title_score(orders, "quantity") > PLAIN_TITLE or _title_score(orders, "date") > 7.5:
        return False
    return has_orders or bool(skus.header.positions.keys() - {"sku", "lot"})


def _title_score(source: Source, name: str) -> float:
    position = source.position(name)
    return 0 if position is None else title_score(source.header.titles[position], name)


def _signs_against_orders(orders: Source, other: Source) -> int:
    """Counts the signs that a grid with an order's number is a list of stock or of products all the same."""
    assert other.sheet
    words = meanings_of(other.grid.name) | meanings_of(other.grid.file.stem)
    signs = (_title_score(orders, "order") < SURE_TITLE) - 2 * bool(words & {"order", "sales", "pick", "shipment"})
    titles = frozenset().union(*map(meanings_of, orders.header.titles))
    signs += bool(titles & {"supplier", "receipt", "purchase"}) - bool(titles & {"customer", "pick", "shipment"})
    if other.sheet is SKUS:
        numbers = orders.column("order")
        if numbers and numbers.unique_share < NEARLY_UNIQUE:
            return signs - 1
        return signs + (sheet_named(other.grid.name) is SKUS) + any("_" in name for name in other.header.positions)
    if other.sheet.name not in STOCK_LISTS or (bins := other.column("location")) is None:
        return signs - 1 + 3 * (sheet_named(other.grid.name) is other.sheet)
    signs += 1 if bins.unique_share > NEARLY_UNIQUE else 0 if bins.unique_share > 0.6 else -2
    counts_stock = other.position("quantity") is not None and orders.position("quantity") is None
    skus = other.column("sku")
    has_empty_bins = skus is not None and skus.count < 0.95 * bins.count and bins.unique_share > NEARLY_UNIQUE
    return signs + 2 * counts_stock + has_empty_bins + 2 * bool(words & {"stock", "bin"})


def _resolve_guesses(sources: list[Source], unnamed: list[int], reading: Reading) -> None:
    """Drops or questions the guesses for one file's worksheets, where one may be a copy or a summary of another."""
    if not unnamed:
        return
    file = sources[unnamed[0]].grid.file
    named = {each.sheet for at, each in enumerate(sources) if each.grid.file == file and at not in unnamed} - {None}
    guesses = [sources[at] for at in unnamed]
    for at, guess in zip(unnamed, guesses, strict=True):
        rivals = tuple(other.grid.name for other in guesses if other.sheet is guess.sheet)
        by_name = guess.sheet is ORDERS or guess.sheet is sheet_named(guess.grid.name)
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
