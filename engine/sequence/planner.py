"""From the units' needs to a pallet sequence."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from engine.arrays import grouped
from engine.methods import Method, Methods
from engine.options import Options
from engine.plan import Plan
from engine.progress import Monitor
from engine.search import Goal, Search
from engine.sequence import evaluate
from engine.sequence.baselines import first_need
from engine.sequence.bounds import lower_bound
from engine.sequence.needs import Needs
from engine.sequence.problem import RefillProblem, Schedule
from engine.sequence.timeline import SequenceTimeline
from engine.wording import counted

TASK = "Ordering the pallets"


@dataclass(frozen=True, eq=False, kw_only=True)
class SequencePlan(Plan):
    planner = "sequence"
    title = "Sequence"
    baseline_method = "first-need"
    baseline_title = "First-need order"

    needs: Needs
    problem: RefillProblem
    schedule: Schedule

    @cached_property
    def timeline(self) -> SequenceTimeline:
        return SequenceTimeline(self.needs, self.problem, self.schedule, first_need(self.problem))

    def sheets(self) -> dict[str, pd.DataFrame]:
        timeline, entering = self.timeline, self.schedule.entering
        codes = np.append(self.site.skus[self.needs.site_skus], "")  # NONE indexes the blank
        names = self.site.names[self.needs.site_skus]
        pallets = {
            "step": timeline.first_step[entering] + 1,
            "buffer": timeline.buffer_of[entering] + 1,
            "sku": codes[entering],
            "replaces": codes[timeline.replaces[entering]],
            "name": names[entering],
        }
        served, trip = timeline.trips.served.values, timeline.trips.served.owners
        skus = self.problem.needs.values[served]
        trips = {
            "step": timeline.trips.step[trip] + 1,
            "unit": self.needs.units[timeline.trips.unit[trip]],
            "sku": codes[skus],
            "name": names[skus],
            "trip": trip + 1,
            "buffer": timeline.buffer_of[skus] + 1,
            **{name: column.to_numpy()[served] for name, column in self.needs.details.items()},
        }
        return {"Pallet sequence": pd.DataFrame(pallets), "Unit trips": pd.DataFrame(trips)}

    def outline(self) -> str:
        problem = self.problem
        if not problem.sku_count:
            return "Nothing needs refilling."
        return (
            f"Refills {counted(problem.needs.row_count, self.needs.unit_word)} from "
            f"{counted(problem.sku_count, 'pallet')}, on {counted(problem.station_buffers, 'buffer')}."
        )


def goal_of(problem: RefillProblem) -> Goal[Schedule]:
    return Goal("sequence", TASK, partial(evaluate.unit_trips, problem), bound=lower_bound(problem))


def _toys() -> list[tuple[RefillProblem, Goal[Schedule]]]:
    problem = RefillProblem(grouped([0, 0, 1, 1, 2, 2, 3, 3], [0, 1, 1, 2, 0, 2, 2, 3], 4), 4, 2)
    return [(problem, goal_of(problem))]


METHODS = Methods(
    "sequence",
    (
        Method("best", "Slotwise (recommended)", "engine.sequence.best:solve"),
        Method("first-need", "Order of first need", "engine.sequence.baselines:solve_first_need"),
        Method("random", "Random order", "engine.sequence.baselines:solve_random"),
    ),
    _toys,
)


def plan_needs(needs: Needs, options: Options, monitor: Monitor) -> SequencePlan:
    method = METHODS.ready(options.method, monitor)
    problem = needs.problem(int(needs.site.settings["buffers"]))
    baseline = evaluate.figures(problem, first_need(problem))
    search = Search(goal_of(problem), options, monitor)
    schedule = method.solve(problem, search)
    return SequencePlan(
        site=needs.site,
        needs=needs,
        problem=problem,
        schedule=schedule,
        goal="unit_trips",
        **search.record(),
        figures=evaluate.figures(problem, schedule),
        baseline=baseline,
    )
