"""The choices about a layout as text gives them, on the command line or to `Reading`."""

from collections.abc import Mapping, Sequence
from typing import Any

from engine.errors import InputError
from engine.site.bins.model import BY_CODE, END, METRES_PER_UNIT, MIDDLE, START, LayoutChoices
from engine.site.bins.patterns import CodePattern
from engine.site.cells.column import Fault
from engine.site.cells.values import code_key, name_key, parse
from engine.site.draft import PLAIN_NOTATION, Draft
from engine.site.schema import AISLES, LOCATIONS, PODS, Column, Kind
from engine.wording import listed

CHOICES = {
    column.name: column
    for column in (
        Column("bay_length", Kind.NUMBER, "Metres along the aisle from one bay to the next.", least=0.05, most=100),
        Column("aisle_spacing", Kind.NUMBER, "Metres from the middle of one aisle to the next.", least=0.5, most=100),
        Column("unit", Kind.TEXT, "The unit of the coordinates.", choices=tuple(METRES_PER_UNIT)),
        Column("facing", Kind.FLAG, "Odd and even bays face each other."),
        Column("alternating", Kind.FLAG, "Every second aisle is numbered from its far end."),
        Column("depot", Kind.CODE, f"The aisle that the depot is in front of, or {START}, {MIDDLE} or {END}."),
        Column("depot_at_rear", Kind.FLAG, "The depot is at the end where the numbers are highest."),
        Column(
            "cross_aisles",
            Kind.NUMBER,
            "The bays that have a cross aisle behind them, with commas. With coordinates, their depths in metres.",
            least=0,
            most=10_000,
        ),
        Column(
            "zones",
            Kind.WHOLE,
            "So many zones of equal size, or code for those that the codes name.",
            least=1,
            most=1000,
        ),
        Column("fill_gaps", Kind.FLAG, "Adds the empty bins that the numbering suggests."),
        Column("keep_unmatched", Kind.FLAG, "Keeps the codes that don't match, as rows to complete by hand."),
        Column("checked", Kind.FLAG, "You have checked what Slotwise assumed, so figures no longer say so."),
    )
}
_BY_NAME_KEY = {name_key(name): column for name, column in CHOICES.items()}


def _patterns(texts: str | Sequence[str]) -> list[CodePattern]:
    return [CodePattern(text) for text in ([texts] if isinstance(texts, str) else texts)]


def changed_choices(choices: LayoutChoices, patterns: str | Sequence[str], values: Mapping[str, Any]) -> LayoutChoices:
    """Returns the choices with these patterns and values. Raises InputError if one is unknown or out of range."""
    changes: dict[str, Any] = {
        "pod_pattern" if pattern.is_of_pods else "pattern": pattern.text for pattern in _patterns(patterns)
    }
    for name, value in values.items():
        if (column := _BY_NAME_KEY.get(name_key(name))) is None:
            raise InputError(f"A layout has no choice '{name}'. Give {listed(list(CHOICES), 99, 'or')}.")
        if column.name == "cross_aisles":
            parts = value if isinstance(value, list | tuple) else str(value).replace(",", " ").split()
            changes[column.name] = tuple(_parsed(column, part) for part in parts)
        else:
            changes[column.name] = BY_CODE if (column.name, value) == ("zones", "code") else _parsed(column, value)
    return choices._replace(**changes)


def _parsed(column: Column, given: Any) -> Any:
    (value,) = parse([str(given)], column, PLAIN_NOTATION)
    if isinstance(value, Fault):
        raise InputError(f"{column.name}: {value.complaint}")
    if column.kind is Kind.FLAG:
        return bool(value)
    if value == "":
        raise InputError(f"{column.name} needs a value. {column.meaning}")
    return int(value) if column.kind is Kind.WHOLE else value


def check_choices_met(draft: Draft, patterns: str | Sequence[str], values: Mapping[str, Any]) -> None:
    """Raises InputError if the draft has nothing for these patterns or values to act on."""
    layout, remedy = draft.layout, "Add a stock list, a list of bins, or order lines with their bins."
    for pattern in _patterns(patterns):
        sheet = draft[PODS.name if pattern.is_of_pods else LOCATIONS.name]
        if (sheet.assumption or not len(sheet)) and not (layout.has_pods if pattern.is_of_pods else layout.has_aisles):
            raise InputError(f"No file has codes for the pattern {pattern.text}. {remedy}")
    if values and not layout.has_aisles:
        raise InputError(f"{listed(list(values))} can only be given for aisles that Slotwise lays out. {remedy}")
    depot, aisles = code_key(layout.choices.depot or START), draft[AISLES.name]
    if "depot" in values and len(aisles) and depot not in {START, MIDDLE, END, *aisles.keys("aisle")}:
        codes = listed([aisles.text(at, "aisle") for at in range(len(aisles))], joint="or")
        raise InputError(
            f"There is no aisle {layout.choices.depot} for the depot. Give {START}, {MIDDLE}, {END}, {codes}."
        )
