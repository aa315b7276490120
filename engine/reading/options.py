"""What the user may say about how files are to be read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.errors import InputError
from engine.reading.headers import READABLE_SHEETS, sheet_named
from engine.reading.lists.sheets import has_order_lines
from engine.site.bins.choices import changed_choices
from engine.site.bins.model import LayoutChoices
from engine.site.cells.notation import ANSWERS
from engine.site.cells.values import name_key
from engine.site.schema import ORDERS, Sheet
from engine.wording import listed


@dataclass(frozen=True, kw_only=True)
class Reading:
    """A reading says how `read_site` is to read files. Its fields have the names of the command line's options.

    Whatever is not given is worked out from the files.

    Args:
        map: The header or the column letter in the file for a column such as "sku" or "Orders.sku".
        sheet: The sheet to read a file or a worksheet as, by that file's or worksheet's name. "" skips it.
        header_row: The row of the header, counted from 1, or 0 if there is no header.
        dates: "day-first" or "month-first", for a column whose dates could all be either.
        decimal: "point" or "comma", for a column whose numbers could all be either.
        encoding: The code page of text that is not Unicode, such as "cp1250".
        ignore: The codes of SKUs that are no products, such as postage. `read_site` refuses an unknown one.
        match_codes: Whether to respell the stock's SKU codes as the orders have them, where they differ only by
            leading zeros, a trailing ".0", punctuation or a prefix.
        pattern: How the codes of a stock, bin or pick list are built, such as "{aisle}-{bay}-{level}" or
            "{pod}-{slot}". It may also be one of each kind.
        layout: The other choices about a warehouse that is laid out from such lists, such as {"bay_length": 1.2}.

    Raises:
        InputError: A sheet, a column or a choice is unknown, a pattern cannot be read, or a value is out of range.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("export.csv").write_text("Ticket,Thing\\n1,A\\n1,B\\n")
        >>> read_site("export.csv", reading=Reading(map={"order": "Ticket", "sku": "B"})).name
        'export'
    """

    map: Mapping[str, str] = field(default_factory=dict)
    sheet: Mapping[str, str] = field(default_factory=dict)
    header_row: int | None = None
    dates: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    ignore: Sequence[str] = ()
    match_codes: bool = False
    pattern: str | Sequence[str] = ()
    layout: Mapping[str, object] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if isinstance(self.ignore, str):  # or each of its letters would be a code
            object.__setattr__(self, "ignore", (self.ignore,))
        changed_choices(LayoutChoices(), self.pattern, self.layout)
        for question, answers in ANSWERS.items():
            if getattr(self, question) not in (None, *answers):
                raise InputError(f"For {question}, choose {listed(answers, joint='or')}.")
        if (self.header_row or 0) < 0:
            raise InputError("The header's row counts from 1. Give 0 if there is no header.")
        for name in self.sheet.values():
            if name and not sheet_named(name):
                raise InputError(f"There is no sheet '{name}'. Choose {listed(list(READABLE_SHEETS), 99, 'or')}.")
        for key in self.map:
            if not any(column_meant(key, sheet) for sheet in READABLE_SHEETS.values()):
                names = listed([column.name for column in ORDERS.columns], 99, "or")
                raise InputError(f"There is no column '{key}' to map. Give {names}, or such as Pods.slot.")

    def mapping(self, sheet: Sheet) -> dict[str, str]:
        """Returns the entries of `map` that apply to this sheet, by column name."""
        return {name: title for key, title in self.map.items() if (name := column_meant(key, sheet))}


def column_meant(key: str, sheet: Sheet) -> str | None:
    """Returns the sheet's column that a key such as "sku" or "Orders.sku" names, or None."""
    owner, _, name = key.rpartition(".")
    names = (column.name for column in sheet.columns if name_key(column.name) == name_key(name))
    is_meant = sheet_named(owner) is sheet or (sheet_named(owner) is ORDERS and has_order_lines(sheet))
    return next(names, None) if not owner or is_meant else None
