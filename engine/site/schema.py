"""The sheets and columns of a site. Reading, the template and the manual all follow this."""

from dataclasses import dataclass
from enum import Enum

from engine.ranges import MAX_NUMBER, Range

MAX_CASES = 1_000_000_000


class Kind(Enum):
    """A column's kind decides how its cells are parsed. The values are the words that the user sees."""

    SKU = "SKU code"
    CODE = "code"
    TEXT = "text"
    WHOLE = "whole number"
    NUMBER = "number"
    DATE = "date"
    FLAG = "yes or no"


@dataclass(frozen=True)
class Column:
    """A column declares the rules for its cells. A setting is declared as a column too."""

    name: str
    kind: Kind
    meaning: str
    required: bool = False
    default: float | None = None
    least: float | None = None
    most: float | None = None
    may_be_blank: bool = False  # though its header is required
    ambiguous: bool = False  # its header often means something else, so it never keeps a file from being read
    keeps_no: bool = False  # a no says more than a blank
    choices: tuple[str, ...] = ()  # for a setting that is a word; the first is its default
    synonyms: tuple[tuple[str, str], ...] = ()  # other words for the choices, each with the one that it means

    @property
    def range(self) -> Range:
        """Gives the numbers that a cell may hold. An end that is not declared is that of any number."""
        return Range(-MAX_NUMBER if self.least is None else self.least, MAX_NUMBER if self.most is None else self.most)


@dataclass(frozen=True)
class Sheet:
    """A sheet declares one table of a site: its columns and its key."""

    name: str
    meaning: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()  # no two rows agree in all of these

    @property
    def required(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.required)

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


def _sku(meaning: str, required: bool = True) -> Column:
    return Column("sku", Kind.SKU, meaning, required)


def _amount(name: str, meaning: str, required: bool = False) -> Column:
    return Column(name, Kind.NUMBER, meaning, required, least=0, most=MAX_NUMBER)


def any_number(name: str, meaning: str, required: bool = False) -> Column:
    return Column(name, Kind.NUMBER, meaning, required, least=-MAX_NUMBER, most=MAX_NUMBER)


_NAME = Column("name", Kind.TEXT, "The product's name, shown beside its code.")
_LIMITS = (
    _amount("size", "The largest SKU size that fits. Blank: any."),
    _amount("max_weight", "The heaviest SKU weight allowed. Blank: any."),
    Column("storage_class", Kind.CODE, "Takes only SKUs of this class. Blank: only SKUs without one."),
)

