"""What the window holds: one project with its history, which of its plans are up to date, and the jobs under way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from engine import InputError, Monitor, Options, Plan, Site
from engine.errors import TooLittleRoom
from engine.planners.registry import PLANNERS
from engine.planners.running import replannable, run_planners, with_feeders
from engine.project.model import Project
from engine.project.plan_status import PlanStatus, status_of
from engine.site.building import CheckResult
from engine.site.draft import Draft
from engine.solving.methods import Rehearsal, compile_methods
from engine.wording import counted
from ui.app.jobs import JobRunner
from ui.app.undo import UndoHistory


class Workspace(QObject):
    """The workspace holds the open project. A change shows in `project` at once, and in `status` once checked."""

    opened = Signal()
    changed = Signal()  # the project: by an edit, a run, undo or redo
    site_changed = Signal()
    plan_changed = Signal(str)  # the planner's name; also when its plan goes out of date
    plan_amended = Signal(str)  # by hand; the view should stay as it is
    planned = Signal(bool)  # whether the run was stopped
    warmed_up = Signal()
    status_message = Signal(str)
    command_wanted, sheet_wanted = Signal(str), Signal(str)  # by a button that leads to a remedy
    room_short = Signal(str, object)  # what is short, and a function that plans what fits
    import_wanted = Signal(str)  # the sheet that a file is to be read as

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = JobRunner(self)  # the one that has a progress bar and Stop
        self._runners = [self.jobs]
        self.edit_jobs, self.view_jobs, self.check_jobs, self._warming = (self.runner() for _ in range(4))
        self.history = UndoHistory(Project(Draft("")))
        self.status = PlanStatus(CheckResult(None, ()), {}, {}, {})
        self.options = dict.fromkeys(PLANNERS, Options())
        self._waiting: list[Callable[[], None]] = []
        self._warmed: set[Rehearsal] = set()

    def runner(self) -> JobRunner:
        """Makes a runner for work beside the main job. It ends with the window."""
        self._runners.append(runner := JobRunner(self))
        runner.failed.connect(self.jobs.failed)
        return runner

    @property
    def busy(self) -> bool:
        return any(runner.busy for runner in self._runners if runner is not self._warming)

    @property
    def project(self) -> Project:
        return self.history.current.project

    @property
    def draft(self) -> Draft:
        return self.project.draft

    @property
    def site(self) -> Site | None:
        """Gives the checked site, or None while the data has errors."""
        return self.status.checked.site

    @property
    def plans(self) -> Mapping[str, Plan]:
        return self.status.plans

    @property
    def outdated(self) -> Mapping[str, str]:
        return self.status.outdated

    @property
    def current_plans(self) -> dict[str, Plan]:
        return {name: self.plans[name] for name in PLANNERS if name in self.plans and name not in self.outdated}

    @property
    def errors_text(self) -> str | None:
        if errors := self.status.checked.errors:
            return f"The data has {counted(len(errors), 'error')}. The Data page lists each with its remedy."
        return None

    def missing_data(self, name: str) -> str | None:
        """Says why this planner cannot run, if it cannot."""
        return PLANNERS[name].missing_data(self.site) if self.site else self.errors_text

    def open(self, project: Project, status: PlanStatus) -> None:
        for runner in (self.jobs, self.edit_jobs, self.check_jobs):
            runner.drop()
        self.history, self._waiting = UndoHistory(project), []
        self._take(status)
        self.changed.emit()
        self.opened.emit()

    def edit(self, title: str, draft: Draft, merge: bool = False) -> None:
        if draft is not self.draft:
            self.commit(title, replace(self.project, draft=draft), merge)

    def commit(self, title: str, project: Project, merge: bool = False) -> None:
        self.history.push(title, project, merge)
        self._check()

    def change_settings(self, values: Mapping[str, float | str]) -> None:
        site, draft = self.site, self.draft
        for name, value in values.items():
            if not (site and site.draft is self.draft and site.settings.get(name, 0) == value):
                draft = draft.with_setting(name, value)
        what = next(iter(values)).replace("_", " ") if len(values) == 1 else "the settings"
        self.edit(f"changing {what}", draft, merge=len(values) == 1)

    def undo(self) -> None:
        self._move(-1, f"Undid {self.history.to_undo}.")

    def redo(self) -> None:
        self._move(1, f"Redid {self.history.to_redo}.")

    def _move(self, by: int, said: str) -> None:
        self.history.move(by)
        self._check()
        self.status_message.emit(said)

    def _check(self) -> None:
        self.check_jobs.start("Checking", partial(status_of, self.project, last=self.status), self._take)
        self.changed.emit()

    def when_checked(self, act: Callable[[], None]) -> None:
        if self.check_jobs.busy:
            self._waiting.append(act)
        else:
            act()

    def _take(self, status: PlanStatus) -> None:
        self.history.current.project = replace(self.project, plans=status.plans)
        self._show(status)
        waiting, self._waiting = self._waiting, []
        for act in waiting:
            self.when_checked(act)

    def _show(self, status: PlanStatus, amended: str = "") -> None:
        before, self.status = self.status, status
        if status.checked is not before.checked:
            self.site_changed.emit()
        for name in PLANNERS:
            old, new = before.plans.get(name), status.plans.get(name)
            if before.outdated.get(name) != status.outdated.get(name):
                self.plan_changed.emit(name)
            elif old is not new:
                same_problem = old and new and old.problem is new.problem
                (self.plan_amended if same_problem or name == amended else self.plan_changed).emit(name)

    def run(self, names: Sequence[str] | None = None) -> None:
        """Runs these planners, or all that have their data."""
        self.status_message.emit("Checking the data first…")
        self.when_checked(partial(self._run, names))

    def _run(self, names: Sequence[str] | None, what_fits: bool = False) -> None:
        if (site := self.site) is None:
            self.status_message.emit("")
            self.jobs.failed.emit(InputError(self.status.checked.errors))
            return
        options, existing_plans = dict(self.options), self.current_plans

        def plan(monitor: Monitor) -> dict[str, Plan]:
            runs = {
                name: replace(options[name], what_fits=True) if what_fits else options[name]
                for name in with_feeders(site, names or replannable(site, existing_plans), existing_plans)
            }
            plans = run_planners(site, runs, monitor, existing_plans)
            for made in plans.values():
                made.prepare()
            return plans

        def fail(error: BaseException) -> None:
            if isinstance(error, TooLittleRoom):
                self.room_short.emit(error.shortage, partial(self.when_checked, partial(self._run, names, True)))
            else:
                self.jobs.failed.emit(error)

        self.jobs.start("Planning", plan, self.adopt, fail)

    def adopt(self, plans: Mapping[str, Plan]) -> None:
        self._replan("the run", plans)
        self.planned.emit(any(plan.stopped for plan in plans.values()))

    def _replan(self, title: str, plans: Mapping[str, Plan], amended: str = "") -> None:
        self.commit(title, replace(self.project, plans={**self.project.plans, **plans}))
        outdated = {name: why for name, why in self.outdated.items() if name not in plans}
        self._show(self.status._replace(plans={**self.plans, **plans}, outdated=outdated), amended)

    def can_amend(self, name: str) -> bool:
        return name in self.current_plans and not self.jobs.busy and not self.edit_jobs.busy

    def commit_amended(self, plan: Plan) -> None:
        """Takes a plan that was changed by hand in a way that needs no counting, such as a lock."""
        self._replan(f"the change to the plan for {plan.planner}", {plan.planner: plan}, plan.planner)

    def amend(self, plan: Plan, change: Callable[[], Plan]) -> None:
        """Changes a plan by hand. Counting its figures afresh takes a moment on a large site, so that is a job."""

        def take(changed: Plan) -> None:
            if self.project.plans.get(plan.planner) is plan:
                self.commit_amended(changed)

        def count(_: Monitor) -> Plan:
            (changed := change()).prepare()
            return changed

        self.edit_jobs.start("Counting", count, take)

    def warm_up(self) -> None:
        """Compiles the default methods that this site can run, while the user is still looking around."""
        if (site := self.site) is None:
            return
        runs = [(each.methods, Options(), site) for name, each in PLANNERS.items() if not self.missing_data(name)]
        if (wanted := {methods.rehearsal(options, site) for methods, options, _ in runs}) != self._warmed:
            self._warmed = wanted
            self._warming.start("Compiling", partial(compile_methods, runs), lambda _: self.warmed_up.emit())

    def close(self) -> None:
        for runner in self._runners:
            runner.stop()
        for runner in self._runners:
            runner.close()
