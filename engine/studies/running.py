"""Runs a study's cases on all cores. The solvers release the interpreter lock, so threads are enough."""

from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Lock

import numpy as np
import pandas as pd

from engine.errors import Cancelled, InputError, NoFeasiblePlan
from engine.planners.plan import Plan
from engine.planners.registry import PLANNERS
from engine.planners.running import plannable
from engine.progress import Monitor, Progress
from engine.site.assumptions import assumptions_of, assumptions_text
from engine.site.model import Site
from engine.solving.methods import compile_methods
from engine.solving.options import Options
from engine.solving.search import REPORT_SECONDS
from engine.studies.model import Case, Effort, Result, Row, Run, Setup, Study
from engine.wording import counted

NO_FIGURES = {**dict.fromkeys(("figure", "held_out", "baseline", "held_out_baseline", "seconds"), np.nan), "remark": ""}


def figures_of(plan: Plan) -> Row:
    scopes = plan.figures, plan.held_out, plan.baseline, plan.baseline_held_out
    remark = next(iter(plan.warnings()), f"proved optimal {plan.bound_holds}".rstrip() * plan.optimal)
    figures = *((scope or {}).get(plan.goal, np.nan) for scope in scopes), round(plan.seconds, 2), remark
    return dict(zip(NO_FIGURES, figures, strict=True))


def run_study(
    study: Study,
    site: Site,
    effort: Effort,
    monitor: Monitor,
    existing_plans: Mapping[str, Plan] | None = None,
    planners: Sequence[str] = (),
) -> Result:
    """Runs a study. After Stop, the result has the runs that had finished, as one cut short would not compare."""
    if study.missing_data and (missing := study.missing_data(site)):
        raise InputError(missing)
    for name in planners:
        if missing := PLANNERS[name].missing_data(site):
            raise InputError(missing)
    seconds = study.seconds[effort.quick] if effort.seconds is None else effort.seconds
    seeds = range(effort.seeds or study.seeds[effort.quick])
    setup = Setup(site, existing_plans or {}, planners or plannable(site), effort.quick, seconds, seeds, monitor)
    cases = study.cases(setup)
    compile_methods(
        ((PLANNERS[run.planner].methods, run.options, site) for case in cases for run in case.runs), monitor
    )
    rows, count = _run_all(
        cases, min(Options(threads=effort.threads).thread_count, study.most_at_once), study.title, monitor
    )
    if not rows:
        raise Cancelled("Stopped before any run had finished.")
    done = counted(count, "run") if len(rows) == count else f"Stopped after {len(rows):,} of {count:,} runs"
    where = f" on {site.name}" if study.missing_data else ""
    about = f"{done}{where}, each with one thread and at most {seconds:g} s, over {counted(len(seeds), 'seed')}."
    if study.missing_data:
        planned = {run.planner for case in cases for run in case.runs}
        topics = {topic for name in planned for topic in PLANNERS[name].plan_type.topics_on(site)}
        about = f"{about} {assumptions_text(assumptions_of(site, topics))}".rstrip()
    runs = pd.DataFrame(rows)
    tables = [table for table in study.tables(runs, setup) if len(table.frame)]
    return Result(study, about, tables, runs.drop(columns="details", errors="ignore"), count)


class _SharedSite:
    """This holds a case's site for as long as one of its runs is still to come."""

    def __init__(self, case: Case) -> None:
        self.case, self._left, self._lock = case, len(case.runs), Lock()
        self._made: Site | None = None

    def take(self) -> Site:
        with self._lock:
            made = self._made = self.case.make() if self._made is None else self._made
            self._left -= 1
            if not self._left:
                self._made = None
            return made


def _run_all(cases: Sequence[Case], workers: int, task: str, monitor: Monitor) -> tuple[list[Row], int]:
    inner = Monitor()
    with ThreadPoolExecutor(workers, "study") as pool:
        futures = [
            pool.submit(_row, shared, run, inner) for shared in map(_SharedSite, cases) for run in shared.case.runs
        ]
        try:
            while not monitor.stopped:
                done, waiting = wait(futures, REPORT_SECONDS, FIRST_EXCEPTION)
                monitor.report(Progress(f"{task}: {len(done):,} of {len(futures):,} runs", len(done) / len(futures)))
                if not waiting or any(future.exception() for future in done):
                    break
        finally:
            inner.stop()
            pool.shutdown(cancel_futures=True)
    return [row for future in futures if not future.cancelled() and (row := future.result())], len(futures)


def _row(shared: _SharedSite, run: Run, monitor: Monitor) -> Row | None:
    row = {**shared.case.labels, "method": run.options.method, **run.labels, "seed": run.options.seed, **NO_FIGURES}
    try:
        row |= _figures(shared.take(), run, monitor)
    except Cancelled:
        return None
    except (InputError, NoFeasiblePlan) as refusal:
        row["remark"] = str(refusal).splitlines()[0]
    return None if monitor.stopped else row


def _figures(site: Site, run: Run, monitor: Monitor) -> Row:
    if run.work:
        return run.work(site, run.options, monitor)
    return figures_of(PLANNERS[run.planner].solve_for_study(site, run.options, monitor, run.feed))
