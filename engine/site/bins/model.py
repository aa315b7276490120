"""What a draft keeps of the lists that it was laid out from, and the user's choices about the layout."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.errors import Finding
from engine.site.cells.values import code_key

START, MIDDLE, END = "start", "middle", "end"  # where the depot is, if not at an aisle
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001}
BY_CODE = 0  # in place of a number of zones
TEXT_FACTS, NUMBER_FACTS = ("aisle", "bay", "level", "side", "zone"), ("x", "y")


class LayoutChoices(NamedTuple):
    """These say what the lists do not. What is None is guessed, and counts as assumed until all is `checked`."""

    pattern: str | None = None
    pod_pattern: str | None = None
    unit: str | None = None  # of the coordinates
    bay_length: float | None = None  # these two in metres
    aisle_spacing: float | None = None
    facing: bool = False  # odd and even bays face each other
    alternating: bool = False  # every second aisle is numbered from its far end
    depot: str | None = None  # the aisle that it is in front of, or START, MIDDLE or END
    depot_at_rear: bool = False  # where the bays' numbers, or the coordinates, are highest
    cross_aisles: tuple[float, ...] = ()  # the bays that each lies behind or, with coordinates, its depth
    zones: int = 1
    fill_gaps: bool = False
    keep_unmatched: bool = False  # as rows to complete by hand
    checked: bool = False


def bin_table(codes: pd.Series, facts: pd.DataFrame | None = None) -> pd.DataFrame:
    """Returns a table of bins by `code_key`, with their `code` and what `facts` has. The rest is blank or NaN."""
    given = pd.DataFrame(index=codes.index) if facts is None else facts
    texts = given.reindex(columns=list(TEXT_FACTS)).astype(object).fillna("")
    numbers = given.reindex(columns=list(NUMBER_FACTS)).astype(float)
    table = pd.concat((codes.astype(object).rename("code"), texts, numbers), axis=1)
    return table.set_axis(keys_of(codes))


def keys_of(codes: pd.Series) -> pd.Index:
    """Returns each code's `code_key`. A faulty cell gets a blank."""
    return pd.Index(np.array([code_key(code) if isinstance(code, str) else "" for code in codes], object), dtype=object)


@dataclass(frozen=True, eq=False)
class BinLayout:
    """A bin layout has all that is needed to lay a site out again. Today's SKUs are on the site's own sheets."""

    choices: LayoutChoices = field(default_factory=LayoutChoices)
    bins: pd.DataFrame = field(default_factory=lambda: bin_table(pd.Series([], dtype=object)))  # those that it places
    places_aisles: bool = False  # False if the user has given the Aisles sheet
    from_picks: bool = False  # today's slotting is that of a pick list
    shows_empty_bins: bool = False
    picks: Mapping[str, int] = field(default_factory=dict)  # order lines, by `stock_key`
    quantities: Mapping[str, float] = field(default_factory=dict)  # as the stock list had them, by `stock_key`
    names: Mapping[str, str] = field(default_factory=dict)  # from stock lists, by the SKU's `code_key`
    reserve: tuple[str, ...] = ()  # the locations that Slotwise marked as such
    filled: tuple[str, ...] = ()  # the locations that were made up for gaps in the numbering
    left_out: tuple[tuple[str, str], ...] = ()  # each code that does not match, with a SKU that it holds or a blank
    pod_slots: tuple[tuple[str, str, str], ...] = ()  # each listed code, with the pod and the slot that it was read as
    pods_left_out: tuple[tuple[str, str], ...] = ()
    assumed: Mapping[str, str] = field(default_factory=dict)  # by choice: what was taken for it, as a phrase
    notes: tuple[Finding, ...] = ()

    @property
    def has_aisles(self) -> bool:
        """Tells whether the choices about aisles have anything to act on."""
        return self.places_aisles or not self.bins.empty

    @property
    def has_pods(self) -> bool:
        return bool(self.pod_slots or self.pods_left_out)


def stock_key(bin_key: str, sku_key: str) -> str:
    return f"{bin_key}\n{sku_key}"
