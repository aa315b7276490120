"""The lists that can be read beside a site's own sheets."""

from engine.site.schema import LOCATIONS, NEXT_WAVE, ORDERS, Column, Kind, Sheet, any_number

_LOCATION = Column("location", Kind.CODE, "The code of the bin or slot.", required=True)
_STOCK = (
    _LOCATION,
    Column("sku", Kind.SKU, "What is there. Blank: nothing.", required=True, may_be_blank=True),
    any_number("quantity", "0 or less: the place is empty."),
    ORDERS.column("name"),
)
PLACE_COLUMNS = (
    Column("aisle", Kind.CODE, "The bin's aisle. Blank: as its code says."),
    Column("bay", Kind.CODE, "Its bay, counted along the aisle. Blank: as its code says."),
    Column("level", Kind.CODE, "Its shelf level. Blank: as its code says."),
    Column("side", Kind.CODE, "Its side of the aisle."),
    Column("zone", Kind.CODE, "Its zone, in case each zone has a picker of its own."),
    any_number("x", "Its first coordinate, in metres, centimetres or millimetres."),
    any_number("y", "Its second coordinate."),
    Column("coordinates", Kind.TEXT, "Both coordinates in one cell, as in [19.5, 21]."),
)
_RESERVE = LOCATIONS.column("reserve")

POD_STOCK = Sheet(
    "Pod stock",
    "Stock by location, to fill the Pods sheet.",
    (*_STOCK, Column("pod", Kind.CODE, "The slot's pod. Blank: as its code says.")),
)
AISLE_STOCK = Sheet("Aisle stock", "Stock by bin, to lay out the aisles.", (*_STOCK, *PLACE_COLUMNS, _RESERVE))
BIN_LIST = Sheet("Bin list", "All bins, empty ones too, to lay out the aisles.", (_LOCATION, *PLACE_COLUMNS, _RESERVE))
PICK_LIST = Sheet(
    "Pick list",
    "Order lines with the bin that each was picked from.",
    (*ORDERS.columns, Column("location", Kind.CODE, "The bin that the line was picked from."), *PLACE_COLUMNS),
)
STOCK_LISTS = {sheet.name: sheet for sheet in (POD_STOCK, AISLE_STOCK)}
LISTS = {**STOCK_LISTS, BIN_LIST.name: BIN_LIST, PICK_LIST.name: PICK_LIST}


def has_order_lines(sheet: Sheet | None) -> bool:
    return sheet is ORDERS or sheet is PICK_LIST


def has_lines_to_pick(sheet: Sheet | None) -> bool:
    """Tells whether a sheet's rows are order lines: those of the history, or those of the next wave."""
    return has_order_lines(sheet) or sheet is NEXT_WAVE
