"""What the user must settle before a source can be read, each with the option that settles it."""

from dataclasses import replace

from engine.errors import Finding, InputError
from engine.reading.formats.baskets import BASKETS, SAMPLE_ROWS, are_baskets
from engine.reading.grid import column_letters
from engine.reading.lists.sheets import has_lines_to_pick, has_order_lines
from engine.reading.sources import Source
from engine.site.cells.notation import AmbiguousValue
from engine.site.cells.values import name_key
from engine.wording import listed

MAX_BASKET = 40  # columns, which are enough to tell


class AmbiguousSource(InputError):
    """This error means that the files can be read once the user has said how.

    `source` is the first that is ambiguous. `cell` is the value that shows it, unless the header is the cause.
    """

    def __init__(self, findings: list[Finding], source: Source, cell: AmbiguousValue | None = None) -> None:
        super().__init__(findings)
        self.source, self.cell = source, cell


def check_settled(source: Source) -> None:
    """Raises AmbiguousSource if the source's sheet or one of its columns is missing or in doubt."""
    assert source.sheet
    sheet, header, name = source.sheet.name, source.header, source.grid.name
    if source.other_sheets:
        options = " or ".join(f'--sheet "{name}={each}"' for each in sheet_answers(source))
        raise AmbiguousSource(
            [Finding("error", f"{sheet_question(source)} Give {options}.", source.grid.file.name)], source
        )
    faults = [
        Finding("error", _column_question(source, column), sheet, header.row + 1 or None, column)
        for column in (*header.missing(source.sheet), *header.doubts)
    ]
    if source.copies:
        options = f'--sheet "{name}={sheet}", or --sheet "{name}=" to skip it'
        message = (
            f"The sheets {listed(source.copies)} all look like {sheet}. Say of each whether to read it: {options}."
        )
        faults.append(Finding("error", message, source.grid.file.name))
    if faults:
        baskets = (replace(each, severity="error") for each in basket_warning(source))
        raise AmbiguousSource([*baskets, *faults], source)


def basket_warning(source: Source) -> list[Finding]:
    """Warns if what is to be read as order lines has a whole order on each row."""
    grid, first = source.grid, source.header.row + 1
    if not (source.sheet and has_lines_to_pick(source.sheet)):
        return []
    rows = slice(first, first + SAMPLE_ROWS)
    columns = ([cells.distinct[at] for at in cells.indices[rows].tolist()] for cells in grid.columns[:MAX_BASKET])
    return [Finding("warning", BASKETS, source.sheet.name)] * are_baskets(zip(*columns, strict=True))


def sheet_answers(source: Source) -> list[str]:
    return [sheet.name for sheet in (source.sheet, *source.other_sheets) if sheet]


def sheet_question(source: Source) -> str:
    return f"{source.grid.label} could be {listed(sheet_answers(source), joint='or')}."


def column_word(name: str) -> str:
    """Returns what a column is called in a sentence."""
    return {"order": "order number", "sku": "SKU"}.get(name, name)


def with_examples(source: Source, position: int) -> str:
    """Returns a column's title with its first values, as in 'Item' (10, 20, 30)."""
    examples = source.sample[position].examples
    return f"'{source.header.title(position)}' ({examples or 'empty'})"


def map_option(source: Source, name: str, position: int) -> str:
    """Returns the option that reads a position as this column: by its title or, unless that is unique, its letter."""
    assert source.sheet
    title, keys = source.header.titles[position], list(map(name_key, source.header.titles))
    is_plain = name_key(title) and keys.count(name_key(title)) == 1 and title.isprintable() and '"' not in title
    key = name if has_order_lines(source.sheet) else f"{source.sheet.name}.{name}"
    return f'--map "{key}={title if is_plain else column_letters(position)}"'


def _column_question(source: Source, name: str) -> str:
    positions, label = source.candidates(name), source.grid.label
    shown = [with_examples(source, at) for at in positions]
    if name in source.header.doubts:
        options = listed([map_option(source, name, at) for at in positions], joint="or")
        return f"In {label}, the {column_word(name)} could be {listed(shown, joint='or')}. Give {options}."
    if not positions:
        return f"No column of {label} is headed '{name}'. Add one, or read the file as another sheet (--sheet)."
    likeliest = f"The likeliest {'is' if len(shown) == 1 else 'are'} {listed(shown)}."
    remedy = f"Rename the right one, or give it as in {map_option(source, name, positions[0])}."
    return f"No column of {label} is clearly the {column_word(name)}. {likeliest} {remedy}"
