"""A wave plan: its work lists, and its figures in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from engine.arrays import Ints, Longs
from engine.planners.crew_list import CrewList
from engine.planners.figures import Comparison, Figure, percent_saved
from engine.planners.plan import Figures, Plan, Stored
from engine.planners.waves import evaluate, remarks
from engine.planners.waves.baselines import LotBaseline
from engine.planners.waves.crew_lists import lot_list, refill_list
from engine.planners.waves.next_refill import NEXT_REFILL, NextRefill, next_refill_of
from engine.planners.waves.outcome import LotOutcome
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.sweeps import WaveSweeps
from engine.planners.waves.timeline import WaveTimeline
from engine.progress import Monitor
from engine.site.assortment.listing import with_sku_values
from engine.site.assumptions import Topic
from engine.site.cells.column import Objects
from engine.site.draft import EMPTY_SHEETS, Draft
from engine.site.schema import NEXT_WAVE
from engine.wording import counted

FIGURES = {
    "hours": Figure("Refill time", "Each wave takes as long as the slower of the two stores.", 1, unit="h"),
    "peak_totes": Figure("Peak totes", "The most tote positions in use, once a wave's refill is in."),
    "crane_tasks": Figure("Crane tasks", "A pallet out, or a broken pallet back."),
    "shuttle_tasks": Figure("Shuttle tasks", "An empty tote out, or a full tote in."),
}
POLICIES = "on demand", "whole pallet", "whole totes", "other"
AT_THE_LIMIT = 5  # per cent; the last few are out of reach, as some lots stay unused and some waves wait for a crane
NEXT = -1  # the next wave, among the numbers of those in the history
THIS_PLAN, THE_BASELINE = "this plan", "baseline"


@dataclass(frozen=True, eq=False, kw_only=True)
class WavePlan(Plan):
    planner = "waves"
    title = "Waves"
    on_applying = (
        "The lots become today's, in the column lot of the SKUs sheet, and stay in force. If there is a next wave, it "
        "counts as refilled and picked: tote_stock becomes what it leaves, and the Next wave sheet is emptied."
    )
    figure_definitions = FIGURES
    solution_types: ClassVar = {
        "sweeps": Mapping[str, int | Mapping[str, Sequence[float]]] | None,
        "curve_points": Sequence[tuple[int, float]],
    }
    stays_in_force = True
    topics = (Topic.PACK_SIZES,)
    holdout_unit = "wave"
    bound_holds = "among lots of 1, whole totes or a pallet"

    problem: WaveProblem
    rule: LotBaseline
    before: LotOutcome  # of the baseline
    after: LotOutcome
    sweeps: WaveSweeps | None = None
    curve_points: list[tuple[int, float]] = field(default_factory=list)  # the peak totes and hours of other lots

    @property
    def work_lists(self) -> tuple[str, ...]:  # type: ignore[override]
        return (NEXT_REFILL, "Lots") if self.next_refill else ("Lots",)

    @property
    def lots(self) -> Longs:
        return self.after.lots

    @property
    def baseline_method(self) -> str:
        return self.rule.method

    @property
    def baseline_title(self) -> str:
        return self.rule.title

    @cached_property
    def long_runs(self) -> tuple[Figures, Figures]:
        """Gives the baseline's and the plan's figures in the long run on all waves."""
        return self.before.long_run.figures, self.after.long_run.figures

    @cached_property
    def lift_hours(self) -> float:
        """Gives the hours that the tote store needs in that long run, whatever the lots."""
        return evaluate.least_hours(self.problem, self.problem.demand, evaluate.PLAYS)[1]

    @cached_property
    def percent_above_lifts(self) -> list[float]:
        """Gives the most that other lots could save in the long run: on all waves, and on the trial plan's figure."""
        runs = [run for run in (self.after.long_run, self.after.trial) if run and run.figures["hours"]]
        least = (evaluate.least_hours(self.problem, run.demand, evaluate.PLAYS)[1] for run in runs)
        return [percent_saved(run.figures["hours"], each) for run, each in zip(runs, least, strict=True)] or [100]

    @property
    def tote_machines(self) -> str:
        """Names the machines that set the tote store's pace, which are mostly the lifts."""
        return f"{self.problem.equipment.bottleneck('tote').vehicle}s"

    @property
    def lifts_are_the_limit(self) -> bool:
        return min(self.percent_above_lifts) <= AT_THE_LIMIT

    @cached_property
    def next_refill(self) -> NextRefill | None:
        return next_refill_of(self.site, self.problem, self.lots)

    def timeline_of(self, wave: int, monitor: Monitor) -> WaveTimeline:
        """Simulates a wave of the history, or the next wave for the number `NEXT`."""
        if wave == NEXT and (refill := self.next_refill):
            return WaveTimeline(refill.problem, refill.lots, refill.evaluation, 0, monitor)
        return WaveTimeline(self.problem, self.lots, self.after.once, wave, monitor)

    @cached_property
    def typical_wave(self) -> int:
        """Gives the wave whose hours are nearest the median of those that need a refill."""
        hours = self.after.once.hours
        return int(np.abs(hours - np.median(hours[hours > 0] if hours.any() else 0)).argmin())

    @property
    def first_shown_wave(self) -> int:
        return NEXT if self.next_refill else self.typical_wave

    @cached_property
    def timeline(self) -> WaveTimeline:
        return self.timeline_of(self.first_shown_wave, Monitor())

    @property
    def ready_timeline(self) -> WaveTimeline | None:
        """Gives the timeline that `prepare` makes. Stop, which cuts the sweeps short, does not wait for it."""
        return self.timeline if self.sweeps else None

    def prepare(self) -> None:
        _ = self._sheets, self.ready_timeline, self.lift_hours, self.percent_above_lifts

    def comparisons(self) -> list[Comparison]:
        """Adds to each figure of hours how its waves were played, as the first fill can turn a gain into a loss."""
        found = super().comparisons()
        for at, each in enumerate(found):
            if each.key == self.goal:
                in_long_run = each.scope == self.held_out_scope
                said = [each.note, remarks.LONG_RUN] if in_long_run else [remarks.played_once(self), each.note]
                found[at] = each._replace(note=". ".join(filter(None, said)))
        return found

    def headlines(self) -> dict[str, str]:
        before, after = (figures["peak_totes"] for figures in self.long_runs)
        found = {}
        if after < before:
            found["Positions freed"] = f"{before - after:,} ({percent_saved(before, after):.0f}%)"
        return found | {
            "Tote store at its peak": f"{self.after.long_run.totes.max() / self.problem.positions:.0%} full"
        }

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "long_run": self.long_runs[1],
            "baseline_long_run": self.long_runs[0],
            "positions_curve": self.positions_curve.to_dict("records"),
            "lifts_are_the_limit": self.lifts_are_the_limit,
            "throughput": self.problem.equipment.table().to_dict("records"),
            "order_structure": self.problem.history.structure,
            "wave_sizes": self.sweeps.sizes.to_dict("records") if self.sweeps else [],
            "recommended_wave_size": self.sweeps.recommended if self.sweeps else None,
            "next_refill": self.next_refill.figures if self.next_refill else None,
        }

    def solution(self, codes: Objects) -> Stored:
        sweeps = self.sweeps and {
            "shares": self.sweeps.shares.to_dict("list"),
            "sizes": self.sweeps.sizes.to_dict("list"),
            "own_size": self.sweeps.own_size,
        }
        skus, tried = self.problem.ranked_skus, self.after.trial_lots
        return {
            "skus": codes[skus],
            "lots": self.lots[skus],
            "trial": None if tried is None else {"skus": codes[skus], "lots": tried[skus]},
            "flat_totes": self.rule.flat_totes,
            "sweeps": sweeps,
            "curve_points": self.curve_points,
        }

    def crew_lists(self) -> list[CrewList]:
        refills = [refill_list(self.next_refill)] if self.next_refill else []
        return [*refills, lot_list(self.site, self._sheets["Lots"])]

    def decisions(self) -> pd.Series:
        skus = self.problem.ranked_skus
        return pd.Series(self.lots[skus], pd.Index(self.site.skus[skus], name="sku"), dtype=object, name="lot")

    def applied(self) -> Draft:
        site, skus = self.site, self.problem.ranked_skus
        draft = with_sku_values(site.draft, "lot", site.skus[skus], self.lots[skus])
        if refill := self.next_refill:
            changed = refill.stock_left != refill.problem.packing.stock
            draft = with_sku_values(draft, "tote_stock", site.skus[changed], refill.stock_left[changed])
        return draft.with_sheets(EMPTY_SHEETS[NEXT_WAVE.name])

    def _tables(self) -> dict[str, pd.DataFrame]:
        waves, skus = self.task_keys
        sheets = {
            **({NEXT_REFILL: self.next_refill.table} if self.next_refill else {}),
            "Lots": self._lot_table(),
            "Wave tasks": self._tasks.assign(wave=self.problem.history.codes[waves], sku=self.site.skus[skus]),
            "Wave loads": self._load_table(),
            "Throughput": self.problem.equipment.table(),
        }
        sizes = {"Wave sizes": self.sweeps.sizes.round(2)} if self.sweeps else {}
        return sheets | sizes | {"Positions curve": self.positions_curve.round(3)}

    def _lot_table(self) -> pd.DataFrame:
        skus, (tote, pallet, _) = self.problem.ranked_skus, self.problem.packing
        lots = self.lots[skus]
        return pd.DataFrame(
            {
                "sku": self.site.skus[skus],
                "lot": lots,
                "name": self.site.names[skus],
                "policy": np.select(
                    [lots == 1, lots == pallet[skus], lots % tote[skus] == 0], POLICIES[:-1], POLICIES[-1]
                ),
                "totes": -(-lots // tote[skus]),
                "demand": self.problem.demand.totals[skus],
                "baseline_lot": self.rule.lots[skus],
            }
        )

    @cached_property
    def _tasks(self) -> pd.DataFrame:
        """Lists the refills of all waves, with waves and SKUs by their numbers."""
        demand = self.problem.demand
        cases, workload = evaluate.refills(self.problem.packing, demand, self.lots)
        table = pd.DataFrame(
            {
                "wave": demand.waves.values,
                "sku": demand.waves.row_indices,
                "cases": cases,
                "crane_tasks": workload.crane_tasks,
                "shuttle_tasks": workload.shuttle_tasks,
                "held_out": demand.waves.values >= self.problem.first_held_out,
            }
        )
        return table[cases > 0].sort_values("wave", kind="stable", ignore_index=True)

    @property
    def task_keys(self) -> tuple[Ints, Ints]:
        """Gives the wave and the SKU of each row of Wave tasks, which are sorted by the two."""
        return self._tasks["wave"].to_numpy(), self._tasks["sku"].to_numpy()

    def _load_table(self) -> pd.DataFrame:
        evaluation = self.after.once
        return pd.DataFrame(
            {
                "wave": evaluation.demand.codes,
                "hours": evaluation.hours.round(3),
                "crane_tasks": evaluation.crane_tasks.astype(int),
                "shuttle_tasks": evaluation.shuttle_tasks.astype(int),
                "totes": evaluation.totes.astype(int),
                "held_out": np.arange(evaluation.demand.wave_count) >= self.problem.first_held_out,
            }
        )

    @cached_property
    def positions_curve(self) -> pd.DataFrame:
        """Lists the hours against the positions in the long run: of other lots, of the baseline and of the plan."""
        marked = zip(self.long_runs, (THE_BASELINE, THIS_PLAN), strict=True)
        rows = [(*point, "other lots") for point in self.curve_points]
        rows += [(int(figures["peak_totes"]), figures["hours"], name) for figures, name in marked]
        table = pd.DataFrame(sorted(rows), columns=["positions", "hours", "lots"])
        return table.assign(fits=table["positions"] <= self.problem.positions)

    def outline(self) -> str:
        policies = self._sheets["Lots"]["policy"].value_counts()
        single, pallets, totes, others = (policies.get(name, 0) for name in POLICIES)
        opening = (
            "Today's lots refill" if self.method == "today" else "The plan refills" if self.next_refill else "Refills"
        )
        return (
            f"{f'{self.next_refill.outline()} ' if self.next_refill else ''}{opening} "
            f"{counted(totes, 'SKU')} in whole totes, {pallets:,} by the pallet and {single:,} on demand"
            f"{f' ({others:,} in other lots)' * bool(others)}, over {counted(self.problem.demand.wave_count, 'wave')}."
            f"{f' {remarks.lifts_in_short(self)}' * self.lifts_are_the_limit}"
        )

    def answer(self) -> str:
        """Leads with the next refill if there is one, as that is then the day's job."""
        if self.next_refill:
            return self.next_refill.outline()
        skus = counted(len(self.problem.ranked_skus), "SKU")
        rule = (
            "today's lots" if self.rule.method == "today" else f"{counted(self.rule.flat_totes, 'tote')} for every SKU"
        )
        if self.method == self.baseline_method:
            return f"Keep {rule}. Import the next wave to get its refill list."
        before, after = (int(figures["peak_totes"]) for figures in self.long_runs)
        job, saving = f"Set the lots of {skus}", self.trial.saving if self.trial else None
        if after < before and saving and saving.may_gain_nothing and not (saving.loses or saving.too_few):
            freed = counted(before - after, "tote position")
            return f"{job} and free {freed}, but refills may be no quicker{saving.span}."
        return self._answer(job, "refill in {} less time", "hours", against=rule)

    def scope(self, key: str) -> str:
        return self.searched_scope

    def warnings(self) -> list[str]:
        of_saving = [] if self.method == self.baseline_method else super().warnings()  # the baseline promises none
        return [
            *(self.next_refill.warnings() if self.next_refill else ()),
            *remarks.breaches(self),
            *of_saving,
        ]

    def cautions(self) -> list[str]:
        return self.warnings() if self.next_refill else super().cautions()  # the answer is then of the refill alone

    def remarks(self) -> list[str]:
        problem = self.problem
        size, density, strength = problem.history.structure.values()
        return [
            *super().remarks(),
            *(self.next_refill.remarks() if self.next_refill else ()),
            *remarks.explanations(self),
            problem.equipment.describe(),
            f"A mean wave has {size:,.0f} orders, an order {density:,.1f} lines and a line {strength:,.1f} cases.",
            *([self.sweeps.advice()] if self.sweeps else []),
        ]
