"""Tells which columns were read under another name and which were not, and warns where one of those may matter."""

import re

from engine.errors import Finding
from engine.reading.lists.sheets import has_lines_to_pick
from engine.reading.recognition.evidence import Context, is_typical, repeats_for_each_sku
from engine.reading.recognition.samples import ColumnSample
from engine.reading.recognition.titles import CONVINCING, PLAIN_TITLE, role_of, title_score
from engine.reading.recognition.words import UNKNOWN, meanings_of
from engine.reading.sources import Source
from engine.reading.tables.questions import basket_warning, map_option, with_examples
from engine.site.cells.values import name_key
from engine.site.schema import DELIVERIES, NEXT_WAVE, ORDERS, Kind
from engine.wording import listed

MIN_REPEATS = 20  # of SKUs with the very same quantity, before that is more than chance

_COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")


def column_notice(source: Source) -> list[Finding]:
    assert source.sheet
    header = source.header
    titles = {name: header.title(at) for name, at in header.positions.items()}
    taken = [f"'{title}' as {name}" for name, title in titles.items() if name_key(title) != name_key(name)]
    others = [f"'{title}'" for at, title in enumerate(header.titles) if title and at not in header.positions.values()]
    said = [f"Read {listed(taken, 99)}."] * bool(taken) + [f"Not read: {listed(others, 8)}."] * bool(others)
    return [Finding("notice", " ".join(said), source.sheet.name)] if said else []


def column_warnings(source: Source) -> list[Finding]:
    """Warns of what may have been read from the wrong column, or not at all. The user's own choices are trusted."""
    assert source.sheet
    header, found = source.header, list[Finding | None]()
    unread = [at for at in range(len(header.titles)) if at not in header.positions.values() and source.sample[at].count]
    for column in source.sheet.columns:
        if column.name in header.settled:
            continue
        if column.name in ("quantity", "date"):
            looks = _looks_like_quantity if column.name == "quantity" else _looks_like_date
            found.append(_lookalikes(source, column.name, [at for at in unread if looks(source, at)]))
        elif column.kind in (Kind.NUMBER, Kind.WHOLE) and column.name not in header.positions:
            titled = [at for at in unread if title_score(header.titles[at], column.name) > PLAIN_TITLE]
            found.append(_other_meaning(source, column.name, titled[0]) if len(titled) == 1 else None)
    if has_lines_to_pick(source.sheet) and "quantity" not in header.settled:
        found.append(_stock_as_quantity(source))
    return [*basket_warning(source), *filter(None, found)]


def _filled(source: Source, name: str) -> ColumnSample | None:
    return column if (column := source.column(name)) and column.count else None


def _lookalikes(source: Source, name: str, positions: list[int]) -> Finding | None:
    assert source.sheet
    header, read = source.header, _filled(source, name)
    if read and not has_lines_to_pick(source.sheet) and source.sheet is not DELIVERIES:
        return None  # a stock list's quantity only tells whether a place is empty
    if not (positions := [at for at in positions if not (read and read.cells.equals(source.sample[at].cells))]):
        return None
    positions.sort(key=lambda at: -title_score(header.titles[at], role_of(source.sheet or ORDERS, name)))
    looks = f"{listed([with_examples(source, at) for at in positions], 3)} {'looks' if len(positions) == 1 else 'look'}"
    if read:
        said = f"The {name} is read from '{header.title(header.positions[name])}', but {looks} like one too."
    else:
        each_one = ", so each line counts as 1" if name == "quantity" and has_lines_to_pick(source.sheet) else ""
        said = f"No {name} is read{each_one}, but {looks} like one."
    remedy = f"To read another column, choose it when importing ({map_option(source, name, positions[0])})."
    return Finding("warning", f"{said} {remedy}", source.sheet.name, column=header.title(positions[0]))


def _looks_like_date(source: Source, position: int) -> bool:
    column, title = source.sample[position], source.header.titles[position]
    if column.shows_dates or title_score(title, "date") > 8.5:
        return True
    is_named = bool(meanings_of(title) & {"date", "timestamp"})
    is_compact = meanings_of(title) <= {UNKNOWN} and column.share(_COMPACT_DATE.fullmatch) > 0.9
    return (is_named or is_compact) and not column.holds_no_dates


def _looks_like_quantity(source: Source, position: int) -> bool:
    column, title = source.sample[position], source.header.titles[position]
    meanings, is_read = meanings_of(title), _filled(source, "quantity")
    was_only_ordered = is_read and source.sheet is DELIVERIES and meanings & {"ordered", "order", "bestellung"}
    if column.holds_no_numbers or was_only_ordered:
        return False
    if title_score(title, role_of(source.sheet or ORDERS, "quantity")) >= CONVINCING:
        return True
    if not is_read and (meanings & {"quantity", "pieces", "cases"} or title_score(title, "stock")):
        return True
    if is_read and (meanings - {UNKNOWN, "ordered", "shipment", "pick", "number"} or meanings == {"number"}):
        return False
    chosen = {name: source.sample[at] for name, at in source.header.positions.items()}
    return is_typical("quantity", column, Context(source.sheet or ORDERS, chosen, frozenset))


def _other_meaning(source: Source, name: str, position: int) -> Finding | None:
    assert source.sheet
    if source.sheet.column(name).ambiguous:
        return None
    meaning = source.sheet.column(name).meaning.partition(". ")[0].rstrip(".")
    message = (
        f"Not read, as it holds other things than numbers ({source.sample[position].examples}). "
        f"Slotwise's {name} is {meaning[0].lower()}{meaning[1:]}. If this is meant, write it as plain numbers."
    )
    return Finding("warning", message, source.sheet.name, column=source.header.title(position))


def _stock_as_quantity(source: Source) -> Finding | None:
    column = source.column("quantity")
    if column is None or repeats_for_each_sku(column, source.column("sku")) < MIN_REPEATS:
        return None
    message = (
        "This is the same on every line of a SKU, as stock on hand is. If it is not the quantity ordered, "
        'choose another column or none when importing (--map "quantity=").'
    )
    title = source.header.title(source.position("quantity") or 0)
    return Finding("warning", message, (NEXT_WAVE if source.sheet is NEXT_WAVE else ORDERS).name, column=title)
