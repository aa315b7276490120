"""What each unit needs, under the site's own codes: from the Refill sheet or from a pod plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from engine.arrays import CSR, Floats, Ints, ints, starts_of
from engine.caching import cached_by_first
from engine.errors import InputError
from engine.planners.plan import Plan
from engine.planners.sequence.problem import RefillProblem
from engine.site.cells.column import Objects
from engine.site.deliveries import DECIMALS
from engine.site.model import Site


@dataclass(frozen=True, eq=False)
class Needs:
    """The needs say which SKUs each unit must get, and keep the codes that the work lists show.

    Units and SKUs are numbered as they first appear. `details` has a row for each of `by_unit.values`.
    """

    site: Site
    units: Objects
    site_skus: Ints  # each SKU's number in the site
    by_unit: CSR
    details: pd.DataFrame
    unit_word: str

    def problem(self, buffers: int) -> RefillProblem:
        return RefillProblem(self.by_unit, len(self.site_skus), buffers)

    @cached_property
    def as_set(self) -> set[tuple[object, ...]]:
        """Gives the needs by their codes, so that they can be compared whatever the numbering."""
        skus = self.site.skus[self.site_skus[self.by_unit.values]]
        details = (column.astype(str) for _, column in self.details.items())
        return set(zip(self.units[self.by_unit.row_indices], skus, *details, strict=True))

    @cached_property
    def pieces(self) -> Floats:
        """Gives each need's quantity, or NaN if it has none."""
        given = self.details.get("quantity")
        return np.full(len(self.by_unit.values), np.nan) if given is None else given.to_numpy(float)

    @cached_property
    def pallet_pieces(self) -> Floats:
        """Gives the pieces that are taken from each SKU's pallet, or NaN if one of its needs has no quantity."""
        return np.bincount(self.by_unit.values, self.pieces, len(self.site_skus)).astype(float).round(DECIMALS)

    def code(self, sku: int) -> str:
        return str(self.site.skus[self.site_skus[sku]])

    def label(self, sku: int) -> str:
        return self.site.label(self.site_skus[sku])


def needs_for(site: Site, pod_plan: Plan | None) -> Needs:
    """Reads the needs from a pod plan for this site or, without one, from the Refill sheet."""
    if pod_plan is None:
        if "Refill" not in site.tables:
            raise InputError("Ordering pallets needs a Refill sheet or a pod plan.")
        return needs_of_sheet(site)
    is_pod_plan = isinstance(pod_plan, Plan) and "Pod plan" in pod_plan.work_lists
    if not is_pod_plan or pod_plan.site.tables.get("Pods") is not site.tables.get("Pods"):
        raise InputError("pod_plan must be what plan_pods returned for this site.")
    return _needs_of_plan(pod_plan, site)


@cached_by_first()
def _needs_of_plan(pod_plan: Plan, site: Site) -> Needs:
    return needs_of_placements(site, pod_plan.sheets()["Pod plan"])


def needs_of_sheet(site: Site) -> Needs:
    table = site.tables["Refill"]
    needs = table.groupby(["unit", "sku"], sort=False, observed=True)["quantity"].sum(min_count=1).reset_index()
    return _needs(site, needs.dropna(axis="columns", how="all"), "unit")


def needs_of_placements(site: Site, placements: pd.DataFrame) -> Needs:
    """Reads the needs from the Pod plan sheet, with the slots that each fills and any quantity."""
    slots: dict[tuple[str, str], list[str]] = {}
    for pod, slot, sku in zip(placements["pod"], placements["slot"], placements["sku"], strict=True):
        slots.setdefault((pod, sku), []).append(slot)
    rows = [(pod, sku, ", ".join(codes)) for (pod, sku), codes in slots.items()]
    table = pd.DataFrame(rows, columns=["unit", "sku", "slots"], dtype=object)
    if "quantity" in placements:
        table["quantity"] = placements.groupby(["pod", "sku"], sort=False)["quantity"].sum().round(DECIMALS).to_numpy()
    return _needs(site, table, "pod")


def _needs(site: Site, table: pd.DataFrame, unit_word: str) -> Needs:
    if table.empty:
        table = pd.DataFrame({"unit": [], "sku": []}, dtype=object)
    units, unit_codes = pd.factorize(table["unit"].to_numpy(dtype=object))
    skus, sku_codes = pd.factorize(table["sku"].to_numpy(dtype=object))
    order = np.argsort(units, kind="stable")
    return Needs(
        site=site,
        units=unit_codes,
        site_skus=site.numbers(sku_codes),
        by_unit=CSR(starts_of(np.bincount(units)), ints(skus[order])),
        details=table.drop(columns=["unit", "sku"]).iloc[order].reset_index(drop=True),
        unit_word=unit_word,
    )
