"""A draft's layout as JSON can hold it."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import Any

import pandas as pd

from engine.errors import Finding
from engine.project.integrity import check_types, field_types
from engine.site.bins.model import NUMBER_FACTS, TEXT_FACTS, BinLayout, LayoutChoices, bin_table

_ROWS = ("left_out", "pod_slots", "pods_left_out")
_BIN_TYPES = dict.fromkeys(("code", *TEXT_FACTS), Sequence[str]) | dict.fromkeys(NUMBER_FACTS, Sequence[float | None])


def layout_entry(layout: BinLayout) -> dict[str, Any]:
    bins = layout.bins.astype(object).where(layout.bins.notna(), None)
    return {each.name: getattr(layout, each.name) for each in fields(layout)} | {
        "choices": layout.choices._asdict(),
        "bins": {name: bins[name].tolist() for name in bins},
        "notes": [asdict(note) for note in layout.notes],
    }


def layout_from(entry: dict[str, Any]) -> BinLayout:
    check_types(entry, field_types(BinLayout) | {"bins": _BIN_TYPES})
    bins, choices = pd.DataFrame(entry["bins"], dtype=object), LayoutChoices(**entry["choices"])
    restored = {
        "choices": choices._replace(cross_aisles=tuple(choices.cross_aisles)),
        "bins": bin_table(bins["code"], bins),
        "notes": tuple(Finding(**note) for note in entry["notes"]),
        **{name: tuple(entry[name]) for name in ("reserve", "filled")},
        **{name: tuple(map(tuple, entry[name])) for name in _ROWS},
    }
    return BinLayout(**entry | restored)
