"""The scenarios of Al Nashmi (2024, Figure 9), on the planner's site or on one of the paper's shape."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from engine.planners.registry import PLANNERS
from engine.progress import Monitor
from engine.site.layouts.generated import zoned_site
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Row, Run, Setup, Study, Table
from engine.studies.running import figures_of

_FIRST = {"score_ratio": "55:30:15", "picking_ratio": "10:30:60"}
SCENARIOS: dict[str, tuple[str, dict[str, str]]] = {
    "1": ("model-a", _FIRST),
    "2": ("model-b", _FIRST),
    "3": ("model-b", {"score_ratio": "15:30:55", "picking_ratio": "10:30:60"}),
    "4": ("model-b", {"score_ratio": "15:30:55", "picking_ratio": "60:30:10"}),
    "5": ("model-b", {"score_ratio": "60:30:10", "picking_ratio": "10:30:60"}),
    "8, 9": ("model-c", {}),
    "10": ("model-d", _FIRST),
    "11": ("model-d", {**_FIRST, "ranking": "b"}),
    "12": ("model-d", {**_FIRST, "ranking": "c"}),
    "14": ("model-e", {"score_ratio": "3:2:1", "picking_ratio": "1:2:3"}),
    "15": ("model-e", {"score_ratio": "2:1.5:1", "picking_ratio": "1:1.5:2"}),
}
LEGIBLE = (
    "The ratios of scenarios 6, 7, 13 and 16 are not legible in our copy of the paper. It gives its second block "
    "those of 7; here a scenario's ratios hold for every block, which also makes 8 and 9 one."
)
PAPER = (
    "The paper's orders and distances are private, so its savings cannot be rebuilt: this site only has its aisles, "
    "its slots and its split of the picks. Compare the order of the scenarios, not the size of the savings."
)
PAPER_SAVINGS = {"15": (36.75, 33.59)}  # on the orders searched, and on later ones


def _figures(site: Site, options: Options, monitor: Monitor) -> Row:
    plan = PLANNERS["zones"].solve_for_study(site, options, monitor)
    return {**figures_of(plan), "metres": plan.figures["distance"], "pick_hours": plan.figures["pick_hours"]}


def _run(scenario: str, options: Options) -> Run:
    return Run("zones", options, {"scenario": scenario, "metres": np.nan, "pick_hours": np.nan}, _figures)


def _cases(site_for: Callable[[Setup, int], Site], setup: Setup) -> list[Case]:
    cases = []
    for seed in setup.seeds:
        runs = [
            _run(name, setup.options(method, seed, parameters=parameters))
            for name, (method, parameters) in SCENARIOS.items()
        ]
        runs.append(_run("best in blocks", setup.options("best", seed, keep_blocks=True)))
        runs.append(_run("best", setup.options("best", seed)))
        cases.append(Case({}, partial(site_for, setup, seed), runs))
    return cases


def _frame(runs: pd.DataFrame) -> pd.DataFrame:
    runs = runs.assign(
        saved_percent=100 * (1 - runs["figure"] / runs["baseline"]),
        held_out_saved_percent=100 * (1 - runs["held_out"] / runs["held_out_baseline"]),
    )
    frame = runs.groupby("scenario", sort=False).agg(
        method=("method", "first"),
        metres=("metres", "mean"),
        saved_percent=("saved_percent", "mean"),
        held_out_saved_percent=("held_out_saved_percent", "mean"),
    )
    frame["ratios"] = [", ".join(SCENARIOS.get(name, ("", {}))[1].values()) for name in frame.index]
    frame["pick_hours"] = runs.groupby("scenario")["pick_hours"].mean()
    return frame.round({"metres": 0, "pick_hours": 2, "saved_percent": 2, "held_out_saved_percent": 2})


def _own_tables(runs: pd.DataFrame, _: Setup) -> list[Table]:
    chart = Chart(["saved_percent", "held_out_saved_percent"], "Pick time saved (%)", bars=True)
    return [Table("Scenarios", f"Savings are against today's slotting. {LEGIBLE}", _frame(runs).reset_index(), chart)]


def _paper_tables(runs: pd.DataFrame, setup: Setup) -> list[Table]:
    (table,) = _own_tables(runs, setup)
    paper = pd.DataFrame.from_dict(PAPER_SAVINGS, "index", columns=["paper_saved_percent", "paper_later_saved_percent"])
    theirs = table.frame[table.frame["scenario"].isin(SCENARIOS.keys())].set_index("scenario")["saved_percent"].dropna()
    found = f" The paper's best is scenario 15; here it is {theirs.idxmax()}." if len(theirs) == len(SCENARIOS) else ""
    return [
        table._replace(name="Figure 9", about=f"{PAPER}{found} {LEGIBLE}", frame=table.frame.join(paper, on="scenario"))
    ]


STUDY = Study(
    "zone-scenarios",
    "The zone paper's scenarios",
    "Pick time in your aisles under each published scenario, and under Slotwise's own method.",
    partial(_cases, lambda setup, _: setup.site),
    _own_tables,
    PLANNERS["zones"].missing_data,
    seeds=(1, 1),
    seconds=(5, 0.5),
)
PAPER_STUDY = Study(
    "zones-paper",
    "The zones paper",
    "The scenarios of Al Nashmi (2024, Figure 9), on a generated site of that paper's shape.",
    partial(_cases, lambda _, seed: zoned_site(seed)),
    _paper_tables,
    seconds=(3, 1),
)
