"""The experiments of Wang and Wu (2026), on our own draws from their recipe."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from engine.planners.sequence.planner import plan_sequence
from engine.progress import Monitor
from engine.site.layouts.generated import refill_site, site_with_needs
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Row, Run, Setup, Study, Table
from engine.studies.running import figures_of
from engine.studies.tabulating import agreement, deviations, means, paper_figures, side_by_side

BUFFERS, ASSUMED_SIZE = (4, 8, 12, 16), 100
BASIC, METAHEURISTICS = ("sascc", "gascc", "random"), ("sa", "ga", "pso")
ABLATIONS = ("ga1-max", "ga1-random", "ga2-random")
SMALL_SASCC = {"start_temperature": 1, "end_temperature": 0.01, "cooling": 0.95, "moves_a_temperature": 100}
VARIANTS: dict[str, tuple[str, dict[str, Any]]] = {
    **{method: (method, {"runs": 1}) for method in ("sascc", *METAHEURISTICS)},
    "ga1-max": ("gascc", {"seed_sku": "frequency"}),
    "ga1-random": ("gascc", {"seed_sku": "random"}),
    "ga2-random": ("gascc", {"first_group": "random"}),
}
SA_AHEAD = "With the paper's own parameters, sa tries six times as many swaps as sascc, and so can beat it here."
UNSTATED = (
    f"The paper gives no sizes here, and its trips imply more SKUs a unit than it states, so its sites cannot be "
    f"rebuilt. Ours have {ASSUMED_SIZE} units and SKUs. Figures are percent above the best of the paper's methods."
)


def _figures(site: Site, options: Options, monitor: Monitor) -> Row:
    plan = plan_sequence(site, options, monitor)
    return figures_of(plan) | {"needs": len(plan.problem.needs.values)}


def _runs(setup: Setup, seed: int, names: Sequence[str], small: bool = False) -> list[Run]:
    runs = []
    for name in (*names, "best"):
        method, parameters = VARIANTS.get(name, (name, {}))
        own = parameters | (SMALL_SASCC if small and name == "sascc" else {})
        runs.append(Run("sequence", setup.options(method, seed, parameters=own), {"method": name}, _figures))
    return runs


def _size(row: Any) -> str:
    return "-".join(f"{part:g}" for part in (row.units, row.skus, row.per_unit, row.buffers) if pd.notna(part))


def _cases(setup: Setup) -> list[Case]:
    return [case for seed in setup.seeds for case in _cases_of_seed(setup, seed)]


def _cases_of_seed(setup: Setup, seed: int) -> Iterator[Case]:
    paper, step = paper_figures("sequence"), 4 if setup.quick else 1
    for row in paper[paper["table"] == 5][::step].itertuples():
        make = partial(refill_site, int(row.units), int(row.skus), 3, int(row.buffers), seed)
        yield Case({"table": 5, "size": _size(row)}, make, _runs(setup, seed, ("exact", *BASIC), small=True))
    for row, buffers in product(paper[paper["table"] == 6][::step].itertuples(), BUFFERS):
        needs = round(row.trips * (1 + row.ultra / 100))
        make = partial(site_with_needs, int(row.units), int(row.skus), needs, buffers, seed)
        yield Case({"table": 6, "size": _size(row), "buffers": buffers}, make, _runs(setup, seed, BASIC))
    for table, sizes, methods in (
        (7, list(product(range(2, 7), BUFFERS)), BASIC),
        (8, list(product(range(4, 7), BUFFERS[1:]))[::step], (*BASIC, *METAHEURISTICS, *ABLATIONS)),
    ):
        for per_unit, buffers in sizes:
            labels = {"table": table, "size": f"{per_unit}-{buffers}", "per_unit": per_unit, "buffers": buffers}
            make = partial(refill_site, ASSUMED_SIZE, ASSUMED_SIZE, per_unit, buffers, seed)
            yield Case(labels, make, _runs(setup, seed, methods))


def _tables(runs: pd.DataFrame, _: Setup) -> list[Table]:
    paper = paper_figures("sequence")
    paper.index = pd.Index([_size(row) for row in paper.itertuples()], name="size")
    ultra = runs[runs["method"] == "random"].assign(method="ultra", figure=lambda own: own.get("needs", np.nan))
    runs = pd.concat([runs, ultra], ignore_index=True)
    tabulators = {5: _table_5, 6: _table_6, 7: _table_7, 8: _tables_8_and_9}
    return [
        table
        for number, own in runs.groupby("table")
        for table in tabulators[number](own, paper[paper["table"] == number])
    ]


def _in_trips(runs: pd.DataFrame, paper: pd.DataFrame, methods: Sequence[str]) -> tuple[pd.DataFrame, str]:
    """Sets our trips beside the paper's, which it gives as deviations from its best, and says how well they agree."""
    trips = (1 + paper.assign(exact=0)[list(methods)] / 100).mul(paper["trips"], axis="index")
    frame = side_by_side(trips, means(runs, "size"), methods)
    return frame.round(1).reset_index(), agreement(frame, methods, "sascc")


