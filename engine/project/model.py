"""Everything that a user works on, and saves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.planners.plan import Plan
from engine.site.draft import Draft
from engine.site.model import Site
from engine.solving.options import Options
from engine.studies.model import Result


class KeptStudy(NamedTuple):
    result: Result
    draft: Draft | None  # that it was run on; None if it is known only to be an earlier one


@dataclass(frozen=True, eq=False)
class Project:
    """A project is today's data with its plans. Each plan has its own site, which an edit may have left behind."""

    draft: Draft
    plans: Mapping[str, Plan] = field(default_factory=dict)
    options: Mapping[str, Options] = field(default_factory=dict)  # for each planner's next run
    kept_runs: Mapping[str, Plan] = field(default_factory=dict)  # by name
    studies: Mapping[str, KeptStudy] = field(default_factory=dict)  # the latest run of each

    @property
    def known_site(self) -> Site | None:
        """Gives today's data as a checked site if a plan already holds that, which spares checking it again."""
        sites = (plan.site for plan in (*self.plans.values(), *self.kept_runs.values()))
        return next((site for site in sites if site.draft is self.draft), None)
