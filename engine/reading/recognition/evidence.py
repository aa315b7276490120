"""Scores what a column's cells say for or against each role. The scores add to those of its title."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Ints
from engine.reading.lists.sheets import POD_STOCK, has_order_lines
from engine.reading.recognition.samples import ColumnSample, loose_key
from engine.site.schema import DELIVERIES, SKUS, Kind, Sheet

RULED_OUT = -8.0  # only a column's own name outweighs this
IN_OTHER_FILES = 4.0  # for a column whose codes are all SKUs elsewhere
MAX_USUAL_QUANTITY = 200  # of the middle line; columns of larger numbers are seldom quantities
LINE_STEPS = (1, 10, 100, 1_000, 10_000)  # in which programs number the lines of an order

MOST_SKUS_A_BIN = 20  # on average; a shop or a warehouse has more
_BIN_CODE = re.compile(r"\w{1,4}([-./ ]\w{1,4})*[-./ ]\d\w{0,2}[-./ ]\w{1,3}")
_GARMENT_SIZE = re.compile(r"(?i)\d?X*[SL]|M|one ?size|small|medium|large")
_UNIT_OF_MEASURE = re.compile(
    r"(?i)(ea(ch)?|pc[se]?|pieces?|un(its?)?|st(k|ück)?|uds?|bo?x|cases?|cs|ctn|carton|kar|pa?c?k|pal|set|pa?i?r|roll"
    r"|bag|btl|doz|kg|m|l|[个件箱盒套瓶包只])\.?"
)


KnownSkus = Callable[[], frozenset[str]]  # gives the `loose_key` of each SKU in the other files


class Context(NamedTuple):
    """A context is what is known when a column is judged."""

    sheet: Sheet
    chosen: Mapping[str, ColumnSample]  # the columns chosen so far, and the likeliest for the SKU until it is
    known_skus: KnownSkus


def evidence(name: str, column: ColumnSample, context: Context) -> float:
    """Scores the cells of a column, were it read under this name. Nothing remarkable scores 0."""
    if not column.count:
        return -1
    if judge := _JUDGES.get(name):
        return judge(column, context)
    # Size and Row often hold something else. A column such as max_weight is surely ours, and its faults are errors.
    ours = context.sheet.column(name)
    if ours.kind in (Kind.NUMBER, Kind.WHOLE) and not (ours.required or ours.ambiguous or "_" in name):
        return -10 * (column.holds_no_numbers or (name == "size" and column.share(_GARMENT_SIZE.fullmatch) > 0.1))
    return 0


def is_typical(name: str, column: ColumnSample, context: Context) -> bool:
    """Tells whether the cells alone suggest this role, which lets a vague title through."""
    if name == "date":
        return column.runs_with_time
    if name == "location":
        return column.unique_share > 0.6 and column.share(_BIN_CODE.fullmatch) > 0.9
    if name == "quantity":
        return _counts_pieces(column, context.chosen.get("order"), context.chosen.get("sku"))
    other = context.chosen.get("sku" if name == "order" else "order")
    if name not in ("order", "sku") or other is None or other is column:
        return False
    if name == "order":
        return groups_lines(column, other)
    return _holds_codes(column) and column.unique_share < 0.9 and _varies_within(other, column)


def groups_lines(order: ColumnSample, sku: ColumnSample) -> bool:
    """Tells whether a column's codes each head a stretch of lines with different SKUs, as order numbers do."""
    return order.runs <= 1.1 * len(order.values) and _holds_codes(order) and _varies_within(order, sku)


def _varies_within(order: ColumnSample, sku: ColumnSample) -> bool:
    later, same = sku.repeats_within(order.groups)
    return 2 * same < later


