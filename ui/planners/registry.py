"""The one list of the planners' views. The engine's list sets their order."""

from typing import Any

from ui.planners.pods.views import PodsViews
from ui.planners.sequence.views import SequenceViews
from ui.planners.views import PlannerViews
from ui.planners.waves.views import WavesViews
from ui.planners.zones.views import ZonesViews

_LISTED: list[PlannerViews[Any, Any]] = [
    PodsViews(),
    SequenceViews(),
    ZonesViews(),
    WavesViews(),
]
VIEWS = {views.planner: views for views in _LISTED}


def views_of_places(sheet: str) -> PlannerViews[Any, Any]:
    """Returns the views of the planner that fills the places of this sheet."""
    return next(views for views in VIEWS.values() if views.places == sheet)
