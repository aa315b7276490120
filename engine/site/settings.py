"""The rows that the Settings sheet may have. The equipment's defaults are Table 2 of Zhang et al."""

from collections.abc import Mapping
from typing import Any

from engine.ranges import MAX_NUMBER
from engine.site.cells.values import name_key
from engine.site.routes import ROUTES
from engine.site.schema import MAX_CASES, Column, Kind


def _count(name: str, default: int, most: int, meaning: str) -> Column:
    return Column(name, Kind.WHOLE, meaning, default=default, least=1, most=most)


def _number(name: str, default: float | None, meaning: str, least: float = 0, most: float = MAX_NUMBER) -> Column:
    return Column(name, Kind.NUMBER, meaning, default=default, least=least, most=most)


def _stand_in(name: str, what: str) -> Column:
    meaning = f"{what}, for a SKU whose own cell is blank. Blank or 0: none."
    return Column(name, Kind.WHOLE, meaning, least=0, most=MAX_CASES)


def _choice(name: str, choices: Mapping[str, tuple[str, ...]], meaning: str) -> Column:
    """Declares a setting that is a word. Each choice comes with its synonyms, and the first is the default."""
    synonyms = tuple((word, choice) for choice, words in choices.items() for word in words)
    return Column(name, Kind.TEXT, meaning, choices=tuple(choices), synonyms=synonyms)


def _racks(load: str, counts: tuple[int, int, int], metres: tuple[float, float, float]) -> tuple[Column, ...]:
    return (
        _count(f"{load}_aisles", counts[0], 200, f"Aisles of the {load} store, with a rack on either side."),
        _count(f"{load}_tiers", counts[1], 100, "Tiers of such a rack."),
        _count(f"{load}_columns", counts[2], 5000, "Columns along it."),
        _number(f"{load}_width", metres[0], "Metres from column to column.", 0.01, 20),
        _number(f"{load}_depth", metres[1], "Metres that a rack is deep, for the drawing.", 0.01, 20),
        _number(f"{load}_height", metres[2], "Metres from tier to tier.", 0.01, 20),
    )


def _drive(name: str, speed: float, acceleration: float, what: str) -> tuple[Column, ...]:
    return (
        _number(f"{name}_speed", speed, f"Top speed of {what}, in m/s.", 0.01, 100),
        _number(f"{name}_acceleration", acceleration, "Its acceleration and braking, in m/s².", 0.01, 100),
    )


def _handling(name: str, seconds: float) -> Column:
    return _number(f"{name}_handling", seconds, "Its seconds to load, or to unload.", 0.01, 3600)


EQUIPMENT = {
    "Pallet racks": _racks("pallet", (2, 5, 60), (1.16, 1.2, 1.7)),
    "Cranes": (
        *_drive("crane", 3, 0.6, "a crane along its aisle"),
        _handling("crane", 10),
        *_drive("hoist", 1, 0.5, "a crane's hoist"),
    ),
    "Rail-guided vehicles": (
        _count("rgvs", 1, 100, "Rail-guided vehicles (RGVs) between the cranes and the workstations."),
        *_drive("rgv", 2, 1.5, "an RGV"),
        _handling("rgv", 1),
        _number("rgv_travel", 20, "Its metres a cycle.", most=10_000),
    ),
    "Tote racks": _racks("tote", (1, 15, 140), (0.5, 0.7, 0.5)),
    "Shuttles and lifts": (
        *_drive("shuttle", 3, 1, "a shuttle"),
        _handling("shuttle", 4),
        *_drive("lift", 3, 3, "a lift"),
        _handling("lift", 5),
    ),
    "Workstations": (
        _count("workstations", 2, 50, "Places where cases move from a pallet into totes, for the playback."),
        _number("fill_seconds", 10, "Seconds to fill a tote there, for the playback.", 0.01, 3600),
    ),
}

SETTING_COLUMNS = {
    setting.name: setting
    for setting in (
        _count("buffers", 4, 500, "Pallet places at the refill station."),
        _count("stations", 4, 100, "Picking stations, for the drawing."),
        _count("station_orders", 1, 100, "Orders that a picking station has open at once."),
        _number("visit_seconds", 15, "Seconds that a pod's visit takes at a station, beside the picks.", 0.1, 3600),
        _stand_in("units_per_slot", "Pieces that fill a pod slot"),
        _choice(
            "route",
            {name: route.synonyms for name, route in ROUTES.items()},
            "A picker's way through the aisles.",
        ),
        _count("cart_orders", 1, 1000, "Orders that a picker takes along on one trip."),
        _choice(
            "pickers",
            {"zones": ("zone", "zoned", "zone picking"), "one": ("one picker", "single", "single picker")},
            "A picker for each zone, or one for all aisles.",
        ),
        _number("walking_speed", 1, "A picker's metres a second.", 0.01, 20),
        _number("labour_cost", 25, "The cost of an hour's work, in your currency."),
        _number("move_minutes", 10, "Minutes of work to move one SKU.", most=10_000),
        _number("orders_a_week", None, "For the hours saved. Blank or 0: as the dates show."),
        _count("wave_size", 50, 1_000_000, "Orders a wave, where the Orders sheet gives no wave."),
        _number("wave_hours", None, "The most hours that refilling for one wave may take. Blank or 0: no limit."),
        _stand_in("cases_per_tote", "Cases in a full tote"),
        _stand_in("cases_per_pallet", "Cases on a full pallet"),
        *(setting for group in EQUIPMENT.values() for setting in group),
        _count("starter_zones", 4, 200, "Picking zones of a starter warehouse."),
        _count("starter_slots", 8, 200, "Slots a pod in a starter warehouse."),
        _number("starter_empty_share", 0.25, "The share of a starter warehouse's slots that is empty.", most=1),
    )
}
DEFAULTS: dict[str, Any] = {
    name: column.choices[0] if column.choices else column.default
    for name, column in SETTING_COLUMNS.items()
    if column.choices or column.default is not None
}
_BY_NAME_KEY = {name_key(name): column for name, column in SETTING_COLUMNS.items()}


def value_as_text(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.15g}"


def setting_named(name: object) -> Column | None:
    """Finds a setting by its name, however that is cased or punctuated."""
    return _BY_NAME_KEY.get(name_key(name))
