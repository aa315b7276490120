"""Ranks the kinds of sheet that one grid could be."""

import re
from dataclasses import replace
from typing import NamedTuple

from engine.errors import Finding
from engine.reading.headers import READABLE_SHEETS, sheet_named
from engine.reading.lists.sheets import AISLE_STOCK, BIN_LIST, PICK_LIST, POD_STOCK, STOCK_LISTS
from engine.reading.options import Reading
from engine.reading.recognition.deliveries import weighed_against_delivery
from engine.reading.recognition.evidence import groups_lines, names_bins
from engine.reading.recognition.samples import loose_key
from engine.reading.recognition.titles import PLAIN_TITLE, SURE_TITLE, title_score
from engine.reading.recognition.words import meanings_of
from engine.reading.sources import Source
from engine.site.bins.choices import changed_choices
from engine.site.bins.model import LayoutChoices
from engine.site.bins.patterns import CodePattern
from engine.site.bins.pod_slots import known_slots
from engine.site.cells.notation import as_text
from engine.site.draft import DraftSheet
from engine.site.schema import CROSS_AISLES, DELIVERIES, LEVELS, LOCATIONS, NEXT_WAVE, ORDERS, SKUS, Sheet

# How many signs must speak against order lines, where a grid has their columns and those of another sheet too.
SIGNS_TO_ASK, SIGNS_TO_DECIDE = 2, 3
NEARLY_UNIQUE = 0.9
PLAIN_BIN_TITLE = 7.95  # "Bin" scores more, and "Pick location" less
# Many a list of products or places has the few columns of the first three. A pick list is first taken for orders.
ONLY_BY_NAME = (CROSS_AISLES, LEVELS, NEXT_WAVE, PICK_LIST)

_BIN_SIZE = re.compile(r"(?i)width|height|breite|höhe|ancho|altura|largeur|hauteur|宽|高")


class Company(NamedTuple):
    """The company of a grid is what else is being read, or is open already."""

    has_orders: bool
    is_own_file: bool  # then the user meant it to be read, which a pivot table beside the data is not
    pods: DraftSheet  # the site's own, if it has any
    has_picks: bool  # the open site has had a pick list, so that another is to be expected


def best_reading(source: Source, reading: Reading, company: Company) -> Source:
    """Returns the source as the sheet that it suits best, if any."""
    found = _best_but_delivery(source, reading, company)
    return weighed_against_delivery(found, reading, company.has_orders, company.is_own_file)


def _best_but_delivery(source: Source, reading: Reading, company: Company) -> Source:
    named = sheet_named(source.grid.name)
    sheets = (sheet for sheet in READABLE_SHEETS.values() if sheet is named or sheet not in ONLY_BY_NAME)
    readings = {sheet: source.read_as(sheet, reading) for sheet in sheets if sheet is not DELIVERIES}
    orders = readings.pop(ORDERS)
    readings.pop(PICK_LIST, None)
    fitting = {sheet: read for sheet, read in readings.items() if read.is_usable}
    other = _best_other(_likeliest_of_places(fitting, reading, company), orders, company)
    if other is None or other.sheet is None:
        return orders if orders.is_usable else source.read_as(None, reading)
    if not orders.is_usable:
        return replace(orders, other_sheets=(other.sheet,)) if _may_be_picks(orders, other) else other
    is_expected = not company.has_orders or (company.has_picks and orders.position("date") is not None)
    signs = 0 if "order" in orders.header.settled else _signs_against_orders(orders, other) + (not is_expected)
    if signs < SIGNS_TO_DECIDE:
        return replace(orders, other_sheets=(other.sheet,) * (signs >= SIGNS_TO_ASK))
    message = (
        f"Read as {other.sheet.name}, though it has the column '{orders.header.title(orders.position('order') or 0)}'. "
        f'If it holds order lines, import it as Orders (--sheet "{source.grid.name}=Orders").'
    )
    return replace(other, notes=(Finding("warning", message, source.grid.file.name),))


