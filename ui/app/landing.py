"""Where the window goes after an import, and what it plans there."""

from typing import NamedTuple

from engine.planners.registry import PLANNERS
from engine.planners.running import replannable, with_fed
from engine.site.deliveries import has_delivery
from ui.app.workspace import Workspace
from ui.files.guide.questions import has_own
from ui.planners.registry import VIEWS


class Landing(NamedTuple):
    page: str
    planners: list[str]  # to run


def landing_after_import(workspace: Workspace, shown: str, is_to_plan: bool) -> Landing:
    """Chooses the plan in the making, or else the summary. Codes that don't match are to be settled first."""
    site, review = workspace.site, workspace.status.review
    if is_to_plan and site and not (review and review.matches):
        can_run = any(not workspace.missing_data(name) for name in PLANNERS)
        ready = replannable(site, workspace.current_plans) if can_run else []
        own = [name for name, views in VIEWS.items() if views.places and has_own(site.draft, views.places)]
        own = [name for name in own if VIEWS[name].places == "Pods" and has_delivery(site.draft)] or own
        fitting = [name for name in own if name in ready] or own
        if len(fitting) == 1:  # if it cannot run yet, its page says what it lacks
            return Landing(fitting[0], with_fed(site, fitting, {}) if fitting[0] in ready else [])
        if ready:
            return Landing("overview", ready)
    stays = shown == "data" or (shown in PLANNERS and not is_to_plan)  # Data has the summary too
    return Landing(shown if stays else "overview", [])
