"""Everything that a planner works on, and saves."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.planners.plan import Plan
from engine.site.draft import Draft
from engine.solving.options import Options


@dataclass(frozen=True, eq=False)
class Project:
    """Each plan has the site that it was made for, which an edit may have left behind."""

    draft: Draft
    plans: Mapping[str, Plan] = field(default_factory=dict)
    options: Mapping[str, Options] = field(default_factory=dict)  # for each planner's next run
    kept_runs: Mapping[str, Plan] = field(default_factory=dict)  # the runs that are kept, by name
