"""A pod plan: its work list, its figures in words, and changes by hand."""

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
from engine.planners.pods import estimates, evaluate
from engine.planners.pods.correlation import OrderCorrelation
from engine.planners.pods.crew_lists import put_away_lists
from engine.planners.pods.delivery.storing import rest_table, with_delivery_stored
from engine.planners.pods.problem import PodProblem, slot_counts
from engine.planners.pods.timeline import PodTimeline
from engine.site.assumptions import Topic
from engine.site.cells.column import Objects
from engine.site.deliveries import REST_SHEET, Delivery, as_counts, pieces_text, rest_warning
from engine.site.draft import Draft
from engine.wording import counted, listed

FIGURES = {
    "pod_visits": Figure("Pod visits", "Pods that robots bring to a picking station."),
    "pile_on": Figure("Lines per visit", "Order lines picked from a pod that comes (pile-on).", 2, True),
    "correlation_gain": Figure(
        "Correlation gain",
        "How strongly the SKUs that newly share a pod are ordered together, summed.",
        2,
        True,
    ),
    "pairing": Figure("Pairing", "As correlation gain, but a pair counts once for each pair of slots.", 2, True),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class PodPlan(Plan):
    """A pod plan gives every slot its SKU after the refill."""

    planner = "pods"
    title = "Pods"
    baseline_method = "random"
    baseline_title = "Random fill"
    on_applying = "The incoming stock becomes stored stock, and a delivery is cleared but for what did not fit."
    figure_definitions = FIGURES
    work_lists = ("Pod plan", REST_SHEET)
    topics = (Topic.PODS, Topic.INCOMING_STOCK)

    problem: PodProblem
    assignment: Ints
    baseline_assignment: Ints
    trial_assignment: Ints  # the plan's own, if no trial was made
    locked: frozenset[int] = frozenset()  # slots whose placements the next run keeps

    def with_locks(self, slots: frozenset[int]) -> "PodPlan":
        if self.fixed_by_hand and not slots >= self.locked:  # a proof counted on the old locks
            return replace(self, locked=slots, bound=None, optimal=False, fixed_by_hand="")
        return replace(self, locked=slots)

    def objection(self, source: int, target: int) -> str | None:
        """Says why an incoming SKU cannot change places with the contents of `target`, or returns None if it can."""
        slots, codes = self.problem.slots, self.site.skus
        if self.assignment[source] == slots.stored[source]:
            return "Only incoming stock can be moved."
        if slots.stored[target] != NONE:
            return f"{codes[slots.stored[target]]} is stored in {slots.place(target)}, and stored stock stays put."
        if target in self.locked and target != source:
            return f"{codes[self.assignment[target]]} is locked in {slots.place(target)}. Unlock it first."
        for sku, slot in ((self.assignment[source], target), (self.assignment[target], source)):
            if sku != NONE and not self.problem.compatibility.admits(slot, sku):
                limits = listed(slots.limits(slot)) or "no storage class"
                return f"{codes[sku]} does not fit {slots.place(slot)}, which takes {limits}."
        return None

    def moved(self, source: int, target: int) -> "PodPlan":
        """Returns the plan with this placement moved and locked, and its figures counted afresh."""
        if objection := self.objection(source, target):
            raise InputError(objection)
        assignment, tried = self.assignment.copy(), self.trial_assignment.copy()
        assignment[[source, target]] = assignment[[target, source]]
        # The trial plan gets the same placement, so that the saving shows what it costs.
        movable = (tried == assignment[target]) & (tried != self.problem.slots.stored)
        movable[list(self.locked - {source})] = False
        if not movable[target] and movable.any():
            held = source if movable[source] else int(movable.argmax())
            tried[[held, target]] = tried[[target, held]]
        figures, figure = evaluate.figures(self.problem, assignment), self.goal_figure
        before, after = (figure.text(each[self.goal]) for each in (self.figures, figures))
        note = f"Changed by hand. The last move took {figure.title.lower()} from {before} to {after}."
        plan = self.with_locks(self.locked - {source} | {target})
        plan = replace(
            plan, trial_assignment=tried, trial=evaluate.trial_of(self.problem, self.baseline_assignment, tried)
        )
        return replace(plan, assignment=assignment, figures=figures, optimal=False, stopped=False, notes=(note,))

    @cached_property
    def timeline(self) -> PodTimeline:
        return PodTimeline(self.problem, self.assignment)

    @property
    def rest(self) -> Delivery | None:
        """Gives what the plan leaves of the delivery, which may be nothing, or None if the site has no delivery."""
        delivery, placed = self.problem.delivery, self.assignment[self.timeline.slots]
        return delivery.rest_after(slot_counts(placed, self.problem.sku_count)) if delivery else None

    @property
    def leaves_rest(self) -> bool:
        return bool((rest := self.rest) and rest.pieces.any())

    def _tables(self) -> dict[str, pd.DataFrame]:
        problem, slots = self.problem, self.timeline.slots
        columns = {
            "pod": problem.slots.pod_codes[problem.slots.pod_of[slots]],
            "slot": problem.slots.codes[slots],
            "sku": self.site.skus[self.assignment[slots]],
            "name": self.site.names[self.assignment[slots]],
        }
        placements, pieces, rest = pd.DataFrame(columns, dtype=object), self.timeline.pieces, self.rest
        if pieces is None or rest is None:
            return {"Pod plan": placements}
        return {"Pod plan": placements.assign(quantity=as_counts(pieces)), REST_SHEET: rest_table(self.site, rest)}

    def solution(self, codes: Objects) -> Stored:
        codes = np.append(codes, "")
        # The project file calls an assignment "filling".
        trial = {"filling": codes[self.trial_assignment]}
        return {"filling": codes[self.assignment], "locked": sorted(self.locked), "trial": trial}

    def crew_lists(self) -> list[CrewList]:
        return put_away_lists(self.site, self.sheets(), self.shortfall())

    def decisions(self) -> pd.Series:
        slots = self.problem.slots
        places = pd.Index(slots.pod_codes[slots.pod_of] + ", " + slots.codes, name="pod, slot")
        return pd.Series(np.append(self.site.skus, "")[self.assignment], places, name="SKU")

    def applied(self) -> Draft:
        # The row numbers are this site's: a plan that was carried over an edit has the slots of an earlier one.
        rows = self.site.tables["Pods"].index.to_numpy()[self.problem.slots.table_positions]
        draft = with_delivery_stored(self.site, rest) if (rest := self.rest) else self.site.draft
        return draft.with_sheets(draft["Pods"].with_column("sku", rows, self.decisions().to_numpy(dtype=object)))

    def outline(self) -> str:
        problem, slots = self.problem, self.timeline.slots
        if not len(slots) and problem.delivery:
            return "Nothing of the delivery fits." if self.leaves_rest else "The delivery has nothing to put away."
        if not len(slots):
            return "Nothing is incoming: every SKU has its required slots."
        skus, pods = (len(np.unique(by_slot[slots])) for by_slot in (self.assignment, problem.slots.pod_of))
        pieces = "" if self.timeline.pieces is None else f"{pieces_text(self.timeline.pieces.sum())} of "
        return f"Fills {counted(len(slots), 'slot')} in {counted(pods, 'pod')} with {pieces}{counted(skus, 'SKU')}."

    def answer(self) -> str:
        if not len(self.timeline):
            return self.outline()
        job = f"Fill {counted(len(self.timeline), 'slot')}"
        if "pod_visits" not in self.figures:
            figure = self.goal_figure
            after, before = (figure.text(each[self.goal]) for each in (self.figures, self.baseline))
            return f"{job} for a {figure.title.lower()} of {after}, against {before} with a random fill."
        hours = hours_text(found) if (found := self.estimate) else ""
        worth = f"saving {hours}" if hours else ""
        return self._answer(job, "need {} fewer pod visits", "pod_visits", worth, "a random fill")

    def shortfall(self) -> str:
        return rest_warning(rest) if (rest := self.rest) else ""

    def scope(self, key: str) -> str:
        from_orders = key in ("pod_visits", "pile_on") or isinstance(self.problem.correlation, OrderCorrelation)
        return self.searched_scope if from_orders else ""

    @property
    def estimate(self) -> estimates.Estimate | None:
        if self.trial:
            return estimates.estimate(self.site, self.trial.saved / len(self.trial.before))
        orders, saved = self.problem.orders, self.baseline.get("pod_visits", 0) - self.figures.get("pod_visits", 0)
        return estimates.estimate(self.site, saved / len(orders)) if orders else None

    def headlines(self) -> dict[str, str]:
        return estimates.estimate_headlines(found) if (found := self.estimate) else {}

    def remarks(self) -> list[str]:
        said, warnings = super().remarks(), len(self.warnings())
        if found := self.estimate:
            worth = [estimates.estimate_text(self.site, found, self.judged_on)] * bool(len(self.timeline))
            said[warnings:warnings] = [*worth, estimates.station_text(self.problem.station_orders)]
        return said

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"estimate": self.estimate}
