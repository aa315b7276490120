"""The plan that every planner returns."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

import pandas as pd

from engine.planners.figures import Comparison, Figure
from engine.site.cells.column import Objects
from engine.site.draft import Draft
from engine.site.model import Site
from engine.solving.options import Options
from engine.wording import counted

Figures = Mapping[str, float]
Stored = Mapping[str, Any]  # as JSON can hold it, but for arrays


PUBLIC_FIELDS = (
    *("planner", "method", "seconds", "figures", "held_out"),
    *("baseline", "baseline_method", "baseline_held_out", "bound", "gap", "optimal", "stopped", "details"),
)
RECORD = ("options", "method", "seconds", "bound", "optimal", "stopped", "fixed_by_hand", "curve", "notes", "details")


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan(ABC):
    """A plan is a planner's answer: its work lists, and their figures beside a baseline's.

    Only `sheets()`, `to_dict()`, and the keys of that as attributes are public.

    Attributes:
        planner: The name of the planner that made it.
        method: The method that searched, and `seconds` for how long.
        figures: The evaluator's figures on the orders searched, and `held_out` those on the others, or None.
        baseline: The same figures for `baseline_method`, as is `baseline_held_out`.
        bound: A proved limit on the figure that was searched on, or None. `gap` is the distance to it.
        optimal: Whether the plan is proved to reach that limit.
        stopped: Whether the search was cut short on request.
        details: The method's own report.

    Example:
        >>> plan = plan_waves(sample_site(), Options(method="share"))
        >>> plan.figures["hours"] < plan.baseline["hours"], list(plan.sheets()["Lots"])[:2]
        (True, ['sku', 'lot'])
    """

    planner: ClassVar[str]
    title: ClassVar[str]
    baseline_method: ClassVar[str]
    baseline_title: ClassVar[str]
    on_applying: ClassVar[str]  # what `applied` does, in words
    figure_definitions: ClassVar[Mapping[str, Figure]]  # for each key of `figures`
    work_lists: ClassVar[tuple[str, ...]]  # those of its sheets that a crew works from, which the report prints
    holdout_unit: ClassVar[str] = "order"  # what is searched on, and held out

    site: Site
    problem: Any
    options: Options
    method: str
    seconds: float
    figures: Figures
    baseline: Figures
    held_out: Figures | None = None
    baseline_held_out: Figures | None = None
    goal: str  # the key of the figure that was searched on, and that `bound` and `curve` are of
    bound: float | None = None
    optimal: bool = False
    stopped: bool = False
    fixed_by_hand: str = ""  # in words; `bound` and `optimal` hold only with it
    curve: tuple[tuple[float, float], ...] = ()
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # a method's own report

    @abstractmethod
    def sheets(self) -> dict[str, pd.DataFrame]:
        """Returns the work lists and the other tables of the export, by the names of their sheets."""

    @abstractmethod
    def outline(self) -> str:
        """Gives the size of the job in a sentence."""

    @abstractmethod
    def solution(self, codes: Objects) -> Stored:
        """Returns what the planner's `restore` rebuilds the plan from, with each SKU under its code in `codes`."""

    @abstractmethod
    def decisions(self) -> pd.Series:
        """Lists what the plan decides, by codes, to compare with another. The series is named after its values."""

    @abstractmethod
    def applied(self) -> Draft:
        """Returns the site's data as it will be once the plan has been carried out."""

    def record(self) -> Stored:
        """Returns how the plan came about, which a project stores beside its solution."""
        return {name: getattr(self, name) for name in RECORD}

    def is_run_of(self, other: "Plan") -> bool:
        """Tells whether two plans come from one run, though one may have been reopened or carried over an edit."""
        return (self.planner, self.seconds, self.figures) == (other.planner, other.seconds, other.figures)

    def with_site(self, site: Site) -> Self:
        """Carries the plan over to a site with the same inputs and SKUs."""
        return self._replaced_keeping_cache(site=site)

    def _replaced_keeping_cache(self, **changes: Any) -> Self:
        plan = copy(self)
        vars(plan).update(changes)
        return plan

    @property
    def goal_figure(self) -> Figure:
        return self.figure_definitions[self.goal]

    @property
    def gap(self) -> float | None:
        """Gives how far the figure may be from the best possible, as a share of itself."""
        if self.bound is None or self.optimal:
            return 0.0 if self.optimal else None
        figure = self.figures[self.goal]
        return abs(figure - self.bound) / abs(figure) if figure else None

    @property
    def in_progress(self) -> bool:
        """Tells whether the crew is at work on the plan, so that the plan that feeds it must stand."""
        return False

    def prepare(self) -> None:
        """Builds what the plan's drawings need, so that the window's thread doesn't have to."""
        self.sheets()

    @property
    def searched_scope(self) -> str:
        return f"{self.holdout_unit}s searched"

    @property
    def held_out_scope(self) -> str:
        return f"held-out {self.holdout_unit}s"

    def holdout_remark(self, searched: int, held_out: int) -> list[str]:
        if not held_out:
            return []
        return [
            f"The plan was made from {counted(searched, self.holdout_unit)}. The latest {held_out:,} were held out, "
            f"so they show what to expect from new {self.holdout_unit}s."
        ]

    def scope(self, key: str) -> str:
        """Says which orders a figure of `figures` was counted on, where that needs saying."""
        return ""

    def comparisons(self) -> list[Comparison]:
        """Sets each figure against the baseline's, the most telling first."""
        found = []
        for key, value in self.figures.items():
            figure = self.figure_definitions[key]
            if self.held_out and self.baseline_held_out and key in self.held_out:
                found.append(
                    Comparison(key, figure, self.held_out_scope, self.baseline_held_out[key], self.held_out[key])
                )
            found.append(Comparison(key, figure, self.scope(key), self.baseline[key], value))
        return sorted(found, key=lambda comparison: comparison.key != self.goal)

    def headlines(self) -> dict[str, str]:
        """Gives the figures that have no baseline, as text by title. The remarks explain them."""
        return {}

    def warnings(self) -> list[str]:
        """Lists those of the remarks that must not be missed."""
        return []

    def remarks(self) -> list[str]:
        """Says in sentences how far to trust the plan."""
        figure, said = self.goal_figure, []
        name, given = figure.title.lower(), f" with {self.fixed_by_hand}" if self.fixed_by_hand else ""
        if self.optimal and self.bound is not None:
            said.append(f"Proved optimal{given}: the plan reaches the limit of {figure.text(self.bound)} for {name}.")
        elif self.bound is not None:
            side = "above" if figure.higher_is_better else "below"
            gap = "" if self.gap is None else f", so this plan is within {self.gap:.1%} of the best possible"
            said.append(f"Proved limit{given}: {name} cannot go {side} {figure.text(self.bound)}{gap}.")
        elif given:
            said.append(f"Planned{given}.")
        if self.stopped and not self.optimal:
            said.append("Stopped early: this is the best plan found until then.")
        return [*said, *self.notes]

    def to_dict(self) -> dict[str, Any]:
        """Returns the object that `--json` prints."""
        return {name: getattr(self, name) for name in PUBLIC_FIELDS}
