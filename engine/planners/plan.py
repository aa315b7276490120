"""What every planner returns, and the names of its figures."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Self

import pandas as pd

from engine.site.cells.column import Objects
from engine.site.draft import Draft
from engine.site.model import Site
from engine.solving.options import Options
from engine.wording import counted

Figures = Mapping[str, float]
Stored = Mapping[str, Any]  # as JSON can hold it, but for arrays


class Figure(NamedTuple):
    title: str
    meaning: str
    decimals: int = 0
    higher_is_better: bool = False
    unit: str = ""

    def text(self, value: float) -> str:
        return f"{value:,.{self.decimals}f}"


FIGURES = {
    "pod_visits": Figure("Pod visits", "Pods that robots bring to a picker, each order taken alone."),
    "pile_on": Figure("Lines per visit", "Order lines picked from a pod that comes (pile-on).", 2, True),
    "correlation_gain": Figure(
        "Correlation gain",
        "How strongly the SKUs that newly share a pod are ordered together, summed.",
        2,
        True,
    ),
    "pairing": Figure("Pairing", "As correlation gain, but a pair counts once for each pair of slots.", 2, True),
    "unit_trips": Figure("Refill trips", "Trips of a pod or tote from storage to the refill station."),
    "needs_per_trip": Figure("SKUs per trip", "SKUs that a unit gets on one trip to the station.", 2, True),
    "distance": Figure("Walking distance", "Metres that the pickers walk, each order taken alone.", unit="m"),
    "zone_trips": Figure("Picking trips", "Each zone that an order touches makes one trip."),
    "lines_per_trip": Figure("Lines per trip", "Order lines picked on one trip.", 2, True),
    "hours": Figure("Refill time", "Each wave takes as long as the slower of the two stores.", 1, unit="h"),
    "peak_totes": Figure("Peak totes", "The most tote positions in use, once a wave's refill is in."),
    "crane_tasks": Figure("Crane tasks", "A pallet out, or a broken pallet back."),
    "shuttle_tasks": Figure("Shuttle tasks", "An empty tote out, or a full tote in."),
}
PUBLIC_FIELDS = (
    *("planner", "method", "seconds", "figures", "held_out"),
    *("baseline", "baseline_method", "baseline_held_out", "bound", "gap", "optimal", "stopped", "details"),
)
RECORD = ("options", "method", "seconds", "bound", "optimal", "stopped", "searched_around", "curve", "notes", "details")


class Inputs(NamedTuple):
    """What a planner reads. A change to anything else leaves its plan standing."""

    columns: Mapping[str, tuple[str, ...]]  # by sheet
    settings: tuple[str, ...] = ()
    drawn_settings: tuple[str, ...] = ()  # these only its drawing


class Comparison(NamedTuple):
    """One figure of the baseline and of the plan. `scope` says which orders it was counted on."""

    key: str
    scope: str
    before: float
    after: float

    @property
    def figure(self) -> Figure:
        return FIGURES[self.key]

    @property
    def title(self) -> str:
        name = f"{self.figure.title} ({self.figure.unit})" if self.figure.unit else self.figure.title
        return f"{name}, {self.scope}" if self.scope else name

    @property
    def change(self) -> float | None:
        return (self.after - self.before) / abs(self.before) if self.before else None

    @property
    def change_text(self) -> str:
        if not self.change:
            return "same" if self.after == self.before else ""
        if self.change >= 2 and self.before > 0:
            return f"× {self.after / self.before:,.1f}"
        return f"{self.change:+.1%}".replace("-", "−")

    @property
    def improves(self) -> bool:
        return self.after > self.before if self.figure.higher_is_better else self.after < self.before


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan(ABC):
    """A planner's answer. Public: `to_dict()`, each of its keys as an attribute, and `sheets()`."""

    planner: ClassVar[str]
    title: ClassVar[str]
    baseline_method: ClassVar[str]
    baseline_title: ClassVar[str]
    on_applying: ClassVar[str]  # what `applied` does, in words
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
    searched_around: str = ""  # what was fixed by hand; `bound` and `optimal` hold only with it
    curve: tuple[tuple[float, float], ...] = ()
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # a method's own report

    @abstractmethod
    def sheets(self) -> dict[str, pd.DataFrame]:
        """The work lists, by sheet name."""

    @abstractmethod
    def outline(self) -> str:
        """The size of the job, in a sentence."""

    @abstractmethod
    def solution(self, codes: Objects) -> Stored:
        """What its planner's `restore` rebuilds it from, with each SKU under its code in `codes`."""

    @abstractmethod
    def decisions(self) -> pd.Series:
        """What it decides, by codes, for holding it against another plan. Its name says what the values are."""

    @abstractmethod
    def applied(self) -> Draft:
        """Its site's data once it has been carried out."""

    def record(self) -> Stored:
        """How it came about."""
        return {name: getattr(self, name) for name in RECORD}

    def is_run_of(self, other: "Plan") -> bool:
        """Whether the two are one run, perhaps restated or reopened."""
        return (self.planner, self.seconds, self.figures) == (other.planner, other.seconds, other.figures)

    def with_site(self, site: Site) -> Self:
        """For a site with the same inputs and SKUs."""
        return self._replaced_keeping_cache(site=site)

    def _replaced_keeping_cache(self, **changes: Any) -> Self:
        """Unlike `replace`, it keeps what is cached."""
        plan = copy(self)
        vars(plan).update(changes)
        return plan

    @property
    def gap(self) -> float | None:
        """How far the figure may be from the best possible, as a share of itself."""
        if self.bound is None or self.optimal:
            return 0.0 if self.optimal else None
        figure = self.figures[self.goal]
        return abs(figure - self.bound) / abs(figure) if figure else None

    @property
    def in_progress(self) -> bool:
        """Whether the crew is at work on it, so that the plan that feeds it must stand."""
        return False

    def prepare(self) -> None:
        """Builds what its drawings need, so that the window's thread doesn't have to."""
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
        """What the figure in `figures` was counted on, where that needs saying."""
        return ""

    def comparisons(self) -> list[Comparison]:
        """The figures to show, the most telling first."""
        found = []
        for key, value in self.figures.items():
            if self.held_out and self.baseline_held_out and key in self.held_out:
                found.append(Comparison(key, self.held_out_scope, self.baseline_held_out[key], self.held_out[key]))
            found.append(Comparison(key, self.scope(key), self.baseline[key], value))
        return sorted(found, key=lambda comparison: comparison.key != self.goal)

    def headlines(self) -> dict[str, str]:
        """Figures without a before, by title. The remarks give them in full."""
        return {}

    def warnings(self) -> list[str]:
        """The remarks that must not be missed."""
        return []

    def remarks(self) -> list[str]:
        """How far to trust the plan, in words."""
        figure, said = FIGURES[self.goal], []
        name, given = figure.title.lower(), f" with {self.searched_around}" if self.searched_around else ""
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
        """The object that `--json` prints."""
        return {name: getattr(self, name) for name in PUBLIC_FIELDS}