def _counts_pieces(column: ColumnSample, order: ColumnSample | None, sku: ColumnSample | None) -> bool:
    """Tells whether a column holds small whole numbers that follow from neither the row, the order nor the SKU."""
    numbers = column.numbers[column.filled]
    return bool(
        len(column.values) > 1
        and np.mean((numbers > 0) & (numbers % 1 == 0)) > 0.8
        and np.nanmax(numbers) > 1
        and np.nanmedian(numbers) <= MAX_USUAL_QUANTITY
        and not (column.count > 2 and np.all(np.diff(numbers) == 1))
        and not counts_lines(column, order)
        and not describes_order(column, order)
        and repeats_for_each_sku(column, sku) < 4
    )


def _holds_codes(column: ColumnSample) -> bool:
    coded = column.share(lambda text: re.search(r"\d", text) and not re.fullmatch(r"-?\d+[.,]\d\d?|.* .* .*", text))
    return coded > 0.8 and len(column.values) > 1 and not column.shows_dates


def _against_codes(column: ColumnSample) -> float:
    """Scores the signs that a column holds no codes at all: dates, amounts, names, or one value throughout."""
    return (
        -4 * column.shows_dates
        - 4 * (column.share(re.compile(r"-?\d+[.,]\d?[1-9]").fullmatch) > 0.3)
        - 1.5 * (column.share(re.compile(r"[^\W\d]{2} +\S").search) > 0.5)
        - 4 * (len(column.values) == 1 and column.count > 3)
    )


def _order(column: ColumnSample, context: Context) -> float:
    sku = context.chosen.get("sku")
    lines = sku.filled if sku else np.ones(len(column.filled), bool)
    blank = int(np.sum(lines & ~column.filled)) / max(1, int(lines.sum()))
    has_gaps = blank > 0.02 and not on_first_line_only(column.cells.indices, column.filled)
    scattered = column.runs > 3 * len(column.values) and len(column.values) < 20
    return (
        _against_codes(column)
        - 2 * (column.share(re.compile(r"\d").search) < 0.5)
        - (2 + 8 * min(blank, 0.6)) * has_gaps
        - 4 * scattered
    )


def on_first_line_only(indices: Ints, filled: Flags) -> bool:
    """Tells whether a column gives each of its values once, and leaves it blank in the rows that follow."""
    given = indices[filled]
    # A value may be given again at the top of a page.
    return len(given) > 0 and len(given) - len(np.unique(given)) <= 0.1 * int(np.sum(~filled))


def _sku(column: ColumnSample, context: Context) -> float:
    score, order = _against_codes(column), context.chosen.get("order")
    if has_order_lines(context.sheet):
        if counts_lines(column, order):
            return RULED_OUT
        later, same = column.repeats_within(order.groups) if order else (0, 0)
        score -= 4 * (later > 1 and same > 0.8 * later)  # it describes the order, not the line
        score -= 2 * (column.count > 50 and column.unique_share == 1)
        score -= 3 * max(0, 1 - column.count / order.count) if order and order.count else 0
    elif context.sheet is SKUS:
        score -= 4 * (column.unique_share < 0.8)
    score -= 4 * _counts_rows(column)
    if known := context.known_skus():
        codes = column.values[:1000]
        score += IN_OTHER_FILES * sum(loose_key(code) in known for code in codes) / min(len(codes), len(known))
    return score


def _counts_rows(column: ColumnSample) -> bool:
    first = [str(value).removesuffix(".0") for value in column.values[:20]]
    return column.unique_share == 1 and len(first) > 2 and first == [str(at + 1) for at in range(len(first))]


def counts_lines(column: ColumnSample, order: ColumnSample | None) -> bool:
    """Tells whether a column numbers the lines of each order, as 1, 2, 3 or 10, 20, 30."""
    if len(column.values) > 2_000 or not (rows := column.numbers > 0).any():
        return False
    numbers = column.numbers[rows]
    if (step := numbers.min()) not in LINE_STEPS or np.mean(numbers % step == 0) < 0.8:
        return False
    counts = np.unique(numbers[numbers % step == 0], return_counts=True)[1]
    if step > 1 and len(numbers) > 100 and counts[0] == counts.max() and counts[:3].sum() > 0.2 * len(numbers):
        return True
    if order is None:
        return False
    pairs = np.unique(np.column_stack((order.groups[rows], numbers / step)), axis=0)
    _, firsts, sizes = np.unique(pairs[:, 0], return_index=True, return_counts=True)
    # Lines that were deleted leave gaps, but few quantities or codes start at 10 in every order.
    counted = pairs[firsts, 1] == 1 if step > 1 else pairs[firsts + sizes - 1, 1] == sizes
    several = sizes > 1 if sizes.max() > 1 or step == 1 else sizes > 0
    return bool(len(sizes) > 1 and several.any() and min(counted.mean(), counted[several].mean()) >= 0.7)


