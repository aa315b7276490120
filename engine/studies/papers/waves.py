"""The experiments of Zhang et al., on generated orders."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from engine.errors import NoFeasiblePlan
from engine.planners.waves import evaluate
from engine.planners.waves.planner import WavesPlanner
from engine.planners.waves.problem import wave_problem
from engine.planners.waves.sweeps import share_evaluations
from engine.progress import Monitor
from engine.site.layouts.generated import wave_site
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Row, Run, Setup, Study, Table
from engine.studies.running import figures_of
from engine.studies.tabulating import paper_figures
from engine.wording import counted

SKUS, WAVES = 200, 100  # the paper gives only the second
FIGURES = {1: "Figure 4", 10: "Figure 5", 50: "Figure 6"}  # by the most cases of a line
SHARES = np.arange(0, 101, 10)
MEASURES = ("crane_tasks", "shuttle_tasks", "peak_totes", "hours")
# Section V-A: whether each measure rises (1) or falls (-1) with the share of pallets. All rise with the other factors.
CLAIMED = dict(zip(MEASURES, (-1, 1, 1, -1), strict=True))
ASSUMED = f"The paper gives no sizes; we take {SKUS} SKUs, 10 to 25 cases a tote and 8 to 16 totes a pallet."


def _sweep(site: Site, options: Options, monitor: Monitor) -> Row:
    """Runs `best` on a site, and adds the figures of each share of pallets as the details."""
    problem = wave_problem(site, options)
    evaluations = share_evaluations(problem, SHARES / 100)
    rows = [
        {"share_percent": share, **each.figures, "fits": evaluate.fits(problem, each)}
        for share, each in zip(SHARES, evaluations, strict=True)
    ]
    try:
        return figures_of(WavesPlanner().solve_for_study(site, options, monitor)) | {"details": rows}
    except NoFeasiblePlan:
        return {"remark": "No lots fit the tote store.", "details": rows}


def _cases(setup: Setup) -> list[Case]:
    steps, cases = (10, 40, 100) if setup.quick else range(10, 101, 10), []
    for seed in setup.seeds:
        runs = [Run("waves", setup.options("best", seed, holdout=0, parameters={"headroom": 0}), {}, _sweep)]
        for at, row in enumerate(paper_figures("waves").itertuples()):
            make = partial(wave_site, SKUS, WAVES, row.wave_size, 3, 2 * row.strength - 1, seed, skew=0.7)
            cases.append(Case({"paper_row": at, "strength": 0, "density": 0, "wave_size": row.wave_size}, make, runs))
        for strength, density, size in product(FIGURES, steps, steps):
            labels = {"paper_row": -1, "strength": strength, "density": density, "wave_size": size}
            cases.append(Case(labels, partial(wave_site, SKUS, WAVES, size, density, strength, seed), runs))
    return cases


def _tables(runs: pd.DataFrame, _: Setup) -> list[Table]:
    keys = ["paper_row", "strength", "density", "wave_size"]
    rows = [{**{key: run[key] for key in keys}, **each} for _, run in runs.iterrows() for each in run["details"]]
    sweeps = pd.DataFrame(rows).groupby([*keys, "share_percent"]).mean().reset_index()
    best, swept = runs.groupby(keys)["figure"].mean(), sweeps[sweeps["paper_row"] < 0]
    tables = [_figure_table(own, FIGURES[strength]) for strength, own in swept.groupby("strength")]
    if len(swept):
        grid = _by_policy(swept, best).droplevel(0).round(1).reset_index()
        tables += [_claims(swept), Table("All sweeps", "Hours of 100 waves. A blank overflows the tote store.", grid)]
    return [*tables, _table_3(sweeps[sweeps["paper_row"] >= 0], best)]


def _by_policy(sweeps: pd.DataFrame, best: pd.Series) -> pd.DataFrame:
    """Returns each case's hours under each method, with a blank where the lots are over a limit."""
    hours = sweeps.assign(hours=sweeps["hours"].where(sweeps["fits"] == 1))
    hours = hours.set_index([*best.index.names, "share_percent"])["hours"].unstack()
    share = hours.dropna(how="all").idxmin(axis="columns")
    return pd.DataFrame(
        {"demand": hours[0], "pallet": hours[100], "share": hours.min(axis="columns"), "share_percent": share}
    ).assign(best=best)


