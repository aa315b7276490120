"""Decides which grid is which sheet, and how each is to be read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from engine.errors import InputError
from engine.reading.grid import Grid
from engine.reading.headers import NO_HEADER, READABLE_SHEETS, Header, find_header, sheet_named
from engine.reading.options import Reading, column_meant
from engine.reading.stock import POD_STOCK
from engine.site.cells.notation import Notation
from engine.site.cells.values import name_key
from engine.site.schema import ORDERS, SKUS, Sheet
from engine.wording import listed

GUIDE_SHEET = "Guide"  # the template's own explanations


@dataclass(frozen=True, eq=False)
class Source:
    """A source is a grid together with how to read it. One without a sheet is not read."""

    grid: Grid
    sheet: Sheet | None = None
    header: Header = field(default_factory=lambda: Header(NO_HEADER, [], {}))
    notation: Notation = field(default_factory=Notation)
    ambiguity: str = ""  # why the user must say whether to read it

    def read_as(self, sheet: Sheet | None, reading: Reading) -> "Source":
        """Returns the source as this sheet, with its header found afresh."""
        if sheet is None:
            return replace(self, sheet=None, ambiguity="")
        row, mapping = None if reading.header_row is None else reading.header_row - 1, reading.mapping(sheet)
        header = find_header(self.grid, sheet, mapping, row)
        # A mapping without a sheet's name holds wherever its header is found.
        if unmet := {name for name, title in mapping.items() if title} - header.positions.keys():
            header = find_header(self.grid, sheet, {name: mapping[name] for name in mapping.keys() - unmet}, row)
        return replace(self, sheet=sheet, header=header, ambiguity="")

    @property
    def is_usable(self) -> bool:
        return bool(self.sheet and not self.header.missing(self.sheet))


def recognise(grids: Sequence[Grid], reading: Reading) -> list[Source]:
    """Decides which sheet each grid is: as `reading` says, else by its name, else by its headers."""
    chosen = {name_key(name): sheet_named(sheet) for name, sheet in reading.sheet.items()}
    sources, unnamed = [], []
    for grid in grids:
        source = Source(grid, notation=Notation(reading.dates, reading.decimal, grid.separator == ","))
        if not grid.has_cells or grid.name == GUIDE_SHEET:
            sources.append(source)
        elif keys := [key for key in _keys(grid, grids) if key in chosen]:
            sources.append(source.read_as(chosen[keys[0]], reading))
        elif sheet := sheet_named(grid.name, other_names=False):
            sources.append(source.read_as(sheet, reading))
        elif grid.continues_previous:
            sources.append(source.read_as(sources[-1].sheet, reading))
        else:
            unnamed.append(len(sources))
            sources.append(source if grid.hidden else _guessed(source, reading))
    for file in dict.fromkeys(grid.file for grid in grids):
        _resolve_guesses(sources, [at for at in unnamed if grids[at].file == file], reading)
    _check_options_met(sources, reading)
    return sources


def _keys(grid: Grid, grids: Sequence[Grid]) -> list[str]:
    """Returns the names by which `Reading.sheet` may refer to a grid."""
    alone = sum(other.file == grid.file and other.has_cells for other in grids) == 1
    return [name_key(name) for name in (grid.name, *((grid.file.name, grid.file.stem) if alone else ()))]


def _guessed(source: Source, reading: Reading) -> Source:
    """Returns the source as the sheet that its headers suit best, or unchanged if they suit none."""
    fitting = {sheet: read for sheet in READABLE_SHEETS.values() if (read := source.read_as(sheet, reading)).is_usable}
    if POD_STOCK in fitting and "pod" not in fitting[POD_STOCK].header.positions:
        del fitting[POD_STOCK]
    for sheet in (ORDERS, sheet_named(source.grid.name)):
        if sheet in fitting:
            return fitting[sheet]
    if SKUS in fitting and (len(fitting) > 1 or not _lists_products(fitting[SKUS])):
        del fitting[SKUS]
    return max(fitting.values(), key=lambda read: len(read.header.positions), default=source)


def _lists_products(source: Source) -> bool:
    """Tells a list of products from order lines under unknown headers, which have a SKU column too."""
    codes = source.grid.columns[source.header.positions["sku"]].take(slice(source.header.row + 1, None))
    as_orders = source.read_as(ORDERS, Reading()).header.positions.keys() - {"sku", "name"}
    telling = [name for name in source.header.positions if not SKUS.column(name).ambiguous]
    return len(telling) > 1 and not as_orders and len(codes.distinct) > 0.9 * len(codes.indices)


def _resolve_guesses(sources: list[Source], unnamed: list[int], reading: Reading) -> None:
    """Drops or questions the guesses for one file's worksheets, where one may be a copy or a summary of another."""
    if not unnamed:
        return
    file = sources[unnamed[0]].grid.file
    named = {each.sheet for at, each in enumerate(sources) if each.grid.file == file and at not in unnamed} - {None}
    guesses = [sources[at] for at in unnamed]
    for at, guess in zip(unnamed, guesses, strict=True):
        rivals = [other.grid.name for other in guesses if other.sheet is guess.sheet]
        by_name = guess.sheet is ORDERS or guess.sheet is sheet_named(guess.grid.name)
        if guess.sheet in named or (named and not by_name):
            sources[at] = guess.read_as(None, reading)
        elif guess.sheet and len(rivals) > 1:
            sources[at] = replace(
                guess,
                ambiguity=f"The sheets {listed(rivals)} all look like {guess.sheet.name}. "
                "Say of each whether to read it: "
                f'--sheet "{guess.grid.name}={guess.sheet.name}", or --sheet "{guess.grid.name}=" to skip it.',
            )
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
        if title and not any(
            name in find_header(each.grid, each.sheet, {name: title}, each.header.row).positions
            for each, name in meant
            if each.sheet
        ):
            titles = listed([f"'{each}'" for source, _ in meant for each in source.header.titles if each], 12)
            raise InputError(
                f"No column is headed '{title}', to be read as {key}. The headers read {titles or 'otherwise'}."
            )
