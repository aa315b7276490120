"""A sweep of pod visits against the slots of a pod, the slots of a SKU and the share of empty slots."""

from functools import partial

import numpy as np
import pandas as pd

from engine.site.assortment.estimates import SLOTS_PER_SKU
from engine.site.assortment.ignoring import with_marks
from engine.site.building import site_of
from engine.site.counts import site_counts
from engine.site.draft import EMPTY_SHEETS, DraftSheet
from engine.site.layouts.starter import random_pods, slots_by_demand
from engine.site.model import Site
from engine.site.orders import order_history
from engine.site.schema import PODS, SKUS
from engine.studies.model import Case, Chart, Run, Setup, Study, Table
from engine.studies.tabulating import means

SWEEPS = {
    "slots": ("Slots a pod", (4, 6, 8, 12, 16, 24)),
    "scatter": ("Slots a SKU", (1, 1.5, 2, 3, 4, 6)),
    "empty_percent": ("Empty share", (10, 20, 30, 50, 75, 100)),
}


def _today(site: Site) -> dict[str, float]:
    """Returns the value that each swept quantity has in the site's own pods, or else in its starter settings."""
    counts, settings = site_counts(site), site.settings
    if not (pods := counts.get("pods")):
        return dict(
            zip(SWEEPS, (settings["starter_slots"], SLOTS_PER_SKU, 100 * settings["starter_empty_share"]), strict=True)
        )
    slots = len(site.tables["Pods"])
    scatter, empty = max(1, round(slots / len(site.skus), 1)), max(1, round(100 * counts["empty_slots"] / slots))
    return dict(zip(SWEEPS, (round(slots / pods), scatter, empty), strict=True))


def _variant(site: Site, seed: int, slots: float, scatter: float, empty_percent: float) -> Site:
    """Returns the site with its pods laid out afresh, and stocked at random."""
    orders = order_history(site)
    assert orders
    required = slots_by_demand(orders.frequency, scatter)
    pods = random_pods(site.skus, required, int(slots), empty_percent / 100, np.random.default_rng(seed))
    products = DraftSheet.of(SKUS, {"sku": site.skus, "required_slots": required})
    sheets = with_marks(products, dict.fromkeys(site.ignored, True)), DraftSheet.of(PODS, pods)
    return site_of(site.draft.with_sheets(*sheets, EMPTY_SHEETS["Correlations"], EMPTY_SHEETS["Deliveries"]))


def _cases(setup: Setup) -> list[Case]:
    today = _today(setup.site)
    return [
        Case(
            {"sweep": name, "value": value},
            partial(_variant, setup.site, seed, **{**today, name: value}),
            [Run("pods", setup.options("best", seed), {})],
        )
        for seed in setup.seeds
        for name, (_, values) in SWEEPS.items()
        for value in sorted({*values[:: 2 if setup.quick else 1], today[name]})
    ]


def _tables(runs: pd.DataFrame, setup: Setup) -> list[Table]:
    about = (
        "Your orders, in pods that are laid out afresh with stock at random and no size or weight limits. What is not "
        "swept is as today: {slots:g} slots a pod, {scatter:g} slots a SKU, and {empty_percent:g}% empty."
    ).format(**_today(setup.site))
    columns = {"visits": "figure", "random_fill_visits": "baseline", "held_out_visits": "held_out"}
    tables = []
    for name, own in runs.groupby("sweep", sort=False):
        frame = pd.DataFrame({title: means(own, "value", of=column)["best"] for title, column in columns.items()})
        frame = frame.assign(saved_percent=100 * (1 - frame["visits"] / frame["random_fill_visits"])).sort_index()
        chart = Chart(list(columns)[:2], "Pod visits")
        tables.append(Table(SWEEPS[name][0], about, frame.round(1).rename_axis(name).reset_index(), chart))
    return tables


STUDY = Study(
    "pod-layouts",
    "Pod size, scatter and room",
    "Pod visits against the slots of a pod, the slots of a SKU, and the share that is empty at a refill.",
    _cases,
    _tables,
    lambda site: None if "Orders" in site.tables else "Counting pod visits needs an Orders sheet.",
    seeds=(2, 1),
)
