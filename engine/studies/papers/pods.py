"""The experiments of Li, Deng and Ma (2024), on our own draws from their recipe."""

from functools import partial

import pandas as pd

from engine.planners.pods.planner import METHODS, plan_pods
from engine.progress import Monitor
from engine.site.layouts.generated import correlated_site
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Row, Run, Setup, Study, Table
from engine.studies.running import figures_of
from engine.studies.tabulating import agreement, means, paper_figures, side_by_side

HEURISTICS, POLICIES = (
    ("alns", "greedy", "vns", "vns-sa", "avns"),
    ("alns", "random", "greedy", "dedicated", "class-based"),
)
QUICK_ROWS = {"small": 3, "medium": 1, "large": 1, "scatter": 2, "medium, empty": 1, "large, empty": 1}
OPERATOR_USE = {"random": (12.3, 19.4), "pod": (12.8, 14.8), "worst": (16.8, 23.9)}  # Table 8: with each repair
SMALL_NOTE = "At these sizes one draw differs from the next by several percent, so compare our columns with each other."
VNS_NOTE = "Our VNS family follows each shake with a local search, which the paper does not describe."
SITES_NOTE = (
    "The paper only says that correlations are random. We take the mean of two uniform draws, as making a random "
    "matrix symmetric does; with one draw, even proved optima lie some 12% above the paper's."
)
DEDICATED_NOTE = "The paper does not say how dedicated storage refills pods of mixed stock; ours is one reading of it."
TABLES = (
    (
        "Table 5",
        "small",
        ("alns", "exact"),
        f"Against an exact solver: the paper's had 1,800 s. {SMALL_NOTE} {SITES_NOTE}",
    ),
    ("Table 6", "medium", HEURISTICS, f"{VNS_NOTE} {SITES_NOTE}"),
    ("Table 7", "large", HEURISTICS, VNS_NOTE),
    ("Table 9", "medium", POLICIES, DEDICATED_NOTE),
    ("Table 10", "large", POLICIES, DEDICATED_NOTE),
    ("Table 11", "scatter", ("alns",), "From 1 to 10 slots a SKU. The paper finds that scatter matters little."),
    ("Table 13", "medium, empty", HEURISTICS, f"An empty warehouse. {VNS_NOTE}"),
    ("Table 14", "large, empty", HEURISTICS, f"An empty warehouse. {VNS_NOTE}"),
)


def _site(size: str, group: str, seed: int) -> Site:
    """Draws a site whose `size` is written as in the paper's tables: SKUs-pods-slots."""
    skus, pods, slots = map(int, size.split("-"))
    return correlated_site(
        skus, pods, slots, seed, pods * slots if "empty" in group else None, only_incoming=True, draws=2
    )


def _with_operator_use(site: Site, options: Options, monitor: Monitor) -> Row:
    plan = plan_pods(site, options, monitor)
    return figures_of(plan) | {"details": plan.details.get("operator_use")}


def _cases(setup: Setup) -> list[Case]:
    cases = []
    for group, rows in paper_figures("pods").groupby("group", sort=False):
        methods = dict.fromkeys(
            method for _, own, methods, _ in TABLES if own == group for method in (*methods, "best")
        )
        for size in rows["size"][: QUICK_ROWS[group] if setup.quick else None]:
            for seed in setup.seeds:
                runs = []
                for method in methods:  # one run of 12,000 iterations, as in the paper, if the time allows
                    once = {each.name: 1 for each in METHODS.named(method).parameters if each.name == "runs"}
                    runs.append(Run("pods", setup.options(method, seed, parameters=once), {}, _with_operator_use))
                cases.append(Case({"group": group, "size": size}, partial(_site, size, group, seed), runs))
    return cases


def _tables(runs: pd.DataFrame, _: Setup) -> list[Table]:
    paper, tables = paper_figures("pods").set_index(["group", "size"]), []
    for name, group, methods, why in TABLES:
        if len(ours := means(runs[runs["group"] == group], "size")):
            frame = side_by_side(paper.loc[group], ours, methods)
            about = f"Correlation gain by SKUs-pods-slots; higher is better. {agreement(frame, methods, 'alns')} {why}"
            chart = Chart(["alns, paper", "alns, ours", "best"], "Correlation gain", bars=True)
            tables.append(Table(name, about, frame.round(1).reset_index(), chart))
    return sorted([*tables, *_operator_use(runs)], key=lambda table: int(table.name.split()[1]))


def _operator_use(runs: pd.DataFrame) -> list[Table]:
    """Returns the paper's Table 8 beside ours, or no table if ALNS has not run on a medium site."""
    uses = [
        pd.DataFrame(each).unstack()
        for each in runs.loc[runs["group"] == "medium"].get("details", pd.Series()).dropna()
    ]
    if not uses:
        return []
    total = pd.concat(uses, axis="columns").sum(axis="columns")
    frame = pd.DataFrame(
        {
            "operators": [" with ".join(pair) for pair in total.index],
            "paper": [share for shares in OPERATOR_USE.values() for share in shares],
            "ours": (100 * total / total.sum()).round(1).to_numpy(),
        }
    )
    about = "How often ALNS chose each pair of operators on the medium sites, in percent. It depends on their details."
    return [Table("Table 8", about, frame, Chart(["paper", "ours"], "Share of iterations (%)", bars=True))]


STUDY = Study(
    "pods-paper",
    "The pods paper",
    "Tables 5 to 11, 13 and 14 of Li, Deng and Ma (2024): its figures, our runs of its methods, and best.",
    _cases,
    _tables,
    seconds=(5, 2),
    seeds=(1, 1),
    most_at_once=4,  # the largest sites take a gigabyte a run
)
