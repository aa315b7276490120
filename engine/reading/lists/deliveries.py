"""Puts the deliveries that were read in place of the Deliveries sheet, or below its rows."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.errors import Finding
from engine.site.cells.values import code_key
from engine.site.deliveries import has_rest
from engine.site.draft import DraftSheet
from engine.site.schema import DELIVERIES
from engine.wording import listed

Labelled = tuple[DraftSheet, str]


def joined_deliveries(
    old: DraftSheet, parts: Sequence[Labelled], adding: bool, join: Callable[[Labelled, Labelled], DraftSheet]
) -> DraftSheet:
    """Returns the new sheet. Two deliveries may well share a row, so only a file that is all there is left out."""
    (sheet, label), *later = [(old, ""), *parts] if adding and len(old) else parts
    for part, name in later:
        if len(part) and _rows(part) <= _rows(sheet):
            message = f"Left out {name}, as the sheet has all its rows already. If it came twice, raise the quantities."
            said = Finding("warning", message, DELIVERIES.name)
            sheet = replace(sheet, notes=(*sheet.notes, said), left_out=sheet.left_out + len(part))
        else:
            sheet = join((sheet, label), (part, name))
    if adding or not has_rest(old):
        return sheet
    rest = listed(list(dict.fromkeys(old.text(at, "sku") for at in range(len(old)))))
    message = (
        f"This delivery replaced what had not fitted of the last one: {rest}. If that is still to be put away, "
        "undo the import, and add the new rows instead."
    )
    return replace(sheet, notes=(*sheet.notes, Finding("warning", message, DELIVERIES.name)))


def _rows(sheet: DraftSheet) -> Counter[tuple[str, str]]:
    return Counter((code_key(sheet.text(at, "sku")), sheet.text(at, "quantity")) for at in range(len(sheet)))
