"""What the window holds: one site, its plans, and the job under way."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from engine import Cancelled, Monitor, Options, Plan, Site, read_site, sample_site, write_plans
from engine.output.sites import write_site, write_template
from engine.planning import PLANNERS, run_planners, still_open, with_feeders
from engine.site.overview import site_counts
from ui.jobs import JobRunner


class Workspace(QObject):
    site_changed = Signal()
    plan_changed = Signal(str)  # the planner's name; also when its plan goes out of date
    plan_amended = Signal(str)  # by hand; the view should stay as it is
    exported = Signal(Path)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        # Beside the one job that has a progress bar: changes by hand, what a drawing waits for, and compiling.
        self._runners = self.jobs, self.edits, self.views, self._warming = [JobRunner(self) for _ in range(4)]
        for runner in (self.edits, self.views):
            runner.failed.connect(self.jobs.failed)
        self.site: Site | None = None
        self.opening: Path | None = None  # the file last asked for
        self.counts: dict[str, int] = {}
        self.plans: dict[str, Plan] = {}
        self.outdated: dict[str, str] = {}  # by planner: why
        self.options = dict.fromkeys(PLANNERS, Options())

    @property
    def current_plans(self) -> dict[str, Plan]:
        return {name: self.plans[name] for name in PLANNERS if name in self.plans and name not in self.outdated}

    def open(self, path: Path | None) -> None:
        """No path opens the sample. If the file is unusable, what is open stays."""

        self.opening = path
        self.load(
            f"Opening {path.name if path else 'the sample'}",
            partial(read_site, path) if path else lambda _: sample_site(),
        )

    def load(self, task: str, make_site: Callable[[Monitor], Site]) -> None:
        def work(monitor: Monitor) -> tuple[Site, dict[str, int]]:
            site = make_site(monitor)
            site.names  # noqa: B018  (cached here, off the window's thread)
            return site, site_counts(site)

        self.jobs.start(task, work, self._opened)

    def _opened(self, loaded: tuple[Site, dict[str, int]]) -> None:
        self.site, self.counts = loaded
        self.plans, self.outdated = {}, {}
        self.site_changed.emit()

    def change_setting(self, name: str, value: float, outdates: str | None) -> None:
        if self.site and self.site.settings.get(name, 0) != value:
            self.site = self.site.with_setting(name, value)
            if outdates:
                self._outdate(outdates, f"The setting for {name.replace('_', ' ')} has changed.")

    def run(self, names: Sequence[str] | None = None) -> None:
        """These planners, or all that have their data."""
        if (site := self.site) is None:
            return
        options, at_hand = dict(self.options), self.current_plans

        def plan(monitor: Monitor) -> dict[str, Plan]:
            runs = {name: options[name] for name in with_feeders(site, names or still_open(site, at_hand), at_hand)}
            plans = run_planners(site, runs, monitor, at_hand)
            for made in plans.values():
                made.prepare()
            return plans

        self.jobs.start("Planning", plan, self.adopt)

    def adopt(self, plans: Mapping[str, Plan]) -> None:
        for name, plan in plans.items():
            self.plans[name] = plan
            self.outdated.pop(name, None)
            self.plan_changed.emit(name)
        self._outdate_fed(plans)

    def can_amend(self, name: str) -> bool:
        return name in self.current_plans and not self.jobs.busy and not self.edits.busy

    def mark(self, plan: Plan) -> None:
        """Takes the same plan with other locks or frozen steps."""
        self.plans[plan.planner] = plan
        self.plan_amended.emit(plan.planner)

    def amend(self, plan: Plan, change: Callable[[], Plan]) -> None:
        """Counting the figures afresh takes a moment on a large site, so it is a job, without a progress bar."""

        def take(changed: Plan) -> None:
            if self.plans.get(plan.planner) is plan:
                self.mark(changed)
                self._outdate_fed({plan.planner: changed})

        def count(_: Monitor) -> Plan:
            (changed := change()).prepare()
            return changed

        self.edits.start("Counting", count, take)

    def _outdate_fed(self, plans: Mapping[str, Plan]) -> None:
        for name, planner in PLANNERS.items():
            if self.site and name not in plans and (feeder := planner.fed_by(self.site)) in plans:
                self._outdate(name, f"The plan for {feeder} has changed.")

    def _outdate(self, name: str, reason: str) -> None:
        if name in self.plans:
            self.outdated[name] = reason
            self.plan_changed.emit(name)

    def export_plans(self, path: Path) -> None:
        self._export(path, partial(write_plans, list(self.current_plans.values()), path))

    def export_site(self, path: Path) -> None:
        if self.site:
            self._export(path, partial(write_site, self.site, path))

    def export_template(self, path: Path) -> None:
        self._export(path, lambda _: write_template(path))

    def _export(self, path: Path, write: Callable[[Monitor], None]) -> None:
        self.jobs.start(f"Writing {path.name}", write, lambda _: self.exported.emit(path))

    def warm_up(self) -> None:
        """Compiles the default methods while the planner is still looking around."""

        def compile_all(monitor: Monitor) -> None:
            with suppress(Cancelled):
                for planner in PLANNERS.values():
                    planner.methods.ready("best", monitor)

        self._warming.start("Compiling", compile_all, lambda _: None)

    def close(self) -> None:
        for runner in self._runners:
            runner.stop()
        for runner in self._runners:
            runner.close()
