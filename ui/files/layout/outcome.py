"""Lays a draft out by the user's choices, and gathers what the layout step shows of that. It runs as a job."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from engine import Monitor, Site
from engine.site.bins.compartments import place_keys
from engine.site.bins.laying_out import with_choices
from engine.site.bins.model import LayoutChoices
from engine.site.bins.patterns import BIN_ROLES, MAX_CODE_LENGTH, CodePattern
from engine.site.bins.placing import Placement, place_bins
from engine.site.bins.pod_slots import pod_codes, pod_pattern
from engine.site.building import check_draft
from engine.site.draft import Draft
from engine.site.layouts.starter import BAY_LENGTH
from engine.site.schema import AISLES, CROSS_AISLES, LOCATIONS, ORDERS, PODS
from engine.wording import counted

SAMPLED_CODES = 2000


class CodeReading(NamedTuple):
    """A reading says how a list's codes were taken apart, with a typical one as the `example`."""

    pattern: CodePattern | None
    example: str
    unmatched: list[str]
    are_most_unmatched: bool
    given: Sequence[str] = ()  # what is taken from the list's other columns, and not from the codes


class LaidOutPlaces(NamedTuple):
    """These are the aisles, or the pods, as the choices give them."""

    codes: CodeReading | None  # None if the user's own sheet says where each place is
    summary: str
    cautions: list[str]


class LayoutOutcome(NamedTuple):
    draft: Draft
    site: Site | None  # None while the data has errors
    drawn: Site | None  # it may have only the places
    places: dict[str, LaidOutPlaces]  # by sheet
    unit: str  # of the coordinates, if the bins are placed by those


def laid_out(base: Draft, choices: LayoutChoices, monitor: Monitor) -> LayoutOutcome:
    monitor.checkpoint("Laying out")  # a later choice may have come while this one waited
    draft = base if choices == base.layout.choices else with_choices(base, choices)
    if choices.zones not in (1, base.layout.choices.zones):
        draft = draft.with_setting("pickers", "zones")
    checked, layout = check_draft(draft, monitor), draft.layout
    drawn = checked.site or check_draft(_only_places(draft), monitor).site
    placement = None if layout.bins.empty else place_bins(layout.bins, choices)
    places = {}
    if layout.has_aisles:
        faults = [each.message for each in checked.errors if each.sheet in (AISLES.name, CROSS_AISLES.name)]
        cautions = [*faults[:1], *_lost_cross_aisles(placement, choices), *_without_bin(drawn)]
        places[LOCATIONS.name] = LaidOutPlaces(
            placement and _bin_codes(draft, placement), _aisle_summary(draft, drawn, placement), cautions
        )
    if layout.has_pods:
        codes, unmatched = pod_codes(layout), list(dict.fromkeys(code for code, _ in layout.pods_left_out))
        reading = _reading(codes, pod_pattern(codes, choices), unmatched)
        places[PODS.name] = LaidOutPlaces(reading, _pod_summary(draft), [])
    return LayoutOutcome(draft, checked.site, drawn, places, placement.unit if placement else "")


def _only_places(draft: Draft) -> Draft:
    """Returns the places that have an aisle, so that a fault elsewhere in the data does not keep them from view."""
    locations = draft[LOCATIONS.name]
    placed = locations.select_rows(~locations.columns["aisle"].blank())
    return Draft(draft.name).with_sheets(placed, *(draft[each.name] for each in (AISLES, CROSS_AISLES, PODS)))


def _bin_codes(draft: Draft, placement: Placement) -> CodeReading:
    bins = draft.layout.bins
    codes = bins["code"][~bins["code"].isin(draft.layout.filled)]
    unmatched = codes[~codes.index.isin(placement.places.index)]
    given = [] if draft.layout.choices.pattern else [role for role in BIN_ROLES if (bins[role] != "").any()]
    reading = _reading(codes.tolist(), placement.addresses.pattern, unmatched.tolist())
    return reading._replace(given=given + ["coordinates"] * bool(placement.unit))


def _reading(codes: Sequence[str], pattern: CodePattern | None, unmatched: list[str]) -> CodeReading:
    are_most = 2 * len(unmatched) > len(codes)
    return CodeReading(pattern, _typical(codes, () if are_most else set(unmatched)), unmatched, are_most)


def _typical(codes: Sequence[str], shunned: Collection[str]) -> str:
    """Picks a code of the usual shape. One with many different characters shows best which part is which."""
    sample = [code for code in codes[:: 1 + len(codes) // SAMPLED_CODES] if code not in shunned] or codes[:1]
    shapes = {code: re.sub(r"\d", "9", re.sub(r"[^\W\d]", "A", code)) for code in sample}
    counts = Counter(shapes.values())
    return max(sample, key=lambda code: (counts[shapes[code]], len(set(code))), default="")[:MAX_CODE_LENGTH]


def _aisle_summary(draft: Draft, drawn: Site | None, placement: Placement | None) -> str:
    if not (drawn and LOCATIONS.name in drawn.tables):
        return "No bin has a place yet."
    table, sheet = drawn.tables[LOCATIONS.name], drawn.draft[LOCATIONS.name]
    depths, keys = table["depth"], place_keys(sheet)
    if placement and not placement.unit:
        length = depths.max() + (draft.layout.choices.bay_length or BAY_LENGTH) / 2
    else:
        length = depths.max() - depths.min()
    empty = keys.nunique() - keys[~sheet.columns["sku"].blank()].nunique()
    in_reserve = table["sku"][table["reserve"]].nunique()
    return (
        f"{counted(table['aisle'].nunique(), 'aisle')} up to {round(length, 1):,g} m long, "
        + counted(keys.nunique(), "bin")
        + f" ({empty:,} empty)" * bool(empty)
        + f", {counted(table['sku'].nunique(), 'SKU')}"
        + f" ({in_reserve:,} with stock in reserve)" * bool(in_reserve)
    )


def _pod_summary(draft: Draft) -> str:
    if not len(sheet := draft[PODS.name]):
        return "No slot has a pod yet."
    counts = {"pod": len(sheet.keys("pod")), "slot": place_keys(sheet).nunique(), "SKU": len(sheet.keys("sku"))}
    return ", ".join(counted(count, noun) for noun, count in counts.items())


def _lost_cross_aisles(placement: Placement | None, choices: LayoutChoices) -> list[str]:
    if not placement or len(set(choices.cross_aisles)) <= len(placement.cross_aisles[:-1]):
        return []
    return [
        "A cross aisle that does not lie between two bays is left out. Those at the front and rear are there anyway."
    ]


def _without_bin(site: Site | None) -> list[str]:
    """Tells of the ordered SKUs that no bin holds, as many of those mean that the files don't belong together."""
    if not (site and {ORDERS.name, LOCATIONS.name} <= site.tables.keys()):
        return []
    ordered = site.tables[ORDERS.name]["sku"].drop_duplicates()
    if not len(lacking := ordered[~ordered.isin(site.tables[LOCATIONS.name]["sku"].dropna().unique())]):
        return []
    return [f"No bin holds {len(lacking):,} of the {counted(len(ordered), 'ordered SKU')}, such as {lacking.iloc[0]}."]
