"""Every method side by side, over several seeds."""

from collections.abc import Callable

import pandas as pd

from engine.planners.plan import FIGURES
from engine.planners.pods.evaluate import FIGURE_OF
from engine.planners.running import PLANNERS, needs_for
from engine.planners.sequence.needs import Needs
from engine.planners.sequence.planner import plan_needs
from engine.progress import Monitor
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Case, Chart, Row, Run, Setup, Study, Table
from engine.studies.running import figures_of
from engine.studies.tabulating import deviations


def refill_needs(setup: Setup) -> Needs:
    """Those of the Refill sheet, or of one pod plan for all runs."""
    feed = None
    if feeder := PLANNERS["sequence"].fed_by(setup.site):
        options = Options(time_limit=setup.seconds)
        feed = setup.at_hand.get(feeder) or PLANNERS[feeder].run(setup.site, options, setup.monitor, None, None)
    return needs_for(setup.site, feed)


def sequence_figures(needs: Needs, options: Options, monitor: Monitor) -> Row:
    return figures_of(plan_needs(needs, options, monitor))


def given(made: Site | Needs) -> Callable[[], Site | Needs]:
    return lambda: made


def _cases(setup: Setup) -> list[Case]:
    cases = []
    for name in setup.planners:
        made, work = (refill_needs(setup), sequence_figures) if name == "sequence" else (setup.site, None)
        methods = PLANNERS[name].methods.by_name
        runs = [Run(name, setup.options(method, seed), {}, work) for seed in setup.seeds for method in methods]
        cases.append(Case({"planner": name}, given(made), runs))
    return cases


def _tables(runs: pd.DataFrame, setup: Setup) -> list[Table]:
    pods_goal = FIGURE_OF["visits" if "Orders" in setup.site.tables else "correlation"]
    goals, tables = {"pods": pods_goal, "sequence": "unit_trips", "zones": "distance", "waves": "hours"}, []
    for name, own in runs.groupby("planner", sort=False):
        figure = FIGURES[goals[name]]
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


def _lacks(site: Site) -> str | None:
    missing_data = [planner.missing_data(site) for planner in PLANNERS.values()]
    return missing_data[0] if all(missing_data) else None


STUDY = Study(
    "methods",
    "Every method side by side",
    "Slotwise's own method, the published ones and the baselines, with the same time and several seeds.",
    _cases,
    _tables,
    _lacks,
    seeds=(3, 2),
)
