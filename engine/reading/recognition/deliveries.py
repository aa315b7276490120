"""Tells a delivery from the lists with the same few columns: an item master, order lines, and a next wave."""

import re
from dataclasses import replace
from functools import cached_property

from engine.reading.headers import sheet_named
from engine.reading.options import Reading
from engine.reading.recognition.evidence import groups_lines
from engine.reading.recognition.samples import ColumnSample, loose_key
from engine.reading.recognition.titles import SURE_TITLE, title_score
from engine.reading.recognition.words import UNKNOWN, VOCABULARY, meanings_of
from engine.reading.sources import Source
from engine.site.cells.notation import as_text
from engine.site.cells.values import name_key
from engine.site.schema import DELIVERIES, NEXT_WAVE, ORDERS, SKUS, Sheet

FEW_DOCUMENTS = 10  # a day's deliveries come on few notes, and a history has many orders
NEARLY_ALL = 0.9
LONG_PHRASE = 8  # letters, from which a phrase counts even inside a word

_PHRASES = {kind: set(map(name_key, text.split(","))) for kind, text in VOCABULARY["deliveries"].items()}
_OTHER_LISTS = frozenset(("order", "sales", "pick", "customer", "stock"))


def _mentions(text: str, kind: str) -> bool:
    """Tells whether a name or a title has one of the phrases that headers.toml lists under this kind."""
    words = list(map(name_key, re.findall(r"[A-Z]?[^\W\dA-Z_]+|[A-Z]+", text)))
    whole, joined = {*words, *map(str.__add__, words, words[1:])}, name_key(text)
    return any(
        phrase in (joined if len(phrase) >= LONG_PHRASE or not phrase.isascii() else whole) for phrase in _PHRASES[kind]
    )


def names_delivery(name: str) -> bool:
    return _mentions(name, "inbound") or _mentions(name, "either_way")


def weighed_against_delivery(found: Source, reading: Reading, has_orders: bool, is_own_file: bool) -> Source:
    """Returns the source as it was `found` to be, or as a delivery, which is in doubt unless the signs agree."""
    if "order" in found.header.settled or sheet_named(found.grid.name) not in (None, DELIVERIES, ORDERS):
        return found
    if not (delivery := found.read_as(DELIVERIES, reading)).is_usable:
        return found
    signs = _DeliverySigns(delivery, has_orders, is_own_file)
    if found.sheet is ORDERS and found.is_usable:
        rivals = signs.rivals_with_numbers(found)
    elif found.sheet in (None, SKUS):
        rivals = signs.rivals_without_numbers(found)
    else:  # a list with places, which a goods receipt may have too
        rivals = (found.sheet, *found.other_sheets) if signs.is_named and not signs.names_other_list else None
    return found if rivals is None else replace(delivery, other_sheets=rivals)


