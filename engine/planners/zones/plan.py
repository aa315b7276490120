"""A zone plan: its work lists, its figures in words, and changes by hand."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import NONE, Ints
from engine.errors import InputError
from engine.planners.crew_list import CrewList
from engine.planners.figures import Figure, hours_text
from engine.planners.plan import Plan, Stored
from engine.planners.zones import evaluate
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.crew_lists import move_list
from engine.planners.zones.evaluate import ZoneEvaluation
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.saving import estimates
from engine.planners.zones.saving.curve import SavingPoint, point_of, todays_forecast, worth_its_moves
from engine.planners.zones.timeline import MoveTimeline
from engine.planners.zones.walks import Walks
from engine.site.assumptions import Topic
from engine.site.cells.column import Objects
from engine.site.compatibility import limits_of
from engine.site.draft import Draft
from engine.site.orders import orders_a_week
from engine.wording import counted, listed

FIGURES = {
    "distance": Figure("Walking distance", "Metres that the pickers walk.", unit="m"),
    "pick_hours": Figure("Pick time", "Hours of walking, and at the shelves as the Levels sheet says.", 1, unit="h"),
    "zone_trips": Figure("Picking trips", "Each zone that a cart touches makes one trip."),
    "lines_per_trip": Figure("Lines per trip", "Order lines picked on one trip.", 2, True),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class ZonePlan(Plan):
    """A zone plan is a slotting, with today's beside it and the points of the saving curve to choose from."""

    planner = "zones"
    title = "Zones"
    baseline_method = "today"
    baseline_title = "Today"
    on_applying = "Each SKU gets its planned place on the Locations sheet."
    figure_definitions = FIGURES
    work_lists = ("Moves",)
    topics = (Topic.AISLES,)

    problem: ZoneProblem
    point: SavingPoint
    saving_points: tuple[SavingPoint, ...]
    pins: frozenset[int] = frozenset()  # locations whose SKUs the next run keeps there

    @property
    def today(self) -> Ints:
        return todays_slotting(self.problem)

    @property
    def slotting(self) -> Ints:
        return self.point.slotting

    @property
    def moves(self) -> int:
        return self.point.moves

    @property
    def estimate(self) -> dict[str, float | None]:
        if self.trial:
            metres = self.trial.saved * self.problem.cost_of_goal_unit / len(self.trial.before)
        else:
            metres = self.point.promised * todays_forecast(self.problem) / len(self.problem.orders)
        return estimates.estimate(self.site, metres * self.problem.no_room.keeps_order.mean(), self.point.steps)

    @property
    def saving_curve(self) -> list[dict[str, Any]]:
        def share(percent: float | None) -> float | None:
            return None if percent is None else percent / 100

        return [
            {
                "moves": point.moves,
                "distance": point.figures["distance"],
                "held_out_distance": point.trial and point.trial.figures["distance"],
                "saving": point.saving,
                "low": point.trial and share(point.trial.saving.low),
                "high": point.trial and share(point.trial.saving.high),
                "steps": point.steps,
                "pick_hours": point.figures["pick_hours"],
                "held_out_pick_hours": point.trial and point.trial.figures["pick_hours"],
            }
            for point in self.saving_points
        ]

    @property
    def recommended(self) -> SavingPoint | None:
        """Gives the point that saves most within the payback time, if the plan has one."""
        weeks = self.options.payback_weeks
        if weeks is None or not orders_a_week(self.site):
            return None
        return worth_its_moves(self.problem, self.saving_points, weeks)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {name: getattr(self, name) for name in ("moves", "estimate", "saving_curve")}

    def objection(self, sku: int, target: int) -> str | None:
        """Says why the SKU cannot change places with what this location holds, or returns None if it can."""
        layout, rules, codes = self.problem.layout, self.problem.rules, self.site.skus
        source = layout.places(self.slotting)[sku]
        for location in (source, target):
            if layout.is_reserve[location]:
                return f"{layout.codes[location]} is a reserve location, which nobody picks from."
            if layout.pinned[location]:
                return f"{layout.codes[location]} is pinned on the Locations sheet, or is a SKU's second location."
        if target in self.pins and target != source:
            return f"{codes[self.slotting[target]]} is pinned in {layout.codes[target]}. Unpin it first."
        for mover, location in ((sku, target), (self.slotting[target], source)):
            if rules.allow(location, mover):
                continue
            if rules.compatibility.admits(location, mover):
                return f"{codes[mover]} would leave its block."
            limits = listed(limits_of(layout.table.iloc[location])) or "no storage class"
            return f"{codes[mover]} does not fit {layout.codes[location]}, which takes {limits}."
        return None

    def moved(self, sku: int, target: int) -> "ZonePlan":
        """Returns the plan with this SKU moved and pinned, and its figures counted afresh."""
        if objection := self.objection(sku, target):
            raise InputError(objection)
        layout = self.problem.layout

        def with_move(slotting: Ints) -> Ints:
            slotting, source = slotting.copy(), layout.places(slotting)[sku]
            slotting[[source, target]] = slotting[[target, source]]
            return slotting

        # The trial plan gets the same move, so that the saving shows what it costs.
        source, tried = int(layout.places(self.slotting)[sku]), self.point.trial_slotting
        slotting = with_move(self.slotting)
        plan = self._with_point(point_of(self.problem, slotting, None if tried is None else with_move(tried)))
        change, figure = plan.figures[self.goal] - self.figures[self.goal], self.goal_figure
        effect = f"{'added' if change > 0 else 'saved'} {figure.text(abs(change))} {figure.unit}"
        notes = [f"Changed by hand. The last change {effect} on {self.searched_scope}."]
        if not self.problem.within_caps(slotting):
            notes.append("It is now over the cap on moves or on a zone's load. Run plans within it again.")
        return replace(plan, pins=self.pins - {source} | {target}, notes=tuple(notes))

    def at_point(self, point: SavingPoint) -> "ZonePlan":
        """Returns the plan at a point of the saving curve."""
        pins = frozenset(location for location in self.pins if point.slotting[location] == self.slotting[location])
        note = "Picked from the saving curve. Run searches further under this cap."
        plan = replace(self._with_point(point), problem=replace(self.problem, max_moves=point.moves))
        return replace(plan, pins=pins, notes=(note,), options=replace(self.options, max_moves=point.moves))

    def _with_point(self, point: SavingPoint) -> "ZonePlan":
        return replace(self, point=point, figures=point.figures, trial=point.trial, stopped=False)

    @cached_property
    def timeline(self) -> MoveTimeline:
        return MoveTimeline(self.problem, self.slotting)

    @cached_property
    def walks(self) -> Walks:
        return Walks(self.problem, self.today, self.slotting)

    def prepare(self) -> None:
        _ = self._sheets, self.walks

    def with_pins(self, pins: frozenset[int]) -> "ZonePlan":
        return self._replaced_keeping_cache(pins=pins)

    def solution(self, codes: Objects) -> Stored:
        codes = np.append(codes, "")

        def stored(own: Ints, others: list[Any]) -> Stored:
            return {"slotting": codes[own], "choices": [codes[each] for each in others]}  # "choices" are the points

        tried = self.point.trial_slotting
        trial = None if tried is None else stored(tried, [each.trial_slotting for each in self.saving_points])
        own = stored(self.slotting, [each.slotting for each in self.saving_points])
        return {**own, "pins": sorted(self.pins), "trial": trial}

    def crew_lists(self) -> list[CrewList]:
        return [move_list(self.site, self.timeline)]

    def decisions(self) -> pd.Series:
        layout = self.problem.layout
        held = np.append(self.site.skus, "")[layout.with_reserve(self.slotting)]
        return pd.Series(held, pd.Index(layout.codes, name="location"), name="SKU")

    def applied(self) -> Draft:
        """Returns the site's data with each SKU in its planned location.

        A SKU is picked from its first row, so a second location that would come first goes to the end.
        """
        layout, sheet, rows = self.problem.layout, self.site.draft["Locations"], self.site.tables["Locations"].index
        sheet = sheet.with_column("sku", rows.to_numpy(), self.decisions().to_numpy(dtype=object))
        seconds = np.flatnonzero((layout.reserve != NONE) & ~layout.is_reserve)
        early = np.searchsorted(
            sheet.rows, rows[seconds[seconds < layout.places(self.slotting)[layout.reserve[seconds]]]]
        )
        return self.site.draft.with_sheets(sheet.extended(sheet.select_rows(early)).without(early))

    def _tables(self) -> dict[str, pd.DataFrame]:
        layout, timeline = self.problem.layout, self.timeline
        codes, names = np.append(self.site.skus, ""), np.append(self.site.names, "")  # NONE indexes the blank
        slotting = layout.with_reserve(self.slotting)
        locations = {
            "location": layout.codes,
            "sku": codes[slotting],
            "name": names[slotting],
            "zone": layout.zone_codes[layout.zone_of],
            "picks": self.problem.picks[self.slotting].astype(int),
            "today": codes[layout.with_reserve(layout.stored)],
        }
        moves = {
            "step": np.arange(len(timeline)) + 1,
            "sku": codes[timeline.skus],
            "from": timeline.codes(timeline.sources),
            "to": timeline.codes(timeline.targets),
            "name": names[timeline.skus],
            "chain": timeline.chain + 1,
            "note": np.array(timeline.notes, object),
        }
        curve = pd.DataFrame(self.saving_curve).astype({"held_out_distance": float, "held_out_pick_hours": float})
        for share in ("saving", "low", "high"):
            curve[f"{share}_percent"] = 100 * curve.pop(share).astype(float)
        curve["steps"] = curve.pop("steps")
        hours = {name: curve.pop(name).round(2) for name in ("pick_hours", "held_out_pick_hours")}
        return {
            "Moves": pd.DataFrame(moves),
            "Slotting": pd.DataFrame(locations),
            "Zone replay": self._zone_table(),
            "Saving curve": curve.round(1).assign(**hours) + 0,  # which turns -0.0 into 0.0
        }

    @cached_property
    def _evaluations(self) -> list[ZoneEvaluation]:
        return [evaluate.evaluation_of(self.problem, each) for each in (self.today, self.slotting)]

    def _zone_table(self) -> pd.DataFrame:
        metres_per_hour = 3600 * self.site.settings["walking_speed"]
        tables = [
            pd.DataFrame(
                {
                    "zone": self.problem.layout.zone_codes,
                    "slotting": name,
                    "distance": each.metres.round(1),
                    "trips": each.trips.astype(int),
                    "lines_per_trip": (each.lines / np.maximum(each.trips, 1)).round(2),
                    "utilisation_percent": (100 * each.utilisation).round(1),
                    "waiting_hours": ((each.slowest - each.metres) / metres_per_hour).round(2),
                    "counted_on": "orders searched",
                }
            )
            for name, each in zip(("today", "plan"), self._evaluations, strict=True)
        ]
        return pd.concat(tables).sort_index(kind="stable").reset_index(drop=True)

    def outline(self) -> str:
        stored = int(np.count_nonzero(self.problem.layout.home != NONE))
        new = int(self.problem.needs_location.sum()) - stored
        placing = f" and places {counted(new, 'new SKU')}" if new else ""
        return f"Moves {self.moves:,} of {counted(stored, 'SKU')}{placing}, in {counted(len(self.timeline), 'step')}."

    def answer(self) -> str:
        new = int((self.problem.needs_location & (self.problem.layout.home == NONE)).sum())
        placing = counted(new, "new SKU")
        if not self.moves:
            is_chosen = self.method == "today" or self.options.max_moves == 0
            weeks = self.options.payback_weeks if self.saving_points[-1].moves else None
            worth = f"pays back within {weeks:g} weeks" if weeks else "is worth making"
            reason = "no moves were asked for" if is_chosen else f"no move was found that {worth}"
            return f"{f'Place {placing} and leave the rest' if new else 'Leave every SKU'} in place: {reason}."
        job = f"Move {counted(self.moves, 'SKU')}{f', place {placing}' * bool(new)}"
        key = self.trial.key if self.trial else self.goal
        gain = "walk {} less" if key == "distance" else "pick in {} less time"
        if self.point.unforeseen:
            most = gain.format(f"up to {self.point.promised:.0%}")
            return f"{job} and {most}, but demand has changed too recently for a forecast."
        return self._answer(job, gain, key, hours_text(self.estimate))

    def scope(self, key: str) -> str:
        return self.searched_scope

    def _goal_note(self) -> str:
        weights = self.problem.weights
        shifted = self.method == "best" and 2 * weights[: len(weights) // 2].sum() < weights[len(weights) // 2 :].sum()
        note = "Demand has shifted, so the plan is made for the latest orders and suits the older ones less"
        return ". ".join(filter(None, (super()._goal_note(), note * bool(shifted and len(self.timeline)))))

    def work_counts(self) -> dict[str, str]:
        return {"SKUs moved": f"{self.moves:,}", "Steps for the crew": f"{len(self.timeline):,}"}

    def headlines(self) -> dict[str, str]:
        return estimates.estimate_headlines(self.estimate) if len(self.timeline) else {}

    def warnings(self) -> list[str]:
        return self._no_room_warning() + self._saving_warnings() * bool(len(self.timeline))

    def cautions(self) -> list[str]:
        return self._no_room_warning()

    def _no_room_warning(self) -> list[str]:
        skus, _, share = self.problem.no_room
        said = (
            f"The plan leaves out {counted(len(skus), 'ordered SKU')} with no bin and no empty one to take, and so "
            f"{max(share, 0.001):.1%} of the order lines: {listed(self.site.skus[skus].tolist(), 3)}. "
            "To place them, add your empty bins."
        )
        return [said] * bool(len(skus))

    def _saving_warnings(self) -> list[str]:
        changed = (
            "Demand has changed in the latest orders, which the trial plan could not know, so its forecast is likely "
            f"too low. This plan follows the change, and saves {self.point.promised:.0%} on the orders as weighted for "
            "today. It was made from those, so expect less than that."
        )
        return [changed] if self.point.unforeseen else super().warnings()

    def remarks(self) -> list[str]:
        problem, said = self.problem, super().remarks()
        estimate = [estimates.estimate_text(self.site, self.estimate, self.judged_on)] * bool(len(self.timeline))
        if self.point.unforeseen and self.point.saving <= 0:  # that would be an estimate for the demand of the past
            estimate = []
        warnings = len(self.warnings())
        said[warnings:warnings] = [*self._choice_remark(), *estimate, estimates.picking_text(problem.layout)]
        if (problem.needs_location & (problem.layout.home == NONE)).any():
            said.append("Today's figures have the new SKUs in the nearest empty locations.")
        if problem.max_load:
            before, after = (loads.max() / loads.mean() for loads in map(problem.loads, (self.today, self.slotting)))
            said.append(f"The busiest zone has {after:.2f} times the mean picks; today, {before:.2f} times.")
        return said

    def _choice_remark(self) -> list[str]:
        """Says why the plan makes fewer moves than the saving curve offers."""
        most, recommended = self.saving_points[-1], self.recommended
        if recommended:
            within = f"over {self.options.payback_weeks:g} weeks, after the cost of its moves"
            if not np.array_equal(recommended.slotting, self.slotting):
                return [
                    f"Another plan of the saving curve, with {counted(recommended.moves, 'move')}, saves most {within}."
                ]
            if not self.moves and most.moves:
                return [f"No moves were found that pay back within {self.options.payback_weeks:g} weeks."]
            return [f"Recommended: this plan saves most {within}."]
        enough = worth_its_moves(self.problem, self.saving_points, None)
        if self.method == "best" and self.moves < most.moves and np.array_equal(enough.slotting, self.slotting):
            return [
                f"Moving {most.moves:,} SKUs is not clearly better on {self.judged_on}, so those moves are left out."
            ]
        return []