ORDERS = Sheet(
    "Orders",
    "The order history, a row an order line.",
    (
        Column("order", Kind.CODE, "The order's number.", required=True),
        _sku("The product ordered."),
        Column(
            "quantity",
            Kind.NUMBER,
            "Lines of 0 or less are returns or cancellations, and are left out.",
            default=1,
            least=-MAX_NUMBER,
            most=MAX_NUMBER,
        ),
        Column("date", Kind.DATE, "Orders run by date, else in the order of the rows."),
        Column("wave", Kind.CODE, "The picking wave of the order."),
        _NAME,
    ),
)
SKUS = Sheet(
    "SKUs",
    "The products, a row each.",
    (
        _sku("The product's code."),
        _NAME,
        Column(
            "ignore",
            Kind.FLAG,
            "Yes if it is no product, such as postage or a fee: its order lines count nowhere. No if it is one, "
            "though it looks like a charge.",
            keeps_no=True,
        ),
        Column(
            "required_slots",
            Kind.WHOLE,
            "Pod slots that it needs in all; what it lacks is the incoming stock. Blank: none incoming. A Deliveries "
            "sheet takes its place.",
            least=0,
            most=1_000_000,
        ),
        Column("units_per_slot", Kind.WHOLE, "Pieces that fill a pod slot.", least=1, most=MAX_CASES),
        _amount("size", "The size of a slot's load, in the slots' unit."),
        _amount("weight", "The weight of a slot's load, in the slots' unit."),
        Column("storage_class", Kind.CODE, "Goes only into slots of this class, such as chilled."),
        Column("cases_per_tote", Kind.WHOLE, "Cases in a full tote.", least=1, most=MAX_CASES),
        Column("cases_per_pallet", Kind.WHOLE, "Cases on a full pallet.", least=1, most=MAX_CASES),
        Column("tote_stock", Kind.WHOLE, "Cases in the tote store today.", default=0, least=0, most=MAX_CASES),
        Column(
            "lot",
            Kind.WHOLE,
            "Cases that the pallet store sends to the totes at a time today, which a plan is compared with. It is not "
            "a batch number. Blank or 0: the flat rule's lot.",
            least=0,
            most=MAX_CASES,
            ambiguous=True,
        ),
    ),
    key=("sku",),
)
PODS = Sheet(
    "Pods",
    "The robot-carried pods, a row a slot.",
    (
        Column("pod", Kind.CODE, "The pod's code.", required=True),
        Column("slot", Kind.CODE, "The slot within the pod.", required=True),
        _sku("What the slot holds today. Blank: empty.", required=False),
        *_LIMITS,
        Column("row", Kind.WHOLE, "The pod's row on the floor, for the drawing.", least=0, most=10_000),
        Column("column", Kind.WHOLE, "The pod's column on the floor.", least=0, most=10_000),
    ),
    key=("pod", "slot"),
)
DELIVERIES = Sheet(
    "Deliveries",
    "The stock to put into the pods. A SKU may have several rows.",
    (
        _sku("The product delivered."),
        # A quantity below 0 is read, so that the check can say what to do with it.
        Column("quantity", Kind.NUMBER, "Its pieces: 0 or more.", required=True, least=-MAX_NUMBER, most=MAX_CASES),
        _NAME,
    ),
)
CORRELATIONS = Sheet(
    "Correlations",
    "How strongly two SKUs belong together; overrides what the orders show.",
    (
        Column("sku_a", Kind.SKU, "One SKU of the pair.", required=True),
        Column("sku_b", Kind.SKU, "The other SKU.", required=True),
        any_number("correlation", "Higher is closer. Pairs not listed count 0.", required=True),
    ),
)
REFILL = Sheet(
    "Refill",
    "What each storage unit needs, a row a need. Without it, the pod plan gives the needs.",
    (
        Column("unit", Kind.CODE, "The pod or tote.", required=True),
        _sku("The product that it needs."),
        _amount("quantity", "Copied to the work list."),
    ),
)
AISLES = Sheet(
    "Aisles",
    "The picking aisles, a row each.",
    (
        Column("aisle", Kind.CODE, "The aisle's code.", required=True),
        any_number("offset", "Metres from the depot; negative: the other side.", required=True),
        Column("zone", Kind.CODE, "The picker's zone. Blank: the aisle itself."),
        Column("block", Kind.CODE, "A group of zones, such as fast movers."),
    ),
    key=("aisle",),
)
LOCATIONS = Sheet(
    "Locations",
    "The picking locations, a row each.",
    (
        Column("location", Kind.CODE, "The location's code.", required=True),
        Column("aisle", Kind.CODE, "Its aisle.", required=True),
        _amount("depth", "Metres into the aisle.", required=True),
        _sku("What it holds today. Blank: empty.", required=False),
        Column("pinned", Kind.FLAG, "Yes if the SKU must stay here, or the location must stay empty."),
        Column(
            "reserve",
            Kind.FLAG,
            "Yes if it holds reserve stock. It is never picked from, filled or emptied.",
            ambiguous=True,
        ),
        Column("side", Kind.CODE, "The side of the aisle."),
        Column("level", Kind.CODE, "The shelf level."),
        *_LIMITS,
    ),
    key=("location",),
)
CROSS_AISLES = Sheet(
    "Cross aisles",
    "The ways across the aisles behind the front one, a row each. Without rows, there is one at the rear.",
    (_amount("depth", "Metres from the front cross aisle.", required=True),),
)
LEVELS = Sheet(
    "Levels",
    "The shelf levels, a row each. Without rows, all are as quick to pick from.",
    (
        Column("level", Kind.CODE, "The level, as on the Locations sheet.", required=True),
        Column("seconds", Kind.NUMBER, "What picking one order line there takes.", required=True, least=0, most=3600),
    ),
    key=("level",),
)
NEXT_WAVE = Sheet(
    "Next wave",
    "The order lines that are to be picked next, which the totes must be refilled for.",
    (
        Column("order", Kind.CODE, "The order's number. Blank: the line is an order of its own."),
        _sku("The product ordered."),
        Column("quantity", Kind.NUMBER, "Its cases.", default=1, least=0, most=MAX_CASES),
        _NAME,
    ),
)
SETTINGS = Sheet(
    "Settings",
    "The warehouse's settings, a row each.",
    (
        Column("setting", Kind.CODE, "The setting's name.", required=True),
        Column("value", Kind.TEXT, "Its value. Blank: the default.", required=True, may_be_blank=True),
    ),
    key=("setting",),
)

AISLE_SHEETS = (AISLES, LOCATIONS, CROSS_AISLES, LEVELS)
STAGING = "STAGING"  # in a move list, where a SKU waits for its location

SHEETS = {
    sheet.name: sheet
    for sheet in (ORDERS, SKUS, PODS, DELIVERIES, CORRELATIONS, REFILL, *AISLE_SHEETS, NEXT_WAVE, SETTINGS)
}
