"""The plan that every planner returns."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

import pandas as pd

from engine.planners.crew_list import CrewList, plain_list
from engine.planners.figures import NO_GAIN, Comparison, Figure, Saving, percent_saved, percent_text
from engine.planners.trial import Trial
from engine.site.assumptions import Assumption, Topic, assumptions_of
from engine.site.cells.column import Objects
from engine.site.draft import Draft
from engine.site.model import Site
from engine.solving.options import Options

Figures = Mapping[str, float]
Stored = Mapping[str, Any]  # as JSON can hold it, but for arrays


PUBLIC_FIELDS = (
    *("planner", "method", "seconds", "figures", "held_out", "saving"),
    *("baseline", "baseline_method", "baseline_held_out", "bound", "gap", "optimal", "stopped", "details"),
    *("assumptions", "example"),
)
RECORD = ("options", "method", "seconds", "bound", "optimal", "stopped", "fixed_by_hand", "curve", "notes", "details")


def stored_index(number: Any, count: int) -> int:
    """Returns a number from a project file, or raises ValueError if it is no index of so many things."""
    if not isinstance(number, int) or not 0 <= number < count:
        raise ValueError(f"{number!r} is no index below {count}")
    return number


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan(ABC):
    """A plan is a planner's answer: its work lists, and their figures beside a baseline's.

    Only `sheets()`, `to_dict()`, and the keys of that as attributes are public.

    Attributes:
        planner: The name of the planner that made it.
        method: The method that searched, and `seconds` for how long.
        figures: The evaluator's figures for this plan, on all orders.
        held_out: Those of a trial plan, made without the latest orders and scored on them, or None.
        baseline: The same figures for `baseline_method`, as is `baseline_held_out`.
        saving: The trial plan's gain on the baseline as `percent`, and as `low` and `high` the least and the most on
            five parts of the held-out orders. It is None if no orders were held out, and exact if none are needed.
        bound: A proved limit on the one of `figures` that was searched on, or None. `gap` is the distance to it.
        optimal: Whether the plan is proved to reach that limit.
        stopped: Whether the search was cut short on request.
        details: The method's own report.
        assumptions: Sentences that say what the figures rest on beyond the files, such as a guessed bay length.
        example: Whether that includes invented places or amounts, so that the work lists are not for the floor.

    Example:
        >>> plan = plan_waves(sample_site(), Options(method="flat"))
        >>> plan.figures["hours"] == plan.baseline["hours"], list(plan.sheets()["Lots"])[:2]
        (True, ['sku', 'lot'])
    """

    planner: ClassVar[str]
    title: ClassVar[str]
    on_applying: ClassVar[str]  # what `applied` does, in words
    figure_definitions: ClassVar[Mapping[str, Figure]]  # for each key of `figures`
    work_lists: ClassVar[tuple[str, ...]]  # those of its sheets that say what a crew has to do
    solution_types: ClassVar[dict[str, Any]] = {}  # of those parts of `solution` that the evaluator does not read
    topics: ClassVar[tuple[Topic, ...]] = ()  # what it rests on that Slotwise may have assumed
    stays_in_force: ClassVar[bool] = False  # once applied, it still gives each day's work list
    holdout_unit: ClassVar[str] = "order"  # what is searched on, and held out
    bound_holds: ClassVar[str] = ""  # among which plans, in words, if not among all

    site: Site
    problem: Any
    options: Options
    method: str
    seconds: float
    figures: Figures
    baseline: Figures
    trial: Trial | None = None
    goal: str  # the key of the figure that was searched on, and that `bound` and `curve` are of
    bound: float | None = None
    optimal: bool = False
    stopped: bool = False
    fixed_by_hand: str = ""  # in words; `bound` and `optimal` hold only with it
    curve: tuple[tuple[float, float], ...] = ()
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # a method's own report

    @property
    @abstractmethod
    def baseline_method(self) -> str:
        """Names the method that the plan is compared with. A subclass with only one sets it as a constant."""

    @property
    @abstractmethod
    def baseline_title(self) -> str:
        """Gives that method's title."""

    def sheets(self) -> dict[str, pd.DataFrame]:
        """Returns the work lists and the other tables of the export, by the names of their sheets."""
        return {name: table.copy(deep=False) for name, table in self._sheets.items()}  # a caller may edit its own

    @cached_property
    def _sheets(self) -> dict[str, pd.DataFrame]:
        return self._tables()

    @abstractmethod
    def _tables(self) -> dict[str, pd.DataFrame]:
        """Builds what `sheets` returns. It is asked once."""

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

    def answer(self) -> str:
        """Says in one plain sentence what to do, what that saves, and how sure the saving is."""
        return self.outline()

    def _answer(self, job: str, gain: str, key: str, worth: str = "", against: str = "") -> str:
        """Words an answer from the `job`, such as "Move 30 SKUs", and its saving on the figure of `key`.

        `gain` has a place for the share saved, as "walk {} less" has. `against` names the baseline if that is not
        today's warehouse. `worth` is added only to a saving that can be relied on.
        """
        trial = self.trial if self.trial and self.trial.key == key else None
        saving = trial.saving if trial else Saving(percent_saved(self.baseline[key], self.figures[key]), None, None)
        title, unit = self.figure_definitions[key].title.lower(), self.holdout_unit
        if saving.percent <= -NO_GAIN:
            loss = f"{percent_text(-saving.percent)} more {title}{f' than {against}' * bool(against)}"
            return f"{job}, but expect no saving: {f'the latest {unit}s took' if trial else 'it takes'} {loss}."
        if saving.percent < NO_GAIN:
            return f"{job}, but expect no saving in {title}{f' over {against}' * bool(against)}."
        than = f" than with {against}" * bool(against)
        if saving.too_few:
            return f"{job} and perhaps {gain.format(saving.share)}{than}, but there are too few {unit}s to tell."
        if not trial and self.scope(key):
            return f"{job} and {gain.format(saving.share)}{than} on past {unit}s, but expect less on new ones."
        if saving.may_gain_nothing:
            return f"{job} and perhaps {gain.format(saving.share)}{saving.span}{than}, but it may save nothing."
        return f"{job} and {gain.format(saving.share)}{saving.span}{than}{f', {worth}' * bool(worth)}."

    def crew_lists(self) -> list[CrewList]:
        """Words the work lists for those who carry them out. A list may have no lines."""
        return [plain_list(name, table) for name, table in self.sheets().items() if name in self.work_lists]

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

    @classmethod
    def topics_on(cls, site: Site) -> tuple[Topic, ...]:
        return cls.topics

    @classmethod
    def assumed_on(cls, site: Site) -> list[Assumption]:
        """Lists what a plan of this kind would assume on a site."""
        return assumptions_of(site, cls.topics_on(site))

    @property
    def assumed(self) -> list[Assumption]:
        return self.assumed_on(self.site)

    @property
    def assumptions(self) -> list[str]:
        return [each.sentence for each in self.assumed]

    @property
    def example(self) -> bool:
        return any(each.is_invented for each in self.assumed)

    def sheet_title(self, name: str) -> str:
        """Gives the name of one of its sheets, marked if that is a work list and only an example."""
        return f"{name} (example)" if name in self.work_lists and self.example else name

    @property
    def goal_figure(self) -> Figure:
        return self.figure_definitions[self.goal]

    @property
    def held_out(self) -> Figures | None:
        return self.trial.figures if self.trial else None

    @property
    def baseline_held_out(self) -> Figures | None:
        return self.trial.baseline if self.trial else None

    @property
    def saving(self) -> dict[str, float | None] | None:
        if self.trial:
            saving = self.trial.saving
            return {"percent": saving.percent, "low": saving.low, "high": saving.high}
        if self.scope(self.goal):
            return None
        # The figure is of a job that is known, so there is nothing to forecast.
        percent = percent_saved(self.baseline[self.goal], self.figures[self.goal])
        return dict.fromkeys(("percent", "low", "high"), -percent if self.goal_figure.higher_is_better else percent)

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
        return f"all {self.holdout_unit}s"

    @property
    def held_out_scope(self) -> str:
        return f"held-out {self.holdout_unit}s"

    @property
    def judged_on(self) -> str:
        return f"the {self.held_out_scope}" if self.trial else self.searched_scope

    def scope(self, key: str) -> str:
        """Says which orders a figure of `figures` was counted on, where that needs saying."""
        return ""

    def comparisons(self) -> list[Comparison]:
        """Sets each figure against the baseline's, the most telling first."""
        found, trial = [], self.trial
        for key, value in self.figures.items():
            figure = self.figure_definitions[key]
            if trial and key in trial.figures:
                saving = trial.saving if key == trial.key else None
                before, after, note = trial.baseline[key], trial.figures[key], saving.text if saving else ""
                found.append(Comparison(key, figure, self.held_out_scope, before, after, saving, note))
            note = self._goal_note() if key == self.goal else ""
            found.append(Comparison(key, figure, self.scope(key), self.baseline[key], value, note=note))
        return sorted(found, key=lambda comparison: comparison.key != self.goal)

    def _goal_note(self) -> str:
        """Says what stands beside the goal's figure: whether it is a forecast, and its bound."""
        kind = "" if self.trial else "No forecast" if self.scope(self.goal) else "Counted, not forecast"
        return ". ".join(filter(None, (kind, self._bound_text())))

    def _bound_text(self) -> str:
        figure, given = self.goal_figure, f" with {self.fixed_by_hand}" if self.fixed_by_hand else ""
        holds = f"{given} {self.bound_holds}".rstrip()
        if self.optimal and self.bound is not None:
            return f"Proved optimal{holds}"
        if self.bound is None or (self.bound < 1e-9 and not figure.higher_is_better):  # which says nothing
            return ""
        side, unit = "above" if figure.higher_is_better else "below", f" {figure.unit}".rstrip()
        gap = "" if self.gap is None else f", so within {max(1, math.ceil(1000 * self.gap)) / 1000:.1%} of the best"
        return f"Cannot go {side} {figure.limit_text(self.bound)}{unit}{holds}{gap}"

    def work_counts(self) -> dict[str, str]:
        """Gives the counts that say how much work the plan is, where runs differ in that, as text by title."""
        return {}

    def headlines(self) -> dict[str, str]:
        """Gives the figures that have no baseline, as text by title. The remarks explain them."""
        return {}

    def shortfall(self) -> str:
        """Says which part of the job the plan leaves undone, if any. That stands above the figures."""
        return ""

    def warnings(self) -> list[str]:
        """Lists those of the remarks that must not be missed."""
        return [*filter(None, [self.shortfall()]), *self._doubts()]

    def _doubts(self) -> list[str]:
        return self.trial.warnings(self.figure_definitions[self.trial.key].title.lower()) if self.trial else []

    def cautions(self) -> list[str]:
        """Lists the warnings to show beside the answer, which has the doubts about the saving already."""
        doubts = self._doubts()
        return [each for each in self.warnings() if each not in doubts]

    def remarks(self) -> list[str]:
        """Says in sentences how far to trust the plan."""
        said, unit = self.warnings(), self.holdout_unit
        if self.trial:
            said.append(self.trial.remark())
        elif self.scope(self.goal):
            none_to_hold_out = bool(self.options.holdout) and not self.problem.held_out
            too_few = f"There are too few {unit}s to tell what this plan will save. " * none_to_hold_out
            said.append(
                f"{too_few}No trial plan was scored, so these figures are of the {unit}s that the plan was made "
                "from. Expect it to save less on new ones."
            )
        if self.fixed_by_hand:
            said.append(f"Planned with {self.fixed_by_hand}.")
        if self.stopped and not self.optimal:
            said.append("Stopped early: this is the best plan found until then.")
        return [*said, *self.notes]

    def to_dict(self) -> dict[str, Any]:
        """Returns the object that `--json` prints."""
        return {name: getattr(self, name) for name in PUBLIC_FIELDS}
