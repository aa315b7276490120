"""Ranks the kinds of sheet that one grid could be."""

from dataclasses import replace
from typing import NamedTuple

from engine.errors import Finding
from engine.reading.headers import READABLE_SHEETS, sheet_named
from engine.reading.options import Reading
from engine.reading.recognition.evidence import groups_lines
from engine.reading.recognition.samples import loose_key
from engine.reading.recognition.titles import PLAIN_TITLE, SURE_TITLE, title_score
from engine.reading.recognition.words import meanings_of
from engine.reading.sources import Source
from engine.reading.stock import POD_STOCK, STOCK_LISTS
from engine.site.schema import CROSS_AISLES, LEVELS, ORDERS, SKUS, Sheet

# How many signs must speak against order lines, where a grid has their columns and those of another sheet too.
SIGNS_TO_ASK, SIGNS_TO_DECIDE = 2, 3
NEARLY_UNIQUE = 0.9
PLAIN_BIN_TITLE = 7.95  # "Bin" scores more, and "Pick location" less
ONLY_BY_NAME = (CROSS_AISLES, LEVELS)  # many a list of products or places has their few columns too


class Company(NamedTuple):
    """The company of a grid is what else is being read, or is open already."""

    has_orders: bool
    is_own_file: bool  # then the user meant it to be read, which a pivot table beside the data is not


def best_reading(source: Source, reading: Reading, company: Company) -> Source:
    """Returns the source as the sheet that it suits best, if any."""
    named = sheet_named(source.grid.name)
    sheets = (sheet for sheet in READABLE_SHEETS.values() if sheet is named or sheet not in ONLY_BY_NAME)
    readings = {sheet: source.read_as(sheet, reading) for sheet in sheets}
    orders = readings.pop(ORDERS)
    other = _best_other({sheet: read for sheet, read in readings.items() if read.is_usable}, orders, company)
    if other is None or other.sheet is None:
        return orders if orders.is_usable else source.read_as(None, reading)
    if not orders.is_usable:
        return replace(orders, other_sheet=other.sheet) if _may_be_picks(orders, other) else other
    signs = 0 if "order" in orders.header.settled else _signs_against_orders(orders, other) + company.has_orders
    if signs < SIGNS_TO_DECIDE:
        return replace(orders, other_sheet=other.sheet if signs >= SIGNS_TO_ASK else None)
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


def _best_other(fitting: dict[Sheet, Source], orders: Source, company: Company) -> Source | None:
    """Chooses among the sheets other than Orders whose required columns are all there."""
    if POD_STOCK in fitting and "pod" not in fitting[POD_STOCK].header.positions:
        del fitting[POD_STOCK]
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
