"""Parts the codes of a pod stock list into pods and slots."""

from dataclasses import replace

import pandas as pd

from engine.site.bins.compartments import frame_of, place_keys, row_keys, with_rows
from engine.site.bins.guessing import guess_pod_pattern
from engine.site.bins.model import BinLayout, LayoutChoices
from engine.site.bins.patterns import BREAK, CodePattern
from engine.site.cells.column import Cells
from engine.site.cells.notation import as_text
from engine.site.cells.values import code_key
from engine.site.draft import Draft, DraftSheet
from engine.site.schema import PODS

Slot = tuple[str, str]  # a pod's code, and a slot's within it


def pod_codes(layout: BinLayout) -> list[str]:
    """Lists the codes that the pattern for pods is to read."""
    return list(dict.fromkeys(each[0] for each in (*layout.pod_slots, *layout.pods_left_out)))


def pod_pattern(codes: list[str], choices: LayoutChoices) -> CodePattern | None:
    return CodePattern(choices.pod_pattern) if choices.pod_pattern else guess_pod_pattern(codes)


def slot_of(code: str, pattern: CodePattern | None) -> Slot | None:
    parts = pattern and pattern.parts(code)
    return (parts["pod"], parts["slot"]) if parts else None


def known_slots(pods: DraftSheet, codes: list[str]) -> dict[str, Slot]:
    """Finds the slots of the sheet that these codes name, as P01-3, P01/3 and P013 all do one."""
    slots = [(as_text(pod), as_text(slot)) for pod, slot in frame_of(pods)[list(PODS.key)].to_numpy()]
    by_key = {code_key(BREAK.sub("-", joint.join(slot))): slot for joint in ("", "-") for slot in slots}
    return {code: slot for code in codes if (slot := by_key.get(code_key(BREAK.sub("-", code))))}


def with_pod_pattern(draft: Draft, choices: LayoutChoices) -> Draft:
    """Reads the listed codes of the Pods sheet anew, and also those that were left out."""
    layout, sheet = draft.layout, draft[PODS.name]
    pattern, rows, places = pod_pattern(pod_codes(layout), choices), frame_of(sheet), place_keys(sheet)
    old = pd.DataFrame(list(layout.pod_slots), columns=["code", *PODS.key], dtype=object)
    codes = places.map(dict(zip(row_keys(old, sheet), old["code"], strict=True)).get)
    suffixes = [own[len(place) :] for own, place in zip(row_keys(rows, sheet), places, strict=True)]
    left_out, dropped = list(layout.pods_left_out), []
    for at, code in enumerate(codes):
        if isinstance(code, str) and (slot := slot_of(code, pattern)):
            rows.iloc[at, :2] = slot[0], slot[1] + suffixes[at]
        elif isinstance(code, str):
            left_out.append((code, as_text(rows["sku"].iloc[at])))
            dropped.append(at)
    sheet = replace(sheet, columns={**sheet.columns, **{name: Cells.of(rows[name].to_numpy()) for name in PODS.key}})
    found = [(*slot, sku) for code, sku in left_out if (slot := slot_of(code, pattern))]
    back = pd.DataFrame(found, columns=[*PODS.key, "sku"], dtype=object)
    turns = back.groupby(list(PODS.key)).cumcount()
    back["slot"] += turns.map(lambda turn: f" ({turn + 1})" * bool(turn)).astype(object)
    slots = tuple((code, *slot) for code in pod_codes(layout) if (slot := slot_of(code, pattern)))
    unread = tuple(each for each in left_out if not slot_of(each[0], pattern))
    draft = draft.with_sheets(with_rows(sheet.without(pd.Index(dropped, dtype=int).to_numpy()), back))
    return replace(draft, layout=replace(layout, pod_slots=slots, pods_left_out=unread))
