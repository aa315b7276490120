"""The pod refill problem. A solution, or *filling*, is an array with each slot's SKU or NONE."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import NONE, Flags, Floats, Ints, ints
from engine.errors import InputError
from engine.orders import Orders, order_history
from engine.pods.correlation import Correlation, GivenCorrelation, OrderCorrelation
from engine.pods.slots import Slots
from engine.site.model import Site, numbers_of
from engine.site.values import code_key
from engine.wording import listed

OBJECTIVES = ("visits", "correlation", "pairing")


class Demands(NamedTuple):
    """What each SKU asks of a slot, or what each slot offers."""

    size: Floats
    weight: Floats
    storage_class: Ints


class Fit(NamedTuple):
    skus: Demands
    slots: Demands

    def admits(self, slots: Any, skus: Any) -> Flags:
        """Whether each SKU may go into the slot beside it; the arguments broadcast."""
        return np.asarray(
            (self.skus.size[skus] <= self.slots.size[slots])
            & (self.skus.weight[skus] <= self.slots.weight[slots])
            & (self.skus.storage_class[skus] == self.slots.storage_class[slots])
        )


@dataclass(frozen=True, eq=False)
class PodProblem:
    slots: Slots
    fixed: Ints  # the stored stock and the locked placements
    required: Ints  # by SKU: the slots that it holds in every solution
    fit: Fit
    objective: str
    correlation: Correlation
    orders: Orders | None
    held_out: Orders | None
    start: Ints | None = None  # a filling that `best` must not fall behind

    @property
    def site(self) -> Site:
        return self.slots.site

    @property
    def sku_count(self) -> int:
        return len(self.required)

    @cached_property
    def open_slots(self) -> Ints:
        return ints(np.flatnonzero(self.fixed == NONE))

    @cached_property
    def incoming(self) -> Ints:
        """A SKU for each slot to be filled, in rising order."""
        return ints(np.repeat(np.arange(self.sku_count), self.required - slot_counts(self.fixed, self.sku_count)))


def slot_counts(filling: Ints, sku_count: int) -> Ints:
    return ints(np.bincount(filling[filling != NONE], minlength=sku_count))


def missing_data(site: Site) -> str | None:
    """What the site lacks for this planner, in words."""
    if "Pods" not in site.tables:
        return "Planning pods needs a Pods sheet, with a row for each slot."
    if np.isnan(site.sku_values("required_slots")).all():
        return "Planning pods needs a SKUs sheet with required_slots, to know what is incoming."
    if not site.tables.keys() & {"Orders", "Correlations"}:
        return "Planning pods needs an Orders sheet or a Correlations sheet."
    return None


def pod_problem(site: Site, objective: str | None = None, holdout: float = 0) -> PodProblem:
    if lack := missing_data(site):
        raise InputError(lack)
    history = order_history(site)
    orders, held_out = history.split(holdout) if history else (None, None)
    objective = objective or ("visits" if orders else "correlation")
    if objective not in OBJECTIVES:
        raise InputError(f"'{objective}' is no objective. Choose {listed(OBJECTIVES, joint='or')}.")
    if objective == "visits" and not orders:
        raise InputError("Counting pod visits needs an Orders sheet. Add one, or choose the objective correlation.")

    slots = Slots(site)
    required = np.maximum(np.nan_to_num(site.sku_values("required_slots")), slot_counts(slots.stored, len(site.skus)))
    given = site.tables.get("Correlations")
    return PodProblem(
        slots=slots,
        fixed=slots.stored,
        required=ints(required),
        fit=_fit(site, slots.table),
        objective=objective,
        correlation=OrderCorrelation(orders) if given is None and orders else GivenCorrelation(given, len(site.skus)),
        orders=orders,
        held_out=held_out,
    )


def _fit(site: Site, slots: pd.DataFrame) -> Fit:
    numbering: dict[str, int] = {}

    def class_numbers(column: pd.Series) -> Ints:
        numbers = [numbering.setdefault(code_key(name), len(numbering)) for name in column.cat.categories]
        return ints([*numbers, NONE])[numbers_of(column)]

    skus = site.tables["SKUs"]
    sku_classes = np.full(len(site.skus), NONE, np.int32)
    sku_classes[numbers_of(skus["sku"])] = class_numbers(skus["storage_class"])
    size, weight = (np.nan_to_num(site.sku_values(name)) for name in ("size", "weight"))
    most_size, most_weight = (np.array(slots[name].fillna(np.inf)) for name in ("size", "max_weight"))
    return Fit(
        Demands(size, weight, sku_classes),
        Demands(most_size, most_weight, class_numbers(slots["storage_class"])),
    )
