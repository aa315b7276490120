"""What a planner must provide. The command line, the window, projects and studies know planners only by this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from engine.planners.figures import Figure
from engine.planners.plan import Plan, Stored
from engine.progress import Monitor
from engine.site.cells.column import Objects
from engine.site.model import Site
from engine.solving.methods import Methods
from engine.solving.options import Options

PlanType = TypeVar("PlanType", bound=Plan)


class Inputs(NamedTuple):
    """These are the cells and settings that a planner reads. A change to anything else leaves its plan valid."""

    columns: Mapping[str, tuple[str, ...]]  # by sheet
    settings: tuple[str, ...] = ()
    drawn_settings: tuple[str, ...] = ()  # these change only its drawing, or figures that it was not made for
    estimate_settings: tuple[str, ...] = ()  # and these only what its saving is worth
    daily_columns: Mapping[str, tuple[str, ...]] = {}  # a plan may outlast a change to these; `carried_over` decides


class Flag(NamedTuple):
    """A flag is a planner's own option on the command line.

    It sets the field of `Options` that has its name or, if there is none, the method's parameter.
    """

    name: str
    title: str  # where runs are compared
    meaning: str
    convert: Callable[[str], Any] | None = str  # None for a switch, which takes no value
    choices: tuple[str, ...] | None = None
    placeholder: str | None = None  # for its value, in the help

    @property
    def sets_option(self) -> bool:
        return any(field.name == self.name for field in fields(Options))


class Planner(ABC, Generic[PlanType]):
    """A planner answers one question about a site, with any of its methods."""

    plan_type: type[PlanType]
    question: ClassVar[str]
    benefit: ClassVar[str]
    methods: ClassVar[Methods]
    flags: ClassVar[tuple[Flag, ...]] = ()

    @property
    def name(self) -> str:
        return self.plan_type.planner

    @property
    def title(self) -> str:
        return self.plan_type.title

    @abstractmethod
    def missing_data(self, site: Site) -> str | None:
        """Says what the site lacks for this planner, or returns None if it can run."""

    @abstractmethod
    def inputs(self, site: Site) -> Inputs:
        """Names all that the planner reads of this site."""

    @abstractmethod
    def goal(self, site: Site, options: Options) -> Figure:
        """Returns the figure that a run with these options would search on."""

    @abstractmethod
    def solve(
        self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None, earlier: PlanType | None = None
    ) -> PlanType:
        """Makes a plan. `feed` is its feeder's plan, and `earlier` its own last, whose changes by hand it keeps."""

    @abstractmethod
    def restore(self, site: Site, solution: Stored, record: Stored) -> PlanType:
        """Rebuilds a plan from its `solution` and `record`, and has the evaluator count its figures afresh."""

    def carried_over(self, plan: PlanType, site: Site, codes: Objects) -> PlanType | str:
        """Returns the plan for a site with the same `Inputs.columns`, whose SKUs have these codes, or says why not."""
        return self.restore(site, plan.solution(codes), plan.record())

    def solve_for_study(self, site: Site, options: Options, monitor: Monitor, feed: Plan | None = None) -> PlanType:
        """Makes a plan of which only the figures will be read, so that slow extras can be left out."""
        return self.solve(site, options, monitor, feed)

    def fed_by(self, site: Site) -> str | None:
        """Names the planner whose plan this one starts from, if there is one for this site."""
        return None

    def follows_from(self, plan: PlanType, feed: Plan) -> bool:
        """Tells whether a plan still serves its feeder's plan, which may have changed since."""
        return True
