"""What to tell the user about a layout that was made from lists, and what it assumes."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from engine.errors import Finding
from engine.site.bins.compartments import plain_code, sharing_notice
from engine.site.bins.guessing import guess_bin_pattern
from engine.site.bins.model import BinLayout, LayoutChoices
from engine.site.bins.patterns import CodePattern
from engine.site.bins.pick_locations import reserve_notice
from engine.site.bins.placing import Placement
from engine.site.bins.pod_slots import pod_codes, pod_pattern
from engine.site.draft import Draft
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH
from engine.site.schema import AISLES, LOCATIONS, PODS
from engine.wording import counted, listed

UNIT_NAMES = {"m": "metres", "cm": "centimetres", "mm": "millimetres"}


def assumed_of(draft: Draft, placement: Placement | None, choices: LayoutChoices) -> dict[str, str]:
    """Returns a phrase for each choice that the layout needed, and that the user has not made."""
    layout, said = draft.layout, {}
    if placement and not placement.unit:
        pattern = placement.addresses.pattern
        if placement.addresses.counts_bays:
            said["pattern"] = "bins that follow each other in the order of their codes"
        elif pattern and not choices.pattern:
            said |= _example_reading(layout.bins.loc[placement.places.index], pattern)
        said["bay_length"] = f"bays {BAY_LENGTH:g} m long"
    if placement and placement.unit not in ("", "m"):
        said["unit"] = f"coordinates in {UNIT_NAMES[placement.unit]}"
    if layout.places_aisles and len(aisles := draft[AISLES.name]):
        if not (placement and placement.unit) and len(aisles) > 1:
            said["aisle_spacing"] = f"aisles {AISLE_PITCH:g} m apart"
        said["depot"] = f"the depot beside aisle {aisles.text(0, 'aisle')}"
    said = {name: phrase for name, phrase in said.items() if getattr(choices, name) is None}
    gaps = f"{counted(len(layout.filled), 'empty bin')} in the gaps of the numbering"
    return said | ({"fill_gaps": gaps} if layout.filled else {})


def _example_reading(bins: pd.DataFrame, pattern: CodePattern) -> dict[str, str]:
    """Shows on one code how the pattern was guessed, unless the list has columns for the bays."""
    codes = bins["code"][bins["bay"] == ""]
    parts = pattern.parts(code := codes.iloc[len(codes) // 2]) if len(codes) else None
    if not parts or not {"aisle", "bay"} <= parts.keys():
        return {}
    return {"pattern": f"bin {code} in bay {parts['bay']} of aisle {parts['aisle']}"}


def with_layout_notes(draft: Draft) -> Draft:
    """Words the layout's notes afresh."""
    layout, notes = draft.layout, list[Finding]()
    if layout.left_out:
        guess = guess_bin_pattern(layout.bins["code"].tolist())
        wanted = CodePattern(layout.choices.pattern) if layout.choices.pattern else guess
        notes.append(_unmatched(layout.left_out, len(draft[LOCATIONS.name]), LOCATIONS.name, wanted))
    if layout.pods_left_out:
        pattern = pod_pattern(pod_codes(layout), layout.choices)
        notes.append(_unmatched(layout.pods_left_out, len(draft[PODS.name]), PODS.name, pattern))
    notes += _no_empty_bins(layout) + reserve_notice(draft)
    notes += sharing_notice(draft[LOCATIONS.name], "bin") + sharing_notice(draft[PODS.name], "slot")
    return replace(draft, layout=replace(layout, notes=tuple(notes)))


def _unmatched(left_out: Sequence[tuple[str, str]], placed: int, sheet: str, pattern: CodePattern | None) -> Finding:
    """Lists the codes that were left out. If they are most, the pattern is wrong, and nothing can be planned."""
    codes = list(dict.fromkeys(plain_code(code) for code, _ in left_out))
    parts, example = ("pod and slot", "{pod}-{slot}") if sheet == PODS.name else ("aisle and bay", "{aisle}-{bay}")
    reason = f"not built as {pattern.text}" if pattern else f"not parted into {parts}"
    found = f"{counted(len(codes), 'code')} that {'is' if len(codes) == 1 else 'are'} {reason}: {listed(codes, 8)}"
    remedy = f'mark the {parts} of a code under File → Layout (--pattern "{example}").'
    if len(codes) > placed:
        return Finding("error", f"Most places cannot be laid out. There are {found}. To read them, {remedy}", sheet)
    return Finding("warning", f"Left out {found}. If you pick from there, {remedy}", sheet)


def _no_empty_bins(layout: BinLayout) -> list[Finding]:
    if layout.bins.empty or layout.shows_empty_bins or layout.choices.fill_gaps:
        return []
    message = (
        f"A {'pick' if layout.from_picks else 'stock'} list shows no empty bins, so a plan uses only the bins that it "
        "names. To use the others, import a list of all bins, or fill the gaps in the numbering under File → Layout "
        "(--layout fill_gaps=yes)."
    )
    return [Finding("notice", message, LOCATIONS.name)]
