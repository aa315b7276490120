"""A tiny site in which any number can be changed, and all that a planner does with it."""

import json
import math
import re
from copy import deepcopy
from typing import NamedTuple

from engine import Monitor, Options, write_plans
from engine.planners.registry import PLANNERS
from engine.planners.running import plan_named
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.site.building import site_from_columns
from engine.site.cells.numbers import SMALLEST
from engine.site.packing import PACK_SIZES
from engine.site.schema import SHEETS, Kind
from engine.site.settings import EQUIPMENT, SETTING_COLUMNS
from engine.solving.options import OPTION_RANGES
from engine.writing.lists import write_lists
from ui.cli.terminal import plan_text

ORDERS = ("AB", "AC", "BD", "ABC", "CD", "AE", "BE", "AB", "DE", "AC")
LINES = [(number, sku) for number, order in enumerate(ORDERS) for sku in order]
BASE = {
    "Orders": {
        "order": [f"O{number}" for number, _ in LINES],
        "sku": [sku for _, sku in LINES],
        "quantity": [1 + at % 4 for at in range(len(LINES))],
        "date": [f"2025-03-{number + 1:02}" for number, _ in LINES],
    },
    "SKUs": {
        "sku": list("ABCDE"),
        "required_slots": [2, 2, 1, 1, 1],
        "units_per_slot": [5, 5, 5, 5, 5],
        "cases_per_tote": [2, 3, 2, 4, 2],
        "cases_per_pallet": [8, 9, 20, 40, 10],
        "lot": [4, 3, 2, 4, 2],
    },
    "Pods": {"pod": list("111222333"), "slot": list("123123123"), "sku": ["A", "", "", "D", "", "", "", "", ""]},
    "Aisles": {"aisle": list("123"), "offset": [2, 6, 9], "zone": list("122")},
    "Locations": {
        "location": list("1234567"),
        "aisle": list("1122333"),
        "depth": [1, 4, 1, 4, 1, 2, 4],
        "level": list("1212121"),
        "sku": ["E", "D", "C", "", "B", "", "A"],
    },
}
# A case has these only where it changes one of their numbers.
OPTIONAL = {
    "Deliveries": {"sku": list("ABCE"), "quantity": [5, 7, 3, 2]},
    "Correlations": {"sku_a": list("AABC"), "sku_b": list("BCDE"), "correlation": [3, 2, 1, 1]},
    "Refill": {"unit": list("1122334"), "sku": list("ABACDEB"), "quantity": [1] * 7},
    "Cross aisles": {"depth": [3, 6]},
    "Levels": {"level": list("12"), "seconds": [5, 9]},
    "Next wave": {"sku": list("ABE"), "quantity": [3, 4, 5]},
}
SETTINGS = {"wave_size": 2, "buffers": 2}
# The sheets and the settings whose numbers each planner reads.
READ = {
    "pods": (
        ("Orders", "SKUs", "Pods", "Deliveries", "Correlations"),
        ("stations", "station_orders", "visit_seconds", "units_per_slot", "orders_a_week"),
    ),
    "sequence": (("Refill", "Deliveries"), ("buffers",)),
    "zones": (
        ("Orders", "Aisles", "Locations", "Cross aisles", "Levels"),
        ("cart_orders", "walking_speed", "labour_cost", "move_minutes", "orders_a_week"),
    ),
    "waves": (
        ("Orders", "SKUs", "Next wave"),
        ("wave_size", "wave_hours", *PACK_SIZES, *(each.name for group in EQUIPMENT.values() for each in group)),
    ),
}
COMMON_OPTIONS = ("time_limit", "iterations", "seed", "threads", "holdout")
RATIOS = ("1", "0:1", "1e308:1e308", "1e308:5e-324", "5e-324:0", ":".join("1" * 1000))


