"""A pod plan for the crew: what goes into which slot, and what stays at goods-in."""

from collections.abc import Mapping

import pandas as pd

from engine.planners.crew_list import SKU_COLUMNS, Content, CrewList, ListColumn, blocks_of, lines_of
from engine.site.bins.compartments import shared_places
from engine.site.deliveries import REST_SHEET
from engine.site.model import Site
from engine.site.schema import PODS

QUANTITY = ListColumn("Quantity", Content.NUMBER)


def put_away_lists(site: Site, sheets: Mapping[str, pd.DataFrame], shortfall: str) -> list[CrewList]:
    table = sheets["Pod plan"].reindex(columns=["pod", "slot", "sku", "name", "quantity"])
    shared = shared_places(site.draft[PODS.name])
    table["slot"] = [shared.get(code, code) for code in table["slot"]]
    amount = "Put the quantity into the slot" if REST_SHEET in sheets else "Fill each slot with its product"
    put_away = CrewList(
        title="Put-away",
        crew="the put-away crew",
        instructions=f"Take one pod at a time, in any order. {amount}, and tick the line. Each slot should be empty: "
        "if it is not, leave the line open and tell the planner.",
        columns=(ListColumn("Pod", Content.PLACE), ListColumn("Slot", Content.PLACE), *SKU_COLUMNS, QUANTITY),
        blocks=blocks_of(lines_of(table), table["pod"]),
        warnings=[shortfall] * bool(shortfall),
    )
    return [put_away, _not_placed(sheets[REST_SHEET])] if REST_SHEET in sheets else [put_away]


def _not_placed(rest: pd.DataFrame) -> CrewList:
    return CrewList(
        title=REST_SHEET,
        crew="goods-in",
        instructions="The pods have no room for this part of the delivery. Set it aside, and tick the line.",
        columns=(*SKU_COLUMNS, QUANTITY, ListColumn("Slots lacking", Content.NUMBER)),
        blocks=blocks_of(lines_of(rest[["sku", "name", "quantity", "slots"]])),
    )
