"""The step that asks how the pickers work. The planner of the aisles lends it the question."""

from collections.abc import Mapping
from dataclasses import replace

from engine import Site
from engine.site.draft import Draft
from engine.site.picking import route_faults
from engine.site.schema import LOCATIONS
from ui.app.jobs import JobRunner
from ui.planners.registry import views_of_places
from ui.widgets.basics import card, column
from ui.widgets.steps import DialogStep


class PickingStep(DialogStep):
    title, task = "Picking", "How do you pick?"

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._answers: dict[str, float | str] = {}
        self.question = views_of_places(LOCATIONS.name).working_question(jobs, self._take)
        self.setLayout(column(card(self.question, margin=16)))

    def _take(self, values: Mapping[str, float | str]) -> None:
        self._answers |= values

    def load(self, site: Site) -> None:
        """Shows the answers so far. A route is given up if the layout has changed so that it cannot be walked."""
        if route_faults(site, str(self._answers.get("route", site.settings["route"]))):
            self._answers.pop("route", None)
        self.question.show_site(replace(site, settings={**site.settings, **self._answers}))

    def with_answers(self, draft: Draft) -> Draft:
        for name, value in self._answers.items():
            draft = draft.with_setting(name, value)
        return draft