def sheets_with(cells, settings):
    """Returns the tiny site's sheets. `cells` has values for a column's first rows, by sheet and column."""
    sheets = deepcopy(BASE | {sheet: OPTIONAL[sheet] for sheet, _ in cells if sheet in OPTIONAL})
    for (sheet, column), values in cells.items():
        rows = len(next(iter(sheets[sheet].values())))
        sheets[sheet][column] = [*values, *sheets[sheet].get(column, [""] * rows)[len(values) :]][:rows]
    settings = SETTINGS | settings
    return sheets | {"Settings": {"setting": list(settings), "value": list(settings.values())}}


class Case(NamedTuple):
    """A case is one planner's run on the tiny site, with some numbers changed."""

    planner: str
    cells: dict = {}  # noqa: RUF012 as below, these are never changed
    settings: dict = {}  # noqa: RUF012
    options: dict = {}  # noqa: RUF012


def ends_of(allowed, whole):
    """Lists a range's ends and, if it has 0 and fractions, the number nearest to 0."""
    least, most = allowed.least, allowed.most
    if whole:
        return [int(least), 10**400 if most == math.inf else int(most)]
    least = math.nextafter(least, math.inf) if allowed.above_least else least
    most = math.nextafter(most, 0) if allowed.below_most or most == math.inf else most
    return [float(least), float(most), *[SMALLEST] * allowed.holds(SMALLEST)]


def is_number(column):
    return column.kind in (Kind.WHOLE, Kind.NUMBER)


def extremes_for(planner, method="best", rows=1):
    """Lists the extremes of each number that a planner reads, as a field of `Case`, a key in it, and the values.

    A column has its extreme in so many `rows`.
    """
    sheets, names = READ[planner]
    found = [
        ("cells", (sheet, column.name), [[end] * rows for end in _ends(column)])
        for sheet in sheets
        for column in filter(is_number, SHEETS[sheet].columns)
    ]
    found += [("settings", name, _ends(SETTING_COLUMNS[name])) for name in names if is_number(SETTING_COLUMNS[name])]
    for name, allowed in OPTION_RANGES.items():
        if name in COMMON_OPTIONS or name in [flag.name for flag in PLANNERS[planner].flags]:
            found.append(("options", name, ends_of(allowed, "int" in str(Options.__annotations__[name]))))
    for each in PLANNERS[planner].methods.named(method).parameters:
        ends = RATIOS if isinstance(each.default, str) else ends_of(each.range, isinstance(each.default, int))
        found.append(("parameters", each.name, list(each.choices or ends)))
    return found


def _ends(column):
    return ends_of(column.range, column.kind is Kind.WHOLE)


def case_of(planner, changes, **options):
    """Makes a case from some of `extremes_for`, each with one value. It always has a budget that ends soon."""
    fields = {"cells": {}, "settings": {}, "options": {"iterations": 300, "threads": 1, **options}, "parameters": {}}
    for field, key, value in changes:
        fields[field][key] = value
    if fields["options"]["iterations"] > 10**6:
        fields["options"]["time_limit"] = min(0.02, fields["options"].get("time_limit", 1))
    fields["options"]["parameters"] = fields.pop("parameters")
    return Case(planner, **fields)


def plans_of(case):
    site = site_from_columns("tiny", sheets_with(case.cells, case.settings))
    return plan_named(site, case.planner, Options(**case.options), Monitor())


def use(plans, folder):
    """Words, plays, writes, saves and reopens the plans. No figure may be infinite, or no number."""
    for plan in plans.values():
        plan.prepare()
        text = " ".join((plan.answer(), plan_text(plan), *map(plan.timeline.caption, range(len(plan.timeline))[:20])))
        assert not re.search(r"\b(nan|inf)\b", text), text
        json.dumps(plan.to_dict(), allow_nan=False)
    write_plans(plans.values(), folder / "plan")
    write_lists(plans.values(), folder / "lists.xlsx", Monitor())
    options = {name: each.options for name, each in plans.items()}
    write_project(Project(plan.site.draft, plans=plans, options=options), folder / "site.slotwise", Monitor())
    reopened = read_project(folder / "site.slotwise", Monitor())
    assert {name: each.figures for name, each in reopened.plans.items()} == {
        name: each.figures for name, each in plans.items()
    }