class _DeliverySigns:
    """These signs speak for or against a delivery. Its rivals are what else it may be, and None if it is none."""

    def __init__(self, delivery: Source, has_orders: bool, is_own_file: bool) -> None:
        self._source, self._has_orders, self._is_own_file = delivery, has_orders, is_own_file
        grid, header, skus = delivery.grid, delivery.header, delivery.column("sku")
        assert skus
        self._skus, self._titles = skus, dict(enumerate(header.titles))
        names = [grid.name, *[grid.file.stem] * is_own_file]
        above = [as_text(cell) for row in range(header.row + 1 - header.height) for cell in grid.row(row)]
        headings = [*names, *(text for text in above if not meanings_of(text) & {"date", "time"})]
        self._unread = [at for at in self._titles if at not in header.positions.values()]
        self._quantity = header.titles[delivery.position("quantity") or 0]
        self.is_named = any(map(names_delivery, headings))
        self.is_inbound = any(_mentions(text, "inbound") for text in headings) or bool(
            meanings_of(self._quantity) & {"receipt", "arrived"}
        )
        self.names_other_list = any(
            _mentions(name, "outbound") or (meanings_of(name) & _OTHER_LISTS and "purchase" not in meanings_of(name))
            for name in names
        )

    def _columns(self, *meanings: str, but: tuple[str, ...] = ("date", "time", "item", "sku")) -> list[ColumnSample]:
        """Returns the further filled columns whose titles have one of these meanings, and none of the others."""
        titled = ((at, meanings_of(self._titles[at])) for at in self._unread)
        found = (self._source.sample[at] for at, own in titled if own.intersection(meanings) and own.isdisjoint(but))
        return [column for column in found if column.count]

    @cached_property
    def _notes(self) -> list[ColumnSample]:
        """Gives the columns that number a purchase order, a delivery note or a goods receipt."""
        titled = (at for at, title in self._titles.items() if names_delivery(title) or "purchase" in meanings_of(title))
        return [self._source.sample[at] for at in titled if at in self._unread and self._is_number(at)]

    def _is_number(self, position: int) -> bool:
        column, meanings = self._source.sample[position], meanings_of(self._titles[position])
        is_shared = column.unique_share < 1 or column.count == 1 or bool(meanings & {"number", "order"})
        is_code = column.share(re.compile(r"\d{3}").search) > 0.8 and not column.shows_dates
        return is_shared and is_code and meanings.isdisjoint(("date", "time", "quantity", "item", "unit"))

    @cached_property
    def _is_contradicted(self) -> bool:
        """Tells whether the name or a column is that of what goes out, or of what is in stock."""
        stock = self._columns("stock", "available", but=("code", "number", "unit", "location", "other"))
        is_outbound = any(_mentions(title, "outbound") for title in self._titles.values()) and not self.is_named
        return bool(self.names_other_list or is_outbound or stock or self._columns("customer", "sales", "pick", "shop"))

    def rivals_with_numbers(self, orders: Source) -> tuple[Sheet, ...] | None:
        """Judges a list that has all the columns of order lines."""
        numbers, title = orders.column("order"), orders.header.titles[orders.position("order") or 0]
        assert numbers
        documents, suppliers = len(numbers.values), self._columns("supplier")
        are_few, rivals = documents <= FEW_DOCUMENTS, (ORDERS, NEXT_WAVE)
        if self._is_contradicted:
            return rivals if are_few and (self.is_named or self.is_inbound) and self._has_orders else None
        # An order's lines come from many suppliers, and those of a delivery note from one.
        supplier = next((each for each in suppliers if each.follows_from(numbers)), None)
        is_note = title_score(title, "order") < SURE_TITLE and bool(self._notes)
        is_our_sheet = sheet_named(orders.grid.name) is DELIVERIES and self._has_orders
        if self.is_inbound or (supplier and (self.is_named or (is_note and are_few))):
            return () if are_few or self.is_named or supplier else rivals
        if self.is_named and (documents == 1 or (are_few and is_our_sheet)):
            return ()
        if supplier and len(supplier.values) > 1 and numbers.unique_share < 0.5:
            return rivals
        is_hinted = self.is_named or is_note or supplier
        return rivals if is_our_sheet or (is_hinted and are_few and self._has_orders) else None

    def rivals_without_numbers(self, products: Source) -> tuple[Sheet, ...] | None:
        """Judges a list without an order number, which may have been found to be one of products."""
        skus, columns = self._skus, [self._source.sample[at] for at in self._unread]
        groups = [
            len(each.values) for each in columns if 0 < each.unique_share < NEARLY_ALL and groups_lines(each, skus)
        ]
        is_history = max(groups, default=0) > FEW_DOCUMENTS or (skus.count > 20 and skus.unique_share < 0.5)
        facts = products.header.positions.keys() - {"sku", "name", "lot"} if products.sheet else set()
        rivals = (*[SKUS] * (skus.unique_share == 1), *[ORDERS] * bool(groups or is_history), NEXT_WAVE)
        if self.is_named or self.is_inbound or (self._notes and self._is_own_file):
            is_plain = not self._is_contradicted and not any("_" in name for name in facts)
            if is_plain and (self.is_inbound or not is_history):
                return ()
            return rivals if self.is_named or not products.sheet else None
        if not self._is_own_file or self._is_contradicted or is_history or groups or facts:
            return None
        unknown = (self._source.sample[at] for at in self._unread if meanings_of(self._titles[at]) == {UNKNOWN})
        may_number_orders = not products.sheet and any(each.share(str.isdigit) == 1 for each in unknown)
        if may_number_orders or title_score(self._quantity, "delivered") < SURE_TITLE:
            return None
        known = self._source.known_skus()
        is_complete = len(known.intersection(map(loose_key, skus.values))) >= NEARLY_ALL * min(len(known), 10_000)
        return None if products.sheet and is_complete else rivals
