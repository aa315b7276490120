"""Which steps an import has something to ask in. A project keeps its answers, so next week's export needs none."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from engine.reading.lists.sheets import AISLE_STOCK, BIN_LIST, PICK_LIST, POD_STOCK
from engine.reading.sources import Source
from engine.site.assortment.estimates import estimated_columns
from engine.site.draft import Draft
from engine.site.packing import PACK_SIZES
from engine.site.schema import DELIVERIES, LOCATIONS, NEXT_WAVE, ORDERS, PODS, SETTINGS, SKUS, Sheet

ORDER_LISTS = (ORDERS, PICK_LIST)
BIN_LISTS = (AISLE_STOCK, BIN_LIST, PICK_LIST)
PLACE_LISTS = (*BIN_LISTS, POD_STOCK, LOCATIONS, PODS)


class OpenQuestions(NamedTuple):
    layout: bool
    picking: bool


def has_any(sheets: Collection[Sheet], wanted: Collection[Sheet]) -> bool:
    return any(sheet in wanted for sheet in sheets)


def has_own(draft: Draft, sheet: str) -> bool:
    """Tells whether a sheet has rows that Slotwise did not invent."""
    return bool(len(draft[sheet]) and not draft[sheet].assumption)


def has_own_places(draft: Draft) -> bool:
    return has_own(draft, LOCATIONS.name) or has_own(draft, PODS.name)


def is_for_waves(own: Draft, sources: Sequence[Source]) -> bool:
    """Tells whether a warehouse or its new files have real data for Waves, which needs no stock report."""
    products, columns = own[SKUS.name], {*PACK_SIZES, "tote_stock"}
    return (
        any(not products.columns[name].blank().all() for name in columns - set(estimated_columns(products)))
        or any(each.sheet is NEXT_WAVE for each in sources)
        or any(each.sheet is SKUS and columns & each.header.positions.keys() for each in sources)
    )


def leads_to_plan(before: Draft, sheets: Collection[Sheet]) -> bool:
    """Tells whether an import brings orders, stock or a delivery, and leaves orders to plan for."""
    brings_stock = has_any(sheets, (*PLACE_LISTS, DELIVERIES))
    return has_any(sheets, ORDER_LISTS) or (ORDERS.name in before.filled and brings_stock)


def expected_questions(before: Draft, sheets: Collection[Sheet]) -> OpenQuestions:
    """Foretells the questions from the kinds of sheet alone, so that the steps can be shown before all is read."""
    lacks_aisles, lacks_pods = (not has_own(before, each.name) for each in (LOCATIONS, PODS))
    return OpenQuestions(
        layout=(lacks_aisles and has_any(sheets, BIN_LISTS)) or (lacks_pods and POD_STOCK in sheets),
        picking=lacks_aisles and has_any(sheets, (*BIN_LISTS, LOCATIONS)) and SETTINGS not in sheets,
    )


def open_questions(before: Draft, after: Draft, sheets: Collection[Sheet]) -> OpenQuestions:
    """Asks about the layout if it is new, if most of its places are, or if new codes don't match."""
    old, new = before.layout, after.layout
    has_aisles = new.has_aisles or has_own(after, LOCATIONS.name)
    is_other = (
        (new.has_aisles and not old.has_aisles)
        or 2 * len(new.bins.index.difference(old.bins.index)) > len(new.bins)
        or 2 * len(set(new.pod_slots) - set(old.pod_slots)) > len(new.pod_slots)
    )
    old_strays, new_strays = ({code for code, _ in (*each.left_out, *each.pods_left_out)} for each in (old, new))
    return OpenQuestions(
        layout=(new.has_aisles or new.has_pods) and (is_other or not new_strays <= old_strays),
        picking=has_aisles and expected_questions(before, sheets).picking,
    )
