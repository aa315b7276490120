"""A pallet sequence: its work lists, and freezing its beginning."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from engine.planners.crew_list import CrewList
from engine.planners.figures import Figure
from engine.planners.plan import Plan, Stored
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.crew_lists import station_list
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.needs import Needs
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.timeline import SequenceTimeline
from engine.site.assumptions import Topic
from engine.site.cells.column import Objects
from engine.site.deliveries import DECIMALS, as_counts, delivery_of, rest_warning
from engine.site.draft import EMPTY_SHEETS, Draft
from engine.site.model import Site
from engine.wording import counted

FIGURES = {
    "unit_trips": Figure("Refill trips", "Trips of a pod or tote from storage to the refill station."),
    "needs_per_trip": Figure("SKUs per trip", "SKUs that a unit gets on one trip to the station.", 2, True),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class SequencePlan(Plan):
    planner = "sequence"
    title = "Sequence"
    baseline_method = "first-need"
    baseline_title = "First-need order"
    on_applying = (
        "The refill counts as done. A delivery becomes stock in the pods, except for what did not fit. If the needs "
        "came from the Refill sheet, that is emptied."
    )
    figure_definitions = FIGURES
    work_lists = ("Pallet sequence", "Unit trips")
    solution_types: ClassVar = {
        "units": Sequence[str],
        "unit_word": str,
        "details": {"slots": Sequence[str], "quantity": Sequence[float]},
    }
    topics = (Topic.PODS, Topic.INCOMING_STOCK)

    needs: Needs
    problem: RefillProblem
    schedule: Schedule
    frozen_steps: int = 0  # that the next run keeps

    @classmethod
    def topics_on(cls, site: Site) -> tuple[Topic, ...]:
        return () if "Refill" in site.tables else cls.topics

    @property
    def in_progress(self) -> bool:
        return self.frozen_steps > 0

    def frozen(self, steps: int) -> "SequencePlan":
        """Returns this plan with its first `steps` frozen, or as many of them as can be."""
        plan = replace(self, frozen_steps=max(0, min(steps, self.problem.steps - 1)))
        if plan.frozen_steps < self.frozen_steps and self.fixed_by_hand:  # the proof counted on those steps
            bound = lower_bound(self.problem)
            plan = replace(plan, bound=bound, optimal=self.figures["unit_trips"] == bound, fixed_by_hand="")
        return plan

    @cached_property
    def timeline(self) -> SequenceTimeline:
        return SequenceTimeline(self.needs, self.problem, self.schedule, first_need(self.problem))

    def _tables(self) -> dict[str, pd.DataFrame]:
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
        if "quantity" in self.needs.details:
            pallets["quantity"] = as_counts(self.needs.pallet_pieces[entering])
        served, trip = timeline.trips.served.values, timeline.trips.served.row_indices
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

    def solution(self, codes: Objects) -> Stored:
        """Stores the needs with the schedule, as the pod plan that they came from may be gone. Numbers index `skus`."""
        needs = self.needs
        return {
            "skus": codes[needs.site_skus],
            "units": needs.units,
            "unit_word": needs.unit_word,
            "needs": needs.by_unit._asdict(),
            "details": {name: column.to_numpy() for name, column in needs.details.items()},
            "schedule": self.schedule._asdict(),
            "frozen_steps": self.frozen_steps,
        }

    def crew_lists(self) -> list[CrewList]:
        return [station_list(self.site, self.timeline, self.frozen_steps, self.shortfall())]

    def decisions(self) -> pd.Series:
        first, last = self.problem.stays(self.schedule)
        stays = [f"{come + 1} to {go + 1}" for come, go in zip(first.tolist(), last.tolist(), strict=True)]
        return pd.Series(stays, pd.Index(self.site.skus[self.needs.site_skus], name="sku"), name="steps at the station")

    def applied(self) -> Draft:
        return self.site.draft.with_sheets(EMPTY_SHEETS["Refill"])

    def shortfall(self) -> str:
        if "Refill" in self.site.tables or not (delivery := delivery_of(self.site)):
            return ""
        served = np.bincount(self.needs.site_skus, self.needs.pallet_pieces, len(self.site.skus))
        return rest_warning(delivery._replace(pieces=(delivery.pieces - served).round(DECIMALS)))

    def answer(self) -> str:
        if not self.problem.sku_count:
            return self.outline()
        job, trips = f"Bring {counted(self.problem.sku_count, 'pallet')} in this order", int(self.figures["unit_trips"])
        worth = f"{trips:,} instead of {int(self.baseline['unit_trips']):,}"
        return self._answer(job, "make {} fewer trips", "unit_trips", worth, "first-need order")

    def outline(self) -> str:
        problem = self.problem
        if not problem.sku_count:
            return "Nothing needs refilling."
        return (
            f"Refills {counted(problem.needs.row_count, self.needs.unit_word)} from "
            f"{counted(problem.sku_count, 'pallet')}, on {counted(problem.station_buffers, 'buffer')}."
        )
