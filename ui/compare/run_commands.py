"""Keeping a run under a name, and applying it. Each is a step of undo."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from engine import Plan
from engine.project.kept_runs import free_name, with_kept_run, with_plan_applied
from engine.project.model import Project
from ui.app.workspace import Workspace
from ui.widgets import dialogs

CURRENT = "The current plan"


class RunCommands:
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        self._window, self._workspace = window, workspace

    def _ask_name(self, title: str, suggestion: str) -> str | None:
        question, name = "A name for this run:", suggestion
        while answer := dialogs.ask_text(self._window, title, question, name):
            if answer == suggestion or answer not in (CURRENT, *self._workspace.project.kept_runs):
                break
            question, name = f"There is a run named {answer} already. Another name:", answer
        return answer

    def keep(self, planner: str) -> None:
        plan = self._workspace.plans[planner]
        if name := self._ask_name("Keep this run", free_name(self._workspace.project, plan)):
            self._workspace.commit(f"keeping {name}", with_kept_run(self._workspace.project, name, plan))
            self._workspace.status_message.emit(f"Kept as {name}. Run again, and the Compare page has both.")

    def rename(self, old: str) -> None:
        if (new := self._ask_name("Rename the run", old)) and new != old:
            project = self._workspace.project
            kept_runs = {new if name == old else name: plan for name, plan in project.kept_runs.items()}
            self._workspace.commit(f"renaming {old}", replace(project, kept_runs=kept_runs))

    def delete(self, old: str) -> None:
        project = self._workspace.project
        kept_runs = {name: plan for name, plan in project.kept_runs.items() if name != old}
        self._workspace.commit(f"deleting {old}", replace(project, kept_runs=kept_runs))
        self._workspace.status_message.emit(f"Deleted {old}. Undo brings it back.")

    def apply(self, plan: Plan) -> None:
        question = f"{plan.on_applying}\n\nThe run stays on the Compare page, with its lists. Undo takes this back."
        if not dialogs.confirm(self._window, "Make this plan today's warehouse?", question):
            return
        step = self._workspace.history.current

        def take(project: Project) -> None:
            if step is self._workspace.history.current:
                self._workspace.commit(f"applying the plan for {plan.planner}", project)
                self._workspace.status_message.emit("Applied: this is now today's warehouse.")
            else:
                self._workspace.status_message.emit("The data changed meanwhile, so the plan was not applied.")

        self._workspace.jobs.start("Applying the plan", partial(with_plan_applied, step.project, plan), take)