def repeats_for_each_sku(column: ColumnSample, sku: ColumnSample | None) -> int:
    """Counts the lines that repeat a SKU, if the column is the same on all lines of a SKU as stock on hand is."""
    if sku is None or len(column.values) < 2 or not column.follows_from(sku):
        return 0
    return column.repeats_within(sku.groups, sku.filled)[0]


def describes_order(column: ColumnSample, order: ColumnSample | None) -> bool:
    """Tells whether a column differs between orders but not within them, as a customer or a total does."""
    if order is None or len(column.values) < 2:
        return False
    later, same = column.repeats_within(order.groups)
    return later > 2 and same == later


def _quantity(column: ColumnSample, context: Context) -> float:
    if column.holds_no_numbers:
        return -6
    if context.sheet is DELIVERIES:  # a bare "Delivery" heads the note's number as often as a quantity
        return -3 * (column.share(re.compile(r"\d{5}|^[1-9]\d{2}[1-9]$").search) == 1)
    if not has_order_lines(context.sheet):
        return 0
    # A SKU may always be ordered by the pack, but stock runs out, or is more than a pack.
    may_be_stock = bool(((column.numbers == 0) | (column.numbers > 50)).any())
    return (
        -min(4, repeats_for_each_sku(column, context.chosen.get("sku"))) * may_be_stock
        - 2 * describes_order(column, context.chosen.get("order"))
        - 2 * bool(np.mean(column.numbers[column.filled] == 0) > 0.3)
    )


def _date(column: ColumnSample, _: Context) -> float:
    return RULED_OUT * column.holds_no_dates


def _name(column: ColumnSample, context: Context) -> float:
    sku = context.chosen.get("sku")
    return -10 * bool(sku and describes_order(column, context.chosen.get("order")) and not column.follows_from(sku))


def _location(column: ColumnSample, context: Context) -> float:
    if context.sheet is POD_STOCK or column.share(_BIN_CODE.fullmatch) > 0.9:  # each pod has a slot 1
        return 0
    # A few values for many rows are warehouses, not bins.
    if column.count <= 3 or len(column.values) > max(1, min(10, column.count // 5)):
        return 0
    return -9 if len(column.values) == 1 or column.share(re.compile(r"\d").search) < 0.5 else -5


def names_bins(column: ColumnSample, sku: ColumnSample | None) -> bool:
    """Tells whether a column of order lines has the bins of their SKUs, and not warehouses or customers' sites."""
    if sku is None or column.share(re.compile(r"\d").search) < 0.8 or 2 * column.count < sku.count:
        return False
    rows = np.flatnonzero(column.filled & sku.filled)
    rows = rows[np.argsort(sku.groups[rows], kind="stable")]
    skus, places = sku.groups[rows], column.cells.indices[rows]
    if len(column.values) < 2 or len(np.unique(skus << 32 | places)) > MOST_SKUS_A_BIN * len(column.values):
        return False
    stays = (places[1:] == places[:-1])[skus[1:] == skus[:-1]]
    return bool(2 * stays.sum() > len(stays)) or column.share(_BIN_CODE.search) > 0.8


def _unit(column: ColumnSample, _: Context) -> float:
    return -10 * (column.share(_UNIT_OF_MEASURE.fullmatch) > 0.3)


_JUDGES: dict[str, Callable[[ColumnSample, Context], float]] = {
    "order": _order,
    "sku": _sku,
    "quantity": _quantity,
    "date": _date,
    "name": _name,
    "location": _location,
    "unit": _unit,
}