def _figure_table(sweeps: pd.DataFrame, name: str) -> Table:
    hours = sweeps.pivot_table("hours", "share_percent", "wave_size")
    hours = hours[[size for size in (10, 40, 70, 100) if size in hours]].rename(columns="hours, waves of {}".format)
    frame = hours.join(sweeps.groupby("share_percent")[list(MEASURES[:3])].mean()).round(1).rename_axis(columns=None)
    about = (
        f"Up to {counted(sweeps['strength'].iloc[0], 'case')} a line: means over the densities, whether the totes "
        f"fit or not. {ASSUMED} Our copy of it lacks the plots, so only its words on their slopes compare (Claims)."
    )
    return Table(name, about, frame.reset_index(), Chart(list(hours.columns), "Refill time (h)"))


def _claims(sweeps: pd.DataFrame) -> Table:
    """Counts how often our sweeps slope the way that the paper says."""
    factors, rows = ["share_percent", "wave_size", "density", "strength"], []
    for factor, measure in product(factors, MEASURES):
        others = [other for other in factors if other != factor]
        steps = sweeps.sort_values(factor).groupby(others)[measure].diff().dropna()
        claimed = CLAIMED[measure] if factor == "share_percent" else 1
        if len(steps):
            rows.append(
                (
                    f"{measure} by {factor}",
                    "rises" if claimed > 0 else "falls",
                    round(100 * (steps * claimed > 0).mean()),
                )
            )
    about = (
        "The paper's observations, and the share of the steps in our sweeps that go the same way. Its totals are of "
        "100 waves, so its smaller waves simply hold fewer orders; the Waves page compares sizes on the same orders. "
        "It has shuttle tasks rise with the share of pallets. Over many waves they fall, as a pallet's totes are full "
        "and those sent on demand are not."
    )
    frame = pd.DataFrame(rows, columns=["claim", "paper", "agreeing_percent"])
    return Table("Claims", about, frame)


def _table_3(sweeps: pd.DataFrame, best: pd.Series) -> Table:
    paper, policies = paper_figures("waves"), ["demand", "pallet", "share"]
    ours = _by_policy(sweeps, best).droplevel([1, 2, 3]) if len(sweeps) else pd.DataFrame(columns=[*policies, "best"])
    frame = pd.DataFrame({"orders-cases": paper["wave_size"].astype(str) + "-" + paper["strength"].astype(str)})
    for policy in policies:
        frame[f"{policy}, paper"], frame[f"{policy}, ours"] = paper[policy], ours[policy] / WAVES
    frame = frame.assign(best=ours["best"] / WAVES).loc[ours.index]
    saved = [
        1 - frame[after].sum() / (frame[f"demand, {side}"].sum() or np.nan)
        for after, side in (("share, paper", "paper"), ("share, ours", "ours"), ("best", "ours"))
    ]
    about = (
        "Hours a wave. The paper's orders and opening stock are private, so the hours cannot be rebuilt; ours are "
        "means of 100 generated waves of its sizes. Against refilling on demand, the best share saves {:.0%} in the "
        "paper and {:.0%} here, and best saves {:.0%}. Over many waves a pallet's rest is used later, which the "
        "paper's single waves cannot show."
    ).format(*saved)
    return Table(
        "Table 3", about, frame.round(2), Chart(["share, paper", "share, ours", "best"], "Hours a wave", bars=True)
    )


STUDY = Study(
    "waves-paper",
    "The waves paper",
    "The sweeps of Figures 4 to 6 of Zhang et al., and the comparison of its Table 3.",
    _cases,
    _tables,
    seconds=(0.5, 0.2),
    seeds=(1, 1),
)
