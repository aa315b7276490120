"""What a study is: cases to run, and how their results become tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from engine.errors import InputError
from engine.planners.plan import Plan
from engine.planners.registry import PLANNERS
from engine.progress import Monitor
from engine.ranges import Range
from engine.site.model import Site
from engine.solving.options import Options

Row = dict[str, Any]
SEEDS = Range(1, 1000)


@dataclass(frozen=True)
class Effort:
    """The effort is each run's time limit and how often it is repeated. None leaves a value to the study."""

    quick: bool = False
    seconds: float | None = None
    seeds: int | None = None
    threads: int | None = None  # runs at once

    def __post_init__(self) -> None:
        Options(time_limit=self.seconds, threads=self.threads)
        if self.seeds is not None and not SEEDS.holds(self.seeds):
            raise InputError(f"The seeds must be {SEEDS}.")


class Setup(NamedTuple):
    """A study makes its cases from a setup. A paper's experiments have no use for its site."""

    site: Site
    existing_plans: Mapping[str, Plan]
    planners: Sequence[str]
    quick: bool
    seconds: float
    seeds: range
    monitor: Monitor

    def options(self, method: str, seed: int, **others: Any) -> Options:
        """Makes a run's options. It gets one thread, as the runs share the cores."""
        return Options(method=method, time_limit=self.seconds, seed=seed, threads=1, **others)

    def feed_of(self, planner: str) -> Plan | None:
        """Returns the feeder's plan for all runs of this planner to start from: the one at hand, or a new one."""
        if (feeder := PLANNERS[planner].fed_by(self.site)) is None:
            return None
        return self.existing_plans.get(feeder) or PLANNERS[feeder].solve_for_study(
            self.site, Options(time_limit=self.seconds), self.monitor
        )


class Run(NamedTuple):
    planner: str
    options: Options
    labels: Row  # they go into its row of results, with its case's
    work: Callable[[Site, Options, Monitor], Row] | None = None  # in place of the planner
    feed: Plan | None = None  # the plan that the planner starts from


class Case(NamedTuple):
    """A case is several runs on one site, which is made when the first of them starts."""

    labels: Row
    make: Callable[[], Site]
    runs: Sequence[Run]


class Chart(NamedTuple):
    """A chart shows some of a table's columns against its first."""

    series: Sequence[str]
    unit: str
    bars: bool = False


class Table(NamedTuple):
    name: str  # also of its worksheet
    about: str
    frame: pd.DataFrame
    chart: Chart | None = None


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    about: str
    cases: Callable[[Setup], list[Case]]
    tables: Callable[[pd.DataFrame, Setup], list[Table]]  # from a row for each run that has finished
    missing_data: Callable[[Site], str | None] | None = None  # None: it needs no site
    seconds: tuple[float, float] = (2, 0.3)  # in full, and quick
    seeds: tuple[int, int] = (3, 1)
    most_at_once: int = 16


@dataclass(frozen=True, eq=False)
class Result:
    study: Study
    about: str  # how it was run
    tables: Sequence[Table]
    runs: pd.DataFrame = field(repr=False)
    planned_runs: int

    @property
    def stopped(self) -> bool:
        return len(self.runs) < self.planned_runs

    def to_dict(self) -> dict[str, Any]:
        """Returns the object that `--json` prints."""

        def rows(frame: pd.DataFrame) -> Any:
            return frame.astype(object).where(frame.notna(), None).to_dict("records")

        tables = [{"name": table.name, "about": table.about, "rows": rows(table.frame)} for table in self.tables]
        return {
            "study": self.study.name,
            "about": self.about,
            "stopped": self.stopped,
            "tables": tables,
            "runs": rows(self.runs),
        }