def has_sure_titles(orders: Source) -> bool:
    return "order" in orders.header.settled or _title_score(orders, "order") > SURE_TITLE


def _title_score(source: Source, name: str) -> float:
    position = source.position(name)
    return 0 if position is None else title_score(source.header.titles[position], name)


def as_pick_list(orders: Source, reading: Reading) -> Source:
    """Returns order lines as a pick list if they name their bins, with the other columns as they were found."""
    picks, found = orders.read_as(PICK_LIST, replace(reading, header_row=None)), orders.header
    header, bins = picks.header, picks.column("location")
    if header.row != found.row or not (bins and bins.count):
        return orders
    own, taken = {column.name for column in ORDERS.columns}, {*found.positions.values()}.union(*found.doubts.values())
    places = {name: at for name, at in header.positions.items() if name not in own and at not in taken}
    if "location" not in places or not ("location" in header.settled or names_bins(bins, orders.column("sku"))):
        return orders
    header = found._replace(positions={**found.positions, **places}, settled=found.settled | header.settled)
    return replace(orders, sheet=PICK_LIST, header=header)


def _likeliest_of_places(fitting: dict[Sheet, Source], reading: Reading, company: Company) -> dict[Sheet, Source]:
    """Leaves at most one of the sheets that list places, as they have much the same columns."""
    found = {sheet: read for sheet in (POD_STOCK, LOCATIONS, AISLE_STOCK, BIN_LIST) if (read := fitting.get(sheet))}
    choices = changed_choices(LayoutChoices(), reading.pattern, {})
    if POD_STOCK in found and found[POD_STOCK].position("pod") is None and not _has_pod_codes(found, choices, company):
        del found[POD_STOCK]
    if LOCATIONS in found and _has_bin_sizes(found[LOCATIONS]):
        del found[LOCATIONS]
    if BIN_LIST in found and not _lists_bins(found[BIN_LIST]):
        del found[BIN_LIST]
    others = {
        sheet: read for sheet, read in fitting.items() if sheet not in (POD_STOCK, LOCATIONS, AISLE_STOCK, BIN_LIST)
    }
    return others | dict(list(found.items())[:1])


def _has_pod_codes(found: dict[Sheet, Source], choices: LayoutChoices, company: Company) -> bool:
    """Tells whether most places are the site's own pod slots, or are built as the user says that those are."""
    places = found[POD_STOCK].column("location")
    codes = [as_text(code) for code in (places.values if places else ())]
    if choices.pod_pattern and not (choices.pattern and any(map(CodePattern(choices.pattern).spans, codes))):
        return 2 * sum(CodePattern(choices.pod_pattern).spans(code) is not None for code in codes[:100]) > len(
            codes[:100]
        )
    return 2 * len(known_slots(company.pods, codes)) > len(codes)


def _has_bin_sizes(locations: Source) -> bool:
    """Tells whether a list's depth is that of the bin itself, as it stands beside a width or a height."""
    return any(_BIN_SIZE.search(title) for title in locations.header.titles)


def _lists_bins(source: Source) -> bool:
    bins = source.column("location")
    return bool(bins and bins.unique_share > NEARLY_UNIQUE and bins.share(re.compile(r"\d").search) > 0.5)


def _best_other(fitting: dict[Sheet, Source], orders: Source, company: Company) -> Source | None:
    """Chooses among the sheets other than Orders whose required columns are all there."""
    if (named := sheet_named(orders.grid.name)) and named in fitting:
        return fitting[named]
    if not company.is_own_file:
        fitting = {sheet: read for sheet, read in fitting.items() if not _has_other_codes(read)}
    products = fitting.pop(SKUS, None)
    best = max(fitting.values(), key=lambda read: len(read.header.positions), default=None)
    if not (products and _lists_products(products, orders, company)):
        return best
    if best is None or best.sheet is None or best.sheet.name not in STOCK_LISTS:
        return best or products
    # A list of products may name the shelf of each.
    is_stock = best.position("quantity") is not None or _title_score(best, "location") > PLAIN_BIN_TITLE
    describes_loads = not products.header.positions.keys().isdisjoint(("size", "weight"))
    return products if _has_planning_columns(products) or (describes_loads and not is_stock) else best


