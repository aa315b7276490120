"""A wave plan for the crew: the next refill, and the lots that are to be changed."""

import pandas as pd

from engine.planners.crew_list import NOTE_COLUMN, SKU_COLUMNS, Content, CrewList, ListColumn, blocks_of, lines_of
from engine.planners.waves.next_refill import NEXT_REFILL, NextRefill
from engine.planners.waves.problem import packing_of, todays_lots
from engine.site.model import Site
from engine.wording import counted

_AMOUNTS = {"pallets": "Pallets out", "cases": "Cases to totes", "totes": "Totes", "cases_back": "Cases back"}


def refill_list(refill: NextRefill) -> CrewList:
    pallets, has_stock = refill.whole_pallets, refill.problem.packing.stock.any()
    remarks = {
        f"Not on this list: {counted(pallets, 'whole pallet')} to pick from the pallet store.": pallets > 0,
        "This list takes the totes to be empty, as no stock is known for them.": not has_stock,
    }
    return CrewList(
        title=NEXT_REFILL,
        crew="the workstations",
        instructions="Before the next wave is picked, call each SKU's pallets out, put the cases into totes, and tick "
        "the line. Cases back is what then goes back to the pallet store, if the pallets were full.",
        columns=(*SKU_COLUMNS, *(ListColumn(title, Content.NUMBER) for title in _AMOUNTS.values()), NOTE_COLUMN),
        blocks=blocks_of(lines_of(refill.table[["sku", "name", *_AMOUNTS, "note"]])),
        warnings=[*refill.warnings(), *(text for text, holds in remarks.items() if holds)],
    )


def lot_list(site: Site, lots: pd.DataFrame) -> CrewList:
    """Lists those rows of the Lots sheet that differ from the lots in force."""
    today = pd.Series(todays_lots(site, packing_of(site))[site.numbers(lots["sku"].tolist())], lots.index)
    changed = lots.assign(today=today.where(today > 0))[today != lots["lot"]]
    amounts = (ListColumn(title, Content.NUMBER) for title in ("Lot today", "New lot"))
    return CrewList(
        title="Lots to set",
        crew="whoever keeps the warehouse system",
        instructions="Enter each new lot in the warehouse system, and tick the line. A lot is the cases that the "
        "pallet store sends to the totes at a time.",
        columns=(*SKU_COLUMNS, *amounts, ListColumn("Refilled as", Content.WORDS)),
        blocks=blocks_of(lines_of(changed[["sku", "name", "today", "lot", "policy"]])),
    )
