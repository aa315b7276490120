"""From a site to a wave plan."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Ints, Longs
from engine.methods import Methods
from engine.options import Options
from engine.plan import Inputs, Plan, Stored
from engine.progress import Monitor, Progress
from engine.search import Goal
from engine.site.building import site_from_columns
from engine.site.cells import Objects
from engine.site.draft import Draft
from engine.site.model import Site, numbers_of
from engine.site.settings import EQUIPMENT
from engine.waves import evaluate
from engine.waves.demand import Demand
from engine.waves.evaluate import Replay
from engine.waves.methods import HEADROOM, OFFERED
from engine.waves.problem import WaveProblem, wave_problem
from engine.waves.sweeps import Sweeps, sweeps_of
from engine.waves.timeline import WaveTimeline
from engine.wording import counted

TASK = "Choosing the lots"
INPUTS = Inputs(
    {
        "Orders": ("order", "sku", "quantity", "date", "wave"),
        "SKUs": ("sku", "cases_per_tote", "cases_per_pallet", "tote_stock"),
    },
    ("wave_size", "wave_hours", *(setting.name for group in EQUIPMENT.values() for setting in group)),
)


@dataclass(frozen=True, eq=False, kw_only=True)
class WavePlan(Plan):
    planner = "waves"
    title = "Waves"
    baseline_method = "demand"
    baseline_title = "On demand"
    on_applying = "The waves count as done: tote_stock on the SKUs sheet becomes what the last one leaves."
    sample = "wave"

    problem: WaveProblem
    lots: Longs
    sweeps: Sweeps | None

    @cached_property
    def parts(self) -> list[tuple[Demand, Replay]]:
        """The waves searched, and any that were held out."""
        demands = filter(None, (self.problem.demand, self.problem.held_out))
        return [(demand, evaluate.replay(self.problem, self.lots, demand)) for demand in demands]

    def timeline_of(self, wave: int, monitor: Monitor) -> WaveTimeline:
        """Waves count on through those held out."""
        searched = self.problem.demand.wave_count
        demand, wave = (self.parts[0][0], wave) if wave < searched else (self.parts[1][0], wave - searched)
        return WaveTimeline(self.problem, demand, self.lots, wave, monitor)

    @cached_property
    def typical_wave(self) -> int:
        hours = self.parts[0][1].hours
        return int(np.abs(hours - np.median(hours[hours > 0] if hours.any() else 0)).argmin())

    @cached_property
    def timeline(self) -> WaveTimeline:
        return self.timeline_of(self.typical_wave, Monitor())

    def prepare(self) -> None:
        _ = self._sheets, self.timeline

    def headlines(self) -> dict[str, str]:
        peak = max(found.totes.max() for _, found in self.parts)
        return {"Tote store at its peak": f"{peak / self.problem.positions:.0%} full"}

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "throughput": self.problem.equipment.table().to_dict("records"),
            "order_structure": self.problem.history.structure,
            "wave_sizes": self.sweeps.sizes.to_dict("records") if self.sweeps else [],
            "recommended_wave_size": self.sweeps.recommended if self.sweeps else None,
        }

    def solution(self, codes: Objects) -> Stored:
        sweeps = self.sweeps and {
            "shares": self.sweeps.shares.to_dict("list"),
            "sizes": self.sweeps.sizes.to_dict("list"),
            "own_size": self.sweeps.own_size,
        }
        return {"skus": codes[self.problem.packed], "lots": self.lots[self.problem.packed], "sweeps": sweeps}

    def decisions(self) -> pd.Series:
        skus = self.problem.packed
        return pd.Series(self.lots[skus], pd.Index(self.site.skus[skus], name="sku"), dtype=object, name="lot")

    def applied(self) -> Draft:
        short = self.problem.history.demand().totals - self.problem.packing.stock
        left, table = -(-np.maximum(short, 0) // self.lots) * self.lots - short, self.site.tables["SKUs"]
        stock = left[numbers_of(table["sku"])].astype(float)
        return self.site.draft.having(self.site.draft["SKUs"].with_column("tote_stock", table.index.to_numpy(), stock))

    def sheets(self) -> dict[str, pd.DataFrame]:
        return dict(self._sheets)

    @cached_property
    def _sheets(self) -> dict[str, pd.DataFrame]:
        waves, skus = self.task_keys
        sheets = {
            "Lots": self._lot_table(),
            "Wave tasks": self._tasks.assign(wave=self.problem.history.codes[waves], sku=self.site.skus[skus]),
            "Wave loads": pd.concat([self._load_table(*part) for part in self.parts], ignore_index=True),
            "Throughput": self.problem.equipment.table(),
        }
        return sheets | ({"Wave sizes": self.sweeps.sizes.round(2)} if self.sweeps else {})

    def _lot_table(self) -> pd.DataFrame:
        skus, (tote, pallet, _) = self.problem.packed, self.problem.packing
        lots = self.lots[skus]
        return pd.DataFrame(
            {
                "sku": self.site.skus[skus],
                "lot": lots,
                "name": self.site.names[skus],
                "policy": np.select([lots == 1, lots == pallet[skus]], ["on demand", "whole pallet"], "whole totes"),
                "totes": -(-lots // tote[skus]),
                "demand": self.problem.demand.totals[skus],
            }
        )

    @cached_property
    def _tasks(self) -> pd.DataFrame:
        """Waves and SKUs by their numbers."""
        tables, first = [], 0
        for demand, _ in self.parts:
            cases, crane, shuttle, *_ = evaluate.refills(self.problem.packing, demand, self.lots)
            columns = {"wave": first + demand.waves.values, "sku": demand.waves.owners, "cases": cases}
            table = pd.DataFrame(columns | {"crane_tasks": crane, "shuttle_tasks": shuttle, "held_out": first > 0})
            tables.append(table[cases > 0].sort_values("wave", kind="stable"))
            first += demand.wave_count
        return pd.concat(tables, ignore_index=True)

    @property
    def task_keys(self) -> tuple[Ints, Ints]:
        """The wave and the SKU of each row of Wave tasks, which are sorted by the two."""
        return self._tasks["wave"].to_numpy(), self._tasks["sku"].to_numpy()

    def _load_table(self, demand: Demand, found: Replay) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "wave": demand.codes,
                "hours": found.hours.round(3),
                "crane_tasks": found.crane.astype(int),
                "shuttle_tasks": found.shuttle.astype(int),
                "totes": found.totes.astype(int),
                "held_out": demand is self.problem.held_out,
            }
        )

    def outline(self) -> str:
        kinds = self._sheets["Lots"]["policy"].value_counts()
        totes, pallets, single = (kinds.get(kind, 0) for kind in ("whole totes", "whole pallet", "on demand"))
        return (
            f"Refills {counted(totes, 'SKU')} in whole totes, {pallets:,} by the pallet and {single:,} on demand, "
            f"over {counted(len(self.problem.history.codes), 'wave')}."
        )

    def scope(self, key: str) -> str:
        return self.searched

    def warnings(self) -> list[str]:
        problem, said = self.problem, []
        for demand, found in self.parts[1:]:
            breaches = filter(None, (check(problem, found, demand) for check in (evaluate.overflow, evaluate.overrun)))
            said += [f"Warning: on the held-out waves this plan {breach}." for breach in breaches]
        return said

    def remarks(self) -> list[str]:
        problem = self.problem
        size, density, strength = problem.history.structure.values()
        return [
            *self.warnings(),
            *super().remarks(),
            problem.equipment.describe(),
            f"A mean wave has {size:,.0f} orders, an order {density:,.1f} lines and a line {strength:,.1f} cases.",
            *([self.sweeps.advice()] if self.sweeps else []),
            *self.holdout_remark(problem.demand.wave_count, problem.held_out.wave_count if problem.held_out else 0),
        ]


def goal_of(problem: WaveProblem) -> Goal[Longs]:
    """Each store needs at least the tasks that full pallets and full totes would take."""
    (tote, pallet, _), (crane_rate, shuttle_rate) = problem.packing, problem.equipment.rates
    least = max(
        np.ceil(problem.needs / pallet).sum() / crane_rate, 2 * np.ceil(problem.needs / tote).sum() / shuttle_rate
    )
    return Goal("waves", TASK, partial(evaluate.hours, problem), bound=float(least))


def _toys() -> list[tuple[WaveProblem, Goal[Longs]]]:
    sheets = {
        "Orders": {"order": list("1123"), "sku": list("ABAB"), "quantity": [3, 1, 2, 4], "wave": list("1123")},
        "SKUs": {"sku": list("AB"), "cases_per_tote": [2, 3], "cases_per_pallet": [8, 9]},
    }
    problem = wave_problem(site_from_columns("toy", sheets), Options(holdout=0))  # type: ignore[arg-type]
    return [(problem, goal_of(problem))]


METHODS = Methods("waves", OFFERED, _toys)


def plan_waves(site: Site, options: Options | None = None, monitor: Monitor | None = None) -> WavePlan:
    """Gives each SKU a lot. Raises NoFeasiblePlan if the totes overflow, or a wave takes too long."""
    return plan_lots(site, options or Options(), monitor or Monitor(), sweeping=True)


def plan_lots(site: Site, options: Options, monitor: Monitor, sweeping: bool) -> WavePlan:
    """`sweeping` also tries other shares and wave sizes."""
    METHODS.check(options)
    monitor.report(Progress(TASK))
    problem = wave_problem(site, options)
    if evaluate.overflow(problem, evaluate.replay(problem, problem.by_share(0)), problem.demand):
        evaluate.required_to_fit(problem, problem.by_share(0), "Even refilling on demand")
    METHODS.ready("best", monitor)  # for the sweeps
    lots, search = METHODS.ready(options.method, monitor).run(problem, goal_of(problem), options, monitor)
    record = search.record()
    sweeps = sweeps_of(problem, search.parameters.get("headroom", HEADROOM.default), monitor) if sweeping else None
    return _plan(problem, lots, sweeps, record)


def restore(site: Site, solution: Stored, record: Stored) -> WavePlan:
    problem, swept = wave_problem(site, record["options"]), solution["sweeps"]
    lots = problem.by_share(0)
    lots[site.numbers(solution["skus"])] = solution["lots"]
    sweeps = swept and Sweeps(pd.DataFrame(swept["shares"]), pd.DataFrame(swept["sizes"]), swept["own_size"])
    return _plan(problem, lots, sweeps, record)


def _plan(problem: WaveProblem, lots: Longs, sweeps: Sweeps | None, record: Stored) -> WavePlan:
    (figures, later), (baseline, baseline_later) = (_figures(problem, each) for each in (lots, problem.by_share(0)))
    return WavePlan(
        site=problem.site,
        problem=problem,
        lots=lots,
        sweeps=sweeps,
        goal="hours",
        **record,
        figures=figures,
        held_out=later,
        baseline=baseline,
        baseline_held_out=baseline_later,
    )


def _figures(problem: WaveProblem, lots: Longs) -> tuple[dict[str, float], dict[str, float] | None]:
    later = evaluate.replay(problem, lots, problem.held_out).figures if problem.held_out else None
    return evaluate.replay(problem, lots).figures, later