_TRIPS = Chart(["sascc, paper", "sascc, ours", "best"], "Refill trips", bars=True)
_DEVIATION = "Percent above the best published"


def _table_5(runs: pd.DataFrame, paper: pd.DataFrame) -> list[Table]:
    frame, summary = _in_trips(runs, paper, ("exact", *BASIC, "ultra"))
    exact = runs[runs["method"] == "exact"]
    proved = f"exact proved {(exact['remark'] == 'proved optimal').sum()} of {len(exact)} optimal in its time."
    why = "ultra is one trip a need. GASCC is our reading of a misprinted Eq. 22."
    return [Table("Table 5", f"Trips by units-SKUs-needs-buffers. {summary} {proved} {why}", frame, _TRIPS)]


def _table_6(runs: pd.DataFrame, paper: pd.DataFrame) -> list[Table]:
    frame, summary = _in_trips(runs, paper, (*BASIC, "ultra"))
    why = (
        "The paper states at most 3 SKUs a unit, but its ultra figures mean 3.6 to 7.7. Our sites have as many needs "
        "as those imply, spread evenly, and are averaged over 4 to 16 buffers. Where even the random orders "
        "disagree, its sites differ from ours in more than that."
    )
    return [Table("Table 6", f"Trips by units-SKUs. {summary} {why}", frame, _TRIPS)]


def _with_deviations(runs: pd.DataFrame) -> pd.DataFrame:
    return runs.assign(figure=deviations(runs, ["size", "seed"], among=runs["method"] != "best"))


def _table_7(runs: pd.DataFrame, paper: pd.DataFrame) -> list[Table]:
    runs, methods, parts = _with_deviations(runs), ("gascc", "random", "ultra"), []
    for name, noun in (("per_unit", "SKUs a unit"), ("buffers", "buffers")):
        part = side_by_side(paper.dropna(subset=name).set_index(name), means(runs, name), methods)
        parts.append(part.rename(index=lambda value, noun=noun: f"{value:g} {noun}"))
    frame = pd.concat(parts).round(1).rename_axis("sites").reset_index()
    return [Table("Table 7", UNSTATED, frame, Chart(["gascc, paper", "gascc, ours", "best"], _DEVIATION, bars=True))]


def _tables_8_and_9(runs: pd.DataFrame, paper: pd.DataFrame) -> list[Table]:
    ours, about = means(_with_deviations(runs), "size"), f"By SKUs a unit and buffers. {UNSTATED} {SA_AHEAD}"
    return [
        Table(
            name,
            about,
            side_by_side(paper, ours, methods).round(1).reset_index(),
            Chart([f"{methods[0]}, paper", f"{methods[0]}, ours", "best"], _DEVIATION, bars=True),
        )
        for name, methods in (("Table 8", (*BASIC, *METAHEURISTICS)), ("Table 9", ("gascc", *ABLATIONS, "sascc", "sa")))
    ]


STUDY = Study(
    "sequence-paper",
    "The sequence paper",
    "Tables 5 to 9 of Wang and Wu (2026): its figures, our runs of its methods, and best.",
    _cases,
    _tables,
    seconds=(1.5, 0.3),
)