def _has_other_codes(source: Source) -> bool:
    """Tells whether a column with a title such as "Code" has none of the known SKUs, as in a list of customers."""
    if (codes := source.column("sku")) is None or _title_score(source, "sku") > SURE_TITLE:
        return False
    return bool(known := source.known_skus()) and known.isdisjoint(map(loose_key, codes.values))


def _has_planning_columns(products: Source) -> bool:
    """Tells whether it has a column such as cases_per_tote, which no export has by chance."""
    return any("_" in name for name in products.header.positions)


def _lists_products(products: Source, orders: Source, company: Company) -> bool:
    """Tells a list of products from order lines under unknown headers, and from other lists with a code."""
    codes = products.column("sku")
    if codes is None or codes.unique_share <= NEARLY_UNIQUE:
        return False
    if _has_planning_columns(products):
        return True
    is_named = bool(products.header.positions.keys() - {"sku", "lot"})
    if _title_score(orders, "quantity") > PLAIN_TITLE or _title_score(orders, "date") > 7.5:
        columns = (products.sample[at] for at in range(len(products.header.titles)))
        is_complete = company.has_orders and is_named and codes.count >= 10 and codes.unique_share == 1
        return is_complete and not any(groups_lines(column, codes) for column in columns)
    return is_named or (company.has_orders and company.is_own_file)


def _may_be_picks(orders: Source, stock: Source) -> bool:
    """Tells whether a list of bins and SKUs may be picks under unknown headers, as its rows come again and again."""
    bins, skus = stock.column("location"), stock.column("sku")
    if not (bins and skus) or stock.sheet is POD_STOCK or _counts_stock(orders, stock):
        return False
    later, same = skus.repeats_within(bins.groups)
    # The lots or serial numbers of a bin stand together in a stock list, and its picks do not.
    return 2 * same > later and 4 * (bins.runs - len(bins.values)) > bins.count


def _counts_stock(orders: Source, stock: Source) -> bool:
    return stock.position("quantity") is not None and orders.position("quantity") is None


def _signs_against_orders(orders: Source, other: Source) -> int:
    """Counts the signs that a grid with an order's number is a list of stock, products or places all the same."""
    assert other.sheet
    name, is_vague = meanings_of(other.grid.name) | meanings_of(other.grid.file.stem), not has_sure_titles(orders)
    titles, numbers, skus = (
        frozenset().union(*map(meanings_of, orders.header.titles)),
        orders.column("order"),
        orders.column("sku"),
    )
    assert numbers and skus
    signs = (
        is_vague
        + bool(titles & {"supplier", "receipt", "purchase"})
        - bool(titles & {"customer", "pick"})
        - 2 * bool(name & {"order", "sales", "pick", "shipment", "transaction"})
        - groups_lines(numbers, skus) * ((len(numbers.values) >= 5) + (orders.position("date") is not None))
    )
    is_named = sheet_named(other.grid.name) is other.sheet
    if other.sheet is SKUS:
        return signs + (is_named + _has_planning_columns(other) if numbers.unique_share > NEARLY_UNIQUE else -1)
    if other.sheet.name not in STOCK_LISTS or other.sheet is POD_STOCK or (bins := other.column("location")) is None:
        return signs - 1 + 3 * (is_named or is_vague)
    has_empty_bins = skus.count < 0.95 * bins.count
    signs += 1 + has_empty_bins if bins.unique_share > NEARLY_UNIQUE else 0 if bins.unique_share > 0.6 else -2
    return signs + 2 * _counts_stock(orders, other) + 2 * bool(name & {"stock", "bin"})
