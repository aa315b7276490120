"""Every method side by side, over several seeds."""

import pandas as pd

from engine.planners.registry import PLANNERS
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Run, Setup, Study, Table
from engine.studies.tabulating import deviations


def _cases(setup: Setup) -> list[Case]:
    cases = []
    for name in setup.planners:
        methods, feed = PLANNERS[name].methods.by_name, setup.feed_of(name)
        runs = [Run(name, setup.options(method, seed), {}, feed=feed) for seed in setup.seeds for method in methods]
        cases.append(Case({"planner": name}, lambda: setup.site, runs))
    return cases


def _tables(runs: pd.DataFrame, setup: Setup) -> list[Table]:
    tables = []
    for name, own in runs.groupby("planner", sort=False):
        figure = PLANNERS[name].goal(setup.site, Options())
        by_method = own.assign(off=deviations(own, ["seed"], not figure.higher_is_better)).groupby("method", sort=False)
        frame = by_method.agg(
            mean=("figure", "mean"),
            spread=("figure", "std"),
            least=("figure", "min"),
            most=("figure", "max"),
            deviation_percent=("off", "mean"),
            held_out_mean=("held_out", "mean"),
            seconds=("seconds", "mean"),
            remark=("remark", lambda said: next(filter(None, said), "") if said.all() else ""),
        )
        about = (
            f"{figure.title}: {'higher' if figure.higher_is_better else 'lower'} is better. The spread is the standard "
            "deviation over the seeds. The deviation is from the best run of the same seed."
        )
        frame = frame.round(max(1, figure.decimals)).dropna(axis="columns", how="all").reset_index()
        chart = Chart(["mean"], figure.title, bars=True) if "mean" in frame else None
        tables.append(Table(PLANNERS[name].title, about, frame, chart))
    return tables


def _missing_data(site: Site) -> str | None:
    missing = [planner.missing_data(site) for planner in PLANNERS.values()]
    return missing[0] if all(missing) else None


STUDY = Study(
    "methods",
    "Every method side by side",
    "Slotwise's own method, the published ones and the baselines, with the same time and several seeds.",
    _cases,
    _tables,
    _missing_data,
    seeds=(3, 2),
)
