"""Which SKUs fit which places (pod slots or picking locations), and which kinds of place are short."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import NONE, Flags, Floats, Ints, Longs, ints
from engine.site.cells.values import code_key
from engine.site.model import Site, numbers_of
from engine.wording import counted, listed

LISTED_KINDS = 8


class StorageAttributes(NamedTuple):
    """These arrays give what each SKU needs of a place, or the limits that each place offers."""

    size: Floats
    weight: Floats
    storage_class: Ints


class Compatibility(NamedTuple):
    """A SKU may go into a place of its own storage class whose size and weight limits it keeps."""

    skus: StorageAttributes
    places: StorageAttributes

    def admits(self, places: Any, skus: Any) -> Flags:
        """Tells whether each SKU may go into the matching place. The arguments broadcast."""
        return np.asarray(within_limits(self, places, skus))

    @property
    def limited(self) -> bool:
        """Tells whether any SKU is barred from any place."""
        skus, places = self
        return bool(
            skus.size.max() > places.size.min()
            or skus.weight.max() > places.weight.min()
            or np.ptp(np.concatenate((skus.storage_class, places.storage_class))) > 0
        )


def within_limits(compatibility: Compatibility, place: Any, sku: Any) -> Any:
    """Tells whether a SKU may go into a place. It takes arrays, or numbers where a kernel inlines it."""
    return (
        (compatibility.skus.size[sku] <= compatibility.places.size[place])
        & (compatibility.skus.weight[sku] <= compatibility.places.weight[place])
        & (compatibility.skus.storage_class[sku] == compatibility.places.storage_class[place])
    )


def compatibility_of(site: Site, places: pd.DataFrame) -> Compatibility:
    """Reads the SKUs' needs, and the limits of `places`, which is the Pods or the Locations table."""
    numbering: dict[str, int] = {}

    def class_numbers(column: pd.Series) -> Ints:
        numbers = [numbering.setdefault(code_key(name), len(numbering)) for name in column.cat.categories]
        return ints([*numbers, NONE])[numbers_of(column)]

    sku_classes = np.full(len(site.skus), NONE, np.int32)
    if (skus := site.tables.get("SKUs")) is not None:
        sku_classes[numbers_of(skus["sku"])] = class_numbers(skus["storage_class"])
    size, weight = (np.nan_to_num(site.sku_values(name)) for name in ("size", "weight"))
    most_size, most_weight = (np.array(places[name].fillna(np.inf)) for name in ("size", "max_weight"))
    return Compatibility(
        StorageAttributes(size, weight, sku_classes),
        StorageAttributes(most_size, most_weight, class_numbers(places["storage_class"])),
    )


def limits_of(place: pd.Series) -> list[str]:
    """Lists in words the limits of a place, given its row of the Pods or the Locations table."""
    phrases = {"size": "size up to {:g}", "max_weight": "weight up to {:g}", "storage_class": "class {}"}
    return [phrase.format(place[column]) for column, phrase in phrases.items() if pd.notna(place[column])]


def shortages(
    site: Site,
    compatibility: Compatibility,
    wanting: Ints,
    open_places: Ints,
    unplaced: Ints,
    noun: str,
    times: Longs | None = None,
) -> list[str]:
    """Returns a line of text for each kind of place that is short, naming the SKUs that compete for it.

    `wanting` lists the SKUs that need one of the `open_places`, and `unplaced` those of them that got none, each
    once or so many `times`.
    """
    skus, places = compatibility
    # A limit matters only where some place of the class falls below it, and then up to the next that is offered.
    kinds = pd.DataFrame({"class": skus.storage_class[wanting], "sku": wanting})
    for name, asked, offered in (("size", skus.size, places.size), ("weight", skus.weight, places.weight)):
        kinds[f"{name} rank"], kinds[name] = 0, asked[wanting]
        for storage_class, rows in kinds.groupby("class").groups.items():
            limits = np.unique(offered[open_places[places.storage_class[open_places] == storage_class]])
            kinds.loc[rows, f"{name} rank"] = np.searchsorted(limits, kinds.loc[rows, name])
    short = np.bincount(unplaced, times, minlength=len(site.skus))
    kinds = kinds.drop_duplicates("sku").assign(short=lambda frame: short[frame["sku"]])
    groups = [kind for _, kind in kinds.groupby(["class", "size rank", "weight rank"]) if kind["short"].any()]
    lines = []
    for kind in sorted(groups, key=lambda kind: -kind["short"].sum())[:LISTED_KINDS]:
        names = listed(list(site.skus[kind.sort_values("short", ascending=False, kind="stable")["sku"]]))
        lines.append(f"- {counted(int(kind['short'].sum()), noun)}{_describe(site, compatibility, kind)}, for {names}")
    if len(groups) > LISTED_KINDS:
        lines.append(f"- and {counted(len(groups) - LISTED_KINDS, 'more kind')} of {noun}")
    return lines


def _describe(site: Site, compatibility: Compatibility, kind: pd.DataFrame) -> str:
    """Says what a kind of place must offer, as in " with size 3 or more"."""
    needs = []
    if kind["class"].iloc[0] != NONE:
        table = site.tables["SKUs"]
        needs.append(f"storage class {table['storage_class'][numbers_of(table['sku']) == kind['sku'].iloc[0]].iloc[0]}")
    elif (compatibility.places.storage_class != NONE).any():
        needs.append("no storage class")
    for name, column, limits in (
        ("size", "size", compatibility.places.size),
        ("weight", "max_weight", compatibility.places.weight),
    ):
        if (needed := kind.loc[kind["short"] > 0, name].max()) > 0 and np.isfinite(limits).any():
            needs.append(f"{column} {needed:g} or more")
    return f" with {listed(needs)}" if needs else ""
